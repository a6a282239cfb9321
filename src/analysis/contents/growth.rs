//! The join of one element with the results of many steps (section 9.3.4 of the paper).

use super::affine::Space;
use super::change::entry;
use super::{Change, Contents, Counter, Interval, Reduced, Transition};
use crate::lattice::Lattice;
use std::rc::Rc;

/// A base element and what has been joined to it. Nothing is copied until something grows.
pub struct Growth<'a> {
    base: Rc<Contents>,
    intervals: Option<Vec<(Counter, Interval)>>,
    space: Option<Space>,
    is_single: &'a dyn Fn(Counter) -> bool,
}

impl<'a> Growth<'a> {
    /// Results are left out where they are above 1 at a counter that `is_single`.
    pub fn new(base: Rc<Contents>, is_single: &'a dyn Fn(Counter) -> bool) -> Self {
        Self { base, intervals: None, space: None, is_single }
    }

    pub fn absorbs(&self, transition: &Transition) -> bool {
        self.base.absorbs(transition, self.is_single)
    }

    /// How many intervals and terms it has made so far.
    pub fn size(&self) -> usize {
        let copied = if self.space.is_some() { self.base.intervals.len() } else { 0 };
        self.intervals.as_ref().map_or(copied, Vec::len)
            + self.space.as_ref().map_or(0, |space| space.directions().size())
    }

    /// Joins the result of `change` on `from`, which must be a reduction of the base. Returns whether
    /// that result may lie outside the base; if not, the base includes `from.apply(change)`.
    ///
    /// As `from` lies in the base, only the counters of the change can leave the box, and the space
    /// can gain only the change's own directions. The cost follows the size of the change. The result
    /// is the join with `from.apply(change)`, but for relations between two `z` that it may raise.
    pub fn add_step(&mut self, from: &Reduced, change: &Change) -> bool {
        debug_assert!(
            from.system.space == self.base.space,
            "`from` is not a reduction of the base"
        );
        let (mut escapes, from) = (false, &|counter| from.interval(counter));
        for (counter, moved) in change.moves() {
            escapes |= self.add_interval(counter, moved.applied_to(from(counter)));
        }
        if let Some(base) = &self.base.space {
            for direction in change.new_directions(from, base) {
                self.space.get_or_insert_with(|| Space::clone(base)).extend(&direction);
                escapes = true;
            }
        }
        escapes
    }

    /// Joins any element with the base's components. Returns whether it may lie outside the base.
    pub fn add(&mut self, contents: &Contents) -> bool {
        assert_eq!(contents.components, self.base.components);
        let base = Rc::clone(&self.base);
        let mut escapes = false;
        for &(counter, interval) in &contents.intervals {
            escapes |= self.add_interval(counter, interval);
        }
        // Its other counters are 0, which only a lower bound can leave out.
        if base.has_lower_bound {
            for counter in base.counters() {
                escapes |= self.add_interval(counter, contents.interval(counter));
            }
        }
        if let Some((ours, theirs)) = base.space.as_deref().zip(contents.space.as_deref())
            && !ours.includes(theirs)
        {
            self.space.get_or_insert_with(|| ours.clone()).absorb(theirs);
            escapes = true;
        }
        escapes
    }

    /// The join, or `None` if it is the base.
    pub fn finish(self) -> Option<Contents> {
        let Self { base, intervals, space, .. } = self;
        (intervals.is_some() || space.is_some()).then(|| {
            let intervals = intervals.unwrap_or_else(|| base.intervals.clone());
            Contents::new(base.components, intervals, space.map(Rc::new).or(base.space.clone()))
        })
    }

    fn add_interval(&mut self, counter: Counter, interval: Interval) -> bool {
        let interval = self.base.kept(counter, interval, self.is_single);
        let escapes = !self.base.interval(counter).includes(&interval);
        if escapes {
            let intervals = self.intervals.get_or_insert_with(|| self.base.intervals.clone());
            let grown = entry(intervals, counter);
            *grown = grown.join(&interval);
        }
        escapes
    }
}
