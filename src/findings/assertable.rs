//! The assertions that state what a table says.
//!
//! An assertion's counters do not depend on the partition, and its labels cover their
//! copies. So a row or an equality has one only where the two mean the same.

use crate::analysis::contents::{Counter, Equality, Interval, Kind};
use crate::analysis::partition::{History, Key, Place, Unit};
use crate::phrases::labels;
use crate::program::{BinderKind, Point, Variable};
use crate::properties::Solution;
use crate::syntax::ast::Strategy;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Assertable<'a> {
    solution: &'a Solution,
    /// How many restrictions have each spelling.
    namesakes: FxHashMap<&'a str, usize>,
    /// The labels that cover copies.
    copied: FxHashSet<&'a str>,
    keyed: bool,
}

impl<'a> Assertable<'a> {
    pub fn new(solution: &'a Solution) -> Self {
        let program = &solution.program;
        let mut namesakes = FxHashMap::default();
        for binder in program.variables.iter().filter(|one| one.kind != BinderKind::Parameter) {
            *namesakes.entry(binder.text.as_str()).or_default() += 1;
        }
        let originals = program.points.iter().flat_map(|code| {
            code.label.match_indices('@').map(|(position, _)| &code.label[..position])
        });
        let keyed = program.all_points().any(|point| solution.partition.has_chosen_keys(point));
        Self { solution, namesakes, copied: originals.collect(), keyed }
    }

    pub fn bound(&self, unit: &Unit, counter: Counter, interval: Interval) -> Option<String> {
        let (Kind::Threads | Kind::Steps, Some(high)) = (counter.kind(), interval.high) else {
            return None;
        };
        self.at_most(unit, counter, high)
    }

    pub fn at_most(&self, unit: &Unit, counter: Counter, high: u64) -> Option<String> {
        let sign = if high == 0 { "=" } else { "<=" };
        Some(format!("assert {}: {} {sign} {high}", self.subject(unit)?, self.counter(counter)?))
    }

    pub fn equality(&self, unit: &Unit, equality: &Equality) -> Option<String> {
        // An assertion speaks of the classes that exist, in which `born` is 1.
        let born = |terms: &[(Counter, BigInt)]| -> BigInt {
            terms.iter().filter(|term| term.0 == Counter::BORN).map(|term| &term.1).sum()
        };
        let Equality { left, right, constant } = equality;
        let constant = constant + born(right) - born(left);
        // But it speaks of every channel at each place or ambient, whose class is born only when a
        // thread comes to it. Until then, all the counters are 0.
        let is_pair =
            matches!(unit, Unit::On(..)) || matches!(unit, Unit::Names(keys) if keys.len() > 1);
        let only_born = left.iter().chain(right).all(|term| term.0 == Counter::BORN);
        if only_born || (is_pair && !constant.is_zero()) {
            return None;
        }
        let (left, right) = (self.sum(left, -&constant)?, self.sum(right, constant)?);
        Some(format!("assert {}: {left} = {right}", self.subject(unit)?))
    }

    fn sum(&self, terms: &[(Counter, BigInt)], constant: BigInt) -> Option<String> {
        let mut parts = Vec::new();
        for (counter, factor) in terms.iter().filter(|term| term.0 != Counter::BORN) {
            let counter = self.counter(*counter)?;
            parts.push(if factor.is_one() { counter } else { format!("{factor}*{counter}") });
        }
        if constant.is_positive() || parts.is_empty() {
            parts.push(constant.max(BigInt::ZERO).to_string());
        }
        Some(parts.join(" + "))
    }

    fn name(&self, restriction: Variable) -> Option<String> {
        let binder = &self.solution.program[restriction];
        let plain = binder.kind != BinderKind::Auxiliary
            && !matches!(&*binder.text, "all" | "top" | "instance");
        let covers_others = binder.shown == binder.text && self.namesakes[&*binder.text] > 1;
        plain.then(|| format!("{}{}", binder.shown, if covers_others { "~1" } else { "" }))
    }

    fn label(&self, point: Point) -> Option<&str> {
        Some(&*self.solution.program[point].label).filter(|label| !self.copied.contains(label))
    }

    fn subject(&self, unit: &Unit) -> Option<String> {
        let (program, partition) = (&self.solution.program, &self.solution.partition);
        let place = |place| match place {
            Place::Top => Some("top"),
            Place::Ambient(point) => self.label(point),
        };
        Some(match *unit {
            Unit::Names(ref keys) => match keys[..] {
                [] if partition.strategy == Strategy::Nothing || partition.is_located() => {
                    "all".into()
                }
                [place] if partition.strategy == Strategy::Place && !self.keyed => {
                    format!("at {}", self.name(place)?)
                }
                [channel, place]
                    if partition.strategy == Strategy::ChannelAndPlace && !self.keyed =>
                {
                    format!("{} at {}", self.name(channel)?, self.name(place)?)
                }
                _ if matches!(partition.strategy, Strategy::Place | Strategy::ChannelAndPlace) => {
                    return None;
                }
                [restriction] => self.name(restriction)?,
                _ => return None,
            },
            Unit::Instance(scope) => {
                let mut names = program.scopes[scope.0 as usize].iter();
                format!("instance of {}", names.find_map(|&name| self.name(name))?)
            }
            Unit::Inside(own, None) => place(own)?.into(),
            Unit::Inside(own, Some(parent)) => format!("{} in {}", place(own)?, place(parent)?),
            Unit::On(channel, own) => format!("{} in {}", self.name(channel)?, place(own)?),
        })
    }

    fn counter(&self, counter: Counter) -> Option<String> {
        let (program, partition) = (&self.solution.program, &self.solution.partition);
        if counter.kind() != Kind::Threads {
            let History::Exact(kind) = self.solution.iterates.steps.history(counter.index()) else {
                return None;
            };
            // An assertion cannot tell the ambients that a merge dissolves apart.
            let is_merge = kind.len() == 3 && program.calculus.has_channels();
            let by_channel = !self.keyed && partition.strategy != Strategy::Holder && !is_merge;
            let letter = if counter.kind() == Kind::Steps { 'y' } else { 'z' };
            return (by_channel && kind.iter().all(|&point| self.label(point).is_some()))
                .then(|| format!("{letter}[{}]", labels(program, kind).join(",")));
        }
        let (point, index) = partition.counted(counter);
        let (label, held) = (self.label(point)?, &program[point].held);
        let variable = match (index, partition.memberships(point)) {
            (Some(_), _) if partition.is_located() => return None,
            (Some(index), _) => held[index].0,
            (None, [(_, Key::Names(keys))]) if partition.has_chosen_keys(point) => {
                held.iter().find(|entry| keys[..] == [entry.1])?.0
            }
            (None, _) => return Some(format!("x[{label}]")),
        };
        // Where two variables of the point are spelt alike, the spelling may mean the other.
        let text = &program[variable].text;
        let alike = held.iter().filter(|entry| program[entry.0].text == *text);
        (alike.count() == 1 && program[variable].kind != BinderKind::Auxiliary && text != "@")
            .then(|| format!("x[{label}:{text}]"))
    }
}
