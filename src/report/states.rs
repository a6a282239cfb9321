//! The reachable configurations of a small system, up to markers, and the steps between them.

use super::trace::{Trace, step_id};
use super::wording::{labels, step_text};
use super::{State, StateGraph, Transition};
use crate::program::{Action, Program};
use crate::properties::monitor::Monitor;
use crate::provers::Model;
use crate::provers::fingerprint::Fingerprinter;
use crate::semantics::{Configuration, Machine, Move};
use rustc_hash::FxHashMap;

const MOST_STATES: usize = 120;
const MOST_TRANSITIONS: usize = 500;
const MOST_CALLS: usize = 200;

/// Takes every call, and adds the ids of those steps to `steps`. A call waits for nothing and
/// forbids nothing, so the orders in which calls can be taken would only crowd the graph.
fn called(
    machine: &mut Machine,
    mut configuration: Configuration,
    steps: &mut Vec<String>,
) -> Option<Configuration> {
    for _ in 0..MOST_CALLS {
        let mut offers = configuration.threads.iter().map(|thread| (thread.id, thread.offers[0]));
        let Some(call) = offers.find(|offer| machine.program[offer.1].action == Action::Call)
        else {
            return Some(configuration);
        };
        let call = Move::from_iter([call]);
        steps.push(step_id(&machine.program, &call));
        configuration = machine.fire(&configuration, &call).0;
    }
    None
}

/// Takes a step, and the calls after it.
fn take(
    machine: &mut Machine,
    from: &Configuration,
    step: &Move,
    steps: &mut Vec<String>,
) -> Option<Configuration> {
    steps.push(step_id(&machine.program, step));
    let next = machine.fire(from, step).0;
    called(machine, next, steps)
}

/// `None` if the system is too large to draw.
pub fn state_graph(model: &Model, trace: &Trace) -> Option<StateGraph> {
    let program = &*model.program;
    let mut fingerprinter = Fingerprinter::default();
    let mut identity = |configuration: &Configuration| {
        fingerprinter.of(program, configuration, &Monitor::default(), false)
    };
    let mut machine = model.machine();
    let (mut here, mut steps) = (machine.start().0, Vec::new());
    let initial = called(&mut machine, here.clone(), &mut steps)?;
    let mut numbers = FxHashMap::from_iter([(identity(&initial), 0)]);
    let mut states = vec![state(program, &initial, steps)];
    let (mut found, mut transitions) = (vec![initial], Vec::<Transition>::new());
    let mut from = 0;
    while let Some(configuration) = found.get(from).cloned() {
        let first = transitions.len();
        for step in few_moves(&machine, &configuration)? {
            let mut steps = states[from].trace.clone();
            let next = take(&mut machine, &configuration, &step, &mut steps)?;
            let to = *numbers.entry(identity(&next)).or_insert(states.len() as u32);
            if to as usize == states.len() {
                states.push(state(program, &next, steps));
                found.push(next);
            }
            let points: Vec<_> = step.iter().map(|party| party.1).collect();
            let transition = Transition {
                from: from as u32,
                to,
                points: labels(program, &points),
                text: step_text(program, &points, |index| program[points[index]].text.clone()),
            };
            if !transitions[first..].contains(&transition) {
                transitions.push(transition);
            }
            if states.len() > MOST_STATES || transitions.len() > MOST_TRANSITIONS {
                return None;
            }
        }
        from += 1;
    }

    // A machine owns its markers, so the run is taken again on this one.
    let mut path = vec![0];
    for taken in trace.transitions().skip(1) {
        here = machine.fire(&here, &taken.taken).0;
        let settled = called(&mut machine, here.clone(), &mut Vec::new())?;
        path.push(*numbers.get(&identity(&settled))?);
    }
    let mut calls = Vec::new();
    let here = called(&mut machine, here, &mut calls)?;
    for step in few_moves(&machine, &here)? {
        let mut steps = calls.clone();
        let to = *numbers.get(&identity(&take(&mut machine, &here, &step, &mut steps)?))?;
        states[to as usize].onward.get_or_insert(steps);
    }
    Some(StateGraph { states, transitions, path })
}

fn few_moves(machine: &Machine, from: &Configuration) -> Option<Vec<Move>> {
    Some(machine.moves(from, MOST_TRANSITIONS))
        .filter(|moves| moves.len() < MOST_TRANSITIONS && !machine.is_partial.get())
}

fn state(program: &Program, configuration: &Configuration, trace: Vec<String>) -> State {
    let threads = configuration.threads.iter().map(|thread| labels(program, &thread.offers));
    State { threads: threads.collect(), trace, onward: None }
}
