//! The facts from which a bound on a sum of counters follows.

use super::linear_program::{NEARBY_ATTEMPTS, Rows, Source, bound_nearby};
use super::system::{ONE, System};
use super::{Counter, Equality, Interval, Kind, Reduced};
use crate::linear::{Row, Variable};
use crate::sorted::StableSort;
use num_bigint::BigInt;
use num_traits::Signed;

/// One constraint of an element.
#[derive(Clone, Debug, PartialEq)]
pub enum Fact {
    Equality(Equality),
    AtMost(Counter, u64),
    AtLeast(Counter, u64),
}

impl Reduced {
    /// A few facts that keep `objective` within `limit`, given that counters are naturals and what
    /// `z` means. `limit` must be at least [`Self::maximum`].
    ///
    /// Equalities are those of [`Contents::equalities`](super::Contents::equalities), the nearest to the
    /// objective first, and bounds are the stored or assumed ones if those are enough.
    pub fn justify(&self, objective: &[(Counter, BigInt)], limit: &BigInt) -> Vec<Fact> {
        let system = &*self.system;
        let mut given = system.stored.clone();
        for &(variable, interval) in &self.assumptions {
            given[variable] = given[variable].meet(interval).unwrap_or(interval);
        }
        let (readable, uses) = &*system.readable();
        let rows = Rows { count: readable.len(), row: &|position| &readable[position], uses };
        let (row, limit) = (self.row(objective), limit.clone().into());
        let explain = |bounds: &[Interval], attempts| {
            let (optimum, sources) = bound_nearby(system, bounds, &rows, &row, &limit, attempts)?;
            Some(facts(system, readable, bounds, &sources, &optimum.costs))
        };
        // That a counter is at most 1 because it is at most 1 teaches nothing.
        let mut others = given.clone();
        for thread in row.keys().filter(|&variable| system.is(variable, Kind::Threads)) {
            others[thread] = Interval::at_least(0);
        }
        let mut facts = explain(&others, NEARBY_ATTEMPTS)
            .or_else(|| explain(&given, usize::MAX))
            .or_else(|| explain(&self.bounds.to_vec(), usize::MAX))
            .unwrap_or_default();
        let never_met = objective.iter().filter(|(counter, coefficient)| {
            coefficient.is_positive() && system.variable(*counter).is_none()
        });
        facts.extend(never_met.map(|&(counter, _)| Fact::AtMost(counter, 0)));
        facts
    }
}

/// Reads the dual solution: the equalities first, then the bounds.
fn facts(
    system: &System,
    rows: &[Row],
    bounds: &[Interval],
    sources: &[Source],
    costs: &Row,
) -> Vec<Fact> {
    let at_most =
        |variable: Variable| Some(Fact::AtMost(system.counter(variable), bounds[variable].high?));
    let mut facts = Vec::new();
    for (variable, cost) in costs.terms().iter().filter(|term| term.0 != ONE) {
        let fact = match variable.checked_sub(bounds.len()).map(|slack| sources[slack]) {
            Some(Source::Row(position)) => {
                Some(Fact::Equality(Equality::new(system, &rows[position])))
            }
            Some(Source::Ceiling(steps)) => at_most(steps),
            Some(Source::Definition) => None,
            None if cost.is_positive() => at_most(*variable),
            None => Some(bounds[*variable].low)
                .filter(|&low| low > 0)
                .map(|low| Fact::AtLeast(system.counter(*variable), low)),
        };
        if let Some(fact) = fact
            && !facts.contains(&fact)
        {
            facts.push(fact);
        }
    }
    facts.stable_sort_by_key(|fact| !matches!(fact, Fact::Equality(_)));
    facts
}
