//! What an atom says of its slots, for people.

use super::atom::classify;
use super::marker_graph::MarkerGraph;
use super::{Atom, Set};
use crate::sorted::StableSort;

/// `tail` applied so many times to the marker of a variable, or of the thread itself.
#[derive(Clone, Copy)]
pub struct MarkerTerm {
    pub slot: Option<usize>,
    pub tails: usize,
}

impl Atom {
    /// What it says of these slots alone, without its extension. The cost hardly depends on the others.
    pub fn only(&self, slots: &[usize]) -> Atom {
        let (class_of, classes) = classify(slots.iter().map(|&slot| self.class_of[slot]));
        let number = |class| classes.iter().position(|&kept| kept == class).map(|at| at as u32);
        let pairs = self.distinct.iter().filter_map(|&(a, b)| number(a).zip(number(b)));
        let mut distinct: Vec<_> = pairs.map(|(a, b)| (a.min(b), a.max(b))).collect();
        distinct.stable_sort();
        let markers = self.markers.as_ref().map(|graph| {
            let roots = [0].into_iter().chain(classes.iter().map(|&class| class as usize + 1));
            let node = |index: u32| &graph.nodes[index as usize];
            MarkerGraph::around(
                roots.map(|root| graph.roots[root]),
                |index| node(index).letters.clone(),
                |index| node(index).tail,
            )
        });
        let labels = classes.iter().map(|&class| self.labels[class as usize].clone()).collect();
        Atom { class_of, labels, distinct, markers, extension: None, alternatives: Box::default() }
    }

    /// The first slot of a class, unless it is one that an extension added.
    pub fn slot_of(&self, class: u32) -> Option<usize> {
        (class < self.held()).then(|| self.first_slot(class))
    }

    /// How many classes its variables make. They come before those of an extension.
    fn held(&self) -> u32 {
        self.class_of.iter().max().map_or(0, |last| last + 1)
    }

    fn first_slot(&self, class: u32) -> usize {
        // Classes are numbered by first occurrence.
        let later = self.class_of[class as usize..].iter().position(|&other| other == class);
        class as usize + later.expect("no class is empty")
    }

    /// The equalities (true) and disequalities (false) between slots that labels do not imply.
    pub fn relations(&self) -> impl Iterator<Item = (usize, bool, usize)> {
        let held = self.held();
        let firsts = self.class_of.iter().map(|&class| self.first_slot(class));
        let equal = firsts
            .enumerate()
            .filter(|(slot, first)| slot != first)
            .map(|(slot, first)| (first, true, slot));
        equal.chain(
            (self.distinct.iter().filter(move |pair| pair.1 < held))
                .map(|&(a, b)| (self.first_slot(a), false, self.first_slot(b))),
        )
    }

    /// Equalities between markers, but for those that are always empty.
    pub fn marker_relations(&self) -> Vec<(MarkerTerm, MarkerTerm)> {
        let Some(graph) = &self.markers else { return Vec::new() };
        let mut terms: Vec<Option<MarkerTerm>> = vec![None; graph.nodes.len()];
        let mut relations = Vec::new();
        let mut name =
            |terms: &mut Vec<Option<MarkerTerm>>, node: u32, term| match terms[node as usize] {
                Some(_) if graph.nodes[node as usize].tail == Some(node) => {}
                Some(first) => relations.push((first, term)),
                None => terms[node as usize] = Some(term),
            };
        for (root, &node) in graph.roots[..=self.held() as usize].iter().enumerate() {
            let slot = root.checked_sub(1).map(|class| self.first_slot(class as u32));
            name(&mut terms, node, MarkerTerm { slot, tails: 0 });
        }
        for (index, node) in graph.nodes.iter().enumerate() {
            if let (Some(tail), Some(term)) = (node.tail, terms[index]) {
                name(&mut terms, tail, MarkerTerm { tails: term.tails + 1, ..term });
            }
        }
        relations
    }

    /// For the thread's marker and that of each class: the letters that it may have, newest first,
    /// as far as they are known, and whether it ends there.
    pub fn marker_letters(&self) -> Vec<(Option<usize>, Vec<&Set>, bool)> {
        let Some(graph) = &self.markers else { return Vec::new() };
        let word = |(root, &first): (usize, &u32)| {
            let (mut path, mut next) = (Vec::new(), Some(first));
            while let Some(node) = next.filter(|node| !path.contains(node)) {
                path.push(node);
                next = graph.nodes[node as usize].tail;
            }
            // Only the empty marker is its own tail.
            let ends = next.is_some() && path.pop().is_some();
            let letters = path.iter().map(|&node| &graph.nodes[node as usize].letters).collect();
            (root.checked_sub(1).map(|class| self.first_slot(class as u32)), letters, ends)
        };
        graph.roots[..=self.held() as usize].iter().enumerate().map(word).collect()
    }
}
