//! The paper's `Molecule` (section 8.3): the names and markers of the threads in one step.
//!
//! Nodes that are known to be equal are merged. Constraints only take full effect in `close`,
//! which must come before any question is asked.

use super::atom::{Protocol, classify, distinct_pairs};
use super::marker_graph::MarkerGraph;
use super::relations::{MOST_FACTS, Relations, class_of};
use super::{Atom, Domain, Set};
use crate::program::{Fact, Letter, Program, Scope, Variable};
use crate::semantics::facts::derive;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameNode(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkerNode(pub(super) u32);

impl MarkerNode {
    pub const EMPTY: MarkerNode = MarkerNode(0);
}

#[derive(Clone)]
pub(super) struct NameFacts {
    pub merged_into: NameNode,
    pub labels: Set,
    /// The scopes of `labels`.
    pub scopes: Set,
    /// With any label but these, the context knows the name already. `None` says nothing.
    pub hidden: Option<Set>,
    pub marker: MarkerNode,
    /// Created by this step, and so different from every other node.
    pub fresh: bool,
}

#[derive(Clone)]
pub(super) struct MarkerFacts {
    pub merged_into: MarkerNode,
    /// `None` allows anything, here and below.
    pub letters: Option<Set>,
    /// A marker is made once, for one scope, and stamps the names of that scope alone.
    pub scopes: Option<Set>,
    pub tail: Option<MarkerNode>,
    pub fresh: bool,
}

#[derive(Clone)]
pub struct Molecule<'a> {
    pub(super) program: &'a Program,
    pub(super) names: Vec<NameFacts>,
    pub(super) markers: Vec<MarkerFacts>,
    /// Sorted pairs of representatives, the smaller first, once closed.
    pub(super) distinct_names: Vec<(NameNode, NameNode)>,
    pub(super) distinct_markers: Vec<(MarkerNode, MarkerNode)>,
    pub(super) relations: Relations<NameNode>,
    /// Whether something was learnt whose consequences are still to be drawn.
    pub(super) open: bool,
    pub(super) contradictory: bool,
}

impl<'a> Molecule<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut molecule = Molecule {
            program,
            names: Vec::with_capacity(12),
            markers: Vec::with_capacity(24),
            distinct_names: Vec::new(),
            distinct_markers: Vec::new(),
            relations: Relations::default(),
            open: false,
            contradictory: false,
        };
        molecule.add_marker(Some(Set::of(Letter::EMPTY.0)), Some(MarkerNode::EMPTY));
        molecule.markers[0].scopes = Some(Set::of(Scope::TOP.0));
        molecule
    }

    /// Moves the molecule out. What is left behind has no node, and is of no further use.
    pub(super) fn take(&mut self) -> Self {
        use std::mem::take;
        let (names, markers) = (take(&mut self.names), take(&mut self.markers));
        let (distinct_names, distinct_markers) =
            (take(&mut self.distinct_names), take(&mut self.distinct_markers));
        let relations = take(&mut self.relations);
        Molecule { names, markers, distinct_names, distinct_markers, relations, ..*self }
    }

    fn add_marker(&mut self, letters: Option<Set>, tail: Option<MarkerNode>) -> MarkerNode {
        let node = MarkerNode(self.markers.len() as u32);
        self.markers.push(MarkerFacts {
            merged_into: node,
            letters,
            scopes: None,
            tail,
            fresh: false,
        });
        self.open = true;
        node
    }

    fn add_name(&mut self, labels: Set, marker: MarkerNode, fresh: bool) -> NameNode {
        let node = NameNode(self.names.len() as u32);
        let scopes = self.scopes_of(&labels);
        self.names.push(NameFacts {
            merged_into: node,
            labels,
            scopes,
            hidden: None,
            marker,
            fresh,
        });
        self.open = true;
        node
    }

    pub(super) fn scopes_of(&self, labels: &Set) -> Set {
        labels.iter().map(|label| self.program[Variable(label)].scope.0).collect()
    }

    /// Adds a thread that `atom` describes, and gives its marker and the names in its slots.
    pub fn add(&mut self, atom: &Atom) -> (MarkerNode, SmallVec<[NameNode; 6]>) {
        let (first_marker, first_name) = (self.markers.len() as u32, self.names.len() as u32);
        for node in atom.markers.iter().flat_map(|graph| &graph.nodes) {
            self.add_marker(
                Some(node.letters.clone()),
                node.tail.map(|tail| MarkerNode(first_marker + tail)),
            );
        }
        let root = |molecule: &mut Self, index: usize| match &atom.markers {
            Some(graph) => MarkerNode(first_marker + graph.roots[index]),
            None => molecule.add_marker(None, None),
        };
        for (class, labels) in atom.labels.iter().enumerate() {
            let marker = root(self, class + 1);
            self.add_name(labels.clone(), marker, false);
        }
        let name = |class| NameNode(first_name + class);
        self.distinct_names.extend(atom.distinct.iter().map(|&(a, b)| (name(a), name(b))));
        if let Some(Protocol { relations: Relations { fields, facts }, hidden, .. }) =
            atom.protocol.as_deref()
        {
            for (node, hidden) in self.names[first_name as usize..].iter_mut().zip(hidden) {
                node.hidden = Some(hidden.clone());
            }
            self.relations
                .fields
                .extend(fields.iter().map(|&(owner, key, value)| (name(owner), key, name(value))));
            self.relations
                .facts
                .extend(facts.iter().map(|(fact, grounds)| (fact.map(name), grounds.clone())));
        }
        (root(self, 0), atom.class_of.iter().map(|&class| name(class)).collect())
    }

    /// A free name of the system.
    pub fn constant(&mut self, variable: Variable) -> NameNode {
        self.add_name(Set::of(variable.0), MarkerNode::EMPTY, false)
    }

    /// One of the markers that the context makes for itself, each from the one before.
    pub fn tick(&mut self, letter: Letter) -> MarkerNode {
        self.add_marker(Some(Set::of(letter.0)), None)
    }

    /// A name that is not new, of which only the restriction and the marker are known.
    pub fn stamped(&mut self, restriction: Variable, marker: MarkerNode) -> NameNode {
        self.add_name(Set::of(restriction.0), marker, false)
    }

    /// `owner` must be new.
    pub fn set_field(&mut self, owner: NameNode, key: Variable, value: NameNode) {
        self.relations.fields.push((owner, key, value));
        self.open = true;
    }

    pub fn assume(&mut self, fact: Fact<NameNode>, grounds: Set) {
        self.relations.facts.push((fact, grounds));
    }

    /// The paper's ν♯: the name that `restriction` creates in the thread stamped `marker`.
    pub fn declare(&mut self, restriction: Variable, marker: MarkerNode) -> NameNode {
        self.add_name(Set::of(restriction.0), marker, true)
    }

    /// The paper's FETCH: a new marker, for an instance of `scope`.
    pub fn fetch(&mut self, letter: Letter, tail: MarkerNode, scope: Scope) -> MarkerNode {
        let node = self.add_marker(Some(Set::of(letter.0)), Some(tail));
        let facts = &mut self.markers[node.0 as usize];
        (facts.scopes, facts.fresh) = (Some(Set::of(scope.0)), true);
        node
    }

    pub fn separate(&mut self, a: NameNode, b: NameNode) {
        self.distinct_names.push((a, b));
    }

    pub fn separate_markers(&mut self, a: MarkerNode, b: MarkerNode) {
        self.distinct_markers.push((a, b));
    }

    /// The node that stands for all those known to equal `node`.
    pub fn representative(&self, mut node: NameNode) -> NameNode {
        while self.names[node.0 as usize].merged_into != node {
            node = self.names[node.0 as usize].merged_into;
        }
        node
    }

    pub fn marker_representative(&self, mut node: MarkerNode) -> MarkerNode {
        while self.markers[node.0 as usize].merged_into != node {
            node = self.markers[node.0 as usize].merged_into;
        }
        node
    }

    pub(super) fn name(&self, node: NameNode) -> &NameFacts {
        &self.names[self.representative(node).0 as usize]
    }

    pub(super) fn marker(&self, node: MarkerNode) -> &MarkerFacts {
        &self.markers[self.marker_representative(node).0 as usize]
    }

    pub fn labels(&self, node: NameNode) -> &Set {
        &self.name(node).labels
    }

    /// The labels with which the name may be one that the context does not know yet.
    pub fn hidden(&self, node: NameNode) -> Set {
        let mut labels = self.labels(node).clone();
        self.name(node).hidden.iter().for_each(|hidden| _ = labels.intersect(hidden));
        labels
    }

    /// Assumes that the context knows the name.
    pub fn expose(&mut self, node: NameNode) {
        let index = self.representative(node).0 as usize;
        self.names[index].hidden = Some(Set::default());
    }

    pub fn has_fields(&self, node: NameNode) -> bool {
        let owner = self.representative(node);
        self.relations.fields.iter().any(|field| self.representative(field.0) == owner)
    }

    pub fn is_fresh(&self, node: NameNode) -> bool {
        self.name(node).fresh
    }

    pub fn marker_of(&self, node: NameNode) -> MarkerNode {
        self.marker_representative(self.name(node).marker)
    }

    /// The scopes that a marker may be an instance of. It must be new, or stamp a name.
    pub fn scopes(&self, node: MarkerNode) -> &Set {
        self.marker(node).scopes.as_ref().expect("a name or a fetch gives the scopes")
    }

    /// Whether two names are equal, if that shows without trying both answers.
    pub fn compare(&self, a: NameNode, b: NameNode) -> Option<bool> {
        let (a, b) = (self.name(a), self.name(b));
        let pair = (a.merged_into.min(b.merged_into), a.merged_into.max(b.merged_into));
        if pair.0 == pair.1 {
            return Some(true);
        }
        let differ = a.fresh
            || b.fresh
            || !a.labels.meets(&b.labels)
            || self.distinct_names.binary_search(&pair).is_ok()
            || self.compare_markers(a.marker, b.marker) == Some(false);
        differ.then_some(false)
    }

    pub fn compare_markers(&self, a: MarkerNode, b: MarkerNode) -> Option<bool> {
        let (a, b) = (self.marker(a), self.marker(b));
        let pair = (a.merged_into.min(b.merged_into), a.merged_into.max(b.merged_into));
        if pair.0 == pair.1 {
            return Some(true);
        }
        let disjoint = |a: &Option<Set>, b: &Option<Set>| {
            a.as_ref().zip(b.as_ref()).is_some_and(|(a, b)| !a.meets(b))
        };
        // Only the empty marker is its own tail.
        let extends = |long: &MarkerFacts, short: &MarkerFacts| {
            long.tail.is_some_and(|tail| self.marker_representative(tail) == short.merged_into)
                && long.letters.as_ref().is_some_and(|letters| !letters.contains(Letter::EMPTY.0))
        };
        let differ = a.fresh
            || b.fresh
            || disjoint(&a.letters, &b.letters)
            || disjoint(&a.scopes, &b.scopes)
            || extends(a, b)
            || extends(b, a)
            || self.distinct_markers.binary_search(&pair).is_ok();
        differ.then_some(false)
    }

    /// The paper's FST, SND and GC: what is known of one thread, given its marker and names.
    pub fn project(
        &self,
        domain: Domain,
        marker: MarkerNode,
        names: impl Iterator<Item = NameNode>,
    ) -> Atom {
        self.restricted_to(domain, marker, names, self.program.is_protocol)
    }

    /// What is known of one name, apart from all others.
    pub fn project_name(&self, domain: Domain, name: NameNode) -> Atom {
        self.restricted_to(domain, MarkerNode::EMPTY, [name].into_iter(), false)
    }

    /// Adds to `classes` the further ones.
    fn protocol(&self, classes: &mut Vec<NameNode>) -> Protocol {
        let is_constant = |node| {
            self.labels(node)
                .single()
                .is_some_and(|label| self.program[Variable(label)].scope == Scope::TOP)
        };
        let held = classes.len();
        for owner in 0..held {
            for (_, value) in self.relations.fields_of(classes[owner]) {
                class_of(classes, held, value, true);
            }
        }
        let mut all = Relations::default();
        for (fact, grounds) in &self.relations.facts {
            all.add_fact(fact.map(|node| self.representative(node)), grounds.clone());
        }
        let (mut facts, mut grounds): (Vec<_>, Vec<_>) = all.facts.into_iter().unzip();
        for (rule, premises) in derive(&self.program.rules, &mut facts, 0).0 {
            let own = Set::of((self.program.points.len() + rule) as u32);
            grounds.push(premises.iter().fold(own, |all, &premise| all.union(&grounds[premise])));
        }
        let mut relations = Relations::default();
        for (fact, grounds) in facts.iter().zip(grounds) {
            let is_kept = |node: &NameNode| classes.contains(node) || is_constant(*node);
            if relations.facts.len() < MOST_FACTS && fact.arguments.iter().all(is_kept) {
                let fact = fact.try_map(|node| class_of(classes, held, node, true));
                relations.facts.extend(fact.map(|fact| (fact, grounds)));
            }
        }
        for owner in 0..classes.len() {
            for (key, value) in self.relations.fields_of(classes[owner]) {
                relations.fields.extend(
                    class_of(classes, held, value, false).map(|value| (owner as u32, key, value)),
                );
            }
        }
        let constants =
            (0..).zip(&*classes).filter(|entry| is_constant(*entry.1)).map(|entry| entry.0);
        let hidden = classes.iter().map(|&node| self.hidden(node)).collect();
        Protocol { relations, constants: constants.collect(), hidden, cases: Vec::new() }
    }

    fn restricted_to(
        &self,
        domain: Domain,
        marker: MarkerNode,
        names: impl Iterator<Item = NameNode>,
        relates: bool,
    ) -> Atom {
        let (class_of, mut classes) = classify(names.map(|name| self.representative(name)));
        let protocol = relates.then(|| {
            let mut all = classes.to_vec();
            let protocol = self.protocol(&mut all);
            classes = all.into();
            Box::new(protocol)
        });
        let labels: Vec<_> = classes.iter().map(|&class| self.labels(class).clone()).collect();
        let distinct =
            distinct_pairs(&labels, |a, b| self.compare(classes[a], classes[b]) == Some(false));
        let markers = (domain == Domain::Markers).then(|| {
            MarkerGraph::around(
                [self.marker_representative(marker)]
                    .into_iter()
                    .chain(classes.iter().map(|&class| self.marker_of(class))),
                |node| {
                    self.marker(node)
                        .letters
                        .clone()
                        .expect("this domain knows the letters of each marker")
                },
                |node| self.marker(node).tail.map(|tail| self.marker_representative(tail)),
            )
        });
        Atom { class_of, labels, distinct, markers, protocol }
    }
}
