//! What the net takes from the paper's analysis: threads and steps that never occur, and equalities.
//!
//! An equality of a class holds before and after each concrete step. So a transition that would
//! change the difference of its two sides stands for no step, and is left out.

use super::launch::LaunchOutcome;
use super::lights::Spotlight;
use super::threads::{Ambient, Location, Name, Tag, Thread, label_of};
use crate::analysis::contents::{Counter, Kind};
use crate::analysis::fixpoint::{Invariant, Iterates};
use crate::analysis::partition::{Key, Partition, Place, Unit};
use crate::meter;
use crate::program::{BinderKind, Point, Program, Scope, StepKind, Variable};
use crate::properties::Solution;
use crate::sorted::merged;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::collections::BTreeMap;

/// A confirmed fixpoint.
#[derive(Clone, Copy)]
pub struct KnownInvariant<'a> {
    pub partition: &'a Partition,
    pub iterates: &'a Iterates,
    pub invariant: &'a Invariant,
}

impl Solution {
    pub fn known_invariant(&self) -> Option<KnownInvariant<'_>> {
        let invariant = self.invariant.as_ref()?;
        Some(KnownInvariant { partition: &self.partition, iterates: &self.iterates, invariant })
    }
}

/// What something adds to each equality, by its number.
pub type Balance = Vec<(u32, i64)>;

pub struct KnownInvariants<'a> {
    program: &'a Program,
    spotlight: Spotlight,
    invariants: &'a [KnownInvariant<'a>],
    /// By invariant, class and counter. Each of these classes is a single concrete one, or else
    /// one for each light, whose equalities are added up.
    coefficients: FxHashMap<(usize, Unit, Counter), Balance>,
    /// `None` if no invariant has a class for each ambient.
    room: Option<Room>,
}

/// The most threads at a point that one ambient holds, if that is not 0. `u64::MAX` is no bound.
type Room = BTreeMap<(Place, Point), u64>;

impl KnownInvariant<'_> {
    fn room(&self) -> Room {
        let (mut room, last) = (Room::new(), self.iterates.last());
        for unit in self.iterates.units(last).take_while(|_| !meter::is_over()) {
            let (&Unit::Inside(place, _), Some(class)) = (unit, self.iterates.class(unit, last))
            else {
                continue;
            };
            let Some(reduced) = class.contents().reduce(&[]) else { continue };
            for counter in class.contents().counters().filter(|it| it.kind() == Kind::Threads) {
                meter::spend(10);
                let most = reduced.interval(counter).high.unwrap_or(u64::MAX);
                if let ((point, None), 1..) = (self.partition.counted(counter), most) {
                    let known = room.entry((place, point)).or_default();
                    *known = most.max(*known);
                }
            }
        }
        room
    }
}

pub fn settled(balance: Balance) -> Balance {
    merged(balance, |sum, term| *sum += term).into_iter().filter(|term| term.1 != 0).collect()
}

impl<'a> KnownInvariants<'a> {
    pub fn new(
        program: &'a Program,
        spotlight: Spotlight,
        invariants: &'a [KnownInvariant<'a>],
    ) -> Self {
        let in_sight =
            |scope: Scope| scope == Scope::TOP || spotlight.lights_on(scope).next().is_some();
        let (mut coefficients, mut number) = (FxHashMap::<_, Balance>::default(), 0);
        for (index, KnownInvariant { iterates, .. }) in invariants.iter().enumerate() {
            let units = iterates.units(iterates.last()).filter(|unit| match unit {
                Unit::Names(labels) => {
                    labels.len() < 2 && labels.iter().all(|&label| in_sight(program[label].scope))
                }
                Unit::Instance(scope) => in_sight(*scope),
                Unit::Inside(..) | Unit::On(..) => false,
            });
            for unit in units.take_while(|_| !meter::is_over()) {
                let class = iterates.class(unit, iterates.last());
                for equality in class.into_iter().flat_map(|class| class.contents().equalities()) {
                    let signed = equality
                        .left
                        .iter()
                        .map(|term| (term, 1))
                        .chain(equality.right.iter().map(|term| (term, -1)));
                    let terms = signed.map(|((counter, coefficient), sign)| {
                        let small =
                            coefficient.to_i16().filter(|_| counter.kind() <= Kind::Threads)?;
                        Some((*counter, i64::from(small) * sign))
                    });
                    for (counter, coefficient) in
                        terms.collect::<Option<Vec<_>>>().into_iter().flatten()
                    {
                        coefficients
                            .entry((index, unit.clone(), counter))
                            .or_default()
                            .push((number, coefficient));
                    }
                    number += 1;
                }
            }
        }
        let located = invariants.iter().filter(|known| known.partition.is_located());
        let room = located.map(KnownInvariant::room).reduce(|room, other| {
            let least = |(key, most): (_, u64)| Some((key, most.min(*other.get(&key)?)));
            room.into_iter().filter_map(least).collect()
        });
        Self { program, spotlight, invariants, coefficients, room }
    }

    /// The most threads at `point` that stand directly in one such ambient.
    pub fn most_inside(&self, location: Location, point: Point) -> u64 {
        let most = |room: &Room| room.get(&(label_of(location), point)).copied().unwrap_or(0);
        self.room.as_ref().map_or(u64::MAX, most)
    }

    /// The points whose threads may stand directly in such an ambient, if anything is known of that.
    pub fn points_inside(&self, ambient: Ambient) -> Option<Vec<Point>> {
        let place = Place::Ambient(ambient.point);
        let own = self.room.as_ref()?.range((place, Point(0))..=(place, Point(u32::MAX)));
        Some(own.map(|entry| entry.0.1).collect())
    }

    /// Whether the context may know a name of this restriction.
    pub fn may_know(&self, restriction: Variable) -> bool {
        let knows = |point: Point, known: &KnownInvariant| {
            known
                .iterates
                .atom(point, known.iterates.last())
                .is_some_and(|known| known.1.labels(0).contains(restriction.0))
        };
        self.program
            .context
            .as_ref()
            .is_some_and(|context| self.invariants.iter().all(|known| knows(context.point, known)))
    }

    /// The names that a variable may receive from the context, or out of a seal.
    pub fn candidates(&self, variable: Variable) -> Vec<Name> {
        let program = self.program;
        meter::spend(program.variables.len());
        let may_receive = |&restriction: &Variable| {
            program[restriction].kind != BinderKind::Parameter
                && self.invariants.iter().all(|known| {
                    known.invariant.origins[variable.0 as usize].contains(restriction.0)
                })
        };
        let names = program.all_variables().filter(may_receive).flat_map(|restriction| {
            let tags = self.spotlight.tags(program, restriction);
            tags.into_iter().map(move |tag| Name { restriction, tag })
        });
        names.collect()
    }

    pub fn allow_step(&self, kind: &StepKind) -> bool {
        let fires = |known: &KnownInvariant| {
            known.iterates.steps.id(kind).is_some_and(|step| known.invariant.fires[step.0 as usize])
        };
        self.invariants.iter().all(fires)
    }

    pub fn allow_thread(&self, thread: &Thread) -> bool {
        let allows = |known: &KnownInvariant, point: Point| {
            let Some((_, atom)) = known.iterates.atom(point, known.iterates.last()) else {
                return false;
            };
            let names = &thread.environment;
            meter::spend(20 + atom.size() * (1 + names.len() / 8));
            let labelled = names
                .iter()
                .enumerate()
                .all(|(slot, name)| atom.labels(slot).contains(name.restriction.0));
            let related = |(a, equal, b): (usize, bool, usize)| match equal {
                true => names[a] == names[b],
                false => names[a] != names[b] || !names[a].is_unique(),
            };
            let stamped_alike = atom.marker_relations().into_iter().all(|(a, b)| {
                let slots = a.slot.zip(b.slot).filter(|_| a.tails + b.tails == 0);
                slots.is_none_or(|(a, b)| names[a].tag == names[b].tag)
            });
            labelled && atom.relations().all(related) && stamped_alike
        };
        thread.offers.iter().all(|&point| {
            self.most_inside(thread.location, point) > 0
                && self.invariants.iter().all(|known| allows(known, point))
        })
    }

    fn of(&self, known: usize, unit: Unit, counter: Counter) -> impl Iterator<Item = (u32, i64)> {
        meter::spend(8);
        self.coefficients.get(&(known, unit, counter)).into_iter().flatten().copied()
    }

    pub fn balance(&self, thread: &Thread) -> Balance {
        let unique =
            |&key: &_| Some(thread.value(self.program, key)).filter(|name| name.is_unique());
        let mut balance = Balance::new();
        for (index, known) in self.invariants.iter().enumerate() {
            for (counter, key) in
                thread.offers.iter().flat_map(|&point| known.partition.memberships(point))
            {
                let unit = match key {
                    Key::Names(keys) => keys
                        .iter()
                        .map(|key| Some(unique(key)?.restriction))
                        .collect::<Option<_>>()
                        .map(Unit::Names),
                    Key::MarkerOf(key) => {
                        unique(key).map(|name| Unit::Instance(self.program[name.restriction].scope))
                    }
                };
                balance.extend(unit.into_iter().flat_map(|unit| self.of(index, unit, *counter)));
            }
        }
        settled(balance)
    }

    /// What the classes that a launch creates add through `born`.
    pub fn births(&self, outcome: &LaunchOutcome) -> Balance {
        let names = outcome
            .names
            .iter()
            .filter(|name| matches!(name.tag, Tag::Top | Tag::Lit | Tag::Second));
        let instance = outcome.light.and_then(|light| self.spotlight.0[light]);
        let instance = instance.map(|light| Unit::Instance(light.scope));
        let units = names.map(|name| Unit::Names(smallvec![name.restriction])).chain(instance);
        let each = |unit: Unit| {
            (0..self.invariants.len())
                .flat_map(move |known| self.of(known, unit.clone(), Counter::BORN))
        };
        units.flat_map(each).collect()
    }
}
