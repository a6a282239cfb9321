//! The spotlight net: a Petri net that simulates a system as one subject sees it.
//!
//! One instance of a scope is lit, or two, and its names and ambients are kept apart from all others.
//! A place is a thread with such abstract names, in such an abstract ambient, and the net's value is
//! the sum that the assertion bounds. Whichever instances are chosen, each run of the system is a
//! path of the net. A system whose names are all made at the top level is its own net.

mod ambients;
mod build;
mod builder;
mod channels;
mod known_invariant;
mod launch;
mod lights;
mod net;
mod objective;
mod question;
mod refinement;
mod run_projection;
mod threads;

pub use known_invariant::{KnownInvariant, KnownInvariants};
pub use launch::Launcher;
pub use lights::{Choice, Light, Spotlight, Witness};
pub use net::{Meaning, Release, SpotlightNet, Step};
pub use question::{Question, questions};
pub use refinement::Refinements;
pub use run_projection::RunProjection;
pub use threads::{Location, Name, Tag, Thread};
