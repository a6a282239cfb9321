//! A file, read and resolved: its program, its assertions and the partitions to try.

use super::{Assertion, Count, Solution};
use crate::analysis::fixpoint::{Abstraction, Problem, Proceed, Settings};
use crate::analysis::partition::{Partition, Prior, Steps};
use crate::program::{Action, Point, Program};
use crate::semantics::{Machine, Rules};
use crate::syntax::{Diagnostic, Notation, Reading};
use std::rc::Rc;

pub struct Model {
    pub program: Rc<Program>,
    pub notation: Notation,
    pub reading: Reading,
    pub assertions: Vec<Assertion>,
    /// One, unless the partition is `auto`.
    pub partitions: Vec<Rc<Partition>>,
    pub diagnostics: Vec<Diagnostic>,
    pub steps: &'static dyn Abstraction,
    pub rules: &'static dyn Rules,
}

impl Model {
    pub fn problem<'a>(&'a self, partition: &'a Partition, settings: &'a Settings) -> Problem<'a> {
        Problem { program: &self.program, partition, settings, calculus: self.steps }
    }

    /// No step yet, but counters set aside for those that the assertions speak of.
    pub fn named_steps(&self, prior: Prior) -> Steps {
        let counts = self.assertions.iter().flat_map(|assertion| assertion.claim.counts());
        let terms = counts.flat_map(Count::history_terms);
        Steps::new(terms.flat_map(|term| term.0.kinds()).cloned().collect(), prior)
    }

    pub fn has_totals(&self) -> bool {
        self.assertions.iter().any(Assertion::is_total)
    }

    /// The silent steps that the reader put before the branches that were no prefixes. Sorted.
    pub fn inserted_steps(&self) -> Vec<Point> {
        let is_inserted = |&point: &Point| {
            let code = &self.program[point];
            code.action == Action::Silent && code.span.start == code.span.end
        };
        match self.notation {
            // Its own tool chooses every branch by a silent step.
            Notation::Pisa => Vec::new(),
            _ => self.program.all_points().filter(is_inserted).collect(),
        }
    }

    pub fn machine(&self) -> Machine {
        Machine::new(Rc::clone(&self.program), self.rules)
    }
}

impl Solution {
    /// `stored` is the size of the iterates that the model's earlier analyses have left.
    pub fn new(
        model: &Model,
        partition: &Rc<Partition>,
        settings: &Settings,
        (prior, stored): (Prior, usize),
        proceed: Proceed,
    ) -> Self {
        let problem = model.problem(partition, settings);
        Self::solve(&model.program, partition, problem, (model.named_steps(prior), stored), proceed)
    }
}
