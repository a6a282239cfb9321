//! What a kind of assertion must say of itself. Every method that it leaves out opts it out of a prover.

use super::monitor::Monitor;
use super::{Case, Count, Solution};
use crate::analysis::contents::Fact;
use crate::analysis::environment::Set;
use crate::analysis::partition::Unit;
use crate::program::{Point, Program, Variable};
use crate::semantics::{Configuration, Name, Thread, ThreadId, Transition};
use num_bigint::BigInt;
use std::borrow::Cow;

pub trait Property {
    /// The sums that it speaks of, all with one subject. A [`Monitor`] keeps their history along a run.
    fn counts(&self) -> &[Count] {
        &[]
    }

    /// If it has sums, the ways in which they break it.
    fn cases(&self) -> Cow<'_, [Case]> {
        Cow::Borrowed(&[])
    }

    /// Whether the assertion says the opposite: that some run breaks this. The provers need not
    /// know, but a run then proves the assertion, and a proof violates it.
    fn wants_run(&self) -> bool {
        false
    }

    /// Whether a run that has come this far breaks it.
    fn is_broken(&self, _now: &Observation) -> bool {
        false
    }

    /// How that run breaks it, as a clause: "thread t3 stands at 7".
    fn violation(&self, _now: &Observation, _names: &dyn RunNames) -> Option<String> {
        None
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        None
    }

    fn for_nets(&self) -> Option<NetGoal<'_>> {
        None
    }

    /// With this, a search that never sees it [broken](Self::is_broken) proves it.
    fn for_search(&self) -> Option<SearchGoal> {
        None
    }

    /// Whether a run can break it although [`Self::is_broken`] says no. A search then proves nothing.
    fn may_break_unseen(&self, _program: &Program) -> bool {
        false
    }
}

/// The last step of a run, and where it leads.
pub struct Observation<'a> {
    pub program: &'a Program,
    pub transition: &'a Transition,
    pub configuration: &'a Configuration,
    /// It has taken in the step.
    pub monitor: &'a Monitor,
}

impl<'a> Observation<'a> {
    /// Each thread, with each point that it offers.
    pub fn offers(&self) -> impl Iterator<Item = (&'a Thread, Point)> {
        let threads = self.configuration.threads.iter();
        threads.flat_map(|thread| thread.offers.iter().map(move |&point| (&**thread, point)))
    }
}

/// The short names by which a run is shown.
pub trait RunNames {
    fn name(&self, name: Name) -> String;
    fn ambient(&self, id: ThreadId) -> String;
    /// The fact that a thread assumes or expects at `point`.
    fn fact(&self, thread: &Thread, point: Point) -> Option<String>;
}

/// What the paper's analysis makes of a claim. Each solution here has an invariant.
pub trait ForAnalysis {
    /// `bounds` is the claim's own note of the best bounds that the solutions so far have given.
    /// The answer is no once `proceed` says no.
    fn is_proved(
        &self,
        solution: &Solution,
        bounds: &mut Vec<Option<BigInt>>,
        proceed: &mut dyn FnMut() -> bool,
    ) -> bool;

    /// Whether `bounds` shows that one of its cases is ruled out, so that it needs no net.
    fn rules_out(&self, _case: usize, _bounds: &[Option<BigInt>]) -> bool {
        false
    }

    /// Whether what it speaks of never comes to exist.
    fn is_vacuous(&self, _solution: &Solution) -> bool {
        false
    }

    /// Why a solution that proves it does so. A reader is shown the first `most`.
    fn grounds(&self, solution: &Solution, most: usize) -> Vec<Ground>;

    /// A sentence on what is known instead, if no solution proves it.
    fn shortfall(&self, solution: &Solution, bounds: &[Option<BigInt>]) -> String;

    /// Where to look for the precision that was lost.
    fn suspects(&self, solution: &Solution) -> Option<Suspects>;
}

/// One reason for a proof.
pub enum Ground {
    /// A constraint in the table of a class.
    Fact(Unit, Fact),
    Other {
        formula: String,
        sentence: String,
        points: Vec<Point>,
    },
}

/// Its points are sorted.
pub enum Suspects {
    /// A widening of the counters of these points, or else the last step that added to them.
    Counters(Vec<Point>),
    /// The first step that reached one of these points.
    Arrival(Vec<Point>),
    /// The last step that added to the environments of these points.
    Environments(Vec<Point>),
    /// The first step that told the context a name of these restrictions.
    Leak(Set),
    /// A sentence that names the cause, and the points that it speaks of.
    Known(String, Vec<Point>),
}

/// What the value of a claim's nets is.
#[derive(Clone, Copy)]
pub enum NetGoal<'a> {
    /// There is a net for each of its [cases](Property::cases).
    Sums,
    /// The number of forbidden threads and bindings, which must stay 0.
    Never(&'a dyn Forbidden),
}

/// A claim that one thread, or one name that is received, is enough to break.
pub trait Forbidden {
    /// `same` says whether two variables of the thread hold one name, if the net can tell.
    fn may_break(&self, _point: Point, _same: &dyn Fn(Variable, Variable) -> Option<bool>) -> bool {
        false
    }

    /// Whether [`Self::may_break`] is told enough to answer.
    fn is_seen_by_nets(&self, _program: &Program) -> bool {
        true
    }

    /// Whether there is a name that `variable` must not receive.
    fn watches(&self, _variable: Variable) -> bool {
        false
    }

    /// Whether `variable` must not receive a name of `restriction`.
    fn forbids(&self, _variable: Variable, _restriction: Variable) -> bool {
        false
    }

    /// What the net's value is called, and a sentence on it unless that is plain.
    fn value(&self) -> (String, Option<&'static str>);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SearchGoal {
    /// It takes a whole configuration to see that the claim is broken.
    Configurations,
    /// Its sums show it or, if it has none, the threads of one step do. Configurations can then be packed.
    Steps,
}
