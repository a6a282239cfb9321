//! Which steps to try on the next iterate: those that are new, and those that read something that
//! has changed. Any other would add only what it has added already.

use super::iterates::Slot;
use super::{Cap, Ending, Iterates, MOST_STEPS, Problem, Reader, StepLister};
use crate::analysis::partition::StepId;
use crate::sorted::{SortDistinct, StableSort};
use rustc_hash::FxHashMap;

pub(super) struct Worklist<'a> {
    /// `None` is the launch of the system.
    pending: Vec<Option<StepId>>,
    readers: FxHashMap<Slot, Vec<StepId>>,
    lister: StepLister<'a>,
}

impl<'a> Worklist<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let lister = problem.calculus.step_lister(problem);
        Self { pending: vec![None], readers: FxHashMap::default(), lister }
    }

    pub fn take(&mut self) -> Vec<Option<StepId>> {
        std::mem::take(&mut self.pending)
    }

    /// Arranges to try `step` again when one of these changes.
    pub fn watch(&mut self, step: Option<StepId>, slots: Vec<Slot>) {
        let Some(step) = step else { return };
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
        let mut points = Vec::new();
        for slot in changed {
            self.pending.extend(self.readers.remove(slot).into_iter().flatten().map(Some));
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
