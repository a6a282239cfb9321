//! One element's constraints as numbered rows, built once for all its reductions.

use super::affine::{Axis, Space};
use super::memo::{Alive, Memo};
use super::{Components, Counter, Interval, Kind};
use crate::linear::{Echelon, Rational, Row, Span, Uses, Variable, uses};
use crate::meter;
use crate::sorted::SortDistinct;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::rc::Rc;

/// The most equalities that a small class has.
const SMALL_CLASS: usize = 64;
/// A large class keeps few solved rows longer than this. They seldom narrow anything, and around a
/// ring of n processes there are n of them, each with n terms.
const LONGEST_ROW: usize = 16;
/// Nor any with a larger numerator or denominator. Along a cascade they grow with each stage.
const LARGEST_COEFFICIENT: i64 = 1 << 12;
/// The most terms that are added to the state equations so as to solve them for `born`.
const MOST_SUBSTITUTED: usize = 10_000;
/// An invariant is a conservation law if all its terms but this many have one sign.
const MOST_OPPOSED: usize = 4;

/// The variable that is always 1, whose coefficient is a row's constant. The element's counters
/// follow it in their order, then any slack variables of a linear program.
pub const ONE: Variable = 0;

/// Bound propagation sees only what a single row says, so the equalities are kept in two bases.
pub struct System {
    pub components: Components,
    pub space: Option<Rc<Space>>,
    counters: Vec<Counter>,
    numbers: Numbers,
    /// The stored interval of each variable.
    pub stored: Vec<Interval>,
    /// The `z` of each `y` and the `y` of each `z`.
    pub partners: Vec<Option<Variable>>,
    /// The equalities solved for the highest counters. History is eliminated first, so the place
    /// invariants, such as `x2 + x6 + x10 = born`, are among the rows. A large class leaves some out.
    pub solved: Span<Variable>,
    /// The equalities solved for the lowest counters, such as `x3 = y1,2 − y3,4`. Each row comes
    /// after the variable that it defines, and is 1 there.
    pub state_equations: Vec<(Variable, Row)>,
    /// The state equations that are not also in `solved`.
    distinct: Vec<usize>,
    /// Indexes [`Self::row`].
    pub uses: Uses,
    pub memo: Memo,
    pub alive: OnceCell<Option<Alive>>,
    state_uses: OnceCell<Uses>,
    pub(super) readable: OnceCell<Rc<(Vec<Row>, Uses)>>,
}

impl System {
    /// `stored` is sorted by counter.
    pub fn new(
        components: Components,
        stored: &[(Counter, Interval)],
        space: Option<Rc<Space>>,
    ) -> Self {
        let mut counters: Vec<_> = stored.iter().map(|entry| entry.0).collect();
        let others = space.iter().flat_map(|space| space.counters());
        let others = others.chain(stored.iter().filter_map(|entry| entry.0.partner()));
        let mut numbers = numbered(&counters);
        counters.extend(others.filter(|counter| !numbers.contains_key(counter)));
        if counters.len() > stored.len() {
            counters.sort_distinct();
            numbers = numbered(&counters);
        }

        let mut intervals = vec![Interval::ZERO; counters.len() + 1];
        intervals[ONE] = Interval::exactly(1);
        stored.iter().for_each(|(counter, interval)| intervals[numbers[counter]] = *interval);
        meter::spend(10 * counters.len());
        let partners = counters.iter().map(|counter| numbers.get(&counter.partner()?).copied());
        let state_equations =
            space.as_ref().map_or_else(Vec::new, |space| state_equations(space, &numbers));
        let solved = solve(&state_equations, &counters);
        let is_distinct = |&position: &usize| !has_row(&solved, &state_equations[position].1);
        let mut system = Self {
            components,
            stored: intervals,
            partners: [None].into_iter().chain(partners).collect(),
            distinct: (0..state_equations.len()).filter(is_distinct).collect(),
            space,
            counters,
            numbers,
            solved,
            state_equations,
            uses: Uses::new(),
            memo: Memo::default(),
            alive: OnceCell::new(),
            state_uses: OnceCell::new(),
            readable: OnceCell::new(),
        };
        system.uses = uses(system.variables(), (0..system.rows()).map(|row| system.row(row)));
        system
    }

    pub fn is_small(&self) -> bool {
        self.state_equations.len() <= SMALL_CLASS
    }

    /// How many variables there are, [`ONE`] included.
    pub fn variables(&self) -> usize {
        self.stored.len()
    }

    /// `None` for a counter that the element never met.
    pub fn variable(&self, counter: Counter) -> Option<Variable> {
        self.numbers.get(&counter).copied()
    }

    /// The counter of a variable other than [`ONE`].
    pub fn counter(&self, variable: Variable) -> Counter {
        self.counters[variable - 1]
    }

    pub fn is(&self, variable: Variable, kind: Kind) -> bool {
        variable != ONE && self.counter(variable).kind() == kind
    }

    /// How many rows the two bases have between them.
    pub fn rows(&self) -> usize {
        self.solved.rows().len() + self.distinct.len()
    }

    /// The rows of `solved` come first.
    pub fn row(&self, position: usize) -> &Row {
        match position.checked_sub(self.solved.rows().len()) {
            None => &self.solved.rows()[position].1,
            Some(position) => &self.state_equations[self.distinct[position]].1,
        }
    }

    /// Indexes the state equations.
    pub fn state_uses(&self) -> &Uses {
        let rows = self.state_equations.iter().map(|entry| &entry.1);
        self.state_uses.get_or_init(|| uses(self.variables(), rows))
    }
}

type Numbers = FxHashMap<Counter, Variable>;

fn numbered(counters: &[Counter]) -> Numbers {
    counters.iter().copied().zip(ONE + 1..).collect()
}

fn solve(state_equations: &[(Variable, Row)], counters: &[Counter]) -> Span<Variable> {
    let mut echelon = Echelon::new(counters.len() + 1);
    for (_, row) in state_equations.iter().take_while(|_| !meter::is_over()) {
        echelon.insert(row.clone());
    }
    let mut solved = Span::new([]);
    // The long invariants that are no laws may have about one term for each thread counter.
    let mut room = counters.partition_point(|counter| counter.kind() <= Kind::Threads);
    for row in echelon.into_rows().take_while(|_| !meter::is_over()) {
        let row = solved.remainder(&row);
        let positive = row.terms().iter().filter(|term| term.1.is_positive()).count();
        let is_kept = match row.highest().map(|pivot| counters[pivot - 1].kind()) {
            _ if state_equations.len() <= SMALL_CLASS => true,
            _ if !row.terms().iter().all(|term| term.1.is_within(LARGEST_COEFFICIENT)) => false,
            _ if row.len() <= LONGEST_ROW => true,
            Some(Kind::Threads) if positive.min(row.len() - positive) <= MOST_OPPOSED => true,
            Some(Kind::Threads) => room.checked_sub(row.len()).map(|left| room = left).is_some(),
            _ => false,
        };
        if is_kept {
            solved.insert(&row);
        }
    }
    solved
}

/// Whether a multiple of `row` is in the basis.
fn has_row(span: &Span<Variable>, row: &Row) -> bool {
    // Both are equations of one system, in which `row` is the only one on its variables.
    let place = span.rows().binary_search_by_key(&row.highest(), |row| Some(row.0));
    place.is_ok_and(|place| span.rows()[place].1.keys().eq(row.keys()))
}

/// The pivots of the directions are free, and each other counter is a function of them.
fn state_equations(space: &Space, numbers: &Numbers) -> Vec<(Variable, Row)> {
    let variable = |axis: Axis| numbers[&axis.counter()];
    let mut definitions = vec![Some(Vec::new()); numbers.len() + 1];
    definitions[ONE] = None;
    let directions = space.directions().rows().iter().map(|(pivot, row)| (variable(*pivot), row));
    for (free, vector) in [(ONE, space.origin())].into_iter().chain(directions) {
        definitions[free] = None;
        for (counter, value) in vector.terms() {
            if let Some(terms) = &mut definitions[variable(*counter)] {
                terms.push((free, -value));
            }
        }
    }
    let equation = |(defined, terms): (Variable, Option<Vec<_>>)| {
        let mut terms = terms?;
        terms.push((defined, Rational::ONE));
        Some((defined, Row::new(terms)))
    };
    let mut equations: Vec<_> = definitions.into_iter().enumerate().filter_map(equation).collect();
    let pivots = space.directions().rows();
    if let Ok(place) = pivots.binary_search_by_key(&Axis::of(Counter::BORN), |row| row.0)
        && let Some(thread) = pivots[place].1.keys().nth_back(1)
    {
        solve_for_born(&mut equations, numbers[&Counter::BORN], variable(thread));
    }
    equations
}

/// Makes the equation of `thread` that of `born`, the lowest counter, unless the others would grow long.
fn solve_for_born(equations: &mut Vec<(Variable, Row)>, born: Variable, thread: Variable) {
    let place = equations.partition_point(|equation| equation.0 < thread);
    let users = equations.iter().filter(|equation| equation.1.get(born).is_some()).count();
    if users * (equations[place].1.len() - 2) > MOST_SUBSTITUTED {
        return;
    }
    let (_, mut solved) = equations.remove(place);
    solved.normalise(born);
    for (_, row) in equations.iter_mut() {
        if let Some(cancelled) = row.cancel(born, &solved) {
            *row = cancelled;
        }
    }
    equations.insert(0, (born, solved));
}
