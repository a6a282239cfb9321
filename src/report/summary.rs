//! The report on a whole model, and the signs of life on the way to it.

use super::places::Places;
use super::{Calculus, Notation, Outcome, Phase, Point, Progress, Report};
use super::{advice, arities, findings, misleading, stalls, tables, verdicts};
use crate::analysis::fixpoint::{Cap, Ending};
use crate::budget::{Activity, Budget};
use crate::provers::Verification;
use crate::syntax::ast;

/// Runs that violate an assertion are left out unless the caller has `asked` for them.
/// `time_budget` is the one that ran out, if one did.
pub fn report(
    source: &str,
    verification: &Verification,
    asked: bool,
    time_budget: Option<u32>,
    budget: &mut Budget,
) -> Report {
    let (model, solution) = (&verification.model, verification.shown());
    let (program, places) = (&model.program, Places::new(source));
    let last = solution.invariant.as_ref().map(|_| solution.iterates.last());
    let point = |point: crate::program::Point| Point {
        label: program[point].label.clone(),
        text: program[point].text.clone(),
        span: places.span(program[point].span),
    };
    let findings = match model.assertions.is_empty() {
        true => findings::findings(verification, &places, budget),
        false => Vec::new(),
    };
    let stall = stalls::notice(solution);
    Report {
        version: 1,
        calculus: match program.calculus {
            ast::Calculus::Pi => Calculus::Pi,
            ast::Calculus::Ambients => Calculus::Ambients,
            ast::Calculus::Dpi => Calculus::Dpi,
            ast::Calculus::Bioambients => Calculus::Bioambients,
        },
        notation: Notation::from_syntax(model.notation),
        open: program.context.is_some(),
        stalls: stall.is_some(),
        diagnostics: model
            .diagnostics
            .iter()
            .chain(&stall)
            .chain(&arities::warnings(solution, model.notation))
            .chain(&misleading::warnings(verification, budget))
            .map(|diagnostic| places.diagnostic(diagnostic))
            .collect(),
        assertions: (0..model.assertions.len())
            .map(|index| verdicts::assertion(verification, &places, index, asked, time_budget))
            .collect(),
        partition: solution.partition.text.clone(),
        outcome: match solution.ending {
            Ending::Stationary if last.is_some() => Outcome::Fixpoint,
            Ending::Stationary => Outcome::Unconfirmed,
            Ending::OutOfIterates => Outcome::OutOfIterates,
            Ending::OutOfTime => Outcome::OutOfTime,
            Ending::Abandoned => Outcome::Abandoned,
            Ending::TooLarge(Cap::Steps) => Outcome::TooManySteps,
            Ending::TooLarge(_) => Outcome::TooLarge,
        },
        outcome_text: advice::ending(solution),
        out_of_time: budget.exhausted(),
        iterates: solution.iterates.last() as u32 + 1,
        widenings: tables::widenings(solution),
        points: tables::in_source_order(program).into_iter().map(point).collect(),
        classes: last.map(|last| tables::classes(solution, last)).unwrap_or_default(),
        environments: last.map(|last| tables::environments(solution, last)).unwrap_or_default(),
        findings,
    }
}

pub fn progress(activity: Activity) -> Progress {
    match activity {
        Activity::Iterating { partition, iterates } => Progress {
            phase: Phase::Iterating,
            subject: partition.into(),
            done: iterates as u32,
            total: None,
        },
        Activity::Solving { assertion, states } => Progress {
            phase: Phase::Solving,
            subject: assertion.into(),
            done: states as u32,
            total: None,
        },
        Activity::Searching { assertion, configurations, budget } => Progress {
            phase: Phase::Searching,
            subject: assertion.into(),
            done: configurations as u32,
            total: Some(budget as u32),
        },
    }
}
