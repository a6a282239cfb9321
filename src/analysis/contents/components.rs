//! The switch between the product and either of its halves.

use super::{Counter, Interval};

/// Which halves of the product are in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Components {
    Product,
    Intervals,
    /// Still knows that counters are naturals, and that `born` and each `z` are at most 1.
    Equalities,
}

impl Components {
    /// What the box remembers of a counter that lies in `interval`.
    pub(super) fn stored(self, counter: Counter, interval: Interval) -> Interval {
        let range = counter.range();
        if self == Self::Equalities && interval != Interval::ZERO {
            return range;
        }
        interval.meet(range).unwrap_or(Interval::exactly(1))
    }
}
