//! A configuration, with what one claim has seen of the run that led to it.

use super::Model;
use crate::meter;
use crate::properties::Claim;
use crate::properties::monitor::{Monitor, Violation};
use crate::semantics::{Configuration, Machine, Move, Transition};

#[derive(Clone)]
pub struct State {
    pub configuration: Configuration,
    pub watch: Monitor,
    pub violation: Option<Violation>,
}

impl State {
    pub fn initial(machine: &mut Machine, claim: &Claim) -> State {
        let (configuration, transition) = machine.start();
        let mut watch = Monitor::default();
        let violation = watch.advance(&machine.program, claim, &transition, &configuration);
        State { configuration, watch, violation }
    }

    /// The step must be open.
    pub fn after(&self, machine: &mut Machine, claim: &Claim, step: &Move) -> (State, Transition) {
        let (configuration, transition) = machine.fire(&self.configuration, step);
        let mut watch = self.watch.clone();
        let violation = watch.advance(&machine.program, claim, &transition, &configuration);
        let state = State { configuration, watch, violation };
        meter::spend(100 + 3 * state.size());
        (state, transition)
    }

    /// Its threads and records, where a thread with many names or branches counts as several.
    pub fn size(&self) -> usize {
        let threads = self.configuration.threads.iter();
        let threads =
            threads.map(|thread| 1 + (thread.offers.len() + thread.environment.len()) / 16);
        1 + threads.sum::<usize>() + self.watch.records.len() + self.configuration.ledger.size()
    }
}

/// Whether `run` can be taken from the start, on a machine of its own, and then breaks `claim`.
pub fn replays(model: &Model, claim: &Claim, run: &[Move]) -> bool {
    let mut machine = model.machine();
    let initial = State::initial(&mut machine, claim);
    let end = run.iter().try_fold(initial, |state, step| {
        machine.allows(&state.configuration, step).then(|| state.after(&mut machine, claim, step).0)
    });
    end.is_some_and(|state| state.violation.is_some())
}
