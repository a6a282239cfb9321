//! One folder a calculus: its reduction rules and its abstract steps.
//!
//! `ports` pairs prefixes on a name, and `nesting` keeps the classes of a tree of ambients.

mod ambients;
mod bioambients;
mod dpi;
mod nesting;
pub mod pi;
mod ports;

pub use bioambients::direction;
pub use ports::{Port, port};

use crate::analysis::fixpoint::Abstraction;
use crate::semantics::Rules;
use crate::syntax::ast::Calculus;

pub fn of(calculus: Calculus) -> (&'static dyn Rules, &'static dyn Abstraction) {
    match calculus {
        Calculus::Pi => (&pi::PiRules, &pi::PiSteps),
        Calculus::Ambients => (&ambients::AmbientRules, &ambients::AmbientSteps),
        Calculus::Dpi => (&dpi::DpiRules, &pi::PiSteps),
        Calculus::Bioambients => (&bioambients::BioRules, &bioambients::BioSteps),
    }
}
