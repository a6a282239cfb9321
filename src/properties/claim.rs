//! The list of the kinds of assertion.

use super::kinds::{
    Alias, Condition, Expected, NeverStuck, Origin, Reachable, Secret, Unreachable,
};
use super::monitor::Monitor;
use super::resolve::Resolved;
use super::{Count, Observation, Property, Resolver, Solution, Subject};
use crate::meter;
use crate::program::Program;
use crate::semantics::{Configuration, Transition};
use crate::syntax::{Span, ast};

pub struct Assertion {
    pub text: String,
    pub span: Span,
    pub claim: Claim,
}

macro_rules! kinds {
    ($($kind:ident),*) => {
        /// What an assertion claims. Its lists of variables and points are sorted.
        pub enum Claim {
            $($kind($kind)),*
        }

        impl Claim {
            fn into_property(self) -> Box<dyn Property> {
                match self {
                    $(Claim::$kind(kind) => Box::new(kind)),*
                }
            }
        }

        impl std::ops::Deref for Claim {
            type Target = dyn Property;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Claim::$kind(kind) => kind),*
                }
            }
        }
    };
}

kinds!(Count, Condition, Reachable, Origin, Alias, Unreachable, Secret, Expected, NeverStuck);

impl Resolver<'_> {
    pub fn claim(&self, claim: &ast::Claim) -> Resolved<Claim> {
        Ok(match claim {
            ast::Claim::Condition { mode, subject, condition } => {
                let claim = self.condition(*mode, subject.as_ref(), condition)?;
                match mode {
                    ast::Mode::Reachable => Claim::Reachable(Reachable(claim.into_property())),
                    _ => claim,
                }
            }
            ast::Claim::Origin { variable, restrictions, input } => {
                Claim::Origin(Origin::resolve(self, variable, restrictions, input.as_ref())?)
            }
            ast::Claim::Alias { left, right, equal, point } => {
                Claim::Alias(Alias::resolve(self, left, *equal, right, point)?)
            }
            ast::Claim::Unreachable(label) => {
                Claim::Unreachable(Unreachable::resolve(self, label)?)
            }
            ast::Claim::Secret(names) => Claim::Secret(Secret::resolve(self, names)?),
            ast::Claim::NoDeadlock { except } => {
                Claim::NeverStuck(NeverStuck::all_but(self.program, self.all_points(except)?))
            }
            ast::Claim::NeverStuck(points) => {
                Claim::NeverStuck(NeverStuck::only(self.all_points(points)?))
            }
        })
    }
}

impl Resolver<'_> {
    /// That a condition always holds or, in any other mode, that it never does. The simplest kind that says so.
    fn condition(
        &self,
        mode: ast::Mode,
        subject: Option<&ast::Subject>,
        written: &ast::Condition,
    ) -> Resolved<Claim> {
        let (holds, about) =
            (mode == ast::Mode::Always, || self.subject(subject.unwrap_or(&ast::Subject::All)));
        Ok(match written {
            ast::Condition::Point(point) if !holds && subject.is_none() => {
                Claim::Unreachable(Unreachable::resolve(self, point)?)
            }
            ast::Condition::Compare { left, comparison, right }
                if holds && *comparison != ast::Comparison::NotEqual =>
            {
                Claim::Count(self.count(about()?, left, *comparison, right)?)
            }
            _ => Claim::Condition(Condition::resolve(self, about()?, written, holds)?),
        })
    }
}

impl Claim {
    /// If it is one comparison.
    pub fn count(&self) -> Option<&Count> {
        if let Claim::Count(count) = self { Some(count) } else { None }
    }

    pub fn subject(&self) -> Option<&Subject> {
        self.counts().first().map(|count| &count.subject)
    }
}

impl Assertion {
    /// Whether it counts over the whole system.
    pub fn is_total(&self) -> bool {
        matches!(self.claim.subject(), Some(Subject::All))
    }
}

impl Monitor {
    /// Takes in a transition, and says whether the run now breaks the claim.
    pub fn advance(
        &mut self,
        program: &Program,
        claim: &Claim,
        transition: &Transition,
        configuration: &Configuration,
    ) -> bool {
        self.remember(program, claim.counts(), transition);
        claim.is_broken(&Observation { program, transition, configuration, monitor: self })
    }
}

impl Solution {
    /// Whether no run breaks the claim. If it wants a run, that violates its assertion.
    pub fn proves(&self, claim: &Claim) -> bool {
        let proceed = &mut || !meter::is_over();
        self.invariant.is_some()
            && claim.for_analysis().is_some_and(|it| it.is_proved(self, &mut Vec::new(), proceed))
    }

    /// Whether what a claim speaks of never comes to exist.
    pub fn is_vacuous(&self, claim: &Claim) -> bool {
        claim.for_analysis().is_some_and(|claim| claim.is_vacuous(self))
    }
}
