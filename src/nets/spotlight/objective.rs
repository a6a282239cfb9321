//! The net's value and its tallies: what each thread weighs, and what each step adds besides.
//!
//! A case such as `x[p] ≥ 1 ∧ x[q] ≥ 2 ∧ x[r] ≤ 0` asks several things at once. A sum that is never
//! negative and must be high gets a tally: a place that holds as many tokens as the sum says, and
//! that the net's target asks to be covered. The other sums are added up as the value. Their total is
//! high whenever each is, so the net loses no violation.

use super::launch::LaunchOutcome;
use super::{Name, Question, Tag, Thread};
use crate::meter;
use crate::program::{Point, Program, StepKind, Variable};
use crate::properties::{Claim, Count, NetGoal, Quantity, Subject};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The largest coefficient or bound. Sums of them stay far from overflow.
const LARGEST: i64 = 1 << 20;

/// A tally's tokens are counted one by one, so its coefficients and its target must be small.
const LARGEST_TALLIED: i64 = 16;
const LARGEST_TARGET: i64 = 1_000;
const MOST_TALLIES: usize = 7;

/// What something adds to the value, and then to each tally.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Gain(pub [i64; 1 + MOST_TALLIES]);

impl Gain {
    fn of(position: usize, amount: i64) -> Self {
        let mut gain = Self::default();
        gain.0[position] = amount;
        gain
    }

    pub fn plus(self, factor: i64, other: Self) -> Self {
        Self(std::array::from_fn(|position| self.0[position] + factor * other.0[position]))
    }
}

impl std::iter::Sum for Gain {
    fn sum<I: Iterator<Item = Self>>(gains: I) -> Self {
        gains.fold(Self::default(), |sum, gain| sum.plus(1, gain))
    }
}

pub struct Tally {
    /// Its position among the goals of the question.
    pub goal: usize,
    pub least: u32,
}

pub struct Objective<'a> {
    program: &'a Program,
    claim: &'a Claim,
    goal: NetGoal<'a>,
    focus: Option<Variable>,
    place: Option<Variable>,
    threads: FxHashMap<Point, Vec<(Option<Variable>, Gain)>>,
    /// For each kind of step: what its `y` adds, and the `z` counters that it raises.
    history: FxHashMap<&'a StepKind, (Gain, Vec<usize>)>,
    named: FxHashSet<Point>,
    /// What each `z` adds.
    pub flags: Vec<Gain>,
    pub tallies: Vec<Tally>,
    /// A claim speaks of subjects that exist. If 0 would break it, its bound is added to the value
    /// when the subject is made.
    pub birth: i64,
    pub bound: i64,
    pub natural: bool,
}

fn within(number: &BigInt, largest: i64) -> Option<i64> {
    number.to_i64().filter(|number| number.unsigned_abs() <= largest as u64)
}

impl<'a> Objective<'a> {
    /// `None` if a number is too large.
    pub fn new(program: &'a Program, claim: &'a Claim, question: Question) -> Option<Self> {
        let (threads, history, named, flags, tallies) = Default::default();
        let mut objective = Self {
            program,
            claim,
            goal: claim.for_nets()?,
            focus: question.focus,
            place: question.place,
            threads,
            history,
            named,
            flags,
            tallies,
            birth: 0,
            bound: 0,
            natural: true,
        };
        let goals = question.goals(claim);
        if goals.is_empty() {
            return Some(objective);
        }
        // The least value at which every sum that it adds up can miss its goal.
        let mut least = 0;
        for (position, &(count, goal)) in goals.iter().enumerate() {
            let own = within(&goal.bound, LARGEST)? + 1;
            let is_tallied = goals.len() > 1
                && objective.tallies.len() < MOST_TALLIES
                && (1..=LARGEST_TARGET).contains(&own)
                && count.is_natural(goal.sign)
                && count.terms.iter().all(|term| within(&term.1, LARGEST_TALLIED).is_some());
            if is_tallied {
                objective.tallies.push(Tally { goal: position, least: own as u32 });
                objective.add(count, goal.sign, objective.tallies.len())?;
            } else {
                least += own;
                objective.natural &= count.is_natural(goal.sign);
                objective.add(count, goal.sign, 0)?;
            }
        }
        let is_one_name = question.focus.is_some() && question.place.is_none();
        match least - 1 {
            bound if bound < 0 && is_one_name && objective.tallies.is_empty() => {
                objective.birth = -bound
            }
            bound => objective.bound = bound,
        }
        Some(objective)
    }

    /// Adds `sign` × a sum to one position of the gains.
    fn add(&mut self, count: &'a Count, sign: i32, position: usize) -> Option<()> {
        meter::spend(10 * count.terms.len());
        for (quantity, coefficient) in count.terms.iter() {
            let gain = Gain::of(position, within(coefficient, LARGEST)? * i64::from(sign));
            self.named.extend(quantity.kinds().iter().flatten());
            match quantity {
                Quantity::Threads(point, variable) => {
                    self.threads.entry(*point).or_default().push((*variable, gain))
                }
                Quantity::Steps(kind) => {
                    let steps = &mut self.history.entry(kind).or_default().0;
                    *steps = steps.plus(1, gain);
                }
                Quantity::Happened(kinds) => {
                    for kind in kinds {
                        self.history.entry(kind).or_default().1.push(self.flags.len());
                    }
                    self.flags.push(gain);
                }
            }
        }
        Some(())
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
            && match self.claim.subject() {
                Some(Subject::Instances(_)) => {
                    self.program[name.restriction].scope == self.program[focus].scope
                }
                _ => name.restriction == focus,
            }
    }

    pub fn weight(&self, thread: &Thread) -> Gain {
        let offers = thread.offers.iter().filter(|_| thread.descent != Tag::Other);
        let same = |left, right| {
            let (a, b) = (thread.value(self.program, left), thread.value(self.program, right));
            (a != b || a.is_unique() || left == right).then_some(a == b)
        };
        let weight = |point: &Point| match self.goal {
            NetGoal::Sums => {
                let terms = self.threads.get(point).into_iter().flatten();
                terms.filter(|term| self.counts(thread, term.0)).map(|term| term.1).sum()
            }
            NetGoal::Never(forbidden) => Gain::of(0, forbidden.may_break(*point, &same).into()),
        };
        offers.map(weight).sum()
    }

    /// What a launch adds, apart from its threads.
    pub fn on_launch(&self, outcome: &LaunchOutcome) -> Gain {
        if let NetGoal::Never(forbidden) = self.goal {
            let strays = |&(variable, name): &(Variable, Name)| {
                forbidden.forbids(variable, name.restriction)
            };
            return Gain::of(
                0,
                i64::from(outcome.descent != Tag::Other && outcome.bound.iter().any(strays)),
            );
        }
        let is_subject = |name: &Name| Some(name.restriction) == self.focus && name.is_unique();
        Gain::of(0, self.birth * i64::from(outcome.names.iter().any(is_subject)))
    }

    /// What a step adds through `y`, and the `z` that it raises, given the threads that it involves.
    pub fn on_step<'t>(
        &self,
        kind: &StepKind,
        mut involved: impl Iterator<Item = &'t Thread>,
    ) -> (Gain, &[usize]) {
        let touches = |thread: &Thread| {
            let anchor = |point| self.claim.subject()?.anchor(self.program, point);
            thread.offers.iter().any(|&point| self.counts(thread, anchor(point)))
        };
        let history = self.history.get(kind).filter(|_| involved.any(touches));
        history.map_or((Gain::default(), &[]), |(steps, flags)| (*steps, flags))
    }
}
