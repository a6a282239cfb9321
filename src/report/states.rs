//! The reachable configurations of a small system, up to markers, and the steps between them.

use super::trace::{Trace, step_id};
use super::{State, StateGraph, Transition};
use crate::explore::{self, Explorer, Limits, Plain, PlainLimits, PlainStep, Policy};
use crate::phrases::labels;
use crate::program::{Action, Program};
use crate::properties::Model;
use crate::semantics::{Machine, Move};
use crate::wording::step_text;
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
    let limits = Limits { states: usize::MAX, bytes: usize::MAX, proceed: &mut |_| true };
    let exploration = explore::breadth_first(&mut space, limits, |edge, step| {
        if edge.is_new {
            states.push(state(program, step));
        }
        let points = step.transition.kind();
        let transition = Transition {
            from: edge.from,
            to: edge.to,
            points: labels(program, &points),
            text: step_text(program, &points, |index| program[points[index]].text.clone()),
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
    for (number, state) in (0..).zip(&mut states) {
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
    State { threads: threads.collect(), trace: Vec::new(), onward: None }
}
