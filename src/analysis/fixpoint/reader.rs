//! One iterate, as an abstract step reads it. Reads are recorded, so that the iterator can tell
//! which steps a change concerns, and reductions are shared between the steps that need them.

use super::Iterates;
use super::caps::MOST_CACHED_TERMS;
use super::iterates::Slot;
use crate::analysis::contents::{Change, Counter, Interval, Reduced};
use crate::analysis::environment::Atom;
use crate::analysis::partition::Unit;
use crate::program::Point;
use crate::sorted::StableSort;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::rc::Rc;

/// A counter for each thread that a step needs in one class.
pub type Needs = SmallVec<[Counter; 4]>;

/// A call of [`Reader::sync`], and whether it found a class.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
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
}

/// The least count of some counters.
type Floors = SmallVec<[(Counter, u64); 2]>;

#[derive(Default)]
pub(super) struct Reductions {
    classes: FxHashMap<Unit, ClassReductions>,
    size: usize,
}

struct ClassReductions {
    /// Under `born = 1`.
    alive: Option<Rc<Reduced>>,
    /// Under that and each set of needs.
    known: FxHashMap<Floors, Option<Rc<Reduced>>>,
    size: usize,
}

impl Reductions {
    pub fn forget(&mut self, unit: &Unit) {
        self.size -= self.classes.remove(unit).map_or(0, |class| class.size);
    }
}

pub struct Reader<'a> {
    iterates: &'a Iterates,
    iterate: usize,
    pub(super) reads: RefCell<Reads>,
    reductions: Rc<RefCell<Reductions>>,
}

impl<'a> Reader<'a> {
    pub fn new(iterates: &'a Iterates, iterate: usize) -> Self {
        Self::with(iterates, iterate, Rc::default())
    }

    /// `reductions` must be those of the classes as they are in this iterate.
    pub(super) fn with(
        iterates: &'a Iterates,
        iterate: usize,
        reductions: Rc<RefCell<Reductions>>,
    ) -> Self {
        Self { iterates, iterate, reads: RefCell::default(), reductions }
    }

    /// Whether a class differs from the iterate before.
    pub(super) fn has_grown(&self, unit: &Unit) -> bool {
        self.iterates.class(unit, self.iterate).is_some_and(|class| class.since == self.iterate)
    }

    pub fn atom(&self, point: Point) -> Option<&'a Atom> {
        self.reads.borrow_mut().slots.push(Slot::Point(point));
        self.iterates.atom(point, self.iterate).map(|version| version.1)
    }

    pub fn units(&self) -> impl Iterator<Item = &'a Unit> + use<'a> {
        self.reads.borrow_mut().slots.push(Slot::Classes);
        self.iterates.units(self.iterate)
    }

    /// The counters of a class that may not be 0. This read is not recorded: it is for listing steps.
    pub fn counters(&self, unit: &Unit) -> impl Iterator<Item = Counter> + use<'a> {
        self.iterates
            .class(unit, self.iterate)
            .into_iter()
            .flat_map(|version| version.contents.counters())
    }

    /// The paper's SYNC on contents: the classes of `unit` that are born and hold a thread for each of `needed`.
    pub fn sync(&self, unit: &Unit, needed: &[Counter]) -> Option<Rc<Reduced>> {
        let reduced = self.reduce(unit, needed);
        let query = Query {
            unit: unit.clone(),
            needs: Needs::from_slice(needed),
            holds: reduced.is_some(),
        };
        self.reads.borrow_mut().queries.push(query);
        reduced
    }

    /// Whether the class of an earlier query is quickly seen to gain nothing by these changes.
    pub(super) fn absorbs(
        &self,
        query: &Query,
        changes: &[Rc<Change>],
        is_single: &dyn Fn(Counter) -> bool,
    ) -> bool {
        let class = self.iterates.class(&query.unit, self.iterate);
        let absorbs = class.is_some_and(|class| {
            changes.iter().all(|change| class.contents.absorbs(&query.needs, change, is_single))
        });
        if absorbs {
            self.reads.borrow_mut().queries.push(query.clone());
        }
        absorbs
    }

    fn reduce(&self, unit: &Unit, needed: &[Counter]) -> Option<Rc<Reduced>> {
        let contents = &self.iterates.class(unit, self.iterate)?.contents;
        let born = (Counter::BORN, Interval::exactly(1));
        let mut reductions = self.reductions.borrow_mut();
        let Reductions { classes, size: total } = &mut *reductions;
        if *total > MOST_CACHED_TERMS {
            *total = 0;
            for (unit, _) in classes.drain() {
                self.iterates.class(&unit, self.iterate).inspect(|class| class.contents.release());
            }
        }
        let ClassReductions { alive, known, size } =
            classes.entry(unit.clone()).or_insert_with(|| {
                let alive = contents.reduce(&[born]).map(Rc::new);
                ClassReductions { alive, known: FxHashMap::default(), size: 0 }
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
            let reduced =
                contents.reduce(&[born].into_iter().chain(assumptions).collect::<Vec<_>>());
            let added = 4 + reduced.as_ref().map_or(0, Reduced::size);
            (*size, *total) = (*size + added, *total + added);
            reduced.map(Rc::new)
        });
        reduced.clone()
    }
}
