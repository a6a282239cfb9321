//! The spotlight nets as a prover.

mod plan;
mod portfolio;
mod prover;

pub use plan::Confusion;
pub use portfolio::{Inconclusive, NetProof};
#[cfg(test)]
pub use portfolio::{NetAnswer, NetPortfolio};
pub use prover::NetProver;
