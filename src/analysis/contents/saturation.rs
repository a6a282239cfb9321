//! A quick proof that a step adds nothing to an element.
//!
//! Most steps that are tried again add nothing, and the few rows nearest to their threads show it.
//! A full reduction could only narrow the box further, so it would agree.

use super::bounds::Bounds;
use super::change::Before;
use super::propagation::Propagation;
use super::reduction::shared;
use super::{Change, Contents, Counter, Interval};
use crate::lattice::Lattice;
use crate::meter;

const MOST_VISITS: usize = 24;
const LONGEST_ROW: usize = 32;

impl Contents {
    /// Whether `change` is seen to stay within the element, in a class that is born and holds a
    /// thread for each of `needs`. Results are taken as [`Growth`](super::Growth) takes them.
    pub fn absorbs(
        &self,
        needs: &[Counter],
        change: &Change,
        is_single: &dyn Fn(Counter) -> bool,
    ) -> bool {
        let system = self.system();
        let start = system
            .variable(Counter::BORN)
            .and_then(|born| shared(&system, &[(born, Interval::exactly(1))]));
        let Some(start) = start else { return false };
        let fits = |from: Before| {
            meter::spend(4 * change.size());
            let mut intervals = change.intervals(from);
            let is_sure = |&flag: &Counter| {
                from(flag).is_fixed()
                    || self.space.as_ref().is_none_or(|space| space.directions().is_free(flag))
            };
            change.happened.iter().all(is_sure)
                && intervals.all(|(counter, new)| {
                    self.interval(counter).includes(&self.kept(counter, new, is_single))
                })
        };
        let interval = |bounds: &Bounds, counter| {
            system.variable(counter).map_or(Interval::ZERO, |variable| bounds.get(variable))
        };
        let keeps_space = |from: Before| {
            self.space
                .as_ref()
                .is_none_or(|space| change.new_directions(from, space).next().is_none())
        };
        let unguarded = &|counter| interval(&start.bounds, counter);
        if fits(unguarded) {
            return keeps_space(unguarded);
        }
        let nearby = || {
            meter::spend(10 + system.rows() / 64);
            let mut propagation = Propagation::resume(&system, &start);
            for &counter in needs {
                propagation.narrow(system.variable(counter)?, Interval::at_least(1))?;
            }
            let mut checked = 0;
            for _ in 0..MOST_VISITS {
                let guarded = &|counter| interval(&propagation.bounds, counter);
                if std::mem::replace(&mut checked, propagation.narrowings) != checked
                    && fits(guarded)
                {
                    return Some(keeps_space(guarded));
                }
                propagation.step(LONGEST_ROW).filter(|&stepped| stepped)?;
            }
            None
        };
        nearby().unwrap_or(false)
    }
}
