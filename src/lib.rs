//! Counts the threads of a mobile system, class by class, by abstract interpretation.
//!
//! This is the analysis of Jérôme Feret's *Partitioning the Threads of a Mobile System*, for the
//! π-calculus and for mobile ambients. [`check`] gives the verdicts, and an [`Analysis`] also the
//! iterates and concrete runs.
//!
//! ```
//! use pitally::report::Verdict;
//!
//! let semaphore = "*(new a)(a![] | a![] | *a?[].a![]); assert a: outputs <= 2";
//! let report = pitally::check(semaphore, &pitally::Options::default())?;
//! assert_eq!(report.assertions[0].verdict, Verdict::Proved);
//! # Ok::<(), pitally::Error>(())
//! ```

mod analysis;
mod api;
mod budget;
mod calculi;
mod clock;
mod deadlock;
mod explore;
mod findings;
#[cfg(any(test, all(feature = "js", target_arch = "wasm32")))]
mod free_lists;
mod lattice;
mod linear;
mod lints;
mod meter;
mod nets;
mod phrases;
mod program;
mod properties;
mod protocols;
mod provers;
pub mod report;
mod semantics;
mod sorted;
mod syntax;
#[cfg(any(test, feature = "bench"))]
mod trials;
#[cfg(feature = "js")]
mod wasm;
mod wording;

pub use api::{
    Analysis, Error, Link, Run, check, decode, expand, format, outline, outline_with, rewrite,
    verify,
};
pub use report::{Domain, Notation, Numeric, Options, Report, Scope};
#[cfg(feature = "bench")]
#[doc(hidden)]
pub use trials::phases;
