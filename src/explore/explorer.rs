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
        1 + self.configuration.size() + self.monitor.records.len()
    }

    /// Becomes a copy of another, in the memory that it has.
    pub(super) fn copy(&mut self, other: &Self) {
        self.configuration.copy(&other.configuration);
        self.monitor.clone_from(&other.monitor);
        self.is_broken = other.is_broken;
    }
}

/// Takes some steps at once. Whoever sets one answers for the runs that this leaves out.
pub trait Policy {
    /// A step to take at once, with no state of its own before it, after those already `taken` so.
    fn at_once(&self, machine: &Machine, from: &State, taken: &[Move]) -> Option<Move>;

    /// Whether those steps have so far ended in a state that their order does not change, and in which
    /// none of them was left.
    fn is_confluent(&self) -> bool {
        false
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
        let (mut state, mut transition) = (from.clone(), Transition::default());
        meter::spend(25 + state.size() / 2);
        self.advance(&mut state, step, &mut transition);
        (state, transition)
    }

    /// The same in place.
    pub fn advance(&mut self, state: &mut State, step: &Move, transition: &mut Transition) {
        let State { configuration, monitor, is_broken } = state;
        self.machine.fire_in_place(configuration, step, transition);
        *is_broken = self.claim.is_some_and(|claim| {
            monitor.advance(&self.machine.program, claim, transition, configuration)
        });
        meter::spend(15 + 6 * transition.launched.len() + state.size() / 4);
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

    /// Takes the steps that `choose` gives, which is told those so far, up to a violation.
    pub fn walk(
        &mut self,
        mut state: State,
        mut choose: impl FnMut(&Self, &State, &[Move]) -> Option<Move>,
    ) -> (State, Vec<Move>) {
        let (mut run, mut transition) = (Vec::new(), Transition::default());
        while !state.is_broken
            && let Some(step) = choose(self, &state, &run)
        {
            self.advance(&mut state, &step, &mut transition);
            run.push(step);
        }
        (state, run)
    }

    /// Takes the steps that the policy has taken at once, and adds them to `run`.
    pub fn settle(&mut self, state: &mut State, run: &mut Vec<Move>, scratch: &mut Transition) {
        let (Some(policy), first) = (self.policy, run.len()) else { return };
        while !state.is_broken
            && let Some(step) = policy.at_once(&self.machine, state, &run[first..])
        {
            self.advance(state, &step, scratch);
            run.push(step);
        }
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
                let mut moves = this.machine.some_moves(&state.configuration, most, CHOICES);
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
