//! The product of intervals and affine equalities (section 9.1 of the paper).
//!
//! An element stands for the valuations of the counters that lie both in its box and in its affine
//! space. The two are stored unreduced: tightening a widened box could keep the iteration from ending.

use super::affine::{Space, SpacePatch, vector};
use super::counter::lookup;
use super::system::System;
use super::{Components, Counter, Equality, Interval, Reduced};
use crate::lattice::Lattice;
use crate::meter;
use crate::sorted::{aligned, differences, patched};
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

/// What the units of one class may hold. Counters that it never met are 0, and are not stored.
#[derive(Clone)]
pub struct Contents {
    pub(super) components: Components,
    /// Sorted by counter.
    pub(super) intervals: Vec<(Counter, Interval)>,
    pub(super) has_lower_bound: bool,
    /// `None` with intervals alone.
    pub(super) space: Option<Rc<Space>>,
    /// What all reductions of this element share.
    system: RefCell<Option<Rc<System>>>,
}

/// Where one element differs from another.
pub struct Patch {
    intervals: Vec<(Counter, Option<Interval>)>,
    space: Option<SpacePatch>,
}

impl Patch {
    pub fn size(&self) -> usize {
        self.intervals.len() + self.space.as_ref().map_or(0, SpacePatch::size)
    }
}

impl Contents {
    /// `intervals` must be sorted by counter.
    pub(super) fn new(
        components: Components,
        intervals: impl IntoIterator<Item = (Counter, Interval)>,
        space: Option<Rc<Space>>,
    ) -> Self {
        let mut intervals = Vec::from_iter(intervals);
        intervals.retain_mut(|(counter, interval)| {
            *interval = components.stored(*counter, *interval);
            *interval != Interval::ZERO
        });
        let has_lower_bound = intervals.iter().any(|entry| entry.1.low > 0);
        Self { components, intervals, has_lower_bound, space, system: RefCell::default() }
    }

    /// The one valuation `counts`, which is sorted by counter.
    pub fn point(components: Components, counts: &[(Counter, u64)]) -> Self {
        debug_assert!(counts.is_sorted_by(|a, b| a.0 < b.0));
        let intervals = counts.iter().map(|&(counter, count)| (counter, Interval::exactly(count)));
        let space = (components != Components::Intervals)
            .then(|| Rc::new(Space::point(vector(counts.iter().copied()))));
        Self::new(components, intervals, space)
    }

    /// Whether the valuation `counts`, sorted by counter, satisfies every bound and equality.
    pub fn contains(&self, counts: &[(Counter, u64)]) -> bool {
        debug_assert!(counts.is_sorted_by(|a, b| a.0 < b.0));
        let is_given = |counter| lookup(counts, counter).is_some();
        counts.iter().all(|&(counter, count)| self.interval(counter).contains(count))
            && self.intervals.iter().all(|&(counter, bounds)| bounds.low == 0 || is_given(counter))
            && self.space.iter().all(|space| space.contains(&vector(counts.iter().copied())))
    }

    /// The counter's interval as stored, with no help from the equalities.
    pub fn interval(&self, counter: Counter) -> Interval {
        lookup(&self.intervals, counter).unwrap_or(Interval::ZERO)
    }

    /// The counters that may not be 0, in order.
    pub fn counters(&self) -> impl Iterator<Item = Counter> + '_ {
        self.intervals.iter().map(|&(counter, _)| counter)
    }

    /// The counters whose interval is not as in `other`, each with that one.
    pub fn moved_from(&self, other: &Self) -> Vec<(Counter, Interval)> {
        let moved = differences(&self.intervals, &other.intervals).into_iter();
        moved.map(|(counter, interval)| (counter, interval.unwrap_or(Interval::ZERO))).collect()
    }

    /// About how many intervals and terms it stores.
    pub fn size(&self) -> usize {
        self.intervals.len() + self.space.as_ref().map_or(0, |space| space.directions().size())
    }

    /// What makes `base` into this element.
    pub fn patch_from(&self, base: &Self) -> Patch {
        let spaces = self.space.as_ref().zip(base.space.as_ref());
        Patch {
            intervals: differences(&base.intervals, &self.intervals),
            space: spaces.map(|(space, base)| space.patch_from(base)),
        }
    }

    pub fn patched(&self, patch: &Patch) -> Self {
        let space = self.space.as_ref().zip(patch.space.as_ref());
        let space = space.map(|(space, patch)| Rc::new(space.patched(patch)));
        Self::new(self.components, patched(&self.intervals, &patch.intervals), space)
    }

    /// The paper's SYNC, then reduction: the valuations that satisfy the `assumptions`, or `None` if
    /// it turns out that there are none.
    pub fn reduce(&self, assumptions: &[(Counter, Interval)]) -> Option<Reduced> {
        self.narrow(assumptions).filter(|reduced| !reduced.is_refuted())
    }

    /// The same, but it does not look hard for emptiness: for where some are known to be left.
    pub fn narrow(&self, assumptions: &[(Counter, Interval)]) -> Option<Reduced> {
        Reduced::new(&self.system(), assumptions)
    }

    /// The paper's +♯: the sums of a valuation of each.
    pub fn sum(&self, other: &Self) -> Self {
        self.combine(other, Interval::sum, self.combine_spaces(other, Space::sum))
    }

    /// The same valuations, with the other counters set to 0.
    pub fn only(&self, keep: impl Fn(Counter) -> bool) -> Self {
        let space = self.space.as_ref().map(|space| Rc::new(space.only(&keep)));
        let intervals = self.intervals.iter().copied().filter(|&(counter, _)| keep(counter));
        Self::new(self.components, intervals, space)
    }

    /// A basis of the equalities, chosen to be read, without those that only fix one counter.
    pub fn equalities(&self) -> Vec<Equality> {
        let system = self.system();
        system.readable().0.iter().map(|row| Equality::new(&system, row)).collect()
    }

    /// Frees what reductions have stored. The next one builds it again.
    pub fn release(&self) {
        self.system.take();
    }

    /// What a join keeps of a counter's `interval`, given the counters that are never above 1.
    pub(super) fn kept(
        &self,
        counter: Counter,
        mut interval: Interval,
        is_single: &dyn Fn(Counter) -> bool,
    ) -> Interval {
        if interval.high.is_none_or(|high| high > 1) && is_single(counter) {
            interval = Interval { low: interval.low.min(1), high: Some(1) };
        }
        self.components.stored(counter, interval)
    }

    pub(super) fn system(&self) -> Rc<System> {
        if let Some(known) = &*self.system.borrow() {
            return Rc::clone(known);
        }
        let system = Rc::new(System::new(self.components, &self.intervals, self.space.clone()));
        // One that was cut short lacks some rows.
        self.system.replace((!meter::is_over()).then(|| Rc::clone(&system)));
        system
    }

    fn combine(
        &self,
        other: &Self,
        operation: impl Fn(Interval, Interval) -> Interval,
        space: Option<Rc<Space>>,
    ) -> Self {
        let stored = |interval: Option<&Interval>| interval.copied().unwrap_or(Interval::ZERO);
        let results = aligned(&self.intervals, &other.intervals)
            .map(|(counter, ours, theirs)| (counter, operation(stored(ours), stored(theirs))));
        Self::new(self.components, results, space)
    }

    fn combine_spaces(
        &self,
        other: &Self,
        operation: impl Fn(&Space, &Space) -> Space,
    ) -> Option<Rc<Space>> {
        Some(Rc::new(operation(self.space.as_ref()?, other.space.as_ref()?)))
    }
}

impl Lattice for Contents {
    fn includes(&self, other: &Self) -> bool {
        let covers = |counter| self.interval(counter).includes(&other.interval(counter));
        self.counters().chain(other.counters()).all(covers)
            && self.space.iter().all(|ours| other.space.iter().any(|theirs| ours.includes(theirs)))
    }

    fn join(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a.join(&b), self.combine_spaces(other, Space::join))
    }

    /// Widens the box only: a chain of affine spaces ends by itself.
    fn widen(&self, joined: &Self, thresholds: &[u64]) -> Self {
        self.combine(joined, |old, new| old.widen(&new, thresholds), joined.space.clone())
    }
}

impl PartialEq for Contents {
    fn eq(&self, other: &Self) -> bool {
        self.intervals == other.intervals && self.space == other.space
    }
}

impl fmt::Debug for Contents {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Contents").field(&self.intervals).field(&self.space).finish()
    }
}
