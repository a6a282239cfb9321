//! How far an equation is from narrowing any of its variables.
//!
//! Most visits to a row narrow nothing. This tells so in machine integers, and says for how long
//! that stays true, so that a long row is not read again for each of its variables.

use super::Interval;
use super::bounds::Bounds;
use crate::linear::Row;

/// With larger bounds or coefficients, a sum over a row could overflow.
const LARGEST: u64 = 1 << 20;

/// The least that a row's terms can add up to, or the same for its negation.
#[derive(Default)]
struct Side {
    /// With each unbounded term at its variable's lower bound.
    least: i64,
    unbounded: u32,
}

/// By how much the intervals of a row may shrink, in all, before it can narrow one. `None` if it
/// may narrow one now. That no longer holds once an interval gains an upper bound.
pub fn slack(row: &Row, bounds: &Bounds) -> Option<i32> {
    let (mut sides, mut widest, mut heaviest) = ([Side::default(), Side::default()], 0, 1);
    for (variable, coefficient) in row.terms() {
        let (Interval { low, high }, coefficient) = (bounds.get(*variable), coefficient.to_i32()?);
        let (weight, top) = (coefficient.unsigned_abs(), high.unwrap_or(low));
        if top.max(weight.into()) > LARGEST {
            return None;
        }
        let (weight, low, top) = (i64::from(weight), low as i64, top as i64);
        sides[usize::from(coefficient < 0)].least += weight * low;
        let other = &mut sides[usize::from(coefficient > 0)];
        other.least -= weight * top;
        other.unbounded += u32::from(high.is_none());
        (widest, heaviest) = (widest.max(weight * (top - low)), heaviest.max(weight));
    }
    let room = |own: &Side, other: &Side| match (own.unbounded, other.unbounded) {
        (0, 0) => -own.least - widest,
        (0, _) => -1,
        (1, _) => -own.least,
        _ => i64::MAX,
    };
    let room = room(&sides[0], &sides[1]).min(room(&sides[1], &sides[0]));
    (room >= 0).then(|| (if heaviest == 1 { room } else { room / heaviest }).min(1 << 30) as i32)
}
