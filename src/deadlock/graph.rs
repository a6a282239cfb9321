//! The exact answer for a finite system: a thread is stuck where no path of the state graph leads to a step of it.
//!
//! A silent step that is all that a thread can do is taken at once. It takes no step from any other thread.

use super::refutation::{Deadlock, Grounds, Judge};
use crate::explore::{Detail, Explorer, Limits, Packed, Packing, Plain, PlainLimits, PlainStep};
use crate::explore::{Edge, Exploration, Policy, Space, State, Stop, breadth_first};
use crate::meter;
use crate::program::{Action, Point, Program};
use crate::semantics::{Machine, Move, Thread, ThreadId};
use std::cmp::Reverse;
use std::ops::ControlFlow;

/// So many silent steps follow another at once. A thread may take them for ever.
const MOST_SILENT: usize = 32;
/// The most edges between packed states, which bounds the memory.
const MOST_LINKS: usize = 20_000_000;
/// So many of the states with no step are kept.
const MOST_ENDS: usize = 4;

/// With whether the runs to the [ends](Graph::ends) are wanted.
pub type Question<'a> = (&'a Judge<'a>, bool);

pub struct Graph {
    pub exploration: Exploration,
    /// Whether it is whole, and no watched thread is ever stuck.
    pub is_free: bool,
    pub deadlock: Option<Deadlock>,
    /// Runs to the first states that have no step, and how many such states there are.
    pub ends: Vec<Vec<Move>>,
    pub end_count: usize,
}

/// What is found of each state.
#[derive(Clone, Default)]
struct Summary {
    has_step: bool,
    /// How many of its watched threads are stuck.
    stuck: u32,
}

/// `reach` gives a run to a state, and the stuck threads at its end. States from `open` on may have unseen steps.
fn conclude(
    (judge, wants_ends): Question,
    exploration: Exploration,
    states: &[Summary],
    open: usize,
    mut reach: impl FnMut(usize) -> (Vec<Move>, Vec<ThreadId>),
) -> Graph {
    let ends: Vec<_> = (0..open).filter(|&state| !states[state].has_step).collect();
    let stuck = || (0..open).filter(|&state| states[state].stuck > 0);
    let dead_ends = ends.iter().copied().filter(|&state| states[state].stuck > 0).take(MOST_ENDS);
    let fullest = stuck().min_by_key(|&state| Reverse(states[state].stuck));
    let candidates: Vec<_> = dead_ends.chain(fullest).chain(stuck().take(1)).collect();
    let distinct =
        (0..candidates.len()).filter(|&at| !candidates[at + 1..].contains(&candidates[at]));
    let deadlocks = distinct.filter_map(|at| {
        let (run, stuck) = reach(candidates[at]);
        judge.judge(run, Grounds::Graph(&stuck))
    });
    let shown = if wants_ends && exploration.exhaustive { MOST_ENDS } else { 0 };
    Graph {
        deadlock: deadlocks.max_by_key(Deadlock::merit),
        is_free: exploration.exhaustive && stuck().next().is_none(),
        ends: ends.iter().take(shown).map(|&state| reach(state).0).collect(),
        end_count: ends.len(),
        exploration,
    }
}

/// The edges between packed states.
#[derive(Default)]
struct Links {
    /// Where those of each state start, up to the last state that has one.
    starts: Vec<u32>,
    targets: Vec<u32>,
    /// The sorts that some edge of each state uses, each as a bit of one of 64 sorts in a row.
    used: Vec<(u32, u32, u64)>,
}

impl Links {
    fn add(&mut self, edge: Edge, used: [u32; 2]) {
        self.starts.resize(edge.from as usize + 1, self.targets.len() as u32);
        self.targets.push(edge.to);
        for sort in used.into_iter().filter(|&sort| sort != u32::MAX) {
            let own = self.used.iter_mut().rev().take(2);
            match own.into_iter().find(|it| (it.0, it.1) == (edge.from, sort / 64)) {
                Some(known) => known.2 |= 1 << (sort % 64),
                None => self.used.push((edge.from, sort / 64, 1 << (sort % 64))),
            }
        }
    }

    fn of(&self, state: usize) -> &[u32] {
        let start =
            |state| self.starts.get(state).map_or(self.targets.len(), |&it: &u32| it as usize);
        &self.targets[start(state)..start(state + 1)]
    }

    /// `idle` has the sorts of a batch that each state has. Leaves those that no path leads to a step of.
    fn keep_idle(&self, batch: u32, idle: &mut [u64]) {
        for &(state, _, used) in self.used.iter().filter(|it| it.1 == batch) {
            idle[state as usize] &= !used;
        }
        meter::spend((self.used.len() + idle.len()) / 4);
        let mut waiting: Vec<_> =
            (0..idle.len() as u32).rev().filter(|&it| idle[it as usize] != 0).collect();
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) && !meter::is_over() {
            waiting.retain(|&state| {
                let (own, targets) = (idle[state as usize], self.of(state as usize));
                meter::spend(1 + targets.len() / 4);
                let left = targets.iter().fold(own, |left, &to| left & idle[to as usize]);
                idle[state as usize] = left;
                has_shrunk |= left != own;
                left != 0
            });
        }
    }
}

/// `None` if the system cannot be packed, or if the meter is over.
pub fn packed(question: Question, limits: Limits) -> Option<Graph> {
    let (program, watched) = (&question.0.model.program, question.0.watched);
    if watched.points().iter().any(|&point| program[point].resource) {
        return None;
    }
    let mut explorer = question.0.explorer();
    let mut space =
        Packed::new(&mut explorer, Packing { silent_at_once: true, apart: watched.points() })?;
    let mut links = Links::default();
    let exploration = breadth_first(&mut space, limits, |edge, effect| {
        links.add(edge, effect.used);
        if links.targets.len() < MOST_LINKS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    let count = exploration.configurations;
    let open = match exploration.stop {
        Some(Stop::Unpackable) => return None,
        Some(_) => links.starts.len().saturating_sub(1),
        None => count,
    };
    let summary = |state| Summary { has_step: !links.of(state).is_empty(), stuck: 0 };
    let mut states: Vec<_> = (0..count).map(summary).collect();
    // Threads of one sort can take each other's steps, so each sort is one bit.
    let mut batches = Vec::new();
    for batch in 0..space.sort_count().div_ceil(64) {
        let bit = |sort: u32| u64::from(sort / 64 == batch) << (sort % 64);
        let bits = |test: &dyn Fn(&Thread) -> bool| {
            let sorts = (64 * batch..space.sort_count()).take(64);
            sorts.filter(|&sort| test(space.thread(sort))).fold(0, |all, sort| all | bit(sort))
        };
        let (movers, wanted) =
            (bits(&|it| !program[it.offers[0]].resource), bits(&|it| watched.covers(&it.offers)));
        let mut idle = vec![0; count];
        space.visit_states(open, |state, sorts| {
            idle[state] = movers & sorts.iter().fold(0, |all, &sort| all | bit(sort));
        });
        links.keep_idle(batch, &mut idle);
        if idle.iter().any(|idle| idle & wanted != 0) {
            space.visit_states(open, |state, sorts| {
                let stuck = sorts.iter().filter(|&&sort| bit(sort) & wanted & idle[state] != 0);
                states[state].stuck += stuck.count() as u32;
            });
        }
        batches.push(idle);
        if meter::is_over() {
            return None;
        }
    }
    Some(conclude(question, exploration, &states, open, |state| {
        let Some((end, run)) = space.run_to(state as u32).filter(|_| !meter::is_over()) else {
            return Default::default();
        };
        let is_stuck = |sort: u32| batches[sort as usize / 64][state] >> (sort % 64) & 1 == 1;
        let threads = end.configuration.threads.iter();
        (
            run,
            threads.filter(|it| space.sort_of(it).is_some_and(is_stuck)).map(|it| it.id).collect(),
        )
    }))
}

struct SilentAtOnce;

impl Policy for SilentAtOnce {
    fn at_once(&self, machine: &Machine, from: &State, taken: &[Move]) -> Option<Move> {
        let program = &machine.program;
        let threads = from.configuration.threads.iter().filter(|_| taken.len() < MOST_SILENT);
        let mut alone =
            threads.filter(|thread| thread.offers.len() == 1).map(|it| (it.id, it.offers[0]));
        let party = alone.find(|&(_, point)| {
            matches!(program[point].action, Action::Silent | Action::Call)
                && !program.is_copy(point)
        });
        party.map(|party| [party].into_iter().collect())
    }
}

/// A test on the offers of a thread, which is looked up if there is only one.
pub(super) fn by_offers(
    program: &Program,
    test: impl Fn(&[Point]) -> bool,
) -> impl Fn(&Thread) -> bool {
    let alone: Vec<_> = program.all_points().map(|point| test(&[point])).collect();
    move |thread| match &thread.offers[..] {
        [point] => alone[point.0 as usize],
        offers => test(offers),
    }
}

/// `None` if the meter is over, or if states do not tell all that the context can do.
pub fn plain(question: Question, sizes: PlainLimits, limits: Limits) -> Option<Graph> {
    let judge = question.0;
    let (program, watched) = (&judge.model.program, judge.watched);
    let mut explorer = Explorer { policy: Some(&SilentAtOnce), ..judge.explorer() };
    let mut space = Plain::new(&mut explorer, sizes, Detail::Threads);
    if !space.is_exact() {
        return None;
    }
    let size = |step: &PlainStep| step.state.configuration.threads.len();
    let mut sizes = vec![size(&space.step)];
    let exploration = breadth_first(&mut space, limits, |edge, step| {
        if edge.is_new {
            sizes.push(size(step));
        }
        // A copy that leaves more threads can be made again and again.
        let is_endless = program.is_copy(step.moves[0][0].1)
            && size(step) > sizes[edge.from as usize]
            && edge.from > 0;
        if is_endless || meter::is_over() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    let (graph, count) = (space.thread_graph()?, exploration.configurations);
    let open = exploration.stop.map_or(count, |_| graph.last_expanded());
    let idle = graph.idle(open, by_offers(program, |offers| watched.concerns(program, offers)))?;
    let summary = |state: usize| Summary {
        has_step: graph.has_step(state),
        stuck: idle.of(state as u32).filter(|it| watched.covers(&it.offers)).count() as u32,
    };
    let states: Vec<_> = (0..count).map(summary).collect();
    Some(conclude(question, exploration, &states, open, |state| {
        (space.run_to(state as u32), idle.of(state as u32).map(|thread| thread.id).collect())
    }))
}
