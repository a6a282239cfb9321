//! The threads that an atom of a protocol stands for. The trials hold the analysis to it.

use crate::analysis::environment::Atom;
use crate::program::Variable;
use crate::semantics::{Ledger, Marker, Markers, Name};

/// What a run has made so far.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    pub markers: &'a Markers,
    pub births: &'a [(Name, Vec<(Variable, Name)>)],
    pub ledger: &'a Ledger,
}

impl Past<'_> {
    /// Whether `atom` allows a thread with this marker and these names.
    pub fn allows(self, atom: &Atom, marker: Marker, names: &[Name]) -> bool {
        let allows = |atom: &Atom| {
            self.values(atom, names).is_some_and(|values| {
                atom.allows(self.markers, marker, &values) && self.bears_out(atom, &values)
            })
        };
        allows(atom) && atom.alternatives().iter().any(allows)
    }

    /// The name that each class stands for.
    fn values(self, atom: &Atom, names: &[Name]) -> Option<Vec<Name>> {
        let mut values = atom.values(names)?;
        let assign = |values: &mut [Option<Name>], class: u32, name| {
            (*values[class as usize].get_or_insert(name) == name).then_some(())
        };
        if let Some(protocol) = atom.protocol() {
            for class in protocol.constants.iter() {
                let restriction = Variable(atom.class_labels(class).single()?);
                assign(&mut values, class, Name { restriction, marker: Marker::EMPTY })?;
            }
            for &(owner, key, class) in &protocol.relations.fields {
                let birth =
                    self.births.iter().find(|birth| Some(birth.0) == values[owner as usize])?;
                assign(&mut values, class, birth.1.iter().find(|field| field.0 == key)?.1)?;
            }
        }
        values.into_iter().collect()
    }

    /// Whether the facts hold, and the attacker knows what it is said to.
    fn bears_out(self, atom: &Atom, values: &[Name]) -> bool {
        let Some(protocol) = atom.protocol() else { return true };
        let (mut hidden, mut facts) =
            (protocol.hidden.iter().zip(values), protocol.relations.facts.iter());
        hidden.all(|(hidden, &name)| hidden.contains(name.restriction.0) || self.ledger.knows(name))
            && facts
                .all(|fact| self.ledger.facts.contains(&fact.0.map(|class| values[class as usize])))
    }
}
