//! Forms of other notations, rewritten in the forms of ours.

pub mod abbreviations;
pub mod bars;
pub mod ccs;
pub mod letters;
