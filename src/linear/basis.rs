//! The pivoting loop that brings a point within its bounds.
//!
//! It follows Dutertre and de Moura, *A Fast Linear-Arithmetic Solver for DPLL(T)* (2006). With a
//! rule that minds a cost, it is the dual simplex method.

use super::rational::Rational;
use super::row::{Row, Variable};
use super::tableau::Tableau;
use crate::meter;

/// A tableau, and a point that satisfies its equations.
pub struct Basis<'a> {
    pub tableau: Tableau<'a>,
    pub values: Vec<Rational>,
}

/// A basic variable that is out of bounds.
pub struct Excess {
    /// That of its line.
    pub position: usize,
    /// What must be added to it.
    pub gap: Rational,
}

/// Knows the bounds, and chooses the pivots.
pub trait PivotRule {
    fn leaving(&self, basis: &Basis) -> Option<Excess>;

    /// A variable of the line that can move so as to close the gap.
    fn entering(&self, basis: &Basis, excess: &Excess) -> Option<Variable>;

    /// Whether another pivot can be afforded.
    fn may_pivot(&self) -> bool {
        true
    }

    /// The line at `position` is no longer solved for `left`.
    fn pivoted(&mut self, _basis: &Basis, _position: usize, _left: Variable) {}
}

pub enum Feasibility {
    Feasible,
    /// The line at this position cannot hold within the bounds.
    Infeasible(usize),
    /// The meter or the rule ended the search.
    Unknown,
}

impl Basis<'_> {
    /// The variables that are not basic must be within their bounds.
    pub fn make_feasible(&mut self, rule: &mut impl PivotRule) -> Feasibility {
        while !meter::is_over() {
            let Some(excess) = rule.leaving(self) else { return Feasibility::Feasible };
            let Some(entering) = rule.entering(self, &excess) else {
                return Feasibility::Infeasible(excess.position);
            };
            if !rule.may_pivot() {
                break;
            }
            let line = &self.tableau.lines[excess.position];
            let (left, coefficient) =
                (line.basic, line.row.get(entering).expect("it is in the row"));
            self.advance(entering, &(&-&excess.gap / coefficient));
            self.tableau.pivot(excess.position, entering);
            rule.pivoted(self, excess.position, left);
        }
        Feasibility::Unknown
    }

    pub fn evaluate(&self, row: &Row) -> Rational {
        meter::spend(row.len());
        let mut sum = Rational::ZERO;
        for (variable, coefficient) in row.terms() {
            sum.add_product(coefficient, &self.values[*variable]);
        }
        sum
    }

    /// Adds `step` to a variable that is not basic, and lets the basic ones follow.
    pub fn advance(&mut self, variable: Variable, step: &Rational) {
        if step.is_zero() {
            return;
        }
        self.values[variable] += step;
        let back = -step;
        for line in &self.tableau.lines {
            if let Some(coefficient) = line.row.get(variable) {
                self.values[line.basic].add_product(coefficient, &back);
            }
        }
    }
}
