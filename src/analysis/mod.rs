//! The paper's analysis, one folder a section.

pub mod contents;
pub mod environment;
pub mod fixpoint;
pub mod partition;
