//! The basis of the equalities that people are shown.
//!
//! First come the place invariants, which relate threads alone to the birth of the unit; then the
//! shortest state equations that complete them; then the pairs of history counters that are equal.
//! Of equal history counters only one, a `y` if there is one, appears in the other rows.

use super::counter::lookup;
use super::system::{ONE, System};
use super::{Counter, Kind};
use crate::linear::{Echelon, Rational, Row, Uses, Variable, uses};
use crate::meter;
use crate::sorted::{SortDistinct, StableSort};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many terms [`simplify`] may look at. A longer basis is still a basis.
const SIMPLIFICATION_WORK: usize = 400_000;

/// `left = right + constant`, with positive integer coefficients that have no common factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equality {
    pub left: Vec<(Counter, BigInt)>,
    pub right: Vec<(Counter, BigInt)>,
    pub constant: BigInt,
}

impl Equality {
    pub(super) fn new(system: &System, row: &Row) -> Self {
        let values: Vec<_> = row.terms().iter().map(|(_, value)| value.to_big()).collect();
        let multiple = values.iter().fold(BigInt::one(), |lcm, value| lcm.lcm(value.denom()));
        let integers: Vec<_> =
            values.iter().map(|value| (value * &multiple).to_integer()).collect();
        let common = integers.iter().fold(BigInt::ZERO, |gcd, integer| gcd.gcd(integer));
        let divisor = if positive_goes_left(system, row) { common } else { -common };

        let mut equality = Self { left: Vec::new(), right: Vec::new(), constant: BigInt::ZERO };
        for (variable, integer) in row.keys().zip(integers) {
            let coefficient = integer / &divisor;
            if variable == ONE {
                equality.constant = -coefficient;
            } else if coefficient.is_positive() {
                equality.left.push((system.counter(variable), coefficient));
            } else {
                equality.right.push((system.counter(variable), -coefficient));
            }
        }
        equality
    }

    /// Whether it is true of the valuation `counts`, which is sorted by counter.
    pub fn holds(&self, counts: &[(Counter, u64)]) -> bool {
        let total = |side: &[(Counter, BigInt)]| -> BigInt {
            side.iter()
                .map(|(counter, factor)| factor * lookup(counts, *counter).unwrap_or(0))
                .sum()
        };
        total(&self.left) == total(&self.right) + &self.constant
    }
}

/// How many threads have a positive coefficient, and how many a negative one.
fn thread_signs(system: &System, row: &Row) -> (usize, usize) {
    let threads = row.terms().iter().filter(|term| system.is(term.0, Kind::Threads));
    let positive = threads.clone().filter(|term| term.1.is_positive()).count();
    (positive, threads.count() - positive)
}

/// Most threads go on the left. Failing that, the constant or `born` goes on the right, or else the
/// first counter on the left.
fn positive_goes_left(system: &System, row: &Row) -> bool {
    let (positive, negative) = thread_signs(system, row);
    let (first, coefficient) = &row.terms()[0];
    if positive == negative {
        coefficient.is_positive() != (*first == ONE || system.is(*first, Kind::Born))
    } else {
        positive > negative
    }
}

impl System {
    /// The basis that people are shown, and its index.
    pub fn readable(&self) -> Rc<(Vec<Row>, Uses)> {
        if let Some(known) = self.readable.get() {
            return Rc::clone(known);
        }
        let rows = basis(self);
        let uses = uses(self.variables(), rows.iter());
        let readable = Rc::new((rows, uses));
        // One that was cut short lacks some rows.
        if meter::is_over() { readable } else { Rc::clone(self.readable.get_or_init(|| readable)) }
    }
}

/// With the equations that fix a single counter, these rows are a basis of the system's equalities.
fn basis(system: &System) -> Vec<Row> {
    let relates = |row: &Row| row.keys().filter(|&variable| variable != ONE).count() > 1;
    let mut equations: Vec<_> =
        system.state_equations.iter().filter(|(_, row)| relates(row)).collect();
    let aliases = aliases(system, &equations);
    equations.retain(|(defined, _)| !aliases.contains_key(defined));
    equations.stable_sort_by_key(|(_, row)| row.len());

    let is_invariant =
        |(pivot, row): &&(Variable, Row)| system.is(*pivot, Kind::Threads) && relates(row);
    let shown = |variable: Variable| aliases.get(&variable).copied().unwrap_or(variable);
    let mut rows: Vec<Row> = (system.solved.rows().iter().filter(is_invariant))
        .map(|(_, row)| {
            row.terms().iter().map(|(key, value)| (shown(*key), value.clone())).collect()
        })
        .collect();
    let invariants = rows.len();
    let mut known = Echelon::new(system.variables());
    for row in rows.iter().take_while(|_| !meter::is_over()) {
        known.insert(row.clone());
    }
    // A resource's counter often equals `born`, which says more.
    let born = system.state_equations.iter().find(|entry| system.is(entry.0, Kind::Born));
    let twin = born.filter(|(_, row)| row.len() == 2).and_then(|(_, row)| {
        Some((row.highest().filter(|&twin| system.is(twin, Kind::Threads))?, row))
    });
    let reworded = |row: &Row| {
        let reworded = twin.and_then(|(twin, equation)| {
            Some(row.plus(&-&(row.get(twin)? / equation.get(twin)?), equation))
        });
        reworded.unwrap_or_else(|| row.clone())
    };
    let equations =
        equations.into_iter().take_while(|_| !meter::is_over()).map(|(_, row)| reworded(row));
    rows.extend(equations.filter(|row| known.insert(row.clone())));

    // An invariant with all its threads on one side reads as a conservation law, which is worth a term.
    simplify(&mut rows[..invariants], 0, |row| {
        let (positive, negative) = thread_signs(system, row);
        (positive.min(negative), row.len())
    });
    simplify(&mut rows, invariants, |row| (0, row.len()));
    let order = |row: &Row| -> Vec<_> {
        let mut keys: Vec<_> = row.keys().filter(|&variable| variable != ONE).collect();
        keys.stable_sort_by_key(|&variable| !system.is(variable, Kind::Threads));
        keys
    };
    rows[..invariants].stable_sort_by_cached_key(order);
    rows[invariants..]
        .stable_sort_by_cached_key(|row| (thread_signs(system, row) == (0, 0), order(row)));

    let mut aliases: Vec<_> = aliases.into_iter().collect();
    aliases.stable_sort();
    rows.extend(
        aliases.into_iter().map(|(alias, shown)| Row::from_iter([(alias, 1_i64), (shown, -1)])),
    );
    rows
}

/// Maps each history counter that equals a higher one to the highest that it equals.
fn aliases(system: &System, equations: &[&(Variable, Row)]) -> FxHashMap<Variable, Variable> {
    let mut highest = FxHashMap::default();
    let mut aliases = FxHashMap::default();
    for (defined, row) in equations.iter().rev().filter(|entry| !system.is(entry.0, Kind::Threads))
    {
        let definition = row.only(|variable| variable != *defined);
        let shown = match definition.terms() {
            [(free, factor)] if *factor == -&Rational::ONE && !system.is(*free, Kind::Threads) => {
                *free
            }
            _ => *highest.entry(definition).or_insert(*defined),
        };
        if shown != *defined {
            aliases.insert(*defined, shown);
        }
    }
    aliases
}

/// Adds multiples of other rows to the rows from `first` on, for as long as that lowers their `cost`.
fn simplify(rows: &mut [Row], first: usize, cost: impl Fn(&Row) -> (usize, usize)) {
    let mut work = 0;
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for target in first..rows.len() {
            if cost(&rows[target]) <= (0, 3) {
                continue;
            }
            for other in (0..rows.len()).filter(|&other| other != target) {
                let (row, with) = (&rows[target], &rows[other]);
                let cancelling =
                    |(key, value): &(Variable, Rational)| Some(&-row.get(*key)? / value);
                let mut factors: Vec<_> = with.terms().iter().filter_map(cancelling).collect();
                factors.sort_distinct();
                work += with.len() + factors.len() * (row.len() + with.len());
                if work > SIMPLIFICATION_WORK {
                    return;
                }
                let best = factors.iter().map(|factor| row.plus(factor, with)).min_by_key(&cost);
                if let Some(better) = best.filter(|best| cost(best) < cost(row)) {
                    rows[target] = better;
                    improved = true;
                }
            }
        }
    }
}
