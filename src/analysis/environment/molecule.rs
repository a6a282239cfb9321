//! The paper's `Molecule` (section 8.3): the names and markers of the threads in one step.
//!
//! Nodes that are known to be equal are merged. Constraints only take full effect in
//! [`Molecule::sync`], which must come before any question is asked.

use super::atom::{classify, distinct_pairs};
use super::marker_graph::MarkerGraph;
use super::{Atom, MarkerNode, MoleculeExtension, NameNode, Names, Set};
use crate::program::{Letter, Program, Scope, Variable};
use smallvec::SmallVec;
use std::any::Any;

/// What an atom keeps of the molecule that it is taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// The paper's example 8.1: labels, equalities and disequalities.
    Labels,
    /// Those, and the relations between markers.
    Markers,
}

#[derive(Clone)]
pub(super) struct NameFacts {
    pub merged_into: NameNode,
    pub labels: Set,
    /// The scopes of `labels`.
    pub scopes: Set,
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
    /// Sorted pairs of representatives, the smaller first, after `sync`.
    pub(super) distinct_names: Vec<(NameNode, NameNode)>,
    pub(super) distinct_markers: Vec<(MarkerNode, MarkerNode)>,
    pub(super) extension: Option<Box<dyn MoleculeExtension>>,
    /// Whether something was learnt whose consequences are still to be drawn.
    pub(super) is_stale: bool,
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
            extension: None,
            is_stale: false,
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
        let extension = self.extension.take();
        Molecule { names, markers, distinct_names, distinct_markers, extension, ..*self }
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
        self.is_stale = true;
        node
    }

    fn add_name(&mut self, labels: Set, marker: MarkerNode, fresh: bool) -> NameNode {
        let node = NameNode(self.names.len() as u32);
        let scopes = self.scopes_of(&labels);
        self.names.push(NameFacts { merged_into: node, labels, scopes, marker, fresh });
        self.is_stale = true;
        node
    }

    pub(super) fn scopes_of(&self, labels: &Set) -> Set {
        labels.iter().map(|label| self.program[Variable(label)].scope.0).collect()
    }

    /// The paper's •: adds a thread that `atom` describes, and gives its marker and the names in its slots.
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
        if let Some(theirs) = atom.extension.as_deref() {
            self.extension.get_or_insert_with(|| theirs.for_molecule()).add(theirs, name(0));
        }
        (root(self, 0), atom.class_of.iter().map(|&class| name(class)).collect())
    }

    /// A free name of the system.
    pub fn constant(&mut self, variable: Variable) -> NameNode {
        self.add_name(Set::of(variable.0), MarkerNode::EMPTY, false)
    }

    /// A marker that is not new, of which only the newest letter is known.
    pub fn marker_with(&mut self, letter: Letter) -> MarkerNode {
        self.add_marker(Some(Set::of(letter.0)), None)
    }

    /// A name that is not new, of which only the restriction and the marker are known.
    pub fn stamped(&mut self, restriction: Variable, marker: MarkerNode) -> NameNode {
        self.add_name(Set::of(restriction.0), marker, false)
    }

    /// Its extension, if it has one of this type.
    pub fn extension<T: MoleculeExtension>(&self) -> Option<&T> {
        (self.extension.as_deref()? as &dyn Any).downcast_ref()
    }

    pub fn extension_mut<T: MoleculeExtension>(&mut self) -> Option<&mut T> {
        (self.extension.as_deref_mut()? as &mut dyn Any).downcast_mut()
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
        self.restricted_to(domain, marker, names, self.extension.as_deref())
    }

    /// What is known of one name, apart from all others and without the extension.
    pub fn project_name(&self, domain: Domain, name: NameNode) -> Atom {
        self.restricted_to(domain, MarkerNode::EMPTY, [name].into_iter(), None)
    }

    fn restricted_to(
        &self,
        domain: Domain,
        marker: MarkerNode,
        names: impl Iterator<Item = NameNode>,
        extension: Option<&dyn MoleculeExtension>,
    ) -> Atom {
        let (class_of, mut classes) = classify(names.map(|name| self.representative(name)));
        let extension = extension.map(|extension| {
            let mut all = classes.to_vec();
            let projected = extension.project(self, &mut all);
            classes = all.into();
            projected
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
        Atom { class_of, labels, distinct, markers, extension, alternatives: Box::default() }
    }
}

impl Names for Molecule<'_> {
    fn program(&self) -> &Program {
        self.program
    }

    fn representative(&self, node: NameNode) -> NameNode {
        Molecule::representative(self, node)
    }

    fn labels(&self, node: NameNode) -> &Set {
        Molecule::labels(self, node)
    }
}
