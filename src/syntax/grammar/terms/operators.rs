//! `|` and `+`, and how tightly each binds.

use super::reader::Reader;
use crate::syntax::ast::{Calculus, Name, Process};
use crate::syntax::draft::{Dispute, Stopped, push_operand};
use std::mem;

impl Reader<'_, '_> {
    /// Reads a `|` or a `+`, if there is one.
    pub(super) fn operator(&mut self) -> Result<bool, Stopped> {
        let is_choice = match self.rest.text(0) {
            "+" => true,
            "|" => false,
            _ => return Ok(false),
        };
        let span = self.rest.0[0].span;
        if is_choice && self.grammar.calculus == Calculus::Ambients {
            self.report(&self.rest.expected("`|` (the ambient calculus has no choice)"))?;
        }
        if self.group.bracket.is_none() && self.group.plus.or(self.group.bar).is_none() {
            self.note_wide_head();
        }
        if is_choice { &mut self.group.plus } else { &mut self.group.bar }.get_or_insert(span);
        if is_choice == self.is_choice_weaker() {
            let operand = self.join_strong();
            push_operand(&mut self.group.weak, operand);
        }
        let doubled = !is_choice && self.rest.text(1) == "|" && self.rest.0[1].glued;
        self.rest = self.rest.skip(1 + usize::from(doubled));
        Ok(true)
    }

    fn note_wide_head(&mut self) {
        match self.outer.last().and_then(|outer| outer.heads.last()).map(|head| &head.node) {
            Some(Process::Restriction { names, .. })
                if !self.grammar.dialect.prefixes.sequences =>
            {
                self.add_dispute(names.clone(), true)
            }
            Some(head) => {
                if let Some(remark) = self.grammar.dialect.operators.wide_match {
                    self.draft.remark(remark, head.place());
                }
            }
            _ => {}
        }
    }

    fn is_choice_weaker(&self) -> bool {
        self.grammar.dialect.operators.weak_choice
    }

    fn join_strong(&mut self) -> Process {
        let operands = mem::take(&mut self.group.strong);
        self.join(operands, !self.is_choice_weaker())
    }

    fn join(&mut self, mut operands: Vec<Process>, is_choice: bool) -> Process {
        match (operands.len(), self.group.plus.zip(self.grammar.dialect.operators.internal_choice))
        {
            (1, _) => operands.remove(0),
            (_, Some((plus, remark))) if is_choice => {
                self.draft.remark(remark, plus);
                let silent = |branch: Process| {
                    let place = branch.first_span().unwrap_or(plus);
                    branch.after_silent_step(place)
                };
                Process::Choice(operands.into_iter().map(silent).collect())
            }
            _ if is_choice => Process::Choice(operands),
            _ => Process::Parallel(operands),
        }
    }

    pub(super) fn close(&mut self) -> Process {
        let end = self.rest.place_in(self.whole).start;
        for &dispute in &self.group.disputes {
            self.draft.disputes[dispute].disputed.end = end;
        }
        if let (Some(remark), Some(plus), Some(_)) =
            (self.grammar.dialect.operators.mixed, self.group.plus, self.group.bar)
        {
            self.draft.remark(remark, plus);
        }
        let last = self.join_strong();
        let mut operands = mem::take(&mut self.group.weak);
        push_operand(&mut operands, last);
        self.join(operands, self.is_choice_weaker())
    }

    pub(super) fn add_dispute(&mut self, names: Vec<Name>, wide: bool) {
        self.group.disputes.push(self.draft.disputes.len());
        self.draft.disputes.push(Dispute { names, wide, disputed: self.rest.0[0].span });
    }
}
