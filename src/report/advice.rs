//! What can be done about an assertion that is unknown, and how an iteration ended.

use super::{Domain, Numeric, Options, Remedy};
use crate::analysis::fixpoint::{Cap, Ending, Settings};
use crate::phrases::counted;
use crate::properties::{Link, Solution};
use crate::provers::{self, Decision, Inconclusive, Verification, budgets};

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

/// The list or tree that keeps the other methods from proving the assertion, if there is one.
pub fn linked_structure(verification: &Verification, index: usize) -> Option<Link> {
    let (program, status) = (&verification.model.program, &verification.statuses[index]);
    // Until small scopes have been searched, the assertion may just as well be false.
    if !verification.methods.extra || status.scope.is_none() {
        return None;
    }
    let solution = verification.confirmed().last()?;
    let is_at_stake = |link: &Link| match &status.inconclusive {
        Some(Inconclusive::Spurious(Some(confusion))) => {
            confusion.step.iter().any(|&point| {
                let mut held =
                    program.interface(point).iter().filter_map(|&it| solution.labels(point, it));
                held.any(|labels| labels.contains(link.restriction.0))
            }) || confusion.names.0.restriction == link.restriction
        }
        _ => true,
    };
    solution.links().into_iter().find(is_at_stake)
}

/// What a larger search budget could do for the assertion, if anything.
fn gain_from_budget(verification: &Verification, index: usize) -> Option<&'static str> {
    let (program, status) = (&*verification.model.program, &verification.statuses[index]);
    let is_endless = program.context.is_some()
        || program.all_points().any(|point| program.is_copy(point))
        || status.keeps_growing;
    if verification.model.assertions[index].claim.wants_run() {
        Some("it can find a longer run, if you think that there is one")
    } else if matches!(status.inconclusive, Some(Inconclusive::OutOfWork)) && !program.is_protocol {
        Some("the search for a proof gets more work")
    } else if verification.methods.configurations < budgets::CONFIGURATIONS {
        Some("it is below the default, so a violation may have been missed")
    } else if is_endless {
        None
    } else {
        Some("if the system is finite, the search can then visit all of it")
    }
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
    if linked_structure(verification, index).is_some() && time_budget.is_none() {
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
        if let Some(outcome) = gain_from_budget(verification, index) {
            let options = Options { search_budget: Some(larger), ..Options::default() };
            remedies.push(remedy("Raise the search budget".into(), outcome, options));
        }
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
