//! A spotlight net, with what its places and transitions stand for.

use super::lights::Spotlight;
use super::question::Question;
use super::threads::{Ambient, Location, Thread};
use crate::nets::{Net, Place};
use crate::program::Point;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

pub struct SpotlightNet {
    pub net: Net,
    pub question: Question,
    pub spotlight: Spotlight,
    /// What the value gains when the subject is made.
    pub birth: i64,
    /// For each place.
    pub meanings: Vec<Meaning>,
    /// For each transition.
    pub steps: Vec<Step>,
    /// `None` for a thread that never occurs.
    pub(super) places: FxHashMap<Rc<Thread>, Option<Place>>,
}

pub enum Meaning {
    /// One thread, or several outputs with no continuation that nothing tells apart.
    Threads(Vec<Rc<Thread>>),
    /// The light with this position is on no instance yet.
    Unlit(usize),
    /// Whether the `z` with this number is 1.
    Flag(usize, bool),
    /// The sum of the question's goal at this position.
    Tally(usize),
    /// A token while the subject's ambient exists and has the right parent, and one for its name.
    Subject,
    Release(Release),
}

/// An ambient was dissolved, so what stood in it may follow into its `heir`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Release {
    pub dissolved: Ambient,
    pub heir: Location,
    /// Each token lets one thread at this point follow. With none, the token stays, and lets
    /// through all that has no tokens of its own.
    pub point: Option<Point>,
}

/// The threads of a step with the points that they take, in the order of its kind.
pub type Parties = SmallVec<[(Place, Point); 3]>;

#[derive(Clone, Default)]
pub struct Step {
    /// Empty if a thread only follows out of a dissolved ambient, which is no step of the system.
    pub parties: Parties,
    /// For each light, the party that starts its instance.
    pub lights: [Option<usize>; 2],
    /// For each party, the thread that it launches or becomes, if that is just one.
    pub heirs: SmallVec<[Option<Place>; 3]>,
}

impl SpotlightNet {
    pub fn place_of(&self, thread: &Thread) -> Option<Place> {
        *self.places.get(thread)?
    }

    /// Those that a place stands for. The first acts for them all.
    pub fn threads(&self, place: Place) -> &[Rc<Thread>] {
        match &self.meanings[place.index()] {
            Meaning::Threads(threads) => threads,
            _ => &[],
        }
    }
}
