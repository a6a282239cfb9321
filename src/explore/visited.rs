//! The plain states seen so far, up to their markers, and the way to each.

use super::State;
use super::fingerprint::Fingerprinter;
use crate::program::Program;
use crate::semantics::Move;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::hash_map::Entry;

/// A step, and those that were taken at once after it.
pub type Moves = SmallVec<[Move; 1]>;

#[derive(Default)]
pub struct Visited {
    /// Whether two names that share a marker must not be taken for two that do not.
    instances: bool,
    pub fingerprinter: Fingerprinter,
    numbers: FxHashMap<Box<[u8]>, u32>,
    origins: Vec<(Option<u32>, Moves)>,
    /// About the memory that it takes.
    pub bytes: usize,
}

impl Visited {
    pub fn new(instances: bool) -> Self {
        Self { instances, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    fn key(&mut self, program: &Program, state: &State) -> Box<[u8]> {
        self.fingerprinter.of(program, &state.configuration, &state.monitor, self.instances)
    }

    pub fn number(&mut self, program: &Program, state: &State) -> Option<u32> {
        let key = self.key(program, state);
        self.numbers.get(&key).copied()
    }

    /// Gives the number of a state that `moves` lead to, and whether it is new.
    pub fn add(
        &mut self,
        program: &Program,
        state: &State,
        from: Option<u32>,
        moves: &[Move],
    ) -> (u32, bool) {
        let key = self.key(program, state);
        match self.numbers.entry(key) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(place) => {
                self.bytes += 150 + place.key().len() + 80 * moves.len().saturating_sub(1);
                self.origins.push((from, moves.iter().cloned().collect()));
                (*place.insert(self.origins.len() as u32 - 1), true)
            }
        }
    }

    /// Numbers one more run to a state that is known. A state has the number of its first run.
    pub fn add_run(&mut self, from: Option<u32>, moves: &[Move]) -> u32 {
        self.origins.push((from, moves.iter().cloned().collect()));
        self.origins.len() as u32 - 1
    }

    /// The run to a state, and then `last`.
    pub fn run(&self, to: Option<u32>, last: &[Move]) -> Vec<Move> {
        let earlier = std::iter::successors(to, |&number| self.origins[number as usize].0);
        let earlier = earlier.map(|number| &self.origins[number as usize].1[..]);
        let mut parts: Vec<_> = [last].into_iter().chain(earlier).collect();
        parts.reverse();
        parts.concat()
    }
}
