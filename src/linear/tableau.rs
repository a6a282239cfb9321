//! Equations solved for some of their variables, and the pivot that changes which.

use super::row::{Row, Variable};
use crate::meter;
use std::borrow::Cow;

/// An equation that is 1 at its basic variable, which no other line of the tableau mentions.
pub struct Line<'a> {
    pub basic: Variable,
    /// Borrowed until a pivot changes it.
    pub row: Cow<'a, Row>,
}

pub struct Tableau<'a> {
    pub lines: Vec<Line<'a>>,
}

impl<'a> Tableau<'a> {
    /// Takes rows that are solved already, each after its basic variable.
    pub fn new(rows: impl IntoIterator<Item = &'a (Variable, Row)>) -> Self {
        let line =
            |(basic, row): &'a (Variable, Row)| Line { basic: *basic, row: Cow::Borrowed(row) };
        Self { lines: rows.into_iter().map(line).collect() }
    }

    pub fn owned(rows: impl Iterator<Item = (Variable, Row)>) -> Self {
        Self { lines: rows.map(|(basic, row)| Line { basic, row: Cow::Owned(row) }).collect() }
    }

    /// An equal combination that mentions no basic variable.
    pub fn substitute(&self, mut row: Row) -> Row {
        meter::spend(self.lines.len());
        for line in &self.lines {
            row = row.cancel(line.basic, &line.row).unwrap_or(row);
        }
        row
    }

    /// Adds the equation `slack = row`, for a new variable `slack`.
    pub fn define(&mut self, slack: Variable, row: Row) {
        self.define_as(slack, &self.substitute(row));
    }

    /// The same, for a row that mentions no basic variable.
    pub fn define_as(&mut self, slack: Variable, row: &Row) {
        let terms = row.terms().iter().map(|(variable, value)| (*variable, -value));
        let row = terms.chain([(slack, 1_i64.into())]).collect();
        self.lines.push(Line { basic: slack, row: Cow::Owned(row) });
    }

    /// Solves a line for `entering`, which it must mention.
    pub fn pivot(&mut self, position: usize, entering: Variable) {
        meter::spend(self.lines.len());
        let (before, rest) = self.lines.split_at_mut(position);
        let (line, after) = rest.split_first_mut().expect("the line is in the tableau");
        line.basic = entering;
        line.row.to_mut().normalise(entering);
        for other in before.iter_mut().chain(after) {
            if let Some(row) = other.row.cancel(entering, &line.row) {
                other.row = Cow::Owned(row);
            }
        }
    }
}
