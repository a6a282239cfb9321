//! What one equation says of each of its variables, in machine integers.
//!
//! Most visits to a row narrow nothing. Its sums also say for how long that stays true, so that a
//! long row is not read again for each of its variables.

use super::Interval;
use super::bounds::Bounds;
use crate::linear::Row;

/// With larger bounds or coefficients, a sum over a row could overflow.
const LARGEST: u64 = 1 << 20;

/// The least that a row's terms can add up to, or the same for its negation.
#[derive(Clone, Copy, Default)]
struct Side {
    /// With each unbounded term at its variable's lower bound.
    least: i64,
    unbounded: i32,
}

#[derive(Clone, Copy, Default)]
pub struct RowSums {
    sides: [Side; 2],
    /// No term has a wider range, nor a larger coefficient.
    widest: i64,
    heaviest: i64,
}

impl RowSums {
    /// `None` if a number is too large, or no integer.
    pub fn new(row: &Row, bounds: &Bounds) -> Option<Self> {
        let mut sums = Self::default();
        for (variable, coefficient) in row.terms() {
            sums.count(coefficient.to_i32()?, bounds.get(*variable), 1)?;
        }
        Some(sums)
    }

    /// Gives one term a narrower interval.
    pub fn replace(&mut self, coefficient: i32, old: Interval, new: Interval) -> Option<()> {
        self.count(coefficient, old, -1)?;
        self.count(coefficient, new, 1)
    }

    #[inline(always)]
    fn count(
        &mut self,
        coefficient: i32,
        Interval { low, high }: Interval,
        times: i32,
    ) -> Option<()> {
        let (weight, top) = (coefficient.unsigned_abs(), high.unwrap_or(low));
        if top.max(weight.into()) > LARGEST {
            return None;
        }
        let (weight, low, top) = (i64::from(weight), low as i64, top as i64);
        let [first, second] = &mut self.sides;
        let (light, heavy) = if coefficient > 0 { (first, second) } else { (second, first) };
        light.least += i64::from(times) * weight * low;
        heavy.least -= i64::from(times) * weight * top;
        heavy.unbounded += times * i32::from(high.is_none());
        self.widest = self.widest.max(weight * (top - low));
        self.heaviest = self.heaviest.max(weight);
        Some(())
    }

    /// By how much the intervals of the row may shrink, in all, before it can narrow one. `None` if
    /// it may narrow one now. That no longer holds once an interval gains an upper bound.
    pub fn slack(&self) -> Option<i32> {
        let room = |own: &Side, other: &Side| match (own.unbounded, other.unbounded) {
            (0, 0) => -own.least - self.widest,
            (0, _) => -1,
            (1, _) => -own.least,
            _ => i64::MAX,
        };
        let [first, second] = &self.sides;
        let room = room(first, second).min(room(second, first));
        (room >= 0).then(|| divided(room, self.heaviest).min(1 << 30) as i32)
    }

    /// Whether the equation can hold, as far as the sums show.
    pub fn is_possible(&self) -> bool {
        self.sides.iter().all(|side| side.unbounded > 0 || side.least <= 0)
    }

    /// What a possible equation leaves of one term's `interval`, which must be the one that was summed.
    #[inline(always)]
    pub fn narrowed(&self, coefficient: i32, interval: Interval) -> Option<Interval> {
        let (Interval { low, high }, weight) = (interval, i64::from(coefficient).abs());
        let [first, second] = &self.sides;
        let (light, heavy) = if coefficient > 0 { (first, second) } else { (second, first) };
        let most = (light.unbounded == 0).then(|| low + divided(-light.least, weight) as u64);
        let least = match (heavy.unbounded, high) {
            (0, Some(high)) => high.saturating_sub(divided(-heavy.least, weight) as u64),
            (1, None) if heavy.least > 0 => low + divided(heavy.least + weight - 1, weight) as u64,
            _ => low,
        };
        interval.meet(Interval { low: least, high: most })
    }
}

/// Division is slow, and nearly every coefficient is 1.
#[inline(always)]
fn divided(room: i64, weight: i64) -> i64 {
    if weight <= 1 { room } else { room / weight }
}
