//! The list of the kinds of assertion.

use super::kinds::{Alias, Expected, NeverStuck, Origin, Secret, Unreachable};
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

kinds!(Count, Origin, Alias, Unreachable, Secret, Expected, NeverStuck);

impl Resolver<'_> {
    pub fn claim(&self, claim: &ast::Claim) -> Resolved<Claim> {
        Ok(match claim {
            ast::Claim::Condition {
                mode: ast::Mode::Always,
                subject,
                condition: ast::Condition::Compare { left, comparison, right },
            } if *comparison != ast::Comparison::NotEqual => {
                let subject = self.subject(subject.as_ref().unwrap_or(&ast::Subject::All))?;
                Claim::Count(self.count(subject, left, *comparison, right)?)
            }
            ast::Claim::Condition { condition, .. } => {
                let message =
                    format!("`{}` is not answered yet", crate::syntax::condition_text(condition));
                return Err(Box::new(crate::syntax::Diagnostic::error(Span::default(), message)));
            }
            ast::Claim::Origin { variable, restrictions, input } => {
                Claim::Origin(Origin::resolve(self, variable, restrictions, input.as_ref())?)
            }
            ast::Claim::Alias { left, right, equal, point } => {
                Claim::Alias(Alias::resolve(self, left, *equal, right, point)?)
            }
            ast::Claim::Unreachable(label) => Claim::Unreachable(Unreachable(self.points(label)?)),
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

impl Assertion {
    /// Whether it counts over the whole system.
    pub fn is_total(&self) -> bool {
        self.claim.count().is_some_and(|count| matches!(count.subject, Subject::All))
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
        if let Some(count) = claim.count() {
            self.remember(program, count, transition);
        }
        claim.is_broken(&Observation { program, transition, configuration, monitor: self })
    }
}

impl Solution {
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
