//! The paper's γ: the threads that an atom stands for. The trials hold the analysis to it.

use super::Atom;
use crate::semantics::{Marker, Markers, Name};

impl Atom {
    /// Whether it allows a thread with this marker and these names. It must have no extension.
    pub fn contains(&self, markers: &Markers, marker: Marker, names: &[Name]) -> bool {
        let values = self.values(names).and_then(|values| values.into_iter().collect());
        values.is_some_and(|values: Vec<Name>| self.allows(markers, marker, &values))
    }

    /// The name that each class stands for, but for those of an extension. `None` if two slots of
    /// one class differ.
    pub fn values(&self, names: &[Name]) -> Option<Vec<Option<Name>>> {
        let mut values = vec![None; self.labels.len()];
        let mut slots = self.class_of.iter().zip(names);
        slots
            .all(|(&class, &name)| *values[class as usize].get_or_insert(name) == name)
            .then_some(values)
    }

    pub fn class_labels(&self, class: u32) -> &super::Set {
        &self.labels[class as usize]
    }

    /// Whether the labels, disequalities and markers hold of one name for each class.
    pub fn allows(&self, markers: &Markers, marker: Marker, values: &[Name]) -> bool {
        let related = self
            .labels
            .iter()
            .zip(values)
            .all(|(labels, name)| labels.contains(name.restriction.0))
            && self.distinct.iter().all(|&(a, b)| values[a as usize] != values[b as usize]);
        let Some(graph) = &self.markers else { return related };
        let mut words = vec![None; graph.nodes.len()];
        let roots = [marker].into_iter().chain(values.iter().map(|name| name.marker));
        let mut pending: Vec<_> = graph.roots.iter().copied().zip(roots).collect();
        while let Some((index, marker)) = pending.pop() {
            let (node, (letter, tail)) = (&graph.nodes[index as usize], markers.split(marker));
            match words[index as usize].replace(marker) {
                Some(known) if known != marker => return false,
                Some(_) => {}
                None if !node.letters.contains(letter.0) => return false,
                None => pending.extend(node.tail.map(|next| (next, tail))),
            }
        }
        related
    }
}
