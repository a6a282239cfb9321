//! The switches of one analysis.

use crate::analysis::contents::Components;
use crate::analysis::environment::Domain;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub domain: Domain,
    pub components: Components,
    /// Whether the counts refine the environments, as well as the reverse.
    pub coalesced: bool,
    /// How many iterates after the initial one are joined without widening. `None` never widens.
    pub widening_delay: Option<usize>,
    /// Sorted.
    pub thresholds: Vec<u64>,
    pub max_iterates: Option<usize>,
    /// Whether a step's cases are remembered from one try to the next. No result depends on it.
    pub caches_steps: bool,
    /// Whether to start from a [`Prior`](crate::analysis::partition::Prior).
    pub informed: bool,
}

impl Settings {
    /// The cap on iterates when widening is off and no other is chosen.
    pub const UNWIDENED_ITERATES: usize = 50;
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            domain: Domain::Markers,
            components: Components::Product,
            coalesced: true,
            widening_delay: Some(0),
            thresholds: vec![1],
            max_iterates: None,
            caches_steps: true,
            informed: false,
        }
    }
}
