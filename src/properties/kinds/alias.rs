//! `assert u = v at l`, and `assert u != v at l`.

use super::equality;
use crate::program::{Point, Program, Variable};
use crate::properties::resolve::Resolved;
use crate::properties::{ForAnalysis, Forbidden, Ground, NetGoal, Observation, Property};
use crate::properties::{Resolver, RunNames, SearchGoal, Solution, Suspects};
use crate::semantics::Thread;
use crate::syntax::ast::Name;
use num_bigint::BigInt;

/// In every thread at each of these points, its two variables are equal, or differ.
pub struct Alias {
    pub pairs: Vec<(Point, Variable, Variable)>,
    pub equal: bool,
}

impl Alias {
    pub fn resolve(
        resolver: &Resolver,
        left: &Name,
        equal: bool,
        right: &Name,
        point: &Name,
    ) -> Resolved<Self> {
        let pair = |at| Ok((at, resolver.held(point, at, left)?, resolver.held(point, at, right)?));
        Ok(Self {
            pairs: resolver.points(point)?.into_iter().map(pair).collect::<Resolved<_>>()?,
            equal,
        })
    }

    fn pair(&self, point: Point) -> Option<(Variable, Variable)> {
        let index = self.pairs.binary_search_by_key(&point, |pair| pair.0).ok()?;
        Some((self.pairs[index].1, self.pairs[index].2))
    }

    fn offender<'a>(&self, now: &Observation<'a>) -> Option<(&'a Thread, Point)> {
        now.offers().find(|&(thread, point)| {
            self.pair(point).is_some_and(|(left, right)| {
                equality::in_thread(now.program, thread, left, right) == Some(!self.equal)
            })
        })
    }

    fn compares_paths(&self, program: &Program) -> bool {
        self.pairs
            .iter()
            .any(|&(_, left, right)| equality::path_slots(program, left, right).is_some())
    }

    fn relation(&self, program: &Program, equal: bool) -> &'static str {
        match (self.compares_paths(program), equal) {
            (false, true) => "the same name",
            (false, false) => "different names",
            (true, true) => "equal",
            (true, false) => "different",
        }
    }
}

impl Property for Alias {
    fn is_broken(&self, now: &Observation) -> bool {
        self.offender(now).is_some()
    }

    fn violation(&self, now: &Observation, _: &dyn RunNames) -> Option<String> {
        let (thread, point) = self.offender(now)?;
        let (relation, label) =
            (self.relation(now.program, !self.equal), &now.program[point].label);
        Some(format!("the two are {relation} in thread t{} at {label}", thread.id.0))
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        Some(self)
    }

    fn for_nets(&self) -> Option<NetGoal<'_>> {
        Some(NetGoal::Never(self))
    }

    fn for_search(&self) -> Option<SearchGoal> {
        Some(SearchGoal::Steps)
    }

    fn may_break_unseen(&self, program: &Program) -> bool {
        program.paths.may_nest && self.compares_paths(program)
    }
}

impl ForAnalysis for Alias {
    fn is_proved(
        &self,
        solution: &Solution,
        _: &mut Vec<Option<BigInt>>,
        _: &mut dyn FnMut() -> bool,
    ) -> bool {
        self.pairs
            .iter()
            .all(|&(point, left, right)| equality::always(solution, point, left, self.equal, right))
    }

    fn is_vacuous(&self, solution: &Solution) -> bool {
        self.pairs.iter().all(|pair| solution.atom(pair.0).is_none())
    }

    fn grounds(&self, solution: &Solution, _: usize) -> Vec<Ground> {
        let (program, (point, left, right)) = (&solution.program, self.pairs[0]);
        let (label, left, right) =
            (program[point].written_label(), &program[left].text, &program[right].text);
        let (sign, relation) =
            (if self.equal { "=" } else { "≠" }, self.relation(program, self.equal));
        vec![Ground::Other {
            formula: format!("{left} {sign} {right}"),
            sentence: format!(
                "In the environments of point {label}, {left} and {right} are {relation}."
            ),
            points: vec![point],
        }]
    }

    fn shortfall(&self, solution: &Solution, _: &[Option<BigInt>]) -> String {
        format!(
            "The analysis cannot rule out that the two are {}.",
            self.relation(&solution.program, !self.equal)
        )
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        Some(Suspects::Environments(self.pairs.iter().map(|pair| pair.0).collect()))
    }
}

impl Forbidden for Alias {
    fn may_break(&self, point: Point, same: &dyn Fn(Variable, Variable) -> Option<bool>) -> bool {
        self.pair(point).is_some_and(|(left, right)| same(left, right) != Some(self.equal))
    }

    /// Two paths with one tag can differ in their names.
    fn is_seen_by_nets(&self, program: &Program) -> bool {
        !self.compares_paths(program)
    }

    fn value(&self) -> (String, Option<&'static str>) {
        let meaning = "`breaches` counts the threads at the point that may break the assertion.";
        ("breaches".into(), Some(meaning))
    }
}
