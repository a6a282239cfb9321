//! What the solvers share: their answers, the transitions that a marking enables, and the way back.

use crate::meter;
use crate::nets::{Certificate, Net, Tokens};

/// The most tokens, summed over its markings or patterns, that a solver stores.
pub const MOST_TOKENS: usize = 12_000_000;

pub enum Answer {
    Holds(Certificate),
    /// These transitions, from the start, break the claim.
    Path(Vec<usize>),
    Neither,
}

/// Asked often, with the number of markings or patterns so far, whether to go on.
pub type Proceed<'a> = &'a mut dyn FnMut(usize) -> bool;

/// The transitions, each filed under the place that it takes and that fewest others do.
pub struct Enabling<'a> {
    net: &'a Net,
    always: Vec<usize>,
    by_place: Vec<Vec<usize>>,
}

impl<'a> Enabling<'a> {
    pub fn new(net: &'a Net) -> Self {
        meter::spend(4 * net.size());
        let mut takers = vec![0; net.places];
        for place in net.transitions.iter().flat_map(|transition| transition.takes.places()) {
            takers[place.index()] += 1;
        }
        let (mut always, mut by_place) = (Vec::new(), vec![Vec::new(); net.places]);
        for (index, transition) in net.transitions.iter().enumerate() {
            match transition.takes.places().min_by_key(|place| takers[place.index()]) {
                Some(place) => by_place[place.index()].push(index),
                None => always.push(index),
            }
        }
        Self { net, always, by_place }
    }

    /// Each enabled transition, with the marking that it leads to.
    pub fn successors(&self, marking: &Tokens) -> impl Iterator<Item = (usize, Tokens)> {
        let filed = marking.places().flat_map(|place| &self.by_place[place.index()]);
        filed.chain(&self.always).filter_map(move |&index| {
            let transition = &self.net.transitions[index];
            meter::spend(2);
            (marking.covers(&transition.takes) && !meter::is_over()).then(|| {
                meter::spend(20 + marking.entries().len() + transition.size());
                (index, marking.exchange(&transition.takes, &transition.gives))
            })
        })
    }
}

/// How a solver came to each of the things that it has numbered.
#[derive(Default)]
pub struct Trail(Vec<Option<(usize, usize)>>);

impl Trail {
    /// Numbers a thing that was reached from another by a transition, or that is the first.
    pub fn add(&mut self, from: Option<(usize, usize)>) -> usize {
        self.0.push(from);
        self.0.len() - 1
    }

    /// The earlier things with their transitions, back to the first.
    pub fn back_from(&self, thing: usize) -> impl Iterator<Item = (usize, usize)> {
        std::iter::successors(self.0[thing], |link| self.0[link.0])
    }

    /// The transitions from the first thing to this one.
    pub fn path_to(&self, thing: usize) -> Vec<usize> {
        let mut path: Vec<_> = self.back_from(thing).map(|link| link.1).collect();
        path.reverse();
        path
    }
}
