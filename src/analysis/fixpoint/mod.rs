//! The generic abstraction (section 7): the widened iteration of a calculus's abstract steps over
//! the product of environments and class contents, and the pass that re-checks its limit.

use crate::meter;
mod caps;
mod case_outcome;
mod confirm;
pub mod contents;
mod iterates;
mod iterator;
mod notes;
mod partition_cases;
mod product;
mod reader;
mod round;
mod step_cache;

use crate::analysis::contents::{Change, Components, Contents, Reduced};
use crate::analysis::environment::{Atom, Domain, Set};
use crate::analysis::partition::{Partition, StepId, Steps, Unit};
use crate::program::{Point, Program, StepKind, Variable};
use std::rc::Rc;

pub use caps::{Cap, MOST_STEPS};
pub use case_outcome::{CaseOutcome, Note};
pub use confirm::{Invariant, confirm};
pub use iterates::{ClassVersion, Iterates, Tried};
pub use iterator::{Ending, Proceed, iterate};
pub use partition_cases::{Share, Whole};
pub use reader::{Needs, Reader};

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub domain: Domain,
    pub components: Components,
    /// Whether the counts refine the environments, as well as the reverse.
    pub coalesced: bool,
    /// How many iterates after the initial one are joined without widening. `None` never widens.
    pub widening_delay: Option<usize>,
    /// Sorted.
    pub thresholds: Vec<u64>,
    pub max_iterates: Option<usize>,
    /// Whether a step's cases are remembered from one try to the next. No result depends on it.
    pub recalls: bool,
    /// Whether to start from a [`Prior`](crate::analysis::partition::Prior).
    pub informed: bool,
}

impl Settings {
    /// The cap on iterates when widening is off and no other is chosen.
    pub const UNWIDENED_ITERATES: usize = 50;
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            domain: Domain::Markers,
            components: Components::Product,
            coalesced: true,
            widening_delay: Some(0),
            thresholds: vec![1],
            max_iterates: None,
            recalls: true,
            informed: false,
        }
    }
}

/// One analysis to run.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub program: &'a Program,
    pub partition: &'a Partition,
    pub settings: &'a Settings,
    pub calculus: &'static dyn Abstraction,
}

/// Given the points whose environments changed, lists every kind of step that this may enable.
/// It may give up, with `None`, once it has listed more than [`MOST_STEPS`].
pub type Explorer<'a> = Box<dyn FnMut(&Reader, &[Point]) -> Option<Vec<StepKind>> + 'a>;

/// The abstract steps of a calculus.
pub trait Abstraction {
    fn initial(&self, context: &mut StepContext);

    /// Over its calls, the explorer must list every kind of step that the state allows.
    fn explorer<'a>(&self, problem: Problem<'a>) -> Explorer<'a>;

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
    /// The same cases, whole. Likewise, and only with `notes`.
    pub wholes: Option<Vec<Whole>>,
}

pub enum Update {
    /// A change to the unit's own contents, reduced under the threads that the step `needs`.
    Step { from: Rc<Reduced>, needs: Needs, change: Rc<Change> },
    /// A new class.
    Birth(Contents),
    /// Contents that are made from those of other units.
    Arrival(Contents),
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
