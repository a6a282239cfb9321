//! The space of whole configurations, told apart by their fingerprints. It fits every system.

use super::breadth_first::{Edge, Limits, Space, Stop};
use super::edges::Edges;
use super::fingerprint::Fingerprinter;
use super::visited::Visited;
use super::{Explorer, Policy, State, ThreadGraph};
use crate::meter;
use crate::semantics::{Move, Transition};
use std::collections::VecDeque;
use std::ops::ControlFlow;

#[derive(Clone, Copy)]
pub struct PlainLimits {
    /// The sum of the [sizes](State::size) of the states that steps lead to, which bounds the time.
    pub threads: usize,
    /// The most steps from one state.
    pub moves: usize,
}

/// What is wanted of the edges.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Only that they reach every state.
    States,
    /// A [`ThreadGraph`].
    Threads,
    /// That, and a visit of each.
    Steps,
}

pub struct PlainStep {
    /// The step, and those that the policy took at once after it.
    pub moves: Vec<Move>,
    /// What the first of them did.
    pub transition: Transition,
    /// Where they lead. Its own edges start from this very state if the edge is new.
    pub state: State,
}

pub struct Plain<'a, 'e> {
    pub explorer: &'a mut Explorer<'e>,
    limits: PlainLimits,
    visited: Visited,
    edges: Edges,
    /// The last that was taken. At first it is the way to state 0.
    pub step: PlainStep,
    scratch: Transition,
    /// The states that are yet to be expanded, with the memory that each takes.
    queue: VecDeque<(State, usize)>,
    queued_bytes: usize,
    copied: usize,
    /// The meter's reading at which it next asks whether to go on.
    due: u64,
    /// The run that breaks the claim, once one is found.
    pub violation: Option<Vec<Move>>,
}

impl<'a, 'e> Plain<'a, 'e> {
    pub fn new(explorer: &'a mut Explorer<'e>, limits: PlainLimits, detail: Detail) -> Self {
        let (mut state, mut moves, mut scratch) =
            (explorer.initial(), Vec::new(), Transition::default());
        explorer.settle(&mut state, &mut moves, &mut scratch);
        let program = &explorer.machine.program;
        let mut visited = Visited::new(Fingerprinter::new(explorer.claim));
        visited.add(program, &state, None, &moves);
        let mut edges = Edges::new(program, detail != Detail::States);
        edges.start(&state.configuration, &visited.fingerprinter);
        if detail == Detail::Steps {
            edges.keep_all();
        }
        let (queue, violation) =
            ([(state.clone(), 0)].into(), state.is_broken.then(|| moves.clone()));
        let step = PlainStep { moves, transition: Transition::default(), state };
        let (queued_bytes, copied, due) = (0, 0, 0);
        Self {
            explorer,
            limits,
            visited,
            edges,
            step,
            scratch,
            queue,
            queued_bytes,
            copied,
            due,
            violation,
        }
    }

    /// The number of a state, if it has been found.
    pub fn number(&mut self, state: &State) -> Option<u32> {
        self.visited.number(&self.explorer.machine.program, state)
    }

    pub fn run_to(&self, state: u32) -> Vec<Move> {
        self.visited.run(Some(state), &[])
    }

    /// If it was asked for.
    pub fn thread_graph(&self) -> Option<&ThreadGraph> {
        self.edges.threads.as_ref()
    }

    /// Takes a step, and those that follow it at once.
    fn take(&mut self, from: &State, step: Move) {
        let PlainStep { moves, transition, state } = &mut self.step;
        state.copy(from);
        self.explorer.advance(state, &step, transition);
        moves.clear();
        moves.push(step);
        self.explorer.settle(state, moves, &mut self.scratch);
    }

    fn is_within(&mut self, limits: &mut Limits) -> bool {
        self.found() < limits.states
            && self.visited.bytes() + self.edges.bytes() + self.queued_bytes <= limits.bytes
            && self.copied <= self.limits.threads
            && limits.allow(self.found(), &mut self.due)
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
        self.edges.expand(&state.configuration);
        let most = self.limits.moves.min(self.limits.threads / state.size()) + 1;
        let moves = self.explorer.machine.moves(&state.configuration, most);
        let is_whole = moves.len() < most
            && !self.explorer.machine.is_partial.get()
            && !state.configuration.ledger.lacks_facts;
        meter::spend(10 + state.size() + 2 * moves.len());
        self.copied = self.copied.saturating_add(moves.len());
        if !moves.is_empty() && !self.is_within(limits) {
            return ControlFlow::Break(Stop::Limit);
        }
        for step in moves {
            if self.edges.skips(&step, self.explorer.policy.is_none_or(Policy::is_confluent)) {
                continue;
            }
            self.take(&state, step);
            self.copied = self
                .copied
                .saturating_add(self.step.state.size() + 4 * (self.step.moves.len() - 1));
            if !self.is_within(limits) {
                return ControlFlow::Break(Stop::Limit);
            }
            let PlainStep { moves, transition, state: end } = &mut self.step;
            if end.is_broken {
                self.violation = Some(self.visited.run(Some(from), moves));
                return ControlFlow::Break(Stop::Violation);
            }
            let (to, is_new) =
                self.visited.add(&self.explorer.machine.program, end, Some(from), moves);
            self.edges.add(
                (moves, transition, &end.configuration),
                &self.visited.fingerprinter,
                to,
                to,
            );
            if is_new {
                self.visited.fingerprinter.prune(&mut end.monitor);
                let bytes = self.step.bytes();
                self.queued_bytes += bytes;
                self.queue.push_back((self.step.state.clone(), bytes));
            }
            visit(Edge { from, to, is_new }, &self.step).map_break(|()| Stop::Visitor)?;
        }
        if is_whole { ControlFlow::Continue(()) } else { ControlFlow::Break(Stop::Limit) }
    }

    /// Fingerprints forget what the context knew when it invented a name, which bounds what it can seal there.
    fn is_exact(&self) -> bool {
        !self.explorer.machine.program.context_may_seal()
    }
}
