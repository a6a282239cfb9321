//! Assertions: what their names stand for, what they claim, and what that means on a concrete run.

mod claim;
pub mod monitor;
mod resolve;

pub use claim::{Assertion, Claim, Count, Goal, Quantity, Subject, Terms, WrittenCounter};
pub use resolve::Resolver;
