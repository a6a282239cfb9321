//! Whether a thread can be stuck within a small scope.
//!
//! Every edge of a scope's graph is a real step, so a thread that moves there can move. One that does
//! not may only be waiting for another copy. It keeps its scope from being exhausted, and is a deadlock
//! only if the judge, who knows of no scope, says so.

use super::graph::propagate;
use super::refutation::{Deadlock, Grounds, Judge};
use crate::explore::{Arrival, Independent, Limits, ScopeOutcome, Scoped, SmallScope};
use crate::meter;
use crate::program::Point;
use crate::sorted::StableSort;
use rustc_hash::FxHashMap;

/// So many runs that seem to leave a thread stuck are put to the judge.
const MOST_JUDGED: usize = 6;

pub struct ScopeAnswer {
    /// The largest scope in whose configurations every watched thread was seen to be able to move. It may be 0.
    pub free: u8,
    pub deadlock: Option<Deadlock>,
    /// Whether a larger scope has more.
    pub is_bounded: bool,
}

/// The watched threads of all the states, and what becomes of them.
#[derive(Default)]
struct Threads {
    /// For each state: its first node, and the position and the point of each of its watched threads.
    states: FxHashMap<u32, (usize, Vec<(usize, Point)>)>,
    moves: Vec<u64>,
    links: Vec<(u32, u32)>,
    /// Each with its least scope first, and its state last.
    runs: Vec<(usize, u32, u32)>,
}

impl Threads {
    fn add(&mut self, judge: &Judge, Arrival { from, to, moves, configuration, run }: Arrival) {
        self.states.entry(to.0).or_insert_with(|| {
            let threads = to.1.iter().filter_map(|&id| configuration.thread(id)).enumerate();
            let watched = threads.filter(|(_, thread)| judge.watched.covers(&thread.offers));
            let watched: Vec<_> = watched.map(|(at, thread)| (at, thread.offers[0])).collect();
            let first = self.moves.len();
            self.moves.resize(first + watched.len(), 0);
            (first, watched)
        });
        if let Some((run, size)) = run {
            self.runs.push((size, run, to.0));
        }
        let Some((from, order)) = from else { return };
        let ((first, before), (next, after)) = (&self.states[&from], &self.states[&to.0]);
        meter::spend(before.len() * (4 + after.len() + moves.len()));
        for (node, &(position, _)) in (*first..).zip(before) {
            let id = order[position];
            if moves.iter().any(|step| step.iter().any(|party| party.0 == id)) {
                self.moves[node] = 1;
            } else if let Some(at) = after.iter().position(|entry| to.1[entry.0] == id) {
                self.links.push((node as u32, (next + at) as u32));
            }
        }
    }

    /// The point of a thread of the state that was not seen to move.
    fn idle(&self, state: u32) -> Option<Point> {
        let (first, watched) = &self.states[&state];
        (*first..).zip(watched).find(|entry| self.moves[entry.0] == 0).map(|entry| entry.1.1)
    }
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
    let threads = std::cell::RefCell::new(Threads::default());
    let visitor = &mut |arrival: Arrival| threads.borrow_mut().add(judge, arrival);
    let mut space =
        Scoped::new(&mut explorer, &independent, SmallScope::uniform(size), Some(visitor));
    let ScopeOutcome::Exhausted = space.explore(limits) else { return None };
    let mut threads = threads.take();
    propagate(&threads.links, &mut threads.moves);
    if meter::is_over() {
        return None;
    }
    threads.runs.stable_sort();
    let idle = threads
        .runs
        .iter()
        .filter_map(|&(size, run, state)| Some((size, run, threads.idle(state)?)));
    let free = idle.clone().next().map_or(size, |first| first.0.saturating_sub(1) as u8);
    let deadlock = idle.take(MOST_JUDGED).find_map(|(_, run, point)| {
        let grounds = Grounds::Counts(point, solver_work);
        Some(judge.shortened(judge.judge(space.run(run), grounds)?, grounds))
    });
    Some(ScopeAnswer { free, deadlock, is_bounded: space.is_bounded })
}
