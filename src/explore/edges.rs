//! The edges of a breadth-first search, kept so that most steps need not be taken.
//!
//! Say that a state was found from its parent by the step `b`, and that the step `a` is open in both.
//! If the two commute, `b` then `a` leads where `a` then `b` does. So if `a` led from the parent to a
//! state that is already expanded, taking it again finds nothing new. The same states are found in the
//! same order, and by the same runs.

use super::fingerprint::Fingerprinter;
use super::thread_graph::ThreadGraph;
use crate::meter;
use crate::program::{Point, Program};
use crate::semantics::{Configuration, Move, ThreadId, Transition};
use std::collections::VecDeque;

const NOBODY: ThreadId = ThreadId(0);

#[derive(Clone, Copy)]
struct Step {
    parties: [(ThreadId, Point); 3],
    /// The ambients whose places it depends on. The first is the one that it moves or dissolves.
    ambients: [ThreadId; 4],
    /// Where it leads. For a step that was left out, it may be another state that was known by then.
    to: u32,
}

fn parties(step: &Move) -> [(ThreadId, Point); 3] {
    [0, 1, 2].map(|at| step.get(at).copied().unwrap_or((NOBODY, Point(0))))
}

impl Step {
    fn disturbs(&self, other: &Self) -> bool {
        self.ambients[0] != NOBODY && other.ambients.contains(&self.ambients[0])
    }
}

/// How a state was found.
#[derive(Clone, Copy)]
struct Origin {
    parent: u32,
    /// The last thread that had been launched there.
    newest: ThreadId,
    edge: usize,
}

/// States are numbered as they are found, and expanded in that order. So are the edges.
pub struct Edges {
    /// A step of an open system or a protocol also depends on the ledger.
    may_commute: bool,
    /// Of each state but the first.
    origins: Vec<Origin>,
    /// The first edge of each state that is expanded, or is being so.
    starts: Vec<usize>,
    /// The edges from the `forgotten`th on. The earlier ones are of no parent of a state that is left.
    recent: VecDeque<Step>,
    forgotten: usize,
    /// Of the state that is being expanded: its last thread, and the parent's edges that it has not passed.
    newest: ThreadId,
    unpassed: std::ops::Range<usize>,
    /// If there is one, it has every edge, even of a step that was not taken.
    pub threads: Option<ThreadGraph>,
}

/// A step with those that were taken at once after it, what the first did, and their end.
pub type Taken<'a> = (&'a [Move], &'a Transition, &'a Configuration);

impl Edges {
    pub fn new(program: &Program, follows_threads: bool) -> Self {
        let (origins, starts, recent, forgotten, unpassed) = Default::default();
        let may_commute = program.context.is_none() && !program.is_protocol;
        let threads = follows_threads.then(ThreadGraph::default);
        Self { may_commute, origins, starts, recent, forgotten, newest: NOBODY, unpassed, threads }
    }

    /// Has every step be taken.
    pub fn keep_all(&mut self) {
        self.may_commute = false;
    }

    pub fn bytes(&self) -> usize {
        size_of::<Step>() * self.recent.capacity()
            + 2 * size_of::<Origin>() * self.origins.len()
            + self.threads.as_ref().map_or(0, ThreadGraph::bytes)
    }

    /// The first state. It is the fingerprinter's last, as is the end of each edge that is added.
    pub fn start(&mut self, configuration: &Configuration, fingerprinter: &Fingerprinter) {
        if let Some(threads) = &mut self.threads {
            threads.add_state(fingerprinter.order(configuration), 0);
        }
    }

    /// Goes on to the next state.
    pub fn expand(&mut self, configuration: &Configuration) {
        self.starts.push(self.forgotten + self.recent.len());
        self.newest = configuration.newest();
        if let Some(Origin { parent, .. }) = self.origin() {
            self.unpassed = self.starts[parent as usize]..self.starts[parent as usize + 1];
            self.recent.drain(..self.unpassed.start - self.forgotten);
            self.forgotten = self.unpassed.start;
        }
        if let Some(threads) = &mut self.threads {
            threads.expand(self.newest);
        }
    }

    fn origin(&self) -> Option<Origin> {
        self.starts.len().checked_sub(2).map(|at| self.origins[at])
    }

    /// Whether a step is known to lead to no new state, and so is added without being taken.
    /// Steps must come in the machine's order.
    ///
    /// The steps that follow another at once may differ between the two ways. A graph of threads sees
    /// whether they do. Without one they must be [confluent](super::Policy::is_confluent).
    pub fn skips(&mut self, step: &Move, is_confluent: bool) -> bool {
        let Some(Origin { parent, newest, edge: last }) = self.origin() else { return false };
        if !self.may_commute || step.iter().any(|party| party.0 > newest) {
            return false;
        }
        let (wanted, at) = (parties(step), |edge: usize| &self.recent[edge - self.forgotten]);
        let Some(edge) = self.unpassed.clone().find(|&edge| at(edge).parties == wanted) else {
            meter::spend(self.unpassed.len() / 4);
            return false;
        };
        self.unpassed.start = edge + 1;
        let (mut earlier, own) = (*at(edge), at(last));
        if earlier.to as usize >= self.starts.len() - 1
            || earlier.disturbs(own)
            || own.disturbs(&earlier)
        {
            return false;
        }
        match &mut self.threads {
            Some(threads) => match threads.commute(parent, edge, last) {
                Some(to) => earlier.to = to,
                None => return false,
            },
            None if !is_confluent => return false,
            None => {}
        }
        self.recent.push_back(earlier);
        true
    }

    /// Adds an edge to a known state, or to the next number. A search may take a state that it knows for
    /// a new one, and then says which state it is the `same_as`.
    pub fn add(&mut self, taken: Taken, fingerprinter: &Fingerprinter, to: u32, same_as: u32) {
        let (moves, transition, end) = taken;
        let is_new = to as usize > self.origins.len();
        if is_new {
            let (parent, edge) = (self.starts.len() as u32 - 1, self.forgotten + self.recent.len());
            self.origins.push(Origin { parent, newest: self.newest, edge });
        }
        let witness = |at| transition.witnesses.get(at).copied().flatten();
        let ambients = [transition.displaced, witness(0), witness(1), witness(2)];
        let ambients = ambients.map(|ambient| ambient.unwrap_or(NOBODY));
        self.recent.push_back(Step { parties: parties(&moves[0]), ambients, to });
        if let Some(threads) = &mut self.threads {
            if is_new {
                threads.add_state(fingerprinter.order(end), same_as);
            }
            threads.add_edge(moves, end.newest(), fingerprinter.order(end), to);
        }
    }
}
