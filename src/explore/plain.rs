//! The space of whole configurations, told apart by their fingerprints. It fits every system.

use super::breadth_first::{Edge, Limits, Space, Stop};
use super::visited::{Moves, Visited};
use super::{Explorer, State};
use crate::properties::Subject;
use crate::semantics::{Move, ThreadId, Transition};
use std::collections::VecDeque;
use std::ops::ControlFlow;

#[derive(Clone, Copy)]
pub struct PlainLimits {
    /// The sum of the [sizes](State::size) of the states that steps lead to, which bounds the time.
    pub threads: usize,
    /// The most steps from one state.
    pub moves: usize,
}

pub struct PlainStep {
    /// The step, and those that the policy took at once after it.
    pub moves: Moves,
    /// What the first of them did.
    pub transition: Transition,
    /// Where they lead. Its own edges start from this very state if the edge is new.
    pub state: State,
    /// Its threads. The lists of two configurations that are one state correspond, position by position.
    pub order: Vec<ThreadId>,
}

pub struct Plain<'a, 'e> {
    pub explorer: &'a mut Explorer<'e>,
    limits: PlainLimits,
    visited: Visited,
    /// The states that are yet to be expanded, with the memory that each takes.
    queue: VecDeque<(State, usize)>,
    queued_bytes: usize,
    copied: usize,
    /// The run that breaks the claim, once one is found.
    pub violation: Option<Vec<Move>>,
}

impl<'a, 'e> Plain<'a, 'e> {
    /// With the way to its state 0.
    pub fn new(explorer: &'a mut Explorer<'e>, limits: PlainLimits) -> (Self, PlainStep) {
        let subject = explorer.claim.and_then(|claim| claim.subject());
        let mut visited = Visited::new(matches!(subject, Some(Subject::Instances(_))));
        let initial = explorer.initial();
        let (state, moves) = explorer.settle(initial);
        visited.add(&explorer.machine.program, &state, None, &moves);
        let order = visited.fingerprinter.order(&state.configuration);
        let (queue, violation) =
            ([(state.clone(), 0)].into(), state.is_broken.then(|| moves.clone()));
        let start =
            PlainStep { moves: moves.into(), transition: Transition::default(), state, order };
        (Self { explorer, limits, visited, queue, queued_bytes: 0, copied: 0, violation }, start)
    }

    /// The number of a state, if it has been found.
    pub fn number(&mut self, state: &State) -> Option<u32> {
        self.visited.number(&self.explorer.machine.program, state)
    }

    pub fn run_to(&self, state: u32) -> Vec<Move> {
        self.visited.run(Some(state), &[])
    }

    /// Takes a step, and those that follow it at once.
    pub fn take(&mut self, from: &State, step: Move) -> PlainStep {
        let (state, transition) = self.explorer.after(from, &step);
        let (state, more) = self.explorer.settle(state);
        let moves = [step].into_iter().chain(more).collect();
        PlainStep { moves, transition, state, order: Vec::new() }
    }
}

impl PlainStep {
    fn bytes(&self) -> usize {
        let launched = self.transition.launched.iter();
        let launched =
            launched.map(|thread| 120 + 8 * (thread.environment.len() + thread.offers.len()));
        200 + 8 * self.state.size()
            + 80 * self.state.monitor.records.len()
            + launched.sum::<usize>()
    }
}

impl Space for Plain<'_, '_> {
    type Step = PlainStep;

    fn found(&self) -> usize {
        self.visited.len()
    }

    fn expand(
        &mut self,
        from: u32,
        limits: &mut Limits,
        visit: &mut impl FnMut(Edge, &PlainStep) -> ControlFlow<()>,
    ) -> ControlFlow<Stop> {
        if self.violation.is_some() {
            return ControlFlow::Break(Stop::Violation);
        }
        let (state, bytes) = self.queue.pop_front().expect("a state is left to expand");
        self.queued_bytes -= bytes;
        let most = self.limits.moves.min(self.limits.threads / state.size()) + 1;
        let moves = self.explorer.machine.moves(&state.configuration, most);
        let is_whole = moves.len() < most
            && !self.explorer.machine.is_partial.get()
            && !state.configuration.ledger.lacks_facts;
        for step in self.explorer.admitted(&state, moves) {
            let mut step = self.take(&state, step);
            self.copied =
                self.copied.saturating_add(step.state.size() + 4 * (step.moves.len() - 1));
            if self.found() >= limits.states
                || self.visited.bytes + self.queued_bytes > limits.bytes
                || self.copied > self.limits.threads
                || !(limits.proceed)(self.found())
            {
                return ControlFlow::Break(Stop::Limit);
            }
            if step.state.is_broken {
                self.violation = Some(self.visited.run(Some(from), &step.moves));
                return ControlFlow::Break(Stop::Violation);
            }
            let program = &self.explorer.machine.program;
            let (to, is_new) = self.visited.add(program, &step.state, Some(from), &step.moves);
            step.order = self.visited.fingerprinter.order(&step.state.configuration);
            visit(Edge { from, to, is_new }, &step).map_break(|()| Stop::Visitor)?;
            if is_new {
                let bytes = step.bytes();
                self.queued_bytes += bytes;
                self.queue.push_back((step.state, bytes));
            }
        }
        if is_whole { ControlFlow::Continue(()) } else { ControlFlow::Break(Stop::Limit) }
    }

    /// Fingerprints forget what the context knew when it invented a name, which bounds what it can seal there.
    fn is_exact(&self) -> bool {
        !self.explorer.machine.program.context_may_seal()
    }
}
