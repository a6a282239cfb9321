//! Which class a thread is in (section 6.1), and how a step splits into cases (section 6.2).

pub mod cases;
pub mod census;
mod prior;
mod steps;

use crate::analysis::contents::{Counter, Kind};
use crate::program::{LaunchId, Point, Program, Scope, Variable};
use crate::sorted::StableSort;
use crate::syntax::ast::{Calculus, Strategy};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub use prior::Prior;
pub use steps::{History, StepId, Steps};

/// An abstract computation unit: a class of threads, with the markers in its keys left out.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    /// The threads whose keys are names of these restrictions.
    Names(SmallVec<[Variable; 2]>),
    /// The threads whose key is stamped by one instance of this scope.
    Instance(Scope),
    /// What stands directly in an ambient, with its parent if that is a key too.
    Inside(Place, Option<Place>),
    /// The threads on a name of this restriction that stand directly in an ambient.
    On(Variable, Place),
}

impl Unit {
    /// The one class of the threads that have no key.
    pub const GLOBAL: Unit = Unit::Names(SmallVec::new_const());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Top,
    Ambient(Point),
}

/// The paper's `getvar`: what decides the class of a thread.
#[derive(Clone, PartialEq)]
pub enum Key {
    Names(SmallVec<[Variable; 2]>),
    MarkerOf(Variable),
}

/// The keys that a `partition` line gives to single points.
pub type ChosenKeys = FxHashMap<Point, SmallVec<[Variable; 2]>>;

pub struct Partition {
    /// Never `Auto`.
    pub strategy: Strategy,
    pub text: String,
    chosen: ChosenKeys,
    /// For each point, the counters that its threads add to, each in the class that a key picks.
    memberships: Vec<SmallVec<[(Counter, Key); 1]>>,
    /// For each point, the index of the counter of the first variable that it holds.
    first_holding: Vec<u32>,
    global: bool,
    /// The ambients that are created together with their name, each with that name's restriction.
    pub owners: Vec<(Point, Variable)>,
}

impl Partition {
    /// `totals` asks for a global class beside the located ones. It matters to ambients alone.
    pub fn new(
        program: &Program,
        strategy: Strategy,
        chosen: ChosenKeys,
        text: String,
        totals: bool,
    ) -> Self {
        let starts = program.points.iter().scan(program.points.len() as u32, |next, code| {
            Some(std::mem::replace(next, *next + code.held.len() as u32))
        });
        let first_holding = starts.collect();
        let mut partition = Self {
            strategy,
            text,
            chosen,
            memberships: Vec::new(),
            first_holding,
            global: false,
            owners: Vec::new(),
        };
        partition.memberships =
            program.all_points().map(|point| partition.keys_of(program, point, totals)).collect();
        let keyless =
            partition.memberships.iter().flatten().any(|entry| entry.1 == Key::Names(smallvec![]));
        partition.global = keyless || strategy == Strategy::Nothing;
        if partition.is_located() {
            let continuations =
                program.points.iter().filter(|code| !code.is_ambient()).map(|code| code.launch);
            for launch in continuations.filter(|&launch| program[launch].scope != Scope::TOP) {
                find_owners(program, launch, &mut partition.owners);
            }
            partition.owners.stable_sort();
        }
        partition
    }

    fn keys_of(
        &self,
        program: &Program,
        point: Point,
        totals: bool,
    ) -> SmallVec<[(Counter, Key); 1]> {
        let code = &program[point];
        let key = match (self.chosen.get(&point), self.strategy, code.channel()) {
            _ if !code.is_thread() => return smallvec![],
            (Some(keys), ..) => Key::Names(keys.clone()),
            (_, Strategy::Holder, _) if !code.held.is_empty() => {
                let held = code.held.iter().enumerate();
                return held
                    .map(|(index, held)| {
                        (self.holding(point, index), Key::Names(smallvec![held.1]))
                    })
                    .collect();
            }
            (_, Strategy::Channel, Some(channel)) => Key::Names(smallvec![channel]),
            (_, Strategy::Place, _) => Key::Names(code.place.into_iter().collect()),
            (_, Strategy::ChannelAndPlace, channel) => {
                Key::Names(channel.into_iter().chain(code.place).collect())
            }
            (_, Strategy::Instance, Some(channel)) => Key::MarkerOf(channel),
            _ if self.is_located() && !totals => return smallvec![],
            _ => Key::Names(smallvec![]),
        };
        smallvec![(threads(point), key)]
    }

    pub fn memberships(&self, point: Point) -> &[(Counter, Key)] {
        &self.memberships[point.0 as usize]
    }

    pub fn has_chosen_keys(&self, point: Point) -> bool {
        self.chosen.contains_key(&point)
    }

    /// Whether there is a class for the threads without a key.
    pub fn has_global_class(&self) -> bool {
        self.global
    }

    /// Whether each name has a class, born with it.
    pub fn has_name_classes(&self) -> bool {
        use Strategy::{Channel, ChannelAndPlace, Holder, Place};
        matches!(self.strategy, Channel | Holder | Place | ChannelAndPlace)
            || !self.chosen.is_empty()
    }

    /// Whether some class has several keys.
    pub fn has_tuples(&self) -> bool {
        self.strategy == Strategy::ChannelAndPlace
            || self.chosen.values().any(|keys| keys.len() > 1)
    }

    /// Whether each instance of `scope` has a class, born with its marker.
    pub fn has_instance_classes(&self, program: &Program, scope: Scope) -> bool {
        self.strategy == Strategy::Instance && !program.scopes[scope.0 as usize].is_empty()
    }

    /// Whether each ambient has a class.
    pub fn is_located(&self) -> bool {
        matches!(self.strategy, Strategy::Ambient | Strategy::Parent | Strategy::ChannelAndAmbient)
    }

    /// Whether each channel in each ambient has one too.
    pub fn has_channels_in_ambients(&self) -> bool {
        self.strategy == Strategy::ChannelAndAmbient
    }

    /// The class of what stands in `place`, when that stands in `parent`.
    pub fn inside(&self, place: Place, parent: Place) -> Unit {
        Unit::Inside(
            place,
            (self.strategy == Strategy::Parent && place != Place::Top).then_some(parent),
        )
    }

    /// `x[l:v]`: the threads at `point` whose `index`th variable is the name of the class.
    pub fn holding(&self, point: Point, index: usize) -> Counter {
        Counter::new(Kind::Threads, self.first_holding[point.0 as usize] + index as u32)
    }

    /// The point of a thread counter and, for `x[l:v]`, the index of its variable.
    pub fn counted(&self, counter: Counter) -> (Point, Option<usize>) {
        match self.first_holding.partition_point(|&first| first <= counter.index()).checked_sub(1) {
            None => (Point(counter.index()), None),
            Some(point) => {
                (Point(point as u32), Some((counter.index() - self.first_holding[point]) as usize))
            }
        }
    }

    /// The restriction that names this ambient, if the two are always created together. The
    /// ambient's class then also counts the threads that hold its name, wherever they are.
    pub fn owned_name(&self, ambient: Point) -> Option<Variable> {
        self.owners
            .binary_search_by_key(&ambient, |owner| owner.0)
            .ok()
            .map(|index| self.owners[index].1)
    }
}

/// `x[l]`: the threads at `point` in the class.
pub fn threads(point: Point) -> Counter {
    Counter::new(Kind::Threads, point.0)
}

/// The strategies of a calculus, cheapest or most telling first.
pub fn strategies(calculus: Calculus) -> &'static [(Strategy, &'static str)] {
    use Strategy::*;
    match calculus {
        Calculus::Pi => &[
            (Channel, "channel"),
            (Instance, "instance"),
            (Holder, "holder"),
            (Nothing, "nothing"),
        ],
        Calculus::Ambients => &[(Parent, "parent"), (Ambient, "ambient"), (Nothing, "nothing")],
        Calculus::Dpi => &[
            (Place, "place"),
            (ChannelAndPlace, "channel and place"),
            (Holder, "holder"),
            (Channel, "channel"),
            (Instance, "instance"),
            (Nothing, "nothing"),
        ],
        Calculus::Bioambients => &[
            (Parent, "parent"),
            (Ambient, "ambient"),
            (Channel, "channel"),
            (Instance, "instance"),
            (Holder, "holder"),
            (Nothing, "nothing"),
            // Certificates count the partitions in this order.
            (ChannelAndAmbient, "channel and ambient"),
        ],
    }
}

fn find_owners(program: &Program, launch: LaunchId, owners: &mut Vec<(Point, Variable)>) {
    let (mut new_names, mut pending) = (Vec::new(), vec![(launch, 0)]);
    while let Some((launch, outer)) = pending.pop() {
        new_names.truncate(outer);
        new_names.extend(program[launch].declared.iter().map(|entry| entry.0));
        let points = program[launch].sites.iter().flat_map(|&site| &program[site].points);
        for &point in points.filter(|&&point| program[point].is_ambient()) {
            let name = program[point].channel().filter(|name| new_names.contains(name));
            owners.extend(name.map(|name| (point, name)));
            pending.push((program[point].launch, new_names.len()));
        }
    }
}
