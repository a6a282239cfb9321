//! A copy for each number of a range, and what becomes of a number outside it.

use super::scope::{Expanded, Fault, count, error, numeral};
use super::state::{Expander, Position, Task, guard};
use crate::syntax::ast::{Label, Name, Process, RangeCheck};
use crate::syntax::numbers::forms::Ranged;
use crate::syntax::words::fresh;
use std::ptr::from_ref;

/// A name that is none of them passes a guard for each, one inside the other.
const MOST_RECEIVED: usize = 500;

/// The copies of one term.
pub struct Copies<'a, 'f> {
    pub term: &'f Process,
    pub variable: &'a Name,
    pub bounds: (i32, i32),
    pub is_choice: bool,
    /// Adds the tasks that make one of them, the last first.
    pub each: &'a dyn Fn(&mut Vec<Task<'f>>, i32, Position),
}

impl<'f> Expander<'f> {
    /// Where a term stands that is only there if something `holds`. With `None`, it is `0`.
    ///
    /// If no copy has the term, one is kept under a guard that fails.
    pub fn enter(&mut self, term: &'f Process, holds: bool, at: Position) -> Option<Position> {
        if holds {
            return Some(at);
        }
        let address = from_ref(term);
        let is_kept = self.known.as_ref().is_some_and(|known| {
            self.picked.contains(&address)
                || !known.nodes.contains(&address) && self.used.nodes.insert(address)
        });
        if !is_kept {
            self.tasks.push(Task::Done(Process::Nil));
            return None;
        }
        let zero = || numeral(0, term.place());
        self.tasks.push(Task::WrapAny(guard(zero(), false, zero(), Process::Nil)));
        Some(Position { is_left_out: true, ..at })
    }

    pub fn repeat(&mut self, copies: &Copies<'_, 'f>, at: Position) -> Expanded<()> {
        let Copies { term, variable, bounds: (low, high), is_choice, each } = *copies;
        let Some(at) = self.enter(term, low <= high, at) else { return Ok(()) };
        let needs_all = !at.is_left_out || self.picked.contains(&from_ref(term));
        let high = if needs_all { high.max(low) } else { low };
        let count = count((low, high));
        self.scope.spend(count.saturating_mul(2 + variable.text.len() / 8), variable.span)?;
        self.tasks.push(Task::Join { count, is_choice });
        for value in (low..=high).rev() {
            self.tasks.push(Task::Leave(self.scope.mark()));
            each(&mut self.tasks, value, Position { is_summand: is_choice, ..at });
            self.tasks.push(Task::Assign(variable.text.clone(), value));
        }
        Ok(())
    }

    /// `[v = 0] … | [v = 1] … | [v != 0] [v != 1] stop`, for a variable whose value only a run has.
    pub fn split(
        &mut self,
        (term, variable): (&'f Process, &Name),
        (binder, ranged, bounds): (&Name, &Ranged, (i32, i32)),
        next: &dyn Fn(Position) -> Task<'f>,
        at: Position,
    ) -> Expanded<()> {
        let span = variable.span;
        if count(bounds) > MOST_RECEIVED {
            let message =
                format!("`{}` can receive too many numbers: the limit is 500", variable.text);
            return error(span, message, None);
        }
        let test = |equal, value, body| guard(variable.clone(), equal, numeral(value, span), body);
        let mut outside = Process::Nil;
        if !at.is_left_out {
            let cause = format!("({} outside {}..{})", variable.text, bounds.0, bounds.1);
            let stop = self.stop(out_of_range(binder, ranged, variable.clone(), cause))?;
            outside =
                (bounds.0..=bounds.1).rev().fold(stop, |body, value| test(false, value, body));
        }
        let is_choice = at.is_summand;
        self.tasks.extend([Task::Join { count: 2, is_choice }, Task::Done(outside)]);
        let each = |tasks: &mut Vec<Task<'f>>, value, at| {
            tasks.extend([Task::WrapAny(test(true, value, Process::Nil)), next(at)]);
        };
        let copies = Copies { term, variable, bounds, is_choice, each: &each };
        self.repeat(&copies, Position { depends_on_run: true, ..at })
    }

    /// A thread that stays for ever, and violates the claim by being there.
    pub fn stop(&mut self, fault: Fault) -> Expanded<Process> {
        let Fault { span: declared, claim, cause, culprit } = fault;
        let cause = if culprit.is_some() { cause } else { format!("({cause})") };
        let culprit = culprit.unwrap_or_else(|| numeral(0, declared));
        let (checks, span) = (&mut self.numbers.checks, culprit.span);
        let position = *self.checks.entry(declared).or_insert_with(|| {
            let label = fresh(&format!("outside{}", checks.len() + 1), &mut self.taken);
            checks.push(RangeCheck { text: claim, label: Name { text: label, span: declared } });
            checks.len() - 1
        });
        let text = format!("{}@case={}", checks[position].label.text, self.numbers.stops.len() + 1);
        self.scope.spend(1 + cause.len() / 8, span)?;
        self.numbers.stops.insert(text.clone(), cause);
        Ok(Process::Call {
            label: Label { text, written: true, span },
            definition: Name { text: self.stop.clone(), span },
            arguments: vec![culprit],
        })
    }
}

pub fn out_of_range(binder: &Name, ranged: &Ranged, culprit: Name, cause: String) -> Fault {
    Fault {
        span: binder.span,
        claim: format!("{} stays in {}", ranged.variable, ranged.range),
        culprit: Some(culprit),
        cause,
    }
}
