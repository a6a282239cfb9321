//! The cheapest runs first, where each step has a cost. It proves nothing.

use super::fingerprint::Fingerprinter;
use super::visited::Visited;
use super::{Explorer, Proceed, State};
use crate::semantics::{Machine, Move, Transition};
use std::rc::Rc;

/// It gives up once it has been led to this many states for each that it may keep.
const TRIES_PER_STATE: usize = 4;

struct Node {
    state: State,
    cost: usize,
    number: u32,
}

impl Explorer<'_> {
    /// A run that breaks the claim, if one is found within `allowed` states. `moves` gives the
    /// steps that cost exactly so much, and none costs more than `dearest`. It goes on only from
    /// the states that it `keeps`.
    pub fn by_cost(
        &mut self,
        moves: impl Fn(&Machine, &State, usize) -> Vec<Move>,
        dearest: usize,
        mut keeps: impl FnMut(&Machine, &State) -> bool,
        allowed: usize,
        proceed: Proceed,
    ) -> Option<Vec<Move>> {
        let mut visited = Visited::new(Fingerprinter::default());
        // By cost: the nodes whose steps of that total are still to be tried.
        let mut queue = Vec::<Vec<Rc<Node>>>::new();
        let (mut level, mut tried) = (0, 0);
        let mut reached = vec![(self.initial(), None, Vec::new())];
        loop {
            for (mut state, from, mut steps) in reached.drain(..) {
                self.settle(&mut state, &mut steps, &mut Transition::default());
                if state.is_broken {
                    return Some(visited.run(from, &steps));
                }
                if tried > TRIES_PER_STATE * allowed
                    || visited.len() >= allowed
                    || !proceed(visited.len())
                {
                    return None;
                }
                if !keeps(&self.machine, &state) {
                    continue;
                }
                tried += 1;
                if let (number, true) = visited.add(&self.machine.program, &state, from, &steps) {
                    queue.resize_with(queue.len().max(level + 1), Vec::new);
                    queue[level].push(Rc::new(Node { state, cost: level, number }));
                }
            }
            level = (level..queue.len()).find(|&level| !queue[level].is_empty())?;
            let node = queue[level].pop()?;
            for step in moves(&self.machine, &node.state, level - node.cost) {
                reached.push((self.after(&node.state, &step).0, Some(node.number), vec![step]));
            }
            if level - node.cost < dearest {
                queue.resize_with(queue.len().max(level + 2), Vec::new);
                queue[level + 1].push(node);
            }
        }
    }
}
