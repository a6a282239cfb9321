//! The plain states seen so far, up to their markers, and the way to each.

use super::State;
use super::fingerprint::Fingerprinter;
use super::texts::{Texts, read, write};
use crate::program::{Point, Program};
use crate::semantics::{Move, ThreadId};

pub struct Visited {
    pub fingerprinter: Fingerprinter,
    /// Each with the number of its state.
    fingerprints: Texts<1>,
    /// For each run: the one that it goes on from, and where its further moves end in `moves`.
    runs: Vec<(Option<u32>, u32)>,
    moves: Vec<u8>,
}

impl Visited {
    pub fn new(fingerprinter: Fingerprinter) -> Self {
        let (fingerprints, runs, moves) = Default::default();
        Self { fingerprinter, fingerprints, runs, moves }
    }

    pub fn len(&self) -> usize {
        self.runs.len()
    }

    /// About the memory that it takes, with its part of the machine's markers.
    pub fn bytes(&self) -> usize {
        self.fingerprints.end() as usize + 2 * self.moves.len() + 80 * self.len()
    }

    pub fn number(&mut self, program: &Program, state: &State) -> Option<u32> {
        let text = self.fingerprinter.of(program, &state.configuration, &state.monitor);
        self.fingerprints.find(text).map(|[number]| number)
    }

    /// Gives the number of a state that `moves` lead to, and whether it is new.
    pub fn add(
        &mut self,
        program: &Program,
        state: &State,
        from: Option<u32>,
        moves: &[Move],
    ) -> (u32, bool) {
        let next = self.len() as u32;
        let text = self.fingerprinter.of(program, &state.configuration, &state.monitor);
        let [number] = self.fingerprints.add(text, [next]);
        if number == next {
            self.add_run(from, moves);
        }
        (number, number == next)
    }

    /// Numbers one more run to a state that is known. A state has the number of its first run.
    pub fn add_run(&mut self, from: Option<u32>, moves: &[Move]) -> u32 {
        let text = &mut self.moves;
        for Move { parties, gifts } in moves {
            write(text, (4 * gifts.len() + parties.len()) as u32);
            for (thread, point) in parties {
                write(text, thread.0);
                write(text, point.0);
            }
            gifts.iter().for_each(|&gift| write(text, gift));
        }
        self.runs.push((from, text.len() as u32));
        self.runs.len() as u32 - 1
    }

    /// The run to a state, and then `last`.
    pub fn run(&self, to: Option<u32>, last: &[Move]) -> Vec<Move> {
        let parts: Vec<_> = std::iter::successors(to, |&part| self.runs[part as usize].0).collect();
        let mut run = Vec::new();
        for part in parts.into_iter().rev().map(|part| part as usize) {
            let start = part.checked_sub(1).map_or(0, |before| self.runs[before].1);
            let text = &mut &self.moves[start as usize..self.runs[part].1 as usize];
            while !text.is_empty() {
                let counts = read(text);
                let parties = (0..counts % 4).map(|_| (ThreadId(read(text)), Point(read(text))));
                let parties = parties.collect();
                run.push(Move { parties, gifts: (0..counts / 4).map(|_| read(text)).collect() });
            }
        }
        run.extend_from_slice(last);
        run
    }
}
