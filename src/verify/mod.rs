//! Verdicts, and the order in which the methods are tried.
//!
//! `proved` comes from a confirmed fixpoint, a checked certificate or a search that visited every
//! configuration, and `violated` only from a concrete run that was replayed.

mod attack;
mod audit;
pub mod fingerprint;
mod ladder;
mod model;
pub mod packed;
mod plan;
mod question;
mod remedies;
mod schedule;
mod search;
mod shares;
mod shorten;
mod solution;
mod standing;
mod state;
mod terms;
mod turns;
mod verification;

pub use audit::{Evidence, audit};
#[cfg(test)]
pub use ladder::{Finding, Ladder};
pub use ladder::{NetProof, Setback};
pub use model::Model;
pub use plan::Confusion;
pub use question::Extent;
#[cfg(test)]
pub use search::MOST_UNPACKED_POINTS;
pub use search::Search;
#[cfg(any(test, feature = "bench"))]
pub use search::search;
pub use solution::Solution;
pub use standing::{Decision, Remedy, Standing};
#[cfg(test)]
pub use state::replays;
pub use verification::{Methods, Verification};
