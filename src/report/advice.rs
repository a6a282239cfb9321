//! Why an assertion is unknown, and what can be done about it.

use super::places::Places;
use super::trace::Trace;
use super::wording::{Wording, step_text};
use super::{Domain, Loss, Numeric, Options, Remedy};
use crate::analysis::contents::Kind;
use crate::analysis::environment::Set;
use crate::analysis::fixpoint::{Cap, Ending, Settings};
use crate::meter;
use crate::phrases::{counted, labels};
use crate::program::{Action, Point, Program};
use crate::properties::{Claim, Model, Solution, Suspects};
use crate::provers::{self, Confusion, Decision, Inconclusive, Verification};

/// How many times larger a budget that ended is offered.
const LARGER: u32 = 10;

pub fn ending(solution: &Solution) -> String {
    let cause = match solution.ending {
        Ending::Stationary if solution.invariant.is_some() => {
            return "The last iterate is a fixpoint.".into();
        }
        Ending::Abandoned => {
            return "The iteration was slow, and was left unfinished once other methods had decided every assertion. Choose a partition to run it in full.".into();
        }
        Ending::Stationary => "The final check did not confirm the last iterate".into(),
        Ending::OutOfIterates => "The cap on iterates was reached before a fixpoint".into(),
        Ending::OutOfTime => "Time ran out before a fixpoint".into(),
        Ending::TooLarge(cap) => {
            let (before, noun, after) = match cap {
                Cap::Steps => (
                    "The model has",
                    "kind",
                    " of step, one for each input and output that may share a channel",
                ),
                Cap::Classes => (
                    "The keys make",
                    "abstract unit",
                    ", or too many ways to put a step's threads in them",
                ),
                Cap::Terms => ("The iterates would hold", "bound", " and terms"),
                Cap::NewTerms => ("One iterate would add", "bound", " and terms"),
                Cap::Width => ("A thread holds", "name", ""),
                Cap::Slots => ("The points' environments would hold", "name", ""),
            };
            format!("{before} over {}{after}", counted(cap.limit(), noun))
        }
    };
    format!("{cause}, so the iterates prove nothing.")
}

pub fn losses(verification: &Verification, places: &Places, index: usize) -> Vec<Loss> {
    let (model, status) = (&verification.model, &verification.statuses[index]);
    let loss = |(text, points): (String, Vec<Point>)| Loss {
        text,
        span: points.first().map(|&point| places.span(model.program[point].span)),
        points: labels(&model.program, &points),
    };
    let plain = |text: &str| (text.to_owned(), Vec::new());
    let in_net = status.inconclusive.as_ref().map(|inconclusive| match inconclusive {
        Inconclusive::Spurious(Some(confusion)) => confused(model, confusion),
        Inconclusive::Spurious(None) if model.assertions[index].claim.cases().iter().any(|case| case.len() > 1) => plain("The spotlight net has a path to it that is no run. The net takes different names of one restriction for the same, and adds up some of the comparisons that must hold at once."),
        Inconclusive::Spurious(None) => plain("The spotlight net breaks the assertion, but only by taking different names of one restriction for the same."),
        Inconclusive::TooLarge => plain("The spotlight net, or a number in the assertion, is past the limits."),
        Inconclusive::OutOfWork => plain("The work allowed for the spotlight net ran out."),
    });
    let in_analysis = match verification.confirmed().last() {
        _ if model.assertions[index].claim.for_analysis().is_none() => None,
        Some(_) if meter::is_over() => None,
        Some(solution) => first_excess(solution, &model.assertions[index].claim),
        None => Some((ending(&verification.solutions[0]), Vec::new())),
    };
    in_net.into_iter().chain(in_analysis).map(loss).collect()
}

fn quoted_step(program: &Program, points: &[Point]) -> String {
    let text = step_text(program, points, |index| program[points[index]].text.clone());
    format!("`{text}` ({})", labels(program, points).join(","))
}

fn confused(
    model: &Model,
    Confusion { run, step, names, in_guard }: &Confusion,
) -> (String, Vec<Point>) {
    let (trace, program) = (Trace::along(model, run), &model.program);
    let (first, second, step_text) =
        (trace.name(names.0), trace.name(names.1), quoted_step(program, step));
    let cause =
        format!("it cannot tell the names of `(new {})` apart", program[names.0.restriction].text);
    let text = match in_guard {
        true => format!(
            "After the step {step_text}, a guard compares {first} with {second}. The spotlight net lets it go the wrong way: {cause}."
        ),
        false => format!(
            "The spotlight net takes the step {step_text} with {first} for the input and {second} for the output: {cause}."
        ),
    };
    (text, step.to_vec())
}

/// Where the analysis came to allow what the claim forbids: a widening, or else a step.
fn first_excess(solution: &Solution, claim: &Claim) -> Option<(String, Vec<Point>)> {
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
            Suspects::Arrival(_) => tried.find(|entry| entry.1.points.iter().any(is_named)),
            _ => tried.rfind(|entry| entry.1.points.iter().any(is_named)),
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
fn first_leak(solution: &Solution, secrets: &Set) -> Option<(String, Vec<Point>)> {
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
    let steps = iterates.tried[index].iter().filter(|tried| tried.points.contains(&context));
    let point = steps.map(|tried| iterates.steps.kind(tried.step)[0]).find(tells)?;
    let text = format!(
        "In iterate {index}, the step {} tells it. The analysis tells the names of one restriction apart only by the names in use where they were made. Separate restrictions for honest and other partners may help.",
        quoted_step(program, &[point])
    );
    Some((text, vec![point]))
}

pub fn remedies(
    verification: &Verification,
    index: usize,
    time_budget: Option<u32>,
) -> Vec<Remedy> {
    let (methods, status) = (&verification.methods, &verification.statuses[index]);
    let remedy = |label: String, outcome: &str, options| Remedy {
        text: format!("{label}: {outcome}."),
        label,
        options,
    };
    let wants_run = verification.model.assertions[index].claim.wants_run();
    let (one, both) = match wants_run {
        true => ("it decides this", "they decide this"),
        false => ("it proves this", "they prove this"),
    };
    let seen = status.remedies.iter().map(|seen| match seen {
        provers::Remedy::Partition(name) => remedy(
            format!("Use the partition `{name}`"),
            one,
            Options { partition: Some((*name).into()), ..Options::default() },
        ),
        provers::Remedy::Settings(changed) => {
            let (label, options) = change(&methods.settings, changed);
            remedy(label.into(), one, options)
        }
        provers::Remedy::Defaults(name) => {
            let options = Options {
                partition: Some((*name).into()),
                ..change(&methods.settings, &Settings::default()).1
            };
            remedy(format!("Use the default settings and the partition `{name}`"), both, options)
        }
        provers::Remedy::ExtraMethods => remedy(
            "Turn the extra methods on".into(),
            "they decide this",
            Options { extra_methods: Some(true), ..Options::default() },
        ),
    });
    let mut remedies: Vec<_> = seen.collect();
    if !remedies.is_empty() || matches!(status.decision, Some(Decision::Run { .. })) {
        return remedies;
    }
    if let Some(allowed) = time_budget {
        let options = Options {
            time_budget_ms: Some(allowed.saturating_mul(LARGER).max(1000)),
            ..Options::default()
        };
        return vec![remedy("Allow more time".into(), "it ran out", options)];
    }
    if verification.solutions.iter().any(|solution| solution.ending == Ending::OutOfIterates) {
        let options =
            Options { widening: Some(true), max_iterates: Some(u32::MAX), ..Options::default() };
        remedies.push(remedy(
            "Widen, with no cap on iterates".into(),
            "only a fixpoint proves anything",
            options,
        ));
    }
    if status.search.is_some_and(|search| !search.exhaustive) && verification.is_finished() {
        if !methods.extra {
            let options = Options { extra_methods: Some(true), ..Options::default() };
            remedies.push(remedy(
                "Turn the extra methods on".into(),
                "they had only a short try at it",
                options,
            ));
        }
        // By default a packed search has gone further than the budget says.
        let is_net_short = matches!(status.inconclusive, Some(Inconclusive::OutOfWork));
        let searched =
            status.search.filter(|_| !is_net_short).map_or(0, |search| search.configurations);
        let larger = u32::try_from(methods.configurations.max(searched))
            .unwrap_or(u32::MAX)
            .saturating_mul(LARGER)
            .max(1000);
        let outcome = match status.inconclusive {
            Some(Inconclusive::OutOfWork) => "the spotlight net and the search both get more work",
            _ if wants_run => "it can find a longer run, if you think that there is one",
            _ => "it can find a longer run, if you suspect that this is false",
        };
        remedies.push(remedy(
            "Raise the search budget".into(),
            outcome,
            Options { search_budget: Some(larger), ..Options::default() },
        ));
    }
    remedies
}

/// The options that turn `old` into `new`, and the words for the last of them.
fn change(old: &Settings, new: &Settings) -> (&'static str, Options) {
    let (mut label, mut options) = ("", Options::default());
    if new.domain != old.domain {
        (label, options.domain) = ("Use the marker domain", Some(Domain::Markers));
    }
    if new.components != old.components {
        (label, options.numeric) =
            ("Use intervals and equalities together", Some(Numeric::Product));
    }
    if new.coalesced != old.coalesced {
        (label, options.coalesced) = ("Turn the coalesced product on", Some(true));
    }
    if new.thresholds != old.thresholds {
        (label, options.thresholds) = (
            "Use the default threshold",
            Some(new.thresholds.iter().map(|&value| value as u32).collect()),
        );
    }
    if new.max_iterates != old.max_iterates {
        // Without widening, the cap is a default that goes when widening comes back.
        let chosen =
            old.widening_delay.is_some() || old.max_iterates != Some(Settings::UNWIDENED_ITERATES);
        (label, options.max_iterates) = ("Lift the cap on iterates", chosen.then_some(u32::MAX));
    }
    if new.widening_delay != old.widening_delay {
        label = if old.widening_delay.is_none() { "Turn widening on" } else { "Delay widening" };
        (options.widening, options.widening_delay) =
            (Some(true), new.widening_delay.map(|delay| delay as u32));
    }
    (label, options)
}
