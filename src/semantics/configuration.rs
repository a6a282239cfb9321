//! Threads, configurations and the steps between them.

use super::shapes::Shape;
use super::{Ledger, Marker, Name};
use crate::program::{Point, Program, Scope, SiteId, StepKind, Variable};
use smallvec::SmallVec;
use std::rc::Rc;

/// Threads are numbered from 1 in order of launch. Links store these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ThreadId(pub u32);

/// The ambient that a thread stands in. `None` is the top level, and all there is in the π-calculus.
pub type Location = Option<ThreadId>;

#[derive(Clone, Debug)]
pub struct Thread {
    pub id: ThreadId,
    pub site: SiteId,
    /// The points of the site whose guards hold. Never empty.
    pub offers: SmallVec<[Point; 2]>,
    pub marker: Marker,
    /// The values of the site's interface.
    pub environment: SmallVec<[Name; 4]>,
    pub location: Location,
    pub shape: Shape,
}

impl Thread {
    pub fn value(&self, program: &Program, variable: Variable) -> Name {
        self.environment[program.slot(self.offers[0], variable)]
    }

    /// The name that the thread acts on at `point`.
    pub fn channel(&self, program: &Program, point: Point) -> Option<Name> {
        program[point].channel_slot.map(|slot| self.environment[slot as usize])
    }

    /// Where it stands, in D-π.
    pub fn place(&self, program: &Program) -> Option<Name> {
        program[self.offers[0]].place.map(|place| self.value(program, place))
    }

    /// A thread with many names or branches counts as several.
    pub(super) fn size(&self) -> usize {
        1 + (self.offers.len() + self.environment.len()) / 16
    }
}

#[derive(Clone, Default)]
pub struct Configuration {
    /// In order of their numbers.
    pub threads: Vec<Rc<Thread>>,
    pub ledger: Rc<Ledger>,
    pub(super) launched: u32,
    /// The sum of the sizes of the threads.
    pub(super) size: usize,
}

impl Configuration {
    /// Copies of these threads alone, numbered anew.
    pub fn of<'a>(threads: impl IntoIterator<Item = &'a Thread>) -> Self {
        let copy =
            |(thread, id): (&Thread, u32)| Rc::new(Thread { id: ThreadId(id), ..thread.clone() });
        let threads: Vec<_> = threads.into_iter().zip(1..).map(copy).collect();
        Self { launched: threads.len() as u32, ..Self::new(threads, Rc::default()) }
    }

    pub(super) fn new(threads: Vec<Rc<Thread>>, ledger: Rc<Ledger>) -> Self {
        Self {
            size: threads.iter().map(|thread| thread.size()).sum(),
            threads,
            ledger,
            launched: 0,
        }
    }

    /// Becomes a copy of another, in the memory that it has.
    pub fn copy(&mut self, other: &Self) {
        self.threads.clear();
        self.threads.extend_from_slice(&other.threads);
        self.ledger.clone_from(&other.ledger);
        (self.launched, self.size) = (other.launched, other.size);
    }

    /// The last thread that was launched. It may be gone.
    pub fn newest(&self) -> ThreadId {
        ThreadId(self.launched)
    }

    /// About its threads, seals, facts and known names.
    pub fn size(&self) -> usize {
        self.size + self.ledger.size()
    }

    pub(super) fn position(&self, id: ThreadId) -> Option<usize> {
        self.threads.binary_search_by_key(&id, |thread| thread.id).ok()
    }

    pub fn thread(&self, id: ThreadId) -> Option<&Rc<Thread>> {
        self.position(id).map(|position| &self.threads[position])
    }
}

/// The threads of a step with the points that they take, in the order of its `StepKind`.
pub type Parties = SmallVec<[(ThreadId, Point); 3]>;

#[derive(Debug, Default, PartialEq)]
pub struct Move {
    pub parties: Parties,
    /// The names that the context chooses, in the order of the pattern. Each is a position among
    /// those that it knows, or the first past them for one that it invents.
    pub gifts: SmallVec<[u32; 4]>,
}

/// The derived one would copy the lists item by item.
impl Clone for Move {
    fn clone(&self) -> Self {
        Self {
            parties: SmallVec::from_slice(&self.parties),
            gifts: SmallVec::from_slice(&self.gifts),
        }
    }
}

impl From<Parties> for Move {
    fn from(parties: Parties) -> Self {
        Self { parties, gifts: SmallVec::new() }
    }
}

impl FromIterator<(ThreadId, Point)> for Move {
    fn from_iter<I: IntoIterator<Item = (ThreadId, Point)>>(parties: I) -> Self {
        Parties::from_iter(parties).into()
    }
}

impl std::ops::Deref for Move {
    type Target = [(ThreadId, Point)];

    fn deref(&self) -> &Self::Target {
        &self.parties
    }
}

/// What a step did. The launch of the system is one too, of no kind.
#[derive(Clone, Default)]
pub struct Transition {
    pub taken: Move,
    /// The threads that took part, as they were before.
    pub used: SmallVec<[Rc<Thread>; 3]>,
    pub launched: Vec<Rc<Thread>>,
    pub names: Vec<Name>,
    pub markers: SmallVec<[(Marker, Scope); 2]>,
    /// Every variable that was given a value.
    pub bound: Vec<(Variable, Name)>,
    /// The names that the context invented. They are not among `names`.
    pub invented: Vec<Name>,
    /// Each name that was made, with the values that its launch had.
    #[cfg(test)]
    pub births: Vec<(Name, Vec<(Variable, Name)>)>,
    /// The ambients in whose history the step counts. It depends on where no other ambient is.
    pub witnesses: SmallVec<[Location; 3]>,
    /// The ambient that it moved or dissolved.
    pub displaced: Option<ThreadId>,
}

impl Transition {
    /// Forgets what the step made, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.launched.clear();
        self.names.clear();
        self.markers.clear();
        self.bound.clear();
        self.invented.clear();
        #[cfg(test)]
        self.births.clear();
        self.witnesses.clear();
        self.displaced = None;
    }

    pub fn kind(&self) -> StepKind {
        self.taken.iter().map(|party| party.1).collect()
    }

    /// Each point of each thread that was used or launched.
    pub fn involved(&self) -> impl Iterator<Item = (&Thread, Point)> {
        let threads = self.used.iter().chain(&self.launched);
        threads.flat_map(|thread| thread.offers.iter().map(move |&point| (&**thread, point)))
    }
}
