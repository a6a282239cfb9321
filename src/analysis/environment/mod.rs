//! What names can be: the environment analysis (section 8).
//!
//! An [`Atom`] describes the threads at one point, and a [`Molecule`] the threads of one step.
//! Read `atom`, `molecule` (FETCH, ν♯, GC), `sync` (SYNC and ρ), then `reaction`, which is figure 2.
//! The other files go beyond the paper, and can be left for later.

mod alternatives;
mod atom;
#[cfg(test)]
mod concretization;
mod description;
mod extension;
mod guard_outcome;
mod marker_graph;
mod molecule;
mod node;
mod reaction;
mod set;
mod sync;

pub use atom::Atom;
pub use description::MarkerTerm;
pub use extension::{AtomExtension, Extended, MoleculeExtension, Names};
pub use guard_outcome::{GuardOutcome, Presence};
pub use molecule::{Domain, Molecule};
pub use node::{MarkerNode, NameNode};
pub use reaction::{Frame, Location, Party, Reaction, Role};
pub use set::Set;
