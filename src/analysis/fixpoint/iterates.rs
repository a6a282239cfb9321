//! Every iterate of one iteration. Each point and class keeps only the values at which it changed.

use crate::analysis::contents::{Contents, Counter, Interval, Kind};
use crate::analysis::environment::Atom;
use crate::analysis::partition::{Partition, StepId, Steps, Unit};
use crate::program::{Point, Program};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

pub struct Iterates {
    pub steps: Steps,
    /// For each iterate, the steps that were tried on the one before. Iterate 0 is ⊥.
    pub tried: Vec<Vec<Tried>>,
    /// About how many intervals and terms they store.
    pub size: usize,
    last: usize,
    /// The branches of a choice mostly share theirs.
    pub(super) atoms: Vec<Vec<(usize, Rc<Atom>)>>,
    /// In order of appearance.
    pub(super) classes: Vec<(Unit, Vec<ClassVersion>)>,
    pub(super) positions: FxHashMap<Unit, usize>,
}

/// The contents of a class from one iterate on. They include the class that is not born yet.
pub struct ClassVersion {
    pub since: usize,
    pub contents: Rc<Contents>,
    /// The counters that widening moved, each with its interval before widening.
    pub widened: Vec<(Counter, Interval)>,
}

pub struct Tried {
    pub step: StepId,
    pub fired: bool,
    /// The classes that it enlarged, by position.
    pub classes: SmallVec<[u32; 2]>,
    pub points: SmallVec<[Point; 2]>,
}

/// A piece of an iterate that a step can read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Point(Point),
    Class(Unit),
    /// Which classes there are.
    Classes,
}

/// Where an iterate differs from the one before.
pub(super) struct Difference {
    pub atoms: FxHashMap<Point, Rc<Atom>>,
    /// Sorted.
    pub classes: Vec<(Unit, ClassVersion)>,
    pub size: usize,
}

impl Iterates {
    /// Iterate 0 alone.
    pub(super) fn bottom(program: &Program, partition: &Partition, mut steps: Steps) -> Self {
        if partition.has_tuples() {
            steps.count_births();
        }
        Self::new(program.points.len(), steps)
    }

    pub fn new(points: usize, steps: Steps) -> Self {
        Self {
            steps,
            tried: vec![Vec::new()],
            size: 0,
            last: 0,
            atoms: vec![Vec::new(); points],
            classes: Vec::new(),
            positions: FxHashMap::default(),
        }
    }

    pub fn last(&self) -> usize {
        self.last
    }

    /// Stores the next iterate, and gives what changed.
    pub(super) fn push(&mut self, next: Difference) -> Vec<Slot> {
        self.last += 1;
        self.size += next.size;
        let mut changed = Vec::new();
        for (point, atom) in next.atoms {
            self.atoms[point.0 as usize].push((self.last, atom));
            changed.push(Slot::Point(point));
        }
        for (unit, version) in next.classes {
            changed.push(Slot::Class(unit.clone()));
            let position = self.position(unit);
            let versions = &mut self.classes[position].1;
            match versions.last() {
                Some(old) => old.contents.release(),
                None => changed.push(Slot::Classes),
            }
            versions.push(version);
        }
        changed
    }

    /// The environments at `point` in an iterate, and the iterate since which they are so.
    pub fn atom(&self, point: Point, iterate: usize) -> Option<(usize, &Atom)> {
        let version = self.atoms[point.0 as usize].iter().rfind(|version| version.0 <= iterate)?;
        Some((version.0, &version.1))
    }

    pub fn class(&self, unit: &Unit, iterate: usize) -> Option<&ClassVersion> {
        let versions = &self.classes[*self.positions.get(unit)?].1;
        versions[..versions.partition_point(|version| version.since <= iterate)].last()
    }

    /// Every version of every class.
    pub fn versions(&self) -> impl Iterator<Item = (&Unit, &ClassVersion)> {
        self.classes.iter().flat_map(|(unit, all)| all.iter().map(move |version| (unit, version)))
    }

    pub fn versions_of(&self, unit: &Unit) -> impl Iterator<Item = &ClassVersion> {
        self.positions.get(unit).into_iter().flat_map(|&position| &self.classes[position].1)
    }

    pub fn units(&self, iterate: usize) -> impl Iterator<Item = &Unit> {
        let present = self
            .classes
            .iter()
            .filter(move |class| class.1.first().is_some_and(|first| first.since <= iterate));
        present.map(|class| &class.0)
    }

    /// Whether the [`Prior`](crate::analysis::partition::Prior) keeps a counter at most 1.
    pub(super) fn is_single(&self, partition: &Partition, counter: Counter) -> bool {
        match counter.kind() {
            Kind::Threads => {
                let (prior, (point, held)) = (&self.steps.prior, partition.counted(counter));
                prior.is_launched_once(point)
                    || held.is_some_and(|held| prior.is_launched_once_per_name(point, held))
            }
            Kind::Steps => self.steps.is_single(counter.index()),
            Kind::Born | Kind::Happened => false,
        }
    }

    pub fn unit(&self, position: u32) -> &Unit {
        &self.classes[position as usize].0
    }

    pub(super) fn position(&mut self, unit: Unit) -> usize {
        *self.positions.entry(unit).or_insert_with_key(|unit| {
            self.classes.push((unit.clone(), Vec::new()));
            self.classes.len() - 1
        })
    }
}
