//! Tells the states that show something new, as the width-based searches of planning do.
//!
//! A state is a set of features: what the context knows, the facts, and each thread with its names.
//! It is new if no earlier state had one of its features, or two of them together. The states of a
//! protocol multiply with each session, but those pairs only add up.

use crate::meter;
use crate::program::{Program, Variable};
use crate::semantics::{Configuration, Ledger, Name, Thread};
use crate::sorted::StableSort;
use rustc_hash::{FxHashMap, FxHashSet};

/// A seal is described down to this depth.
const DEEPEST: usize = 3;
/// So many names of one restriction are told apart, and so many threads that are alike.
const MOST_ALIKE: u64 = 3;
/// The pairs of so many features no longer stay in the processor's cache.
const MANY_FEATURES: usize = 100;
/// Past this many pairs nothing is new, which bounds the memory.
const MOST_PAIRS: usize = 5_000_000;

fn mix(state: u64, value: u64) -> u64 {
    let product = (state.rotate_left(23) ^ value)
        .wrapping_add(0x9e37_79b9_7f4a_7c15)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (product ^ (product >> 31)).wrapping_mul(0x94d0_49bb_1331_11eb) ^ (product >> 29)
}

#[derive(Default)]
pub struct Novelty {
    pairs: FxHashSet<u64>,
}

impl Novelty {
    /// It remembers the state. Only the threads that `matter` are features.
    pub fn is_new(
        &mut self,
        program: &Program,
        configuration: &Configuration,
        matters: impl Fn(&Thread) -> bool,
    ) -> bool {
        let ledger = &*configuration.ledger;
        let mut names = Describer { ledger, described: FxHashMap::default(), made: Vec::new() };
        let mut features: Vec<_> =
            ledger.known.iter().map(|&it| names.all(0, &[it], DEEPEST)).collect();
        for fact in &ledger.facts {
            features.push(names.all(1 + 2 * u64::from(fact.predicate), &fact.arguments, DEEPEST));
        }
        for thread in configuration.threads.iter().filter(|thread| matters(thread)) {
            let code = &program[thread.offers[0]];
            if !code.auxiliary {
                let kind = 2 + 2 * u64::from(thread.offers[0].0);
                features.push(names.all(kind, &thread.environment, DEEPEST));
            }
        }
        features.stable_sort();
        let numbered = features.chunk_by(|a, b| a == b).flat_map(|alike| {
            (0..MOST_ALIKE).zip(alike).map(|(rank, &feature)| mix(feature, rank))
        });
        let features: Vec<_> = numbered.collect();
        let cost = if features.len() > MANY_FEATURES { 6 } else { 1 };
        meter::spend(cost * features.len() * features.len() / 2);
        let before = self.pairs.len();
        for (position, first) in features.iter().enumerate() {
            if self.pairs.len() < MOST_PAIRS {
                self.pairs.extend(features[position..].iter().map(|it| first.wrapping_add(*it)));
            }
        }
        before == 0 || self.pairs.len() > before
    }
}

struct Describer<'a> {
    ledger: &'a Ledger,
    described: FxHashMap<(Name, usize), u64>,
    /// The names so far that are no seals.
    made: Vec<Name>,
}

impl Describer<'_> {
    fn all(&mut self, kind: u64, names: &[Name], depth: usize) -> u64 {
        names.iter().fold(mix(0, kind), |hash, &name| mix(hash, self.one(name, depth)))
    }

    fn one(&mut self, name: Name, depth: usize) -> u64 {
        meter::spend(3);
        if let Some(&known) = self.described.get(&(name, depth)) {
            return known;
        }
        meter::spend(5 + (self.ledger.seals.len() + self.made.len()) / 2);
        let Variable(label) = name.restriction;
        let hash = match self.ledger.seal(name) {
            Some(_) if depth == 0 => 0,
            Some(seal) => {
                let key = self.one(seal.key, depth - 1);
                self.all(key, &seal.fields, depth - 1)
            }
            None => {
                if !self.made.contains(&name) {
                    self.made.push(name);
                }
                let older = self.made.iter().take_while(|&&it| it != name);
                let rank = older.filter(|it| it.restriction == name.restriction).count() as u64;
                mix(mix(1, label.into()), rank.min(MOST_ALIKE - 1))
            }
        };
        self.described.insert((name, depth), hash);
        hash
    }
}
