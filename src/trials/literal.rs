//! The paper's step cases (∼, A), listed literally (section 6.2): an oracle for the class-by-class
//! cases, and the benchmark's baseline.

use crate::analysis::environment::{GuardOutcome, Molecule, Reaction};
use crate::analysis::fixpoint::{Abstraction, Problem, StepContext, StepLister};
use crate::analysis::partition::Unit;
use crate::analysis::partition::cases::{self, Effect, Value};
use crate::calculi::pi::{self, PiSteps};
use crate::program::StepKind;

/// The classes of ∼, each with its abstract unit, its key and its threads.
pub type Split<'v> = [(Unit, &'v Value, Vec<Effect>)];

pub struct LiteralSteps {
    /// Whether a pair is tested as it is built, or only once it is whole.
    pub prunes: bool,
}

impl LiteralSteps {
    /// Shows `visit` each pair that the environments allow, with the molecule that it leaves.
    pub fn enumerate<'a>(
        &self,
        problem: Problem,
        reaction: &Reaction,
        outcome: &GuardOutcome<'a>,
        visit: &mut dyn FnMut(&Split, Molecule<'a>),
    ) {
        let threads: Vec<_> = cases::keyed_threads(problem.partition, reaction, outcome).collect();
        let mut listing =
            Listing { prunes: self.prunes, start: &outcome.molecule, classes: Vec::new(), visit };
        listing.place(&threads, outcome.molecule.clone());
    }
}

struct Listing<'a, 'v> {
    prunes: bool,
    start: &'v Molecule<'a>,
    classes: Vec<(Unit, &'v Value, Vec<Effect>)>,
    visit: &'v mut dyn FnMut(&Split, Molecule<'a>),
}

impl<'a, 'v> Listing<'a, 'v> {
    /// Puts the first thread into each earlier class, then into a new one under each unit that its
    /// key can have.
    fn place(&mut self, threads: &'v [(Value, Effect)], mut molecule: Molecule<'a>) {
        if (self.prunes || threads.is_empty()) && !molecule.sync() {
            return;
        }
        let Some(((value, effect), rest)) = threads.split_first() else {
            return (self.visit)(&self.classes, molecule);
        };
        for class in 0..self.classes.len() {
            let mut together = molecule.clone();
            value.assume(self.classes[class].1, true, &mut together);
            self.classes[class].2.push(*effect);
            self.place(rest, together);
            self.classes[class].2.pop();
        }
        for class in &self.classes {
            value.assume(class.1, false, &mut molecule);
        }
        for unit in value.units(self.start).expect("the baseline's keys are few") {
            let mut apart = molecule.clone();
            value.confine([&unit].into_iter(), &mut apart);
            self.classes.push((unit, value, vec![*effect]));
            self.place(rest, apart);
            self.classes.pop();
        }
    }
}

impl Abstraction for LiteralSteps {
    fn initial(&self, context: &mut StepContext) {
        PiSteps.initial(context);
    }

    fn step_lister<'a>(&self, problem: Problem<'a>) -> StepLister<'a> {
        PiSteps.step_lister(problem)
    }

    fn post(&self, step: &StepKind, context: &mut StepContext) {
        let Some(mut reaction) = pi::reaction(context.problem.program, step, context.state) else {
            return;
        };
        for outcome in context.guard_outcomes(&mut reaction) {
            self.enumerate(context.problem, &reaction, &outcome, &mut |_, molecule| {
                let mut case = outcome.clone();
                case.molecule = molecule;
                context.coalesced_post(&reaction, &mut case);
            });
        }
    }
}
