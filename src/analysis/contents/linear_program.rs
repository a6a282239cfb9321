//! Linear programs over the rows of a system that are near an objective.

use super::system::System;
use super::{Interval, Kind};
use crate::linear::{Optimum, Rational, Row, Simplex, Tableau, Uses, Variable};
use crate::meter;
use rustc_hash::FxHashMap;

/// The box alone, then with the nearest rows, then with their neighbours.
pub const NEARBY_ATTEMPTS: usize = 3;

/// With more rows than this, such an attempt is no shortcut.
const MOST_NEARBY: usize = 300;

/// Some rows, and their index.
pub struct Rows<'a> {
    pub count: usize,
    pub row: &'a dyn Fn(usize) -> &'a Row,
    pub uses: &'a Uses,
}

/// Takes in ever more distant `rows`, in at most so many `attempts`, until they and `bounds` keep
/// `objective` within `limit`. Gives that optimum, and the source of each of its slack variables.
pub fn bound_nearby(
    system: &System,
    bounds: &[Interval],
    rows: &Rows,
    objective: &Row,
    limit: &Rational,
    attempts: usize,
) -> Option<(Optimum, Vec<Source>)> {
    let mut reach = Reach::new(system, bounds, objective, rows.count);
    for attempt in 0..attempts {
        // The first rings are tried one by one and the later ones in bulk, so a long chain needs few programs.
        let rings = (0..1 << attempt.saturating_sub(3)).take_while(|_| reach.spread(rows));
        let is_stuck = attempt > 0 && rings.count() == 0;
        if is_stuck
            || (attempts <= NEARBY_ATTEMPTS && reach.rows.len() > MOST_NEARBY)
            || meter::is_over()
        {
            break;
        }
        let mut program = LinearProgram::new(Tableau::new([]), bounds);
        for &position in reach.rows.iter().take_while(|_| !meter::is_over()) {
            program.require((rows.row)(position), Interval::ZERO, Source::Row(position));
        }
        program.tie_flags(&reach);
        let sources = std::mem::take(&mut program.sources);
        if let Maximum::Bounded(optimum) = program.maximise(objective.clone())
            && optimum.value.floor() <= *limit
        {
            return Some((optimum, sources));
        }
    }
    None
}

/// The rows and variables that are connected to an objective. A fixed variable connects nothing.
pub struct Reach<'a> {
    system: &'a System,
    bounds: &'a [Interval],
    pub rows: Vec<usize>,
    has_row: Vec<bool>,
    has_variable: Vec<bool>,
    /// Whether the objective or a row has the variable, and not just its partner.
    is_mentioned: Vec<bool>,
    frontier: Vec<Variable>,
}

impl<'a> Reach<'a> {
    /// `rows` is how many there are to reach.
    pub fn new(system: &'a System, bounds: &'a [Interval], objective: &Row, rows: usize) -> Self {
        meter::spend(bounds.len());
        let mut reach = Self {
            system,
            bounds,
            rows: Vec::new(),
            has_row: vec![false; rows],
            has_variable: vec![false; bounds.len()],
            is_mentioned: vec![false; bounds.len()],
            frontier: Vec::new(),
        };
        reach.take_variables(objective);
        reach
    }

    fn take_variables(&mut self, row: &Row) {
        row.keys().for_each(|variable| self.is_mentioned[variable] = true);
        let partners = &self.system.partners;
        for variable in row.keys().flat_map(|key| [Some(key), partners[key]]).flatten() {
            let is_new = !std::mem::replace(&mut self.has_variable[variable], true);
            if is_new && !self.bounds[variable].is_fixed() {
                self.frontier.push(variable);
            }
        }
    }

    /// Takes the rows that mention the newest variables, and says whether there were any.
    pub fn spread(&mut self, rows: &Rows) -> bool {
        let before = self.rows.len();
        for variable in std::mem::take(&mut self.frontier) {
            for &position in &rows.uses[variable] {
                if !std::mem::replace(&mut self.has_row[position], true) {
                    self.rows.push(position);
                    self.take_variables((rows.row)(position));
                }
            }
        }
        self.rows.len() > before
    }
}

/// Where a constraint of a program comes from.
#[derive(Clone, Copy)]
pub enum Source {
    /// The row at this position.
    Row(usize),
    /// `z ≤ y`.
    Definition,
    /// `y ≤ n × z`, for this `y` and its upper bound `n`.
    Ceiling(Variable),
}

pub enum Maximum {
    Empty,
    Bounded(Optimum),
    Unbounded,
}

pub struct LinearProgram<'a> {
    tableau: Tableau<'a>,
    /// The line of each of the system's variables that is basic.
    lines: FxHashMap<Variable, usize>,
    /// The system's variables, then a slack variable for each of `sources`.
    bounds: Vec<Interval>,
    sources: Vec<Source>,
}

impl<'a> LinearProgram<'a> {
    pub fn new(tableau: Tableau<'a>, bounds: &[Interval]) -> Self {
        let lines = tableau.lines.iter().map(|line| line.basic).zip(0..).collect();
        Self { tableau, lines, bounds: bounds.to_vec(), sources: Vec::new() }
    }

    fn require(&mut self, row: &Row, within: Interval, source: Source) {
        let lines = row.keys().filter_map(|variable| self.lines.get(&variable));
        let substituted = lines.fold(row.clone(), |row, &position| {
            let line = &self.tableau.lines[position];
            row.cancel(line.basic, &line.row).unwrap_or(row)
        });
        self.tableau.define_as(self.bounds.len(), &substituted);
        self.bounds.push(within);
        self.sources.push(source);
    }

    /// Adds what is linear in "`y ≥ 1` exactly when `z = 1`", for each `z` that is mentioned.
    pub fn tie_flags(&mut self, reach: &Reach) {
        let system = reach.system;
        let mentioned = (0..system.variables()).filter(|&variable| reach.is_mentioned[variable]);
        for flag in mentioned.filter(|&variable| system.is(variable, Kind::Happened)) {
            let Some(steps) = system.partners[flag].filter(|_| !meter::is_over()) else { continue };
            let natural = Interval::at_least(0);
            self.require(
                &Row::from_iter([(steps, 1_i64), (flag, -1)]),
                natural,
                Source::Definition,
            );
            if let Some(high) = self.bounds[steps].high {
                let row = Row::new(vec![(flag, high.into()), (steps, -&Rational::ONE)]);
                self.require(&row, natural, Source::Ceiling(steps));
            }
        }
    }

    pub fn maximise(self, objective: Row) -> Maximum {
        match Simplex::feasible(self.tableau, &self.bounds) {
            Some(simplex) => {
                simplex.maximise(objective).map_or(Maximum::Unbounded, Maximum::Bounded)
            }
            None => Maximum::Empty,
        }
    }
}
