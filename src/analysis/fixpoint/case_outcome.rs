//! What can become of one case of a step.

use crate::analysis::contents::{Change, Counter};
use crate::analysis::partition::Unit;

/// One case of a step, and what became of it.
pub struct Note {
    pub unit: Option<Unit>,
    pub threads: Vec<Counter>,
    pub outcome: CaseOutcome,
}

pub enum CaseOutcome {
    Kept {
        change: Change,
        born: bool,
    },
    /// The class never holds these threads at once.
    Lacks(Vec<Counter>),
    /// The class may, but another class of the same step cannot do its part.
    Unmatched,
    /// The threads cannot act on one name.
    CannotMeet,
    /// The case parts two threads that are always in one class.
    Together(Counter, Counter),
    /// The case unites two threads that never are.
    Apart(Counter, Counter),
}
