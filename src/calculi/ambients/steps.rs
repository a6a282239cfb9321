//! The abstract steps of mobile ambients: which there are, and what their names must satisfy.

use super::situations;
use crate::analysis::contents::Kind;
use crate::analysis::environment::{Reaction, Role};
use crate::analysis::fixpoint::{
    Abstraction, MOST_STEPS, Problem, Reader, StepContext, StepLister,
};
use crate::analysis::partition::{Place, Unit};
use crate::calculi::nesting;
use crate::meter;
use crate::program::{Action, Point, StepKind};
use crate::syntax::ast::Capability;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub struct AmbientSteps;

impl Abstraction for AmbientSteps {
    fn initial(&self, context: &mut StepContext) {
        nesting::start(context);
    }

    fn step_lister<'a>(&self, problem: Problem<'a>) -> StepLister<'a> {
        Box::new(move |state, _| candidates(problem, state))
    }

    fn post(&self, step: &StepKind, context: &mut StepContext) {
        let program = context.problem.program;
        let mut reaction = Reaction::new(program);
        let mut parties = SmallVec::<[_; 3]>::new();
        for &point in step {
            let Some(atom) = context.state.atom(point) else { return };
            let moves = step.len() == 3 && program[point].is_ambient();
            parties.push(if moves {
                reaction.party(point, atom, Role::Kept)
            } else {
                reaction.actor(point, atom)
            });
        }
        match *parties {
            [_, target, capability] => {
                reaction.meet(target, capability);
                reaction.take(capability, None, Vec::new());
            }
            [input, output] if program[input.point].is_input() => {
                reaction.communicate(input, output)
            }
            [opener, opened] => {
                reaction.meet(opener, opened);
                reaction.take(opener, Some(opened), Vec::new());
            }
            _ => reaction.take(parties[0], None, Vec::new()),
        }
        nesting::react(reaction, context, |finder| situations::find(finder, &parties));
    }
}

/// The steps between threads that can stand in one class, and ambients that can have the right name.
fn candidates(
    Problem { program, partition, .. }: Problem,
    state: &Reader,
) -> Option<Vec<StepKind>> {
    let labels = |point: Point| {
        let name = program[point].channel().zip(state.atom(point));
        name.into_iter().flat_map(move |(name, atom)| atom.labels(program.slot(point, name)).iter())
    };
    let ambients: Vec<_> = program
        .all_points()
        .filter(|&point| program[point].is_ambient() && state.atom(point).is_some())
        .collect();
    let mut by_label = FxHashMap::<u32, Vec<Point>>::default();
    for &ambient in &ambients {
        labels(ambient).for_each(|label| by_label.entry(label).or_default().push(ambient));
    }
    let mut kinds = Vec::new();
    for unit in state.units() {
        let movers = match unit {
            Unit::Inside(Place::Ambient(mover), _) => std::slice::from_ref(mover),
            Unit::Inside(Place::Top, _) => &[],
            _ if partition.is_located() => continue,
            _ => &ambients[..],
        };
        let Some(contents) = state.contents(unit) else { continue };
        let counted = contents
            .counters()
            .filter(|counter| counter.kind() == Kind::Threads)
            .map(|counter| partition.counted(counter));
        let present: Vec<_> =
            counted.filter(|(_, holding)| holding.is_none()).map(|(point, _)| point).collect();
        for &point in &present {
            let named =
                labels(point).flat_map(|label| by_label.get(&label).into_iter().flatten().copied());
            match program[point].action {
                Action::Silent => kinds.push(smallvec![point]),
                Action::Input { ref parameters, .. } => {
                    let fits = |&&output: &&Point| {
                        program[output].is_output()
                            && program[output].message().len() == parameters.len()
                    };
                    kinds.extend(
                        present.iter().filter(fits).map(|&output| smallvec![point, output]),
                    );
                }
                Action::Capability(Capability::Open, _) => {
                    kinds.extend(
                        named
                            .filter(|opened| present.binary_search(opened).is_ok())
                            .map(|opened| smallvec![point, opened]),
                    );
                }
                Action::Capability(..) => {
                    kinds.extend(named.flat_map(|target| {
                        movers.iter().map(move |&mover| smallvec![mover, target, point])
                    }));
                }
                _ => {}
            }
            meter::spend(4 + if program[point].is_input() { present.len() / 4 } else { 0 });
            if kinds.len() > MOST_STEPS {
                return None;
            }
        }
    }
    Some(kinds)
}
