//! Matching a message against a pattern, with the context choosing what no thread has sent.
//!
//! The context never builds a seal ahead. It invents a name, and says what that holds when a
//! thread first opens it, from what it knew when it invented it. Nothing else can tell the two apart.
//!
//! Nor does it say ahead which of its names are key pairs. Two of them become one when a thread first
//! opens with one what was sealed under the other. It knows both, so it loses nothing by waiting.

use super::configuration::Thread;
use super::ledger::{Ledger, Seal};
use super::markers::{Marker, Name};
use crate::meter;
use crate::program::{Action, Operand, Pattern, Point, Program, Variable};
use smallvec::SmallVec;

/// What a thread takes in.
#[derive(Default)]
pub struct Receipt {
    pub message: SmallVec<[Name; 4]>,
    pub values: Vec<(Variable, Name)>,
    /// As in the ledger. Until the step is taken, the marker of each is its position, counted down from the last.
    pub invented: Vec<(Name, usize)>,
    pub inverses: Vec<(Name, Name)>,
    pub seals: Vec<Seal>,
}

/// A name that the context has yet to choose.
pub struct Choice<'a> {
    pub pattern: &'a Pattern,
    /// Each gift that may do, with its name. The last invents one.
    pub options: Vec<(u32, Name)>,
}

enum Stop<'a> {
    Fails,
    Wants(Choice<'a>),
}

pub(super) struct Matcher<'a> {
    program: &'a Program,
    ledger: &'a Ledger,
    thread: &'a Thread,
    gifts: std::slice::Iter<'a, u32>,
    receipt: Receipt,
    /// The seals whose contents the context is choosing, the outermost first.
    unfinished: SmallVec<[Name; 2]>,
}

/// The part of the context's knowledge that a name is chosen from: the first so many names, and those
/// that it invented from the same.
#[derive(Clone, Copy)]
struct Source {
    known: usize,
}

impl Receipt {
    /// How many names the context invents in the same step before this one, if it invents it.
    pub fn position(&self, name: Name) -> Option<usize> {
        self.invented.iter().position(|entry| entry.0 == name)
    }
}

impl<'a> Matcher<'a> {
    /// Whether taking `point` with this `sender` needs more than copying its names.
    pub fn is_needed(program: &Program, point: Point, has_sender: bool) -> bool {
        !program[point].pattern.is_empty() || (!has_sender && program[point].is_input())
    }

    /// `Err(None)` if the message does not match, or if gifts are left over.
    pub fn run(
        (program, ledger): (&'a Program, &'a Ledger),
        (thread, point): (&'a Thread, Point),
        patterns: &'a [Pattern],
        sender: Option<(&Thread, Point)>,
        gifts: &'a [u32],
    ) -> Result<Receipt, Option<Choice<'a>>> {
        meter::spend(20 + ledger.size());
        let (receipt, unfinished) = Default::default();
        let mut matcher =
            Self { program, ledger, thread, gifts: gifts.iter(), receipt, unfinished };
        for (index, pattern) in patterns.iter().enumerate() {
            let sent = match (sender, &program[point].action) {
                (Some((sender, at)), _) => {
                    Some(sender.value(program, program[at].message()[index]))
                }
                (_, Action::Case { subject, .. }) => Some(thread.value(program, *subject)),
                _ => None,
            };
            let known = ledger.known.len();
            let name = match sent {
                Some(name) => matcher.take(pattern, name).map(|()| name),
                None => matcher.give(pattern, Source { known }),
            };
            match name {
                Ok(name) => matcher.receipt.message.push(name),
                Err(Stop::Fails) => return Err(None),
                Err(Stop::Wants(choice)) => return Err(Some(choice)),
            }
        }
        if matcher.gifts.next().is_none() { Ok(matcher.receipt) } else { Err(None) }
    }

    fn operand(&self, operand: Operand) -> Name {
        match operand {
            Operand::Held(variable) => self.thread.value(self.program, variable),
            Operand::Bound(variable) => {
                let bound = self.receipt.values.iter().find(|entry| entry.0 == variable);
                bound.expect("a pattern binds a variable before it reads it").1
            }
        }
    }

    fn known(&self) -> impl Iterator<Item = Name> {
        self.ledger.known.iter().copied().chain(self.receipt.invented.iter().map(|entry| entry.0))
    }

    fn seal(&self, name: Name) -> Option<&Seal> {
        self.ledger.seals.iter().chain(&self.receipt.seals).find(|seal| seal.name == name)
    }

    /// How many names the context knew when it invented this one.
    fn basis(&self, name: Name) -> Option<usize> {
        let mut invented = self.ledger.invented.iter().chain(&self.receipt.invented);
        invented.find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    fn offers(&self, source: Source, (position, name): (usize, Name)) -> bool {
        position < source.known
            || (self.basis(name) == Some(source.known) && !self.holds_unfinished(name))
    }

    /// Whether putting this name in the seal that is being made would put a seal inside itself.
    fn holds_unfinished(&self, name: Name) -> bool {
        let (mut parts, mut next) = (SmallVec::<[Name; 8]>::from_elem(name, 1), 0);
        while let Some(&part) = parts.get(next).filter(|_| !self.unfinished.is_empty()) {
            if self.unfinished.contains(&part) {
                return true;
            }
            meter::spend(self.ledger.seals.len() + parts.len());
            for &inner in self.seal(part).iter().flat_map(|it| it.fields.iter().chain([&it.key])) {
                if !parts.contains(&inner) {
                    parts.push(inner);
                }
            }
            next += 1;
        }
        false
    }

    fn has(&self, source: Source, name: Name) -> bool {
        self.known()
            .position(|known| known == name)
            .is_some_and(|at| self.offers(source, (at, name)))
    }

    /// For a name that the context invented, the one that opens its seals, once that is settled.
    fn inverse(&self, name: Name) -> Option<Name> {
        let pairs = self.ledger.inverses.iter().chain(&self.receipt.inverses);
        pairs.flat_map(|&(a, b)| [(a, b), (b, a)]).find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    fn opens(&mut self, opener: Name, seal: &Seal) -> bool {
        let is_invented = |name| self.basis(name).is_some();
        // The context's own seals are made for the name that opens them, whatever its inverse.
        if !is_invented(opener) || !is_invented(seal.key) || is_invented(seal.name) {
            return seal.key == opener.opener(self.program);
        }
        match (self.inverse(opener), self.inverse(seal.key)) {
            (None, None) => {
                let is_plain = |name| self.seal(name).is_none();
                let can_be = opener == seal.key || (is_plain(opener) && is_plain(seal.key));
                if can_be {
                    self.receipt.inverses.push((seal.key, opener));
                }
                can_be
            }
            (inverse, _) => inverse == Some(seal.key),
        }
    }

    fn take(&mut self, pattern: &'a Pattern, name: Name) -> Result<(), Stop<'a>> {
        let (opener, patterns) = match pattern {
            Pattern::Bind(variable) => {
                self.receipt.values.push((*variable, name));
                return Ok(());
            }
            Pattern::Equal(other) => {
                return (self.operand(*other) == name).then_some(()).ok_or(Stop::Fails);
            }
            Pattern::Seal { key, fields } => (self.operand(*key), fields),
        };
        if let Some(seal) = self.seal(name).cloned() {
            if seal.fields.len() != patterns.len() || !self.opens(opener, &seal) {
                return Err(Stop::Fails);
            }
            return patterns
                .iter()
                .zip(seal.fields)
                .try_for_each(|(pattern, field)| self.take(pattern, field));
        }
        let source = Source { known: self.basis(name).ok_or(Stop::Fails)? };
        let key = opener.opener(self.program);
        self.unfinished.push(name);
        if !self.has(source, key) {
            return Err(Stop::Fails);
        }
        let fields =
            patterns.iter().map(|pattern| self.give(pattern, source)).collect::<Result<_, _>>()?;
        if self.inverse(name).is_some_and(|inverse| inverse != name) {
            return Err(Stop::Fails);
        }
        self.unfinished.pop();
        self.receipt.seals.push(Seal { name, key, fields });
        Ok(())
    }

    fn give(&mut self, pattern: &'a Pattern, source: Source) -> Result<Name, Stop<'a>> {
        if let Pattern::Equal(other) = pattern {
            return Some(self.operand(*other))
                .filter(|&name| self.has(source, name))
                .ok_or(Stop::Fails);
        }
        let restriction = self.program.context.as_ref().ok_or(Stop::Fails)?.invented;
        let count = self.receipt.invented.len();
        let new = (
            self.ledger.known.len() + count,
            Name { restriction, marker: Marker(u32::MAX - count as u32) },
        );
        let Some(&gift) = self.gifts.next() else {
            // A seal that is opened at once is bound to nothing, so any blank is as good as a new one.
            let fits = |name| !pattern.is_seal() || self.seal(name).is_some();
            let old = self
                .known()
                .enumerate()
                .filter(|&entry| self.offers(source, entry) && fits(entry.1));
            let options =
                old.chain([new]).map(|(position, name)| (position as u32, name)).collect();
            return Err(Stop::Wants(Choice { pattern, options }));
        };
        let old = self.known().enumerate().nth(gift as usize);
        let name = match old {
            Some(entry) if self.offers(source, entry) => entry.1,
            None if gift as usize == new.0 => {
                self.receipt.invented.push((new.1, source.known));
                new.1
            }
            _ => return Err(Stop::Fails),
        };
        self.take(pattern, name).map(|()| name)
    }
}
