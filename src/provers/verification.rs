//! The analyses of one model, and where they and the other methods leave each assertion.

use super::{AssertionStatus, Model, Solution};
use crate::analysis::fixpoint::{Ending, Settings};
use crate::nets::spotlight::KnownInvariant;
use std::rc::Rc;

/// What is to be tried.
#[derive(Clone)]
pub struct Methods {
    pub settings: Settings,
    /// Whether the nets and an exhaustive search may decide.
    pub extra: bool,
    /// Whether the analysis goes first, and on for a while once all is decided.
    pub wants_tables: bool,
    /// How many the search may visit, for each assertion. The nets' work is in proportion.
    pub configurations: usize,
    /// The same, where it can pack them.
    pub packed: usize,
}

pub struct Verification {
    pub model: Rc<Model>,
    pub methods: Methods,
    /// In the order in which they were tried.
    pub solutions: Vec<Rc<Solution>>,
    pub statuses: Vec<AssertionStatus>,
    /// How many turns the other methods have had.
    pub(super) turns: usize,
}

impl Methods {
    pub const DEFAULT_CONFIGURATIONS: usize = 100_000;
    pub const DEFAULT_PACKED: usize = 1_000_000;
}

impl Verification {
    /// Nothing is tried yet.
    pub fn new(model: Model, methods: Methods) -> Self {
        let statuses = model.assertions.iter().map(|_| AssertionStatus::default()).collect();
        Self { model: Rc::new(model), methods, solutions: Vec::new(), statuses, turns: 0 }
    }

    /// The solutions that have an invariant.
    pub fn confirmed(&self) -> impl Iterator<Item = &Solution> {
        self.solutions.iter().map(|solution| &**solution).filter(|each| each.invariant.is_some())
    }

    /// What the first so many solutions give the nets.
    pub fn givens(&self, solutions: usize) -> Vec<KnownInvariant<'_>> {
        self.solutions.iter().take(solutions).filter_map(|solution| solution.given()).collect()
    }

    /// The solution to show: the first of those that prove the most. There must be one.
    pub fn shown(&self) -> &Rc<Solution> {
        let proofs =
            |index| self.statuses.iter().filter(|standing| standing.proof == Some(index)).count();
        let merit =
            |&index: &usize| (proofs(index), self.solutions[index].ending == Ending::Stationary);
        &self.solutions[(0..self.solutions.len()).rev().max_by_key(merit).unwrap_or(0)]
    }
}
