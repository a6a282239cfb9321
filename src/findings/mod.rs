//! What the invariants show when nothing was asked, best first.

mod assertable;
mod bounds;
mod dead;
mod exclusions;
mod finder;
mod origins;

use crate::budget::Budget;
use crate::properties::{Claim, Resolver};
use crate::provers::{Extent, Solution, Verification};
use crate::syntax::ast::Calculus;
use crate::syntax::parse_assertion;
use finder::{Finder, Lines};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

pub use assertable::Assertable;
pub use finder::{Finding, FindingKind};

/// Nobody reads further, and each costs a proof.
const MOST_FINDINGS: usize = 50;

/// Once the `budget` runs out, the bounds that are left to find are left out.
pub fn findings(verification: &Verification, lines: Lines, budget: &mut Budget) -> Vec<Finding> {
    let solutions = verification.solutions.iter().map(|solution| &**solution);
    let solutions: Vec<_> = solutions.filter(|solution| solution.invariant.is_some()).collect();
    let Some(first) = solutions.first() else { return Vec::new() };
    let finder = Finder::new(&first.program, &solutions, lines);
    let kinds = [
        exclusions::find(&finder, budget),
        match finder.program.calculus {
            Calculus::Pi | Calculus::Dpi => bounds::of_channels(&finder, budget),
            Calculus::Ambients | Calculus::Bioambients => bounds::of_ambients(&finder, budget),
        },
        dead::points(&finder),
        origins::find(&finder),
        dead::definitions(&finder),
    ];
    // The best of each kind come first, then the second best: many of one kind would hide the rest.
    let mut ranked = Vec::new();
    for mut kind in kinds {
        kind.sort_by_key(|(weight, _)| Reverse(*weight));
        ranked.extend(kind.into_iter().map(|(_, finding)| finding).enumerate());
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    let (resolver, mut said) = (Resolver::new(finder.program), FxHashSet::default());
    let distinct = ranked.into_iter().filter(|(_, finding)| said.insert(finding.text.clone()));
    let checked = |(_, mut finding): (usize, Finding)| {
        // A name or a label in an assertion can cover more than the finding speaks of.
        finding.assertion.take_if(|text| {
            let parsed = parse_assertion(text, finder.program.calculus).ok();
            let claim = parsed.and_then(|parsed| resolver.claim(&parsed.claim).ok());
            !claim.is_some_and(|claim| solutions.iter().any(|one| proves(one, &claim, budget)))
        });
        finding
    };
    distinct.take(MOST_FINDINGS).map(checked).collect()
}

fn proves(solution: &Solution, claim: &Claim, budget: &mut Budget) -> bool {
    let Some(count) = claim.count() else { return solution.proves(claim) };
    count.goals.iter().all(|goal| {
        solution.question(count, goal.sign).subjects().all(|subject| {
            budget.allows(solution.activity())
                && subject.extent_or(&goal.bound) <= Extent::AtMost(goal.bound.clone())
        })
    })
}
