//! The steps from a state, and single runs.

use crate::meter;
use crate::properties::Claim;
use crate::properties::monitor::Monitor;
use crate::semantics::{Configuration, Machine, Move, Transition};

/// A configuration, with what the claim has seen of the run that led to it.
#[derive(Clone)]
pub struct State {
    pub configuration: Configuration,
    pub monitor: Monitor,
    /// Whether that run breaks the claim.
    pub is_broken: bool,
}

impl State {
    /// Its threads and records, where a thread with many names or branches counts as several.
    pub fn size(&self) -> usize {
        let threads = self.configuration.threads.iter();
        let threads =
            threads.map(|thread| 1 + (thread.offers.len() + thread.environment.len()) / 16);
        1 + threads.sum::<usize>() + self.monitor.records.len() + self.configuration.ledger.size()
    }
}

/// Narrows the runs that are explored. Whoever sets one answers for what it leaves out.
pub trait Policy {
    fn admits(&self, _machine: &Machine, _from: &State, _step: &Move) -> bool {
        true
    }

    /// A step to take at once, with no state of its own before it, after those already `taken` so.
    fn at_once(&self, _machine: &Machine, _from: &State, _taken: &[Move]) -> Option<Move> {
        None
    }
}

pub struct Explorer<'a> {
    pub machine: Machine,
    /// The exploration stops at a state that breaks it.
    pub claim: Option<&'a Claim>,
    pub policy: Option<&'a dyn Policy>,
}

impl<'a> Explorer<'a> {
    pub fn new(machine: Machine, claim: Option<&'a Claim>) -> Self {
        Self { machine, claim, policy: None }
    }

    pub fn initial(&mut self) -> State {
        let (configuration, transition) = self.machine.start();
        self.observe(Monitor::default(), &transition, configuration)
    }

    /// The step must be open.
    pub fn after(&mut self, from: &State, step: &Move) -> (State, Transition) {
        self.advance(from.clone(), step)
    }

    /// The same, where the state before is no longer needed.
    pub fn advance(&mut self, from: State, step: &Move) -> (State, Transition) {
        let (configuration, transition) = self.machine.fire_in_place(from.configuration, step);
        let state = self.observe(from.monitor, &transition, configuration);
        meter::spend(100 + 3 * state.size());
        (state, transition)
    }

    pub(super) fn observe(
        &self,
        mut monitor: Monitor,
        transition: &Transition,
        configuration: Configuration,
    ) -> State {
        let is_broken = self.claim.is_some_and(|claim| {
            monitor.advance(&self.machine.program, claim, transition, &configuration)
        });
        State { configuration, monitor, is_broken }
    }

    /// Leaves out the moves that the policy does not admit.
    pub fn admitted(&self, from: &State, mut moves: Vec<Move>) -> Vec<Move> {
        if let Some(policy) = self.policy {
            moves.retain(|step| policy.admits(&self.machine, from, step));
        }
        moves
    }

    /// Takes the steps that `choose` gives, which is told those so far, up to a violation.
    pub fn walk(
        &mut self,
        mut state: State,
        mut choose: impl FnMut(&Self, &State, &[Move]) -> Option<Move>,
    ) -> (State, Vec<Move>) {
        let mut run = Vec::new();
        while !state.is_broken
            && let Some(step) = choose(self, &state, &run)
        {
            state = self.advance(state, &step).0;
            run.push(step);
        }
        (state, run)
    }

    /// Takes the steps that the policy has taken at once.
    pub fn settle(&mut self, state: State) -> (State, Vec<Move>) {
        self.walk(state, |this, state, taken| this.policy?.at_once(&this.machine, state, taken))
    }

    /// The end of `run`, if it can be taken from the start.
    pub fn replay(&mut self, run: &[Move]) -> Option<State> {
        run.iter().try_fold(self.initial(), |state, step| {
            self.machine.allows(&state.configuration, step).then(|| self.after(&state, step).0)
        })
    }

    /// Takes random runs of up to `longest` steps, the same on every machine, and gives the first
    /// that breaks the claim. It shows each state to `proceed`, and stops once that says no.
    pub fn at_random(
        &mut self,
        longest: usize,
        proceed: &mut dyn FnMut(&State) -> bool,
    ) -> Option<Vec<Move>> {
        /// A step is drawn from so many for each thread, and so many messages for each input.
        const CHOICES: usize = 4;
        let (mut rng, initial, mut goes_on) = (fastrand::Rng::with_seed(0), self.initial(), true);
        while goes_on {
            let (end, run) = self.walk(initial.clone(), |this, state, run| {
                goes_on = proceed(state);
                if !goes_on {
                    return None;
                }
                let most = CHOICES * state.configuration.threads.len();
                let moves = this.machine.some_moves(&state.configuration, most, CHOICES);
                let mut moves = this.admitted(state, moves);
                // Drawn as a `u32`, so that wasm and 64-bit machines agree.
                (!moves.is_empty() && run.len() < longest)
                    .then(|| moves.swap_remove(rng.u32(..moves.len() as u32) as usize))
            });
            if end.is_broken {
                return Some(run);
            }
        }
        None
    }
}
