//! Where more is known of a counter than its table says.

use super::Assertable;
use crate::analysis::contents::Counter;
use crate::analysis::partition::Unit;
use crate::budget::Budget;
use crate::program::Point;
use crate::properties::{Claim, Count, Extent, Quantity, Resolver, Solution, Subject};
use crate::provers::Verification;
use crate::syntax::parse_assertion;
use num_bigint::BigInt;
use num_traits::Signed;

/// Each row costs a linear program for each other partition.
const MOST_ROWS: usize = 100;

/// A bound on a thread counter of the shown solution that is below the one in its table.
pub struct TighterBound<'a> {
    pub unit: &'a Unit,
    pub counter: Counter,
    pub high: u64,
    pub source: BoundSource<'a>,
}

pub enum BoundSource<'a> {
    /// The position of a proved assertion that implies the bound.
    Assertion(usize),
    Partition(&'a Solution),
}

/// Once the `budget` runs out, the rows that are left are left out.
pub fn tighter_bounds<'a>(
    verification: &'a Verification,
    budget: &mut Budget,
) -> Vec<TighterBound<'a>> {
    let shown = &**verification.shown();
    let others: Vec<_> =
        verification.confirmed().filter(|&other| !std::ptr::eq(other, shown)).collect();
    let proved = verification.statuses.iter().enumerate().filter(|entry| entry.1.is_proved());
    let claims: Vec<_> =
        proved.map(|(index, _)| (index, &verification.model.assertions[index].claim)).collect();
    if shown.invariant.is_none() || (others.is_empty() && claims.is_empty()) {
        return Vec::new();
    }
    let (assertable, resolver) = (Assertable::new(shown), Resolver::new(&shown.program));
    let mut found = Vec::new();
    let loose = shown.thread_bounds().filter(|row| row.2.is_none_or(|high| high > 1));
    for (unit, counter, own) in loose.take(MOST_ROWS) {
        if !budget.allows(shown.activity()) {
            break;
        }
        let point = shown.partition.counted(counter).0;
        // Other partitions have other counters, so the row is put to them as an assertion.
        let row = assertable
            .at_most(unit, counter, 0)
            .and_then(|text| parse_assertion(&text, shown.program.calculus).ok())
            .and_then(|parsed| resolver.claim(&parsed.claim).ok());
        let row = row.as_ref().and_then(|claim| claim.count());
        let asserted = claims.iter().filter_map(|&(index, claim)| {
            Some((implied(claim, point, row)?, BoundSource::Assertion(index)))
        });
        let elsewhere = others
            .iter()
            .filter_map(|&other| Some((greatest(other, row?)?, BoundSource::Partition(other))));
        if let Some((high, source)) = asserted.chain(elsewhere).min_by_key(|entry| entry.0)
            && own.is_none_or(|own| high < own)
        {
            found.push(TighterBound { unit, counter, high, source });
        }
    }
    found
}

fn greatest(solution: &Solution, row: &Count) -> Option<u64> {
    match solution.question(row, 1).subjects().map(|subject| subject.extent()).max()? {
        Extent::Vacuous => Some(0),
        Extent::AtMost(most) => u64::try_from(most).ok(),
        Extent::Unbounded => None,
    }
}

/// The bound that a true claim puts on a row, which counts threads at `point`.
fn implied(claim: &Claim, point: Point, row: Option<&Count>) -> Option<u64> {
    if let Claim::Unreachable(unreachable) = claim {
        return unreachable.points.contains(&point).then_some(0);
    }
    let count = claim.count()?;
    let quantity = match (&count.subject, row) {
        // No class holds more threads at a point than the whole system does.
        (Subject::All, _) => &Quantity::Threads(point, None),
        (subject, Some(row)) if covers(subject, &row.subject) && row.terms.len() == 1 => {
            &row.terms[0].0
        }
        _ => return None,
    };
    let term = count.terms.binary_search_by(|term| term.0.cmp(quantity)).ok()?;
    // No count is negative, so where the others are only added, one term is at most the sum.
    let bounds = count.goals.iter().filter_map(|goal| {
        let only_adds = count.terms.iter().all(|term| (&term.1 * goal.sign).is_positive());
        only_adds.then(|| &goal.bound / (&count.terms[term].1 * goal.sign))
    });
    bounds.min().and_then(|most: BigInt| u64::try_from(most).ok())
}

/// Whether each subject of `narrow` is one of `wide`.
fn covers(wide: &Subject, narrow: &Subject) -> bool {
    fn within<T: PartialEq>(narrow: &[T], wide: &[T]) -> bool {
        narrow.iter().all(|one| wide.contains(one))
    }
    match (wide, narrow) {
        (Subject::Names(wide), Subject::Names(narrow))
        | (Subject::Instances(wide), Subject::Instances(narrow))
        | (Subject::Places(wide), Subject::Places(narrow)) => within(narrow, wide),
        (Subject::Ambient(wide, None), Subject::Ambient(narrow, _)) => within(narrow, wide),
        _ => false,
    }
}
