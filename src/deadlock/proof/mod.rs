//! Looks for a proof that the watched threads are never stuck. Nothing here is trusted.

mod cases;
mod equation;
mod escapes;
mod lemmas;
mod places;

pub use lemmas::prove;
