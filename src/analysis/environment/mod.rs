//! What names can be: the environment analysis (section 8).
//!
//! An `Atom` describes the threads at one point, and a `Molecule` the threads of one step.

mod atom;
mod closure;
mod guard_outcome;
mod marker_graph;
#[cfg(test)]
mod meaning;
mod molecule;
mod reaction;
mod reading;
mod receiving;
mod relations;
mod set;

pub use atom::Atom;
pub use guard_outcome::{GuardOutcome, Presence};
#[cfg(test)]
pub use meaning::Past;
pub use molecule::{MarkerNode, Molecule, NameNode};
pub use reaction::{Frame, Location, Reaction, Role};
pub use reading::MarkerTerm;
pub use receiving::Receiving;
pub use set::Set;

/// What an atom keeps of the molecule that it is taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// The paper's example 8.1: labels, equalities and disequalities.
    Labels,
    /// Those, and the relations between markers.
    Markers,
}
