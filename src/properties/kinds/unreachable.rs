//! `assert unreachable l`.

use crate::program::{Point, Program, Variable};
use crate::properties::{ForAnalysis, Forbidden, Ground, NetGoal, Observation, Property};
use crate::properties::{RunNames, SearchGoal, Solution, Suspects};
use num_bigint::BigInt;

/// No thread ever stands at one of these points.
pub struct Unreachable(pub Vec<Point>);

impl Unreachable {
    fn has(&self, point: Point) -> bool {
        self.0.binary_search(&point).is_ok()
    }
}

impl Property for Unreachable {
    fn is_broken(&self, now: &Observation) -> bool {
        now.offers().any(|offer| self.has(offer.1))
    }

    fn violation(&self, now: &Observation, _: &dyn RunNames) -> Option<String> {
        let (thread, point) = now.offers().find(|offer| self.has(offer.1))?;
        Some(format!("thread t{} stands at {}", thread.id.0, now.program[point].label))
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
}

impl ForAnalysis for Unreachable {
    fn is_proved(
        &self,
        solution: &Solution,
        _: &mut Vec<Option<BigInt>>,
        _: &mut dyn FnMut() -> bool,
    ) -> bool {
        self.0.iter().all(|&point| {
            solution.atom(point).is_none() || (solution.informed && solution.has_no_room_for(point))
        })
    }

    fn grounds(&self, solution: &Solution, _: usize) -> Vec<Ground> {
        let label = solution.program[self.0[0]].written_label();
        let (formula, sentence) = match self.0.iter().any(|&point| solution.atom(point).is_some()) {
            true => (
                format!("x{label} = 0"),
                format!("The constraints of each class leave no room for a thread at {label}."),
            ),
            false => (
                format!("env({label}) = ⊥"),
                format!("No step that can happen launches a thread at {label}."),
            ),
        };
        vec![Ground::Other { formula, sentence, points: self.0.clone() }]
    }

    fn shortfall(&self, _: &Solution, _: &[Option<BigInt>]) -> String {
        "The analysis cannot rule out a thread there.".into()
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        Some(Suspects::Arrival(self.0.clone()))
    }
}

impl Forbidden for Unreachable {
    fn may_break(&self, point: Point, _: &dyn Fn(Variable, Variable) -> Option<bool>) -> bool {
        self.has(point)
    }

    fn value(&self, program: &Program) -> (String, Option<&'static str>) {
        (format!("x[{}]", program[self.0[0]].written_label()), None)
    }
}
