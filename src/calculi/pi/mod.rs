//! The π-calculus: its reduction rules and its abstract steps.

mod semantics;
mod steps;

pub use semantics::{PiRules, is_exposed};
pub use steps::PiSteps;
#[cfg(any(test, feature = "bench"))]
pub use steps::reaction;
