//! Forms of other notations, rewritten in the forms of ours.

pub mod abbreviations;
mod arguments;
pub mod bars;
pub mod ccs;
pub mod hiding;
pub mod lets;
pub mod letters;
pub mod private;
pub mod pseuco;
