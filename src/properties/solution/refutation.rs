//! Shows that no subject misses several goals at once.
//!
//! If `a ≥ 1` and `b ≥ 1`, then `a + 3b ≥ 4`. So it is enough to bound one weighted sum of the goals'
//! sums, which is an ordinary question. By Farkas's lemma some weights do that whenever the invariant
//! leaves no rational room. A linear program finds them, and need not be trusted.

use super::bounds::{Inquiry, Objectives, Question};
use super::counter_cover::Focus;
use super::{Extent, Solution};
use crate::analysis::contents::{Counter, Fact, Interval};
use crate::analysis::partition::Unit;
use crate::linear::{Row, Simplex, Tableau};
use crate::meter;
use crate::properties::{Count, Goal};
use crate::sorted::merged;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

/// A sum that stays within `limit` for one abstract subject, and that would pass it.
pub struct Refutation<'a> {
    inquiry: Inquiry<'a>,
    limit: BigInt,
}

impl Refutation<'_> {
    pub fn facts(&self) -> Vec<(&Unit, Fact)> {
        if self.inquiry.can_exist() { self.inquiry.facts(&self.limit) } else { Vec::new() }
    }
}

/// An upper bound on a sum, and the least value that misses its goal.
type Miss = (Objectives, BigInt);

impl Solution {
    /// For each abstract subject, why it never misses all of `goals`, which are at least one.
    pub fn refutations<'a>(
        &'a self,
        goals: &'a [(&'a Count, &'a Goal)],
    ) -> impl Iterator<Item = Option<Refutation<'a>>> {
        let questions: Vec<_> =
            goals.iter().map(|(count, goal)| self.question(count, goal.sign)).collect();
        questions[0].foci().into_iter().map(move |focus| {
            // A sum that escapes every class is taken to miss its goal.
            let misses = questions.iter().zip(goals);
            let misses = misses.filter_map(|(question, (_, goal))| {
                Some((question.objectives(&focus)?, &goal.bound + 1))
            });
            self.refute(&questions[0], &focus, &misses.collect::<Vec<_>>())
        })
    }

    fn refute<'a>(
        &self,
        question: &Question<'a>,
        focus: &Focus,
        misses: &[Miss],
    ) -> Option<Refutation<'a>> {
        let attempt = |weights: Vec<BigInt>| {
            let weighted = || misses.iter().zip(&weights).filter(|entry| entry.1.is_positive());
            let terms = weighted().flat_map(|(miss, weight)| {
                miss.0.iter().map(move |term| (term.0.clone(), &term.1 * weight))
            });
            let objectives = merged(terms.collect(), |sum, term| *sum += term);
            let limit = weighted().map(|(miss, weight)| &miss.1 * weight).sum::<BigInt>() - 1;
            let inquiry = question.inquiry(Some(&objectives), focus.clone());
            (inquiry.extent_or(&limit) <= Extent::AtMost(limit.clone()))
                .then_some(Refutation { inquiry, limit })
        };
        let alike = attempt(vec![BigInt::one(); misses.len()]);
        if alike.is_some() || misses.len() < 2 {
            return alike;
        }
        // A bound is rounded down, so one goal alone can be out of reach where the program finds room.
        let alone =
            |own: usize| (0..misses.len()).map(|other| u8::from(other == own).into()).collect();
        let mut each = (0..misses.len()).take_while(|_| !meter::is_over());
        each.find_map(|own| attempt(alone(own)))
            .or_else(|| attempt(self.weights(question, focus, misses)?))
    }

    /// Finds the least `shortfall` by which all the sums can come near their misses at once. If it
    /// is not 0, the weights are what each of them costs.
    fn weights(&self, question: &Question, focus: &Focus, misses: &[Miss]) -> Option<Vec<BigInt>> {
        const ONE: usize = 0;
        const SHORTFALL: usize = 1;
        let all = merged(misses.iter().flat_map(|miss| miss.0.clone()).collect(), |_, _| {});
        let mut bounds = vec![Interval::exactly(1), Interval::at_least(0)];
        let mut variables = FxHashMap::<(Unit, Counter), usize>::default();
        let mut rows = Vec::<(Row, Interval)>::new();
        for (unit, reduced, objective) in question.parts(focus, &all) {
            let mut variable = |counter: Counter| {
                *variables.entry((unit.clone(), counter)).or_insert_with(|| {
                    bounds.push(reduced.interval(counter));
                    bounds.len() - 1
                })
            };
            for (counter, _) in objective {
                variable(counter);
            }
            for equality in
                self.iterates.class(&unit, self.iterates.last())?.contents().equalities()
            {
                meter::spend(20 * (equality.left.len() + equality.right.len()));
                let right = equality.right.into_iter().map(|(counter, factor)| (counter, -factor));
                let terms = equality
                    .left
                    .into_iter()
                    .chain(right)
                    .map(|(counter, factor)| (variable(counter), factor));
                rows.push((terms.chain([(ONE, -equality.constant)]).collect(), Interval::ZERO));
            }
        }
        let first_miss = bounds.len() + rows.len();
        for (objectives, least) in misses {
            let terms = objectives
                .iter()
                .filter_map(|(key, factor)| Some((*variables.get(key)?, factor.clone())));
            let row = terms.chain([(ONE, -least), (SHORTFALL, BigInt::one())]).collect();
            rows.push((row, Interval::at_least(0)));
        }
        let mut tableau = Tableau::new([]);
        for (row, within) in rows.into_iter().take_while(|_| !meter::is_over()) {
            tableau.define(bounds.len(), row);
            bounds.push(within);
        }
        let optimum =
            Simplex::feasible(tableau, &bounds)?.maximise(Row::from_iter([(SHORTFALL, -1_i64)]))?;
        let costs = (first_miss..first_miss + misses.len())
            .map(|miss| optimum.costs.get(miss).map(|cost| -cost.to_big()));
        let costs: Vec<_> = costs.map(Option::unwrap_or_default).collect();
        let multiple = costs.iter().fold(BigInt::one(), |lcm, cost| lcm.lcm(cost.denom()));
        optimum
            .value
            .is_negative()
            .then(|| costs.iter().map(|cost| (cost * &multiple).to_integer()).collect())
    }
}
