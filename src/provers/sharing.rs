//! Gives the other provers turns while a slow analysis runs, and ends one that is no longer worth its time.

use super::budgets::{self, Precedence};
use super::{AssertionStatus, Verification};
use crate::budget::{Activity, Budget};
use crate::meter;

/// Where the other provers stand, while the analysis runs.
#[derive(Clone, Copy, PartialEq)]
enum Others {
    Working,
    /// They have no turn left, or have had their half of a time budget.
    Stopped,
    DecidedAll,
}

/// How the work is split between the analysis and the other provers.
pub struct Sharing {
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
    pub fn new(verification: &Verification, is_large_net: bool) -> Self {
        let precedence = match verification.methods.wants_tables {
            true => budgets::TABLES_FIRST,
            false => budgets::VERDICTS_FIRST,
        };
        let others =
            if verification.statuses.is_empty() { Others::Stopped } else { Others::Working };
        let next_try = if is_large_net { budgets::FIRST_TRY } else { u64::MAX };
        Self { own: 0, given: 0, reading: 0, next_try, is_large_net, precedence, others }
    }

    pub fn stop_others(&mut self) {
        self.others = Others::Stopped;
    }

    /// Called before each partition.
    pub fn resume(&mut self, verification: &Verification) {
        self.reading = meter::work();
        if self.is_large_net && !verification.solutions.is_empty() {
            self.precedence = budgets::VERDICTS_FIRST;
        }
    }

    /// Gives the others the turns that they are owed, and says whether the analysis goes on.
    pub fn pause(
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
