//! One claim from another that is proved: a bound on a name bounds it at each place.

use super::prover::Prover;
use super::{Decision, Verification};
use crate::budget::Budget;

pub struct ImplicationProver {
    pub assertion: usize,
}

impl ImplicationProver {
    /// A proved assertion that implies this one, and does not itself rest on another.
    fn premise(&self, verification: &Verification) -> Option<usize> {
        let statuses = verification.statuses.iter().enumerate();
        let mut proved = statuses.filter(|(_, status)| {
            status.is_proved() && !matches!(status.decision, Some(Decision::Implied(_)))
        });
        proved
            .find(|entry| verification.model.implies(entry.0, self.assertion))
            .map(|entry| entry.0)
    }
}

impl Prover for ImplicationProver {
    fn is_due(&self, verification: &Verification) -> bool {
        verification.methods.extra && self.premise(verification).is_some()
    }

    fn step(&mut self, verification: &mut Verification, _: &mut Budget) {
        if let Some(premise) = self.premise(verification) {
            verification.record(self.assertion, Decision::Implied(premise));
        }
    }
}
