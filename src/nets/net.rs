//! Petri nets with a value: an integer that each transition adds to, and that never blocks one.

use crate::sorted::merged;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Place(pub u32);

/// A multiset of places: sorted, and with no count of 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tokens(SmallVec<[(Place, u32); 4]>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub takes: Tokens,
    pub gives: Tokens,
    pub gain: i64,
}

/// The claim is that the value never passes `bound` in a marking that covers `target`.
#[derive(Clone, Debug)]
pub struct Net {
    pub places: usize,
    pub transitions: Vec<Transition>,
    pub initial: Tokens,
    /// At the start.
    pub value: i64,
    pub bound: i64,
    pub target: Tokens,
    /// Whether the value is never negative. Only the solvers use this.
    pub natural: bool,
}

impl Place {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Tokens {
    pub fn of(place: Place, count: u32) -> Self {
        Self([(place, count)].into_iter().filter(|entry| entry.1 > 0).collect())
    }

    pub fn plus(&self, more: &Self) -> Self {
        self.exchange(&Self::default(), more)
    }

    pub fn entries(&self) -> &[(Place, u32)] {
        &self.0
    }

    pub fn places(&self) -> impl DoubleEndedIterator<Item = Place> + Clone {
        self.0.iter().map(|entry| entry.0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn total(&self) -> u64 {
        self.0.iter().map(|entry| u64::from(entry.1)).sum()
    }

    pub fn at(&self, place: Place) -> u32 {
        self.0.binary_search_by_key(&place, |entry| entry.0).map_or(0, |index| self.0[index].1)
    }

    pub fn covers(&self, other: &Self) -> bool {
        other.0.iter().all(|&(place, count)| self.at(place) >= count)
    }

    pub fn only(&self, keep: impl Fn(Place) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|entry| keep(entry.0)).collect())
    }

    /// The least that covers both.
    pub fn union(&self, other: &Self) -> Self {
        self.exchange(other, other)
    }

    /// Takes away as much of `less` as there is, then adds `more`.
    pub fn exchange(&self, less: &Self, more: &Self) -> Self {
        let mut result = SmallVec::with_capacity(self.0.len() + more.0.len());
        let mut added = more.0.iter().copied().peekable();
        for &(place, count) in &self.0 {
            while let Some(earlier) = added.next_if(|entry| entry.0 < place) {
                result.push(earlier);
            }
            let extra = added.next_if(|entry| entry.0 == place).map_or(0, |entry| entry.1);
            let count = count.saturating_sub(less.at(place)).saturating_add(extra);
            if count > 0 {
                result.push((place, count));
            }
        }
        result.extend(added);
        Self(result)
    }
}

impl FromIterator<Place> for Tokens {
    fn from_iter<I: IntoIterator<Item = Place>>(places: I) -> Self {
        places.into_iter().map(|place| (place, 1)).collect()
    }
}

impl FromIterator<(Place, u32)> for Tokens {
    fn from_iter<I: IntoIterator<Item = (Place, u32)>>(counts: I) -> Self {
        let counts = counts.into_iter().filter(|entry| entry.1 > 0).collect();
        Self(merged(counts, |sum, more| *sum += more).into())
    }
}

impl Transition {
    pub fn size(&self) -> usize {
        self.takes.0.len() + self.gives.0.len()
    }

    /// The places that hold more tokens after it than before.
    pub fn fills(&self) -> impl Iterator<Item = Place> {
        self.gives.0.iter().filter(|entry| entry.1 > self.takes.at(entry.0)).map(|entry| entry.0)
    }

    /// The one transition that does this and then `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self {
            takes: next.takes.exchange(&self.gives, &self.takes),
            gives: self.gives.exchange(&next.takes, &next.gives),
            gain: self.gain + next.gain,
        }
    }
}

impl Net {
    pub fn is_broken(&self, marking: &Tokens, value: i64) -> bool {
        value > self.bound && marking.covers(&self.target)
    }

    pub fn size(&self) -> usize {
        self.places + self.transitions.iter().map(Transition::size).sum::<usize>()
    }

    /// For each place, the transitions that fill it.
    pub fn fillers(&self) -> Vec<Vec<usize>> {
        let mut fillers = vec![Vec::new(); self.places];
        for (index, transition) in self.transitions.iter().enumerate() {
            transition.fills().for_each(|place| fillers[place.index()].push(index));
        }
        fillers
    }

    /// The same net, with the other places taken to be always full.
    pub fn only(&self, keep: impl Fn(Place) -> bool) -> Self {
        let part = |Transition { takes, gives, gain }: &Transition| Transition {
            takes: takes.only(&keep),
            gives: gives.only(&keep),
            gain: *gain,
        };
        let transitions = self.transitions.iter().map(part).collect();
        Self {
            transitions,
            initial: self.initial.only(&keep),
            target: self.target.only(&keep),
            ..*self
        }
    }
}
