//! Whether a thread can be stuck: whether some configuration has no run with a step of it.
//!
//! `graph` decides that for a finite system. For any other, `refutation` looks for a run after which
//! a thread cannot move, and `proof` for lemmas on a `net`, which nothing trusts until `check` accepts.
//! Where both fail, `scoped` says how many copies are known to leave no thread stuck.

pub mod certificate;
mod check;
pub mod graph;
pub mod net;
mod proof;
pub mod refutation;
pub mod scoped;

pub use check::check;
pub use proof::prove;
