//! BioAmbients: its reduction rules and its abstract steps.

mod semantics;
mod steps;

pub use semantics::{BioRules, direction};
pub use steps::BioSteps;
