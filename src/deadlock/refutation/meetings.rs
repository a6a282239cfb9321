//! The steps that some later threads may take together, in any calculus.

use super::later::{Area, LaterThread, Value};
use crate::meter;
use crate::nets::Place;
use crate::program::{Action, Operand, Pattern, Point, Program, ProgramPoint};
use crate::syntax::ast::{Capability, Direction, Gesture};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Meeting {
    /// The threads that take a point. An input comes before its output.
    pub actors: SmallVec<[(Place, Point); 2]>,
    /// The ambients that count as taking part.
    pub ambients: SmallVec<[Place; 2]>,
    /// An ambient, and where it goes.
    pub moved: Option<(Place, Area)>,
    /// An ambient, and where its contents go.
    pub dissolved: Option<(Place, Area)>,
}

/// Whether two points that act on one name can take a step together, if they stand right.
pub fn answers(first: &ProgramPoint, second: &ProgramPoint) -> bool {
    match (&first.action, &second.action) {
        (Action::Input { .. }, Action::Output { .. }) => {
            first.arity() == second.arity() && first.direction == second.direction.opposite()
        }
        (&Action::Gesture(leader, _), &Action::Gesture(other, _)) => {
            leader == other.leader() && leader != other
        }
        (Action::Capability(..), Action::Ambient(_)) => true,
        _ => false,
    }
}

pub struct Meetings<'a> {
    program: &'a Program,
    threads: &'a [LaterThread],
    known: &'a FxHashSet<Value>,
    /// The offers, by the name that they act on. Those whose name is not known are under `Any`.
    offers: FxHashMap<Option<Value>, Vec<(Place, Point)>>,
    /// The places at which each ambient may stand.
    ambients: FxHashMap<Area, Vec<Place>>,
}

impl<'a> Meetings<'a> {
    pub fn new(
        program: &'a Program,
        threads: &'a [LaterThread],
        known: &'a FxHashSet<Value>,
    ) -> Self {
        let (offers, ambients) = Default::default();
        let mut meetings = Self { program, threads, known, offers, ambients };
        for (place, thread) in (0..).map(Place).zip(threads) {
            meter::spend(6 * thread.offers.len());
            for &point in thread.offers.iter().filter(|&&point| !program[point].is_solitary()) {
                let channel = thread.channel(program, point);
                let key = channel.map(|name| if name == Value::Public { Value::Any } else { name });
                meetings.offers.entry(key).or_default().push((place, point));
            }
            if let Some(inside) = thread.inside {
                meetings.ambients.entry(inside).or_default().push(place);
            }
        }
        meetings
    }

    fn may_know(&self, value: Value) -> bool {
        self.program.context.is_some()
            && (matches!(value, Value::Public | Value::Any)
                || self.known.contains(&value)
                || self.known.contains(&Value::Any))
    }

    fn may_equal(&self, left: Option<Value>, right: Option<Value>) -> bool {
        match (left, right) {
            (Some(Value::Public), Some(other)) | (Some(other), Some(Value::Public)) => {
                self.may_know(other)
            }
            (Some(left), Some(right)) => left.equals(right) != Some(false),
            _ => left == right,
        }
    }

    /// The names that the pattern of an input asks for, each after its position in the message.
    fn required(&self, thread: &LaterThread, point: Point) -> impl Iterator<Item = (usize, Value)> {
        let parts = self.program[point].pattern.iter().enumerate();
        parts.filter_map(|(position, part)| match *part {
            Pattern::Equal(Operand::Held(variable)) => {
                Some((position, thread.value(self.program, variable)))
            }
            _ => None,
        })
    }

    /// `None` if the meter is over.
    pub fn all(&self) -> Option<Vec<Meeting>> {
        let (program, mut meetings) = (self.program, Vec::new());
        for (place, thread) in (0..).map(Place).zip(self.threads) {
            let site = |thread: &LaterThread| {
                program[thread.offers[0]].place.map(|site| thread.value(program, site))
            };
            for &point in &thread.offers {
                let (code, channel) = (&program[point], thread.channel(program, point));
                let is_exposed = channel.is_some()
                    && channel.into_iter().chain(site(thread)).all(|it| self.may_know(it));
                let is_fed = || self.required(thread, point).all(|it| self.may_know(it.1));
                if code.is_solitary() || (is_exposed && is_fed()) {
                    meetings
                        .push(Meeting { actors: smallvec![(place, point)], ..Meeting::default() });
                }
                for (other, at) in self.partners(channel).filter(|it| answers(code, &program[it.1]))
                {
                    let partner = &self.threads[other.index()];
                    if self.may_equal(channel, partner.channel(program, at))
                        && self.may_equal(site(thread), site(partner))
                        && self.required(thread, point).all(|(position, name)| {
                            self.may_equal(Some(name), partner.message(program, at).nth(position))
                        })
                    {
                        self.situate((place, point), (other, at), &mut meetings);
                    }
                }
            }
            if meter::is_over() {
                return None;
            }
        }
        Some(meetings)
    }

    fn partners(&self, channel: Option<Value>) -> impl Iterator<Item = (Place, Point)> {
        let lists: SmallVec<[_; 2]> = match channel {
            Some(Value::Public | Value::Any) => self.offers.values().collect(),
            _ => {
                [channel, Some(Value::Any)].iter().filter_map(|key| self.offers.get(key)).collect()
            }
        };
        lists.into_iter().flatten().copied().inspect(|_| meter::spend(3))
    }

    /// The places of the ambient that a thread stands in, each with the area around it.
    fn around(&self, thread: Place) -> impl Iterator<Item = (Place, Area)> + Clone {
        let places = self.ambients.get(&self.threads[thread.index()].area).into_iter().flatten();
        places.map(|&place| (place, self.threads[place.index()].area)).inspect(|_| meter::spend(2))
    }

    /// Adds a meeting for each way in which the two can stand as their step asks.
    fn situate(&self, first: (Place, Point), second: (Place, Point), meetings: &mut Vec<Meeting>) {
        meter::spend(20);
        let (one, other) = (&self.threads[first.0.index()], &self.threads[second.0.index()]);
        let are_distinct = |a: Area, b: Area| a != b || matches!(a, Area::Later(_));
        let siblings = || {
            let pairs =
                self.around(first.0).flat_map(|a| self.around(second.0).map(move |b| (a, b)));
            pairs.filter(|(a, b)| a.1 == b.1 && are_distinct(one.area, other.area))
        };
        let children = || self.around(first.0).filter(|own| own.1 == other.area);
        let both = Meeting { actors: smallvec![first, second], ..Meeting::default() };
        let alone = Meeting {
            actors: smallvec![first],
            ambients: smallvec![second.0],
            ..Meeting::default()
        };
        let moving = |mover: Place, area: Area| Meeting {
            ambients: smallvec![mover, second.0],
            moved: Some((mover, area)),
            ..alone.clone()
        };
        let code = &self.program[first.1];
        match (&code.action, other.inside) {
            (Action::Capability(Capability::In, _), Some(target)) => {
                let movers = children().filter(|_| are_distinct(one.area, target));
                meetings.extend(movers.map(|mover| moving(mover.0, target)));
            }
            (Action::Capability(Capability::Out, _), Some(parent)) => {
                let movers = self.around(first.0).filter(|mover| mover.1 == parent);
                meetings.extend(movers.map(|mover| moving(mover.0, other.area)));
            }
            (Action::Capability(..), _) if one.area == other.area => {
                meetings.push(Meeting { dissolved: Some((second.0, one.area)), ..alone });
            }
            (Action::Capability(..), _) => {}
            (Action::Gesture(Gesture::Enter, _), _) => {
                let entering = |mover| Meeting { moved: Some((mover, other.area)), ..both.clone() };
                meetings.extend(siblings().map(|(mover, _)| entering(mover.0)));
            }
            (Action::Gesture(Gesture::Exit, _), _) => {
                for (mover, _) in children() {
                    let leaving =
                        |outside| Meeting { moved: Some((mover, outside)), ..both.clone() };
                    meetings.extend(self.around(second.0).map(|parent| leaving(parent.1)));
                }
            }
            (Action::Gesture(..), _) => meetings.extend(siblings().map(|(_, merged)| Meeting {
                ambients: smallvec![merged.0],
                dissolved: Some((merged.0, one.area)),
                ..both.clone()
            })),
            _ => {
                let stand_right = match code.direction {
                    Direction::Local => one.area == other.area,
                    Direction::Sibling => siblings().next().is_some(),
                    Direction::Parent => children().next().is_some(),
                    Direction::Child => self.around(second.0).any(|own| own.1 == one.area),
                };
                if stand_right {
                    meetings.push(both);
                }
            }
        }
    }
}
