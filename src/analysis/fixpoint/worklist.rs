//! Which steps to try on the next iterate: those that are new, and those that read something that
//! has changed. Any other would add only what it has added already.
//!
//! In a class that hundreds of steps read, most of them add nothing for hundreds of iterates. There,
//! a step waits twice as long each time that it adds nothing. All are tried before the iteration ends.

use super::iterates::Slot;
use super::{Cap, Ending, Iterates, MOST_STEPS, Problem, Reader, StepLister};
use crate::analysis::partition::{StepId, Unit};
use crate::sorted::{SortDistinct, StableSort};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// With more steps than this reading a class, the idle ones wait.
const MOST_READERS: usize = 256;

pub(super) struct Worklist<'a> {
    /// `None` is the launch of the system.
    pending: Vec<Option<StepId>>,
    readers: FxHashMap<Slot, Vec<StepId>>,
    lister: StepLister<'a>,
    /// For each step, how many tries in a row have added nothing. `None` if no step is to wait.
    idle: Option<Vec<u8>>,
    /// The classes that have had too many readers.
    crowded: FxHashSet<Unit>,
    /// By the iterate on which they are due.
    waiting: BTreeMap<usize, Vec<StepId>>,
}

impl<'a> Worklist<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let lister = problem.calculus.step_lister(problem);
        // Whoever caps the iterates wants to see each as it is.
        let may_wait = problem.settings.caches_steps && problem.settings.max_iterates.is_none();
        let (readers, crowded, waiting) = Default::default();
        Self {
            pending: vec![None],
            readers,
            lister,
            idle: may_wait.then(Vec::new),
            crowded,
            waiting,
        }
    }

    pub fn take(&mut self) -> Vec<Option<StepId>> {
        std::mem::take(&mut self.pending)
    }

    /// Takes in the steps that wait, and says whether there are any.
    pub fn wake(&mut self) -> bool {
        self.pending.extend(std::mem::take(&mut self.waiting).into_values().flatten().map(Some));
        self.pending.sort_distinct();
        !self.pending.is_empty()
    }

    /// Arranges to try `step` again when one of these changes.
    pub fn watch(&mut self, step: Option<StepId>, slots: Vec<Slot>, is_idle: bool) {
        let Some(step) = step else { return };
        if let Some(idle) = &mut self.idle {
            let index = step.0 as usize;
            idle.resize(idle.len().max(index + 1), 0);
            idle[index] = if is_idle { (idle[index] + 1).min(20) } else { 0 };
        }
        for slot in slots {
            let readers = self.readers.entry(slot).or_default();
            if readers.last() != Some(&step) {
                readers.push(step);
            }
        }
    }

    pub fn readers(&self, slot: &Slot) -> &[StepId] {
        self.readers.get(slot).map_or(&[], Vec::as_slice)
    }

    /// Takes in the steps that a change concerns, and numbers those that it makes possible.
    pub fn refill(&mut self, changed: &[Slot], iterates: &mut Iterates) -> Result<(), Ending> {
        let (mut points, last) = (Vec::new(), iterates.last());
        self.pending.extend(self.waiting.remove(&last).into_iter().flatten().map(Some));
        for slot in changed {
            let readers = self.readers.remove(slot).unwrap_or_default();
            if let Slot::Class(unit) = slot
                && readers.len() > MOST_READERS
            {
                self.crowded.insert(unit.clone());
            }
            let may_wait = matches!(slot, Slot::Class(unit) if self.crowded.contains(unit));
            for step in readers {
                match self.idle.as_ref().map(|idle| idle[step.0 as usize]) {
                    Some(tries @ 2..) if may_wait => {
                        self.waiting.entry(last + (1 << (tries - 2))).or_default().push(step)
                    }
                    _ => self.pending.push(Some(step)),
                }
            }
            if let Slot::Point(point) = *slot {
                points.push(point);
            }
        }
        // Steps are numbered as they are found, which must not depend on a hash.
        points.stable_sort();
        let kinds = (self.lister)(&Reader::new(iterates, iterates.last()), &points);
        let too_many = Ending::TooLarge(Cap::Steps);
        self.pending.extend(iterates.steps.register(kinds.ok_or(too_many)?).map(Some));
        self.pending.sort_distinct();
        if iterates.steps.len() > MOST_STEPS { Err(too_many) } else { Ok(()) }
    }
}
