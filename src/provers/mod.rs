//! The methods that decide assertions, and the order in which they are given work.
//!
//! `proved` comes from a confirmed fixpoint, a checked certificate or a search that visited every
//! configuration, and `violated` only from a concrete run that was replayed.

mod analysis;
mod audit;
pub mod budgets;
mod deadlock;
mod implication;
mod nets;
mod partitions;
mod portfolio;
mod prover;
mod remedies;
mod scopes;
mod search;
mod sharing;
mod status;
mod verification;

pub use audit::{Evidence, audit};
#[cfg(any(test, feature = "bench"))]
pub use deadlock::whole_graph;
pub use nets::{Confusion, Inconclusive, NetProof};
#[cfg(test)]
pub use nets::{NetAnswer, NetPortfolio};
pub use partitions::Partitions;
#[cfg(any(test, feature = "bench"))]
pub use search::search;
#[cfg(test)]
pub use search::{search_packed, search_reduced};
pub use status::{AssertionStatus, Decision, Lemmas, Remedy, SearchExtent, Survey};
pub use verification::{Methods, News, Verification};
