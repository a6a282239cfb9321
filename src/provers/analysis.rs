//! The paper's analysis as a prover: one partition, and then every open assertion put to its invariant.

use super::prover::Prover;
use super::{Verification, budgets};
use crate::analysis::fixpoint::{Ending, Iterates};
use crate::analysis::partition::{Partition, Prior};
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::properties::Solution;
use std::rc::Rc;

/// Called between the small pieces of a long step. It may give turns to other provers, and says whether to go on.
pub type Pause<'a> =
    &'a mut dyn FnMut(&mut Verification, &Partition, &Iterates, &mut Budget) -> bool;

pub struct AnalysisProver<'a> {
    pub partition: &'a Rc<Partition>,
    pub pause: Pause<'a>,
}

impl Verification {
    /// Whether to try one more partition. The first is always wanted, since the tables come from it.
    pub(super) fn wants_partition(&self) -> bool {
        let Some(last) = self.solutions.last() else { return true };
        let is_wanted = match &self.statuses[..] {
            statuses if statuses.is_empty() || self.seeks_fullest() => {
                self.model.program.points.len() <= budgets::SMALL_MODEL
            }
            statuses => statuses
                .iter()
                .zip(&self.model.assertions)
                .any(|(status, it)| !status.is_decided() && it.claim.for_analysis().is_some()),
        };
        is_wanted && !matches!(last.ending, Ending::TooLarge(cap) if cap.is_general())
    }
}

impl Prover for AnalysisProver<'_> {
    fn is_due(&self, verification: &Verification) -> bool {
        verification.wants_partition()
    }

    fn step(&mut self, verification: &mut Verification, budget: &mut Budget) {
        let solution = Rc::new(self.solve(verification, budget));
        verification.solutions.push(Rc::clone(&solution));
        if solution.invariant.is_some() {
            self.ask(&solution, verification, budget);
        }
    }
}

impl AnalysisProver<'_> {
    fn solve(&mut self, verification: &mut Verification, budget: &mut Budget) -> Solution {
        let (model, partition) = (Rc::clone(&verification.model), self.partition);
        let settings = verification.methods.settings.clone();
        let prior = match settings.informed {
            true => Prior::new(
                &model.program,
                verification.confirmed().last().map(Solution::live_steps),
            ),
            false => Prior::default(),
        };
        let stored = verification.solutions.iter().map(|solution| solution.iterates.size).sum();
        let proceed = &mut |iterates: &Iterates| {
            // Only the pass that confirms it is left, which is too short to share.
            if iterates.is_stationary && !budget.is_half_spent() {
                let iterates = iterates.last();
                return budget.allows(Activity::Iterating { partition: &partition.text, iterates });
            }
            (self.pause)(verification, partition, iterates, budget)
        };
        let mut solution = Solution::new(&model, partition, &settings, (prior, stored), proceed);
        if solution.ending == Ending::OutOfTime && !budget.exhausted() {
            solution.ending = Ending::Abandoned;
        }
        solution
    }

    /// Puts each open assertion to `solution`, which is the last.
    fn ask(&mut self, solution: &Solution, verification: &mut Verification, budget: &mut Budget) {
        let (model, last) = (Rc::clone(&verification.model), verification.solutions.len() - 1);
        for (index, assertion) in model.assertions.iter().enumerate() {
            let Some(claim) = assertion.claim.for_analysis() else { continue };
            let mut allowed = budgets::FIRST_QUESTION;
            while let status = &mut verification.statuses[index]
                && status.proof.is_none()
                && !status.is_violated()
            {
                let proceed = &mut || budget.allows(solution.activity());
                let (proved, cut) = meter::limit(allowed, || {
                    claim.is_proved(solution, &mut status.bounds, proceed)
                });
                let is_news = proved && !status.is_decided();
                status.proof = proved.then_some(last);
                if is_news {
                    verification.announce(index);
                }
                if !(self.pause)(verification, self.partition, &solution.iterates, budget) {
                    return;
                }
                if !cut {
                    break;
                }
                allowed = allowed.saturating_mul(budgets::RETRY_FACTOR);
            }
        }
    }
}
