//! The search of the concrete semantics: for a run that violates an assertion, or else to the end.
//!
//! Breadth first, so that the run is a shortest one. A thorough search packs the configurations if
//! it can, and if the budget ends it, a few long random runs look deeper.

use super::Model;
use super::attack::attack;
use super::fingerprint::Fingerprinter;
use super::packed::{self, Outcome};
use super::shorten::shorten;
use super::state::State;
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::program::Pattern;
use crate::properties::{Assertion, Subject};
use crate::semantics::{Machine, Move};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// The budget is in configurations. Large ones cost more, so it also allows only this many threads
/// to be copied for each, which bounds the time.
const THREADS_PER_CONFIGURATION: usize = 150;
/// Whatever the budget, the search stops before it holds more than about this.
const MOST_BYTES: usize = 600_000_000;
const MOST_MOVES: usize = 1_000_000;
/// In a larger model, even a glance packs its configurations.
pub const MOST_UNPACKED_POINTS: usize = 60;
const LONGEST_RANDOM_RUN: usize = 150;
/// The random runs take one step for this many configurations of the budget.
const RANDOM_SHARE: usize = 5;

/// A configuration of an open system has far more steps. So the search for an attack gets one for
/// this many of the budget, and the one that follows it one for this many.
const ATTACK_SHARE: usize = 5;
const OPEN_SHARE: usize = 25;
/// The work of the search for an attack, for each configuration of the budget.
const ATTACK_WORK: u64 = 2_000;

/// How far a search went.
#[derive(Clone, Copy)]
pub struct Search {
    pub configurations: usize,
    /// No shorter run violates the assertion.
    pub depth: usize,
    /// Whether it visited every reachable configuration, and none breaks the assertion.
    pub exhaustive: bool,
}

/// A search that is `thorough` says how many configurations it may visit if it can pack them.
pub fn search(
    model: &Model,
    assertion: &Assertion,
    configurations: usize,
    thorough: Option<usize>,
    budget: &mut Budget,
) -> (Search, Option<Vec<Move>>) {
    let result = Search { configurations: 1, depth: 0, exhaustive: false };
    let mut searcher = Searcher {
        machine: model.machine(),
        assertion,
        allowed: configurations,
        copied: 0,
        budget,
        result,
    };
    if model.program.context.is_some() {
        let hunt = || {
            attack(
                &mut searcher.machine,
                &assertion.claim,
                configurations / ATTACK_SHARE,
                &mut |visited| {
                    searcher.result.configurations = visited;
                    searcher.budget.allows(Activity::Searching {
                        assertion: &assertion.text,
                        configurations: visited,
                        budget: configurations,
                    })
                },
            )
        };
        let (run, _) = meter::limit(ATTACK_WORK.saturating_mul(configurations as u64), hunt);
        if run.is_some() {
            return (Search { depth: 1, ..searcher.result }, run);
        }
        (searcher.machine, searcher.allowed) = (model.machine(), configurations / OPEN_SHARE);
        searcher.result.configurations = 1;
    }
    let is_large = model.program.points.len() > MOST_UNPACKED_POINTS;
    let packed =
        thorough.or(is_large.then_some(configurations)).and_then(|most| searcher.packed(most));
    let mut run = packed.unwrap_or_else(|| searcher.breadth_first());
    if run.is_none() && thorough.is_some() && !searcher.result.exhaustive {
        run = searcher.at_random();
    }
    (searcher.result, run)
}

struct Searcher<'a, 'b> {
    machine: Machine,
    assertion: &'a Assertion,
    allowed: usize,
    copied: usize,
    budget: &'a mut Budget<'b>,
    result: Search,
}

impl Searcher<'_, '_> {
    /// Accounts for one more state, and says whether `allowed` configurations cover it.
    fn affords(&mut self, state: &State, allowed: usize) -> bool {
        self.copied = self.copied.saturating_add(state.size());
        let activity = Activity::Searching {
            assertion: &self.assertion.text,
            configurations: self.result.configurations,
            budget: self.allowed,
        };
        self.copied <= allowed.saturating_mul(THREADS_PER_CONFIGURATION)
            && self.budget.allows(activity)
    }

    /// `None` if the system cannot be packed.
    fn packed(&mut self, budget: usize) -> Option<Option<Vec<Move>>> {
        let assertion = &*self.assertion.text;
        let proceed = &mut |configurations| {
            self.budget.allows(Activity::Searching { assertion, configurations, budget })
        };
        let Outcome { configurations, depth, exhaustive, run } =
            packed::search(&mut self.machine, &self.assertion.claim, budget, proceed)?;
        self.result = Search { configurations, depth, exhaustive };
        Some(run)
    }

    fn breadth_first(&mut self) -> Option<Vec<Move>> {
        let (claim, program) = (&self.assertion.claim, self.machine.program.clone());
        let instances =
            claim.count().is_some_and(|count| matches!(count.subject, Subject::Instances(_)));
        let initial = State::initial(&mut self.machine, claim);
        if initial.violation.is_some() {
            return Some(Vec::new());
        }
        let mut fingerprinter = Fingerprinter::default();
        let mut fingerprint = |state: &State| {
            fingerprinter.of(&program, &state.configuration, &state.watch, instances)
        };
        let mut seen = FxHashSet::from_iter([fingerprint(&initial)]);
        // Each configuration but the first, with the one that it came from.
        let mut origins: Vec<(Option<usize>, Move)> = Vec::new();
        let mut queue = VecDeque::from([(initial, None, 0, 0)]);
        let mut bytes = 0;
        while let Some((state, origin, depth, own_bytes)) = queue.pop_front() {
            self.result.depth = depth + 1;
            bytes -= own_bytes;
            let affordable = self.allowed.saturating_mul(THREADS_PER_CONFIGURATION) / state.size();
            let most = affordable.min(MOST_MOVES) + 1;
            let moves = self.machine.moves(&state.configuration, most);
            let is_whole = moves.len() < most
                && !self.machine.is_partial.get()
                && !state.configuration.ledger.lacks_facts;
            for step in moves {
                let (next, transition) = state.after(&mut self.machine, claim, &step);
                if self.result.configurations >= self.allowed
                    || bytes > MOST_BYTES
                    || !self.affords(&next, self.allowed)
                {
                    return None;
                }
                if next.violation.is_some() {
                    let earlier = std::iter::successors(origin, |&index: &usize| origins[index].0);
                    let mut run: Vec<_> = [step]
                        .into_iter()
                        .chain(earlier.map(|index| origins[index].1.clone()))
                        .collect();
                    run.reverse();
                    return Some(run);
                }
                let key = fingerprint(&next);
                let kept_bytes = 150 + key.len();
                if seen.insert(key) {
                    let launched = transition.launched.iter();
                    let launched = launched
                        .map(|thread| 120 + 8 * (thread.environment.len() + thread.offers.len()));
                    let own_bytes = 200
                        + 8 * next.size()
                        + 80 * next.watch.records.len()
                        + launched.sum::<usize>();
                    bytes += kept_bytes + own_bytes;
                    self.result.configurations += 1;
                    origins.push((origin, step));
                    queue.push_back((next, Some(origins.len() - 1), depth + 1, own_bytes));
                }
            }
            if !is_whole {
                return None;
            }
        }
        // Fingerprints forget what the context knew when it invented a name, which bounds what it can seal there.
        let opens_seals =
            program.points.iter().flat_map(|code| &code.pattern).any(Pattern::is_seal);
        self.result.exhaustive = program.context.is_none() || !opens_seals;
        None
    }

    fn at_random(&mut self) -> Option<Vec<Move>> {
        let claim = &self.assertion.claim;
        let mut rng = fastrand::Rng::with_seed(0);
        let initial = State::initial(&mut self.machine, claim);
        let (mut state, mut run) = (initial.clone(), Vec::new());
        self.copied = 0;
        for _ in 0..self.allowed / RANDOM_SHARE {
            if !self.affords(&state, self.allowed / RANDOM_SHARE) {
                break;
            }
            let mut moves = self.machine.some_moves(
                &state.configuration,
                4 * state.configuration.threads.len(),
                4,
            );
            if moves.is_empty() || run.len() == LONGEST_RANDOM_RUN {
                (state, run) = (initial.clone(), Vec::new());
                continue;
            }
            // Drawn as a `u32`, so that wasm and 64-bit machines agree.
            let step = moves.swap_remove(rng.u32(..moves.len() as u32) as usize);
            state = state.after(&mut self.machine, claim, &step).0;
            run.push(step);
            if state.violation.is_some() {
                return Some(shorten(&mut self.machine, claim, run));
            }
        }
        None
    }
}
