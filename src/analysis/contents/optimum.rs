//! The largest value of a sum of counters, by linear programming.

use super::linear_program::{LinearProgram, Maximum, NEARBY_ATTEMPTS, Reach, Rows, bound_nearby};
use super::{Counter, Reduced};
use crate::linear::{Row, Tableau};
use num_bigint::BigInt;

impl Reduced {
    /// An upper bound on `objective`: its exact maximum over the rational points that satisfy the box,
    /// the equalities and the ties between `y` and `z`, rounded down. `None` if there is no bound.
    pub fn maximum(&self, objective: &[(Counter, BigInt)]) -> Option<BigInt> {
        let (system, objective, bounds) =
            (&*self.system, self.row(objective), self.bounds.to_vec());
        let equations = &system.state_equations;
        let rows = Rows {
            count: equations.len(),
            row: &|position| &equations[position].1,
            uses: system.state_uses(),
        };
        let mut reach = Reach::new(system, &bounds, &objective, rows.count);
        while reach.spread(&rows) {}
        let tableau = Tableau::new(reach.rows.iter().map(|&position| &equations[position]));
        let mut program = LinearProgram::new(tableau, &bounds);
        program.tie_flags(&reach);
        match program.maximise(objective) {
            Maximum::Bounded(optimum) => Some(optimum.value.floor().to_big().to_integer()),
            Maximum::Unbounded => None,
            // Any bound holds of no valuation.
            Maximum::Empty => Some(BigInt::ZERO),
        }
    }

    /// As [`Self::maximum`], but any bound up to `enough` will do. In a large class, the rows near
    /// the objective usually give one.
    pub fn bound(&self, objective: &[(Counter, BigInt)], enough: &BigInt) -> Option<BigInt> {
        let system = &*self.system;
        let rows = Rows {
            count: system.rows(),
            row: &|position| system.row(position),
            uses: &system.uses,
        };
        let (row, limit) = (self.row(objective), enough.clone().into());
        let attempts = if system.is_small() { 1 } else { NEARBY_ATTEMPTS };
        match bound_nearby(system, &self.bounds.to_vec(), &rows, &row, &limit, attempts) {
            Some(_) => Some(enough.clone()),
            None => self.maximum(objective),
        }
    }

    /// The objective without the counters that were never met, which are 0.
    pub(super) fn row(&self, objective: &[(Counter, BigInt)]) -> Row {
        let term = |(counter, coefficient): &(Counter, BigInt)| {
            Some((self.system.variable(*counter)?, coefficient.clone()))
        };
        objective.iter().filter_map(term).collect()
    }
}
