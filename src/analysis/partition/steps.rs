//! The kinds of step met so far, and the history counters (`y` and `z`) that count them.

use super::Prior;
use crate::program::{Point, StepKind};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// A lock with n kinds of client has n² kinds of step. Where both points of a step have more
/// partners than this, it is counted per point instead.
const MOST_PARTNERS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepId(pub u32);

/// The steps that one pair of history counters counts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum History {
    Exact(StepKind),
    /// Those of this input that have no counter of their own.
    Input(Point),
    Output(Point),
    /// Those of this kind in which a guard kept this point from being launched.
    Without(StepKind, Point),
    /// The one that made a class with several keys, if it is of this kind. The start has no point.
    Birth(StepKind),
}

#[derive(Default)]
pub struct Steps {
    steps: Vec<(StepKind, SmallVec<[u32; 2]>)>,
    ids: FxHashMap<StepKind, StepId>,
    histories: Vec<History>,
    indices: FxHashMap<History, u32>,
    partners: FxHashMap<Point, u32>,
    named: FxHashSet<StepKind>,
    omissions: FxHashMap<StepId, SmallVec<[(Point, u32); 2]>>,
    /// Whether there is a [`History::Birth`] for each kind.
    counts_births: bool,
    pub prior: Prior,
}

impl Steps {
    /// The `named` kinds, which assertions speak of, always have their own counters.
    pub fn new(named: FxHashSet<StepKind>, prior: Prior) -> Self {
        Self { named, prior, ..Self::default() }
    }

    /// `born` is then the sum of the births of each kind, so the kinds exclude each other.
    pub fn count_births(&mut self) {
        self.counts_births = true;
        self.intern(History::Birth(StepKind::new()));
    }

    /// The history counter that a class with several keys starts with, if this step makes it.
    pub fn birth(&self, step: Option<StepId>) -> Option<u32> {
        let kind = || step.map_or_else(StepKind::new, |step| self.kind(step).clone());
        self.counts_births.then(|| self.indices[&History::Birth(kind())])
    }

    /// Adds the kinds that are new, and gives their numbers.
    pub fn register(&mut self, kinds: Vec<StepKind>) -> impl Iterator<Item = StepId> + use<> {
        let first = self.steps.len();
        for kind in kinds {
            let id = StepId(self.steps.len() as u32);
            if *self.ids.entry(kind.clone()).or_insert(id) == id {
                kind.iter().for_each(|&point| *self.partners.entry(point).or_default() += 1);
                self.steps.push((kind, SmallVec::new()));
            }
        }
        for index in first..self.steps.len() {
            let kind = self.steps[index].0.clone();
            let crowded = kind.iter().all(|point| self.partners[point] > MOST_PARTNERS)
                && !self.named.contains(&kind);
            let optional: Vec<_> =
                if crowded { Vec::new() } else { self.prior.optional_points(&kind).collect() };
            for point in optional {
                let counter = self.intern(History::Without(kind.clone(), point));
                self.omissions.entry(StepId(index as u32)).or_default().push((point, counter));
            }
            if self.counts_births {
                self.intern(History::Birth(kind.clone()));
            }
            self.steps[index].1 = match *kind {
                [input, output] if crowded => smallvec![
                    self.intern(History::Input(input)),
                    self.intern(History::Output(output))
                ],
                _ => smallvec![self.intern(History::Exact(kind))],
            };
        }
        (first as u32..self.steps.len() as u32).map(StepId)
    }

    fn intern(&mut self, history: History) -> u32 {
        *self.indices.entry(history).or_insert_with_key(|history| {
            self.histories.push(history.clone());
            self.histories.len() as u32 - 1
        })
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn id(&self, kind: &StepKind) -> Option<StepId> {
        self.ids.get(kind).copied()
    }

    pub fn kind(&self, step: StepId) -> &StepKind {
        &self.steps[step.0 as usize].0
    }

    /// The indices of the history counters that a step adds to.
    pub fn counted_by(&self, step: StepId) -> &[u32] {
        &self.steps[step.0 as usize].1
    }

    /// The history counters that a step also adds to, each if it does not launch a point.
    pub fn omissions(&self, step: StepId) -> &[(Point, u32)] {
        self.omissions.get(&step).map_or(&[], |omissions| omissions)
    }

    /// Whether a run takes at most one of the steps that a history counter counts.
    pub fn is_single(&self, index: u32) -> bool {
        match self.history(index) {
            History::Exact(kind) | History::Without(kind, _) => {
                kind.iter().any(|&point| self.prior.is_taken_once(point))
            }
            History::Input(point) | History::Output(point) => self.prior.is_taken_once(*point),
            History::Birth(_) => true,
        }
    }

    pub fn history(&self, index: u32) -> &History {
        &self.histories[index as usize]
    }
}
