//! A quick proof that a step adds nothing to an element.
//!
//! Most steps that are tried again add nothing, and the few rows of their own counters show it.

use super::change::Before;
use super::local_reduction::LocalReduction;
use super::reduction::alive;
use super::{Change, Contents, Counter, Interval};
use crate::lattice::Lattice;
use crate::meter;
use smallvec::SmallVec;
use std::cell::Cell;

/// A step with more counters than this is left to a full reduction.
const MOST_COUNTERS: usize = 40;

/// A counter for each thread that a step needs in one class.
pub type Needs = SmallVec<[Counter; 4]>;

/// What a step needs of one class, and does to it. It remembers what it has seen of that class,
/// which must only ever grow.
pub struct Transition {
    pub needs: Needs,
    pub change: Change,
    /// Whether it adds nothing, however the class may grow.
    is_saturated: Cell<bool>,
    /// The space is known to have its directions if these of its `z` counters start at 0, as bits.
    kept_space: Cell<Option<u64>>,
}

impl Transition {
    pub fn new(needs: Needs, change: Change) -> Self {
        Self { needs, change, is_saturated: Cell::new(false), kept_space: Cell::new(None) }
    }

    pub fn is_saturated(&self) -> bool {
        self.is_saturated.get()
    }
}

impl Contents {
    /// Whether the results of `transition` are seen to stay within the element, in a class that is
    /// born. They are taken as [`Growth`](super::Growth) takes them.
    pub fn absorbs(&self, transition: &Transition, is_single: &dyn Fn(Counter) -> bool) -> bool {
        let Transition { needs, change, .. } = transition;
        if needs.len() + change.size() > MOST_COUNTERS {
            return false;
        }
        meter::spend(4 + change.size());
        let holds =
            |stored: Interval, counter, new| stored.includes(&self.kept(counter, new, is_single));
        // The counters that could leave the box from somewhere, each with its stored interval.
        let mut doubtful = SmallVec::<[_; 8]>::new();
        for (counter, moved) in change.moves() {
            let stored = self.interval(counter);
            if stored == Interval::ZERO {
                return false;
            }
            if !holds(stored, counter, moved.applied_to(counter.range())) {
                doubtful.push((counter, moved, stored));
            }
        }
        let is_free = |flag| self.space.as_ref().is_none_or(|space| space.is_free(flag));
        let bound_flags: SmallVec<[_; 2]> =
            change.happened.iter().copied().filter(|&flag| !is_free(flag)).collect();
        if doubtful.is_empty() && bound_flags.is_empty() {
            transition.is_saturated.set(self.keeps_space(transition, &Counter::range));
            return transition.is_saturated();
        }

        let system = self.system();
        let Some(alive) = alive(&system) else { return false };
        let (mut local, mut positions) =
            (LocalReduction::new(&system, alive), SmallVec::<[_; 12]>::new());
        let changed = change.moves().map(|entry| entry.0);
        for counter in needs.iter().copied().chain(changed) {
            let Some(variable) = system.variable(counter) else { return false };
            positions.push((counter, local.follow(variable)));
        }
        for &(_, position) in &positions[..needs.len()] {
            if local.narrow(position, Interval::at_least(1)).is_none() {
                return true;
            }
        }
        loop {
            let from = &|counter| {
                let followed = positions.iter().find(|entry| entry.0 == counter);
                local.interval(followed.expect("a change reads its own counters").1)
            };
            doubtful.retain(|&mut (counter, moved, stored)| {
                !holds(stored, counter, moved.applied_to(from(counter)))
            });
            if doubtful.is_empty() && bound_flags.iter().all(|&flag| from(flag).is_fixed()) {
                return self.keeps_space(transition, from);
            }
            match local.step() {
                Some(true) => {}
                Some(false) => return false,
                None => return true,
            }
        }
    }

    /// Each `z` of the change must be fixed in `from`, or free in the space.
    fn keeps_space(
        &self,
        Transition { change, kept_space, .. }: &Transition,
        from: Before,
    ) -> bool {
        let Some(space) = &self.space else { return true };
        let raised = change.happened.iter().map(|&flag| u64::from(from(flag) == Interval::ZERO));
        let raised = Some(raised.fold(0, |bits, bit| bits << 1 | bit));
        if kept_space.get() != raised && change.new_directions(from, space).next().is_none() {
            kept_space.set(raised);
        }
        kept_space.get() == raised
    }
}
