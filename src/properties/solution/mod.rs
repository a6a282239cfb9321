//! One analysis of a model, and the questions that its invariant answers.

mod bounds;
mod counter_cover;
mod queries;
mod refutation;
mod terms;

pub use bounds::Extent;
pub use queries::Solution;
