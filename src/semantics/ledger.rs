//! What only accumulates in a run: seals, facts, and what the context knows.

use super::facts::derive;
use super::markers::{Marker, Name};
use crate::meter;
use crate::program::{Fact, Program};
use smallvec::SmallVec;

#[derive(Clone, Debug)]
pub struct Seal {
    pub name: Name,
    pub key: Name,
    pub fields: SmallVec<[Name; 4]>,
}

#[derive(Clone, Default)]
pub struct Ledger {
    /// In the order in which the context learnt or invented them.
    pub known: Vec<Name>,
    /// Each name that the context invented, with how many of `known` it had by then. It may make a
    /// seal of such a name when that is first opened, but only from those.
    pub invented: Vec<(Name, usize)>,
    /// The invented names that a thread has used to open a seal of the system, each after the key of
    /// that seal. The two are a key pair of the context's, unless they are one name.
    pub inverses: Vec<(Name, Name)>,
    pub seals: Vec<Seal>,
    pub facts: Vec<Fact<Name>>,
    /// Whether more facts follow than could be derived.
    pub lacks_facts: bool,
    /// The newest of the markers that the context has used.
    pub(super) clock: Option<Marker>,
}

impl Name {
    /// The name that opens the seals under this one, unless the context invented it.
    pub fn opener(self, program: &Program) -> Name {
        Name { restriction: program.opener(self.restriction), ..self }
    }
}

impl Ledger {
    pub fn knows(&self, name: Name) -> bool {
        self.known.contains(&name)
    }

    pub fn seal(&self, name: Name) -> Option<&Seal> {
        self.seals.iter().find(|seal| seal.name == name)
    }

    pub fn size(&self) -> usize {
        self.known.len() + self.seals.len() + self.facts.len()
    }

    /// The context opens at once whatever it can.
    pub(super) fn learn(&mut self, program: &Program, names: impl IntoIterator<Item = Name>) {
        let mut pending: Vec<_> = names.into_iter().collect();
        pending.reverse();
        while let Some(name) = pending.pop() {
            meter::spend(self.size() / 2);
            if self.knows(name) {
                continue;
            }
            self.known.push(name);
            for seal in &self.seals {
                let opener = seal.key.opener(program);
                if (seal.name == name && self.knows(opener))
                    || (opener == name && self.knows(seal.name))
                {
                    pending.extend(seal.fields.iter().rev());
                }
            }
        }
    }

    pub(super) fn assume(&mut self, program: &Program, fact: Fact<Name>) {
        if !self.facts.contains(&fact) {
            self.facts.push(fact);
            let closed = if self.lacks_facts { self.facts.len() } else { self.facts.len() - 1 };
            self.lacks_facts |= !derive(&program.rules, &mut self.facts, closed).1;
        }
    }
}
