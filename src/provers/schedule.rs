//! The paper's analysis under each partition in turn, lending time to the other methods if it is slow.
//!
//! Shares are counted in work, so without a time budget every machine reaches the same verdicts.

use super::{AssertionStatus, Solution, Verification, remedies};
use crate::analysis::fixpoint::Ending;
use crate::analysis::partition::{Partition, Prior};
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::syntax::ast::Strategy;
use std::rc::Rc;

/// Up to this many points, `auto` tries every partition even with no assertion to stop at.
const SMALL_MODEL: usize = 40;
/// The work that the analysis does before any other method has a turn.
const HEAD_START: u64 = 25_000_000;
/// The same, if nobody waits for the tables.
const SHORT_START: u64 = 50_000;
/// From then on, the others do this much work for each unit of its own.
const LENT_PER_UNIT: u64 = 4;
/// Once they have decided everything, the first partition goes on up to here, for its tables.
const TABLES_WORK: u64 = 80_000_000;

#[derive(Default)]
struct Ledger {
    /// The meter's reading at the start.
    start: u64,
    lent: u64,
    /// Whether the others have had their share of a time budget, or are to have no turn at all.
    closed: bool,
    /// Whether they have decided every assertion.
    settled: bool,
    /// Whether the analysis has no head start, and does not go on for its tables.
    hurries: bool,
}

impl Verification {
    /// Tries the model's partitions, for as long as an assertion is undecided.
    pub fn analyse(&mut self, budget: &mut Budget) {
        self.run(
            usize::MAX,
            Ledger {
                start: meter::work(),
                hurries: !self.methods.wants_tables,
                ..Ledger::default()
            },
            budget,
        );
        if !self.methods.extra && !self.statuses.iter().all(AssertionStatus::is_decided) {
            let is_open = |index: usize| !self.statuses[index].is_decided();
            let found = budget.halved(|budget| {
                remedies::find(&self.model, &self.methods.settings, is_open, budget)
            });
            for (standing, found) in self.statuses.iter_mut().zip(found) {
                standing.remedies.splice(..0, found);
            }
        }
    }

    /// The same, but only so many partitions and no other method.
    pub(super) fn analyse_alone(&mut self, partitions: usize, budget: &mut Budget) {
        self.run(partitions, Ledger { closed: true, ..Ledger::default() }, budget);
    }

    fn run(&mut self, most: usize, mut ledger: Ledger, budget: &mut Budget) {
        let model = Rc::clone(&self.model);
        let (small, settings) =
            (model.program.points.len() <= SMALL_MODEL, self.methods.settings.clone());
        let mut partitions: Vec<&Rc<Partition>> = model.partitions.iter().collect();
        // One class then tells all that the others would, and a large model has time for few.
        let is_net = settings.informed
            && !small
            && !self.statuses.is_empty()
            && model.program.has_only_top_names();
        if is_net {
            partitions.sort_by_key(|partition| partition.strategy != Strategy::Nothing);
        }
        for partition in partitions.into_iter().take(most) {
            let prior = match settings.informed {
                true => {
                    Prior::new(&model.program, self.confirmed().last().map(Solution::live_steps))
                }
                false => Prior::default(),
            };
            let stored = self.solutions.iter().map(|solution| solution.iterates.size).sum();
            let mut solution =
                Solution::new(&model, partition, &settings, (prior, stored), &mut |iterates| {
                    self.proceed(
                        &mut ledger,
                        Activity::Iterating { partition: &partition.text, iterates },
                        budget,
                    )
                });
            if solution.ending == Ending::OutOfTime && !budget.exhausted() {
                solution.ending = Ending::Abandoned;
            }
            let hopeless = matches!(solution.ending, Ending::TooLarge(cap) if cap.is_general());
            self.solutions.push(Rc::new(solution));
            self.question(&mut ledger, budget);
            // So the other methods go before the other partitions.
            ledger.hurries |= is_net;
            let done = match self.statuses.len() {
                0 => !small,
                _ => self.statuses.iter().all(AssertionStatus::is_decided),
            };
            if done || hopeless || budget.exhausted() || meter::is_over() {
                break;
            }
        }
    }

    /// Puts each open assertion to the last solution.
    fn question(&mut self, ledger: &mut Ledger, budget: &mut Budget) {
        let (model, last) = (Rc::clone(&self.model), self.solutions.len() - 1);
        let solution = Rc::clone(&self.solutions[last]);
        for (index, assertion) in
            model.assertions.iter().enumerate().filter(|_| solution.invariant.is_some())
        {
            // One linear program can be long, so it is tried again with more work and not waited for.
            let mut allowed = HEAD_START;
            while self.statuses[index].proof.is_none() && !self.statuses[index].is_violated() {
                let standing = &mut self.statuses[index];
                let (proved, cut) =
                    meter::limit(allowed, || standing.learn(&assertion.claim, &solution, budget));
                standing.proof = proved.then_some(last);
                if !self.proceed(ledger, solution.activity(), budget) {
                    return;
                }
                if !cut {
                    break;
                }
                allowed = allowed.saturating_mul(4);
            }
        }
    }

    /// Gives the other methods the turns that they are due, and says whether the analysis goes on.
    fn proceed(&mut self, ledger: &mut Ledger, activity: Activity, budget: &mut Budget) -> bool {
        if !budget.allows(activity) {
            return false;
        }
        let own = meter::work() - ledger.start - ledger.lent;
        let (head_start, tables_work) =
            if ledger.hurries { (SHORT_START, 0) } else { (HEAD_START, TABLES_WORK) };
        let due =
            if self.methods.extra { LENT_PER_UNIT * own.saturating_sub(head_start) } else { 0 };
        let is_late = budget.is_half_spent();
        if !ledger.closed && !self.statuses.is_empty() && (ledger.lent < due || is_late) {
            budget.halved(|budget| {
                let before = meter::work() - ledger.lent;
                while !ledger.closed && (ledger.lent < due || is_late) {
                    ledger.closed = !self.take_turn(budget) || meter::is_late();
                    ledger.lent = meter::work() - before;
                }
            });
            ledger.settled =
                self.methods.extra && self.statuses.iter().all(AssertionStatus::is_decided);
        }
        let needless = ledger.settled && (!self.solutions.is_empty() || own > tables_work);
        !needless && budget.allows(activity)
    }
}
