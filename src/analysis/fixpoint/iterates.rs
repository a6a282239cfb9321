//! Every iterate of one iteration. Each point and class keeps only the values at which it changed.

use super::class_versions::{ClassVersion, ClassVersions};
use crate::analysis::contents::{Contents, Counter, Interval, Kind};
use crate::analysis::environment::Atom;
use crate::analysis::partition::{Partition, StepId, Steps, Unit};
use crate::program::{Point, Program};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Iterates {
    pub steps: Steps,
    /// For each iterate, the steps that were tried on the one before. Iterate 0 is ⊥.
    pub tried: Vec<Vec<Tried>>,
    /// About how many intervals and terms they store.
    pub size: usize,
    /// Whether the last equals the one before.
    pub is_stationary: bool,
    last: usize,
    /// How many points the first iterate reaches, and how many more the last.
    reached: [usize; 2],
    /// The branches of a choice mostly share theirs.
    pub(super) atoms: Vec<Vec<(usize, Rc<Atom>)>>,
    /// In order of appearance.
    pub(super) classes: Vec<(Unit, ClassVersions)>,
    pub(super) positions: FxHashMap<Unit, usize>,
    /// Those of the last iterate, if the partition has a class for each ambient.
    pub(super) hosts: Option<Hosts>,
}

/// For each thread counter, the positions of the classes in which it may not be 0, in order.
pub(super) type Hosts = FxHashMap<Counter, Vec<usize>>;

pub struct Tried {
    pub step: StepId,
    pub fired: bool,
    /// `None` if nothing, as with most.
    pub enlarged: Option<Box<Enlarged>>,
}

pub struct Enlarged {
    /// By position.
    pub classes: Vec<u32>,
    pub points: Vec<Point>,
}

impl Tried {
    pub fn classes(&self) -> &[u32] {
        self.enlarged.as_ref().map_or(&[], |enlarged| &enlarged.classes)
    }

    pub fn points(&self) -> &[Point] {
        self.enlarged.as_ref().map_or(&[], |enlarged| &enlarged.points)
    }
}

/// A piece of an iterate that a step can read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Point(Point),
    Class(Unit),
    /// Which classes there are.
    Classes,
    /// Which of them may have a thread for a counter.
    Hosts(Counter),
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
        let hosts = partition.is_located().then(FxHashMap::default);
        Self { hosts, ..Self::new(program.points.len(), steps) }
    }

    pub fn new(points: usize, steps: Steps) -> Self {
        Self {
            steps,
            tried: vec![Vec::new()],
            size: 0,
            is_stationary: false,
            last: 0,
            reached: [0; 2],
            atoms: vec![Vec::new(); points],
            classes: Vec::new(),
            positions: FxHashMap::default(),
            hosts: None,
        }
    }

    pub fn last(&self) -> usize {
        self.last
    }

    /// Of the points that the system does not start with, the share that has been reached.
    pub fn share_reached(&self) -> f64 {
        let [first, later] = self.reached;
        (later + 1) as f64 / (self.atoms.len() - first + 1) as f64
    }

    /// Stores the next iterate, and gives what changed.
    pub(super) fn push(&mut self, next: Difference) -> Vec<Slot> {
        self.last += 1;
        self.size += next.size;
        let mut changed = Vec::new();
        for (point, atom) in next.atoms {
            let versions = &mut self.atoms[point.0 as usize];
            self.reached[usize::from(self.last > 1)] += usize::from(versions.is_empty());
            versions.push((self.last, atom));
            changed.push(Slot::Point(point));
        }
        for (unit, version) in next.classes {
            changed.push(Slot::Class(unit.clone()));
            let position = self.position(unit);
            let old = self.classes[position].1.all.last().map(ClassVersion::contents);
            if old.is_none() {
                changed.push(Slot::Classes);
            }
            if let Some(hosts) = &mut self.hosts {
                let contents = version.contents();
                let threads = contents.counters().filter(|it| it.kind() == Kind::Threads);
                for counter in threads {
                    if old.as_ref().is_none_or(|old| old.interval(counter) == Interval::ZERO) {
                        let own = hosts.entry(counter).or_default();
                        own.insert(own.partition_point(|&other| other < position), position);
                        changed.push(Slot::Hosts(counter));
                    }
                }
            }
            self.size = self.size.saturating_sub(self.classes[position].1.push(version));
        }
        self.is_stationary = changed.is_empty();
        changed
    }

    /// The environments at `point` in an iterate, and the iterate since which they are so.
    pub fn atom(&self, point: Point, iterate: usize) -> Option<(usize, &Atom)> {
        let version = self.atoms[point.0 as usize].iter().rfind(|version| version.0 <= iterate)?;
        Some((version.0, &version.1))
    }

    pub fn class(&self, unit: &Unit, iterate: usize) -> Option<&ClassVersion> {
        self.classes[*self.positions.get(unit)?].1.at(iterate)
    }

    /// The contents of a class in the last iterate.
    pub fn contents(&self, unit: &Unit) -> Option<Rc<Contents>> {
        self.class(unit, self.last).map(ClassVersion::contents)
    }

    /// Every version of every class.
    pub fn versions(&self) -> impl Iterator<Item = (&Unit, &ClassVersion)> {
        self.classes
            .iter()
            .flat_map(|(unit, own)| own.all.iter().map(move |version| (unit, version)))
    }

    pub fn versions_of(&self, unit: &Unit) -> impl Iterator<Item = &ClassVersion> {
        self.positions.get(unit).into_iter().flat_map(|&position| &self.classes[position].1.all)
    }

    pub fn units(&self, iterate: usize) -> impl Iterator<Item = &Unit> {
        let present = self
            .classes
            .iter()
            .filter(move |class| class.1.all.first().is_some_and(|first| first.since <= iterate));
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
            self.classes.push((unit.clone(), ClassVersions::default()));
            self.classes.len() - 1
        })
    }
}
