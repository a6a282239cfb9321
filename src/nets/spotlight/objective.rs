//! The net's value and its tallies: what each thread weighs, and what each step adds besides.
//!
//! A case such as `x[p] ≥ 1 ∧ x[q] ≥ 2 ∧ x[r] ≤ 0` asks several things at once. A sum that is never
//! negative and must be high gets a tally: a place that holds as many tokens as the sum says, and
//! that the net's target asks to be covered. The other sums are added up as the value. Their total is
//! high whenever each is, so the net loses no violation.
//!
//! An ambient can be dissolved, and can leave the parent that the claim speaks of. So a tally also
//! counts the subject itself, and the value matters only while that is there.

use super::launch::LaunchOutcome;
use super::lights::Spotlight;
use super::question::{Question, threads_to_miss};
use super::threads::{Descent, Location, Name, Tag, Thread, label_of};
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

#[derive(Clone, Copy)]
pub struct Tally {
    /// Its position among the goals of the question. With none, it counts the parts of the subject.
    pub goal: Option<usize>,
    pub least: u32,
}

/// What a thread adds by way of a variable.
struct Term {
    variable: Option<Variable>,
    gain: Gain,
    /// The lights under which its witness must not be unlit.
    filter: [bool; 2],
}

/// The position of the subject's tally among the gains.
const SUBJECT: usize = 1;

fn passes(descent: Descent, filter: [bool; 2]) -> bool {
    !(0..2).any(|light| filter[light] && descent[light] == Tag::Other)
}

pub struct Objective<'a> {
    program: &'a Program,
    claim: &'a Claim,
    goal: NetGoal<'a>,
    question: Question,
    spotlight: Spotlight,
    /// Those of the subject's name, and of its place or ambient.
    tags: [Tag; 2],
    threads: FxHashMap<Point, Vec<Term>>,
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
    pub fn new(
        program: &'a Program,
        claim: &'a Claim,
        question: Question,
        spotlight: Spotlight,
    ) -> Option<Self> {
        let (threads, history, named, flags, tallies) = Default::default();
        let mut objective = Self {
            program,
            claim,
            goal: claim.for_nets()?,
            question,
            spotlight,
            tags: question.tags(program),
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
        if let Some(ambient) = question.ambient {
            let least = u32::from(ambient != label_of(None)) + u32::from(question.focus.is_some());
            if least > 0 {
                objective.tallies.push(Tally { goal: None, least });
            }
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
            let filter = spotlight.filter(position, threads_to_miss(count, goal));
            if is_tallied {
                objective.tallies.push(Tally { goal: Some(position), least: own as u32 });
                objective.add(count, goal.sign, objective.tallies.len(), filter)?;
            } else {
                least += own;
                objective.natural &= count.is_natural(goal.sign);
                objective.add(count, goal.sign, 0, filter)?;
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
    fn add(
        &mut self,
        count: &'a Count,
        sign: i32,
        position: usize,
        filter: [bool; 2],
    ) -> Option<()> {
        meter::spend(10 * count.terms.len());
        for (quantity, coefficient) in count.terms.iter() {
            let gain = Gain::of(position, within(coefficient, LARGEST)? * i64::from(sign));
            self.named.extend(quantity.kinds().iter().flatten());
            match quantity {
                Quantity::Threads(point, variable) => {
                    let term = Term { variable: *variable, gain, filter };
                    self.threads.entry(*point).or_default().push(term)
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

    /// Whether it is the subject's ambient, if that has one.
    fn is_own(&self, location: Location) -> bool {
        self.question.ambient.is_none_or(|own| {
            label_of(location) == own && location.is_none_or(|ambient| ambient.tag == self.tags[1])
        })
    }

    /// Whether the thread counts for the subject, by way of `variable`.
    fn counts(&self, thread: &Thread, variable: Option<Variable>) -> bool {
        let program = self.program;
        let is_there =
            |restriction| thread.place(program) == Some(Name { restriction, tag: self.tags[1] });
        let is_on = |focus: Variable| {
            let Some(variable) = variable else { return false };
            let Name { restriction, tag } = thread.value(program, variable);
            tag == self.tags[0]
                && match self.claim.subject() {
                    Some(Subject::Instances(_)) => {
                        program[restriction].scope == program[focus].scope
                    }
                    _ => restriction == focus,
                }
        };
        self.is_own(thread.location)
            && self.question.place.is_none_or(is_there)
            && self.question.focus.is_none_or(is_on)
    }

    /// Whether the thread is the subject's ambient, in a parent that the claim speaks of.
    fn is_subject(&self, thread: &Thread) -> bool {
        let ambient = thread.ambient(self.program);
        self.question.ambient.is_some()
            && ambient.is_some()
            && self.is_own(ambient)
            && match self.claim.subject() {
                Some(Subject::Ambient(_, Some(parents))) => {
                    parents.contains(&label_of(thread.location))
                }
                _ => true,
            }
    }

    /// Whether a forbidden thread or binding with this descent counts.
    fn is_in_sight(&self, descent: Descent) -> bool {
        passes(descent, self.spotlight.filter(0, Some(1)))
    }

    pub fn weight(&self, thread: &Thread) -> Gain {
        let same = |left, right| {
            let (a, b) = (thread.value(self.program, left), thread.value(self.program, right));
            (a != b || a.is_unique() || left == right).then_some(a == b)
        };
        let weight = |point: &Point| match self.goal {
            NetGoal::Sums => {
                let terms = self.threads.get(point).into_iter().flatten();
                let terms = terms.filter(|term| passes(thread.descent, term.filter));
                terms.filter(|term| self.counts(thread, term.variable)).map(|term| term.gain).sum()
            }
            NetGoal::Never(forbidden) => {
                let breaks = self.is_in_sight(thread.descent) && forbidden.may_break(*point, &same);
                Gain::of(0, breaks.into())
            }
        };
        let own = Gain::of(SUBJECT, self.is_subject(thread).into());
        thread.offers.iter().map(weight).sum::<Gain>().plus(1, own)
    }

    /// What a launch adds, apart from its threads.
    pub fn on_launch(&self, outcome: &LaunchOutcome) -> Gain {
        if let NetGoal::Never(forbidden) = self.goal {
            let strays = |&(variable, name): &(Variable, Name)| {
                forbidden.forbids(variable, name.restriction)
            };
            return Gain::of(
                0,
                i64::from(self.is_in_sight(outcome.descent) && outcome.bound.iter().any(strays)),
            );
        }
        let subject =
            self.question.focus.map(|restriction| Name { restriction, tag: self.tags[0] });
        match (subject.is_some_and(|name| outcome.names.contains(&name)), self.question.ambient) {
            (false, _) => Gain::default(),
            (true, None) => Gain::of(0, self.birth),
            (true, Some(_)) => Gain::of(SUBJECT, 1),
        }
    }

    /// What a step adds through `y`, and the `z` that it raises, given the threads that it
    /// involves and the ambients that witness it.
    pub fn on_step<'t>(
        &self,
        kind: &StepKind,
        mut involved: impl Iterator<Item = &'t Thread>,
        witnesses: &[Location],
    ) -> (Gain, &[usize]) {
        let touches = |thread: &Thread| {
            let anchor = |point| self.claim.subject()?.anchor(self.program, point);
            thread.offers.iter().any(|&point| self.counts(thread, anchor(point)))
        };
        let history = self.history.get(kind).filter(|_| match self.claim.subject() {
            Some(Subject::Ambient(..)) => witnesses.iter().any(|&location| self.is_own(location)),
            _ => involved.any(touches),
        });
        history.map_or((Gain::default(), &[]), |(steps, flags)| (*steps, flags))
    }
}
