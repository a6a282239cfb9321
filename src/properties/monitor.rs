//! The subjects of a sum along a concrete run, and its value for each.

use super::{Count, Quantity, Subject};
use crate::analysis::partition::Place;
use crate::meter;
use crate::program::{Program, Variable};
use crate::semantics::{Configuration, Location, Marker, Name, Thread, Transition};
use crate::sorted::SortDistinct;
use num_bigint::BigInt;
use smallvec::SmallVec;
use std::rc::Rc;

/// One of the things that a count speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Watched {
    Name(Name),
    Instance(Marker),
    All,
    Inside(Location),
    /// A channel at a place.
    At(Name, Name),
    In(Name, Location),
}

#[derive(Clone)]
pub struct Record {
    pub watched: Watched,
    /// The name that makes it a subject. An instance has a history before it has that name.
    pub since: Option<Name>,
    pub is_subject: bool,
    /// The sum of the history terms of each count, or nothing if no step has counted.
    pub past: SmallVec<[BigInt; 1]>,
    /// Those terms that are a `z` and have become 1, by their position among them all, and in order.
    pub happened: SmallVec<[u32; 2]>,
}

/// What a claim must remember of a run. Records are sorted.
#[derive(Clone, Default)]
pub struct Monitor {
    /// Most steps change none, and share them.
    pub records: Rc<Vec<Record>>,
}

impl Record {
    pub fn has_past(&self) -> bool {
        self.past.iter().any(|past| *past != BigInt::ZERO) || !self.happened.is_empty()
    }
}

impl Monitor {
    fn position(&self, watched: Watched) -> Result<usize, usize> {
        self.records.binary_search_by_key(&watched, |record| record.watched)
    }

    fn open(&mut self, watched: Watched, since: Option<Name>, is_subject: bool) {
        let position = self.position(watched).unwrap_or_else(|position| {
            let record = Record {
                watched,
                since,
                is_subject,
                past: SmallVec::new(),
                happened: SmallVec::new(),
            };
            Rc::make_mut(&mut self.records).insert(position, record);
            position
        });
        let record = &self.records[position];
        let known = (record.since.or(since), record.is_subject || is_subject);
        if known != (record.since, record.is_subject) {
            let record = &mut Rc::make_mut(&mut self.records)[position];
            (record.since, record.is_subject) = known;
        }
    }

    /// Drops the records of the subjects that are gone for good. Their sums can no longer change.
    pub fn forget(&mut self, is_gone: impl Fn(Watched) -> bool) {
        if self.records.iter().any(|record| is_gone(record.watched)) {
            Rc::make_mut(&mut self.records).retain(|record| !is_gone(record.watched));
        }
    }

    /// Opens a record for each subject that a transition creates.
    fn meet_subjects(&mut self, program: &Program, subject: &Subject, transition: &Transition) {
        let is_of = |restrictions: &[Variable], name: &Name| {
            restrictions.binary_search(&name.restriction).is_ok()
        };
        let made = |restrictions: &[Variable]| -> SmallVec<[Name; 2]> {
            transition.names.iter().copied().filter(|name| is_of(restrictions, name)).collect()
        };
        let ambients = |places: &[Place]| -> SmallVec<[Location; 2]> {
            let new = transition
                .launched
                .iter()
                .filter(|thread| places.contains(&Place::Ambient(thread.offers[0])));
            new.map(|ambient| Some(ambient.id))
                .chain(places.contains(&Place::Top).then_some(None))
                .collect()
        };
        let old = self.records.len();
        match subject {
            Subject::All => self.open(Watched::All, None, true),
            Subject::Ambient(places, _) => ambients(places)
                .into_iter()
                .for_each(|inside| self.open(Watched::Inside(inside), None, true)),
            Subject::Names(restrictions) | Subject::Places(restrictions) => made(restrictions)
                .into_iter()
                .for_each(|name| self.open(Watched::Name(name), Some(name), true)),
            Subject::Instances(restrictions) => {
                for &(marker, scope) in &transition.markers {
                    if restrictions.iter().any(|&restriction| program[restriction].scope == scope) {
                        self.open(Watched::Instance(marker), None, false);
                    }
                }
                made(restrictions)
                    .into_iter()
                    .for_each(|name| self.open(Watched::Instance(name.marker), Some(name), true));
            }
            // The halves of a pair are remembered, to be paired with those that come later.
            Subject::NamesAt(channels, places) => made(channels)
                .into_iter()
                .chain(made(places))
                .for_each(|name| self.open(Watched::Name(name), None, false)),
            Subject::NamesIn(channels, places) => {
                made(channels)
                    .into_iter()
                    .for_each(|name| self.open(Watched::Name(name), None, false));
                ambients(places)
                    .into_iter()
                    .for_each(|inside| self.open(Watched::Inside(inside), None, false));
            }
        }
        let (Subject::NamesAt(channels, _) | Subject::NamesIn(channels, _)) = subject else {
            return;
        };
        if self.records.len() == old {
            return;
        }
        let halves: Vec<_> = self
            .records
            .iter()
            .filter(|record| !record.is_subject)
            .map(|record| record.watched)
            .collect();
        meter::spend(10 * halves.len() * halves.len());
        for &first in &halves {
            let Watched::Name(channel) = first else { continue };
            for &second in halves.iter().filter(|_| is_of(channels, &channel)) {
                match (second, subject) {
                    (Watched::Name(place), Subject::NamesAt(_, places))
                        if is_of(places, &place) =>
                    {
                        self.open(Watched::At(channel, place), Some(channel), true)
                    }
                    (Watched::Inside(inside), _) => {
                        self.open(Watched::In(channel, inside), Some(channel), true)
                    }
                    _ => {}
                }
            }
        }
    }

    pub(super) fn remember(
        &mut self,
        program: &Program,
        counts: &[Count],
        transition: &Transition,
    ) {
        let Some(count) = counts.first() else { return };
        self.meet_subjects(program, &count.subject, transition);
        let is_past = |term: &(Quantity, BigInt)| !matches!(term.0, Quantity::Threads(..));
        if !counts.iter().any(|count| count.terms.last().is_some_and(is_past)) {
            return;
        }
        let history = counts.iter().enumerate();
        let history = history
            .flat_map(|(own, count)| count.history_terms().iter().map(move |term| (own, term)));
        meter::spend(history.clone().map(|(_, term)| term.0.kinds().len()).sum());
        let kind = transition.kind();
        for (index, (own, (quantity, coefficient))) in
            (0..).zip(history).filter(|(_, (_, term))| term.0.kinds().contains(&kind))
        {
            let mut touched: Vec<_> = match count.subject {
                Subject::Ambient(..) => {
                    transition.witnesses.iter().copied().map(Watched::Inside).collect()
                }
                _ => transition
                    .involved()
                    .filter_map(|(thread, point)| {
                        counted_in(program, count, thread, count.subject.anchor(program, point))
                    })
                    .collect(),
            };
            touched.sort_distinct();
            for watched in touched {
                if let Ok(position) = self.position(watched) {
                    let record = &mut Rc::make_mut(&mut self.records)[position];
                    let Err(place) = record.happened.binary_search(&index) else { continue };
                    record.past.resize(counts.len(), BigInt::ZERO);
                    record.past[own] += coefficient;
                    if matches!(quantity, Quantity::Happened(_)) {
                        record.happened.insert(place, index);
                    }
                }
            }
        }
    }

    /// The value of a sum for each subject. `position` is that of `count` among those of the claim.
    pub fn sums(
        &self,
        program: &Program,
        (position, count): (usize, &Count),
        configuration: &Configuration,
    ) -> impl Iterator<Item = (&Record, BigInt)> {
        meter::spend(4 + configuration.size() / 3 + 2 * self.records.len());
        let mut sums: Vec<BigInt> = self
            .records
            .iter()
            .map(|record| record.past.get(position).cloned().unwrap_or_default())
            .collect();
        for thread in &configuration.threads {
            for &point in &thread.offers {
                let is_earlier = |term: &(Quantity, BigInt)| matches!(term.0, Quantity::Threads(at, _) if at < point);
                let first = count.terms.partition_point(is_earlier);
                for (quantity, coefficient) in &count.terms[first..] {
                    let variable = match *quantity {
                        Quantity::Threads(at, variable) if at == point => variable,
                        _ => break,
                    };
                    if let Some(Ok(position)) = counted_in(program, count, thread, variable)
                        .map(|watched| self.position(watched))
                    {
                        sums[position] += coefficient;
                    }
                }
            }
        }
        let place = move |location: Location| {
            location.map_or(Some(Place::Top), |id| {
                configuration.thread(id).map(|ambient| Place::Ambient(ambient.offers[0]))
            })
        };
        let applies = move |record: &Record| match (record.watched, &count.subject) {
            (Watched::Inside(Some(id)), Subject::Ambient(_, parent)) => {
                configuration.thread(id).is_some_and(|ambient| {
                    let own = place(ambient.location);
                    parent
                        .as_ref()
                        .is_none_or(|parents| own.is_some_and(|own| parents.contains(&own)))
                })
            }
            (Watched::In(_, inside), _) => place(inside).is_some(),
            _ => record.is_subject,
        };
        self.records.iter().zip(sums).filter(move |(record, _)| applies(record))
    }
}

/// The subject for which a thread counts, by way of `variable`.
fn counted_in(
    program: &Program,
    count: &Count,
    thread: &Thread,
    variable: Option<Variable>,
) -> Option<Watched> {
    Some(match count.subject {
        Subject::Names(_) | Subject::Places(_) => Watched::Name(thread.value(program, variable?)),
        Subject::NamesAt(..) => {
            Watched::At(thread.value(program, variable?), thread.place(program)?)
        }
        Subject::NamesIn(..) => Watched::In(thread.value(program, variable?), thread.location),
        Subject::Instances(_) => Watched::Instance(thread.value(program, variable?).marker),
        Subject::All => Watched::All,
        Subject::Ambient(..) => Watched::Inside(thread.location),
    })
}
