//! Assertions: what their names stand for, what they claim, and what that asks of each prover.
//!
//! Each kind of assertion is one file of `kinds`, which implements [`Property`] and is listed in `claim.rs`.

mod claim;
mod implication;
pub mod kinds;
mod links;
mod model;
pub mod monitor;
mod property;
mod resolve;
mod solution;
mod sums;

pub use claim::{Assertion, Claim};
pub use links::Link;
pub use model::Model;
pub use property::{ForAnalysis, Forbidden, Ground, NetGoal, Observation, Property};
pub use property::{RunNames, SearchGoal, Suspects};
pub use resolve::Resolver;
pub use solution::{Extent, Solution};
pub use sums::{Case, Count, Goal, Quantity, Subject, Terms, WrittenCounter};
