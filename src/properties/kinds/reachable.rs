//! `assert reachable …`. The provers are asked whether it is never so, and their answer is turned round.

use crate::program::Program;
use crate::properties::{Case, Count, ForAnalysis, NetGoal, Observation, Property};
use crate::properties::{RunNames, SearchGoal};
use std::borrow::Cow;

/// Some run breaks this claim.
pub struct Reachable(pub Box<dyn Property>);

impl Property for Reachable {
    fn wants_run(&self) -> bool {
        true
    }

    fn counts(&self) -> &[Count] {
        self.0.counts()
    }

    fn cases(&self) -> Cow<'_, [Case]> {
        self.0.cases()
    }

    fn is_broken(&self, now: &Observation) -> bool {
        self.0.is_broken(now)
    }

    fn violation(&self, now: &Observation, names: &dyn RunNames) -> Option<String> {
        self.0.violation(now, names)
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        self.0.for_analysis()
    }

    fn for_nets(&self) -> Option<NetGoal<'_>> {
        self.0.for_nets()
    }

    fn for_search(&self) -> Option<SearchGoal> {
        self.0.for_search()
    }

    fn may_break_unseen(&self, program: &Program) -> bool {
        self.0.may_break_unseen(program)
    }
}
