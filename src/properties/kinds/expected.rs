//! `expect Fact(a, b)`, which is written in the term.

use crate::analysis::environment::Set;
use crate::phrases::fact_text;
use crate::program::{Action, Point, Program};
use crate::properties::{ForAnalysis, Ground, Observation, Property};
use crate::properties::{RunNames, SearchGoal, Solution, Suspects};
use crate::semantics::Thread;
use crate::sorted::StableSort;
use num_bigint::BigInt;

/// Whenever a thread stands at one of these points, its fact follows.
pub struct Expected(pub Vec<Point>);

impl Expected {
    /// One for each `expect` that is written, covering its copies.
    pub fn all(program: &Program) -> Vec<Self> {
        let is_expect = |&point: &Point| matches!(program[point].action, Action::Expect { .. });
        let mut points: Vec<_> = program.all_points().filter(is_expect).collect();
        points.stable_sort_by_key(|&point| program[point].span.start);
        let copies = points.chunk_by(|&a, &b| program[a].span == program[b].span);
        copies.map(|copies| Self(copies.to_vec())).collect()
    }

    fn unmet<'a>(&self, now: &Observation<'a>) -> Option<(&'a Thread, Point)> {
        let (program, ledger) = (now.program, &now.configuration.ledger);
        now.offers().find(|&(thread, point)| {
            let Action::Expect { fact, .. } = &program[point].action else { return false };
            self.0.binary_search(&point).is_ok()
                && !ledger.lacks_facts
                && !ledger.facts.contains(&fact.map(|variable| thread.value(program, variable)))
        })
    }
}

impl Property for Expected {
    fn is_broken(&self, now: &Observation) -> bool {
        self.unmet(now).is_some()
    }

    fn violation(&self, now: &Observation, names: &dyn RunNames) -> Option<String> {
        let (thread, point) = self.unmet(now)?;
        let fact = names.fact(thread, point)?;
        Some(format!("thread t{} expects {fact}, which does not follow", thread.id.0))
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        Some(self)
    }

    fn for_search(&self) -> Option<SearchGoal> {
        Some(SearchGoal::Configurations)
    }
}

impl ForAnalysis for Expected {
    fn is_proved(
        &self,
        solution: &Solution,
        _: &mut Vec<Option<BigInt>>,
        _: &mut dyn FnMut() -> bool,
    ) -> bool {
        self.0.iter().all(|&point| solution.grounds(point).is_some())
    }

    fn is_vacuous(&self, solution: &Solution) -> bool {
        self.0.iter().all(|&point| solution.atom(point).is_none())
    }

    /// The assumptions and the rules that the fact rests on, and then that fact.
    fn grounds(&self, solution: &Solution, most: usize) -> Vec<Ground> {
        let program = &solution.program;
        let numbers = self.0.iter().filter_map(|&point| solution.grounds(point));
        let numbers = numbers.fold(Set::default(), |all, more| all.union(&more));
        let ground = |number: u32| match (number as usize).checked_sub(program.points.len()) {
            Some(rule) => Ground::Other {
                formula: program.rules[rule].text.clone(),
                sentence: "This rule is applied on the way.".into(),
                points: Vec::new(),
            },
            None => Ground::Other {
                formula: program[Point(number)].text.clone(),
                sentence: format!(
                    "Point {} states this first, and what it says of its names travels with them.",
                    program[Point(number)].label
                ),
                points: vec![Point(number)],
            },
        };
        let mut grounds: Vec<_> = numbers.iter().take(most - 1).map(ground).collect();
        let code = &program[self.0[0]];
        if let Action::Expect { fact, .. } = &code.action {
            grounds.push(Ground::Other {
                formula: fact_text(program, fact, |name| program[name].text.clone()),
                sentence: format!(
                    "So it holds of the very names that any thread at {} has.",
                    code.written_label()
                ),
                points: self.0.clone(),
            });
        }
        grounds
    }

    fn shortfall(&self, _: &Solution, _: &[Option<BigInt>]) -> String {
        "The analysis cannot show that the fact holds there.".into()
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        let text = "The analysis keeps the facts about a thread's own names, and about those that they were made with. It keeps only those that hold whichever way the thread came.";
        Some(Suspects::Known(text.into(), self.0.clone()))
    }
}
