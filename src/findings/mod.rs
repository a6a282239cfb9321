//! What is said of a model when nothing was asked: which points exclude each other, which
//! channels are bounded, what never runs, and where names go.

mod assertable;
mod bounds;
mod dead;
mod exclusions;
mod finder;
mod origins;
mod pairs;
mod threads;
mod tighter;

use crate::analysis::partition::Prior;
use crate::budget::Budget;
use crate::meter;
use crate::properties::Solution;
use crate::provers::Verification;
use crate::sorted::StableSort;
use crate::syntax::ast::{Calculus, Strategy};
use finder::{Finder, Lines, Weighed};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

pub use assertable::Assertable;
pub use finder::{Finding, FindingKind};
pub use tighter::{BoundSource, tighter_bounds};

/// Of each kind. Nobody reads further, and each costs a proof.
const MOST_FINDINGS: usize = 20;
/// For an analysis of the system as one class, if there has been none: some tens of milliseconds.
const WHOLE_SYSTEM_WORK: u64 = 3_000_000;

/// Once the `budget` runs out, those that are left to find are left out.
pub fn findings(verification: &Verification, lines: Lines, budget: &mut Budget) -> Vec<Finding> {
    let mut solutions: Vec<_> = verification.confirmed().collect();
    let Some(&first) = solutions.first() else { return Vec::new() };
    let mut finder = Finder::new(&first.program, solutions.clone(), lines);
    let whole = if finder.notable.len() > 1 { whole_system(verification, budget) } else { None };
    solutions.extend(&whole);
    finder.solutions = solutions;

    let pairs = pairs::find(&finder, budget);
    let others = exclusions::find(&finder, &pairs, budget);
    let bounds = match finder.program.calculus {
        Calculus::Pi | Calculus::Dpi => bounds::of_channels(&finder, budget),
        Calculus::Ambients | Calculus::Bioambients => bounds::of_ambients(&finder, budget),
    };
    let mut findings = Vec::new();
    for kind in [pairs, others, bounds, dead::points(&finder)] {
        findings.extend(best(kind));
    }
    findings.extend(dead::definitions(&finder));
    findings.extend(best(origins::find(&finder)));
    for finding in &mut findings {
        // A name or a label in an assertion can cover more than the finding speaks of.
        finding.assertion.take_if(|text| !finder.proves(text, budget));
    }
    findings
}

fn best(mut kind: Weighed) -> impl Iterator<Item = Finding> {
    kind.stable_sort_by_key(|(weight, _)| Reverse(*weight));
    let mut said = FxHashSet::default();
    let findings = kind.into_iter().map(|(_, finding)| finding);
    findings.filter(move |finding| said.insert(finding.text.clone())).take(MOST_FINDINGS)
}

/// A large model is analysed by channel alone, which relates no two points on different channels.
fn whole_system(verification: &Verification, budget: &mut Budget) -> Option<Solution> {
    let model = &verification.model;
    let partition = model.partitions.iter().find(|each| each.strategy == Strategy::Nothing)?;
    if verification.solutions.iter().any(|each| each.partition.strategy == Strategy::Nothing) {
        return None;
    }
    let (settings, activity) = (&verification.methods.settings, verification.shown().activity());
    let (solution, is_cut) = meter::limit(WHOLE_SYSTEM_WORK, || {
        Solution::new(model, partition, settings, (Prior::default(), 0), &mut |_| {
            budget.allows(activity)
        })
    });
    (!is_cut && solution.invariant.is_some()).then_some(solution)
}
