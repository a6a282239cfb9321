//! One iterate, as an abstract step reads it. Reads are recorded, so that the iterator can tell
//! which steps a change concerns, and reductions are shared between the steps that need them.

use super::caps::{MOST_CACHED_TERMS, MOST_RECENT_TERMS};
use super::iterates::{Hosts, Slot};
use super::{ClassVersion, Iterates};
use crate::analysis::contents::{Contents, Counter, Interval, Needs, Reduced};
use crate::analysis::environment::Atom;
use crate::analysis::partition::{Unit, threads};
use crate::meter;
use crate::program::Point;
use crate::sorted::StableSort;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A call of [`Reader::sync`], and whether it found a class.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Query {
    pub unit: Unit,
    pub needs: Needs,
    pub holds: bool,
}

/// What a step has read.
#[derive(Default)]
pub(super) struct Reads {
    /// Those that are no class.
    pub slots: Vec<Slot>,
    pub queries: Vec<Query>,
    /// The classes that it [carries](Reader::carried) to another.
    pub sources: Vec<Unit>,
}

type Reduce = fn(&Contents, &[(Counter, Interval)]) -> Option<Reduced>;

/// The least count of some counters.
type Floors = SmallVec<[(Counter, u64); 2]>;

#[derive(Default)]
pub(super) struct Reductions {
    classes: FxHashMap<Unit, ClassReductions>,
    /// That of all that they remember, and of the reductions made since these were last dropped.
    size: usize,
    recent: usize,
    /// The queries that have held, and so still do, if they are remembered.
    held: Option<FxHashSet<Query>>,
}

struct ClassReductions {
    contents: Rc<Contents>,
    /// Under `born = 1`.
    alive: Option<Rc<Reduced>>,
    /// Under that and each set of needs.
    known: FxHashMap<Floors, Option<Rc<Reduced>>>,
    size: usize,
}

impl Reductions {
    pub fn new(remembers_queries: bool) -> Self {
        Self { held: remembers_queries.then(FxHashSet::default), ..Self::default() }
    }

    pub fn forget(&mut self, unit: &Unit) {
        self.size -= self.classes.remove(unit).map_or(0, |class| class.size);
    }
}

pub struct Reader<'a> {
    iterates: &'a Iterates,
    iterate: usize,
    pub(super) reads: RefCell<Reads>,
    reductions: Rc<RefCell<Reductions>>,
    /// Its own index of [`Self::hosts`], unless it serves the iterator, which keeps one up to date.
    hosts: Option<OnceCell<Hosts>>,
}

impl<'a> Reader<'a> {
    pub fn new(iterates: &'a Iterates, iterate: usize) -> Self {
        let (reads, reductions) = Default::default();
        Self { iterates, iterate, reads, reductions, hosts: Some(OnceCell::new()) }
    }

    /// The last iterate, for the iterator. `reductions` must be those of its classes.
    pub(super) fn with(iterates: &'a Iterates, reductions: Rc<RefCell<Reductions>>) -> Self {
        let (iterate, reads) = (iterates.last(), RefCell::default());
        Self { iterates, iterate, reads, reductions, hosts: None }
    }

    /// Whether a class differs from an `earlier` iterate.
    pub(super) fn has_grown(&self, unit: &Unit, earlier: usize) -> bool {
        self.iterates.class(unit, self.iterate).is_some_and(|class| class.since > earlier)
    }

    pub fn atom(&self, point: Point) -> Option<&'a Atom> {
        self.reads.borrow_mut().slots.push(Slot::Point(point));
        self.iterates.atom(point, self.iterate).map(|version| version.1)
    }

    pub fn units(&self) -> impl Iterator<Item = &'a Unit> + use<'a> {
        self.reads.borrow_mut().slots.push(Slot::Classes);
        self.iterates.units(self.iterate)
    }

    /// This read is not recorded: it is for listing steps.
    pub fn contents(&self, unit: &Unit) -> Option<Rc<Contents>> {
        self.iterates.class(unit, self.iterate).map(ClassVersion::contents)
    }

    /// The classes of ambients that may have a thread at `point`, in order of appearance.
    pub fn hosts(&self, point: Point) -> Vec<&'a Unit> {
        self.reads.borrow_mut().slots.push(Slot::Hosts(threads(point)));
        let hosts = match &self.hosts {
            Some(own) => own.get_or_init(|| self.find_hosts()),
            None => self.iterates.hosts.as_ref().expect("the partition is located"),
        };
        let positions = hosts.get(&threads(point)).into_iter().flatten();
        positions.map(|&position| self.iterates.unit(position as u32)).collect()
    }

    fn find_hosts(&self) -> Hosts {
        let mut hosts = Hosts::default();
        for (position, (unit, _)) in self.iterates.classes.iter().enumerate() {
            for counter in self.contents(unit).iter().flat_map(|contents| contents.counters()) {
                hosts.entry(counter).or_default().push(position);
            }
        }
        hosts
    }

    /// The paper's SYNC on contents: whether a class of `unit` is born and holds a thread for each of `needed`.
    pub fn sync(&self, unit: &Unit, needed: &[Counter]) -> bool {
        let mut query = Query { unit: unit.clone(), needs: Needs::from_slice(needed), holds: true };
        let is_known = self.reductions.borrow().held.as_ref().is_some_and(|it| it.contains(&query));
        query.holds = is_known || self.can_supply(unit, needed);
        if query.holds
            && !is_known
            && !meter::is_over()
            && let Some(held) = &mut self.reductions.borrow_mut().held
            && held.len() < MOST_CACHED_TERMS / 4
        {
            held.insert(query.clone());
        }
        let holds = query.holds;
        self.reads.borrow_mut().queries.push(query);
        holds
    }

    /// What such a class holds, for a step that carries it to another. It must have asked [`Self::sync`].
    pub fn carried(&self, unit: &Unit, needed: &[Counter]) -> Option<Rc<Reduced>> {
        self.reads.borrow_mut().sources.push(unit.clone());
        self.reduced(unit, needed)
    }

    /// The same, but the read is not recorded.
    pub(super) fn reduced(&self, unit: &Unit, needed: &[Counter]) -> Option<Rc<Reduced>> {
        self.reduce(unit, needed, Contents::narrow)
    }

    /// The answer of [`Self::sync`], neither remembered nor recorded.
    pub(super) fn can_supply(&self, unit: &Unit, needed: &[Counter]) -> bool {
        self.reduce(unit, needed, Contents::reduce).is_some()
    }

    fn reduce(&self, unit: &Unit, needed: &[Counter], reduce: Reduce) -> Option<Rc<Reduced>> {
        let version = self.iterates.class(unit, self.iterate)?;
        let born = (Counter::BORN, Interval::exactly(1));
        let mut reductions = self.reductions.borrow_mut();
        let Reductions { classes, size: total, recent, .. } = &mut *reductions;
        if *total > MOST_CACHED_TERMS {
            *total = 0;
            classes.drain().for_each(|(_, class)| class.contents.release());
        }
        if *recent > MOST_RECENT_TERMS {
            *recent = 0;
            classes.values_mut().for_each(|class| class.known.clear());
        }
        let ClassReductions { contents, alive, known, size } =
            classes.entry(unit.clone()).or_insert_with(|| {
                let contents = version.contents();
                let alive = contents.narrow(&[born]).map(Rc::new);
                ClassReductions { contents, alive, known: FxHashMap::default(), size: 0 }
            });
        let alive = alive.as_ref()?;

        let mut needed = Needs::from_slice(needed);
        needed.stable_sort();
        let mut needs = Floors::new();
        for run in needed.chunk_by(|a, b| a == b) {
            let (count, interval) = (run.len() as u64, alive.interval(run[0]));
            if interval.high.is_some_and(|high| high < count) {
                return None;
            }
            // Leaving out what always holds lets the steps of many resources share one reduction.
            if interval.low < count {
                needs.push((run[0], count));
            }
        }
        if needs.is_empty() {
            return Some(alive.clone());
        }
        let reduced = known.entry(needs).or_insert_with_key(|needs| {
            let assumptions =
                needs.iter().map(|&(counter, count)| (counter, Interval::at_least(count)));
            let reduced = reduce(
                contents,
                &SmallVec::<[_; 4]>::from_iter([born].into_iter().chain(assumptions)),
            );
            let added = 4 + reduced.as_ref().map_or(0, Reduced::size);
            // The halves of a guard are remembered with the class, and outlive this.
            let kept = if needs.len() > 1 { added } else { 4 };
            (*size, *total, *recent) = (*size + kept, *total + kept, *recent + added);
            reduced.map(Rc::new)
        });
        reduced.clone()
    }
}
