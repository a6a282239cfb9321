//! Intervals of naturals (section 9.1 of the paper).

use crate::lattice::Lattice;

/// The naturals from `low` to `high`, both included; never empty. A bound that would overflow is
/// loosened instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: u64,
    /// `None` if there is no upper bound.
    pub high: Option<u64>,
}

impl Interval {
    pub const ZERO: Self = Self::exactly(0);

    pub const fn exactly(value: u64) -> Self {
        Self { low: value, high: Some(value) }
    }

    pub const fn at_least(low: u64) -> Self {
        Self { low, high: None }
    }

    pub fn contains(self, value: u64) -> bool {
        self.low <= value && self.high.is_none_or(|high| value <= high)
    }

    /// Whether it holds a single value.
    pub fn is_fixed(self) -> bool {
        self.high == Some(self.low)
    }

    /// The intersection, unless it is empty.
    pub fn meet(self, other: Self) -> Option<Self> {
        let low = self.low.max(other.low);
        let high = match self.high.zip(other.high) {
            Some((ours, theirs)) => Some(ours.min(theirs)),
            None => self.high.or(other.high),
        };
        high.is_none_or(|high| low <= high).then_some(Self { low, high })
    }

    /// The naturals reached by adding between `least` and `most`. If there are none any interval is
    /// sound, and this one is 0.
    pub fn shifted(self, least: i64, most: i64) -> Self {
        let moved = |bound: u64, by: i64| bound.checked_add_signed(by).or((by < 0).then_some(0));
        Self {
            low: moved(self.low, least).unwrap_or(u64::MAX),
            high: self.high.and_then(|high| moved(high, most)),
        }
    }

    pub fn sum(self, other: Self) -> Self {
        Self {
            low: self.low.saturating_add(other.low),
            high: self.high.zip(other.high).and_then(|(ours, theirs)| ours.checked_add(theirs)),
        }
    }
}

impl Lattice for Interval {
    fn includes(&self, other: &Self) -> bool {
        self.low <= other.low
            && self.high.is_none_or(|ours| other.high.is_some_and(|theirs| theirs <= ours))
    }

    fn join(&self, other: &Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.zip(other.high).map(|(ours, theirs)| ours.max(theirs)),
        }
    }

    fn widen(&self, joined: &Self, thresholds: &[u64]) -> Self {
        let mut widened = *joined;
        let mut thresholds = thresholds.iter().copied();
        if joined.low != self.low {
            widened.low = thresholds.clone().rfind(|&below| below <= joined.low).unwrap_or(0);
        }
        if joined.high != self.high {
            widened.high = joined.high.and_then(|high| thresholds.find(|&above| above >= high));
        }
        widened
    }
}
