//! Matching a message against a pattern, on a molecule. It mirrors `semantics::matching`.
//!
//! A step becomes one reaction for each row that each of its seals can have, and for each key pair
//! that can open it.

use super::attacker::{self, Known};
use crate::analysis::environment::{Atom, Frame, Molecule, NameNode, Reaction, Set};
use crate::analysis::fixpoint::Reader;
use crate::meter;
use crate::program::{Action, Operand, Pattern, Program, Variable};

/// The most reactions that one step may become.
const MOST_REACTIONS: usize = 5_000;

/// The iterate that rows and the attacker's knowledge are read from.
#[derive(Clone, Copy)]
pub struct Source<'s> {
    pub state: &'s Reader<'s>,
    /// Told what each pattern is about to look at. No result depends on it.
    pub observer: &'s dyn Fn(&Molecule, Inspection),
}

#[derive(Clone, Copy)]
pub enum Inspection {
    Key(NameNode),
    /// With another name, or with `None` for one that the attacker chooses.
    Comparison(NameNode, Option<NameNode>),
}

/// A reaction whose first party has matched a part of its pattern.
#[derive(Clone)]
pub struct Receiving<'a> {
    pub reaction: Reaction<'a>,
    pub values: Vec<(Variable, NameNode)>,
    frame: Frame,
}

impl<'a> Receiving<'a> {
    /// The ways in which the thread of `frame` can match a message, or one that the attacker makes
    /// up. `None` if they are too many.
    pub fn all(
        reaction: Reaction<'a>,
        frame: Frame,
        patterns: &[Pattern],
        sent: Option<&[NameNode]>,
        source: Source,
    ) -> Option<Vec<Self>> {
        Self { reaction, values: Vec::new(), frame }.parts(patterns, sent, source)
    }

    fn parts(
        self,
        patterns: &[Pattern],
        sent: Option<&[NameNode]>,
        source: Source,
    ) -> Option<Vec<Self>> {
        let mut ways = vec![self];
        for (index, pattern) in patterns.iter().enumerate() {
            for mut way in std::mem::take(&mut ways) {
                match (sent, pattern) {
                    (Some(sent), _) => ways.extend(way.part(pattern, sent[index], source)?),
                    (None, Pattern::Equal(other)) => {
                        let name = way.operand(*other);
                        (source.observer)(
                            &way.reaction.molecule,
                            Inspection::Comparison(name, None),
                        );
                        ways.extend(way.knowing(Known::Name(name), source));
                    }
                    (None, _) => {
                        let Some(name) = attacker::any_known(&mut way.reaction, source.state)
                        else {
                            continue;
                        };
                        ways.extend(way.part(pattern, name, source)?);
                    }
                }
                if ways.len() > MOST_REACTIONS || meter::is_over() {
                    return None;
                }
            }
        }
        Some(ways)
    }

    fn knowing(self, needed: Known, source: Source) -> impl Iterator<Item = Self> {
        let Self { reaction, values, frame } = self;
        let ways = attacker::knowing(reaction, needed, source.state).into_iter();
        ways.map(move |reaction| Self { reaction, values: values.clone(), frame })
    }

    fn operand(&self, operand: Operand) -> NameNode {
        match operand {
            Operand::Held(variable) => self.reaction.name(self.frame, variable),
            Operand::Bound(variable) => {
                let bound = self.values.iter().find(|entry| entry.0 == variable);
                bound.expect("a pattern binds a variable before it reads it").1
            }
        }
    }

    fn part(mut self, pattern: &Pattern, name: NameNode, source: Source) -> Option<Vec<Self>> {
        match pattern {
            Pattern::Bind(variable) => self.values.push((*variable, name)),
            Pattern::Equal(other) => {
                let other = self.operand(*other);
                (source.observer)(
                    &self.reaction.molecule,
                    Inspection::Comparison(other, Some(name)),
                );
                self.reaction.molecule.equate(other, name);
            }
            Pattern::Seal { key, fields } => {
                let opener = self.operand(*key);
                return self.open(name, opener, fields, source);
            }
        }
        Some(vec![self])
    }

    /// One way for each row that the seal can have, and those in which the attacker forged it.
    fn open(
        mut self,
        seal: NameNode,
        opener: NameNode,
        patterns: &[Pattern],
        source: Source,
    ) -> Option<Vec<Self>> {
        let (program, mut ways) = (self.reaction.program(), Vec::new());
        if !self.reaction.molecule.sync() {
            return Some(ways);
        }
        (source.observer)(&self.reaction.molecule, Inspection::Key(opener));
        let mut go_on = |way: Self, sent: Option<&[NameNode]>| {
            ways.extend(way.parts(patterns, sent, source)?);
            (ways.len() <= MOST_REACTIONS).then_some(())
        };
        for label in self.reaction.molecule.labels(seal).iter().map(Variable) {
            if program.is_invented(label) {
                let mut forged = self.clone();
                forged.reaction.molecule.restrict(seal, &Set::of(label.0));
                for way in forged.knowing(Known::InverseOf(opener), source) {
                    go_on(way, None)?;
                }
            }
            let Some(row) = program[label].row else { continue };
            let Action::Seal { name, key, ref fields } = program[row].action else { continue };
            if fields.len() != patterns.len() {
                continue;
            }
            for atom in source.state.atom(row).map_or(&[][..], Atom::alternatives) {
                let keys = atom.labels(program.slot(row, key));
                for pairing in pairings(program, keys, self.reaction.molecule.labels(opener)) {
                    meter::spend(200);
                    let mut way = self.clone();
                    let frame = way.reaction.consult(row, atom);
                    let node = |variable| way.reaction.name(frame, variable);
                    let (name, key) = (node(name), node(key));
                    let sent: Vec<_> = fields.iter().copied().map(node).collect();
                    let molecule = &mut way.reaction.molecule;
                    molecule.equate(seal, name);
                    pairing.assume(program, molecule, key, opener);
                    if molecule.sync() {
                        go_on(way, Some(&sent))?;
                    }
                }
            }
        }
        Some(ways)
    }
}

/// How a name can open the seals under a key.
enum Pairing {
    /// It has this label, and one `(new pk/sk)` made both.
    Written(Variable),
    /// The attacker invented both. They may be one name, or a key pair of its own.
    Invented(Variable),
    /// It is the key, and has one of these labels.
    Same(Set),
}

/// Those that the labels of the two allow.
fn pairings(program: &Program, keys: &Set, openers: &Set) -> Vec<Pairing> {
    let (mut all, mut same) = (Vec::new(), Set::default());
    let wanted = keys.iter().map(|key| program.opener(Variable(key)));
    for label in wanted.filter(|label| openers.contains(label.0)) {
        if program[label].inverse.is_some() {
            all.push(Pairing::Written(label));
        } else if program.is_invented(label) {
            all.push(Pairing::Invented(label));
        } else {
            same.insert(label.0);
        }
    }
    if !same.is_empty() {
        all.push(Pairing::Same(same));
    }
    all
}

impl Pairing {
    fn assume(&self, program: &Program, molecule: &mut Molecule, key: NameNode, opener: NameNode) {
        match *self {
            Pairing::Written(label) | Pairing::Invented(label) => {
                molecule.restrict(opener, &Set::of(label.0));
                molecule.restrict(key, &Set::of(program.opener(label).0));
                if let Pairing::Written(_) = self {
                    molecule.equate_markers(molecule.marker_of(opener), molecule.marker_of(key));
                }
            }
            Pairing::Same(ref labels) => {
                molecule.restrict(opener, labels);
                molecule.equate(opener, key);
            }
        }
    }
}
