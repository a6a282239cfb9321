//! The report on a whole model, and the signs of life on the way to it.

use super::places::Places;
use super::{AssertionReport, Caveat, CaveatKind, Decided, Finding, FindingKind, Verdict};
use super::{Calculus, Notation, Outcome, Phase, Point, Progress, Report};
use super::{advice, deadlocks, tables, verdicts};
use crate::analysis::fixpoint::{Cap, Ending};
use crate::budget::{Activity, Budget};
use crate::phrases::labels;
use crate::program::Program;
use crate::properties::Model;
use crate::provers::{News, Verification};
use crate::syntax::ast;
use crate::{findings, lints};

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
        true => findings::findings(verification, &|span| places.span(span).line, budget),
        false => Vec::new(),
    };
    let lints = lints::check(verification, budget);
    let assertion = |(index, caveats): (usize, &Vec<lints::Caveat>)| AssertionReport {
        caveats: caveats.iter().map(|each| caveat(each, &places)).collect(),
        ..verdicts::assertion(verification, &places, index, asked, time_budget)
    };
    Report {
        version: 1,
        calculus: match program.calculus {
            ast::Calculus::Pi => Calculus::Pi,
            ast::Calculus::Ambients => Calculus::Ambients,
            ast::Calculus::Dpi => Calculus::Dpi,
            ast::Calculus::Bioambients => Calculus::Bioambients,
        },
        notation: Notation::from_syntax(model.notation),
        reading: super::reading::reading(&model.reading, &places),
        open: program.context.is_some(),
        stalls: lints.stalls,
        diagnostics: lints.diagnostics.iter().map(|each| places.diagnostic(each)).collect(),
        assertions: lints.caveats.iter().enumerate().map(assertion).collect(),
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
        preview: false,
        iterates: solution.iterates.last() as u32 + 1,
        widenings: tables::widenings(solution),
        points: tables::in_source_order(program).into_iter().map(point).collect(),
        classes: tables::invariant(verification, budget),
        environments: last.map(|last| tables::environments(solution, last)).unwrap_or_default(),
        findings: (verification.survey.iter().flat_map(|it| deadlocks::findings(model, it)))
            .chain(findings.into_iter().map(|each| finding(each, program)))
            .collect(),
    }
}

fn caveat(caveat: &lints::Caveat, places: &Places) -> Caveat {
    Caveat {
        kind: match caveat.kind {
            lints::CaveatKind::Reading => CaveatKind::Reading,
            lints::CaveatKind::Vacuous => CaveatKind::Vacuous,
            lints::CaveatKind::Cryptography => CaveatKind::Cryptography,
        },
        text: caveat.text.clone(),
        span: places.span(caveat.span),
    }
}

fn finding(finding: findings::Finding, program: &Program) -> Finding {
    Finding {
        kind: match finding.kind {
            findings::FindingKind::Exclusion => FindingKind::Exclusion,
            findings::FindingKind::Bound => FindingKind::Bound,
            findings::FindingKind::Dead => FindingKind::Dead,
            findings::FindingKind::Origin => FindingKind::Origin,
        },
        text: finding.text,
        points: labels(program, &finding.points),
        assertion: finding.assertion,
        run: None,
        deadlock: None,
    }
}

pub fn progress(activity: Activity, model: &Model, news: Vec<News>) -> Progress {
    let (phase, subject, done, total) = match activity {
        Activity::Iterating { partition, iterates } => {
            (Phase::Iterating, partition, iterates, None)
        }
        Activity::Solving { assertion, states } => (Phase::Solving, assertion, states, None),
        Activity::Searching { assertion, configurations, budget } => {
            (Phase::Searching, assertion, configurations, Some(budget as u32))
        }
    };
    let decided = news.into_iter().map(|(index, is_true)| Decided {
        assertion: index as u32,
        text: model.assertions[index].text.clone(),
        verdict: if is_true { Verdict::Proved } else { Verdict::Violated },
    });
    Progress {
        phase,
        subject: subject.into(),
        done: done as u32,
        total,
        decided: decided.collect(),
    }
}
