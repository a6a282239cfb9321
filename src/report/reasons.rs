//! The constraints by which the paper's analysis proves a claim.

use super::wording::{Wording, fact_text, labels, listed, restrictions};
use super::{Constraint, Reason};
use crate::analysis::environment::Set;
use crate::program::{Action, Point};
use crate::properties::{Claim, Count};
use crate::provers::Solution;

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

pub fn reasons(solution: &Solution, claim: &Claim) -> Vec<Reason> {
    let program = &solution.program;
    let plain =
        |text, sentence, points: &[Point]| vec![plain(text, sentence, labels(program, points))];
    match claim {
        _ if solution.is_vacuous(claim) => Vec::new(),
        Claim::Count(count) => counting_reasons(solution, count),
        Claim::Expected(points) => derivation(solution, points),
        Claim::Secret(_) => {
            let known =
                solution.known().map(|known| restrictions(program, known)).unwrap_or_default();
            let sentence = "Whatever the context takes, opens or sends, it only ever knows names of these restrictions.";
            plain(format!("known ⊆ {{{}}}", known.join(", ")), sentence.into(), &[])
        }
        Claim::Origin { variables, .. } => {
            let (name, labels) =
                (&program[variables[0]].text, restrictions(program, &solution.origins(variables)));
            let sentence = format!(
                "Every step that can happen gives {name} a name of {}.",
                listed(labels.iter().cloned(), "or")
            );
            plain(format!("{name} ∈ {{{}}}", labels.join(", ")), sentence, &[])
        }
        Claim::Alias { pairs, equal } => {
            let (point, left, right) = pairs[0];
            let (label, left, right) =
                (program[point].written_label(), &program[left].text, &program[right].text);
            let (sign, words) =
                if *equal { ("=", "the same name") } else { ("≠", "different names") };
            plain(
                format!("{left} {sign} {right}"),
                format!("In the environments of point {label}, {left} and {right} are {words}."),
                &[point],
            )
        }
        Claim::Unreachable(points)
            if points.iter().any(|&point| solution.atom(point).is_some()) =>
        {
            let label = program[points[0]].written_label();
            plain(
                format!("x{label} = 0"),
                format!("The constraints of each class leave no room for a thread at {label}."),
                points,
            )
        }
        Claim::Unreachable(points) => {
            let label = program[points[0]].written_label();
            plain(
                format!("env({label}) = ⊥"),
                format!("No step that can happen launches a thread at {label}."),
                points,
            )
        }
    }
}

/// The assumptions and the rules that an expected fact rests on, and then that fact.
fn derivation(solution: &Solution, points: &[Point]) -> Vec<Reason> {
    let program = &solution.program;
    let grounds = points
        .iter()
        .filter_map(|&point| solution.grounds(point))
        .fold(Set::default(), |all, more| all.union(&more));
    let ground = |number: u32| match (number as usize).checked_sub(program.points.len()) {
        Some(rule) => plain(
            program.rules[rule].text.clone(),
            "This rule is applied on the way.".into(),
            Vec::new(),
        ),
        None => {
            let code = &program[Point(number)];
            let sentence = format!(
                "Point {} states this first, and what it says of its names travels with them.",
                code.label
            );
            plain(code.text.clone(), sentence, vec![code.label.clone()])
        }
    };
    let mut reasons: Vec<_> = grounds.iter().take(MOST_REASONS - 1).map(ground).collect();
    let code = &program[points[0]];
    if let Action::Expect { fact, .. } = &code.action {
        let sentence = format!(
            "So it holds of the very names that any thread at {} has.",
            code.written_label()
        );
        reasons.push(plain(
            fact_text(program, fact, |name| program[name].text.clone()),
            sentence,
            labels(program, points),
        ));
    }
    reasons
}

fn counting_reasons(solution: &Solution, count: &Count) -> Vec<Reason> {
    let wording = Wording(solution);
    let mut reasons = Vec::new();
    for goal in &count.goals {
        for subject in solution
            .question(count, goal.sign)
            .subjects()
            .take(MOST_REASONS)
            .filter(|subject| subject.can_exist())
        {
            for (unit, fact) in subject.facts(&goal.bound) {
                let reason =
                    Reason { class: Some(wording.class(unit)), constraint: wording.fact(&fact) };
                if reasons.len() < MOST_REASONS && !reasons.contains(&reason) {
                    reasons.push(reason);
                }
            }
        }
    }
    if reasons.is_empty() {
        let sentence = "No count is ever negative, and the threads or steps that would break the assertion never occur there.".into();
        reasons.push(plain("counts ≥ 0".into(), sentence, Vec::new()));
    }
    reasons
}
