//! Facts, seals and the attacker, as the analysis sees them. The paper has none of these.
//!
//! They are one more part of the environment product. `atom` and `molecule` are the two halves of
//! that extension, and `steps` gives the abstract steps that use it. What they abstract is in
//! `semantics::ledger` and `semantics::matching`.

mod atom;
mod attacker;
#[cfg(test)]
mod concretization;
mod molecule;
mod receiving;
mod relations;
mod seal_uses;
mod steps;

pub use attacker::{acts_with_attacker, start};
#[cfg(test)]
pub use concretization::Past;
pub use molecule::extension;
pub use seal_uses::{SealRole, SealUse, SealUses, seal_compared, seal_uses};
pub use steps::{is_needed, post};
