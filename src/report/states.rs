//! The reachable configurations of a small system, up to markers, and the steps between them.

use super::trace::{Trace, step_id};
use super::{State, StateGraph, Transition};
use crate::explore::{self, Detail, Explorer, Limits, Plain, PlainLimits, PlainStep, Policy};
use crate::phrases::labels;
use crate::program::{Action, Program};
use crate::properties::kinds::NeverStuck;
use crate::properties::{Claim, Model};
use crate::semantics::{Machine, Move};
use crate::sorted::SortDistinct;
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
    let sizes = PlainLimits { threads: usize::MAX, moves: MOST_TRANSITIONS - 1 };
    let mut space = Plain::new(&mut explorer, sizes, Detail::Steps);
    if space.step.moves.len() == MOST_CALLS {
        return None;
    }
    let (mut states, mut transitions) = (vec![state(program, &space.step)], Vec::new());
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
    let (watched, graph) = (watched(model), space.thread_graph()?);
    let open = if exploration.exhaustive { states.len() } else { 0 };
    let idle = graph.idle(open, |thread| watched.covers(&thread.offers))?;
    for (number, state) in (0..).zip(&mut states) {
        let older = |id| graph.threads(number).iter().filter(|it| it.id < id).count() as u32;
        state.stuck = idle.of(number).map(|thread| older(thread.id)).collect();
        state.stuck.sort_distinct();
        state.trace = ids(&space.run_to(number));
    }

    // A machine owns its markers, so the run is taken again on this one.
    let settled = |explorer: &mut Explorer, mut state, mut run| {
        explorer.settle(&mut state, &mut run, &mut Default::default());
        (state, run)
    };
    let (mut here, mut path) = (space.explorer.initial(), vec![0]);
    for taken in trace.transitions().skip(1) {
        here = space.explorer.after(&here, &taken.taken).0;
        let (end, _) = settled(space.explorer, here.clone(), Vec::new());
        path.push(space.number(&end)?);
    }
    let (here, calls) = settled(space.explorer, here, Vec::new());
    for step in space.explorer.machine.moves(&here.configuration, MOST_TRANSITIONS) {
        let next = space.explorer.after(&here, &step).0;
        let (end, moves) = settled(space.explorer, next, vec![step]);
        let to = space.number(&end)?;
        states[to as usize].onward.get_or_insert_with(|| [ids(&calls), ids(&moves)].concat());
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
