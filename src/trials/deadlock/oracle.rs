//! Which threads are stuck, straight from the definition: mark one, and try every run.

use crate::deadlock::refutation::Deadlock;
use crate::program::Point;
use crate::properties::Model;
use crate::semantics::{Configuration, Machine, Name, Thread, ThreadId};
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

const MOST_STATES: usize = 400;
const MOST_THREADS: usize = 30;
const MOST_MOVES: usize = 100;

pub struct Oracle(Machine);

#[derive(Default)]
pub struct Truth {
    pub reached: Vec<Point>,
    /// The offers of each thread that was seen to be stuck.
    pub stuck: Vec<Vec<Point>>,
}

fn number<T: PartialEq>(seen: &mut Vec<T>, thing: T) -> u32 {
    let position = seen.iter().position(|other| *other == thing).unwrap_or_else(|| {
        seen.push(thing);
        seen.len() - 1
    });
    position as u32
}

impl Oracle {
    pub fn new(model: &Model) -> Self {
        Self(model.machine())
    }

    /// Two configurations with one key are the same up to renaming. With seals, keys tell nothing.
    fn key(&self, configuration: &Configuration, marked: Option<ThreadId>) -> Vec<u32> {
        let program = &self.0.program;
        let mut threads: Vec<_> = configuration.threads.iter().collect();
        // An output on a name, with no message and nothing after it, is the same wherever it was written.
        let code = |thread: &Thread| {
            let is_token = program.bare_message(&thread.offers).is_some_and(|it| it.count() == 1)
                && thread.environment.len() == 1
                && !program.calculus.is_nested()
                && !program[thread.offers[0]].auxiliary;
            if is_token && marked.is_some() { u32::MAX } else { thread.site.0 }
        };
        threads.sort_by_cached_key(|it| {
            (code(it), it.environment.iter().map(|it| it.restriction).collect::<Vec<_>>())
        });
        let (mut names, mut ambients, mut key) = (Vec::<Name>::new(), Vec::new(), Vec::new());
        for thread in threads {
            key.extend([code(thread), u32::from(marked == Some(thread.id))]);
            key.extend([thread.location, Some(thread.id)].map(|id| number(&mut ambients, id)));
            for &name in &thread.environment {
                let is_known = configuration.ledger.knows(name);
                key.extend([name.restriction.0, number(&mut names, name), is_known.into()]);
            }
        }
        key
    }

    /// The configurations after `from` in which `marked` has not moved, and whether that is all of them.
    /// `None` if it can move.
    fn explore(
        &mut self,
        from: &Configuration,
        marked: Option<ThreadId>,
    ) -> Option<(Vec<Configuration>, bool)> {
        let mut seen = FxHashSet::from_iter([self.key(from, marked)]);
        let (mut queue, mut visited) = (VecDeque::from([from.clone()]), Vec::new());
        while let Some(here) = queue.pop_front() {
            let moves = self.0.moves(&here, MOST_MOVES);
            if moves.iter().any(|step| step.iter().any(|party| Some(party.0) == marked)) {
                return None;
            }
            if seen.len() > MOST_STATES
                || here.threads.len() > MOST_THREADS
                || moves.len() == MOST_MOVES
            {
                return Some((visited, false));
            }
            for step in moves {
                let next = self.0.fire(&here, &step).0;
                if seen.insert(self.key(&next, marked)) {
                    queue.push_back(next);
                }
            }
            visited.push(here);
        }
        Some((visited, !self.0.program.is_protocol))
    }

    /// Says whether every thread's fate was found.
    fn examine(&mut self, configuration: &Configuration, truth: &mut Truth) -> bool {
        let mut is_complete = true;
        for thread in &configuration.threads {
            let offers = thread.offers.to_vec();
            if !truth.reached.contains(&offers[0]) && !self.0.program[offers[0]].auxiliary {
                truth.reached.push(offers[0]);
            }
            if !truth.stuck.contains(&offers) {
                match self.explore(configuration, Some(thread.id)) {
                    Some((_, true)) => truth.stuck.push(offers),
                    Some((_, false)) => is_complete = false,
                    None => {}
                }
            }
        }
        is_complete
    }

    /// `None` unless the system is finite and small.
    pub fn whole(&mut self) -> Option<Truth> {
        let (start, mut truth) = (self.0.start().0, Truth::default());
        let (configurations, true) = self.explore(&start, None)? else { return None };
        configurations.iter().all(|it| self.examine(it, &mut truth)).then_some(truth)
    }

    /// What the ends of a few random runs show.
    pub fn sampled(&mut self, rng: &mut Rng) -> Truth {
        let mut truth = Truth::default();
        for length in [8, 16, 24, 40, 60, 60] {
            let mut here = self.0.start().0;
            for _ in 0..length {
                let Some(step) = rng.choice(self.0.some_moves(&here, MOST_MOVES, 3)) else { break };
                here = self.0.fire(&here, &step).0;
            }
            if here.threads.len() <= MOST_THREADS / 2 {
                self.examine(&here, &mut truth);
            }
        }
        truth
    }

    pub fn assert_never_moves(&mut self, deadlock: &Deadlock, source: &str) {
        let mut here = self.0.start().0;
        for step in &deadlock.run {
            assert!(self.0.allows(&here, step), "the run does not replay:\n{source}");
            here = self.0.fire(&here, step).0;
        }
        assert!(!deadlock.waits.is_empty());
        for wait in deadlock.waits.iter().take(3) {
            let can_move = self.explore(&here, Some(wait.thread)).is_none();
            assert!(!can_move, "{:?} can move after {:?}:\n{source}", wait.thread, deadlock.run);
        }
    }
}
