//! The first things to say of a model with no assertion: whether it can deadlock, and what it can end as.

use super::stuck::describe;
use crate::deadlock::refutation::Pattern;
use crate::phrases::counted;
use crate::properties::Model;
use crate::properties::kinds::NeverStuck;
use crate::provers::Survey;
use crate::report::term::term;
use crate::report::trace::Trace;
use crate::report::{Finding, FindingKind};

/// So many letters of a term fit in a sentence.
const LONGEST_TERM: usize = 160;

fn plain(kind: FindingKind, text: String) -> Finding {
    Finding { kind, text, points: Vec::new(), assertion: None, run: None, deadlock: None }
}

pub fn findings(model: &Model, survey: &Survey) -> Vec<Finding> {
    let mut findings = Vec::new();
    if let Some(deadlock) = &survey.deadlock {
        let claim = NeverStuck::all_but(&model.program, Vec::new());
        let (view, run) = describe(model, Some(&claim), deadlock);
        let text = match deadlock.pattern {
            Pattern::LeftWaiting => format!("A thread can wait for ever. {}", view.text),
            _ => format!("It can deadlock. {}", view.text),
        };
        let points = view.threads.iter().map(|thread| thread.waits[0].point.clone()).collect();
        let finding = plain(FindingKind::Deadlock, text);
        findings.push(Finding { points, run: Some(run), deadlock: Some(view), ..finding });
    } else if survey.is_free {
        let text = "It never deadlocks: every thread that waits can always still come to move.";
        let assertion = Some("assert no deadlock".into());
        findings.push(Finding { assertion, ..plain(FindingKind::Deadlock, text.into()) });
    }
    let Some((ends, count)) = &survey.ends else { return findings };
    for (position, run) in ends.iter().enumerate() {
        let trace = Trace::along(model, run);
        let mut text = match (position, count) {
            (_, 1) => format!("If it ends, it ends as `{}`.", one_line(model, &trace)),
            (0, _) => format!("It can end as `{}`.", one_line(model, &trace)),
            _ => format!("It can also end as `{}`.", one_line(model, &trace)),
        };
        if position + 1 == ends.len() && *count > ends.len() {
            text += &format!(" It has {}.", counted(count - ends.len(), "other end"));
        }
        if findings.iter().all(|earlier| earlier.text != text) {
            findings.push(Finding { run: Some(trace.steps()), ..plain(FindingKind::Ending, text) });
        }
    }
    findings
}

fn one_line(model: &Model, trace: &Trace) -> String {
    let term = term(trace, model.notation);
    let lines: Vec<_> = term.lines.iter().map(|line| line.text.trim()).collect();
    let text = match (&lines[..], term.restrictions.as_str()) {
        ([], _) => "0".to_owned(),
        (_, "") => lines.join(" ").replace("[ ", "["),
        (_, names) => format!("{names}({})", lines.join(" ").replace("[ ", "[")),
    };
    match text.char_indices().nth(LONGEST_TERM) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
