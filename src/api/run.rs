//! A run of the concrete semantics, shown beside an analysis.

use super::Error;
use crate::properties::{Model, Solution};
use crate::report::configuration::{MOST_STEPS, configuration};
use crate::report::trace::Trace;
use crate::report::{Configuration, Offer, StateGraph, Term, offers, states, term};
use crate::semantics::{Move, ThreadId};
use std::rc::Rc;

/// A random step draws from this many of the context's messages for each input.
const MOST_MESSAGES: usize = 20;

/// A run of the non-standard semantics, which [`Analysis::start`](super::Analysis::start) begins.
pub struct Run {
    model: Rc<Model>,
    solution: Rc<Solution>,
    trace: Trace,
}

impl Run {
    pub(super) fn new(model: Rc<Model>, solution: Rc<Solution>) -> Self {
        Self { trace: Trace::new(&model), model, solution }
    }

    /// Takes the step with this [`id`](crate::report::Step::id).
    ///
    /// # Errors
    /// If no such step can be taken now. The run is then as it was.
    pub fn fire(&mut self, id: &str) -> Result<(), Error> {
        let step = self
            .parse(id)
            .filter(|step| self.trace.machine.allows(self.trace.configuration(), step));
        let step = step.ok_or_else(|| {
            Error::new(format!(
                "the step `{}` cannot be taken here",
                id.chars().take(80).collect::<String>()
            ))
        })?;
        self.trace.fire(&self.model, &step);
        Ok(())
    }

    fn parse(&self, id: &str) -> Option<Move> {
        let party = |text: &str| {
            let (number, label) = text.split_once(':')?;
            let thread = self.trace.configuration().thread(ThreadId(number.parse().ok()?))?;
            Some((
                thread.id,
                *thread.offers.iter().find(|&&point| self.model.program[point].label == label)?,
            ))
        };
        let (parties, gifts) =
            id.split_once(" =").map_or((id, None), |(parties, gifts)| (parties, Some(gifts)));
        let gifts =
            gifts.into_iter().flat_map(|gifts| gifts.split(',')).map(|gift| gift.parse().ok());
        Some(Move {
            parties: parties.split(' ').map(party).collect::<Option<_>>()?,
            gifts: gifts.collect::<Option<_>>()?,
        })
    }

    /// The ways to go on with a message of the context: with no `partial` one, the inputs that it
    /// can feed, and else the names that it can give next. There is none for an id that fits no input.
    pub fn offers(&self, partial: Option<&str>) -> Vec<Offer> {
        let is_open =
            |step: &Move| self.trace.machine.can_meet(self.trace.configuration(), &step.parties);
        match partial.map(|id| self.parse(id).filter(|step| step.len() == 1 && is_open(step))) {
            Some(None) => Vec::new(),
            partial => offers::offers(&self.trace, partial.flatten().as_ref()),
        }
    }

    /// Takes a step that depends only on `seed` and the run so far. False if there is none to take.
    pub fn fire_random(&mut self, seed: u32) -> bool {
        let mut rng = fastrand::Rng::with_seed(u64::from(seed) << 32 | self.trace.len() as u64);
        let steps =
            self.trace.machine.some_moves(self.trace.configuration(), MOST_STEPS, MOST_MESSAGES);
        // Drawn as a `u32`, so that wasm and 64-bit machines agree.
        let step = (!steps.is_empty()).then(|| &steps[rng.u32(..steps.len() as u32) as usize]);
        step.map(|step| self.trace.fire(&self.model, step)).is_some()
    }

    /// Takes back the last step. False if there is none.
    pub fn undo(&mut self) -> bool {
        self.trace.undo()
    }

    /// Goes back to the initial configuration.
    pub fn reset(&mut self) {
        while self.undo() {}
    }

    /// Where the run stands, with its classes measured against an iterate: by default, the last.
    pub fn configuration(&self, iterate: Option<u32>) -> Configuration {
        configuration(&self.solution, &self.trace, iterate)
    }

    /// Where the run stands, as a term in the model's notation.
    pub fn term(&self) -> Term {
        term::term(&self.trace, self.model.notation)
    }

    /// The graph of the model's states, with this run's way through it. `None` if there are more
    /// than 120 states or 500 steps between them.
    pub fn state_graph(&self) -> Option<StateGraph> {
        states::state_graph(&self.model, &self.trace)
    }

    #[cfg(feature = "js")]
    pub(crate) fn ids(&self) -> Vec<String> {
        self.trace.steps().into_iter().map(|step| step.id).collect()
    }
}
