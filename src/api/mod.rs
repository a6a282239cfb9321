//! What the crate exports: reading a model, the options, an analysis, a run and a link.

mod analysis;
mod certificate;
#[cfg(test)]
mod declarations;
mod error;
pub(crate) mod json;
mod link;
mod needless;
mod openness;
mod options;
mod read;
mod run;

use crate::report::Options;
pub use analysis::{Analysis, check, decode, expand, format, outline, outline_with, rewrite};
pub use certificate::verify;
pub use error::Error;
pub use link::Link;
pub(crate) use read::read_model;
pub use run::Run;
