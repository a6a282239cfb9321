//! Atoms as a lattice. For the paper's atoms, that is `Atom::covers` and `Atom::merge`.
//!
//! An atom with an extension also keeps apart a few of the atoms that were joined into it, those
//! with different labels. So it can say "the key is `k` and the partner honest, or both are unknown".

use super::Atom;
use crate::lattice::Lattice;
use crate::meter;

/// Past this many, a new alternative is joined with the one most like it.
const MOST_ALTERNATIVES: usize = 12;

impl Lattice for Atom {
    fn includes(&self, other: &Self) -> bool {
        let is_covered = |theirs: &Atom| self.alternatives.iter().any(|mine| mine.covers(theirs));
        self.covers(other)
            && (self.alternatives.is_empty() || other.alternatives().iter().all(is_covered))
    }

    fn join(&self, other: &Self) -> Self {
        let mut joined = self.merge(other);
        if joined.extension.is_some() {
            let alternatives = self.joined_alternatives(other);
            if alternatives.len() > 1 {
                joined.alternatives = alternatives.into();
            }
        }
        joined
    }
}

impl Atom {
    /// Atoms whose union it is: for most, itself alone.
    pub fn alternatives(&self) -> &[Atom] {
        if self.alternatives.is_empty() { std::slice::from_ref(self) } else { &self.alternatives }
    }

    fn joined_alternatives(&self, other: &Self) -> Vec<Atom> {
        let mut all = self.alternatives().to_vec();
        for new in other.alternatives() {
            meter::spend(all.len() * new.size());
            if all.iter().any(|old| old.covers(new)) {
                continue;
            }
            all.retain(|old| !new.covers(old));
            match all.iter().map(|old| old.distance(new)).zip(0..).min() {
                Some((distance, nearest)) if distance == 0 || all.len() == MOST_ALTERNATIVES => {
                    let merged = all.remove(nearest).merge(new);
                    all.retain(|old| !merged.covers(old));
                    all.push(merged);
                }
                _ => all.push(new.clone()),
            }
        }
        all
    }

    /// In how many slots the labels differ. A name on its own is told apart by its extension too.
    fn distance(&self, other: &Self) -> usize {
        let slots =
            (0..self.class_of.len()).filter(|&slot| self.labels(slot) != other.labels(slot));
        let further = match (&self.extension, other.extended()) {
            (Some(mine), Some(theirs)) if self.class_of.len() == 1 => {
                mine.distance(&self.labels, theirs)
            }
            _ => 0,
        };
        slots.count() + further
    }
}
