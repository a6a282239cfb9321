//! The parts of a program that only protocols have: a context, patterns, facts and rules.

use super::{Point, Variable};
use crate::syntax::ast::Name;
use smallvec::SmallVec;

/// Whatever runs beside an open system.
pub struct Attacker {
    pub point: Point,
    /// The restriction of the names that it invents. They have a scope of their own.
    pub invented: Variable,
    /// The names that it knows from the start.
    pub public: Vec<Variable>,
    /// Sorted. For some restrictions, a point whose variable is any of their names that it knows.
    /// The fields of these tell the keys of honest partners from those that it was given.
    pub leaks: Vec<(Variable, Point)>,
}

impl Attacker {
    pub fn leak(&self, restriction: Variable) -> Option<Point> {
        self.leaks
            .binary_search_by_key(&restriction, |leak| leak.0)
            .ok()
            .map(|index| self.leaks[index].1)
    }
}

/// The grammar bounds its depth.
#[derive(Clone, PartialEq, Eq)]
pub enum Pattern {
    Bind(Variable),
    Equal(Operand),
    Seal { key: Operand, fields: Vec<Pattern> },
}

/// In an unfolded copy, one variable can be both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Held(Variable),
    /// By an earlier part of the pattern.
    Bound(Variable),
}

/// The restrictions that a guard `[x in {a, b}]` names.
pub struct Family {
    pub written: Vec<Name>,
    /// Sorted.
    pub restrictions: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fact<Argument> {
    /// Its position among the program's predicates.
    pub predicate: u32,
    pub arguments: SmallVec<[Argument; 4]>,
}

/// Its variables are numbered from 0.
pub struct Rule {
    pub head: Fact<usize>,
    pub body: Vec<Fact<usize>>,
    pub variables: usize,
    pub text: String,
}

impl<Argument: Copy> Fact<Argument> {
    pub fn map<Other>(&self, change: impl FnMut(Argument) -> Other) -> Fact<Other> {
        let arguments = self.arguments.iter().copied().map(change).collect();
        Fact { predicate: self.predicate, arguments }
    }

    pub fn try_map<Other>(
        &self,
        change: impl FnMut(Argument) -> Option<Other>,
    ) -> Option<Fact<Other>> {
        let arguments = self.arguments.iter().copied().map(change).collect::<Option<_>>()?;
        Some(Fact { predicate: self.predicate, arguments })
    }
}

impl Family {
    pub fn has(&self, restriction: Variable) -> bool {
        self.restrictions.binary_search(&restriction).is_ok()
    }
}

impl Pattern {
    /// The same, with other variables of the thread.
    pub(super) fn renamed(&self, rename: &impl Fn(Variable) -> Variable) -> Self {
        let operand = |operand: Operand| match operand {
            Operand::Held(variable) => Operand::Held(rename(variable)),
            Operand::Bound(_) => operand,
        };
        match self {
            Self::Bind(_) => self.clone(),
            Self::Equal(other) => Self::Equal(operand(*other)),
            Self::Seal { key, fields } => Self::Seal {
                key: operand(*key),
                fields: fields.iter().map(|field| field.renamed(rename)).collect(),
            },
        }
    }

    /// Adds the variables of the thread that it reads.
    pub(super) fn note_held(&self, held: &mut Vec<Variable>) {
        if let Self::Equal(Operand::Held(variable))
        | Self::Seal { key: Operand::Held(variable), .. } = self
        {
            held.push(*variable);
        }
        if let Self::Seal { fields, .. } = self {
            fields.iter().for_each(|field| field.note_held(held));
        }
    }

    pub fn is_seal(&self) -> bool {
        matches!(self, Self::Seal { .. })
    }
}
