//! `assert c: outputs <= 1`: one comparison of sums, for every subject.

use crate::phrases::listed;
use crate::properties::monitor::{Record, Watched};
use crate::properties::{Case, Count, Extent, Goal, Subject};
use crate::properties::{ForAnalysis, Ground, NetGoal, Observation, Property};
use crate::properties::{RunNames, SearchGoal, Solution, Suspects};
use num_bigint::BigInt;
use std::borrow::Cow;

impl Count {
    /// A subject whose sum misses a goal, with that sum.
    fn excess<'a>(&self, now: &Observation<'a>) -> Option<(&'a Record, BigInt)> {
        let fails = |value: &BigInt| self.goals.iter().any(|goal| goal.is_missed(value));
        now.monitor.sums(now.program, (0, self), now.configuration).find(|sum| fails(&sum.1))
    }
}

/// One subject, as in "on c#2" or "in the whole system".
pub(super) fn subject_text(subject: &Subject, record: &Record, names: &dyn RunNames) -> String {
    let name = record.since.map(|name| names.name(name)).unwrap_or_default();
    match record.watched {
        Watched::Name(_) if matches!(subject, Subject::Places(_)) => format!("at {name}"),
        Watched::Name(_) => format!("on {name}"),
        Watched::At(_, place) => format!("on {name} at {}", names.name(place)),
        Watched::In(_, None) => format!("on {name} at the top level"),
        Watched::In(_, Some(id)) => format!("on {name} in {} (t{})", names.ambient(id), id.0),
        Watched::Instance(_) => format!("in the instance of {name}"),
        Watched::All => "in the whole system".into(),
        Watched::Inside(None) => "at the top level".into(),
        Watched::Inside(Some(id)) => format!("in {} (t{})", names.ambient(id), id.0),
    }
}

impl Property for Count {
    fn counts(&self) -> &[Count] {
        std::slice::from_ref(self)
    }

    fn cases(&self) -> Cow<'_, [Case]> {
        (0..self.goals.len()).map(|goal| vec![(0, goal)]).collect()
    }

    fn is_broken(&self, now: &Observation) -> bool {
        self.excess(now).is_some()
    }

    fn violation(&self, now: &Observation, names: &dyn RunNames) -> Option<String> {
        let (record, value) = self.excess(now)?;
        Some(format!("`{}` is {value} {}", self.sum, subject_text(&self.subject, record, names)))
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        Some(self)
    }

    fn for_nets(&self) -> Option<NetGoal<'_>> {
        Some(NetGoal::Sums)
    }

    fn for_search(&self) -> Option<SearchGoal> {
        Some(SearchGoal::Steps)
    }
}

impl ForAnalysis for Count {
    /// For each goal, `bounds` has the best bound that any solution gives, or the goal's if it is met.
    fn is_proved(
        &self,
        solution: &Solution,
        bounds: &mut Vec<Option<BigInt>>,
        proceed: &mut dyn FnMut() -> bool,
    ) -> bool {
        bounds.resize(self.goals.len(), None);
        let mut proved = true;
        for (goal, best) in self.goals.iter().zip(bounds) {
            let mut extent = Extent::Vacuous;
            for subject in solution.question(self, goal.sign).subjects() {
                if !proceed() {
                    return false;
                }
                extent = extent.max(subject.extent_or(&goal.bound));
            }
            proved &= extent <= Extent::AtMost(goal.bound.clone());
            if let Extent::AtMost(bound) = extent {
                *best = best.take().into_iter().chain([bound]).min();
            }
        }
        proved
    }

    fn rules_out(&self, goal: usize, bounds: &[Option<BigInt>]) -> bool {
        bounds
            .get(goal)
            .and_then(Option::as_ref)
            .is_some_and(|best| *best <= self.goals[goal].bound)
    }

    fn is_vacuous(&self, solution: &Solution) -> bool {
        solution.question(self, 1).subjects().all(|subject| !subject.can_exist())
    }

    fn grounds(&self, solution: &Solution, most: usize) -> Vec<Ground> {
        let mut grounds = Vec::new();
        for goal in &self.goals {
            let question = solution.question(self, goal.sign);
            for subject in question.subjects().take(most).filter(|subject| subject.can_exist()) {
                let facts = subject.facts(&goal.bound).into_iter();
                grounds.extend(facts.map(|(unit, fact)| Ground::Fact(unit.clone(), fact)));
            }
        }
        if grounds.is_empty() {
            grounds.push(Ground::Other {
                formula: "counts ≥ 0".into(),
                sentence: "No count is ever negative, and the threads or steps that would break the assertion never occur there.".into(),
                points: Vec::new(),
            });
        }
        grounds
    }

    fn shortfall(&self, _: &Solution, bounds: &[Option<BigInt>]) -> String {
        let is_missed = |(goal, best): &(&Goal, &Option<BigInt>)| {
            best.as_ref().is_none_or(|best| *best > goal.bound)
        };
        let missed: Vec<_> = self.goals.iter().zip(bounds).filter(is_missed).collect();
        let Some((first, _)) = missed.first() else {
            return "Each half of the equality is proved, but by a different partition.".into();
        };
        let known = missed.iter().map(|(goal, best)| match (best, goal.sign > 0) {
            (Some(best), true) => format!("is at most {best}"),
            (Some(best), false) => format!("is at least {}", -best),
            (None, true) => "has no known upper bound".into(),
            (None, false) => "has no known lower bound".into(),
        });
        let asked = &first.bound * first.sign;
        format!("`{}` {}, where you asked for {asked}.", self.sum, listed(known, "and"))
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        Some(Suspects::Counters(self.points().collect()))
    }
}
