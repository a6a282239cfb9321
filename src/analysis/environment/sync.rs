//! The paper's SYNC and normal form ρ: adding constraints to a molecule, and drawing their consequences.
//!
//! - Equal names have equal markers, and equal markers have equal tails.
//! - One same letter on equal tails gives equal markers.
//! - Names with one marker come from one scope, and the top level's marker alone is empty.
//! - Names with one marker are equal if each scope leaves them one label.
//! - A marker that is one of its own tails is empty.

use super::{MarkerNode, Molecule, NameNode, Set};
use crate::meter;
use crate::program::{Letter, Scope, Variable};
use crate::sorted::{SortDistinct, StableSort};
use smallvec::SmallVec;

/// Longer loops of tails go unnoticed, which loses nothing but precision.
const LONGEST_LOOP: usize = 8;

impl Molecule<'_> {
    pub fn equate(&mut self, a: NameNode, b: NameNode) {
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            return;
        }
        let (kept, merged) = (a.min(b), &mut self.names[a.max(b).0 as usize]);
        merged.merged_into = kept;
        let (labels, marker, fresh) =
            (std::mem::take(&mut merged.labels), merged.marker, merged.fresh);
        if let Some(extension) = &mut self.extension {
            extension.merge(kept, a.max(b));
        }
        self.contradictory |= fresh || self.name(kept).fresh;
        self.is_stale = true;
        self.restrict(kept, &labels);
        self.equate_markers(self.name(kept).marker, marker);
    }

    pub fn equate_markers(&mut self, a: MarkerNode, b: MarkerNode) {
        let mut next = Some((a, b));
        while let Some((a, b)) = next {
            let (a, b) = (self.marker_representative(a), self.marker_representative(b));
            if a == b {
                return;
            }
            let merged = &mut self.markers[a.max(b).0 as usize];
            merged.merged_into = a.min(b);
            let (letters, scopes, tail, fresh) =
                (merged.letters.take(), merged.scopes.take(), merged.tail, merged.fresh);
            let kept = &mut self.markers[a.min(b).0 as usize];
            self.contradictory |= fresh || kept.fresh;
            self.is_stale = true;
            for (own, other) in [(&mut kept.letters, letters), (&mut kept.scopes, scopes)] {
                if let Some(other) = other {
                    narrow(own, &other);
                    self.contradictory |= own.as_ref().is_some_and(Set::is_empty);
                }
            }
            next = kept.tail.zip(tail);
            kept.tail = kept.tail.or(tail);
        }
    }

    /// Keeps only `labels` for a name, and says whether that is news.
    pub fn restrict(&mut self, node: NameNode, labels: &Set) -> bool {
        let index = self.representative(node).0 as usize;
        let shrinks = self.names[index].labels.intersect(labels);
        if shrinks {
            self.names[index].scopes = self.scopes_of(&self.names[index].labels);
            self.contradictory |= self.names[index].labels.is_empty();
            self.is_stale = true;
        }
        shrinks
    }

    /// Keeps only `scopes` for a marker, and says whether that is news.
    pub fn restrict_scopes(&mut self, node: MarkerNode, scopes: &Set) -> bool {
        let index = self.marker_representative(node).0 as usize;
        let shrinks = narrow(&mut self.markers[index].scopes, scopes);
        self.contradictory |= self.scopes(node).is_empty();
        self.is_stale |= shrinks;
        shrinks
    }

    /// The paper's SYNC, for the constraints added so far: draws every consequence, and says
    /// whether the molecule can still describe anything.
    #[must_use]
    pub fn sync(&mut self) -> bool {
        while self.is_stale && !self.contradictory {
            meter::spend(6 * (self.names.len() + self.markers.len()));
            self.gather_scopes();
            self.is_stale = false;
            self.sync_markers();
            self.sync_names();
            self.sync_extension();
        }
        meter::spend(10 + self.distinct_names.len() + self.names.len());
        let mut names = std::mem::take(&mut self.distinct_names);
        let mut markers = std::mem::take(&mut self.distinct_markers);
        let apart = tidy(&mut names, |node| self.representative(node))
            && tidy(&mut markers, |node| self.marker_representative(node));
        (self.distinct_names, self.distinct_markers) = (names, markers);
        self.contradictory |= !apart;
        !self.contradictory
    }

    fn sync_extension(&mut self) {
        let Some(mut extension) = self.extension.take() else { return };
        let equal = extension.sync(self);
        self.extension = Some(extension);
        self.contradictory |= equal.is_none();
        for (a, b) in equal.into_iter().flatten() {
            self.equate(a, b);
        }
    }

    fn gather_scopes(&mut self) {
        for index in 0..self.names.len() {
            if self.names[index].merged_into.0 as usize == index {
                let marker = self.marker_representative(self.names[index].marker);
                narrow(&mut self.markers[marker.0 as usize].scopes, &self.names[index].scopes);
            }
        }
    }

    fn sync_markers(&mut self) {
        let mut words = SmallVec::<[(u32, MarkerNode, MarkerNode); 16]>::new();
        for node in (0..self.markers.len() as u32).map(MarkerNode) {
            let facts = &mut self.markers[node.0 as usize];
            if facts.merged_into != node {
                continue;
            }
            if let (Some(letters), Some(scopes)) = (&mut facts.letters, &mut facts.scopes)
                && letters.contains(Letter::EMPTY.0) != scopes.contains(Scope::TOP.0)
            {
                letters.remove(Letter::EMPTY.0);
                scopes.remove(Scope::TOP.0);
            }
            self.contradictory |=
                [&facts.letters, &facts.scopes].into_iter().flatten().any(Set::is_empty);
            let (letter, tail) = (facts.letters.as_ref().and_then(Set::single), facts.tail);
            let scope = facts.scopes.as_ref().and_then(Set::single);
            if letter == Some(Letter::EMPTY.0)
                || scope == Some(Scope::TOP.0)
                || self.is_own_tail(node)
            {
                self.equate_markers(node, MarkerNode::EMPTY);
            } else if let Some((letter, tail)) = letter.zip(tail) {
                words.push((letter, self.marker_representative(tail), node));
            }
        }
        words.stable_sort();
        for pair in words.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
        {
            self.equate_markers(pair[0].2, pair[1].2);
        }
    }

    fn is_own_tail(&self, node: MarkerNode) -> bool {
        let mut current = node;
        for _ in 0..LONGEST_LOOP {
            match self.markers[current.0 as usize].tail.map(|tail| self.marker_representative(tail))
            {
                Some(MarkerNode::EMPTY) | None => return false,
                Some(tail) if tail == node => return true,
                Some(tail) => current = tail,
            }
        }
        false
    }

    fn sync_names(&mut self) {
        let mut determined = SmallVec::<[(MarkerNode, u32, NameNode); 16]>::new();
        for node in (0..self.names.len() as u32).map(NameNode) {
            let facts = &self.names[node.0 as usize];
            if facts.merged_into != node {
                continue;
            }
            let marker = self.marker_representative(facts.marker);
            let scopes = self.scopes(marker);
            if !scopes.includes(&facts.scopes) {
                let allowed = facts
                    .labels
                    .iter()
                    .filter(|&label| scopes.contains(self.program[Variable(label)].scope.0));
                let allowed = allowed.collect();
                self.restrict(node, &allowed);
            } else if facts.labels.len() == facts.scopes.len()
                && let Some(first) = facts.labels.iter().next()
            {
                determined.push((marker, first, node));
            }
        }
        determined.stable_sort();
        for run in determined.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            for (index, &(_, _, node)) in run.iter().enumerate() {
                if let Some(twin) =
                    run[..index].iter().find(|earlier| self.labels(earlier.2) == self.labels(node))
                {
                    self.equate(twin.2, node);
                }
            }
        }
    }
}

/// Intersects a set that may be unconstrained, and says whether it shrank.
fn narrow(set: &mut Option<Set>, by: &Set) -> bool {
    match set {
        Some(set) => set.intersect(by),
        None => set.replace(by.clone()).is_none(),
    }
}

/// Rewrites disequalities between representatives, and says whether all can hold.
fn tidy<N: Copy + Ord>(pairs: &mut Vec<(N, N)>, representative: impl Fn(N) -> N) -> bool {
    for pair in pairs.iter_mut() {
        let (a, b) = (representative(pair.0), representative(pair.1));
        *pair = (a.min(b), a.max(b));
    }
    pairs.sort_distinct();
    pairs.iter().all(|pair| pair.0 != pair.1)
}
