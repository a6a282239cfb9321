//! Deadlocks, and the proofs that there is none, in the model's own words.

mod lemmas;
mod stuck;
mod survey;

pub use lemmas::{reasons, shortfall};
pub use stuck::view;
pub use survey::findings;
