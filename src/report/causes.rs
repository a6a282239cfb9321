//! The one cause for which an assertion is unknown, in words that need no knowledge of the methods.

use super::Loss;
use super::advice::{ending, linked_structure};
use super::places::Places;
use super::wording::{Wording, step_text};
use crate::analysis::contents::Kind;
use crate::analysis::environment::Set;
use crate::analysis::partition::Unit;
use crate::meter;
use crate::phrases::labels;
use crate::program::{Action, Point, Program};
use crate::properties::{Claim, Link, Solution, Subject, Suspects};
use crate::provers::{Confusion, Inconclusive, Verification};
use crate::syntax::ast::Strategy;

/// A sentence, and the points that it speaks of.
type Cause = (String, Vec<Point>);

pub fn cause(verification: &Verification, places: &Places, index: usize) -> Option<Loss> {
    let (program, status) = (&*verification.model.program, &verification.statuses[index]);
    let claim = &verification.model.assertions[index].claim;
    let plain = |text: &str| (text.to_owned(), Vec::new());
    let (text, points) = match (linked_structure(verification, index), &status.inconclusive) {
        (Some(link), _) => linked(program, &link),
        (_, Some(Inconclusive::Spurious(Some(confusion)))) => confused(program, confusion),
        (_, Some(Inconclusive::Spurious(None)))
            if claim.cases().iter().any(|case| case.len() > 1) =>
        {
            plain(
                "pitally adds up some of the comparisons that must hold at once, and does not keep apart all the names of one restriction.",
            )
        }
        (_, Some(Inconclusive::Spurious(None))) if program.calculus.is_nested() => plain(
            "It rests on what each of many ambients holds, or on the contents of a dissolved one moving all at once. pitally follows only a few ambients at a time, and moves contents one by one.",
        ),
        (_, Some(Inconclusive::Spurious(None))) if !program.is_protocol => plain(
            "It rests on keeping apart the many names that one restriction makes, and pitally follows only a few of them at a time.",
        ),
        (_, Some(Inconclusive::OutOfWork)) if !program.is_protocol => {
            plain("The search for a proof ran out of work.")
        }
        (_, Some(Inconclusive::TooLarge)) if program.context.is_none() => plain(
            "The model, or a number in the assertion, is too large for the methods that could prove it.",
        ),
        (_, None)
            if status.scope.is_some()
                && verification.methods.extra
                && program.calculus.is_nested()
                && !program.has_only_top_names() =>
        {
            plain(
                "pitally counts together the ambients that different copies make, so it loses which of them share a private name.",
            )
        }
        _ => in_analysis(verification, claim)?,
    };
    let span = points.first().map(|&point| places.span(program[point].span));
    Some(Loss { text, span, points: labels(program, &points) })
}

fn linked(program: &Program, &Link { restriction, point }: &Link) -> Cause {
    let text = format!(
        "The names of `(new {})` are linked to each other by `{}`, as in a list or a tree. pitally cannot prove what rests on the shape of such a structure.",
        program[restriction].text, program[point].text
    );
    (text, vec![point])
}

fn confused(program: &Program, Confusion { step, names, in_guard, .. }: &Confusion) -> Cause {
    let (made, quoted) = (&program[names.0.restriction].text, quoted_step(program, step));
    let text = match in_guard {
        true => format!(
            "After the step {quoted}, a guard compares names that `(new {made})` makes. pitally cannot work out whether they are the same, so it must allow for both answers."
        ),
        false => format!(
            "pitally does not keep apart all the names that `(new {made})` makes. So it must allow for the step {quoted} even between threads that hold different ones."
        ),
    };
    (text, step.to_vec())
}

fn in_analysis(verification: &Verification, claim: &Claim) -> Option<Cause> {
    claim.for_analysis()?;
    // One class for the whole system cannot bound what is counted by name or by ambient, whatever it widens.
    let is_apt = |solution: &&Solution| {
        (solution.partition.strategy == Strategy::Nothing)
            == matches!(claim.subject(), Some(Subject::All))
    };
    match verification.confirmed().find(is_apt).or_else(|| verification.confirmed().last()) {
        Some(_) if meter::is_over() => None,
        Some(solution) => first_excess(solution, claim),
        None => Some((ending(&verification.solutions[0]), Vec::new())),
    }
}

fn quoted_step(program: &Program, points: &[Point]) -> String {
    let text = step_text(program, points, |index| program[points[index]].text.clone());
    format!("`{text}` ({})", labels(program, points).join(","))
}

/// Where the analysis came to allow what the claim forbids: a widening, or else a step.
fn first_excess(solution: &Solution, claim: &Claim) -> Option<Cause> {
    let (program, iterates, wording) = (&solution.program, &solution.iterates, Wording(solution));
    let suspects = claim.for_analysis()?.suspects(solution)?;
    let points = match &suspects {
        Suspects::Counters(points) | Suspects::Arrival(points) | Suspects::Environments(points) => {
            points
        }
        Suspects::Leak(secrets) => return first_leak(solution, secrets),
        Suspects::Known(text, points) => return Some((text.clone(), points.clone())),
    };
    meter::spend(iterates.size / 8);
    let is_named = |point: &Point| points.binary_search(point).is_ok();
    let partition = &solution.partition.text;
    let widened = iterates.units(iterates.last()).filter(|_| matches!(suspects, Suspects::Counters(_))).find_map(|unit| {
        if let (Some(Subject::Ambient(places, _)), Unit::Inside(place, _)) = (claim.subject(), unit)
            && !places.contains(place)
        {
            return None;
        }
        let unbounded = solution.contents(unit, true)?;
        iterates.versions_of(unit).find_map(|version| {
            let mut moved = version.widened.iter().map(|entry| entry.0).filter(|counter| counter.kind() == Kind::Threads);
            let counter = moved.find(|&counter| wording.points(counter).iter().any(is_named) && unbounded.interval(counter).high.is_none())?;
            let (name, class) = (wording.counter(counter), wording.class(unit));
            let text = format!("Under `{partition}`, widening lifts the bound on {name} in the class {class} at iterate {}, and no equality brings it back.", version.since);
            Some((text, wording.points(counter)))
        })
    });
    widened.or_else(|| {
        let mut tried = iterates.tried.iter().enumerate().flat_map(|(index, tried)| tried.iter().map(move |each| (index, each)));
        let (index, culprit) = match suspects {
            Suspects::Arrival(_) => tried.find(|entry| entry.1.points().iter().any(is_named)),
            _ => tried.rfind(|entry| entry.1.points().iter().any(is_named)),
        }?;
        let step = iterates.steps.kind(culprit.step);
        let text = format!(
            "Under `{partition}`, iterate {index} allows the step {}. Each class is known on its own, by bounds and equalities, so a reason that relates two classes or says “either … or” is lost.",
            quoted_step(program, step)
        );
        Some((text, step.to_vec()))
    })
}

/// The step by which the context first learns a secret, as far as the analysis can tell.
fn first_leak(solution: &Solution, secrets: &Set) -> Option<Cause> {
    let (program, iterates) = (&solution.program, &solution.iterates);
    let context = program.context.as_ref()?.point;
    let knows = |&index: &usize| {
        iterates.atom(context, index).is_some_and(|known| known.1.labels(0).meets(secrets))
    };
    let index = (0..=iterates.last()).find(knows)?;
    let tells = |point: &Point| {
        let told = if let Action::Seal { fields, .. } = &program[*point].action {
            fields
        } else {
            program[*point].message()
        };
        told.iter()
            .any(|&name| solution.labels(*point, name).is_some_and(|labels| labels.meets(secrets)))
    };
    let steps = iterates.tried[index].iter().filter(|tried| tried.points().contains(&context));
    let point = steps.map(|tried| iterates.steps.kind(tried.step)[0]).find(tells)?;
    let text = format!(
        "In iterate {index}, the step {} tells it. The analysis tells the names of one restriction apart only by the names in use where they were made. Separate restrictions for honest and other partners may help.",
        quoted_step(program, &[point])
    );
    Some((text, vec![point]))
}
