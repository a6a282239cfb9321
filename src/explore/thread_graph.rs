//! Follows each thread through a graph of states, to find which of them can ever move.
//!
//! An edge speaks of a thread by its *slot*: its position among the threads of the state that the
//! edge leaves or, for one that the edge launches, its rank among those, counted on from there.

use crate::meter;
use crate::semantics::{Move, Thread, ThreadId};
use std::ops::Range;
use std::rc::Rc;

/// For a thread that an edge uses up.
const GONE: u32 = u32::MAX;
/// An edge is looked for only among so many for each thread. Past that it is quicker to take the step.
const EDGES_PER_THREAD: usize = 8;

struct State {
    threads: Range<usize>,
    /// That of its first thread. States that are the same share their nodes.
    node: usize,
}

#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    /// Its words are the slot and the point of each party of each of its moves. Then come its heirs:
    /// for each slot, the position of that thread in the state that it leads to.
    start: usize,
    party_words: u32,
    slots: u32,
}

#[derive(Default)]
pub struct ThreadGraph {
    states: Vec<State>,
    /// Those of each state, in the order of its fingerprint.
    threads: Vec<Rc<Thread>>,
    /// The first edge of each state that is expanded, or is being so.
    starts: Vec<usize>,
    edges: Vec<Edge>,
    words: Vec<u32>,
    /// Of the state that is being expanded: the last thread launched, and the position of each by its number.
    newest: u32,
    positions: Vec<u32>,
    scratch: Vec<u32>,
}

impl ThreadGraph {
    pub(super) fn bytes(&self) -> usize {
        // A state keeps about two threads alive that no other has.
        4 * self.words.capacity()
            + 32 * self.edges.len()
            + 12 * self.threads.len()
            + 300 * self.states.len()
    }

    pub fn threads(&self, state: u32) -> &[Rc<Thread>] {
        &self.threads[self.states[state as usize].threads.clone()]
    }

    /// The states before this one have all their edges, even if the search was stopped.
    pub fn last_expanded(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn has_step(&self, state: usize) -> bool {
        !self.edges_of(state).is_empty()
    }

    fn edges_of(&self, state: usize) -> &[Edge] {
        let start = |state: usize| self.starts.get(state).copied().unwrap_or(self.edges.len());
        &self.edges[start(state)..start(state + 1)]
    }

    fn size(&self, state: u32) -> u32 {
        self.states[state as usize].threads.len() as u32
    }

    fn parties(&self, edge: Edge) -> &[u32] {
        &self.words[edge.start..][..edge.party_words as usize]
    }

    fn heirs(&self, edge: Edge) -> &[u32] {
        &self.words[edge.start + edge.party_words as usize..][..edge.slots as usize]
    }

    pub(super) fn add_state<'a>(
        &mut self,
        threads: impl Iterator<Item = &'a Rc<Thread>>,
        same_as: u32,
    ) {
        let start = self.threads.len();
        self.threads.extend(threads.cloned());
        let node = self.states.get(same_as as usize).map_or(start, |same| same.node);
        self.states.push(State { threads: start..self.threads.len(), node });
    }

    pub(super) fn expand(&mut self, newest: ThreadId) {
        self.newest = newest.0;
        self.positions.resize(self.positions.len().max(newest.0 as usize + 1), 0);
        let threads = &self.threads[self.states[self.starts.len()].threads.clone()];
        (0..).zip(threads).for_each(|(at, thread)| self.positions[thread.id.0 as usize] = at);
        self.starts.push(self.edges.len());
    }

    /// `newest` is the last thread that is launched by then, and `threads` are those that are left.
    pub(super) fn add_edge<'a>(
        &mut self,
        moves: &[Move],
        newest: ThreadId,
        threads: impl Iterator<Item = &'a Rc<Thread>>,
        to: u32,
    ) {
        let (start, size) = (self.words.len(), self.size(self.last_expanded() as u32));
        let slot = |ThreadId(id)| match id > self.newest {
            true => size + id - self.newest - 1,
            false => self.positions[id as usize],
        };
        for &(thread, point) in moves.iter().flat_map(|step| step.iter()) {
            self.words.extend([slot(thread), point.0]);
        }
        let (heirs, slots) = (self.words.len(), size + newest.0 - self.newest);
        self.words.resize(heirs + slots as usize, GONE);
        (0..).zip(threads).for_each(|(at, it)| self.words[heirs + slot(it.id) as usize] = at);
        self.edges.push(Edge { to, start, party_words: (heirs - start) as u32, slots });
        meter::spend(4 + slots as usize / 4);
    }

    /// The state that is being expanded came from `parent` by the edge `last`. Adds the edge that takes
    /// the moves of the parent's edge `other`, and gives its end. That is known if the moves of
    /// `last` are also an edge out of the end of `other`.
    pub(super) fn commute(&mut self, parent: u32, other: usize, last: usize) -> Option<u32> {
        let mut words = std::mem::take(&mut self.scratch);
        let edge = self.commuted(parent, self.edges[other], self.edges[last], &mut words);
        if let Some(edge) = edge {
            self.words.extend_from_slice(&words);
            self.edges.push(edge);
        }
        self.scratch = words;
        edge.map(|edge| edge.to)
    }

    fn commuted(&self, parent: u32, other: Edge, last: Edge, words: &mut Vec<u32>) -> Option<Edge> {
        let old = self.size(parent);
        // The slot that a thread of an edge has, if the edge `first` is taken before it.
        let after = |first: Edge| {
            let (heirs, size) = (self.heirs(first), self.size(first.to));
            move |slot: u32| if slot < old { heirs[slot as usize] } else { size + slot - old }
        };
        let parties_after = |first: Edge, then: Edge, words: &mut Vec<u32>| {
            let slot = after(first);
            words.clear();
            for party in self.parties(then).chunks_exact(2) {
                words.extend([Some(slot(party[0])).filter(|&slot| slot != GONE)?, party[1]]);
            }
            Some(())
        };
        parties_after(other, last, words)?;
        let candidates =
            self.edges_of(other.to as usize).iter().take(EDGES_PER_THREAD * old as usize);
        let is_same = |edge: &&Edge| self.parties(**edge).iter().eq(words.iter());
        meter::spend(8 + (old as usize + candidates.len()) / 4);
        let closing = *candidates.into_iter().find(is_same)?;
        parties_after(last, other, words)?;

        let (party_words, size) = (words.len(), self.size(last.to));
        let slots = size + other.slots - old;
        words.resize(party_words + slots as usize, GONE);
        let (heirs, ends) = (&mut words[party_words..], self.heirs(closing));
        let end = |slot: u32| ends.get(slot as usize).copied().unwrap_or(GONE);
        let by_other = after(other);
        for (slot, &position) in (0..).zip(self.heirs(last)).filter(|entry| *entry.1 != GONE) {
            heirs[position as usize] = end(by_other(slot));
        }
        for (heir, &position) in
            heirs[size as usize..].iter_mut().zip(&self.heirs(other)[old as usize..])
        {
            *heir = end(position);
        }
        Some(Edge {
            to: closing.to,
            start: self.words.len(),
            party_words: party_words as u32,
            slots,
        })
    }

    /// The threads that `matter`, and that no path leads to a step of. Those of the states from `open` on
    /// may have unseen steps. `None` if the meter is over.
    pub fn idle(&self, open: usize, matters: impl Fn(&Thread) -> bool) -> Option<Idle<'_>> {
        let nodes = |state: &State| state.node..state.node + state.threads.len();
        let mut moves = vec![false; self.threads.len()];
        for (number, state) in self.states.iter().enumerate() {
            let own = &mut moves[nodes(state)];
            for &edge in self.edges_of(number) {
                let slots = self.parties(edge).iter().step_by(2);
                slots.for_each(|&slot| {
                    own.get_mut(slot as usize).into_iter().for_each(|it| *it = true)
                });
            }
            for (moves, thread) in own.iter_mut().zip(&self.threads[state.threads.clone()]) {
                *moves = *moves || number >= open || !matters(thread);
            }
        }
        meter::spend(self.threads.len() / 2 + self.edges.len());
        let mut waiting: Vec<_> = (0..self.states.len().min(open)).rev().collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            waiting.retain(|&number| {
                let (own, edges, mut waits) =
                    (nodes(&self.states[number]), self.edges_of(number), false);
                meter::spend(1 + own.len() / 8);
                for (slot, node) in own.enumerate() {
                    if moves[node] {
                        continue;
                    }
                    meter::spend(edges.len() / 2);
                    moves[node] = edges.iter().any(|&edge| {
                        let heir = self.heirs(edge)[slot];
                        heir == GONE || moves[self.states[edge.to as usize].node + heir as usize]
                    });
                    (has_grown, waits) = (has_grown || moves[node], waits || !moves[node]);
                }
                waits
            });
            if meter::is_over() {
                return None;
            }
        }
        Some(Idle { graph: self, moves })
    }
}

pub struct Idle<'a> {
    graph: &'a ThreadGraph,
    /// For each node.
    moves: Vec<bool>,
}

impl Idle<'_> {
    pub fn of(&self, state: u32) -> impl Iterator<Item = &Thread> {
        let moves = &self.moves[self.graph.states[state as usize].node..];
        self.graph.threads(state).iter().zip(moves).filter(|entry| !entry.1).map(|entry| &**entry.0)
    }
}
