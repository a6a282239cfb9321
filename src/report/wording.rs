//! The names and sentences by which people know counters, classes, steps and constraints.

use super::{Bounds, Constraint, CounterKind};
use crate::analysis::contents::{Counter, Equality, Fact, Interval, Kind};
use crate::analysis::partition::{History, Place, Unit};
use crate::program::{self, Action, BinderKind, Point, Program, Scope, Variable};
use crate::provers::Solution;
use crate::sorted::SortDistinct;
use crate::syntax::ast::{Calculus, Strategy};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

impl From<Interval> for Bounds {
    fn from(Interval { low, high }: Interval) -> Self {
        // JavaScript's numbers are exact up to here. Loosening a bound is always sound.
        const MOST: u64 = (1 << 53) - 1;
        Bounds { low: low.min(MOST), high: high.filter(|&high| high <= MOST) }
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: impl IntoIterator<Item = impl Into<String>>, last: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    match items.pop() {
        Some(end) if !items.is_empty() => format!("{} {last} {end}", items.join(", ")),
        end => end.unwrap_or_default(),
    }
}

/// `1 step`, `1,000 steps`. The count must not be negative.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let mut count = count.to_string();
    for comma in (1..count.len()).rev().skip(2).step_by(3) {
        count.insert(comma, ',');
    }
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn labels(program: &Program, points: &[Point]) -> Vec<String> {
    points.iter().map(|&point| program[point].label.clone()).collect()
}

pub fn restrictions(program: &Program, labels: &crate::analysis::environment::Set) -> Vec<String> {
    labels.iter().map(|label| program[Variable(label)].shown.clone()).collect()
}

pub fn fact_text<Argument: Copy>(
    program: &Program,
    fact: &program::Fact<Argument>,
    name: impl FnMut(Argument) -> String,
) -> String {
    format!(
        "{}({})",
        program.predicates[fact.predicate as usize],
        fact.map(name).arguments.join(", ")
    )
}

/// A step, in the model's words. `ambient` names the ambient at each position of the step.
pub fn step_text(program: &Program, points: &[Point], ambient: impl Fn(usize) -> String) -> String {
    let text = |index: usize| &program[points[index]].text;
    match *points {
        [resource, _] if program[resource].auxiliary => format!(
            "a new copy of *{}",
            program[resource].label.strip_suffix('\'').unwrap_or_default()
        ),
        [point] if program[point].is_input() => format!("{} ← context", text(0)),
        [point] if program[point].is_output() => format!("context ← {}", text(0)),
        [row] if !program[row].is_thread() => format!("the context opens {}", text(0)),
        [first, ..] if matches!(program[first].action, Action::Gesture(..)) => {
            format!("{} with {}", text(0), text(1))
        }
        [_, opened] if program[opened].is_ambient() => {
            format!("{} dissolves {}", text(0), ambient(1))
        }
        [_, _] => format!("{} ← {}", text(0), text(1)),
        [_, _, capability] => {
            let enters = matches!(
                program[capability].action,
                Action::Capability(crate::syntax::ast::Capability::In, _)
            );
            format!("{} {} {}", ambient(0), if enters { "enters" } else { "leaves" }, ambient(1))
        }
        _ => text(0).clone(),
    }
}

/// The wording of one solution.
#[derive(Clone, Copy)]
pub struct Wording<'a>(pub &'a Solution);

impl Wording<'_> {
    fn label(&self, point: Point) -> &str {
        &self.0.program[point].label
    }

    fn place(&self, place: Place) -> &str {
        match place {
            Place::Top => "top",
            Place::Ambient(point) => self.label(point),
        }
    }

    /// The restrictions that the user wrote in a scope.
    fn written_in(&self, scope: Scope) -> impl Iterator<Item = Variable> {
        let program = &self.0.program;
        program.scopes[scope.0 as usize]
            .iter()
            .copied()
            .filter(|&name| program[name].kind != BinderKind::Auxiliary)
    }

    pub fn class(&self, unit: &Unit) -> String {
        let program = &self.0.program;
        match unit {
            Unit::Names(labels) => match &labels[..] {
                [] if matches!(
                    self.0.partition.strategy,
                    Strategy::Channel | Strategy::Instance | Strategy::Holder
                ) =>
                {
                    "no key".into()
                }
                [] => "whole system".into(),
                [label] => program[*label].shown.clone(),
                [channel, place] if self.0.partition.strategy == Strategy::ChannelAndPlace => {
                    format!("{} at {}", program[*channel].shown, program[*place].shown)
                }
                _ => format!(
                    "({})",
                    labels
                        .iter()
                        .map(|&label| program[label].shown.as_str())
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
            },
            Unit::Instance(Scope::TOP) => "top level".into(),
            Unit::Instance(scope) => {
                let first =
                    self.written_in(*scope).next().unwrap_or(program.scopes[scope.0 as usize][0]);
                format!("instance of {}", program[first].shown)
            }
            Unit::Inside(place, None) => self.place(*place).into(),
            Unit::Inside(place, Some(parent)) => {
                format!("{} in {}", self.place(*place), self.place(*parent))
            }
        }
    }

    pub fn description(&self, unit: &Unit) -> String {
        let (program, strategy) = (&self.0.program, self.0.partition.strategy);
        let name = |&label: &Variable| match &program[label] {
            _ if program.is_invented(label) => "one name that the context invented".into(),
            binder if binder.row.is_some() => format!("one seal {}", binder.text),
            binder if binder.scope == Scope::TOP => format!("the name {}", binder.shown),
            binder => format!("one name created by (new {})", binder.text),
        };
        let ambient = |place| match place {
            Place::Top => "the top level".into(),
            Place::Ambient(point) if program.calculus == Calculus::Bioambients => {
                format!("an ambient {}[…]", self.label(point))
            }
            Place::Ambient(point) => {
                format!("an ambient {} (point {})", program[point].text, self.label(point))
            }
        };
        match unit {
            Unit::Names(labels) => match (&labels[..], strategy) {
                ([], Strategy::Channel | Strategy::Instance) => {
                    "the threads that act on no channel".into()
                }
                ([], Strategy::Holder) => "the threads that hold no name".into(),
                ([], _) => "all the threads of the system".into(),
                ([label], Strategy::Holder) => format!("the threads that hold {}", name(label)),
                ([label], Strategy::Place) => format!("the threads at {}", name(label)),
                ([label], Strategy::ChannelAndPlace) => {
                    format!("the threads that act on no channel, at {}", name(label))
                }
                ([channel, place], Strategy::ChannelAndPlace) => {
                    format!("the threads on {}, at {}", name(channel), name(place))
                }
                ([label], _) => format!("the threads on {}", name(label)),
                _ => {
                    format!("the threads whose keys are {}", listed(labels.iter().map(name), "and"))
                }
            },
            Unit::Instance(Scope::TOP) => {
                "the threads on the names created at the top level".into()
            }
            Unit::Instance(scope) => {
                let names = program.scopes[scope.0 as usize]
                    .iter()
                    .take(8)
                    .map(|&label| program[label].shown.as_str());
                format!("the threads on the names of one instance: {}", listed(names, "and"))
            }
            Unit::Inside(Place::Top, _) => "what stands at the top level".into(),
            Unit::Inside(place, None) => format!("what stands directly in {}", ambient(*place)),
            Unit::Inside(place, Some(parent)) => format!(
                "what stands directly in {} whose parent is {}",
                ambient(*place),
                ambient(*parent)
            ),
        }
    }

    pub fn is_auxiliary(&self, unit: &Unit) -> bool {
        match unit {
            Unit::Names(labels) => {
                let program = &self.0.program;
                let stands_at = |place: Variable| {
                    program
                        .all_points()
                        .filter_map(|point| self.0.labels(point, program[point].place?))
                        .any(|labels| labels.contains(place.0))
                };
                labels.first().is_some_and(|&label| {
                    program[label].kind == BinderKind::Auxiliary
                        && (program.home != Some(label) || !stands_at(label))
                })
            }
            Unit::Instance(scope) => self.written_in(*scope).next().is_none(),
            Unit::Inside(..) => false,
        }
    }

    pub fn kind(counter: Counter) -> CounterKind {
        match counter.kind() {
            Kind::Born => CounterKind::Born,
            Kind::Threads => CounterKind::Threads,
            Kind::Steps => CounterKind::Steps,
            Kind::Happened => CounterKind::Happened,
        }
    }

    pub fn points(&self, counter: Counter) -> Vec<Point> {
        match counter.kind() {
            Kind::Born => Vec::new(),
            Kind::Threads => vec![self.0.partition.counted(counter).0],
            Kind::Steps | Kind::Happened => match self.0.iterates.steps.history(counter.index()) {
                History::Exact(kind) | History::Without(kind, _) | History::Birth(kind) => {
                    kind.to_vec()
                }
                History::Input(point) | History::Output(point) => vec![*point],
            },
        }
    }

    /// Threads, then `born`, steps and flags, each in the order of the source.
    pub fn order(&self, counter: Counter) -> (u8, Vec<usize>, Counter) {
        let rank = [Kind::Threads, Kind::Born, Kind::Steps, Kind::Happened]
            .iter()
            .position(|&kind| kind == counter.kind());
        (
            rank.unwrap_or(0) as u8,
            self.points(counter).iter().map(|&point| self.0.program[point].span.start).collect(),
            counter,
        )
    }

    /// The variable of a counter `x[l:v]`.
    fn variable(&self, counter: Counter) -> Option<&str> {
        let (point, index) = self.0.partition.counted(counter);
        Some(&self.0.program[self.0.program[point].held[index?].0].text)
    }

    fn step(&self, counter: Counter) -> String {
        match self.0.iterates.steps.history(counter.index()) {
            History::Exact(kind) => labels(&self.0.program, kind).join(","),
            History::Without(kind, point) => {
                format!("{}¬{}", labels(&self.0.program, kind).join(","), self.label(*point))
            }
            History::Birth(kind) => format!("{}↑", labels(&self.0.program, kind).join(",")),
            History::Input(point) => format!("{},*", self.label(*point)),
            History::Output(point) => format!("*,{}", self.label(*point)),
        }
    }

    pub fn counter(&self, counter: Counter) -> String {
        match counter.kind() {
            Kind::Born => "born".into(),
            Kind::Steps => format!("y{}", self.step(counter)),
            Kind::Happened => format!("z{}", self.step(counter)),
            Kind::Threads => {
                let label = self.label(self.0.partition.counted(counter).0);
                self.variable(counter)
                    .map_or_else(|| format!("x{label}"), |variable| format!("x{label}:{variable}"))
            }
        }
    }

    /// Where the threads of a counter stand: `5`, or `5 (as cell)`.
    pub fn threads(&self, counter: Counter) -> String {
        let label = self.label(self.0.partition.counted(counter).0);
        self.variable(counter)
            .map_or_else(|| label.into(), |variable| format!("{label} (as {variable})"))
    }

    fn sum(&self, terms: &[(Counter, BigInt)], constant: &BigInt) -> (String, String) {
        let mut terms: Vec<_> = terms.iter().collect();
        terms.sort_by_cached_key(|term| self.order(term.0));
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
    fn counts_are_grouped_by_thousands() {
        let texts = [1, 999, 1000, 100_000, 1_234_567].map(|count| counted(count, "step"));
        assert_eq!(
            texts,
            ["1 step", "999 steps", "1,000 steps", "100,000 steps", "1,234,567 steps"]
        );
    }

    #[test]
    fn a_bound_that_javascript_cannot_hold_is_loosened() {
        let bounds = Bounds::from(Interval::exactly(1 << 53));
        assert_eq!((bounds.low, bounds.high), ((1 << 53) - 1, None));
    }
}
