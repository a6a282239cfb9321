//! What the portfolio asks of a method.

use super::Verification;
use crate::budget::Budget;

/// A method, set to one task with so much work. It leaves alone a claim that has not opted in to it.
pub trait Prover {
    /// Whether a step could add to what is known.
    fn is_due(&self, verification: &Verification) -> bool;

    /// Does that work, and records what it finds.
    fn step(&mut self, verification: &mut Verification, budget: &mut Budget);
}
