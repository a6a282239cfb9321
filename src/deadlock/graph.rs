//! The exact answer for a finite system: a thread is stuck where no path of the state graph leads to a step of it.
//!
//! A silent step that is all that a thread can do is taken at once. It takes no step from any other thread.

use super::refutation::{Deadlock, Grounds, Judge};
use crate::explore::{Exploration, Policy, Space, State, Stop, breadth_first};
use crate::explore::{Explorer, Limits, Packed, Packing, Plain, PlainLimits, PlainStep};
use crate::meter;
use crate::program::Action;
use crate::semantics::{Machine, Move, ThreadId};
use std::cmp::Reverse;
use std::ops::ControlFlow;

/// So many silent steps follow another at once. A thread may take them for ever.
const MOST_SILENT: usize = 32;
/// The most links between the threads of one state and the next, which bounds the memory.
const MOST_LINKS: usize = 20_000_000;
/// So many of the states with no step are kept.
const MOST_ENDS: usize = 4;

pub struct Graph {
    pub exploration: Exploration,
    /// Whether it is whole, and no watched thread is ever stuck.
    pub is_free: bool,
    pub deadlock: Option<Deadlock>,
    /// Runs to the first states that have no step, and how many such states there are.
    pub ends: Vec<Vec<Move>>,
    pub end_count: usize,
}

/// Gives each node the bits of those that it leads to.
pub(super) fn propagate(links: &[(u32, u32)], bits: &mut [u64]) {
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) && !meter::is_over() {
        meter::spend(links.len() / 2);
        for &(from, to) in links.iter().rev() {
            let more = bits[to as usize] & !bits[from as usize];
            bits[from as usize] |= more;
            has_grown |= more != 0;
        }
    }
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
    judge: &Judge,
    exploration: Exploration,
    states: &[Summary],
    open: usize,
    mut reach: impl FnMut(usize) -> (Vec<Move>, Vec<ThreadId>),
) -> Graph {
    let ends: Vec<_> = (0..open).filter(|&state| !states[state].has_step).collect();
    let stuck = || (0..open).filter(|&state| states[state].stuck > 0);
    let dead_ends = ends.iter().copied().filter(|&state| states[state].stuck > 0).take(MOST_ENDS);
    let fullest = stuck().min_by_key(|&state| Reverse(states[state].stuck));
    let deadlocks = dead_ends.chain(fullest).chain(stuck().take(1)).filter_map(|state| {
        let (run, stuck) = reach(state);
        judge.judge(run, Grounds::Graph(&stuck))
    });
    Graph {
        deadlock: deadlocks.max_by_key(Deadlock::merit),
        is_free: exploration.exhaustive && stuck().next().is_none(),
        ends: ends.iter().take(MOST_ENDS).map(|&state| reach(state).0).collect(),
        end_count: ends.len(),
        exploration,
    }
}

/// `None` if the system cannot be packed, or if the meter is over.
pub fn packed(judge: &Judge, limits: Limits) -> Option<Graph> {
    let (program, watched) = (&judge.model.program, judge.watched);
    if watched.points().iter().any(|&point| program[point].resource) {
        return None;
    }
    let mut explorer = judge.explorer();
    let mut space =
        Packed::new(&mut explorer, Packing { silent_at_once: true, apart: watched.points() })?;
    let (mut links, mut uses) = (Vec::new(), Vec::new());
    let exploration = breadth_first(&mut space, limits, |edge, effect| {
        links.push((edge.from, edge.to));
        uses.push(effect.used);
        if links.len() < MOST_LINKS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let count = exploration.configurations;
    let open = match exploration.stop {
        Some(Stop::Unpackable) => return None,
        Some(_) => links.last().map_or(0, |link| link.0 as usize),
        None => count,
    };
    let mut states = vec![Summary::default(); count];
    links.iter().for_each(|link| states[link.0 as usize].has_step = true);
    // Threads of one sort can take each other's steps, so each sort is one bit.
    let mut batches = Vec::new();
    for first in (0..space.sort_count()).step_by(64) {
        let bit =
            |sort: u32| sort.checked_sub(first).and_then(|at| 1_u64.checked_shl(at)).unwrap_or(0);
        let mut moves: Vec<_> =
            (0..count).map(|state| if state < open { 0 } else { u64::MAX }).collect();
        for (link, used) in links.iter().zip(&uses) {
            moves[link.0 as usize] |= bit(used[0]) | bit(used[1]);
        }
        meter::spend(links.len() + 8 * count);
        propagate(&links, &mut moves);
        let is_watched = |&sort: &u32| watched.covers(&space.thread(sort).offers);
        let wanted = (first..space.sort_count())
            .take(64)
            .filter(is_watched)
            .fold(0, |all, it| all | bit(it));
        for ((sorts, summary), moves) in space.states().zip(&mut states).zip(&moves) {
            meter::spend(sorts.len());
            summary.stuck +=
                sorts.into_iter().filter(|&sort| bit(sort) & wanted & !moves != 0).count() as u32;
        }
        batches.push(moves);
        if meter::is_over() {
            return None;
        }
    }
    Some(conclude(judge, exploration, &states, open, |state| {
        let Some((end, run)) = space.run_to(state as u32).filter(|_| !meter::is_over()) else {
            return Default::default();
        };
        let is_stuck = |sort: u32| batches[sort as usize / 64][state] >> (sort % 64) & 1 == 0;
        let threads = end.configuration.threads.iter().filter(|it| !program[it.offers[0]].resource);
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

/// The threads that matter, of all the states. Those of one state are in the order of its fingerprint.
#[derive(Default)]
struct Nodes {
    /// Each with whether it is watched.
    threads: Vec<(ThreadId, bool)>,
    /// Where those of each state end.
    ends: Vec<usize>,
    /// How many threads each state has in all.
    sizes: Vec<usize>,
}

impl Nodes {
    fn of(&self, state: usize) -> std::ops::Range<usize> {
        state.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[state]
    }

    fn add(&mut self, threads: Vec<(ThreadId, bool)>, step: &PlainStep) {
        self.threads.extend(threads);
        self.ends.push(self.threads.len());
        self.sizes.push(step.order.len());
    }
}

/// `None` if the meter is over, or if states do not tell all that the context can do.
pub fn plain(judge: &Judge, sizes: PlainLimits, limits: Limits) -> Option<Graph> {
    let (program, watched) = (&judge.model.program, judge.watched);
    let concerned = |step: &PlainStep| -> Vec<_> {
        let threads = step.order.iter().filter_map(|&id| step.state.configuration.thread(id));
        let threads = threads.filter(|thread| watched.concerns(program, &thread.offers));
        threads.map(|thread| (thread.id, watched.covers(&thread.offers))).collect()
    };
    let mut explorer = Explorer { policy: Some(&SilentAtOnce), ..judge.explorer() };
    let (mut space, start) = Plain::new(&mut explorer, sizes);
    if !space.is_exact() {
        return None;
    }
    let (mut nodes, mut links, mut moving, mut stepping) =
        (Nodes::default(), Vec::new(), Vec::new(), Vec::new());
    nodes.add(concerned(&start), &start);
    let exploration = breadth_first(&mut space, limits, |edge, step| {
        let (from, threads) = (edge.from as usize, concerned(step));
        if edge.is_new {
            nodes.add(threads.clone(), step);
        }
        meter::spend(threads.len() * nodes.of(from).len() / 4);
        if meter::is_over() {
            return ControlFlow::Break(());
        }
        for node in nodes.of(from) {
            let id = nodes.threads[node].0;
            let is_party = step.moves.iter().any(|it| it.iter().any(|party| party.0 == id));
            match threads.iter().position(|thread| thread.0 == id).filter(|_| !is_party) {
                Some(at) => {
                    links.push((node as u32, (nodes.of(edge.to as usize).start + at) as u32))
                }
                None => moving.push(node),
            }
        }
        stepping.push(from);
        // A copy that leaves more threads can be made again and again.
        let is_endless =
            program.is_copy(step.moves[0][0].1) && step.order.len() > nodes.sizes[from] && from > 0;
        if is_endless || links.len() > MOST_LINKS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    let count = nodes.ends.len();
    let open = exploration.stop.map_or(count, |_| stepping.last().copied().unwrap_or(0));
    let mut moves = vec![0; nodes.threads.len()];
    let unseen = (open..count).flat_map(|state| nodes.of(state));
    moving.into_iter().chain(unseen).for_each(|node| moves[node] = 1);
    propagate(&links, &mut moves);
    if meter::is_over() {
        return None;
    }
    let stuck =
        |state| nodes.of(state).filter(|&node| moves[node] == 0).map(|node| nodes.threads[node]);
    let summary =
        |state| Summary { has_step: false, stuck: stuck(state).filter(|it| it.1).count() as u32 };
    let mut states: Vec<_> = (0..count).map(summary).collect();
    stepping.into_iter().for_each(|state| states[state].has_step = true);
    Some(conclude(judge, exploration, &states, open, |state| {
        (space.run_to(state as u32), stuck(state).map(|thread| thread.0).collect())
    }))
}
