//! Spotlight nets and their certificates, in the model's own words.

mod facts;
mod lights;
mod names;
mod pnml;
mod proofs;
mod states;

pub use pnml::pnml;
pub use proofs::{method, proof};
