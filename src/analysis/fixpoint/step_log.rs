//! What each step added to each iterate, for people. No result depends on this.

use super::image::Gain;
use super::iterates::Enlarged;
use super::{Iterates, Tried};
use crate::analysis::partition::StepId;
use crate::sorted::StableSort;

pub(super) struct StepLog {
    /// As [`Iterates::tried`].
    finished: Vec<Vec<Tried>>,
    current: Vec<(StepId, Gain)>,
}

impl StepLog {
    pub fn new() -> Self {
        Self { finished: vec![Vec::new()], current: Vec::new() }
    }

    /// The launch of the system, `None`, is not listed.
    pub fn step(&mut self, step: Option<StepId>, gain: Gain) {
        if let Some(step) = step {
            self.current.push((step, gain));
        }
    }

    /// Its memory counts as that of the iterates.
    pub fn end_iterate(&mut self, iterates: &mut Iterates) {
        // A step that was woken may have been tried just before.
        self.current.stable_sort_by_key(|entry| entry.0);
        self.current.dedup_by(|later, earlier| later.0 == earlier.0);
        iterates.size += self.current.len() / 2;
        let tried = self.current.drain(..).map(|(step, gain)| {
            let (is_empty, Gain { fired, classes, points }) = (gain.is_empty(), gain);
            let enlarged = (!is_empty).then(|| {
                iterates.size += 3;
                let positions = classes.into_iter().map(|unit| iterates.position(unit) as u32);
                Box::new(Enlarged { classes: positions.collect(), points })
            });
            Tried { step, fired, enlarged }
        });
        self.finished.push(Vec::from_iter(tried));
    }

    pub fn finish(self) -> Vec<Vec<Tried>> {
        self.finished
    }
}
