//! The analyses of one model, and where they and the other methods leave each assertion.

use super::{AssertionStatus, Decision, Remedy, Survey, budgets};
use crate::analysis::fixpoint::{Ending, Settings};
use crate::explore::Explorer;
use crate::nets::spotlight::KnownInvariant;
use crate::properties::{Model, Solution};
use crate::semantics::Move;
use std::cell::RefCell;
use std::cmp::Reverse;
use std::rc::Rc;

/// What is to be tried.
#[derive(Clone)]
pub struct Methods {
    pub settings: Settings,
    /// Whether the nets and an exhaustive search may decide.
    pub extra: bool,
    /// Whether the analysis goes first, and on for a while once all is decided.
    pub wants_tables: bool,
    /// Whether to show the tables that bound the most points, if the analysis has nothing to prove.
    pub wants_fullest: bool,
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
    /// For a model with no assertion, once that has had its turn.
    pub survey: Option<Survey>,
    /// How many turns the other methods have had.
    pub(super) turns: usize,
    /// The assertions that were decided since this was last emptied. Whoever watches the work shares it.
    pub news: Rc<RefCell<Vec<News>>>,
}

/// The position of an assertion, and whether it was found true.
pub type News = (usize, bool);

impl Methods {
    pub(super) fn quick_configurations(&self) -> usize {
        self.configurations.min(budgets::QUICK_CONFIGURATIONS)
    }
}

impl Verification {
    /// Nothing is tried yet.
    pub fn new(model: impl Into<Rc<Model>>, methods: Methods) -> Self {
        let model = model.into();
        let statuses = model.assertions.iter().map(|_| AssertionStatus::default()).collect();
        Self {
            model,
            methods,
            solutions: Vec::new(),
            statuses,
            survey: None,
            turns: 0,
            news: Rc::default(),
        }
    }

    /// Adds an assertion that has just been decided to the news.
    pub(super) fn announce(&self, index: usize) {
        let wants_run = self.model.assertions[index].claim.wants_run();
        self.news.borrow_mut().push((index, self.statuses[index].is_violated() == wants_run));
    }

    /// The solutions that have an invariant.
    pub fn confirmed(&self) -> impl Iterator<Item = &Solution> {
        self.solutions.iter().map(|solution| &**solution).filter(|each| each.invariant.is_some())
    }

    /// What the first so many solutions give the nets.
    pub fn invariants(&self, solutions: usize) -> Vec<KnownInvariant<'_>> {
        self.solutions
            .iter()
            .take(solutions)
            .filter_map(|solution| solution.known_invariant())
            .collect()
    }

    /// Records a violation, if the run can be taken on a machine of its own and then breaks the claim.
    pub(super) fn record_run(&mut self, index: usize, moves: Vec<Move>, planned: bool) {
        let claim = &self.model.assertions[index].claim;
        let end = Explorer::new(self.model.machine(), Some(claim)).replay(&moves);
        if end.is_some_and(|end| end.is_broken) {
            self.record(index, Decision::Run { moves, planned });
        }
    }

    /// With the extra methods off, what they find only shows that they would help.
    pub(super) fn record(&mut self, index: usize, decision: Decision) {
        let status = &mut self.statuses[index];
        if self.methods.extra || matches!(decision, Decision::Run { planned: false, .. }) {
            status.decision = Some(decision);
        } else if !status.remedies.contains(&Remedy::ExtraMethods) {
            status.remedies.push(Remedy::ExtraMethods);
        }
    }

    /// Whether the tables are to be chosen by what they bound, since there is nothing for them to prove.
    pub(super) fn seeks_fullest(&self) -> bool {
        let mut assertions = self.model.assertions.iter();
        self.methods.wants_fullest && assertions.all(|it| it.claim.for_analysis().is_none())
    }

    /// The solution to show: the first of those that prove the most, or else of those that bound the
    /// most points. There must be one.
    pub fn shown(&self) -> &Rc<Solution> {
        let proofs =
            |index| self.statuses.iter().filter(|status| status.proof == Some(index)).count();
        let by_tables = self.seeks_fullest() && self.solutions.len() > 1;
        let merit = |&index: &usize| {
            let solution = &self.solutions[index];
            let has_tables = by_tables && solution.invariant.is_some();
            let bounded = has_tables.then(|| Reverse(solution.unbounded_points()));
            (proofs(index), solution.ending == Ending::Stationary, bounded)
        };
        &self.solutions[(0..self.solutions.len()).rev().max_by_key(merit).unwrap_or(0)]
    }
}
