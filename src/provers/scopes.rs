//! Small scopes as a prover: it looks for a violation with at most 1, 2, 3… copies of each
//! replication, and notes the largest scope that has none.
//!
//! Many faults need several threads of one kind and few of the others. So between two such scopes it
//! tries those that favour one replication, always the one that promises to be the cheapest.

use super::prover::Prover;
use super::{Decision, Methods, SearchExtent, Verification, budgets};
use crate::budget::{Activity, Budget};
use crate::deadlock::refutation::Judge;
use crate::deadlock::scoped;
use crate::explore::{Explorer, Independent, Limits, ScopeOutcome, Scoped, SmallScope};
use crate::meter;
use crate::properties::Claim;
use crate::properties::kinds::NeverStuck;
use std::rc::Rc;

pub struct ScopeProver {
    assertion: usize,
    work: u64,
    /// Where names are made as the system runs, this goes before the full search. Otherwise it goes last.
    is_early: bool,
}

/// A scope to try, with the work of the one before it and a guess at its own.
struct Candidate {
    scope: SmallScope,
    before: u64,
    guess: u64,
}

impl ScopeProver {
    pub fn early(assertion: usize, methods: &Methods) -> Self {
        let work = budgets::SCOPE_WORK.saturating_mul(methods.configurations as u64);
        Self { assertion, work, is_early: true }
    }

    pub fn late(assertion: usize, methods: &Methods) -> Self {
        Self { is_early: false, ..Self::early(assertion, methods) }
    }

    fn search(&self, verification: &mut Verification, limits: &mut Limits, end: u64) {
        let (model, index) = (Rc::clone(&verification.model), self.assertion);
        let (program, claim) = (&*model.program, &model.assertions[index].claim);
        let independent = Independent::new(program, Some(claim)).without_new_names(program);
        let is_seen = !claim.may_break_unseen(program);
        let mut open =
            vec![Candidate { scope: SmallScope::uniform(1), before: u64::MAX, guess: 0 }];
        let mut sizes = Vec::new();
        while let Some(cheapest) = (0..open.len()).min_by_key(|&at| open[at].guess) {
            let (Candidate { scope, before, guess }, start) =
                (open.remove(cheapest), meter::work());
            if guess / 2 > end.saturating_sub(start) {
                return;
            }
            let mut explorer = Explorer::new(model.machine(), Some(claim));
            let mut space = Scoped::new(&mut explorer, &independent, scope, false);
            let outcome = space.explore(limits);
            let configurations = space.configurations();
            let Scoped { refused, is_bounded, most_threads, .. } = space;
            match outcome {
                ScopeOutcome::Violation(run) => {
                    return verification.record_run(index, explorer.shorten(run), false);
                }
                ScopeOutcome::Unfinished => return,
                ScopeOutcome::Exhausted if is_bounded => {}
                ScopeOutcome::Exhausted if is_seen && !program.context_may_seal() => {
                    verification.statuses[index].search =
                        Some(SearchExtent { configurations, depth: 0, exhaustive: true });
                    return verification.record(index, Decision::Exhaustion);
                }
                ScopeOutcome::Exhausted => return,
            }
            let (work, names) = (meter::work() - start, scope.names + 1);
            let next = |scope, guess| Candidate { scope, before: work, guess };
            let guess = work.saturating_mul((work / before.max(1)).max(2));
            if scope.favoured.is_some() {
                if names <= scope.copies + budgets::MOST_FAVOUR {
                    open.push(next(SmallScope { names, ..scope }, guess));
                }
                continue;
            }
            sizes.push(most_threads);
            verification.statuses[index].keeps_growing =
                sizes.len() >= budgets::GROWING_SCOPES && sizes.is_sorted_by(|a, b| a < b);
            if is_seen {
                let known = &mut verification.statuses[index].scope;
                *known = (*known).max(Some(scope.copies));
            }
            if names <= budgets::LARGEST_SCOPE {
                // A scope of 1 says little, so the next is tried whatever it costs.
                open.push(next(SmallScope::uniform(names), if names == 2 { 0 } else { guess }));
            }
            if refused.len() > 1 {
                let favouring = |point| SmallScope { names, favoured: Some(point), ..scope };
                open.extend(refused.into_iter().map(|point| next(favouring(point), 3 * work)));
            }
        }
    }

    /// A thread may need more copies to move than it took to get there, so it goes one scope further.
    fn watch(&self, verification: &mut Verification, watched: &NeverStuck, limits: &mut Limits) {
        let model = Rc::clone(&verification.model);
        let (judge, status) =
            (Judge::new(&model, watched), &mut verification.statuses[self.assertion]);
        for size in 1..=budgets::LARGEST_SCOPE + 1 {
            let Some(answer) = scoped::within(&judge, size, budgets::COUNT_WORK, limits) else {
                break;
            };
            if answer.free > 0 && answer.is_bounded {
                status.scope = status.scope.max(Some(answer.free.min(budgets::LARGEST_SCOPE)));
            }
            status.decision = answer.deadlock.map(Decision::Deadlock);
            if status.is_decided() || !answer.is_bounded {
                break;
            }
        }
        status.has_doubtful_deadlock |= judge.has_doubt.get();
    }
}

impl Prover for ScopeProver {
    fn is_due(&self, verification: &Verification) -> bool {
        let (program, status) =
            (&verification.model.program, &verification.statuses[self.assertion]);
        let claim = &verification.model.assertions[self.assertion].claim;
        let goes_early = claim.for_search().is_some()
            && program.context.is_none()
            && !program.has_only_top_names();
        self.is_early == goes_early
            && self.work > 0
            && !status.is_decided()
            && !status.search.is_some_and(|search| search.exhaustive)
            && SmallScope::applies_to(program)
    }

    fn step(&mut self, verification: &mut Verification, budget: &mut Budget) {
        let model = Rc::clone(&verification.model);
        let (assertion, most) =
            (&model.assertions[self.assertion], verification.methods.configurations);
        let proceed = &mut |configurations: usize| {
            let (assertion, configurations) = (&*assertion.text, configurations.min(most));
            budget.allows(Activity::Searching { assertion, configurations, budget: most })
        };
        let goes_far = self.is_early && verification.methods.extra;
        let work = if goes_far { self.work } else { self.work / budgets::LATE_SCOPE_DIVISOR };
        let end = meter::work().saturating_add(work);
        // The meter is not limited, so that a run found at the last moment is still shortened.
        let proceed = &mut |found| meter::work() < end && proceed(found);
        let limits = &mut Limits { states: usize::MAX, bytes: budgets::PLAIN_BYTES, proceed };
        match &assertion.claim {
            Claim::NeverStuck(watched) => {
                meter::limit(work.saturating_mul(2), || self.watch(verification, watched, limits));
            }
            _ => self.search(verification, limits, end),
        }
    }
}
