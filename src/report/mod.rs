//! The serialisable views that the page and the command both show.

/// Declares data that crosses to JSON and JavaScript. New fields and cases are not a break.
macro_rules! view {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        $item
    )*};
}

/// Declares the values of an option.
macro_rules! choice {
    ($($item:item)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        $item
    )*};
}

mod advice;
pub(crate) mod cases;
mod causes;
pub(crate) mod configuration;
mod constraints;
mod deadlocks;
pub(crate) mod nets;
pub(crate) mod offers;
pub(crate) mod outline;
pub(crate) mod places;
mod process;
pub(crate) mod reading;
mod reasons;
pub(crate) mod states;
pub(crate) mod summary;
pub(crate) mod tables;
pub(crate) mod term;
pub(crate) mod trace;
mod verdicts;
mod views;

use crate::wording;
pub use views::*;

// These have paths here as well as at the root of the crate.
pub use crate::api::{Analysis, Error, Run, check, decode, format};
