//! The simplex method on bounded variables, in exact arithmetic.
//!
//! Both phases choose the lowest variable among the candidates (Bland's rule), so neither can cycle.

use super::Interval;
use super::basis::{Basis, Excess, Feasibility, PivotRule};
use super::rational::Rational;
use super::row::{Row, Variable};
use super::tableau::Tableau;
use crate::meter;

/// A rational point that satisfies a tableau's equations and lies in a box.
pub struct Simplex<'a> {
    basis: Basis<'a>,
    rule: Bland<'a>,
}

pub struct Optimum {
    pub value: Rational,
    /// The objective in terms of variables that are at the bound where they make it largest. This is
    /// the solution of the dual: only the bounds of these variables matter.
    pub costs: Row,
}

impl<'a> Simplex<'a> {
    /// `None` if there is no point. If the meter ends the search first, the result maximises nothing.
    pub fn feasible(tableau: Tableau<'a>, bounds: &'a [Interval]) -> Option<Self> {
        let values = bounds.iter().map(|interval| interval.low.into()).collect();
        let (mut basis, mut rule) = (Basis { tableau, values }, Bland { bounds });
        for line in &basis.tableau.lines {
            basis.values[line.basic] = &basis.values[line.basic] - &basis.evaluate(&line.row);
        }
        match basis.make_feasible(&mut rule) {
            Feasibility::Infeasible(_) => None,
            Feasibility::Feasible | Feasibility::Unknown => Some(Self { basis, rule }),
        }
    }

    /// `None` if the objective is unbounded, or if the meter ends the search for a bound.
    pub fn maximise(self, objective: Row) -> Option<Optimum> {
        let Self { mut basis, rule } = self;
        let mut costs = basis.tableau.substitute(objective);
        while !meter::is_over() {
            meter::spend(costs.len() + 2 * basis.tableau.lines.len());
            let mut wishes =
                costs.terms().iter().map(|(variable, cost)| (*variable, cost.is_positive()));
            let Some((entering, up)) =
                wishes.find(|&(variable, up)| rule.can_move(&basis, variable, up))
            else {
                return Some(Optimum { value: basis.evaluate(&costs), costs });
            };
            let (distance, blocking) = rule.first_obstacle(&basis, entering, up)?;
            basis.advance(entering, &if up { distance } else { -&distance });
            if let Some(position) = blocking {
                basis.tableau.pivot(position, entering);
                costs = costs.cancel(entering, &basis.tableau.lines[position].row).unwrap_or(costs);
            }
        }
        None
    }
}

struct Bland<'a> {
    bounds: &'a [Interval],
}

impl Bland<'_> {
    /// How far a variable is from its bound in one direction: negative if past it, `None` if it has none.
    fn room(&self, basis: &Basis, variable: Variable, up: bool) -> Option<Rational> {
        let (Interval { low, high }, value) = (self.bounds[variable], &basis.values[variable]);
        if up { high.map(|high| &Rational::from(high) - value) } else { Some(value - &low.into()) }
    }

    fn can_move(&self, basis: &Basis, variable: Variable, up: bool) -> bool {
        self.room(basis, variable, up).is_none_or(|room| room.is_positive())
    }

    /// How far `entering` can move, and the line that stops it unless its own bound does.
    fn first_obstacle(
        &self,
        basis: &Basis,
        entering: Variable,
        up: bool,
    ) -> Option<(Rational, Option<usize>)> {
        let own = self.room(basis, entering, up).map(|room| (room, entering, None));
        let others = basis.tableau.lines.iter().enumerate().filter_map(|(position, line)| {
            let coefficient = line.row.get(entering)?;
            let room = self.room(basis, line.basic, coefficient.is_positive() != up)?;
            Some((&room / &coefficient.abs(), line.basic, Some(position)))
        });
        others.chain(own).min().map(|(distance, _, position)| (distance, position))
    }
}

impl PivotRule for Bland<'_> {
    fn leaving(&self, basis: &Basis) -> Option<Excess> {
        let lines = basis.tableau.lines.iter().enumerate();
        let all = lines.filter_map(|(position, line)| {
            let excess = |up| self.room(basis, line.basic, up).filter(Rational::is_negative);
            let gap = excess(true).or_else(|| excess(false).map(|room| -&room))?;
            Some((line.basic, Excess { position, gap }))
        });
        all.min_by_key(|entry| entry.0).map(|entry| entry.1)
    }

    fn entering(&self, basis: &Basis, excess: &Excess) -> Option<Variable> {
        meter::spend(2 * basis.tableau.lines.len());
        let line = &basis.tableau.lines[excess.position];
        let found = line.row.terms().iter().find(|(variable, coefficient)| {
            let up = coefficient.is_positive() != excess.gap.is_positive();
            *variable != line.basic && self.can_move(basis, *variable, up)
        });
        found.map(|term| term.0)
    }
}
