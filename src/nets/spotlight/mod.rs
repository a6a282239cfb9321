//! The spotlight net: a Petri net that simulates a π-calculus system as one subject sees it.
//!
//! One instance of the subject's scope is lit, and its names are kept apart from all others of
//! their restrictions. A place is a thread with such abstract names, and the net's value is the sum
//! that the assertion bounds. Whichever instance is chosen, each run of the system is a path of the
//! net. A system whose names are all made at the top level is its own net.

mod build;
mod known_invariant;
mod launch;
mod objective;
mod question;
mod run_projection;
mod threads;

pub use build::{Meaning, SpotlightNet, Step};
pub use known_invariant::{KnownInvariant, KnownInvariants};
pub use launch::Launcher;
pub use question::{Question, questions};
pub use run_projection::RunProjection;
pub use threads::{Name, Spotlight, Tag, Thread};
