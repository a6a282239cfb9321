//! What the iterator asks of a calculus (section 7.2): its initial state and its POST.

use super::{Note, PartitionCase, Reader, Settings};
use crate::analysis::contents::{Contents, Growth, Transition};
use crate::analysis::environment::{Atom, Set};
use crate::analysis::partition::{Partition, StepId, Steps, Unit};
use crate::meter;
use crate::program::{Point, Program, StepKind, Variable};
use std::rc::Rc;

/// One analysis to run.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub program: &'a Program,
    pub partition: &'a Partition,
    pub settings: &'a Settings,
    pub calculus: &'static dyn Abstraction,
}

/// Given the points whose environments changed, lists every kind of step that this may enable.
/// It may give up, with `None`, once it has listed more than [`MOST_STEPS`](super::MOST_STEPS).
pub type StepLister<'a> = Box<dyn FnMut(&Reader, &[Point]) -> Option<Vec<StepKind>> + 'a>;

/// The abstract steps of a calculus.
pub trait Abstraction {
    /// The paper's C₀♯.
    fn initial(&self, context: &mut StepContext);

    /// Over its calls, it must list every kind of step that the state allows.
    fn step_lister<'a>(&self, problem: Problem<'a>) -> StepLister<'a>;

    /// The paper's POST, joined over all the cases of one kind of step.
    fn post(&self, step: &StepKind, context: &mut StepContext);
}

/// What an abstract step works with, and where it leaves its result.
pub struct StepContext<'a> {
    pub problem: Problem<'a>,
    pub state: &'a Reader<'a>,
    /// The history counters that the step adds to.
    pub history: &'a [u32],
    /// Those that it also adds to, each if it does not launch a point.
    pub omissions: &'a [(Point, u32)],
    /// The one that a class with several keys starts with.
    pub birth: Option<u32>,
    pub post: Post,
}

/// What a step adds to the state.
#[derive(Default)]
pub struct Post {
    pub fired: bool,
    /// If so, the step had too many cases, and the rest of this is incomplete.
    pub overflows: bool,
    pub environments: Vec<(Point, Rc<Atom>)>,
    pub contents: Vec<(Unit, Update)>,
    /// The labels of the values that variables receive. Filled only if it starts as `Some`.
    pub bound: Option<Vec<(Variable, Set)>>,
    /// The cases, for people. Likewise.
    pub notes: Option<Vec<Note>>,
    /// The same cases, as the paper lists them. Likewise, and only with `notes`.
    pub partition_cases: Option<Vec<PartitionCase>>,
}

/// What a step adds to the contents of one abstract class.
pub enum Update {
    /// A change to the unit's own contents, reduced under the threads that the step needs.
    Step(Rc<Transition>),
    /// A new class.
    Birth(Contents),
    /// Contents that are made from those of other units.
    Arrival(Contents),
}

impl Update {
    /// Joins it to the contents of its class, and says whether it may lie outside them.
    pub(super) fn add_to(&self, class: &mut Growth, unit: &Unit, state: &Reader) -> bool {
        match self {
            Update::Step(step) => state
                .reduced(unit, &step.needs)
                .is_some_and(|from| class.add_step(&from, &step.change)),
            Update::Birth(contents) | Update::Arrival(contents) => class.add(contents),
        }
    }
}

impl<'a> StepContext<'a> {
    /// Applies a step, or launches the system. The result is incomplete if the meter is then over.
    pub fn run(
        problem: Problem<'a>,
        state: &'a Reader<'a>,
        steps: &'a Steps,
        step: Option<StepId>,
        post: Post,
    ) -> Post {
        let history = step.map_or(&[][..], |step| steps.counted_by(step));
        let omissions = step.map_or(&[][..], |step| steps.omissions(step));
        let mut context =
            StepContext { problem, state, history, omissions, birth: steps.birth(step), post };
        meter::spend(150);
        match step {
            Some(step) if steps.prior.rules_out(steps.kind(step)) => {}
            Some(step) => problem.calculus.post(steps.kind(step), &mut context),
            None => problem.calculus.initial(&mut context),
        }
        context.post
    }
}
