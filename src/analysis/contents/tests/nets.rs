//! Petri nets, iterated as a class is, for elements with the shape that the analysis meets.

use super::*;
use crate::analysis::contents::{Change, Growth};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The unit exists, and has a thread at each of `places`.
pub fn guard(places: &[u32]) -> Vec<(Counter, Interval)> {
    let threads = places.iter().map(|&place| (x(place), Interval::at_least(1)));
    [(BORN, Interval::exactly(1))].into_iter().chain(threads).collect()
}

pub struct Net {
    initial: Counts,
    steps: Vec<(Vec<(Counter, Interval)>, Change)>,
}

impl Net {
    /// A unit whose creation, counted by `y0`, puts a thread at each of `places`.
    pub fn new(places: &[u32]) -> Self {
        let created = places.iter().map(|&place| x(place)).chain([BORN, z(0), y(0)]);
        let mut initial: Counts = created.map(|counter| (counter, 1)).collect();
        initial.sort_unstable();
        Self { initial, steps: Vec::new() }
    }

    /// The class `cell` of the shared memory.
    pub fn cell() -> Self {
        let mut net = Self::new(&[2]);
        net.step(&[], &[5]).step(&[], &[9]);
        for output in [2, 6, 10] {
            net.step(&[5, output], &[6]).step(&[9, output], &[10]);
        }
        net
    }

    /// Client `i` waits at place `i` and releases at `1000 + i`. History is kept by place, not by pair.
    pub fn lock(clients: u32) -> Self {
        let mut net = Self::new(&[1000]);
        for client in 1..=clients {
            net.counted_step(&[], &[client], &[2000 + client]);
            for output in 1000..=1000 + clients {
                net.counted_step(&[client, output], &[1000 + client], &[client, output]);
            }
        }
        net
    }

    pub fn step(&mut self, takes: &[u32], gives: &[u32]) -> &mut Self {
        self.counted_step(takes, gives, &[self.steps.len() as u32 + 1])
    }

    fn counted_step(&mut self, takes: &[u32], gives: &[u32], history: &[u32]) -> &mut Self {
        let mut shift: BTreeMap<_, _> = history.iter().map(|&index| (y(index), 1)).collect();
        for (places, amount) in [(takes, -1), (gives, 1)] {
            places.iter().for_each(|&place| *shift.entry(x(place)).or_default() += amount);
        }
        let happened = history.iter().map(|&index| z(index)).collect();
        let change = Change { shift: shift.into_iter().collect(), optional: Vec::new(), happened };
        self.steps.push((guard(takes), change));
        self
    }

    pub fn fixpoint(&self) -> Rc<Contents> {
        let mut current = Rc::new(hull(Components::Product, &[vec![], self.initial.clone()]));
        loop {
            let mut growth = Growth::new(Rc::clone(&current), &|_| false);
            for (guard, change) in &self.steps {
                if let Some(from) = current.reduce(guard) {
                    growth.add_step(&from, change);
                }
            }
            let Some(joined) = growth.finish() else { return current };
            current = Rc::new(current.widen(&joined, &[1]));
        }
    }
}
