//! The concrete classes of a run and their counters: what the contents analysis must enclose.

use super::{Key, Partition, Place, Steps, Unit, threads};
use crate::analysis::contents::{Counter, Kind};
use crate::program::{Point, Program, Scope};
use crate::semantics::{Configuration, Location, Marker, Name, Thread, ThreadId, Transition};
use crate::sorted::{SortDistinct, StableSort};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// The paper's computation unit: the values of a class's keys.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ComputationUnit {
    Names(SmallVec<[Name; 2]>),
    Instance(Marker, Scope),
    Inside(Location),
    On(Name, Location),
}

pub struct ConcreteClass {
    pub identity: ComputationUnit,
    pub unit: Unit,
    pub threads: Vec<ThreadId>,
    /// Sorted, without zeros.
    pub counts: Vec<(Counter, u64)>,
    /// Whether it has seen a kind of step that the analysis never met.
    pub unforeseen: bool,
}

/// The classes of `configuration`, oldest first, after the `transitions` that led to it.
pub fn census<'t>(
    program: &Program,
    partition: &Partition,
    steps: &Steps,
    transitions: impl Iterator<Item = &'t Transition>,
    configuration: &Configuration,
) -> Vec<ConcreteClass> {
    let mut census =
        Census { program, partition, order: FxHashMap::default(), tallies: Vec::new() };
    if partition.has_global_class() {
        census.tally(ComputationUnit::Names(smallvec![]));
    }
    if partition.is_located() {
        census.tally(ComputationUnit::Inside(None));
    }
    transitions.for_each(|transition| census.record(transition, steps));
    census.count_threads(configuration);
    let place = |location: Location| match location {
        None => Some((Place::Top, None)),
        Some(id) => configuration
            .thread(id)
            .map(|ambient| (Place::Ambient(ambient.offers[0]), ambient.location)),
    };
    let classes =
        census.tallies.into_iter().filter_map(|Tally { identity, threads, counts, unforeseen }| {
            let unit = match &identity {
                ComputationUnit::Names(names) => {
                    Unit::Names(names.iter().map(|name| name.restriction).collect())
                }
                ComputationUnit::Instance(_, scope) => Unit::Instance(*scope),
                // An ambient that was opened has no class any more.
                ComputationUnit::Inside(location) => {
                    let (own, parent) = place(*location)?;
                    partition.inside(own, place(parent)?.0)
                }
                ComputationUnit::On(name, location) => {
                    Unit::On(name.restriction, place(*location)?.0)
                }
            };
            let mut counts: Vec<_> = counts.into_iter().collect();
            counts.stable_sort();
            Some(ConcreteClass { identity, unit, threads, counts, unforeseen })
        });
    classes.collect()
}

struct Census<'a> {
    program: &'a Program,
    partition: &'a Partition,
    order: FxHashMap<ComputationUnit, usize>,
    tallies: Vec<Tally>,
}

struct Tally {
    identity: ComputationUnit,
    threads: Vec<ThreadId>,
    counts: FxHashMap<Counter, u64>,
    unforeseen: bool,
}

impl Tally {
    fn add(&mut self, counter: Counter) {
        *self.counts.entry(counter).or_default() += 1;
    }

    fn add_step(&mut self, history: u32) {
        self.add(Counter::new(Kind::Steps, history));
        self.counts.insert(Counter::new(Kind::Happened, history), 1);
    }

    fn admit(&mut self, thread: &Thread, counter: Counter) {
        self.add(counter);
        if self.threads.last() != Some(&thread.id) {
            self.threads.push(thread.id);
        }
    }
}

impl Census<'_> {
    fn position(&mut self, identity: ComputationUnit) -> usize {
        *self.order.entry(identity).or_insert_with_key(|identity| {
            let counts = FxHashMap::from_iter([(Counter::BORN, 1)]);
            self.tallies.push(Tally {
                identity: identity.clone(),
                threads: Vec::new(),
                counts,
                unforeseen: false,
            });
            self.tallies.len() - 1
        })
    }

    fn tally(&mut self, identity: ComputationUnit) -> &mut Tally {
        let position = self.position(identity);
        &mut self.tallies[position]
    }

    fn identity(&self, thread: &Thread, key: &Key) -> ComputationUnit {
        match key {
            Key::Names(keys) => ComputationUnit::Names(
                keys.iter().map(|&key| thread.value(self.program, key)).collect(),
            ),
            Key::MarkerOf(key) => {
                let name = thread.value(self.program, *key);
                ComputationUnit::Instance(name.marker, self.program[name.restriction].scope)
            }
        }
    }

    /// The class of a thread's channel in its ambient, if there are such classes.
    fn channel_in_ambient(&self, thread: &Thread, point: Point) -> Option<ComputationUnit> {
        if !self.partition.has_channels_in_ambients() {
            return None;
        }
        Some(ComputationUnit::On(thread.channel(self.program, point)?, thread.location))
    }

    fn record(&mut self, transition: &Transition, steps: &Steps) {
        let (program, partition) = (self.program, self.partition);
        if partition.has_name_classes() {
            for &name in &transition.names {
                self.tally(ComputationUnit::Names(smallvec![name]));
            }
        }
        for &(marker, scope) in
            transition.markers.iter().filter(|new| partition.has_instance_classes(program, new.1))
        {
            self.tally(ComputationUnit::Instance(marker, scope));
        }
        let (mut touched, old) = (Vec::new(), self.tallies.len());
        if partition.is_located() {
            for ambient in
                transition.launched.iter().filter(|thread| program[thread.offers[0]].is_ambient())
            {
                self.tally(ComputationUnit::Inside(Some(ambient.id)));
            }
            touched.extend(
                transition
                    .witnesses
                    .iter()
                    .map(|&location| self.position(ComputationUnit::Inside(location))),
            );
        }
        for (thread, point) in transition.involved() {
            for (_, key) in partition.memberships(point) {
                touched.push(self.position(self.identity(thread, key)));
            }
            touched.extend(self.channel_in_ambient(thread, point).map(|it| self.position(it)));
        }
        let step = steps.id(&transition.kind());
        let is_tuple = |tally: &&mut Tally| matches!(&tally.identity, ComputationUnit::Names(names) if names.len() > 1);
        for tally in self.tallies[old..].iter_mut().filter(is_tuple) {
            steps.birth(step).into_iter().for_each(|index| tally.add_step(index));
        }
        if transition.taken.is_empty() {
            return;
        }
        touched.sort_distinct();
        let launches =
            |point: &_| transition.launched.iter().any(|thread| thread.offers.contains(point));
        let omitted =
            step.iter().flat_map(|&step| steps.omissions(step)).filter(|entry| !launches(&entry.0));
        let counted = step.iter().flat_map(|&step| steps.counted_by(step));
        let history: Vec<_> = counted.chain(omitted.map(|entry| &entry.1)).collect();
        for position in touched {
            let tally = &mut self.tallies[position];
            tally.unforeseen |= step.is_none();
            history.iter().for_each(|&&index| tally.add_step(index));
        }
    }

    fn count_threads(&mut self, configuration: &Configuration) {
        let (program, partition) = (self.program, self.partition);
        let mut owners = FxHashMap::<Name, Vec<ThreadId>>::default();
        for thread in &configuration.threads {
            if let Some(name) = partition.owned_name(thread.offers[0]) {
                owners.entry(thread.value(program, name)).or_default().push(thread.id);
            }
        }
        for thread in &configuration.threads {
            for &point in &thread.offers {
                for (counter, key) in partition.memberships(point) {
                    self.tally(self.identity(thread, key)).admit(thread, *counter);
                }
                if !partition.is_located() {
                    continue;
                }
                self.tally(ComputationUnit::Inside(thread.location)).admit(thread, threads(point));
                if let Some(identity) = self.channel_in_ambient(thread, point) {
                    self.tally(identity).admit(thread, threads(point));
                }
                for (index, held) in program[point].held.iter().enumerate() {
                    let holders = owners.get(&thread.value(program, held.1)).into_iter().flatten();
                    for &owner in holders.filter(|&&owner| {
                        configuration.thread(owner).is_some_and(|owner| owner.site != thread.site)
                    }) {
                        self.tally(ComputationUnit::Inside(Some(owner)))
                            .add(partition.holding(point, index));
                    }
                }
            }
        }
    }
}
