//! `assert never p and q`, `assert c: outputs = 1 or busy`: comparisons, joined by connectives.
//!
//! It is kept as the list of the ways to break it. `x[p] = 1 implies q` has the one case
//! `x[p] ≥ 1 ∧ x[p] ≤ 1 ∧ x[q] ≤ 0`, and each prover rules the cases out one by one.

use super::count::subject_text;
use crate::meter;
use crate::phrases::listed;
use crate::properties::monitor::Record;
use crate::properties::resolve::{Resolved, Resolver};
use crate::properties::{Case, Count, Goal, Subject};
use crate::properties::{ForAnalysis, Ground, NetGoal, Observation, Property};
use crate::properties::{RunNames, SearchGoal, Solution, Suspects};
use crate::sorted::SortDistinct;
use crate::syntax::ast;
use num_bigint::BigInt;
use std::borrow::Cow;
use std::cell::OnceCell;

pub struct Condition {
    /// At least one.
    counts: Vec<Count>,
    /// None is empty.
    cases: Vec<Case>,
}

impl Condition {
    /// That `written` always `holds` of the subject, or else that it never does.
    pub fn resolve(
        resolver: &Resolver,
        subject: Subject,
        written: &ast::Condition,
        holds: bool,
    ) -> Resolved<Self> {
        let (counts, cases) = resolver.cases(subject, written, !holds)?;
        Ok(Self { counts, cases })
    }

    fn goals(&self, case: &Case) -> Vec<(&Count, &Goal)> {
        case.iter()
            .map(|&(count, goal)| (&self.counts[count], &self.counts[count].goals[goal]))
            .collect()
    }

    fn case_text(&self, case: &Case) -> String {
        let misses = self.goals(case).into_iter().map(|(count, goal)| count.miss_text(goal));
        misses.collect::<Vec<_>>().join(" ∧ ")
    }

    /// A subject that is in one of the cases, with the value of each count of that case.
    fn offender<'a>(&self, now: &Observation<'a>) -> Option<(&'a Record, Vec<(usize, BigInt)>)> {
        // A case mostly fails at its first comparison, and then needs no other sum.
        let known = vec![OnceCell::<Vec<_>>::new(); self.counts.len()];
        let sums = |at: usize| {
            let count = (at, &self.counts[at]);
            known[at]
                .get_or_init(|| now.monitor.sums(now.program, count, now.configuration).collect())
        };
        meter::spend(self.counts.len() / 4 + sums(0).len() * self.cases.len());
        sums(0).iter().enumerate().find_map(|(subject, &(record, _))| {
            let value = |count: usize| &sums(count)[subject].1;
            let is_missed = |&(count, goal): &(usize, usize)| {
                self.counts[count].goals[goal].is_missed(value(count))
            };
            let case = self.cases.iter().find(|case| case.iter().all(is_missed))?;
            let mut values: Vec<_> =
                case.iter().map(|miss| (miss.0, value(miss.0).clone())).collect();
            values.dedup();
            Some((record, values))
        })
    }
}

impl Property for Condition {
    fn counts(&self) -> &[Count] {
        &self.counts
    }

    fn cases(&self) -> Cow<'_, [Case]> {
        Cow::Borrowed(&self.cases)
    }

    fn is_broken(&self, now: &Observation) -> bool {
        self.offender(now).is_some()
    }

    fn violation(&self, now: &Observation, names: &dyn RunNames) -> Option<String> {
        let (record, values) = self.offender(now)?;
        let values =
            values.iter().map(|(count, value)| format!("`{}` is {value}", self.counts[*count].sum));
        Some(format!(
            "{} {}",
            listed(values, "and"),
            subject_text(&self.counts[0].subject, record, names)
        ))
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        Some(self)
    }

    fn for_nets(&self) -> Option<NetGoal<'_>> {
        (!self.cases.is_empty()).then_some(NetGoal::Sums)
    }

    fn for_search(&self) -> Option<SearchGoal> {
        Some(SearchGoal::Steps)
    }
}

impl ForAnalysis for Condition {
    /// `bounds` has an entry for each case that some solution rules out.
    fn is_proved(
        &self,
        solution: &Solution,
        bounds: &mut Vec<Option<BigInt>>,
        proceed: &mut dyn FnMut() -> bool,
    ) -> bool {
        bounds.resize(self.cases.len(), None);
        let mut proved = true;
        for (case, known) in self.cases.iter().zip(bounds) {
            let goals = self.goals(case);
            if proceed() && solution.refutations(&goals).all(|found| found.is_some() && proceed()) {
                *known = Some(BigInt::ZERO);
            } else if !proceed() {
                return false;
            } else {
                proved = false;
            }
        }
        proved
    }

    fn rules_out(&self, case: usize, bounds: &[Option<BigInt>]) -> bool {
        bounds.get(case).is_some_and(Option::is_some)
    }

    fn is_vacuous(&self, solution: &Solution) -> bool {
        self.counts[0].is_vacuous(solution)
    }

    fn grounds(&self, solution: &Solution, most: usize) -> Vec<Ground> {
        let mut grounds = Vec::new();
        for case in self.cases.iter().take(most) {
            let goals = self.goals(case);
            for refutation in solution.refutations(&goals).take(most).flatten() {
                let facts = refutation.facts().into_iter();
                grounds.extend(facts.map(|(unit, fact)| Ground::Fact(unit.clone(), fact)));
            }
        }
        let cases = self.cases.iter().take(most).map(|case| Ground::Other {
            formula: format!("never {}", self.case_text(case)),
            sentence: "No count is ever negative, so the constraints leave no room for this."
                .into(),
            points: Vec::new(),
        });
        grounds.extend(cases);
        if grounds.is_empty() {
            grounds.push(Ground::Other {
                formula: "counts ≥ 0".into(),
                sentence: "The condition is the same whatever the counts are, so it says nothing of the system.".into(),
                points: Vec::new(),
            });
        }
        grounds
    }

    fn shortfall(&self, _: &Solution, bounds: &[Option<BigInt>]) -> String {
        match (0..self.cases.len()).find(|&case| !self.rules_out(case, bounds)) {
            Some(case) => {
                format!("The analysis cannot rule out `{}`.", self.case_text(&self.cases[case]))
            }
            None => "Each case is ruled out, but not all by one partition.".into(),
        }
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        let mut points: Vec<_> = self.counts.iter().flat_map(Count::points).collect();
        points.sort_distinct();
        Some(Suspects::Counters(points))
    }
}
