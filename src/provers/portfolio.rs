//! Gives each prover work in turn.
//!
//! The analysis goes first, under one partition after another. The other provers then take turns, in
//! rounds of growing work over all the open assertions. If the analysis is slow, they start before it ends.

use super::analysis::AnalysisProver;
use super::budgets::{self, Precedence};
use super::deadlock::{DeadlockProver, Task};
use super::implication::ImplicationProver;
use super::nets::NetProver;
use super::prover::Prover;
use super::scopes::ScopeProver;
use super::search::SearchProver;
use super::{AssertionStatus, Decision, Methods, Survey, Verification, remedies};
use crate::analysis::fixpoint::Iterates;
use crate::analysis::partition::Partition;
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::sorted::StableSort;
use crate::syntax::ast::Strategy;
use std::collections::VecDeque;
use std::rc::Rc;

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

/// The partitions that the analysis has yet to try.
pub struct Partitions {
    left: VecDeque<Rc<Partition>>,
    sharing: Sharing,
}

impl Partitions {
    /// Moves one to the front, and says whether that changes their order.
    pub fn prefer(&mut self, text: &str) -> bool {
        let position = self.left.iter().position(|partition| partition.text == text).unwrap_or(0);
        self.left.rotate_left(position);
        position > 0
    }
}

impl Verification {
    /// Tries the model's partitions, for as long as an assertion is undecided.
    pub fn analyse(&mut self, budget: &mut Budget) {
        self.finish_analysis(self.partitions(), budget);
    }

    /// The same, for those that are left.
    pub fn finish_analysis(&mut self, mut partitions: Partitions, budget: &mut Budget) {
        while self.try_partition(&mut partitions, budget) {}
        if self.wants_remedies() {
            let is_open = |index: usize| !self.statuses[index].is_decided();
            let found = budget.halved(|budget| {
                remedies::find(&self.model, &self.methods.settings, is_open, budget)
            });
            for (status, found) in self.statuses.iter_mut().zip(found) {
                status.remedies.splice(..0, found);
            }
        }
    }

    /// Whether [`Self::finish_analysis`] would do anything.
    pub fn has_analysis_left(&self, partitions: &Partitions) -> bool {
        (!partitions.left.is_empty() && self.wants_partition()) || self.wants_remedies()
    }

    fn wants_remedies(&self) -> bool {
        !self.methods.extra && !self.statuses.iter().all(AssertionStatus::is_decided)
    }

    /// Tries only so many partitions, and no other prover.
    pub(super) fn analyse_alone(&mut self, most: usize, in_own_order: bool, budget: &mut Budget) {
        let mut partitions = self.ordered(self.is_large_net() && !in_own_order);
        partitions.left.truncate(most);
        partitions.sharing.others = Others::Stopped;
        while self.try_partition(&mut partitions, budget) {}
    }

    /// Whether the model makes no name as it runs, and is too large for every partition to be quick.
    fn is_large_net(&self) -> bool {
        self.methods.settings.informed
            && self.model.program.points.len() > budgets::SMALL_MODEL
            && !self.statuses.is_empty()
            && self.model.program.has_only_top_names()
    }

    /// Whether it is a large net whose partitions keep their order all the same, since one class
    /// would not tell what stands in which ambient.
    pub fn keeps_own_order(&self) -> bool {
        self.is_large_net() && self.model.program.calculus.is_nested()
    }

    /// All of them, in the order in which to try them.
    pub fn partitions(&self) -> Partitions {
        // In a large net, one class tells all that the others would.
        self.ordered(self.is_large_net() && !self.keeps_own_order())
    }

    fn ordered(&self, one_class_first: bool) -> Partitions {
        let (is_large_net, mut left) = (self.is_large_net(), self.model.partitions.clone());
        if one_class_first {
            left.stable_sort_by_key(|partition| partition.strategy != Strategy::Nothing);
        }
        let precedence = match self.methods.wants_tables {
            true => budgets::TABLES_FIRST,
            false => budgets::VERDICTS_FIRST,
        };
        let others = if self.statuses.is_empty() { Others::Stopped } else { Others::Working };
        let next_try = if is_large_net { budgets::FIRST_TRY } else { u64::MAX };
        let sharing =
            Sharing { own: 0, given: 0, reading: 0, next_try, is_large_net, precedence, others };
        Partitions { left: left.into(), sharing }
    }

    /// Tries the next partition. False if there is none, or no need for it.
    pub fn try_partition(&mut self, partitions: &mut Partitions, budget: &mut Budget) -> bool {
        let Partitions { left, sharing } = partitions;
        let Some(partition) = &left.pop_front() else { return false };
        sharing.reading = meter::work();
        let pause = &mut |this: &mut Self,
                          partition: &Partition,
                          iterates: &Iterates,
                          budget: &mut Budget| {
            let activity =
                Activity::Iterating { partition: &partition.text, iterates: iterates.last() };
            sharing.pause(this, activity, iterates.share_reached(), budget)
        };
        let mut analysis = AnalysisProver { partition, pause };
        if !analysis.is_due(self) {
            return false;
        }
        analysis.step(self, budget);
        if budget.exhausted() || meter::is_over() {
            left.clear();
        }
        if sharing.is_large_net {
            sharing.precedence = budgets::VERDICTS_FIRST;
        }
        true
    }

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
    fn try_briefly(&mut self, work: u64, budget: &mut Budget) {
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

/// Where the other provers stand, while the analysis runs.
#[derive(Clone, Copy, PartialEq)]
enum Others {
    Working,
    /// They have no turn left, or have had their half of a time budget.
    Stopped,
    DecidedAll,
}

/// How the work is split between the analysis and the other provers.
struct Sharing {
    /// The work that the analysis has done, and that the others have.
    own: u64,
    given: u64,
    /// The meter's reading when these were last brought up to date.
    reading: u64,
    /// At this much of its own work, the others get a short try before their turns have begun.
    next_try: u64,
    /// If so, the others go before all partitions but the first, and before that once it is slow.
    is_large_net: bool,
    precedence: Precedence,
    others: Others,
}

impl Sharing {
    /// Gives the others the turns that they are owed, and says whether the analysis goes on.
    fn pause(
        &mut self,
        verification: &mut Verification,
        activity: Activity,
        share_reached: f64,
        budget: &mut Budget,
    ) -> bool {
        // The clock is dearer to read than a step is to try.
        meter::spend(1);
        if meter::work() - self.reading < budgets::PAUSE_EVERY && !meter::is_over() {
            return true;
        }
        if !budget.allows(activity) {
            return false;
        }
        self.own += meter::work() - self.reading;
        // The points that are still to be reached will take at least as much work as those that were.
        let share = (share_reached / budgets::REACHABLE_SHARE).clamp(budgets::LEAST_SHARE, 1.0);
        let foreseen = (self.own as f64 / share) as u64;
        let is_for_tables =
            verification.solutions.is_empty() && foreseen <= self.precedence.for_tables;
        if self.is_large_net && !is_for_tables {
            self.precedence.alone = self.precedence.alone.min(self.own);
        }
        let owed = match verification.methods.extra {
            _ if budget.is_half_spent() => u64::MAX,
            true => budgets::OTHERS_PER_UNIT * self.own.saturating_sub(self.precedence.alone),
            false => 0,
        };
        if self.others == Others::Working && self.given < owed {
            budget.halved(|budget| self.give_turns(verification, owed, budget));
        } else if self.others == Others::Working && owed == 0 && self.own >= self.next_try {
            self.next_try *= budgets::RETRY_FACTOR;
            meter::limit(self.own, || verification.try_briefly(self.own / 2, budget));
            self.see_if_done(verification);
        }
        self.reading = meter::work();
        (self.others != Others::DecidedAll || is_for_tables) && budget.allows(activity)
    }

    fn give_turns(&mut self, verification: &mut Verification, owed: u64, budget: &mut Budget) {
        while self.others == Others::Working && self.given < owed {
            let before = meter::work();
            if !verification.take_turn(budget) || meter::is_late() {
                self.others = Others::Stopped;
            }
            self.given += meter::work() - before;
        }
        self.see_if_done(verification);
    }

    fn see_if_done(&mut self, verification: &Verification) {
        if verification.methods.extra
            && verification.statuses.iter().all(AssertionStatus::is_decided)
        {
            self.others = Others::DecidedAll;
        }
    }
}
