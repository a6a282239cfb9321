//! `assert secret k`.

use crate::analysis::environment::Set;
use crate::phrases::{listed, restrictions};
use crate::program::Variable;
use crate::properties::resolve::Resolved;
use crate::properties::{ForAnalysis, Ground, Observation, Property};
use crate::properties::{Resolver, RunNames, SearchGoal, Solution, Suspects};
use crate::semantics::Name;
use crate::syntax::ast;
use num_bigint::BigInt;

/// The context never learns a name of these restrictions.
pub struct Secret(pub Set);

impl Secret {
    pub fn resolve(resolver: &Resolver, names: &[ast::Name]) -> Resolved<Self> {
        let secrets = names.iter().map(|name| resolver.made(name)).collect::<Resolved<Vec<_>>>()?;
        Ok(Self(secrets.iter().flatten().map(|restriction| restriction.0).collect()))
    }

    fn leak(&self, now: &Observation) -> Option<Name> {
        let mut known = now.configuration.ledger.known.iter().copied();
        known.find(|name| self.0.contains(name.restriction.0))
    }
}

impl Property for Secret {
    fn is_broken(&self, now: &Observation) -> bool {
        self.leak(now).is_some()
    }

    fn violation(&self, now: &Observation, names: &dyn RunNames) -> Option<String> {
        Some(format!("the context knows {}", names.name(self.leak(now)?)))
    }

    fn for_analysis(&self) -> Option<&dyn ForAnalysis> {
        Some(self)
    }

    fn for_search(&self) -> Option<SearchGoal> {
        Some(SearchGoal::Steps)
    }
}

impl ForAnalysis for Secret {
    fn is_proved(
        &self,
        solution: &Solution,
        _: &mut Vec<Option<BigInt>>,
        _: &mut dyn FnMut() -> bool,
    ) -> bool {
        solution.known().is_none_or(|known| !known.meets(&self.0))
    }

    fn is_vacuous(&self, solution: &Solution) -> bool {
        solution.origins(&self.0.iter().map(Variable).collect::<Vec<_>>()).is_empty()
    }

    fn grounds(&self, solution: &Solution, _: usize) -> Vec<Ground> {
        let known = solution.known().map(|known| restrictions(&solution.program, known));
        vec![Ground::Other {
            formula: format!("known ⊆ {{{}}}", known.unwrap_or_default().join(", ")),
            sentence: "Whatever the context takes, opens or sends, it only ever knows names of these restrictions.".into(),
            points: Vec::new(),
        }]
    }

    fn shortfall(&self, solution: &Solution, _: &[Option<BigInt>]) -> String {
        let mut leaked = self.0.clone();
        leaked.intersect(&solution.known().cloned().unwrap_or_default());
        let leaked = listed(restrictions(&solution.program, &leaked), "and");
        format!("The analysis cannot rule out that the context learns {leaked}.")
    }

    fn suspects(&self, _: &Solution) -> Option<Suspects> {
        Some(Suspects::Leak(self.0.clone()))
    }
}
