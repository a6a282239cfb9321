//! What one step does to the counters of one unit (section 9.3.3 of the paper).

use super::affine::{Axis, Space, vector};
use super::system::ONE;
use super::{Contents, Counter, Interval, Reduced};
use crate::linear::Vector;
use crate::sorted::merged;
use smallvec::SmallVec;
use std::rc::Rc;

/// The interval of each counter before a change.
pub(super) type Before<'a> = &'a dyn Fn(Counter) -> Interval;

/// A change of the counters. Results in which a counter would be negative are left out.
#[derive(Clone, Debug, Default)]
pub struct Change {
    /// Always added. Sorted by counter.
    pub shift: Vec<(Counter, i64)>,
    /// Each is added once or not at all.
    pub optional: Vec<Vec<(Counter, i64)>>,
    /// The `z` counters that become 1.
    pub happened: Vec<Counter>,
}

/// What a change does to one counter.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// It gains between these two.
    By(i64, i64),
    ToOne,
}

impl Move {
    pub fn applied_to(self, before: Interval) -> Interval {
        match self {
            Move::By(least, most) => before.shifted(least, most),
            Move::ToOne => Interval::exactly(1),
        }
    }
}

impl Change {
    pub fn size(&self) -> usize {
        self.shift.len() + self.optional.iter().map(Vec::len).sum::<usize>() + self.happened.len()
    }

    /// What becomes of each counter that the change mentions.
    pub(super) fn moves(&self) -> smallvec::IntoIter<[(Counter, Move); 8]> {
        let mut moves = SmallVec::new();
        let mut add = |counter, least, most| {
            if !self.happened.contains(&counter) {
                moves.push((counter, Move::By(least, most)));
            }
        };
        if self.optional.is_empty() {
            self.shift.iter().for_each(|&(counter, by)| add(counter, by, by));
        } else {
            let optional = self.optional.iter().flatten();
            let optional = optional.map(|&(counter, by)| (counter, (by.min(0), by.max(0))));
            let certain = self.shift.iter().map(|&(counter, by)| (counter, (by, by)));
            let totals = merged(optional.chain(certain).collect(), |total, (least, most)| {
                *total = (total.0 + least, total.1 + most)
            });
            totals.into_iter().for_each(|(counter, (least, most))| add(counter, least, most));
        }
        moves.extend(self.happened.iter().map(|&counter| (counter, Move::ToOne)));
        moves.into_iter()
    }

    /// The part of the move that is the same for every valuation of `from`, and the `z` counters that
    /// become 1 and may or may not have been.
    pub(super) fn translation(&self, from: Before) -> (Vector<Axis>, SmallVec<[Counter; 2]>) {
        let mut terms = SmallVec::<[_; 8]>::new();
        terms.extend(self.without_flags(&self.shift));
        let mut uncertain = SmallVec::new();
        for (place, &flag) in self.happened.iter().enumerate() {
            match from(flag) {
                _ if self.happened[..place].contains(&flag) => {}
                Interval::ZERO => terms.push((flag, 1)),
                interval if interval.is_fixed() => {}
                _ => uncertain.push(flag),
            }
        }
        (vector(terms), uncertain)
    }

    /// The directions that `space` lacks, of those in which the change moves a valuation.
    pub(super) fn new_directions<'a>(
        &'a self,
        from: Before,
        space: &'a Space,
    ) -> impl Iterator<Item = Vector<Axis>> + use<'a> {
        let (translation, flags) = self.translation(from);
        let bound = flags.into_iter().filter(|&flag| !space.is_free(flag));
        let all = self.options().chain(bound.map(Axis::of).map(Vector::unit)).chain([translation]);
        all.filter(|direction| !space.directions().contains(direction))
    }

    /// The moves that may or may not be made.
    fn options(&self) -> impl Iterator<Item = Vector<Axis>> {
        self.optional.iter().map(|terms| vector(self.without_flags(terms)))
    }

    fn without_flags<'a>(
        &'a self,
        terms: &'a [(Counter, i64)],
    ) -> impl Iterator<Item = (Counter, i64)> + 'a {
        terms.iter().copied().filter(|(counter, _)| !self.happened.contains(counter))
    }
}

impl Reduced {
    /// The valuations after `change`. This builds a whole element: to join the result to the one that
    /// was reduced, [`Growth::add_step`](super::Growth::add_step) is far quicker.
    pub fn apply(&self, change: &Change) -> Contents {
        let system = &self.system;
        let before = (ONE + 1..system.variables())
            .map(|variable| (system.counter(variable), self.bounds.get(variable)));
        let space = system.space.as_deref().cloned().map(|mut space| {
            // From the top, because the highest counters are pivots, which are cheap to fix.
            for (counter, interval) in before.clone().rev().filter(|entry| entry.1.is_fixed()) {
                space.fix(counter, interval.low);
            }
            let (translation, flags) = change.translation(&|counter| self.interval(counter));
            space.translate(&translation);
            for direction in
                change.options().chain(flags.iter().copied().map(Axis::of).map(Vector::unit))
            {
                space.extend(&direction);
            }
            for flag in flags {
                space.fix(flag, 1);
            }
            Rc::new(space)
        });
        let mut intervals: Vec<_> = before.collect();
        for (counter, moved) in change.moves() {
            *entry(&mut intervals, counter) = moved.applied_to(self.interval(counter));
        }
        Contents::new(system.components, intervals, space)
    }
}

/// The interval of `counter` in a sorted box, where it is first stored as 0 if need be.
pub fn entry(intervals: &mut Vec<(Counter, Interval)>, counter: Counter) -> &mut Interval {
    let place = intervals.binary_search_by_key(&counter, |entry| entry.0).unwrap_or_else(|place| {
        intervals.insert(place, (counter, Interval::ZERO));
        place
    });
    &mut intervals[place].1
}
