//! The constraints by which the paper's analysis proves a claim.

use super::{Constraint, Reason};
use crate::phrases::labels;
use crate::properties::{ForAnalysis, Ground, Solution};
use crate::wording::Wording;

pub const MOST_REASONS: usize = 24;

/// A reason that is in no class's table.
pub fn plain(text: String, sentence: String, points: Vec<String>) -> Reason {
    let constraint = Constraint {
        text,
        sentence,
        counters: Vec::new(),
        points,
        changed: false,
        assertion: None,
    };
    Reason { class: None, constraint }
}

pub fn reasons(solution: &Solution, claim: &dyn ForAnalysis) -> Vec<Reason> {
    let (wording, mut reasons) = (Wording(solution), Vec::new());
    for ground in claim.grounds(solution, MOST_REASONS) {
        let reason = match ground {
            Ground::Fact(unit, fact) => {
                Reason { class: Some(wording.class(&unit)), constraint: wording.fact(&fact) }
            }
            Ground::Other { formula, sentence, points } => {
                plain(formula, sentence, labels(&solution.program, &points))
            }
        };
        if !reasons.contains(&reason) {
            reasons.push(reason);
        }
        if reasons.len() == MOST_REASONS {
            break;
        }
    }
    reasons
}
