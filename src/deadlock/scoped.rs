//! Whether a thread can be stuck within a small scope.
//!
//! Every edge of a scope's graph is a real step, so a thread that moves there can move. One that does
//! not may only be waiting for another copy. It keeps its scope from being exhausted, and is a deadlock
//! only if the judge, who knows of no scope, says so.

use super::graph::by_offers;
use super::refutation::{Deadlock, Grounds, Judge};
use crate::explore::{Independent, Limits, ScopeOutcome, Scoped, SmallScope};
use crate::sorted::StableSort;

/// So many runs that seem to leave a thread stuck are put to the judge.
const MOST_JUDGED: usize = 6;

pub struct ScopeAnswer {
    /// The largest scope in whose configurations every watched thread was seen to be able to move. It may be 0.
    pub free: u8,
    pub deadlock: Option<Deadlock>,
    /// Whether a larger scope has more.
    pub is_bounded: bool,
}

/// `None` if the limits came first. A solver has `solver_work` for each run where counts matter.
pub fn within(
    judge: &Judge,
    size: u8,
    solver_work: u64,
    limits: &mut Limits,
) -> Option<ScopeAnswer> {
    let (program, mut explorer) = (&*judge.model.program, judge.explorer());
    let independent = Independent::new(program, None).without_new_names(program);
    let mut space = Scoped::new(&mut explorer, &independent, SmallScope::uniform(size), true);
    let ScopeOutcome::Exhausted = space.explore(limits) else { return None };
    let runs = space.configurations();
    let idle = space
        .thread_graph()?
        .idle(runs, by_offers(program, |offers| judge.watched.covers(offers)))?;
    let mut idle: Vec<_> = (0..runs as u32)
        .filter_map(|run| idle.of(run).next().map(|it| (space.least_scope(run), run, it.offers[0])))
        .collect();
    idle.stable_sort();
    let free = idle.first().map_or(size, |first| first.0.saturating_sub(1) as u8);
    let deadlock = idle.into_iter().take(MOST_JUDGED).find_map(|(_, run, point)| {
        let grounds = Grounds::Counts(point, solver_work);
        Some(judge.shortened(judge.judge(space.run(run), grounds)?, grounds))
    });
    Some(ScopeAnswer { free, deadlock, is_bounded: space.is_bounded })
}
