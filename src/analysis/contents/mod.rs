//! The domain of counters: intervals, affine spaces and their product (section 9 of the paper).
//!
//! [`Contents`] is what the iterator stores: a box and an affine space, side by side. To take a step
//! from it, or to ask it a question, one first reduces it under some assumptions. The [`Reduced`]
//! element then gives the step's result, alone or gathered with others in a [`Growth`], and the
//! maximum of any sum of counters, with the facts behind it.
//!
//! Read `counter`, `product`, `affine`, `reduction` (SYNC) and `change` (+♯, −♯ and `update_trans`).
//! The paper leaves the rest to the literature: how to reduce and to maximise, and how to do so quickly.

mod affine;
mod bounds;
mod change;
mod components;
mod counter;
mod growth;
mod justification;
mod linear_program;
mod local_reduction;
mod memo;
mod optimum;
mod product;
mod propagation;
mod readable;
mod reduction;
mod row_sums;
mod saturation;
mod system;
#[cfg(test)]
mod tests;

pub use crate::linear::Interval;
pub use change::Change;
pub use components::Components;
pub use counter::{Counter, Kind};
pub use growth::Growth;
pub use justification::Fact;
pub use product::{Contents, Patch};
pub use readable::Equality;
pub use reduction::Reduced;
pub use saturation::{Needs, Transition};
