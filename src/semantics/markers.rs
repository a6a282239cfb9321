//! Markers: words over program points, newest letter first. Equal words are one `Marker`. They stamp names.

use crate::program::{Letter, Variable};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marker(pub u32);

impl Marker {
    pub const EMPTY: Marker = Marker(0);
}

/// The name that `restriction` created in the thread stamped `marker`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    pub restriction: Variable,
    pub marker: Marker,
}

impl Name {
    /// No other name has it.
    pub fn number(self) -> u64 {
        u64::from(self.restriction.0) << 32 | u64::from(self.marker.0)
    }
}

#[derive(Default)]
pub struct Markers {
    words: Vec<(Letter, Marker)>,
    known: FxHashMap<(Letter, Marker), Marker>,
}

impl Markers {
    pub fn extend(&mut self, letter: Letter, tail: Marker) -> Marker {
        *self.known.entry((letter, tail)).or_insert_with(|| {
            self.words.push((letter, tail));
            Marker(self.words.len() as u32)
        })
    }

    /// The newest letter and the rest. The empty marker is its own tail.
    pub fn split(&self, marker: Marker) -> (Letter, Marker) {
        match marker {
            Marker::EMPTY => (Letter::EMPTY, Marker::EMPTY),
            Marker(number) => self.words[number as usize - 1],
        }
    }

    pub fn letters(&self, marker: Marker) -> impl Iterator<Item = Letter> {
        let words =
            std::iter::successors(Some(self.split(marker)), |word| Some(self.split(word.1)));
        words.map(|word| word.0).take_while(|&letter| letter != Letter::EMPTY)
    }
}
