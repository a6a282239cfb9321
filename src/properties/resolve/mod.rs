//! Finds what the names and points in assertions and partitions stand for. One that stands for
//! nothing is an error, never a vacuous proof.

mod cases;
mod names;
mod points;
mod resolver;
mod subjects;
mod sums;
mod threads;

pub use resolver::{Resolved, Resolver};
