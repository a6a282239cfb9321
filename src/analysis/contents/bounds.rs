//! A box that can share most of its intervals with another.

use super::Interval;
use crate::linear::Variable;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// About how many intervals can be copied for the cost of one change to a shared box.
const COPIED_PER_CHANGE: usize = 64;

/// An interval for each variable. A clone costs only what is then changed in it, which matters when
/// thousands of guards each touch a few counters of one large class.
#[derive(Clone)]
pub struct Bounds {
    shared: Rc<[Interval]>,
    changed: FxHashMap<Variable, Interval>,
}

impl Bounds {
    pub fn new(intervals: &[Interval]) -> Self {
        Self { shared: intervals.into(), changed: FxHashMap::default() }
    }

    #[inline]
    pub fn get(&self, variable: Variable) -> Interval {
        self.changed.get(&variable).copied().unwrap_or_else(|| self.shared[variable])
    }

    pub fn set(&mut self, variable: Variable, interval: Interval) {
        match Rc::get_mut(&mut self.shared) {
            Some(owned) if self.changed.is_empty() => owned[variable] = interval,
            _ => drop(self.changed.insert(variable, interval)),
        }
        // A copy of its own is quicker to read, and by now no dearer to make than the changes were.
        if self.changed.len() > self.shared.len() / COPIED_PER_CHANGE {
            *self = Self::new(&self.to_vec());
        }
    }

    pub fn size(&self) -> usize {
        self.changed.len() + self.shared.len() / Rc::strong_count(&self.shared)
    }

    pub fn to_vec(&self) -> Vec<Interval> {
        let mut intervals = self.shared.to_vec();
        for (&variable, &interval) in &self.changed {
            intervals[variable] = interval;
        }
        intervals
    }
}
