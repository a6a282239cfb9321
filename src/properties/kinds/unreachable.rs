//! `assert unreachable p`, or `assert never p`.

use crate::program::{Action, Point, Variable};
use crate::properties::resolve::{Resolved, Resolver};
use crate::properties::{ForAnalysis, Forbidden, Ground, NetGoal, Observation, Property};
use crate::properties::{RunNames, SearchGoal, Solution, Suspects};
use crate::syntax::ast::Name;
use num_bigint::BigInt;

/// No thread ever stands at one of these points.
pub struct Unreachable {
    pub points: Vec<Point>,
    /// Their label in the source, or the definition or action that names them.
    name: String,
}

impl Unreachable {
    pub fn resolve(resolver: &Resolver, name: &Name) -> Resolved<Self> {
        let written = name.text.split('@').next().unwrap_or_default();
        Ok(Self { points: resolver.points(name)?, name: written.into() })
    }

    fn has(&self, point: Point) -> bool {
        self.points.binary_search(&point).is_ok()
    }
}

impl Property for Unreachable {
    fn is_broken(&self, now: &Observation) -> bool {
        now.offers().any(|offer| self.has(offer.1))
    }

    fn violation(&self, now: &Observation, _: &dyn RunNames) -> Option<String> {
        let (thread, point) = now.offers().find(|offer| self.has(offer.1))?;
        let (code, thread) = (&now.program[point], thread.id.0);
        if code.action == Action::Inert && now.program.has_numbers {
            return Some(format!("thread t{thread} stops at `{}`", code.text));
        }
        Some(match code.written_label() == self.name {
            true => format!("thread t{thread} stands at {}", code.label),
            false => format!("thread t{thread} stands at `{}` (point {})", self.name, code.label),
        })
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
        self.points.iter().all(|&point| {
            solution.atom(point).is_none() || (solution.informed && solution.has_no_room_for(point))
        })
    }

    fn grounds(&self, solution: &Solution, _: usize) -> Vec<Ground> {
        let label = &self.name;
        let (formula, sentence) =
            match self.points.iter().any(|&point| solution.atom(point).is_some()) {
                true => (
                    format!("x{label} = 0"),
                    format!("The constraints of each class leave no room for a thread at {label}."),
                ),
                false => (
                    format!("env({label}) = ⊥"),
                    format!("No step that can happen launches a thread at {label}."),
                ),
            };
        vec![Ground::Other { formula, sentence, points: self.points.clone() }]
    }

    fn shortfall(&self, _: &Solution, _: &[Option<BigInt>]) -> String {
        "The analysis cannot rule out a thread there.".into()
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        Some(Suspects::Arrival(self.points.clone()))
    }
}

impl Forbidden for Unreachable {
    fn may_break(&self, point: Point, _: &dyn Fn(Variable, Variable) -> Option<bool>) -> bool {
        self.has(point)
    }

    fn value(&self) -> (String, Option<&'static str>) {
        (format!("x[{}]", self.name), None)
    }
}
