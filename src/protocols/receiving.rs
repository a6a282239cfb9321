//! Matching a message against a pattern, on a molecule. It mirrors `semantics::matching`.
//!
//! A step becomes one reaction for each row that each of its seals can have, and for each key pair
//! that can open it.

use super::attacker::{self, Known};
use crate::analysis::environment::{Frame, NameNode, Reaction, Set};
use crate::analysis::fixpoint::Reader;
use crate::meter;
use crate::program::{Action, Operand, Pattern, Variable};

/// The most reactions that one step may become.
const MOST_REACTIONS: usize = 5_000;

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
        state: &Reader,
    ) -> Option<Vec<Self>> {
        Self { reaction, values: Vec::new(), frame }.parts(patterns, sent, state)
    }

    fn parts(
        self,
        patterns: &[Pattern],
        sent: Option<&[NameNode]>,
        state: &Reader,
    ) -> Option<Vec<Self>> {
        let mut ways = vec![self];
        for (index, pattern) in patterns.iter().enumerate() {
            for mut way in std::mem::take(&mut ways) {
                match (sent, pattern) {
                    (Some(sent), _) => ways.extend(way.part(pattern, sent[index], state)?),
                    (None, Pattern::Equal(other)) => {
                        let name = way.operand(*other);
                        ways.extend(way.knowing(Known::Name(name), state));
                    }
                    (None, _) => {
                        let Some(name) = attacker::any_known(&mut way.reaction, state) else {
                            continue;
                        };
                        ways.extend(way.part(pattern, name, state)?);
                    }
                }
                if ways.len() > MOST_REACTIONS || meter::is_over() {
                    return None;
                }
            }
        }
        Some(ways)
    }

    fn knowing(self, needed: Known, state: &Reader) -> impl Iterator<Item = Self> {
        let Self { reaction, values, frame } = self;
        let ways = attacker::knowing(reaction, needed, state).into_iter();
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

    fn part(mut self, pattern: &Pattern, name: NameNode, state: &Reader) -> Option<Vec<Self>> {
        match pattern {
            Pattern::Bind(variable) => self.values.push((*variable, name)),
            Pattern::Equal(other) => self.reaction.molecule.equate(self.operand(*other), name),
            Pattern::Seal { key, fields } => {
                let opener = self.operand(*key);
                return self.open(name, opener, fields, state);
            }
        }
        Some(vec![self])
    }

    fn open(
        mut self,
        seal: NameNode,
        opener: NameNode,
        patterns: &[Pattern],
        state: &Reader,
    ) -> Option<Vec<Self>> {
        let (program, mut ways) = (self.reaction.program(), Vec::new());
        if !self.reaction.molecule.sync() {
            return Some(ways);
        }
        for label in self.reaction.molecule.labels(seal).iter().map(Variable) {
            if program.is_invented(label) {
                let mut forged = self.clone();
                forged.reaction.molecule.restrict(seal, &Set::of(label.0));
                for way in forged.knowing(Known::InverseOf(opener), state) {
                    ways.extend(way.parts(patterns, None, state)?);
                    if ways.len() > MOST_REACTIONS {
                        return None;
                    }
                }
            }
            let Some(row) = program[label].row else { continue };
            let Action::Seal { name, key, ref fields } = program[row].action else { continue };
            if fields.len() != patterns.len() {
                continue;
            }
            let Some(atom) = state.atom(row) else {
                continue;
            };
            for alternative in atom.alternatives() {
                let openers = alternative
                    .labels(program.slot(row, key))
                    .iter()
                    .map(|key| program.opener(Variable(key)));
                let mut openers: Vec<_> = openers
                    .filter(|label| self.reaction.molecule.labels(opener).contains(label.0))
                    .collect();
                // The names that are their own openers need not be told apart.
                let own: Set = openers
                    .extract_if(.., |label| program[*label].inverse.is_none())
                    .map(|label| label.0)
                    .collect();
                for pair in openers.into_iter().map(Some).chain((!own.is_empty()).then_some(None)) {
                    meter::spend(200);
                    let mut way = self.clone();
                    let frame = way.reaction.consult(row, alternative);
                    let node = |variable| way.reaction.name(frame, variable);
                    let (name, key, sent) = (
                        node(name),
                        node(key),
                        fields.iter().copied().map(node).collect::<Vec<_>>(),
                    );
                    let molecule = &mut way.reaction.molecule;
                    molecule.equate(seal, name);
                    match pair {
                        Some(label) => {
                            molecule.restrict(opener, &Set::of(label.0));
                            molecule.restrict(key, &Set::of(program.opener(label).0));
                            molecule.equate_markers(
                                molecule.marker_of(opener),
                                molecule.marker_of(key),
                            );
                        }
                        None => {
                            molecule.restrict(opener, &own);
                            molecule.equate(opener, key);
                        }
                    }
                    if molecule.sync() {
                        ways.extend(way.parts(patterns, Some(&sent), state)?);
                    }
                    if ways.len() > MOST_REACTIONS {
                        return None;
                    }
                }
            }
        }
        Some(ways)
    }
}
