//! From a run to a deadlock: it is replayed, and a thread is shown never to move after it.

use super::future::Future;
use super::history::History;
use super::waits::{Deadlock, Pattern, diagnose};
use crate::explore::Explorer;
use crate::meter;
use crate::program::Point;
use crate::properties::Model;
use crate::properties::kinds::NeverStuck;
use crate::semantics::{Move, ThreadId};
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::cmp::Reverse;

/// The work of listing what may follow one run.
const FUTURE_WORK: u64 = 3_000_000;

pub struct Judge<'a> {
    pub model: &'a Model,
    pub watched: &'a NeverStuck,
    /// Whether a deadlock was set aside, because it rests on a `tau.` that the author did not write.
    pub has_doubt: Cell<bool>,
}

/// How a thread is known to be stuck.
#[derive(Clone, Copy)]
pub enum Grounds<'a> {
    /// Nothing that could ever be launched answers it.
    NoPartner,
    /// That, or there are never enough threads for this one, which a solver has so much work to show.
    Counts(Point, u64),
    /// The graph of all configurations says so of these.
    Graph(&'a [ThreadId]),
}

impl Deadlock {
    /// The greater is the better to show.
    pub fn merit(&self) -> impl Ord + use<> {
        (self.pattern != Pattern::LeftWaiting, self.cycle > 0, Reverse(self.run.len()))
    }
}

impl<'a> Judge<'a> {
    pub fn new(model: &'a Model, watched: &'a NeverStuck) -> Self {
        Self { model, watched, has_doubt: Cell::new(false) }
    }

    pub fn explorer(&self) -> Explorer<'static> {
        Explorer::new(self.model.machine(), None)
    }

    pub fn judge(&self, run: Vec<Move>, grounds: Grounds) -> Option<Deadlock> {
        let (program, mut explorer) = (&*self.model.program, self.explorer());
        let history = History::replay(&mut explorer, run)?;
        let (future, _) = meter::limit(FUTURE_WORK, || Future::of(program, &history.end));
        let threads = &history.end.threads;
        let mut is_stuck = future.as_ref().map_or(vec![false; threads.len()], Future::stuck);
        match (grounds, &future) {
            (Grounds::Graph(stuck), _) => {
                let stuck: FxHashSet<_> = stuck.iter().collect();
                (0..).zip(threads).for_each(|(at, it)| is_stuck[at] |= stuck.contains(&it.id));
            }
            (Grounds::Counts(point, work), Some(future)) => {
                if let Some(at) = threads.iter().position(|thread| thread.offers[0] == point) {
                    is_stuck[at] = is_stuck[at] || future.is_stuck_by_counts(at, work);
                }
            }
            _ => {}
        }
        let stuck: Vec<_> =
            threads.iter().zip(is_stuck).filter(|it| it.1).map(|it| it.0.id).collect();
        let is_whole = future.is_some_and(|future| future.only_copies)
            || (explorer.machine.moves(&history.end, 1).is_empty()
                && !explorer.machine.is_partial.get());
        let deadlock = diagnose(program, self.watched, &history, &stuck, is_whole)?;
        if history.has_idle_choice(program, &self.model.inserted_steps()) {
            self.has_doubt.set(true);
            return None;
        }
        Some(deadlock)
    }

    /// Strips the run of the steps without which it is as telling a deadlock.
    pub fn shortened(&self, deadlock: Deadlock, grounds: Grounds) -> Deadlock {
        let rank = |it: &Deadlock| (it.pattern != Pattern::LeftWaiting, it.cycle > 0);
        let (wanted, run, mut best) = (rank(&deadlock), deadlock.run.clone(), deadlock);
        self.explorer().shorten_while(run, &mut |_, run| {
            let shorter =
                self.judge(run(), grounds).filter(|it| rank(it) >= wanted && !meter::is_over());
            shorter.map(|shorter| best = shorter).is_some()
        });
        best
    }
}
