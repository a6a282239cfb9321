//! Which partitions the analysis tries, and in what order.

use super::analysis::AnalysisProver;
use super::prover::Prover;
use super::sharing::Sharing;
use super::{AssertionStatus, Verification, budgets, remedies};
use crate::analysis::fixpoint::Iterates;
use crate::analysis::partition::Partition;
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::sorted::StableSort;
use crate::syntax::ast::Strategy;
use std::collections::VecDeque;
use std::rc::Rc;

/// The partitions that the analysis has yet to try.
pub struct Partitions {
    left: VecDeque<Rc<Partition>>,
    sharing: Sharing,
}

impl Partitions {
    /// Moves one to the front, and says whether that changes their order.
    pub fn prefer(&mut self, text: &str) -> bool {
        let position = self.left.iter().position(|partition| partition.text == text).unwrap_or(0);
        self.left.rotate_left(position);
        position > 0
    }
}

impl Verification {
    /// Tries the model's partitions, for as long as an assertion is undecided.
    pub fn analyse(&mut self, budget: &mut Budget) {
        self.finish_analysis(self.partitions(), budget);
    }

    /// The same, for those that are left.
    pub fn finish_analysis(&mut self, mut partitions: Partitions, budget: &mut Budget) {
        while self.try_partition(&mut partitions, budget) {}
        if self.wants_remedies() {
            let is_open = |index: usize| !self.statuses[index].is_decided();
            let found = budget.halved(|budget| {
                remedies::find(&self.model, &self.methods.settings, is_open, budget)
            });
            for (status, found) in self.statuses.iter_mut().zip(found) {
                status.remedies.splice(..0, found);
            }
        }
    }

    /// Whether [`Self::finish_analysis`] would do anything.
    pub fn has_analysis_left(&self, partitions: &Partitions) -> bool {
        (!partitions.left.is_empty() && self.wants_partition()) || self.wants_remedies()
    }

    fn wants_remedies(&self) -> bool {
        !self.methods.extra && !self.statuses.iter().all(AssertionStatus::is_decided)
    }

    /// Tries only so many partitions, and no other prover.
    pub(super) fn analyse_alone(&mut self, most: usize, in_own_order: bool, budget: &mut Budget) {
        let mut partitions = self.ordered(self.is_large_net() && !in_own_order);
        partitions.left.truncate(most);
        partitions.sharing.stop_others();
        while self.try_partition(&mut partitions, budget) {}
    }

    /// Whether the model makes no name as it runs, and is too large for every partition to be quick.
    fn is_large_net(&self) -> bool {
        self.methods.settings.informed
            && self.model.program.points.len() > budgets::SMALL_MODEL
            && !self.statuses.is_empty()
            && self.model.program.has_only_top_names()
    }

    /// Whether it is a large net whose partitions keep their order all the same, since one class
    /// would not tell what stands in which ambient.
    pub fn keeps_own_order(&self) -> bool {
        self.is_large_net() && self.model.program.calculus.is_nested()
    }

    /// All of them, in the order in which to try them.
    pub fn partitions(&self) -> Partitions {
        // In a large net, one class tells all that the others would.
        self.ordered(self.is_large_net() && !self.keeps_own_order())
    }

    fn ordered(&self, one_class_first: bool) -> Partitions {
        let (is_large_net, mut left) = (self.is_large_net(), self.model.partitions.clone());
        if one_class_first {
            left.stable_sort_by_key(|partition| partition.strategy != Strategy::Nothing);
        }
        let sharing = Sharing::new(self, is_large_net);
        Partitions { left: left.into(), sharing }
    }

    /// Tries the next partition. False if there is none, or no need for it.
    pub fn try_partition(&mut self, partitions: &mut Partitions, budget: &mut Budget) -> bool {
        let Partitions { left, sharing } = partitions;
        let Some(partition) = &left.pop_front() else { return false };
        sharing.resume(self);
        let pause = &mut |this: &mut Self,
                          partition: &Partition,
                          iterates: &Iterates,
                          budget: &mut Budget| {
            let activity =
                Activity::Iterating { partition: &partition.text, iterates: iterates.last() };
            sharing.pause(this, activity, iterates.share_reached(), budget)
        };
        let mut analysis = AnalysisProver { partition, pause };
        if !analysis.is_due(self) {
            return false;
        }
        analysis.step(self, budget);
        if budget.exhausted() || meter::is_over() {
            left.clear();
        }
        true
    }
}
