//! The cases of an abstract step, explained.

use super::wording::Wording;
use super::{Case, CaseClass, Fate, WholeCase};
use crate::analysis::contents::{Change, Counter, Kind};
use crate::analysis::environment::Role;
use crate::analysis::fixpoint::{
    self, ClassOfCase, Note, PartitionCase, Post, Problem, Reader, StepContext,
};
use crate::analysis::partition::StepId;
use crate::phrases::{labels, listed};
use crate::properties::Solution;
use crate::sorted::StableSort;

const MOST_CASES: usize = 200;

/// Applies `step` again to the iterate that it was tried on, this time taking notes.
fn retry(problem: Problem, solution: &Solution, iterate: usize, step: StepId, whole: bool) -> Post {
    let state = Reader::new(&solution.iterates, iterate);
    let post =
        Post { notes: Some(Vec::new()), partition_cases: whole.then(Vec::new), ..Post::default() };
    StepContext::run(problem, &state, &solution.iterates.steps, Some(step), post)
}

pub fn cases(problem: Problem, solution: &Solution, iterate: usize, step: StepId) -> Vec<Case> {
    let mut notes = retry(problem, solution, iterate, step, false).notes.unwrap_or_default();
    notes.stable_sort_by_key(|note| fate(&note.outcome) as u8);
    let mut cases = Vec::<Case>::new();
    for case in notes.iter().map(|note| case(solution, note)) {
        // Under another outcome of the guards, the same threads can meet another fate.
        let repeats = |known: &Case| {
            known.class == case.class
                && known.threads == case.threads
                && (case.fate != Fate::Kept || *known == case)
        };
        if !cases.iter().any(repeats) {
            cases.push(case);
        }
        if cases.len() == MOST_CASES {
            break;
        }
    }
    cases
}

pub fn wholes(
    problem: Problem,
    solution: &Solution,
    iterate: usize,
    step: StepId,
) -> Vec<WholeCase> {
    let post = retry(problem, solution, iterate, step, true);
    let mut cases = Vec::new();
    for case in post.partition_cases.iter().flatten().map(|case| whole(solution, case, post.fired))
    {
        if !case.classes.is_empty() && !cases.contains(&case) && cases.len() < MOST_CASES {
            cases.push(case);
        }
    }
    cases.stable_sort_by_key(|case| case.fate as u8);
    cases
}

fn whole(solution: &Solution, classes: &PartitionCase, fired: bool) -> WholeCase {
    let wording = Wording(solution);
    let class = |ClassOfCase { unit, part, .. }: &ClassOfCase| {
        let mut effects = part.effects.to_vec();
        effects.stable_sort_by_cached_key(|effect| wording.order(effect.counter));
        let threads = |launched: bool| {
            let own = effects.iter().filter(|effect| (effect.role == Role::Launched) == launched);
            own.map(|effect| wording.counter(effect.counter)).collect()
        };
        let points: Vec<_> = effects.iter().flat_map(|one| wording.points(one.counter)).collect();
        CaseClass {
            class: wording.class(unit),
            used: threads(false),
            launched: threads(true),
            points: labels(&solution.program, &points),
        }
    };
    let (fate, explanation) = match classes.iter().find(|class| !class.survives) {
        Some(ClassOfCase { unit, part, .. }) => {
            let such = format!("class `{}`", wording.class(unit));
            (Fate::Contents, lack(wording, &such, &part.needs()))
        }
        None if !fired => (Fate::Contents, "The counts rule out these classes together.".into()),
        None if classes.iter().any(|class| !class.part.undecided.is_empty()) => {
            (Fate::Kept, "The analysis leaves open whether some of these classes are one.".into())
        }
        None => (Fate::Kept, String::new()),
    };
    let occupied = classes.iter().filter(|class| !class.part.effects.is_empty());
    WholeCase { classes: occupied.map(class).collect(), fate, explanation }
}

fn lack(wording: Wording, class: &str, needed: &[Counter]) -> String {
    if needed.is_empty() {
        return format!("No {class} exists yet.");
    }
    let threads = needed.iter().map(|&counter| format!("a thread at {}", wording.threads(counter)));
    let together = if needed.len() > 1 { " at the same time" } else { "" };
    format!("No {class} holds {}{together}.", listed(threads, "and"))
}

fn fate(fate: &fixpoint::CaseOutcome) -> Fate {
    use fixpoint::CaseOutcome::*;
    match fate {
        Kept { .. } => Fate::Kept,
        Lacks(_) | Unmatched => Fate::Contents,
        CannotMeet | Together(..) | Apart(..) => Fate::Environments,
    }
}

fn case(solution: &Solution, note: &Note) -> Case {
    use fixpoint::CaseOutcome::*;
    let wording = Wording(solution);
    let at = |counter: &Counter| wording.threads(*counter);
    let explanation = match &note.outcome {
        Kept { change, born } => effect(wording, change, *born),
        Lacks(needed) => lack(wording, "such class", needed),
        Unmatched => "The counts of another class rule out the rest of this case.".into(),
        CannotMeet => "These threads never act on the same name.".into(),
        Together(a, b) => format!(
            "The threads at {} and {} always have the same key, so this case cannot part them.",
            at(a),
            at(b)
        ),
        Apart(a, b) => format!(
            "The threads at {} and {} never have the same key, so this case cannot unite them.",
            at(a),
            at(b)
        ),
    };
    let mut threads = note.threads.clone();
    threads.stable_sort_by_cached_key(|&counter| wording.order(counter));
    threads.dedup();
    let points: Vec<_> = threads.iter().flat_map(|&counter| wording.points(counter)).collect();
    Case {
        class: note.unit.as_ref().map_or_else(|| "any".into(), |unit| wording.class(unit)),
        threads: threads.iter().map(|&counter| wording.counter(counter)).collect(),
        points: labels(&solution.program, &points),
        fate: fate(&note.outcome),
        explanation,
    }
}

fn effect(wording: Wording, change: &Change, born: bool) -> String {
    let shift = |shift: &[(Counter, i64)]| {
        let moved = shift.iter().filter(|entry| entry.0.kind() != Kind::Born);
        listed(
            moved.map(|&(counter, by)| {
                format!(
                    "{} {} {}",
                    wording.counter(counter),
                    if by < 0 { "loses" } else { "gains" },
                    by.abs()
                )
            }),
            "and",
        )
    };
    let mut parts: Vec<_> = born.then(|| "the class is born".to_owned()).into_iter().collect();
    parts.extend(Some(shift(&change.shift)).filter(|text| !text.is_empty()));
    parts.extend(change.optional.iter().map(|optional| format!("perhaps {}", shift(optional))));
    format!("Here {}.", if parts.is_empty() { "no count changes".into() } else { parts.join("; ") })
}
