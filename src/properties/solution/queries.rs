//! One analysis of a model, and what its invariant says of names.

use super::terms::TermIndex;
use crate::analysis::contents::{Counter, Interval, Kind, Reduced};
use crate::analysis::environment::{Atom, Molecule, Set};
use crate::analysis::fixpoint::{Ending, Invariant, Iterates, Problem, Proceed, confirm, iterate};
use crate::analysis::partition::{Partition, StepId, Steps, Unit, threads};
use crate::budget::Activity;
use crate::meter;
use crate::program::{Action, Point, Program, StepKind, Variable};
use crate::properties::Quantity;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

type Reductions = FxHashMap<(Unit, bool), Option<Rc<Reduced>>>;

pub struct Solution {
    pub program: Rc<Program>,
    pub partition: Rc<Partition>,
    pub iterates: Iterates,
    pub ending: Ending,
    /// Without it, the iterates say nothing of the system.
    pub invariant: Option<Invariant>,
    /// Whether it may use more than the paper does.
    pub informed: bool,
    reductions: RefCell<Reductions>,
    unbounded_points: OnceCell<usize>,
    /// By the address of the terms, which each index keeps alive.
    pub(super) indices: RefCell<FxHashMap<*const (Quantity, BigInt), Rc<TermIndex>>>,
}

impl Solution {
    /// `stored` is the size of the iterates that the model's earlier analyses have left.
    pub(in crate::properties) fn solve(
        program: &Rc<Program>,
        partition: &Rc<Partition>,
        problem: Problem,
        (steps, stored): (Steps, usize),
        proceed: Proceed,
    ) -> Self {
        let mut stopped = false;
        let proceed = &mut |iterates: &Iterates| {
            stopped = stopped || !proceed(iterates);
            !stopped
        };
        let (iterates, mut ending) = iterate(problem, steps, stored, proceed);
        let invariant =
            (ending == Ending::Stationary).then(|| confirm(problem, &iterates, proceed)).flatten();
        if stopped {
            ending = Ending::OutOfTime;
        }
        Self {
            program: Rc::clone(program),
            partition: Rc::clone(partition),
            informed: problem.settings.informed,
            iterates,
            ending,
            invariant,
            reductions: RefCell::default(),
            unbounded_points: OnceCell::new(),
            indices: RefCell::default(),
        }
    }

    pub fn activity(&self) -> Activity<'_> {
        Activity::Iterating { partition: &self.partition.text, iterates: self.iterates.last() }
    }

    /// The kinds of step that its invariant allows. It must have one.
    pub fn live_steps(&self) -> FxHashSet<StepKind> {
        let fires = (0..).zip(self.invariant.iter().flat_map(|invariant| &invariant.fires));
        fires
            .filter(|entry| *entry.1)
            .map(|entry| self.iterates.steps.kind(StepId(entry.0)).clone())
            .collect()
    }

    pub fn atom(&self, point: Point) -> Option<&Atom> {
        self.iterates.atom(point, self.iterates.last()).map(|version| version.1)
    }

    /// The restrictions whose names `variable` can hold at `point`.
    pub fn labels(&self, point: Point, variable: Variable) -> Option<&Set> {
        Some(self.atom(point)?.labels(self.program.slot(point, variable)))
    }

    /// The restrictions whose names the context can know.
    pub fn known(&self) -> Option<&Set> {
        Some(self.atom(self.program.context.as_ref()?.point)?.labels(0))
    }

    /// What the fact that is expected at `point` rests on, if it holds in every thread there.
    pub fn grounds(&self, point: Point) -> Option<Set> {
        let Action::Expect { fact, .. } = &self.program[point].action else { return None };
        let fact = fact.map(|variable| self.program.slot(point, variable));
        self.atom(point).map_or(Some(Set::default()), |atom| atom.grounds(&fact))
    }

    /// The restrictions whose names any of `variables` can receive.
    pub fn origins(&self, variables: &[Variable]) -> Set {
        let origins = self.invariant.iter().flat_map(|invariant| {
            variables.iter().map(|variable| &invariant.origins[variable.0 as usize])
        });
        origins.flat_map(Set::iter).collect()
    }

    /// Each thread counter of each class of the last iterate, with its upper bound if it has one.
    pub fn thread_bounds(&self) -> impl Iterator<Item = (&Unit, Counter, Option<u64>)> {
        let last = self.iterates.last();
        self.iterates.units(last).flat_map(move |unit| {
            let reduced = self.contents(unit, false);
            let class = self.iterates.contents(unit);
            let counters =
                Vec::from_iter(class.iter().flat_map(|class| class.counters())).into_iter();
            counters.filter(|counter| counter.kind() == Kind::Threads).filter_map(move |counter| {
                Some((unit, counter, reduced.as_ref()?.interval(counter).high))
            })
        })
    }

    /// At how many points some class may hold any number of threads.
    pub fn unbounded_points(&self) -> usize {
        *self.unbounded_points.get_or_init(|| {
            let unbounded = self.thread_bounds().filter(|row| row.2.is_none());
            unbounded.map(|row| self.partition.counted(row.1).0).collect::<FxHashSet<_>>().len()
        })
    }

    /// The last contents of a class, reduced; if it is `born`, under that assumption.
    pub fn contents(&self, unit: &Unit, born: bool) -> Option<Rc<Reduced>> {
        let assumption = [(Counter::BORN, Interval::exactly(1))];
        let reduce =
            || self.iterates.contents(unit)?.reduce(&assumption[..usize::from(born)]).map(Rc::new);
        let (key, mut known) = ((unit.clone(), born), self.reductions.borrow_mut());
        let reduced = known.get(&key).cloned().unwrap_or_else(reduce);
        // One that was cut short is sound, but a later one may do better.
        if !meter::is_over() {
            known.insert(key, reduced.clone());
        }
        reduced
    }

    /// Whether a linear program shows that no class holds a thread at `point`.
    pub fn has_no_room_for(&self, point: Point) -> bool {
        let counter =
            self.partition.memberships(point).first().map_or(threads(point), |entry| entry.0);
        let objective = [(counter, BigInt::from(1))];
        self.iterates.units(self.iterates.last()).all(|unit| {
            meter::spend(10);
            let class = self.iterates.class(unit, self.iterates.last());
            class.is_none_or(|class| class.contents().interval(counter) == Interval::ZERO)
                || self.contents(unit, true).is_none_or(|contents| {
                    !meter::is_over()
                        && contents
                            .bound(&objective, &BigInt::ZERO)
                            .is_some_and(|most| most <= BigInt::ZERO)
                })
        })
    }

    /// Whether two variables are equal, or differ, in every thread at `point`.
    pub fn always(&self, point: Point, left: Variable, equal: bool, right: Variable) -> bool {
        let Some(atom) = self.atom(point) else { return true };
        let mut molecule = Molecule::new(&self.program);
        let names = molecule.add(atom).1;
        let (left, right) =
            (names[self.program.slot(point, left)], names[self.program.slot(point, right)]);
        if equal {
            molecule.separate(left, right);
        } else {
            molecule.equate(left, right);
        }
        // Equal markers give equal names only once the label is known.
        !molecule.sync()
            || molecule.labels(left).iter().all(|label| {
                let mut case = molecule.clone();
                case.restrict(left, &Set::of(label));
                !meter::is_over() && !case.sync()
            })
    }
}
