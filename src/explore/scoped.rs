//! Every run within a small scope: each replication is copied, and each restriction run, only so often.
//!
//! A state is expanded again only if a run gets there that has spent less of something. So a loop
//! that makes a name and forgets it costs nothing.

use super::independent::{Independent, MOST_AT_ONCE};
use super::visited::Visited;
use super::{Explorer, Limits, State};
use crate::meter;
use crate::program::{BinderKind, Point, Program, Scope};
use crate::properties::Subject;
use crate::semantics::{Configuration, Marker, Move, ThreadId, Transition};
use smallvec::SmallVec;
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
#[derive(Clone, Default)]
struct Spent(SmallVec<[u32; 16]>);

impl Spent {
    fn of(&self, number: u32) -> usize {
        self.0.iter().filter(|&&it| it == number).count()
    }

    fn add(&mut self, number: u32) {
        self.0.insert(self.0.partition_point(|&it| it < number), number);
    }

    fn is_within(&self, other: &Self) -> bool {
        let mut theirs = other.0.iter();
        self.0.iter().all(|own| theirs.any(|it| it == own))
    }

    /// The least uniform scope that allows it.
    fn size(&self) -> usize {
        self.0.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0)
    }
}

/// An edge, or the start. The lists of threads of one state correspond, position by position.
pub struct Arrival<'a> {
    pub from: Option<(u32, &'a [ThreadId])>,
    pub to: (u32, &'a [ThreadId]),
    pub moves: &'a [Move],
    pub configuration: &'a Configuration,
    /// Unless an earlier run got there with no more: the number of this one, and the least scope that has it.
    pub run: Option<(u32, usize)>,
}

pub enum ScopeOutcome {
    Violation(Vec<Move>),
    /// No run within the scope breaks the claim.
    Exhausted,
    /// A limit on the work or the memory came first.
    Unfinished,
}

struct Node {
    state: State,
    spent: Spent,
    number: u32,
    run: u32,
    /// Only if there is a visitor.
    order: Vec<ThreadId>,
}

pub struct Scoped<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    independent: &'a Independent,
    scope: SmallScope,
    /// With one, copies are made one at a time, so that each state is seen in its least scope.
    visitor: Option<&'a mut dyn FnMut(Arrival)>,
    visited: Visited,
    /// For each state, what the runs that were followed from it had spent.
    spendings: Vec<Vec<Spent>>,
    queue: VecDeque<Node>,
    /// The replications that were refused a copy.
    pub refused: Vec<Point>,
    /// Whether the scope refused any step. If not, it has the whole system.
    pub is_bounded: bool,
    /// Those of the largest configuration so far.
    pub most_threads: usize,
}

impl<'a, 'e> Scoped<'a, 'e> {
    /// `independent` must be [`Independent::without_new_names`].
    pub fn new(
        explorer: &'a mut Explorer<'e>,
        independent: &'a Independent,
        scope: SmallScope,
        visitor: Option<&'a mut dyn FnMut(Arrival)>,
    ) -> Self {
        let subject = explorer.claim.and_then(|claim| claim.subject());
        let mut visited = Visited::new(matches!(subject, Some(Subject::Instances(_))));
        visited.fingerprinter.keeps_order_of_knowledge =
            explorer.machine.program.context_may_seal();
        let (spendings, queue, refused, is_bounded, most_threads) = Default::default();
        Self {
            explorer,
            independent,
            scope,
            visitor,
            visited,
            spendings,
            queue,
            refused,
            is_bounded,
            most_threads,
        }
    }

    pub fn configurations(&self) -> usize {
        self.visited.len()
    }

    /// The steps of the run with this number.
    pub fn run(&self, number: u32) -> Vec<Move> {
        self.visited.run(Some(number), &[])
    }

    pub fn explore(&mut self, limits: &mut Limits) -> ScopeOutcome {
        let initial = self.explorer.initial();
        if let Some(run) = self.arrive(None, initial, Spent::default(), Vec::new()) {
            return ScopeOutcome::Violation(run);
        }
        while let Some(node) = self.queue.pop_front() {
            let configuration = &node.state.configuration;
            let moves = self.explorer.machine.moves(configuration, MOST_MOVES);
            meter::spend(10 * (configuration.threads.len() + moves.len()));
            let is_whole = moves.len() < MOST_MOVES
                && !self.explorer.machine.is_partial.get()
                && !configuration.ledger.lacks_facts;
            let each = 400 + 8 * node.state.size() + 100 * node.state.monitor.records.len();
            for step in moves {
                if self.visited.len() >= limits.states
                    || self.visited.bytes + each * self.queue.len() > limits.bytes
                    || !(limits.proceed)(self.visited.len())
                {
                    return ScopeOutcome::Unfinished;
                }
                let mut spent = node.spent.clone();
                if !self.pay_for_copies(&step, &mut spent) {
                    continue;
                }
                let (state, transition) = self.explorer.after(&node.state, &step);
                if self.pay_for_names(&transition, &mut spent)
                    && let Some(run) = self.arrive(Some(&node), state, spent, vec![step])
                {
                    return ScopeOutcome::Violation(run);
                }
            }
            if !is_whole {
                return ScopeOutcome::Unfinished;
            }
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
    fn arrive(
        &mut self,
        from: Option<&Node>,
        mut state: State,
        mut spent: Spent,
        mut moves: Vec<Move>,
    ) -> Option<Vec<Move>> {
        while !state.is_broken && moves.len() < MOST_AT_ONCE {
            let configuration = &state.configuration;
            let step = match self.independent.next(&self.explorer.machine, configuration) {
                None if self.visitor.is_none() => self.free_copy(configuration, &spent),
                step => step,
            };
            let Some(step) = step else { break };
            let transition;
            (state, transition) = self.explorer.advance(state, &step);
            let is_paid = self.pay_for_copies(&step, &mut spent)
                && self.pay_for_names(&transition, &mut spent);
            debug_assert!(is_paid, "the scope allows each step that is taken at once");
            moves.push(step);
        }
        self.most_threads = self.most_threads.max(state.configuration.threads.len());
        let earlier = from.map(|node| node.run);
        if state.is_broken {
            return Some(self.visited.run(earlier, &moves));
        }
        let (number, is_new) =
            self.visited.add(&self.explorer.machine.program, &state, earlier, &moves);
        self.spendings.resize_with(self.visited.len(), Vec::new);
        let known = &mut self.spendings[number as usize];
        meter::spend(4 * known.len());
        let run = match known.iter().any(|it| it.is_within(&spent)) {
            true => None,
            false if is_new => Some(number),
            false => Some(self.visited.add_run(earlier, &moves)),
        };
        let mut order = Vec::new();
        if let Some(visitor) = &mut self.visitor {
            order = self.visited.fingerprinter.order(&state.configuration);
            visitor(Arrival {
                from: from.map(|node| (node.number, &node.order[..])),
                to: (number, &order),
                moves: &moves,
                configuration: &state.configuration,
                run: run.map(|run| (run, spent.size())),
            });
        }
        if let Some(run) = run {
            known.push(spent.clone());
            self.visited.bytes += if is_new { 100 } else { 200 + 80 * moves.len() };
            self.queue.push_back(Node { state, spent, number, run, order });
        }
        None
    }
}
