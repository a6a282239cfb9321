//! What is known of the names of a protocol: their birth fields, and the facts that must hold.
//!
//! A name remembers the values that its launch had: these are its fields, and equal names have
//! equal ones. So an atom can speak of names that its thread does not hold, one field away from
//! those that it does, and of the top level's. They are its further classes.

use crate::analysis::environment::Set;
use crate::program::{Fact, Variable};

/// An atom stops adding further classes, and facts, once it has this many.
pub const MOST_FURTHER_CLASSES: usize = 40;
pub const MOST_FACTS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relations<Node> {
    /// Sorted: a name, one of its fields, and the value there.
    pub fields: Vec<(Node, Variable, Node)>,
    /// Each with what it rests on: points that assume, and then rules, by their positions.
    pub facts: Vec<(Fact<Node>, Set)>,
}

impl<Node> Default for Relations<Node> {
    fn default() -> Self {
        Self { fields: Vec::new(), facts: Vec::new() }
    }
}

impl<Node: Copy + Ord> Relations<Node> {
    pub fn fields_of(&self, owner: Node) -> impl Iterator<Item = (Variable, Node)> {
        let first = self.fields.partition_point(|field| field.0 < owner);
        self.fields[first..]
            .iter()
            .take_while(move |field| field.0 == owner)
            .map(|field| (field.1, field.2))
    }

    pub fn field(&self, owner: Node, key: Variable) -> Option<Node> {
        let found = self.fields.binary_search_by_key(&(owner, key), |field| (field.0, field.1));
        found.ok().map(|index| self.fields[index].2)
    }

    pub fn grounds(&self, fact: &Fact<Node>) -> Option<&Set> {
        self.facts.iter().find(|known| known.0 == *fact).map(|known| &known.1)
    }

    pub fn add_fact(&mut self, fact: Fact<Node>, grounds: Set) {
        match self.facts.iter_mut().find(|known| known.0 == fact) {
            Some(known) => known.1 = known.1.union(&grounds),
            None => self.facts.push((fact, grounds)),
        }
    }
}

/// The position of `key` among `classes`, where it is added if there is room and it is `allowed`.
pub fn class_of<Key: PartialEq>(
    classes: &mut Vec<Key>,
    held: usize,
    key: Key,
    allowed: bool,
) -> Option<u32> {
    let known = classes.iter().position(|known| *known == key);
    let position = known.or_else(|| {
        (allowed && classes.len() < held + MOST_FURTHER_CLASSES).then(|| {
            classes.push(key);
            classes.len() - 1
        })
    });
    position.map(|position| position as u32)
}
