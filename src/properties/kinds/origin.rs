//! `assert v in {a, b}`.

use crate::analysis::environment::Set;
use crate::phrases::{listed, restrictions};
use crate::program::{Point, Variable};
use crate::properties::resolve::Resolved;
use crate::properties::{ForAnalysis, Forbidden, Ground, NetGoal, Observation, Property};
use crate::properties::{Resolver, RunNames, SearchGoal, Solution, Suspects};
use crate::semantics::Name;
use crate::syntax::ast;
use num_bigint::BigInt;

/// These variables only receive names of these restrictions.
pub struct Origin {
    pub variables: Vec<Variable>,
    pub allowed: Set,
}

impl Origin {
    pub fn resolve(
        resolver: &Resolver,
        variable: &ast::Name,
        restrictions: &[ast::Name],
        input: Option<&ast::Name>,
    ) -> Resolved<Self> {
        let variables = match input {
            Some(input) => resolver.received(input, variable)?,
            None => resolver.variables(variable)?.to_vec(),
        };
        let allowed = restrictions.iter().map(|name| resolver.restrictions(name));
        let allowed = allowed.collect::<Resolved<Vec<_>>>()?;
        Ok(Self { variables, allowed: allowed.iter().flatten().map(|name| name.0).collect() })
    }

    fn stray(&self, now: &Observation) -> Option<(Variable, Name)> {
        let mut bound = now.transition.bound.iter().copied();
        bound.find(|&(variable, name)| self.forbids(variable, name.restriction))
    }

    /// The variable as it is written, and the restrictions that the analysis finds for it.
    fn found<'a>(&self, solution: &'a Solution) -> (&'a str, Vec<String>) {
        let program = &solution.program;
        (
            &program[self.variables[0]].text,
            restrictions(program, &solution.origins(&self.variables)),
        )
    }
}

impl Property for Origin {
    fn is_broken(&self, now: &Observation) -> bool {
        self.stray(now).is_some()
    }

    fn violation(&self, now: &Observation, names: &dyn RunNames) -> Option<String> {
        let (variable, name) = self.stray(now)?;
        Some(format!("{} receives {}", now.program[variable].text, names.name(name)))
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

impl ForAnalysis for Origin {
    fn is_proved(
        &self,
        solution: &Solution,
        _: &mut Vec<Option<BigInt>>,
        _: &mut dyn FnMut() -> bool,
    ) -> bool {
        self.allowed.includes(&solution.origins(&self.variables))
    }

    fn is_vacuous(&self, solution: &Solution) -> bool {
        solution.origins(&self.variables).is_empty()
    }

    fn grounds(&self, solution: &Solution, _: usize) -> Vec<Ground> {
        let (name, labels) = self.found(solution);
        vec![Ground::Other {
            formula: format!("{name} ∈ {{{}}}", labels.join(", ")),
            sentence: format!(
                "Every step that can happen gives {name} a name of {}.",
                listed(labels, "or")
            ),
            points: Vec::new(),
        }]
    }

    fn shortfall(&self, solution: &Solution, _: &[Option<BigInt>]) -> String {
        let (name, labels) = self.found(solution);
        format!("The analysis shows only that {name} is in {{{}}}.", labels.join(", "))
    }

    fn suspects(&self, solution: &Solution) -> Option<Suspects> {
        let program = &solution.program;
        let is_ours = |name| self.variables.binary_search(name).is_ok();
        let binds = |&point: &Point| {
            program[point].is_input() && program[point].message().iter().any(is_ours)
        };
        let input = program.all_points().find(binds)?;
        let text = format!(
            "The analysis keeps one set of names for each variable of a point, so it mixes all that `{}` can meet.",
            program[input].text
        );
        Some(Suspects::Known(text, vec![input]))
    }
}

impl Forbidden for Origin {
    fn watches(&self, variable: Variable) -> bool {
        self.variables.binary_search(&variable).is_ok()
    }

    fn forbids(&self, variable: Variable, restriction: Variable) -> bool {
        self.watches(variable) && !self.allowed.contains(restriction.0)
    }

    fn value(&self) -> (String, Option<&'static str>) {
        let meaning = "`breaches` counts the times that the variable receives another name.";
        ("breaches".into(), Some(meaning))
    }
}
