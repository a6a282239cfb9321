//! Verdicts, and the order in which the methods are tried.
//!
//! `proved` comes from a confirmed fixpoint, a checked certificate or a search that visited every
//! configuration, and `violated` only from a concrete run that was replayed.

mod attack;
mod audit;
mod counter_cover;
pub mod fingerprint;
mod model;
mod net_portfolio;
pub mod packed;
mod plan;
mod question;
mod remedies;
mod schedule;
mod search;
mod shorten;
mod solution;
mod state;
mod status;
mod terms;
mod turns;
mod verification;

pub use audit::{Evidence, audit};
pub use model::Model;
#[cfg(test)]
pub use net_portfolio::{Finding, NetPortfolio};
pub use net_portfolio::{Inconclusive, NetProof};
pub use plan::Confusion;
pub use question::Extent;
#[cfg(test)]
pub use search::MOST_UNPACKED_POINTS;
pub use search::Search;
#[cfg(any(test, feature = "bench"))]
pub use search::search;
pub use solution::Solution;
#[cfg(test)]
pub use state::replays;
pub use status::{AssertionStatus, Decision, Remedy};
pub use verification::{Methods, Verification};
