//! Equations in echelon form that is not reduced, and so stays as sparse as they came.

use super::rational::Rational;
use super::row::Row;
use crate::meter;
use std::collections::BTreeMap;

/// A row is long beside one that is this many times shorter.
const LONG_ROW: usize = 12;

/// For each variable, the row whose highest variable it is. That row is 1 there.
pub struct Echelon(Vec<Option<Row>>);

impl Echelon {
    pub fn new(variables: usize) -> Self {
        Self(vec![None; variables])
    }

    /// Adds a row, and says whether it is independent of the others.
    pub fn insert(&mut self, mut row: Row) -> bool {
        while let Some(highest) = row.highest() {
            row.normalise(highest);
            let Some(known) = &mut self.0[highest] else {
                self.0[highest] = Some(row);
                return true;
            };
            if row.len() < known.len() {
                std::mem::swap(&mut row, known);
            }
            row = match row.len() > LONG_ROW * known.len() {
                true => self.cancel_shorter(&row),
                false => row.plus(&-&Rational::ONE, known),
            };
        }
        false
    }

    /// Cancels the highest variable of a long row for as long as a row that is no longer can,
    /// without copying it each time.
    fn cancel_shorter(&self, row: &Row) -> Row {
        let mut terms = BTreeMap::new();
        terms.extend(row.terms().iter().cloned());
        while let Some((&highest, value)) = terms.last_key_value()
            && let Some(known) = self.0[highest].as_ref().filter(|known| known.len() <= terms.len())
        {
            meter::spend(4 * known.len());
            let factor = -value;
            for (variable, coefficient) in known.terms() {
                let sum = terms.entry(*variable).or_insert(Rational::ZERO);
                sum.add_product(&factor, coefficient);
                if sum.is_zero() {
                    terms.remove(variable);
                }
            }
        }
        Row::new(terms.into_iter().collect())
    }

    /// By increasing highest variable.
    pub fn into_rows(self) -> impl Iterator<Item = Row> {
        self.0.into_iter().flatten()
    }
}
