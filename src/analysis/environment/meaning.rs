//! The meaning of an atom, which the trials hold the analysis to.

use super::Atom;
use crate::program::Variable;
use crate::semantics::{Ledger, Marker, Markers, Name};

/// What a run has made so far.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    pub markers: &'a Markers,
    pub births: &'a [(Name, Vec<(Variable, Name)>)],
    pub ledger: &'a Ledger,
}

impl Atom {
    /// Whether it allows a thread with this marker and these names.
    pub fn contains(&self, markers: &Markers, marker: Marker, names: &[Name]) -> bool {
        self.contains_after(
            Past { markers, births: &[], ledger: &Ledger::default() },
            marker,
            names,
        )
    }

    pub fn contains_after(&self, past: Past, marker: Marker, names: &[Name]) -> bool {
        let allows = |atom: &Atom| {
            atom.values(past, names).is_some_and(|values| atom.allows(past, marker, &values))
        };
        allows(self) && self.cases().iter().any(allows)
    }

    /// The name that each class stands for.
    fn values(&self, past: Past, names: &[Name]) -> Option<Vec<Name>> {
        let mut values = vec![None; self.labels.len()];
        let assign = |values: &mut [Option<Name>], class: u32, name| {
            (*values[class as usize].get_or_insert(name) == name).then_some(())
        };
        for (&class, &name) in self.class_of.iter().zip(names) {
            assign(&mut values, class, name)?;
        }
        if let Some(protocol) = &self.protocol {
            for class in protocol.constants.iter() {
                let restriction = Variable(self.labels[class as usize].single()?);
                assign(&mut values, class, Name { restriction, marker: Marker::EMPTY })?;
            }
            for &(owner, key, class) in &protocol.relations.fields {
                let birth =
                    past.births.iter().find(|birth| Some(birth.0) == values[owner as usize])?;
                assign(&mut values, class, birth.1.iter().find(|field| field.0 == key)?.1)?;
            }
        }
        values.into_iter().collect()
    }

    fn allows(&self, past: Past, marker: Marker, values: &[Name]) -> bool {
        let mut facts = self.protocol.iter().flat_map(|protocol| &protocol.relations.facts);
        let related = self
            .labels
            .iter()
            .zip(values)
            .all(|(labels, name)| labels.contains(name.restriction.0))
            && self.distinct.iter().all(|&(a, b)| values[a as usize] != values[b as usize])
            && self.protocol.iter().flat_map(|protocol| &protocol.hidden).zip(values).all(
                |(hidden, &name)| hidden.contains(name.restriction.0) || past.ledger.knows(name),
            )
            && facts.all(|fact| {
                past.ledger.facts.contains(&fact.0.map(|class| values[class as usize]))
            });
        let Some(graph) = &self.markers else { return related };
        let mut words = vec![None; graph.nodes.len()];
        let roots = [marker].into_iter().chain(values.iter().map(|name| name.marker));
        let mut pending: Vec<_> = graph.roots.iter().copied().zip(roots).collect();
        while let Some((index, marker)) = pending.pop() {
            let (node, (letter, tail)) = (&graph.nodes[index as usize], past.markers.split(marker));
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
