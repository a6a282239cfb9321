//! The paper's `Atom` (section 8.1): a set of markers and environments over one interface.
//!
//! Variables that are always equal share a class. Each class has the restrictions that may have
//! created its name, and two classes hold different names if these are disjoint or the pair is listed.
//! An atom of a protocol also has [`Relations`], and is a union of a few cases with different labels.

use super::Set;
use super::marker_graph::MarkerGraph;
use super::relations::{MOST_FACTS, Relations, class_of};
use crate::lattice::Lattice;
use crate::meter;
use crate::program::Fact;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::hash::Hash;

/// An atom stops adding disequalities once it has this many.
const MOST_DISTINCT: usize = 2_000;

/// Past this many, a new case is joined with the one most like it.
const MOST_CASES: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    /// The class of each variable, numbered by first occurrence.
    pub(super) class_of: SmallVec<[u32; 6]>,
    pub(super) labels: Vec<Set>,
    /// Sorted pairs of classes, the smaller first, among those whose labels meet.
    pub(super) distinct: Vec<(u32, u32)>,
    /// Its roots are the thread's marker, then the marker of each class. The simple domain has none.
    pub(super) markers: Option<MarkerGraph>,
    pub(super) protocol: Option<Box<Protocol>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Protocol {
    pub relations: Relations<u32>,
    /// The classes that are one name of the top level.
    pub constants: Set,
    /// For each class, the labels with which its name may be unknown to the context.
    pub hidden: Vec<Set>,
    /// Each thread is in one of these too. None has cases of its own, and there is none or several.
    pub cases: Vec<Atom>,
}

impl Atom {
    pub fn labels(&self, slot: usize) -> &Set {
        &self.labels[self.class_of[slot] as usize]
    }

    /// About how many terms of a row would take as much memory.
    pub fn size(&self) -> usize {
        let nodes = self.markers.iter().flat_map(|graph| &graph.nodes).map(|node| &node.letters);
        let sets = self.labels.iter().chain(nodes).map(|set| 1 + set.blocks() / 3);
        let more = self.protocol.iter().map(|protocol| {
            let Relations { fields, facts } = &protocol.relations;
            fields.len() / 2
                + 3 * facts.len()
                + protocol.cases.iter().map(Atom::size).sum::<usize>()
        });
        6 + self.distinct.len() / 3 + sets.sum::<usize>() + more.sum::<usize>()
    }

    /// Atoms whose union it is.
    pub fn cases(&self) -> &[Atom] {
        let cases = self.protocol.as_ref().map(|protocol| &protocol.cases[..]);
        cases.filter(|cases| !cases.is_empty()).unwrap_or(std::slice::from_ref(self))
    }

    /// What a fact about these slots rests on, if it holds in every case.
    pub fn grounds(&self, fact: &Fact<usize>) -> Option<Set> {
        self.cases().iter().try_fold(Set::default(), |all, case| {
            let fact = fact.map(|slot| case.class_of[slot]);
            Some(all.union(case.protocol.as_ref()?.relations.grounds(&fact)?))
        })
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
        classes.extend((number == next).then_some(key));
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
    pairs.sort();
    pairs
}

/// Pairs the roots of two marker graphs, given the pairs of classes.
fn roots(classes: impl Iterator<Item = (u32, u32)>) -> impl Iterator<Item = (usize, usize)> {
    [(0, 0)]
        .into_iter()
        .chain(classes.map(|(mine, theirs)| (mine as usize + 1, theirs as usize + 1)))
}

impl Atom {
    /// The class that is this one name of the top level.
    fn constant(&self, labels: &Set) -> Option<u32> {
        self.protocol
            .as_ref()?
            .constants
            .iter()
            .find(|&class| self.labels[class as usize] == *labels)
    }

    /// For each class, the one of `other` that is the same name.
    fn image(&self, other: &Self) -> Option<SmallVec<[u32; 6]>> {
        let mut image = SmallVec::<[Option<u32>; 6]>::from_elem(None, self.labels.len());
        let assign = |image: &mut [Option<u32>], mine: u32, theirs| {
            (*image[mine as usize].get_or_insert(theirs) == theirs).then_some(())
        };
        for (&mine, &theirs) in self.class_of.iter().zip(&other.class_of) {
            assign(&mut image, mine, theirs)?;
        }
        if let Some(protocol) = &self.protocol {
            for class in protocol.constants.iter() {
                assign(&mut image, class, other.constant(&self.labels[class as usize])?)?;
            }
            for &(owner, key, value) in &protocol.relations.fields {
                let theirs =
                    other.protocol.as_ref()?.relations.field(image[owner as usize]?, key)?;
                assign(&mut image, value, theirs)?;
            }
        }
        image.into_iter().collect()
    }

    /// The order, leaving cases aside.
    fn covers(&self, other: &Self) -> bool {
        let Some(image) = self.image(other) else { return false };
        let follows = |(fact, grounds): &(Fact<u32>, Set)| {
            let fact = fact.map(|class| image[class as usize]);
            let theirs =
                other.protocol.as_ref().and_then(|protocol| protocol.relations.grounds(&fact));
            theirs.is_some_and(|theirs| grounds.includes(theirs))
        };
        self.labels
            .iter()
            .zip(&image)
            .all(|(labels, &theirs)| labels.includes(&other.labels[theirs as usize]))
            && self
                .distinct
                .iter()
                .all(|&(a, b)| other.classes_differ(image[a as usize], image[b as usize]))
            && self.protocol.iter().flat_map(|protocol| &protocol.relations.facts).all(follows)
            && self.protocol.as_ref().zip(other.protocol.as_ref()).is_none_or(|(mine, theirs)| {
                mine.hidden
                    .iter()
                    .zip(&image)
                    .all(|(hidden, &class)| hidden.includes(&theirs.hidden[class as usize]))
            })
            && match (&self.markers, &other.markers) {
                (Some(mine), Some(theirs)) => mine.includes(theirs, roots((0..).zip(image))),
                (mine, _) => mine.is_none(),
            }
    }

    /// The join, leaving cases aside.
    fn merge(&self, other: &Self) -> Self {
        let (class_of, mut pairs) =
            classify(self.class_of.iter().copied().zip(other.class_of.iter().copied()));
        let protocol = self.protocol.as_ref().zip(other.protocol.as_ref()).map(|(mine, theirs)| {
            let mut all = pairs.to_vec();
            let is_constant = |(a, b): (u32, u32)| {
                mine.constants.contains(a) && self.labels[a as usize] == other.labels[b as usize]
            };
            let relations = common(&mine.relations, &theirs.relations, &mut all, is_constant);
            let constants = (0..)
                .zip(&all)
                .filter(|entry| is_constant(*entry.1))
                .map(|entry| entry.0)
                .collect();
            let hidden = all
                .iter()
                .map(|&(a, b)| mine.hidden[a as usize].union(&theirs.hidden[b as usize]))
                .collect();
            pairs = all.into();
            Box::new(Protocol { relations, constants, hidden, cases: Vec::new() })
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
        Atom { class_of, labels, distinct, markers, protocol }
    }

    /// In how many slots the labels differ. A name on its own is told apart by its fields too.
    fn differences(&self, other: &Self) -> usize {
        let slots =
            (0..self.class_of.len()).filter(|&slot| self.labels(slot) != other.labels(slot));
        let both = self
            .protocol
            .as_ref()
            .zip(other.protocol.as_ref())
            .filter(|_| self.class_of.len() == 1);
        let fields = both.map_or(0, |(mine, theirs)| {
            let labels =
                |key| theirs.relations.field(0, key).map(|class| &other.labels[class as usize]);
            mine.relations
                .fields_of(0)
                .filter(|&(key, class)| labels(key) != Some(&self.labels[class as usize]))
                .count()
        });
        slots.count() + fields
    }

    fn joined_cases(&self, other: &Self) -> Vec<Atom> {
        let mut cases = self.cases().to_vec();
        for new in other.cases() {
            meter::spend(cases.len() * new.size());
            if cases.iter().any(|case| case.covers(new)) {
                continue;
            }
            cases.retain(|case| !new.covers(case));
            match cases.iter().map(|case| case.differences(new)).zip(0..).min() {
                Some((differences, nearest)) if differences == 0 || cases.len() == MOST_CASES => {
                    let merged = cases.remove(nearest).merge(new);
                    cases.retain(|case| !merged.covers(case));
                    cases.push(merged);
                }
                _ => cases.push(new.clone()),
            }
        }
        cases
    }
}

/// The fields and facts of both sides, over `pairs` of their classes, to which it adds.
fn common(
    mine: &Relations<u32>,
    theirs: &Relations<u32>,
    pairs: &mut Vec<(u32, u32)>,
    is_constant: impl Fn((u32, u32)) -> bool,
) -> Relations<u32> {
    let (held, mut common) = (pairs.len(), Relations::default());
    let fields = |(a, b): (u32, u32)| {
        mine.fields_of(a)
            .filter_map(move |(key, value)| Some((key, (value, theirs.field(b, key)?))))
    };
    for owner in 0..held {
        for (_, value) in fields(pairs[owner]) {
            class_of(pairs, held, value, true);
        }
    }
    meter::spend(mine.facts.len() * theirs.facts.len());
    for (first, grounds) in &mine.facts {
        for (second, more) in
            theirs.facts.iter().filter(|second| second.0.predicate == first.predicate)
        {
            let mut others = second.arguments.iter();
            let fact = first.try_map(|class| {
                let pair = (class, *others.next()?);
                class_of(pairs, held, pair, is_constant(pair))
            });
            if let Some(fact) = fact.filter(|_| common.facts.len() < MOST_FACTS) {
                common.add_fact(fact, grounds.union(more));
            }
        }
    }
    for owner in 0..pairs.len() {
        for (key, value) in fields(pairs[owner]) {
            common.fields.extend(
                class_of(pairs, held, value, false).map(|value| (owner as u32, key, value)),
            );
        }
    }
    common
}

impl Lattice for Atom {
    fn includes(&self, other: &Self) -> bool {
        let is_covered = |theirs: &Atom| self.cases().iter().any(|case| case.covers(theirs));
        self.covers(other) && (self.cases().len() == 1 || other.cases().iter().all(is_covered))
    }

    fn join(&self, other: &Self) -> Self {
        let mut joined = self.merge(other);
        if let Some(protocol) = &mut joined.protocol {
            protocol.cases =
                Some(self.joined_cases(other)).filter(|cases| cases.len() > 1).unwrap_or_default();
        }
        joined
    }
}
