//! A condition as a list of cases, each a conjunction of inequalities: its disjunctive normal form.

use super::resolver::{Resolved, Resolver, error};
use crate::properties::{Case, Count, Goal, Subject};
use crate::sorted::{SortDistinct, StableSort};
use crate::syntax::Span;
use crate::syntax::ast::{Comparison, Condition};
use num_bigint::BigInt;
use num_traits::Signed;

/// Each takes a linear program, and maybe a net.
const MOST_CASES: usize = 1_000;

impl Resolver<'_> {
    /// The cases in which `written` has this truth value, and the counts that they speak of.
    pub fn cases(
        &self,
        subject: Subject,
        written: &Condition,
        value: bool,
    ) -> Resolved<(Vec<Count>, Vec<Case>)> {
        let mut form =
            NormalForm { resolver: self, subject, counts: Vec::new(), span: Span::default() };
        let cases = form.cases(written, value)?;
        Ok((form.counts, cases))
    }
}

struct NormalForm<'a> {
    resolver: &'a Resolver<'a>,
    subject: Subject,
    /// No two have the same terms.
    counts: Vec<Count>,
    /// That of the last comparison or point.
    span: Span,
}

impl NormalForm<'_> {
    fn cases(&mut self, written: &Condition, value: bool) -> Resolved<Vec<Case>> {
        let (parts, is_conjunction): (Vec<_>, _) = match written {
            Condition::Point(point) => {
                self.span = point.span;
                let count = self.resolver.presence(self.subject.clone(), point)?;
                return self.comparison(count, value);
            }
            Condition::Compare { left, comparison, right } => {
                self.span = left[0].span;
                let count = self.resolver.count(self.subject.clone(), left, *comparison, right)?;
                return self.comparison(count, value != (*comparison == Comparison::NotEqual));
            }
            Condition::Not(inner) => return self.cases(inner, !value),
            Condition::And(parts) => (parts.iter().map(|part| (part, value)).collect(), value),
            Condition::Or(parts) => (parts.iter().map(|part| (part, value)).collect(), !value),
            Condition::Implies(parts) => (vec![(&parts[0], !value), (&parts[1], value)], !value),
        };
        let mut all = if is_conjunction { vec![Case::new()] } else { Vec::new() };
        for (part, value) in parts {
            let own = self.cases(part, value)?;
            if is_conjunction {
                all = self.product(&all, &own)?;
            } else {
                all.extend(own);
            }
            all.sort_distinct();
            self.resolver.spend(all.iter().map(Vec::len).sum::<usize>() / 16, self.span)?;
            if all.len() > MOST_CASES {
                return self.too_many();
            }
        }
        Ok(all)
    }

    fn too_many<T>(&self) -> Resolved<T> {
        let message = "this condition has too many cases: the limit is 1,000";
        error(self.span, message.into(), Some("split it into several assertions".into()))
    }

    /// The cases in which a count meets all its goals, or else those in which it misses one.
    fn comparison(&mut self, mut count: Count, meets: bool) -> Resolved<Vec<Case>> {
        let goals = std::mem::take(&mut count.goals);
        self.resolver.spend(self.counts.len() / 16, self.span)?;
        let known = self.counts.iter().position(|known| known.terms == count.terms);
        let position = known.unwrap_or_else(|| {
            self.counts.push(count);
            self.counts.len() - 1
        });
        let mut miss = |goal: Goal| {
            let goals = &mut self.counts[position].goals;
            let known = goals.iter().position(|known| *known == goal);
            (
                position,
                known.unwrap_or_else(|| {
                    goals.push(goal);
                    goals.len() - 1
                }),
            )
        };
        // To meet a goal is to miss its opposite.
        let opposite = |goal: Goal| Goal { sign: -goal.sign, bound: -goal.bound - 1 };
        let cases: Vec<Case> = match meets {
            true => vec![goals.into_iter().map(opposite).map(miss).collect()],
            false => goals.into_iter().map(|goal| vec![miss(goal)]).collect(),
        };
        Ok(cases.into_iter().filter_map(|case| self.simplified(case)).collect())
    }

    fn product(&self, left: &[Case], right: &[Case]) -> Resolved<Vec<Case>> {
        let mut cases = Vec::new();
        for (first, second) in
            left.iter().flat_map(|first| right.iter().map(move |second| (first, second)))
        {
            self.resolver.spend(1 + (first.len() + second.len()) / 16, self.span)?;
            cases.extend(self.simplified([&first[..], second].concat()));
            if cases.len() > MOST_CASES {
                return self.too_many();
            }
        }
        Ok(cases)
    }

    /// With one bound from above and one from below for each count. `None` if no values could be in it.
    fn simplified(&self, mut case: Case) -> Option<Case> {
        let goal = |miss: &(usize, usize)| &self.counts[miss.0].goals[miss.1];
        case.stable_sort_by_key(|miss| (miss.0, -goal(miss).sign, -&goal(miss).bound));
        case.dedup_by_key(|miss| (miss.0, goal(miss).sign));
        let is_gap = |two: &[(usize, usize)]| {
            two[0].0 == two[1].0 && &goal(&two[0]).bound + &goal(&two[1]).bound > BigInt::from(-2)
        };
        let is_below_zero = |miss: &(usize, usize)| {
            self.counts[miss.0].is_natural(-goal(miss).sign) && !goal(miss).bound.is_negative()
        };
        if case.windows(2).any(is_gap) || case.iter().any(is_below_zero) {
            return None;
        }
        let tells = |miss: &(usize, usize)| {
            !(self.counts[miss.0].is_natural(goal(miss).sign) && goal(miss).bound.is_negative())
        };
        if case.iter().any(tells) {
            case.retain(tells);
        }
        Some(case)
    }
}
