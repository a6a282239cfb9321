//! The analysis of *Partitioning the Threads of a Mobile System*, one folder a section.
//!
//! | Folder | Section | Start at |
//! | --- | --- | --- |
//! | [`partition`] | 6 | `Key` is getvar, `Unit` an abstract computation unit, and `cases` lists (∼, A) |
//! | [`fixpoint`] | 7 | `iterator` is the equation, beside `widening` and `coalesced_product` |
//! | [`environment`] | 8 | `Atom`, then `Molecule` with `fetch` and `sync`, then `Reaction` |
//! | [`contents`] | 9 | `Contents`, then `Reduced` and `Change` |
//!
//! Section 5 is in `program` and `semantics`. `calculi::pi::steps` puts one step together from these
//! pieces, and is the shortest way in. `docs/analysis.md` leads from each definition to its place.
//!
//! Calls to `meter` count work, so that an analysis can be stopped. They can be read past.

pub mod contents;
pub mod environment;
pub mod fixpoint;
pub mod partition;
