//! The dual simplex method, for many questions that differ only in their bounds.
//!
//! Each question resumes from the basis that answered the last one.

use super::basis::{Basis, Excess, Feasibility, PivotRule};
use super::{Rational, Row, Tableau, Variable};
use crate::meter;

/// After this many pivots of one question, Bland's rule takes over, which cannot cycle.
const BOLD_PIVOTS: usize = 200;
/// The most terms that the tableau may fill up to.
const MOST_TERMS: usize = 8_000_000;

/// Minimises a sum, over the rational points that satisfy some equations and lie within bounds.
pub struct DualSimplex {
    basis: Basis<'static>,
    rule: LeastCost,
    /// The variables whose bounds have changed since the last question.
    moved: Vec<Variable>,
}

struct LeastCost {
    /// The sum, over the variables that are not basic. One with a negative cost is at its ceiling.
    costs: Row,
    floors: Vec<Rational>,
    ceilings: Vec<Option<Rational>>,
    is_basic: Vec<bool>,
    terms: usize,
    /// Those of the current question.
    pivots: usize,
}

impl DualSimplex {
    /// Each line comes after its basic variable, and is 1 there. `costs` mentions none of these, and
    /// has no negative coefficient. At first, every variable has the floor 0 and no ceiling.
    pub fn new(variables: usize, lines: impl Iterator<Item = (Variable, Row)>, costs: Row) -> Self {
        let tableau = Tableau::owned(lines);
        let mut is_basic = vec![false; variables];
        tableau.lines.iter().for_each(|line| is_basic[line.basic] = true);
        let zeros = vec![Rational::ZERO; variables];
        let rule = LeastCost {
            costs,
            floors: zeros.clone(),
            ceilings: vec![None; variables],
            is_basic,
            terms: tableau.lines.iter().map(|line| line.row.len()).sum(),
            pivots: 0,
        };
        Self { basis: Basis { tableau, values: zeros }, rule, moved: Vec::new() }
    }

    pub fn variables(&self) -> usize {
        self.basis.values.len()
    }

    /// `floor` must not be above `ceiling`.
    pub fn set_bounds(&mut self, variable: Variable, floor: Rational, ceiling: Option<Rational>) {
        (self.rule.floors[variable], self.rule.ceilings[variable]) = (floor, ceiling);
        self.moved.push(variable);
    }

    /// Gives a new variable that equals `row`, with the floor 0 and no ceiling.
    pub fn add_row(&mut self, row: Row) -> Variable {
        let variable = self.variables();
        self.basis.values.push(self.basis.evaluate(&row));
        self.basis.tableau.define(variable, row);
        self.rule.floors.push(Rational::ZERO);
        self.rule.ceilings.push(None);
        self.rule.is_basic.push(true);
        variable
    }

    /// Finds a point of least cost. After a ceiling that held the cost down is lifted, the points are
    /// still within bounds but may cost more than the least.
    pub fn solve(&mut self) -> Feasibility {
        let Self { basis, rule, moved } = self;
        for variable in moved.drain(..).filter(|&variable| !rule.is_basic[variable]) {
            let wants_more = rule.costs.get(variable).is_some_and(Rational::is_negative);
            let bound = match &rule.ceilings[variable] {
                Some(ceiling) if wants_more => ceiling,
                _ => &rule.floors[variable],
            };
            if wants_more && rule.ceilings[variable].is_none() {
                rule.costs = rule.costs.only(|other| other != variable);
            }
            if *bound != basis.values[variable] {
                meter::spend(basis.tableau.lines.len());
                basis.advance(variable, &(bound - &basis.values[variable]));
            }
        }
        rule.pivots = 0;
        basis.make_feasible(rule)
    }

    pub fn value(&self, variable: Variable) -> &Rational {
        &self.basis.values[variable]
    }

    /// By how much the sum grows with a variable that is not basic.
    pub fn cost(&self, variable: Variable) -> &Rational {
        self.rule.costs.get(variable).unwrap_or(&Rational::ZERO)
    }

    /// The equation that [`Feasibility::Infeasible`] points to. It follows from those that were given.
    pub fn line(&self, position: usize) -> &Row {
        &self.basis.tableau.lines[position].row
    }

    /// Whether that line's own variable is too large, and not too small.
    pub fn is_above_ceiling(&self, position: usize) -> bool {
        let basic = self.basis.tableau.lines[position].basic;
        self.basis.values[basic] > self.rule.floors[basic]
    }
}

impl LeastCost {
    fn can_move(&self, variable: Variable, value: &Rational, up: bool) -> bool {
        match up {
            true => self.ceilings[variable].as_ref().is_none_or(|ceiling| value < ceiling),
            false => *value > self.floors[variable],
        }
    }
}

impl PivotRule for LeastCost {
    /// That of the shortest line, or else the lowest.
    fn leaving(&self, Basis { tableau, values }: &Basis) -> Option<Excess> {
        meter::spend(tableau.lines.len() / 3);
        let broken = tableau.lines.iter().enumerate().filter_map(|(position, line)| {
            let (value, floor) = (&values[line.basic], &self.floors[line.basic]);
            let ceiling = self.ceilings[line.basic].as_ref().filter(|&ceiling| value > ceiling);
            Some((position, line, if value < floor { floor } else { ceiling? }))
        });
        let is_bold = self.pivots < BOLD_PIVOTS;
        let (position, line, bound) = broken
            .min_by_key(|(_, line, _)| (if is_bold { line.row.len() } else { 0 }, line.basic))?;
        Some(Excess { position, gap: bound - &values[line.basic] })
    }

    /// The one that closes the gap at the least cost.
    fn entering(&self, basis: &Basis, excess: &Excess) -> Option<Variable> {
        let line = &basis.tableau.lines[excess.position];
        meter::spend(2 * line.row.len());
        let helping = line.row.terms().iter().filter(|(variable, coefficient)| {
            let up = coefficient.is_positive() != excess.gap.is_positive();
            *variable != line.basic && self.can_move(*variable, &basis.values[*variable], up)
        });
        let ratio = |(variable, coefficient): &&(Variable, Rational)| {
            self.costs.get(*variable).map_or(Rational::ZERO, |cost| (cost / coefficient).abs())
        };
        helping.min_by_key(ratio).map(|term| term.0)
    }

    fn may_pivot(&self) -> bool {
        self.terms <= MOST_TERMS
    }

    fn pivoted(&mut self, basis: &Basis, position: usize, left: Variable) {
        let (lines, line) = (&basis.tableau.lines, &basis.tableau.lines[position]);
        meter::spend(lines.len());
        if let Some(costs) = self.costs.cancel(line.basic, &line.row) {
            self.costs = costs;
        }
        (self.is_basic[left], self.is_basic[line.basic]) = (false, true);
        self.terms = lines.iter().map(|line| line.row.len()).sum();
        self.pivots += 1;
    }
}
