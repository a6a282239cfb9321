//! The generic abstraction (section 7): the widened iteration of a calculus's abstract steps over
//! the product of environments and class contents, and the pass that re-checks its limit.
//!
//! Read `iterator` (the equation), `abstraction`, `image` (F♯), `widening`, `coalesced_product`,
//! then `confirm`. `worklist`, `step_cache`, `reader` and `class_versions` only save time and memory,
//! `caps` and `limits` stop an
//! analysis that grows too large, and `step_log`, `notes` and `partition_cases` are for display.

mod abstraction;
mod caps;
mod case_outcome;
mod class_effects;
mod class_versions;
mod coalesced_product;
mod confirm;
mod contents_post;
mod image;
mod iterates;
mod iterator;
mod limits;
mod notes;
mod partition_cases;
mod reader;
mod settings;
mod step_cache;
mod step_log;
mod widening;
mod worklist;

pub use abstraction::{Abstraction, Post, Problem, StepContext, StepLister, Update};
pub use caps::{Cap, MOST_STEPS};
pub use case_outcome::{CaseOutcome, Note};
pub use class_effects::ClassEffects;
pub use class_versions::ClassVersion;
pub use confirm::{Invariant, confirm};
pub use iterates::{Iterates, Tried};
pub use iterator::iterate;
pub use limits::{Ending, Proceed};
pub use partition_cases::{ClassOfCase, PartitionCase};
pub use reader::Reader;
pub use settings::Settings;
