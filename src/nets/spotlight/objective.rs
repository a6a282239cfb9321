//! The net's value: what each thread weighs, and what each step adds besides.

use super::launch::LaunchOutcome;
use super::{Name, Question, Tag, Thread};
use crate::meter;
use crate::program::{Point, Program, StepKind, Variable};
use crate::properties::{Claim, NetGoal, Quantity, Subject};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The largest coefficient or bound. Sums of them stay far from overflow.
const LARGEST: i64 = 1 << 20;

pub struct Objective<'a> {
    program: &'a Program,
    claim: &'a Claim,
    goal: NetGoal<'a>,
    focus: Option<Variable>,
    place: Option<Variable>,
    threads: FxHashMap<Point, Vec<(Option<Variable>, i64)>>,
    /// For each kind of step: the coefficient of its `y`, and the `z` counters that it raises.
    history: FxHashMap<&'a StepKind, (i64, Vec<usize>)>,
    named: FxHashSet<Point>,
    /// The coefficient of each `z`.
    pub flags: Vec<i64>,
    /// A claim speaks of subjects that exist. If 0 would break it, its bound is added to the value
    /// when the subject is made.
    pub birth: i64,
    pub bound: i64,
    pub natural: bool,
}

impl<'a> Objective<'a> {
    /// `None` if a number is too large.
    pub fn new(program: &'a Program, claim: &'a Claim, question: Question) -> Option<Self> {
        let (threads, history, named, flags) = Default::default();
        let focus = question.focus;
        let mut objective = Self {
            program,
            claim,
            goal: claim.for_nets()?,
            focus,
            place: question.place,
            threads,
            history,
            named,
            flags,
            birth: 0,
            bound: 0,
            natural: true,
        };
        let NetGoal::Count(count) = objective.goal else { return Some(objective) };
        let small = |number: &BigInt| {
            number.to_i64().filter(|number| number.unsigned_abs() <= LARGEST as u64)
        };
        let goal = &count.goals[question.goal];
        match small(&goal.bound)? {
            bound if bound < 0 && focus.is_some() => objective.birth = -bound,
            bound => objective.bound = bound,
        }
        meter::spend(10 * count.terms.len());
        for (quantity, coefficient) in count.terms.iter() {
            let coefficient = small(coefficient)? * i64::from(goal.sign);
            objective.natural &= coefficient > 0;
            objective.named.extend(quantity.kinds().iter().flatten());
            match quantity {
                Quantity::Threads(point, variable) => {
                    objective.threads.entry(*point).or_default().push((*variable, coefficient))
                }
                Quantity::Steps(kind) => objective.history.entry(kind).or_default().0 = coefficient,
                Quantity::Happened(kinds) => {
                    for kind in kinds {
                        objective.history.entry(kind).or_default().1.push(objective.flags.len());
                    }
                    objective.flags.push(coefficient);
                }
            }
        }
        Some(objective)
    }

    /// Whether a history counter tells the steps of this point from those of others.
    pub fn names(&self, point: Point) -> bool {
        self.named.contains(&point)
    }

    /// Whether the thread counts for the subject, by way of `variable`.
    fn counts(&self, thread: &Thread, variable: Option<Variable>) -> bool {
        let Some(focus) = self.focus else { return true };
        let Some(name) = variable.map(|variable| thread.value(self.program, variable)) else {
            return false;
        };
        let is_there = |restriction| {
            thread
                .place(self.program)
                .is_some_and(|place| place.is_unique() && place.restriction == restriction)
        };
        name.is_unique()
            && self.place.is_none_or(is_there)
            && match self.claim.count().map(|count| &count.subject) {
                Some(Subject::Instances(_)) => {
                    self.program[name.restriction].scope == self.program[focus].scope
                }
                _ => name.restriction == focus,
            }
    }

    pub fn weight(&self, thread: &Thread) -> i64 {
        let offers = thread.offers.iter().filter(|_| thread.descent != Tag::Other);
        let same = |left, right| {
            let (a, b) = (thread.value(self.program, left), thread.value(self.program, right));
            (a != b || a.is_unique() || left == right).then_some(a == b)
        };
        let weight = |point: &Point| match self.goal {
            NetGoal::Count(_) => {
                let terms = self.threads.get(point).into_iter().flatten();
                terms.filter(|term| self.counts(thread, term.0)).map(|term| term.1).sum()
            }
            NetGoal::Never(forbidden) => i64::from(forbidden.may_break(*point, &same)),
        };
        offers.map(weight).sum()
    }

    /// What a launch adds, apart from its threads.
    pub fn on_launch(&self, outcome: &LaunchOutcome) -> i64 {
        if let NetGoal::Never(forbidden) = self.goal {
            let strays = |&(variable, name): &(Variable, Name)| {
                forbidden.forbids(variable, name.restriction)
            };
            return i64::from(outcome.descent != Tag::Other && outcome.bound.iter().any(strays));
        }
        let is_subject = |name: &Name| Some(name.restriction) == self.focus && name.is_unique();
        self.birth * i64::from(outcome.names.iter().any(is_subject))
    }

    /// What a step adds through `y`, and the `z` that it raises, given the threads that it involves.
    pub fn on_step<'t>(
        &self,
        kind: &StepKind,
        mut involved: impl Iterator<Item = &'t Thread>,
    ) -> (i64, &[usize]) {
        let touches = |thread: &Thread| {
            let anchor = |point| self.claim.count()?.subject.anchor(self.program, point);
            thread.offers.iter().any(|&point| self.counts(thread, anchor(point)))
        };
        let history = self.history.get(kind).filter(|_| involved.any(touches));
        history.map_or((0, &[]), |(steps, flags)| (*steps, flags))
    }
}
