//! The reachable configurations of a small system, up to markers, and the steps between them.

use super::trace::{Trace, step_id};
use super::{State, StateGraph, Transition};
use crate::explore::{self, Explorer, Limits, Plain, PlainLimits, PlainStep, Policy};
use crate::phrases::labels;
use crate::program::{Action, Point, Program};
use crate::properties::kinds::NeverStuck;
use crate::properties::{Claim, Model};
use crate::semantics::{Machine, Move, ThreadId};
use crate::wording::step_text;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::ControlFlow;

const MOST_STATES: usize = 120;
const MOST_TRANSITIONS: usize = 500;
const MOST_CALLS: usize = 200;

/// A call waits for nothing and forbids nothing, so the orders in which calls can be taken would only crowd the graph.
struct CallsFirst;

impl Policy for CallsFirst {
    fn at_once(&self, machine: &Machine, from: &explore::State, taken: &[Move]) -> Option<Move> {
        let mut offers =
            from.configuration.threads.iter().map(|thread| (thread.id, thread.offers[0]));
        let call = offers.find(|offer| machine.program[offer.1].action == Action::Call)?;
        (taken.len() < MOST_CALLS).then(|| Move::from_iter([call]))
    }
}

/// `None` if the system is too large to draw.
pub fn state_graph(model: &Model, trace: &Trace) -> Option<StateGraph> {
    let program = &*model.program;
    let mut explorer =
        Explorer { machine: model.machine(), claim: None, policy: Some(&CallsFirst) };
    let (mut space, start) =
        Plain::new(&mut explorer, PlainLimits { threads: usize::MAX, moves: MOST_TRANSITIONS - 1 });
    if start.moves.len() == MOST_CALLS {
        return None;
    }
    let (mut states, mut transitions) = (vec![state(program, &start)], Vec::new());
    let mut threads = Threads::default();
    threads.add_state(&start);
    let limits = Limits { states: usize::MAX, bytes: usize::MAX, proceed: &mut |_| true };
    let exploration = explore::breadth_first(&mut space, limits, |edge, step| {
        if edge.is_new {
            states.push(state(program, step));
            threads.add_state(step);
        }
        threads.add_step(edge.from, edge.to, step);
        let points = step.transition.kind();
        let transition = Transition {
            from: edge.from,
            to: edge.to,
            points: labels(program, &points),
            text: step_text(program, &points, |index| program[points[index]].text.clone()),
            action: action(program, step),
        };
        if !transitions.contains(&transition) {
            transitions.push(transition);
        }
        let fits = states.len() <= MOST_STATES
            && transitions.len() <= MOST_TRANSITIONS
            && step.moves.len() <= MOST_CALLS;
        if fits { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    if exploration.stop.is_some() {
        return None;
    }
    let ids = |moves: &[Move]| moves.iter().map(|step| step_id(program, step)).collect::<Vec<_>>();
    let (watched, movable) = (watched(model), threads.movable());
    for (number, state) in (0..).zip(&mut states) {
        let is_stuck = |(id, offers): &(ThreadId, Vec<Point>)| {
            exploration.exhaustive && watched.covers(offers) && !movable.contains(&(number, *id))
        };
        let own = (0..).zip(&threads.states[number as usize].offers);
        state.stuck = own.filter(|entry| is_stuck(entry.1)).map(|entry| entry.0).collect();
        state.trace = ids(&space.run_to(number));
    }

    // A machine owns its markers, so the run is taken again on this one.
    let (mut here, mut path) = (space.explorer.initial(), vec![0]);
    for taken in trace.transitions().skip(1) {
        here = space.explorer.after(&here, &taken.taken).0;
        let settled = space.explorer.settle(here.clone()).0;
        path.push(space.number(&settled)?);
    }
    let (here, calls) = space.explorer.settle(here);
    for step in space.explorer.machine.moves(&here.configuration, MOST_TRANSITIONS) {
        let step = space.take(&here, step);
        let to = space.number(&step.state)?;
        states[to as usize].onward.get_or_insert_with(|| [ids(&calls), ids(&step.moves)].concat());
    }
    Some(StateGraph { states, transitions, path })
}

fn state(program: &Program, step: &PlainStep) -> State {
    let threads = step.state.configuration.threads.iter();
    let threads = threads.map(|thread| labels(program, &thread.offers));
    State { threads: threads.collect(), trace: Vec::new(), onward: None, stuck: Vec::new() }
}

fn action(program: &Program, PlainStep { transition, .. }: &PlainStep) -> String {
    let (id, first) = transition.taken[0];
    let code = &program[first];
    let thread = transition.used.iter().find(|thread| thread.id == id);
    match (&transition.kind()[..], thread.and_then(|thread| thread.channel(program, first))) {
        _ if code.auxiliary => "copy".into(),
        ([_, _], Some(name)) if code.is_input() => program[name.restriction].shown.clone(),
        (&[_, _, capability], _) => program[capability].text.clone(),
        _ => code.text.clone(),
    }
}

fn watched(model: &Model) -> NeverStuck {
    let asserted = model.assertions.iter().find_map(|assertion| match &assertion.claim {
        Claim::NeverStuck(watched) if watched.is_general => Some(watched.clone()),
        _ => None,
    });
    asserted.unwrap_or_else(|| NeverStuck::all_but(&model.program, Vec::new()))
}

/// A state's number, and a thread of the configuration that stands for that state.
type StateThread = (u32, ThreadId);

struct StateThreads {
    offers: Vec<(ThreadId, Vec<Point>)>,
    order: Vec<ThreadId>,
}

/// Follows each thread through the graph, to find which of them can ever move.
#[derive(Default)]
struct Threads {
    states: Vec<StateThreads>,
    moving: Vec<StateThread>,
    /// What a thread was before each step that it took no part in.
    earlier: FxHashMap<StateThread, FxHashSet<StateThread>>,
}

impl Threads {
    fn add_state(&mut self, step: &PlainStep) {
        let threads = step.state.configuration.threads.iter();
        let offers = threads.map(|thread| (thread.id, thread.offers.to_vec())).collect();
        self.states.push(StateThreads { offers, order: step.order.clone() });
    }

    fn add_step(&mut self, from: u32, to: u32, step: &PlainStep) {
        self.moving.extend(step.transition.taken.iter().map(|party| (from, party.0)));
        let is_new = |id| self.states[from as usize].order.iter().all(|&old| old != id);
        for (&here, &there) in step.order.iter().zip(&self.states[to as usize].order) {
            if !is_new(here) {
                self.earlier.entry((to, there)).or_default().insert((from, here));
            }
        }
    }

    fn movable(&self) -> FxHashSet<StateThread> {
        let (mut found, mut pending) = (FxHashSet::default(), self.moving.clone());
        while let Some(thread) = pending.pop() {
            if found.insert(thread) {
                pending.extend(self.earlier.get(&thread).into_iter().flatten());
            }
        }
        found
    }
}
