//! The variables that describe one computation unit.

use super::Interval;
use std::fmt;

/// What a counter counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// `born`: 1 once the unit exists.
    Born,
    /// `x`: the threads at a program point.
    Threads,
    /// `z`: 1 if the `Steps` counter with the same index is at least 1, and 0 otherwise.
    Happened,
    /// `y`: how many steps of one sort have changed the unit.
    Steps,
}

/// A variable over the naturals. Counters are ordered by kind, then by index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counter(u32);

const INDEX_BITS: u32 = 30;

impl Counter {
    pub const BORN: Self = Self::new(Kind::Born, 0);
    /// No counter of a model has it.
    pub const LAST_INDEX: u32 = (1 << INDEX_BITS) - 1;

    /// `index` must be below 2³⁰. Indices need not be consecutive.
    pub const fn new(kind: Kind, index: u32) -> Self {
        assert!(index < 1 << INDEX_BITS, "a counter's index must be below 2^30");
        Self((kind as u32) << INDEX_BITS | index)
    }

    pub const fn kind(self) -> Kind {
        match self.0 >> INDEX_BITS {
            0 => Kind::Born,
            1 => Kind::Threads,
            2 => Kind::Happened,
            _ => Kind::Steps,
        }
    }

    pub const fn index(self) -> u32 {
        self.0 & Self::LAST_INDEX
    }

    /// The `z` of a `y`, or the `y` of a `z`.
    pub(super) fn partner(self) -> Option<Self> {
        match self.kind() {
            Kind::Happened => Some(Self::new(Kind::Steps, self.index())),
            Kind::Steps => Some(Self::new(Kind::Happened, self.index())),
            Kind::Born | Kind::Threads => None,
        }
    }

    /// The values that the counter can take at all.
    pub(super) fn range(self) -> Interval {
        match self.kind() {
            Kind::Born | Kind::Happened => Interval { low: 0, high: Some(1) },
            Kind::Threads | Kind::Steps => Interval::at_least(0),
        }
    }
}

impl fmt::Debug for Counter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.kind() {
            Kind::Born => write!(formatter, "born"),
            Kind::Threads => write!(formatter, "x{}", self.index()),
            Kind::Happened => write!(formatter, "z{}", self.index()),
            Kind::Steps => write!(formatter, "y{}", self.index()),
        }
    }
}

/// What the interval of a `y` says of its `z`, or the reverse: `y ≥ 1` exactly when `z = 1`.
pub fn of_partner(interval: Interval) -> Option<Interval> {
    match interval {
        Interval::ZERO => Some(Interval::ZERO),
        Interval { low: 1.., .. } => Some(Interval::at_least(1)),
        _ => None,
    }
}

/// The value of `counter` in a list sorted by counter.
pub fn lookup<T: Copy>(sorted: &[(Counter, T)], counter: Counter) -> Option<T> {
    sorted.binary_search_by_key(&counter, |entry| entry.0).ok().map(|place| sorted[place].1)
}
