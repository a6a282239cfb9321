//! Every run within a small scope: each replication is copied, and each restriction run, only so often.
//!
//! A state is expanded again only if a run gets there that has spent less of something. So a loop
//! that makes a name and forgets it costs nothing.

use super::edges::Edges;
use super::fingerprint::Fingerprinter;
use super::visited::Visited;
use super::{Explorer, Independent, Limits, Policy, State, ThreadGraph};
use crate::meter;
use crate::program::{BinderKind, Point, Program, Scope};
use crate::semantics::{Configuration, Marker, Move, Transition};
use std::collections::VecDeque;

/// The most steps from one state.
const MOST_MOVES: usize = 100_000;

/// Each count is over the whole run, and over all the threads at one place in the source.
#[derive(Clone, Copy)]
pub struct SmallScope {
    /// The copies of each replication.
    pub copies: u8,
    /// The names of each restriction, and the copies of the `favoured` replication. At least `copies`.
    pub names: u8,
    pub favoured: Option<Point>,
}

impl SmallScope {
    pub fn uniform(size: u8) -> Self {
        Self { copies: size, names: size, favoured: None }
    }

    /// Whether a scope bounds anything in this program.
    pub fn applies_to(program: &Program) -> bool {
        !program.has_only_top_names() || program.all_points().any(|it| replicates(program, it))
    }

    fn copies_of(self, replication: Point) -> u8 {
        if self.favoured == Some(replication) { self.names } else { self.copies }
    }
}

fn replicates(program: &Program, point: Point) -> bool {
    program[point].resource || (!program[point].auxiliary && program.is_copy(point))
}

/// The number of each replication's point, and after those of each restriction, once for each use. Sorted.
#[derive(Default)]
struct Spent(Vec<u32>);

impl Spent {
    fn of(&self, number: u32) -> usize {
        self.0.iter().filter(|&&it| it == number).count()
    }

    fn add(&mut self, number: u32) {
        self.0.insert(self.0.partition_point(|&it| it < number), number);
    }

    fn includes(&self, other: &[u32]) -> bool {
        let mut own = self.0.iter();
        other.len() <= own.len() && other.iter().all(|theirs| own.any(|it| it == theirs))
    }
}

/// What each run that is followed has spent.
#[derive(Default)]
struct Spendings {
    numbers: Vec<u32>,
    /// For each run: where its numbers end, and the next run to the same state.
    runs: Vec<(usize, Option<u32>)>,
}

impl Spendings {
    fn of(&self, run: u32) -> &[u32] {
        let start = run.checked_sub(1).map_or(0, |before| self.runs[before as usize].0);
        &self.numbers[start..self.runs[run as usize].0]
    }

    /// A run to a state that has spent no more, or else the last run to it.
    fn within(&self, mut run: u32, spent: &Spent) -> Result<u32, u32> {
        while !spent.includes(self.of(run)) {
            meter::spend(2);
            run = self.runs[run as usize].1.ok_or(run)?;
        }
        Ok(run)
    }

    fn add(&mut self, spent: &Spent, after: Option<u32>) {
        if let Some(last) = after {
            self.runs[last as usize].1 = Some(self.runs.len() as u32);
        }
        self.numbers.extend(&spent.0);
        self.runs.push((self.numbers.len(), None));
    }
}

pub enum ScopeOutcome {
    Violation(Vec<Move>),
    /// No run within the scope breaks the claim.
    Exhausted,
    /// A limit on the work or the memory came first.
    Unfinished,
}

/// The end of a run that is being extended.
struct Arrival {
    state: State,
    spent: Spent,
    /// Since the run that it goes on from.
    moves: Vec<Move>,
    /// What the first of them did, and the last.
    first: Transition,
    last: Transition,
}

pub struct Scoped<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    independent: &'a Independent,
    scope: SmallScope,
    visited: Visited,
    /// Each run that is followed counts there as a state.
    edges: Edges,
    spendings: Spendings,
    /// The ends of the runs that are yet to be followed, in the order of their numbers.
    queue: VecDeque<State>,
    /// The replications that were refused a copy.
    pub refused: Vec<Point>,
    /// Whether the scope refused any step. If not, it has the whole system.
    pub is_bounded: bool,
    /// Those of the largest configuration so far.
    pub most_threads: usize,
}

impl<'a, 'e> Scoped<'a, 'e> {
    /// `independent` must be [`Independent::without_new_names`]. If it `follows_threads`, copies are
    /// made one at a time, so that each state is seen in its least scope.
    pub fn new(
        explorer: &'a mut Explorer<'e>,
        independent: &'a Independent,
        scope: SmallScope,
        follows_threads: bool,
    ) -> Self {
        let program = &explorer.machine.program;
        let mut visited = Visited::new(Fingerprinter::new(explorer.claim));
        visited.fingerprinter.keeps_order_of_knowledge = program.context_may_seal();
        let edges = Edges::new(program, follows_threads);
        let (spendings, queue, refused, is_bounded, most_threads) = Default::default();
        Self {
            explorer,
            independent,
            scope,
            visited,
            edges,
            spendings,
            queue,
            refused,
            is_bounded,
            most_threads,
        }
    }

    /// How many runs it has followed. They are numbered from 0.
    pub fn configurations(&self) -> usize {
        self.visited.len()
    }

    pub fn run(&self, number: u32) -> Vec<Move> {
        self.visited.run(Some(number), &[])
    }

    /// The least uniform scope that has a run.
    pub fn least_scope(&self, run: u32) -> usize {
        self.spendings.of(run).chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0)
    }

    /// If it was asked for. Its states are the runs.
    pub fn thread_graph(&self) -> Option<&ThreadGraph> {
        self.edges.threads.as_ref()
    }

    pub fn explore(&mut self, limits: &mut Limits) -> ScopeOutcome {
        let (spent, moves, first, last) = Default::default();
        let end = &mut Arrival { state: self.explorer.initial(), spent, moves, first, last };
        if let Some(run) = self.arrive(None, end) {
            return ScopeOutcome::Violation(run);
        }
        let (mut run, mut due) = (0, 0);
        while let Some(state) = self.queue.pop_front() {
            let configuration = &state.configuration;
            self.edges.expand(configuration);
            let moves = self.explorer.machine.moves(configuration, MOST_MOVES);
            meter::spend(10 + state.size() + 4 * moves.len());
            let is_whole = moves.len() < MOST_MOVES
                && !self.explorer.machine.is_partial.get()
                && !configuration.ledger.lacks_facts;
            let each = 400 + 8 * state.size() + 100 * state.monitor.records.len();
            for step in moves {
                let kept =
                    self.visited.bytes() + self.edges.bytes() + 8 * self.spendings.numbers.len();
                if self.visited.len() >= limits.states
                    || kept + each * self.queue.len() > limits.bytes
                    || !limits.allow(self.visited.len(), &mut due)
                {
                    return ScopeOutcome::Unfinished;
                }
                self.spendings.of(run).clone_into(&mut end.spent.0);
                if !self.pay_for_copies(&step, &mut end.spent)
                    || self.edges.skips(&step, self.independent.is_confluent())
                {
                    continue;
                }
                end.state.copy(&state);
                self.explorer.advance(&mut end.state, &step, &mut end.first);
                end.moves.clear();
                end.moves.push(step);
                if self.pay_for_names(&end.first, &mut end.spent)
                    && let Some(run) = self.arrive(Some(run), end)
                {
                    return ScopeOutcome::Violation(run);
                }
            }
            if !is_whole {
                return ScopeOutcome::Unfinished;
            }
            run += 1;
        }
        ScopeOutcome::Exhausted
    }

    fn pay_for_copies(&mut self, step: &Move, spent: &mut Spent) -> bool {
        let program = &*self.explorer.machine.program;
        for &(_, point) in step.iter().filter(|party| replicates(program, party.1)) {
            if spent.of(point.0) >= self.scope.copies_of(point).into() {
                if !self.refused.contains(&point) {
                    self.refused.push(point);
                }
                self.is_bounded = true;
                return false;
            }
            spent.add(point.0);
        }
        true
    }

    fn pay_for_names(&mut self, transition: &Transition, spent: &mut Spent) -> bool {
        let program = &*self.explorer.machine.program;
        for name in &transition.names {
            let binder = &program[name.restriction];
            if binder.kind == BinderKind::Restriction && binder.scope != Scope::TOP {
                let number = program.points.len() as u32 + name.restriction.0;
                if spent.of(number) >= self.scope.names.into() {
                    self.is_bounded = true;
                    return false;
                }
                spent.add(number);
            }
        }
        true
    }

    /// A copy of a replication of the top level. No other thread competes for what it spends.
    fn free_copy(&self, configuration: &Configuration, spent: &Spent) -> Option<Move> {
        let (machine, threads) = (&self.explorer.machine, &configuration.threads);
        let program = &*machine.program;
        let mut loops = threads.iter().filter(|thread| {
            let (point, code) = (thread.offers[0], &program[thread.offers[0]]);
            code.auxiliary
                && code.resource
                && thread.marker == Marker::EMPTY
                && self.independent.is_harmless(point)
                && spent.of(point.0) < self.scope.copies_of(point).into()
        });
        loops.find_map(|thread| {
            let name = thread.channel(program, thread.offers[0]);
            let trigger = (threads.iter())
                .find(|it| it.id != thread.id && it.channel(program, it.offers[0]) == name)?;
            let step: Move = [thread, trigger].iter().map(|it| (it.id, it.offers[0])).collect();
            let is_harmless = self.independent.is_harmless(trigger.offers[0]);
            (is_harmless && machine.allows(configuration, &step)).then_some(step)
        })
    }

    /// Takes the steps that need not wait, and queues the state. Gives the run if it breaks the claim.
    fn arrive(&mut self, from: Option<u32>, end: &mut Arrival) -> Option<Vec<Move>> {
        let Arrival { state, spent, moves, first, last } = end;
        while !state.is_broken && self.independent.allows_more(moves) {
            let configuration = &state.configuration;
            let step = match self.independent.next(&self.explorer.machine, configuration) {
                None if self.edges.threads.is_none() => self.free_copy(configuration, spent),
                step => step,
            };
            let Some(step) = step else { break };
            self.explorer.advance(state, &step, last);
            let is_paid = self.pay_for_copies(&step, spent) && self.pay_for_names(last, spent);
            debug_assert!(is_paid, "the scope allows each step that is taken at once");
            moves.push(step);
        }
        self.most_threads = self.most_threads.max(state.configuration.threads.len());
        if state.is_broken {
            return Some(self.visited.run(from, moves));
        }
        let (number, is_new) = self.visited.add(&self.explorer.machine.program, state, from, moves);
        let known = (!is_new).then(|| self.spendings.within(number, spent));
        let run = match known {
            None => number,
            Some(Ok(earlier)) => earlier,
            Some(Err(_)) => self.visited.add_run(from, moves),
        };
        let (configuration, fingerprinter) = (&state.configuration, &self.visited.fingerprinter);
        match from {
            Some(_) => self.edges.add((moves, first, configuration), fingerprinter, run, number),
            None => self.edges.start(configuration, fingerprinter),
        }
        if known.is_none_or(|known| known.is_err()) {
            self.spendings.add(spent, known.and_then(Result::err));
            fingerprinter.prune(&mut state.monitor);
            self.queue.push_back(state.clone());
        }
        None
    }
}
