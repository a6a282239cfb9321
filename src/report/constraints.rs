//! Bounds and equalities, each as a formula and as a sentence.

use super::{Bounds, Constraint, CounterKind};
use crate::analysis::contents::{Counter, Equality, Fact, Interval, Kind};
use crate::phrases::{labels, listed};
use crate::sorted::{SortDistinct, StableSort};
use crate::wording::Wording;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

impl From<Interval> for Bounds {
    fn from(Interval { low, high }: Interval) -> Self {
        // JavaScript's numbers are exact up to here. Loosening a bound is always sound.
        const MOST: u64 = (1 << 53) - 1;
        Bounds { low: low.min(MOST), high: high.filter(|&high| high <= MOST) }
    }
}

impl Wording<'_> {
    pub fn kind(counter: Counter) -> CounterKind {
        match counter.kind() {
            Kind::Born => CounterKind::Born,
            Kind::Threads => CounterKind::Threads,
            Kind::Steps => CounterKind::Steps,
            Kind::Happened => CounterKind::Happened,
        }
    }

    fn sum(&self, terms: &[(Counter, BigInt)], constant: &BigInt) -> (String, String) {
        let mut terms: Vec<_> = terms.iter().collect();
        terms.stable_sort_by_cached_key(|term| self.order(term.0));
        let factor = |coefficient: &BigInt, times: &str| {
            if coefficient.is_one() { String::new() } else { format!("{coefficient}{times}") }
        };
        let mut formula: Vec<_> = terms
            .iter()
            .map(|(counter, coefficient)| factor(coefficient, "·") + &self.counter(*counter))
            .collect();
        let alike = |a: &&(Counter, BigInt), b: &&(Counter, BigInt)| {
            a.0.kind() == b.0.kind() && a.1 == b.1 && a.0.kind() != Kind::Happened
        };
        let phrases = terms.chunk_by(alike).map(|run| {
            let steps = || listed(run.iter().map(|term| format!("({})", self.step(term.0))), "and");
            let phrase = match run[0].0.kind() {
                Kind::Born => "1 once the class exists".into(),
                Kind::Threads => format!(
                    "the number of threads at {}",
                    listed(run.iter().map(|term| self.threads(term.0)), "and")
                ),
                Kind::Steps => format!("the number of steps {} so far", steps()),
                Kind::Happened => format!("1 once a step {} has happened", steps()),
            };
            factor(&run[0].1, " times ") + &phrase
        });
        let mut phrases: Vec<_> = phrases.collect();
        if constant.is_positive() || formula.is_empty() {
            let constant = constant.max(&BigInt::zero()).to_string();
            formula.push(constant.clone());
            phrases.push(constant);
        }
        (formula.join(" + "), phrases.join(", plus "))
    }

    fn constraint(
        &self,
        text: String,
        sentence: String,
        counters: impl Iterator<Item = Counter> + Clone,
    ) -> Constraint {
        let mut points: Vec<_> =
            counters.clone().flat_map(|counter| self.points(counter)).collect();
        points.sort_distinct();
        let counters = counters.map(|counter| self.counter(counter)).collect();
        Constraint {
            text,
            sentence,
            counters,
            points: labels(&self.0.program, &points),
            changed: false,
            assertion: None,
        }
    }

    pub fn equality(&self, Equality { left, right, constant }: &Equality) -> Constraint {
        let (before, after) = (self.sum(left, &-constant), self.sum(right, constant));
        let sentence = format!("In each such class, {} equals {}.", before.1, after.1);
        self.constraint(
            format!("{} = {}", before.0, after.0),
            sentence,
            left.iter().chain(right).map(|term| term.0),
        )
    }

    pub fn fact(&self, fact: &Fact) -> Constraint {
        let (counter, bound, sign, words) = match *fact {
            Fact::Equality(ref equality) => return self.equality(equality),
            Fact::AtMost(counter, 0) => (counter, 0, "=", "always"),
            Fact::AtMost(counter, bound) => (counter, bound, "≤", "at most"),
            Fact::AtLeast(counter, bound) => (counter, bound, "≥", "at least"),
        };
        let (name, phrase) = self.sum(&[(counter, BigInt::one())], &BigInt::zero());
        let sentence = match (counter.kind(), sign) {
            (Kind::Born, "≤") => "A class is born only once.".into(),
            (Kind::Born, _) => "The assertion speaks of classes that exist.".into(),
            (Kind::Happened, "≤") => {
                format!("A step ({}) has either happened or not.", self.step(counter))
            }
            (Kind::Happened, _) => format!(
                "In each such class, a step ({}) {} happened.",
                self.step(counter),
                if bound == 0 { "has never" } else { "has" }
            ),
            _ => format!("In each such class, {phrase} is {words} {bound}."),
        };
        self.constraint(format!("{name} {sign} {bound}"), sentence, [counter].into_iter())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_that_javascript_cannot_hold_is_loosened() {
        let bounds = Bounds::from(Interval::exactly(1 << 53));
        assert_eq!((bounds.low, bounds.high), ((1 << 53) - 1, None));
    }
}
