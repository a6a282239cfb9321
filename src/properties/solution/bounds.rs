//! How large a sum of counts can be, for each of its subjects, by the invariant of one solution.

use super::Solution;
use super::counter_cover::{Focus, Share, Shares};
use super::terms::TermIndex;
use crate::analysis::contents::{Counter, Fact, Interval, Reduced};
use crate::analysis::partition::{Place, Unit};
use crate::meter;
use crate::properties::{Count, Subject, Terms};
use crate::sorted::{SortDistinct, merged};
use num_bigint::BigInt;
use num_traits::Signed;
use std::rc::Rc;

/// Sorted, with a coefficient for each counter of each class.
pub type Objectives = Vec<((Unit, Counter), BigInt)>;

/// The most that a sum can be.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    /// Its subject never exists.
    Vacuous,
    AtMost(BigInt),
    Unbounded,
}

impl Solution {
    /// Asks how large `sign` × the sum of `count` can be.
    pub fn question<'a>(&'a self, count: &'a Count, sign: i32) -> Question<'a> {
        self.question_on(&count.subject, &count.terms, sign)
    }

    /// Whether the box alone shows that each of `terms` is always 0 on `subject`.
    pub fn never_counts(&self, subject: &Subject, terms: &Terms) -> bool {
        let is_zero = |(_, contents, objective): &Part| {
            objective.iter().all(|term| contents.interval(term.0) == Interval::ZERO)
        };
        let question = self.question_on(subject, terms, 1);
        question
            .subjects()
            .all(|inquiry| inquiry.parts.is_some_and(|parts| parts.iter().all(is_zero)))
    }

    fn question_on<'a>(&'a self, subject: &'a Subject, terms: &Terms, sign: i32) -> Question<'a> {
        let mut indices = self.indices.borrow_mut();
        let index = indices.entry(terms.as_ptr()).or_insert_with(|| {
            Rc::new(TermIndex::new(terms, |point, variable| self.labels(point, variable)))
        });
        Question { solution: self, subject, sign, index: Rc::clone(index) }
    }
}

/// One class, and the part of the objective that falls on it.
type Part = (Unit, Rc<Reduced>, Vec<(Counter, BigInt)>);

pub struct Question<'a> {
    solution: &'a Solution,
    subject: &'a Subject,
    sign: i32,
    index: Rc<TermIndex>,
}

/// A question about one abstract subject: a linear objective over some independent classes.
pub struct Inquiry<'a> {
    solution: &'a Solution,
    focus: Focus,
    /// `None` if some term escapes every class.
    parts: Option<Vec<Part>>,
}

impl<'a> Question<'a> {
    pub fn subjects(&self) -> impl Iterator<Item = Inquiry<'a>> {
        self.foci().into_iter().map(|focus| self.inquiry(self.objectives(&focus).as_ref(), focus))
    }

    /// With no `objectives`, the sum has no bound.
    pub(super) fn inquiry(&self, objectives: Option<&Objectives>, focus: Focus) -> Inquiry<'a> {
        let parts = objectives.map(|terms| self.parts(&focus, terms));
        Inquiry { solution: self.solution, focus, parts }
    }

    pub(super) fn foci(&self) -> Vec<Focus> {
        match self.subject {
            Subject::Names(restrictions) => restrictions.iter().copied().map(Focus::Name).collect(),
            Subject::Instances(restrictions) => {
                restrictions.iter().copied().map(Focus::Instance).collect()
            }
            Subject::All => vec![Focus::All],
            Subject::Ambient(places, parents) => {
                self.ambients(places, parents.as_deref()).into_iter().map(Focus::Ambient).collect()
            }
            Subject::Places(restrictions) => {
                restrictions.iter().copied().map(Focus::Place).collect()
            }
            Subject::NamesAt(channels, places) => channels
                .iter()
                .flat_map(|&channel| places.iter().map(move |&place| Focus::At(channel, place)))
                .collect(),
            Subject::NamesIn(channels, places) => {
                let within = |unit: Unit| {
                    channels.iter().map(move |&channel| Focus::In(channel, unit.clone()))
                };
                self.ambients(places, None).into_iter().flat_map(within).collect()
            }
        }
    }

    fn ambients(&self, places: &[Place], parents: Option<&[Place]>) -> Vec<Unit> {
        let iterates = &self.solution.iterates;
        if !self.solution.partition.is_located() {
            return places.iter().map(|&place| Unit::Inside(place, None)).collect();
        }
        let fits = |unit: &&Unit| {
            matches!(unit, Unit::Inside(own, key)
                if places.contains(own) && key.zip(parents).is_none_or(|(key, parents)| parents.contains(&key)))
        };
        iterates.units(iterates.last()).filter(fits).cloned().collect()
    }

    /// A class that the invariant lacks is never born, and adds nothing.
    pub(super) fn parts(&self, focus: &Focus, terms: &Objectives) -> Vec<Part> {
        let parts = terms.chunk_by(|a, b| a.0.0 == b.0.0).filter_map(|run| {
            let unit = &run[0].0.0;
            let born = focus.implies_birth_of(unit, &self.solution.program);
            let objective = run.iter().map(|((_, counter), factor)| (*counter, factor.clone()));
            Some((unit.clone(), self.solution.contents(unit, born)?, objective.collect()))
        });
        parts.collect()
    }

    /// An upper bound on the sum, over the counters of some classes.
    pub(super) fn objectives(&self, focus: &Focus) -> Option<Objectives> {
        meter::spend(20 * (1 + self.index.everywhere.len()));
        let shares = Shares { solution: self.solution, focus };
        let relevant = focus
            .labels(&self.solution.program)
            .iter()
            .filter_map(|label| self.index.by_label.get(label));
        let mut indices: Vec<_> =
            relevant.flatten().chain(&self.index.everywhere).copied().collect();
        indices.sort_distinct();
        let mut objectives = Objectives::new();
        for (quantity, coefficient) in indices.into_iter().map(|index| &self.index.terms[index]) {
            meter::spend(30);
            if meter::is_over() {
                return None;
            }
            let coefficient = coefficient * self.sign;
            // A quantity that is only bounded above is worst at that bound, or at 0.
            for share in shares.of(quantity) {
                match share {
                    Share::Counter { unit, counter, exact }
                        if exact || coefficient.is_positive() =>
                    {
                        objectives.push(((unit, counter), coefficient.clone()));
                    }
                    Share::Unbounded if coefficient.is_positive() => return None,
                    _ => {}
                }
            }
        }
        Some(merged(objectives, |sum, term| *sum += term))
    }
}

impl Inquiry<'_> {
    pub fn can_exist(&self) -> bool {
        Shares { solution: self.solution, focus: &self.focus }.can_exist()
    }

    pub fn extent(&self) -> Extent {
        self.total(|contents, objective| contents.maximum(objective))
    }

    /// The extent, or else anything from it up to `enough`, which can be far quicker to find.
    pub fn extent_or(&self, enough: &BigInt) -> Extent {
        match self.parts().len() {
            1 => self.total(|contents, objective| contents.bound(objective, enough)),
            _ => self.extent(),
        }
    }

    fn total(&self, bound: impl Fn(&Reduced, &[(Counter, BigInt)]) -> Option<BigInt>) -> Extent {
        if !self.can_exist() {
            return Extent::Vacuous;
        }
        let bounds = self.parts().iter().map(|(_, contents, objective)| bound(contents, objective));
        self.parts.as_ref().and_then(|_| bounds.sum()).map_or(Extent::Unbounded, Extent::AtMost)
    }

    /// The constraints that keep the sum within `limit`, which the extent must be.
    pub fn facts(&self, limit: &BigInt) -> Vec<(&Unit, Fact)> {
        let (mut facts, alone) = (Vec::new(), self.parts().len() == 1);
        for (unit, contents, objective) in self.parts() {
            let limit = if alone { Some(limit.clone()) } else { contents.maximum(objective) };
            let own = limit.map(|limit| contents.justify(objective, &limit));
            facts.extend(own.into_iter().flatten().map(|fact| (unit, fact)));
        }
        facts
    }

    fn parts(&self) -> &[Part] {
        self.parts.as_deref().unwrap_or_default()
    }
}
