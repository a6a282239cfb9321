//! Gives each prover work in turn.
//!
//! The analysis goes first, under one of its `partitions` after another. The other provers then take
//! turns, in rounds of growing work over all the open assertions. If the analysis is slow, `sharing`
//! lets them start before it ends.

use super::deadlock::{DeadlockProver, Task};
use super::implication::ImplicationProver;
use super::nets::NetProver;
use super::prover::Prover;
use super::scopes::ScopeProver;
use super::search::SearchProver;
use super::{Decision, Methods, Survey, Verification, budgets};
use crate::budget::{Activity, Budget};
use crate::meter;

/// The provers of one assertion's turn. They go in order, until one refutes it.
type Round = fn(usize, &Methods) -> Vec<Box<dyn Prover>>;

const IMPLICATION: Round = |assertion, _| vec![Box::new(ImplicationProver { assertion })];

const ROUNDS: [Round; 8] = [
    // Most assertions end here. The nets follow even a search that ended, since they give a reason.
    |assertion, methods| {
        vec![
            Box::new(SearchProver::quick(assertion, methods)),
            Box::new(NetProver::quick(assertion, methods)),
            Box::new(DeadlockProver::quick(assertion, Task::Graph, methods)),
            Box::new(DeadlockProver::quick(assertion, Task::Runs, methods)),
            Box::new(DeadlockProver::quick(assertion, Task::Lemmas, methods)),
        ]
    },
    IMPLICATION,
    |assertion, methods| {
        vec![
            Box::new(NetProver::full(assertion, budgets::NET_WORK, methods)),
            Box::new(DeadlockProver::full(assertion, Task::Lemmas, methods)),
        ]
    },
    IMPLICATION,
    |assertion, methods| {
        vec![
            Box::new(ScopeProver::early(assertion, methods)),
            Box::new(SearchProver::full(assertion, methods)),
            Box::new(DeadlockProver::full(assertion, Task::Runs, methods)),
            Box::new(DeadlockProver::full(assertion, Task::Graph, methods)),
        ]
    },
    |assertion, methods| {
        vec![Box::new(NetProver::full(assertion, budgets::LAST_NET_WORK, methods))]
    },
    IMPLICATION,
    |assertion, methods| vec![Box::new(ScopeProver::late(assertion, methods))],
];

impl Verification {
    /// The first turn from now on in which a prover is due, with the provers of that turn.
    fn next_turn(&self) -> Option<(usize, Vec<Box<dyn Prover>>)> {
        let count = self.statuses.len();
        let open = (self.turns..ROUNDS.len() * count)
            .filter(|turn| !self.statuses[turn % count].is_decided());
        open.map(|turn| (turn, ROUNDS[turn / count](turn % count, &self.methods)))
            .find(|(_, provers)| provers.iter().any(|prover| prover.is_due(self)))
    }

    /// Gives each prover of the first round so much work on each open assertion, until the meter is
    /// over. It is no turn: one that decides nothing leaves no trace.
    pub(super) fn try_briefly(&mut self, work: u64, budget: &mut Budget) {
        for index in (0..self.statuses.len()).take_while(|_| !meter::is_over()) {
            if self.statuses[index].is_decided() {
                continue;
            }
            let before = std::mem::take(&mut self.statuses[index]);
            for mut prover in ROUNDS[0](index, &self.methods) {
                if !self.statuses[index].is_violated() && prover.is_due(self) {
                    meter::limit(work, || prover.step(self, budget));
                }
            }
            match self.statuses[index].decision {
                // With their whole turn, the nets or the lemmas might give a reason.
                None | Some(Decision::Exhaustion) => self.statuses[index] = before,
                Some(_) => self.announce(index),
            }
        }
    }

    fn lacks_survey(&self) -> bool {
        self.statuses.is_empty() && self.survey.is_none()
    }

    /// Whether every prover has had all its turns.
    pub fn is_finished(&self) -> bool {
        self.next_turn().is_none() && !self.lacks_survey()
    }

    /// Does the next piece of work on an undecided assertion. False if there is none, or no time.
    pub fn take_turn(&mut self, budget: &mut Budget) -> bool {
        if self.lacks_survey() {
            self.survey = Some(Survey::of(self, budget));
            return true;
        }
        let Some((turn, provers)) = self.next_turn() else { return false };
        let (index, allowed) = (turn % self.statuses.len(), self.methods.configurations);
        let assertion = &self.model.assertions[index].text;
        if !budget.allows(Activity::Searching { assertion, configurations: 0, budget: allowed }) {
            return false;
        }
        for mut prover in provers {
            if !self.statuses[index].is_violated() && prover.is_due(self) {
                prover.step(self, budget);
            }
        }
        if self.statuses[index].is_decided() {
            self.announce(index);
        }
        // A turn that ran out of time is taken again if there is more.
        self.turns = turn + usize::from(!meter::is_late());
        true
    }
}
