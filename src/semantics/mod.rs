//! The non-standard semantics (section 5), but for the rules of each calculus.
//!
//! Threads and names are stamped with markers, which record the replications that led to them.

mod configuration;
pub mod facts;
mod firing;
mod ledger;
mod machine;
mod markers;
mod matching;
mod shapes;

pub use configuration::{Configuration, Location, Move, Parties, Thread, ThreadId, Transition};
pub use firing::Firing;
pub use ledger::{Ledger, Seal};
pub use machine::{Machine, Rules, Visit};
pub use markers::{Marker, Markers, Name};
pub use matching::Receipt;
