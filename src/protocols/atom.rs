//! What an atom of a protocol knows besides labels, equalities and markers.

use super::relations::{MOST_FACTS, Relations, class_of};
use crate::analysis::environment::{Atom, Extended, Set};
use crate::meter;
use crate::program::Fact;
use std::any::Any;

/// Over the classes of the atom.
#[derive(Debug)]
pub struct ProtocolAtom {
    pub relations: Relations<u32>,
    /// The classes that are one name of the top level.
    pub constants: Set,
    /// For each class, the labels with which its name may be unknown to the attacker.
    pub hidden: Vec<Set>,
}

impl ProtocolAtom {
    pub fn of(extension: &dyn Any) -> &Self {
        extension.downcast_ref().expect("an analysis has one extension")
    }

    pub fn size(&self) -> usize {
        self.relations.fields.len() / 2 + 3 * self.relations.facts.len()
    }

    /// A constant is found in `other` by its label, and a field by way of its owner.
    pub fn match_classes(
        &self,
        labels: &[Set],
        other: Extended,
        image: &mut [Option<u32>],
    ) -> Option<()> {
        let theirs = Self::of(other.extension);
        let assign = |image: &mut [Option<u32>], mine: u32, theirs| {
            (*image[mine as usize].get_or_insert(theirs) == theirs).then_some(())
        };
        for class in self.constants.iter() {
            let is_same =
                |&constant: &u32| other.labels[constant as usize] == labels[class as usize];
            assign(image, class, theirs.constants.iter().find(is_same)?)?;
        }
        for &(owner, key, value) in &self.relations.fields {
            assign(image, value, theirs.relations.field(image[owner as usize]?, key)?)?;
        }
        Some(())
    }

    pub fn includes(&self, other: &Self, image: &[u32]) -> bool {
        let follows = |(fact, grounds): &(Fact<u32>, Set)| {
            let theirs = other.relations.grounds(&fact.map(|class| image[class as usize]));
            theirs.is_some_and(|theirs| grounds.includes(theirs))
        };
        let mut hidden = self.hidden.iter().zip(image);
        self.relations.facts.iter().all(follows)
            && hidden.all(|(hidden, &class)| hidden.includes(&other.hidden[class as usize]))
    }

    pub fn join(&self, labels: &[Set], other: Extended, pairs: &mut Vec<(u32, u32)>) -> Self {
        let theirs = Self::of(other.extension);
        let is_constant = |(a, b): (u32, u32)| {
            self.constants.contains(a) && labels[a as usize] == other.labels[b as usize]
        };
        let relations = common(&self.relations, &theirs.relations, pairs, is_constant);
        let constants = (0..).zip(&*pairs).filter(|entry| is_constant(*entry.1));
        let hidden =
            pairs.iter().map(|&(a, b)| self.hidden[a as usize].union(&theirs.hidden[b as usize]));
        Self {
            relations,
            constants: constants.map(|entry| entry.0).collect(),
            hidden: hidden.collect(),
        }
    }

    /// In how many fields of the first class the labels differ.
    pub fn distance(&self, labels: &[Set], other: Extended) -> usize {
        let relations = &Self::of(other.extension).relations;
        let theirs = |key| relations.field(0, key).map(|class| &other.labels[class as usize]);
        let fields = self.relations.fields_of(0);
        fields.filter(|&(key, class)| theirs(key) != Some(&labels[class as usize])).count()
    }
}

impl Atom {
    /// What a fact about these slots rests on, if it holds in every alternative.
    pub fn grounds(&self, fact: &Fact<usize>) -> Option<Set> {
        self.alternatives().iter().try_fold(Set::default(), |all, atom| {
            let fact = fact.map(|slot| atom.class(slot));
            Some(all.union(atom.protocol()?.relations.grounds(&fact)?))
        })
    }

    /// The facts about its slots alone.
    pub fn facts(&self) -> impl Iterator<Item = Fact<usize>> {
        let facts = self.protocol().into_iter().flat_map(|protocol| &protocol.relations.facts);
        facts.filter_map(|fact| fact.0.try_map(|class| self.slot_of(class)))
    }

    pub(super) fn protocol(&self) -> Option<&ProtocolAtom> {
        self.extension()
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
            if let Some(fact) = fact
                && common.facts.len() < MOST_FACTS
            {
                common.add_fact(fact, grounds.union(more));
            }
        }
    }
    for owner in 0..pairs.len() {
        for (key, value) in fields(pairs[owner]) {
            if let Some(value) = class_of(pairs, held, value, false) {
                common.fields.push((owner as u32, key, value));
            }
        }
    }
    common
}
