//! The abstract steps of the π-calculus (figures 2 and 3).

use crate::analysis::environment::Reaction;
use crate::analysis::fixpoint::{Abstraction, Problem, Reader, StepContext, StepLister};
use crate::calculi::ports;
use crate::program::{Program, StepKind};
use crate::protocols;

pub struct PiSteps;

impl Abstraction for PiSteps {
    fn initial(&self, context: &mut StepContext) {
        let program = context.problem.program;
        apply(Reaction::start(program, protocols::extension(program)), context);
        protocols::start(context);
    }

    fn step_lister<'a>(&self, problem: Problem<'a>) -> StepLister<'a> {
        ports::step_lister(problem.program)
    }

    fn post(&self, step: &StepKind, context: &mut StepContext) {
        let program = context.problem.program;
        if protocols::is_needed(program, step) {
            protocols::post(step, context);
        } else if let Some(reaction) = reaction(program, step, context.state) {
            apply(reaction, context);
        }
    }
}

/// The threads of a step, and what their names must satisfy. `None` if one has no environment yet.
pub fn reaction<'a>(program: &'a Program, step: &StepKind, state: &Reader) -> Option<Reaction<'a>> {
    let mut reaction = Reaction::new(program);
    let first = reaction.actor(step[0], state.atom(step[0])?);
    match step.get(1) {
        Some(&output) => {
            let second = reaction.actor(output, state.atom(output)?);
            reaction.communicate(first, second);
        }
        None => reaction.take(first, None, Vec::new()),
    }
    Some(reaction)
}

fn apply<'a>(mut reaction: Reaction<'a>, context: &mut StepContext<'a>) {
    for mut outcome in context.guard_outcomes(&mut reaction) {
        context.coalesced_post(&reaction, &mut outcome);
    }
}
