//! Sums of counters over program points, and their subjects. Nothing here depends on a partition.

use crate::analysis::partition::Place;
use crate::program::{Point, Program, StepKind, Variable};
use crate::syntax::Span;
use num_bigint::BigInt;
use num_traits::Signed;
use std::rc::Rc;

/// Sorted. No quantity comes twice, and no coefficient is 0. Assertions with the same sum share
/// them, since `outputs` has a term for each output of the whole system.
pub type Terms = Rc<[(Quantity, BigInt)]>;

/// A sum for each subject. As a claim: it meets every goal.
pub struct Count {
    pub subject: Subject,
    pub terms: Terms,
    pub goals: Vec<Goal>,
    /// The sum, in the user's words.
    pub sum: String,
    pub counters: Vec<WrittenCounter>,
}

/// One way to break a claim on sums: a subject misses all of these goals at once. Each is given by
/// the position of its count, and its position there.
pub type Case = Vec<(usize, usize)>;

/// One counter of a sum, where it is written and on its own.
pub struct WrittenCounter {
    pub text: String,
    pub span: Span,
    pub terms: Terms,
}

/// `sign` × the sum is at most `bound`.
#[derive(Clone, PartialEq)]
pub struct Goal {
    pub sign: i32,
    pub bound: BigInt,
}

#[derive(Clone)]
pub enum Subject {
    /// Each name that these restrictions have created.
    Names(Vec<Variable>),
    /// The names that share a marker with such a name.
    Instances(Vec<Variable>),
    All,
    /// Each such ambient, if need be with such a parent.
    Ambient(Vec<Place>, Option<Vec<Place>>),
    /// Each name of these restrictions, as a place of D-π.
    Places(Vec<Variable>),
    /// Each name of the first restrictions, at each place of the second.
    NamesAt(Vec<Variable>, Vec<Variable>),
    /// Each name of these restrictions, inside each such ambient.
    NamesIn(Vec<Variable>, Vec<Place>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    /// The threads at a point; if the subject is made of names, those whose variable is one of them.
    Threads(Point, Option<Variable>),
    Steps(StepKind),
    /// 1 if there was a step of one of these kinds.
    Happened(Vec<StepKind>),
}

impl Goal {
    pub fn is_missed(&self, sum: &BigInt) -> bool {
        if self.sign > 0 { *sum > self.bound } else { -sum > self.bound }
    }
}

impl Quantity {
    /// The kinds of step that it counts.
    pub fn kinds(&self) -> &[StepKind] {
        match self {
            Quantity::Threads(..) => &[],
            Quantity::Steps(kind) => std::slice::from_ref(kind),
            Quantity::Happened(kinds) => kinds,
        }
    }
}

impl Subject {
    pub fn is_made_of_names(&self) -> bool {
        !matches!(self, Subject::All | Subject::Ambient(..))
    }

    /// The variable by way of which a thread at `point` counts, unless another is named.
    pub fn anchor(&self, program: &Program, point: Point) -> Option<Variable> {
        match self {
            Subject::Places(_) => program[point].place,
            _ => program[point].channel().filter(|_| self.is_made_of_names()),
        }
    }

    /// `x[l]`, for this subject.
    pub fn threads(&self, program: &Program, point: Point) -> Quantity {
        Quantity::Threads(point, self.anchor(program, point))
    }
}

impl Count {
    /// The terms that count steps. Being sorted, they come after those on threads.
    pub fn history_terms(&self) -> &[(Quantity, BigInt)] {
        &self.terms[self.terms.partition_point(|term| matches!(term.0, Quantity::Threads(..)))..]
    }

    /// The points whose threads it counts, in order.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.terms.iter().filter_map(|term| match term.0 {
            Quantity::Threads(point, _) => Some(point),
            _ => None,
        })
    }

    /// Whether `sign` × the sum has no negative coefficient, and so is never negative.
    pub fn is_natural(&self, sign: i32) -> bool {
        self.terms.iter().all(|term| term.1.is_positive() == (sign > 0))
    }

    /// What missing a goal means, as in `x[1] ≥ 2`.
    pub fn miss_text(&self, goal: &Goal) -> String {
        let (sign, limit) = (if goal.sign > 0 { '≥' } else { '≤' }, (&goal.bound + 1) * goal.sign);
        format!("{} {sign} {limit}", self.sum)
    }

    /// The number of threads at `points`, with no goal: something to measure.
    pub fn of_threads(
        program: &Program,
        subject: Subject,
        points: impl Iterator<Item = Point>,
    ) -> Self {
        let terms =
            points.map(|point| (subject.threads(program, point), BigInt::from(1))).collect();
        Self { subject, terms, goals: Vec::new(), sum: String::new(), counters: Vec::new() }
    }
}
