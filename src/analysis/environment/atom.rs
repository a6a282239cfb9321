//! The paper's `Atom` (section 8.1): a set of markers and environments over one interface.
//!
//! A thread's variables are its slots. Slots that are always equal share a class, which is a class
//! of equal names and has nothing to do with the partition's classes of threads. Each class has the
//! labels of the restrictions that may have created its name, and two classes hold different names
//! if their labels are disjoint or the pair is listed. That is the domain of example 8.1.
//!
//! There are finitely many atoms over one interface, so the widening is the join.

use super::marker_graph::MarkerGraph;
use super::{AtomExtension, Extended, Set};
use crate::meter;
use crate::sorted::StableSort;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::any::Any;
use std::hash::Hash;
use std::rc::Rc;

/// An atom stops adding disequalities once it has this many.
const MOST_DISTINCT: usize = 2_000;

#[derive(Clone, Debug)]
pub struct Atom {
    /// The class of each variable, numbered by first occurrence.
    pub(super) class_of: SmallVec<[u32; 6]>,
    pub(super) labels: Vec<Set>,
    /// Sorted pairs of classes, the smaller first, among those whose labels meet.
    pub(super) distinct: Vec<(u32, u32)>,
    /// Its roots are the thread's marker, then the marker of each class. The simple domain has none.
    pub(super) markers: Option<MarkerGraph>,
    pub(super) extension: Option<Rc<dyn AtomExtension>>,
    /// None, or several: see [`Atom::alternatives`].
    pub(super) alternatives: Box<[Atom]>,
}

impl Atom {
    pub fn labels(&self, slot: usize) -> &Set {
        &self.labels[self.class(slot) as usize]
    }

    pub fn class(&self, slot: usize) -> u32 {
        self.class_of[slot]
    }

    /// About how many terms of a row would take as much memory.
    pub fn size(&self) -> usize {
        let nodes = self.markers.iter().flat_map(|graph| &graph.nodes).map(|node| &node.letters);
        let sets = self.labels.iter().chain(nodes).map(|set| 1 + set.blocks() / 3);
        6 + self.distinct.len() / 3
            + sets.sum::<usize>()
            + self.extension.as_ref().map_or(0, |extension| extension.size())
            + self.alternatives.iter().map(Atom::size).sum::<usize>()
    }

    /// Its extension, if it has one of this type.
    pub fn extension<T: Any>(&self) -> Option<&T> {
        (self.extension.as_deref()? as &dyn Any).downcast_ref()
    }

    pub(super) fn extended(&self) -> Option<Extended<'_>> {
        Some(Extended { labels: &self.labels, extension: self.extension.as_deref()? })
    }

    fn classes_differ(&self, a: u32, b: u32) -> bool {
        !self.labels[a as usize].meets(&self.labels[b as usize])
            || self.distinct.binary_search(&(a.min(b), a.max(b))).is_ok()
    }
}

/// Numbers `keys` by first occurrence, and lists the different ones.
pub(super) fn classify<K: Copy + Eq + Hash>(
    keys: impl Iterator<Item = K>,
) -> (SmallVec<[u32; 6]>, SmallVec<[K; 6]>) {
    /// So many are quicker to scan than to hash.
    const SCANNED: usize = 16;
    let (mut classes, mut later) = (SmallVec::<[K; 6]>::new(), FxHashMap::default());
    let numbers = keys.map(|key| {
        let (next, early) =
            (classes.len(), classes.iter().take(SCANNED).position(|&known| known == key));
        let number = early.unwrap_or_else(|| {
            if next < SCANNED { next } else { *later.entry(key).or_insert(next) }
        });
        if number == next {
            classes.push(key);
        }
        number as u32
    });
    let numbers: SmallVec<_> = numbers.collect();
    meter::spend(11 * numbers.len());
    (numbers, classes)
}

/// The pairs of classes that `differ` although their labels meet.
pub(super) fn distinct_pairs(
    labels: &[Set],
    differ: impl Fn(usize, usize) -> bool,
) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    let mut seen = Set::default();
    for (second, own) in labels.iter().enumerate() {
        if seen.meets(own) && pairs.len() < MOST_DISTINCT {
            meter::spend(second);
            let firsts =
                (0..second).filter(|&first| labels[first].meets(own) && differ(first, second));
            pairs.extend(firsts.map(|first| (first as u32, second as u32)));
        }
        seen.unite(own);
    }
    pairs.stable_sort();
    pairs
}

/// Pairs the roots of two marker graphs, given the pairs of classes.
fn roots(classes: impl Iterator<Item = (u32, u32)>) -> impl Iterator<Item = (usize, usize)> {
    [(0, 0)]
        .into_iter()
        .chain(classes.map(|(mine, theirs)| (mine as usize + 1, theirs as usize + 1)))
}

impl Atom {
    /// For each class, the one of `other` that is the same name.
    fn image(&self, other: &Self) -> Option<SmallVec<[u32; 6]>> {
        let mut image = SmallVec::<[Option<u32>; 6]>::from_elem(None, self.labels.len());
        for (&mine, &theirs) in self.class_of.iter().zip(&other.class_of) {
            if *image[mine as usize].get_or_insert(theirs) != theirs {
                return None;
            }
        }
        if let Some(extension) = &self.extension {
            extension.match_classes(&self.labels, other.extended()?, &mut image)?;
        }
        image.into_iter().collect()
    }

    /// The order ⊒, leaving alternatives aside.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let Some(image) = self.image(other) else { return false };
        self.labels
            .iter()
            .zip(&image)
            .all(|(labels, &theirs)| labels.includes(&other.labels[theirs as usize]))
            && self
                .distinct
                .iter()
                .all(|&(a, b)| other.classes_differ(image[a as usize], image[b as usize]))
            && self.extension.as_ref().is_none_or(|extension| {
                other.extended().is_some_and(|other| extension.includes(other, &image))
            })
            && match (&self.markers, &other.markers) {
                (Some(mine), Some(theirs)) => mine.includes(theirs, roots((0..).zip(image))),
                (mine, _) => mine.is_none(),
            }
    }

    /// The join ⊔, leaving alternatives aside.
    pub(super) fn merge(&self, other: &Self) -> Self {
        let (class_of, mut pairs) =
            classify(self.class_of.iter().copied().zip(other.class_of.iter().copied()));
        let extension = self.extension.as_ref().zip(other.extended()).map(|(mine, theirs)| {
            let mut all = pairs.to_vec();
            let joined = mine.join(&self.labels, theirs, &mut all);
            pairs = all.into();
            joined
        });
        let labels: Vec<_> = pairs
            .iter()
            .map(|&(mine, theirs)| self.labels[mine as usize].union(&other.labels[theirs as usize]))
            .collect();
        let distinct = distinct_pairs(&labels, |a, b| {
            self.classes_differ(pairs[a].0, pairs[b].0)
                && other.classes_differ(pairs[a].1, pairs[b].1)
        });
        let graphs = self.markers.as_ref().zip(other.markers.as_ref());
        let markers = graphs.map(|(mine, theirs)| mine.join(theirs, roots(pairs.into_iter())));
        Atom { class_of, labels, distinct, markers, extension, alternatives: Box::default() }
    }
}
