//! Finds the places and transitions of a spotlight net, from the start onwards.

use super::builder::Builder;
use super::known_invariant::KnownInvariant;
use super::lights::Spotlight;
use super::net::SpotlightNet;
use super::question::Question;
use super::{ambients, channels};
use crate::meter;
use crate::program::Program;
use crate::properties::Claim;

impl SpotlightNet {
    /// `None` if the net is too large, or if the meter is over.
    pub fn new(
        program: &Program,
        claim: &Claim,
        question: Question,
        spotlight: Spotlight,
        invariants: &[KnownInvariant],
    ) -> Option<Self> {
        let mut builder = Builder::new(program, claim, question, spotlight, invariants)?;
        match program.calculus.is_nested() {
            true => ambients::add_steps(&mut builder)?,
            false => channels::add_steps(&mut builder)?,
        }
        let mut result = builder.result;
        result.net.places = result.meanings.len();
        (!meter::is_over()).then_some(result)
    }
}
