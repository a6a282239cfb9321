//! What the molecule of a protocol's step knows besides, and the extension that the analysis sees.

use super::atom::ProtocolAtom;
use super::relations::{MOST_FACTS, Relations, class_of};
use crate::analysis::environment::{
    AtomExtension, Extended, Molecule, MoleculeExtension, NameNode, Names, Set,
};
use crate::meter;
use crate::program::{BinderKind, Fact, Program, Scope, Variable};
use crate::semantics::facts::derive;
use crate::sorted::SortDistinct;
use smallvec::SmallVec;
use std::rc::Rc;

/// A new name remembers this many of the values of its launch.
const MOST_FIELDS: usize = 16;

/// The extension to launch a system with: none, unless it has seals, facts or guards on origins.
pub fn extension(program: &Program) -> Option<Box<dyn MoleculeExtension>> {
    if program.is_protocol { Some(Box::<ProtocolMolecule>::default()) } else { None }
}

#[derive(Clone, Default)]
struct ProtocolMolecule {
    relations: Relations<NameNode>,
    /// By node: with any label but these, the attacker knows the name already. `None` says nothing.
    hidden: Vec<Option<Set>>,
}

impl ProtocolMolecule {
    fn hidden_mut(&mut self, node: NameNode) -> &mut Option<Set> {
        self.hidden.resize(self.hidden.len().max(node.0 as usize + 1), None);
        &mut self.hidden[node.0 as usize]
    }

    fn hidden(&self, names: &dyn Names, node: NameNode) -> Set {
        let mut labels = names.labels(node).clone();
        if let Some(Some(hidden)) = self.hidden.get(names.representative(node).0 as usize) {
            labels.intersect(hidden);
        }
        labels
    }

    /// A name is younger than those that its launch had received. The fields must be sorted.
    fn has_circle_of_ages(&self, program: &Program) -> bool {
        let fields = self.relations.fields.iter();
        let received = fields.filter(|field| program[field.1].kind == BinderKind::Parameter);
        let mut edges: SmallVec<[_; 16]> = received.map(|field| (field.0, field.2)).collect();
        loop {
            meter::spend(2 * edges.len());
            let before = edges.clone();
            edges.retain(|edge| before.binary_search_by_key(&edge.1, |it| it.0).is_ok());
            if edges.len() == before.len() {
                return !edges.is_empty();
            }
        }
    }

    /// The facts that were assumed and those that the rules derive, each with what it rests on.
    fn all_facts(&self, names: &dyn Names) -> impl Iterator<Item = (Fact<NameNode>, Set)> {
        let (program, mut assumed) = (names.program(), Relations::default());
        for (fact, grounds) in &self.relations.facts {
            assumed.add_fact(fact.map(|node| names.representative(node)), grounds.clone());
        }
        let (mut facts, mut grounds): (Vec<_>, Vec<_>) = assumed.facts.into_iter().unzip();
        for (rule, premises) in derive(&program.rules, &mut facts, 0).0 {
            let own = Set::of((program.points.len() + rule) as u32);
            grounds.push(premises.iter().fold(own, |all, &premise| all.union(&grounds[premise])));
        }
        facts.into_iter().zip(grounds)
    }
}

impl MoleculeExtension for ProtocolMolecule {
    fn boxed_clone(&self) -> Box<dyn MoleculeExtension> {
        Box::new(self.clone())
    }

    fn add(&mut self, atom: &dyn AtomExtension, first: NameNode) {
        let ProtocolAtom { relations: Relations { fields, facts }, hidden, .. } =
            ProtocolAtom::of(atom);
        let name = |class| NameNode(first.0 + class);
        self.hidden.resize(first.0 as usize, None);
        self.hidden.extend(hidden.iter().cloned().map(Some));
        let own = &mut self.relations;
        own.fields
            .extend(fields.iter().map(|&(owner, key, value)| (name(owner), key, name(value))));
        own.facts.extend(facts.iter().map(|(fact, grounds)| (fact.map(name), grounds.clone())));
    }

    /// Gives a new name its fields. A written name of the top level needs none to be found again.
    fn declare(
        &mut self,
        program: &Program,
        restriction: Variable,
        name: NameNode,
        values: &[(Variable, NameNode)],
    ) {
        let can_leak =
            || program.context.iter().any(|attacker| attacker.leak(restriction).is_some());
        if program[restriction].kind != BinderKind::Restriction && !can_leak() {
            return;
        }
        let is_field = |entry: &&(Variable, NameNode)| {
            let binder = &program[entry.0];
            let is_made = binder.kind == BinderKind::Restriction && binder.scope != Scope::TOP;
            entry.0 != restriction && (is_made || binder.kind == BinderKind::Parameter)
        };
        let fields = values.iter().take(8 * MOST_FIELDS).filter(is_field).take(MOST_FIELDS);
        self.relations.fields.extend(fields.map(|&(key, value)| (name, key, value)));
    }

    fn merge(&mut self, kept: NameNode, merged: NameNode) {
        let Some(theirs) = self.hidden.get_mut(merged.0 as usize).and_then(Option::take) else {
            return;
        };
        match self.hidden_mut(kept) {
            Some(own) => _ = own.intersect(&theirs),
            unknown => *unknown = Some(theirs),
        }
    }

    /// Equal names have equal fields, and no name is older than itself.
    fn sync(&mut self, names: &dyn Names) -> Option<Vec<(NameNode, NameNode)>> {
        let fields = &mut self.relations.fields;
        meter::spend(4 * fields.len());
        for field in fields.iter_mut() {
            *field = (names.representative(field.0), field.1, names.representative(field.2));
        }
        fields.sort_distinct();
        let same = fields.windows(2).filter(|two| (two[0].0, two[0].1) == (two[1].0, two[1].1));
        let equal = same.map(|two| (two[0].2, two[1].2)).collect();
        (!self.has_circle_of_ages(names.program())).then_some(equal)
    }

    fn project(&self, names: &dyn Names, classes: &mut Vec<NameNode>) -> Rc<dyn AtomExtension> {
        let is_constant = |node| {
            let label = names.labels(node).single();
            label.is_some_and(|label| names.program()[Variable(label)].scope == Scope::TOP)
        };
        let held = classes.len();
        for owner in 0..held {
            for (_, value) in self.relations.fields_of(classes[owner]) {
                class_of(classes, held, value, true);
            }
        }
        let mut relations = Relations::default();
        for (fact, grounds) in self.all_facts(names) {
            let is_kept = |node: &NameNode| classes.contains(node) || is_constant(*node);
            if relations.facts.len() < MOST_FACTS
                && fact.arguments.iter().all(is_kept)
                && let Some(fact) = fact.try_map(|node| class_of(classes, held, node, true))
            {
                relations.facts.push((fact, grounds));
            }
        }
        for owner in 0..classes.len() {
            for (key, value) in self.relations.fields_of(classes[owner]) {
                if let Some(value) = class_of(classes, held, value, false) {
                    relations.fields.push((owner as u32, key, value));
                }
            }
        }
        let constants =
            (0..).zip(&*classes).filter(|entry| is_constant(*entry.1)).map(|entry| entry.0);
        let hidden = classes.iter().map(|&node| self.hidden(names, node)).collect();
        Rc::new(ProtocolAtom { relations, constants: constants.collect(), hidden })
    }
}

impl AtomExtension for ProtocolAtom {
    fn size(&self) -> usize {
        self.size()
    }

    fn match_classes(
        &self,
        labels: &[Set],
        other: Extended,
        image: &mut [Option<u32>],
    ) -> Option<()> {
        self.match_classes(labels, other, image)
    }

    fn includes(&self, other: Extended, image: &[u32]) -> bool {
        self.includes(Self::of(other.extension), image)
    }

    fn join(
        &self,
        labels: &[Set],
        other: Extended,
        pairs: &mut Vec<(u32, u32)>,
    ) -> Rc<dyn AtomExtension> {
        Rc::new(self.join(labels, other, pairs))
    }

    fn distance(&self, labels: &[Set], other: Extended) -> usize {
        self.distance(labels, other)
    }

    fn for_molecule(&self) -> Box<dyn MoleculeExtension> {
        Box::<ProtocolMolecule>::default()
    }
}

/// The molecules of an open system that is no protocol have no extension, and keep none of this.
impl Molecule<'_> {
    /// `grounds` is the point that assumes it.
    pub(super) fn assume(&mut self, fact: Fact<NameNode>, grounds: Set) {
        if let Some(protocol) = self.extension_mut::<ProtocolMolecule>() {
            protocol.relations.facts.push((fact, grounds));
        }
    }

    /// The labels with which the name may be one that the attacker does not know yet.
    pub(super) fn hidden(&self, node: NameNode) -> Set {
        match self.extension::<ProtocolMolecule>() {
            Some(protocol) => protocol.hidden(self, node),
            None => self.labels(node).clone(),
        }
    }

    /// Assumes that the attacker knows the name.
    pub(super) fn expose(&mut self, node: NameNode) {
        let node = self.representative(node);
        if let Some(protocol) = self.extension_mut::<ProtocolMolecule>() {
            *protocol.hidden_mut(node) = Some(Set::default());
        }
    }

    pub(super) fn has_fields(&self, node: NameNode) -> bool {
        let owner = self.representative(node);
        self.extension::<ProtocolMolecule>().is_some_and(|protocol| {
            protocol.relations.fields.iter().any(|field| self.representative(field.0) == owner)
        })
    }
}
