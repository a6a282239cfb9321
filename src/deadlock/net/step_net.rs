//! The places and the meetings of such a net.

use crate::meter;
use crate::nets::spotlight::{Name, Thread};
use crate::nets::{Net, Place, Tokens};
use crate::program::{Point, Scope, StepKind, Variable};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// It holds a token until an instance is lit.
pub const UNLIT: Place = Place(0);

/// How a net tells names apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lighting {
    /// One instance of this scope is lit.
    pub scope: Option<Scope>,
    /// Whether the instances that are born before the lit one are told from those born after it.
    pub ages: bool,
}

impl Lighting {
    pub const OFF: Self = Self { scope: None, ages: false };
}

pub struct StepNet {
    /// Every outcome of every step, before and after an instance is lit.
    pub net: Net,
    /// For each place.
    pub meanings: Vec<Meaning>,
    /// For each place, whether no transition lowers its count.
    pub lasting: Vec<bool>,
    pub meetings: Vec<Meeting>,
    /// For each place, the meetings that take from it.
    pub takers: Vec<Vec<usize>>,
    /// The kinds of meeting in which an instance of the scope can be born. Sorted.
    pub births: Vec<StepKind>,
}

pub enum Meaning {
    Unlit,
    Threads(Occupant),
    /// The context has been sent some name.
    Known,
}

/// The threads of one place.
pub struct Occupant {
    /// It acts for them all.
    pub thread: Thread,
    pub kind: Kind,
    /// One for each of the kind's restrictions.
    pub names: SmallVec<[Name; 4]>,
}

/// What a thread is whichever instance is lit. Lemmas are about kinds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    pub shape: Shape,
    pub restrictions: SmallVec<[Variable; 4]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Its names are the values of its variables.
    Offers(SmallVec<[Point; 2]>),
    /// An output that nothing follows, wherever it was written. Its names are its channel, its
    /// message and its place.
    Message,
}

/// A step of one or two places, once the lit instance is there.
pub struct Meeting {
    pub takes: Tokens,
    /// Its points, but for that of a message.
    pub kind: StepKind,
    pub is_sure: bool,
    /// Never empty.
    pub outcomes: Vec<Tokens>,
}

impl StepNet {
    pub fn places(&self) -> impl Iterator<Item = Place> + use<> {
        (0..self.meanings.len() as u32).map(Place)
    }

    /// `None` if the place holds no threads, or does not exist.
    pub fn occupant(&self, place: Place) -> Option<&Occupant> {
        match self.meanings.get(place.index())? {
            Meaning::Threads(occupant) => Some(occupant),
            _ => None,
        }
    }

    pub fn occupants(&self) -> impl Iterator<Item = (Place, &Occupant)> {
        self.places().filter_map(|place| Some((place, self.occupant(place)?)))
    }

    /// The places from which steps lead to a partner of one, the nearest first.
    pub fn behind(&self, place: Place) -> impl Iterator<Item = Place> {
        meter::spend(self.net.size());
        let fillers = self.net.fillers();
        let mut is_seen = vec![false; self.meanings.len()];
        is_seen[place.index()] = true;
        let mut queue: VecDeque<_> =
            self.meetings_of(place).flat_map(|it| it.1.takes.places()).collect();
        std::iter::from_fn(move || {
            let mut places = std::iter::from_fn(|| queue.pop_front());
            let next = places.find(|it| !std::mem::replace(&mut is_seen[it.index()], true))?;
            let steps = fillers[next.index()].iter().map(|&index| &self.net.transitions[index]);
            queue.extend(steps.flat_map(|step| step.takes.places()));
            Some(next)
        })
    }

    /// The meetings that take from a place, with their numbers.
    pub fn meetings_of(&self, place: Place) -> impl Iterator<Item = (usize, &Meeting)> {
        self.takers[place.index()].iter().map(|&index| (index, &self.meetings[index]))
    }
}
