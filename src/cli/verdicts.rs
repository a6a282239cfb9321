//! The conclusions as text. They come last, where a terminal leaves them in sight.

use super::arguments::Check;
use super::tables::HEADING;
use super::terminal::{Page, inline};
use clap::builder::styling::{AnsiColor, Style};
use pitally::report::{
    AssertionReport, Caveat, Deadlock, Method, NetProof, Report, Severity, Step, Verdict,
};

/// With their assertions, these fill a terminal.
const FIRST_FINDINGS: usize = 10;
const MOST_STATES: usize = 6;

const VERDICTS: [(Verdict, &str, AnsiColor); 3] = [
    (Verdict::Proved, "proved", AnsiColor::Green),
    (Verdict::Violated, "violated", AnsiColor::Red),
    (Verdict::Unknown, "unknown", AnsiColor::Yellow),
];

pub fn write(page: &mut Page, report: &Report, arguments: &Check) {
    if report.assertions.is_empty() {
        findings(page, report, if arguments.all_findings { usize::MAX } else { FIRST_FINDINGS });
    } else {
        for assertion in &report.assertions {
            verdict(page, assertion);
        }
        page.gap().line(&tally(report));
        if let Some(advice) = report.reading.choices.first().and_then(|first| first.advice.as_ref())
        {
            page.line(&format!("To settle the reading: {}.", inline(advice)));
        }
    }
    if report.out_of_time {
        page.line("The time budget ran out.");
    }
    // The tables have pushed the warnings out of sight.
    let mut warnings = report.diagnostics.iter().filter(|each| each.severity == Severity::Warning);
    if let Some(first) = warnings.next() {
        let more = match warnings.count() {
            0 => String::new(),
            more => format!(" (and {more} more above)"),
        };
        page.styled(AnsiColor::Yellow.on_default().bold(), "Mind the warning");
        page.line(&format!(" on line {}: {}{more}.", first.span.line, first.message));
    }
}

fn findings(page: &mut Page, report: &Report, most: usize) {
    if !report.findings.is_empty() {
        page.gap().styled(HEADING, "Findings").line("");
    }
    // The best of each kind, then the second best: many of one kind would hide the rest.
    let kinds = report.findings.chunk_by(|a, b| a.kind == b.kind);
    let ranks: Vec<_> = kinds.flat_map(|kind| 0..kind.len()).collect();
    let mut shown: Vec<_> = (0..ranks.len()).collect();
    shown.sort_by_key(|&position| ranks[position]);
    shown.truncate(most);
    shown.sort();
    for finding in shown.into_iter().map(|position| &report.findings[position]) {
        page.line(&format!("  {}", finding.text));
        if let Some(assertion) = &finding.assertion {
            page.line(&format!("    {assertion};"));
        }
        if let Some(deadlock) = &finding.deadlock {
            run(page, finding.run.as_deref().unwrap_or_default());
            stuck_threads(page, deadlock);
        }
    }
    if report.findings.len() > most {
        page.line(&format!("  --all-findings prints {} more.", report.findings.len() - most));
    }
    page.gap().line("The model has no assertion.");
}

pub fn word(page: &mut Page, verdict: Verdict) {
    let [.., unknown] = VERDICTS;
    let (_, word, colour) = VERDICTS.into_iter().find(|each| each.0 == verdict).unwrap_or(unknown);
    page.styled(colour.on_default().bold(), word);
}

fn verdict(page: &mut Page, assertion: &AssertionReport) {
    word(page.gap(), assertion.verdict);
    for (position, caveat) in assertion.caveats.iter().enumerate() {
        page.styled(
            AnsiColor::Yellow.on_default().bold(),
            if position == 0 { ", but" } else { ", and" },
        );
        page.styled(Style::new(), &format!(" {}", clause(caveat)));
    }
    page.line(&format!(": {}", inline(&assertion.text)));
    page.line(&format!("  {}", assertion.summary));

    for reason in &assertion.reasons {
        let class = reason.class.as_ref().map(|class| format!("in {class}: ")).unwrap_or_default();
        let text = match assertion.method {
            Some(Method::Lemmas) => &reason.constraint.sentence,
            _ => &reason.constraint.text,
        };
        page.line(&format!("    {class}{}", inline(text)));
    }
    for net in &assertion.nets {
        net_proof(page, net);
    }
    if assertion.verdict == Verdict::Proved
        && !matches!(assertion.method, Some(Method::Analysis | Method::Lemmas))
    {
        page.line(&format!("  By the paper's analysis alone: {}", assertion.analysis));
    }
    for loss in &assertion.losses {
        let place =
            loss.span.as_ref().map(|span| format!("line {}: ", span.line)).unwrap_or_default();
        page.line(&format!("  {place}{}", inline(&loss.text)));
    }
    run(page, assertion.run.as_deref().unwrap_or_default());
    if let Some(deadlock) = &assertion.deadlock {
        stuck_threads(page, deadlock);
    }
    for remedy in &assertion.remedies {
        page.line(&format!("  - {} ({})", remedy.text, flags(&remedy.options)));
    }
}

fn run(page: &mut Page, steps: &[Step]) {
    let width = steps.len().to_string().len();
    for (number, step) in (1..).zip(steps) {
        page.line(&format!("    {number:width$}. {}", inline(&step.text)));
    }
}

fn stuck_threads(page: &mut Page, deadlock: &Deadlock) {
    for thread in &deadlock.threads {
        page.line(&format!("  {}", inline(&thread.text)));
    }
    if deadlock.omitted > 0 {
        page.line(&format!("  {} more are stuck.", deadlock.omitted));
    }
    if let Some(except) = &deadlock.except {
        page.line(&format!("  If it is harmless that they wait, write `{}`.", inline(except)));
    }
}

/// A caveat's sentence, to stand inside another.
fn clause(caveat: &Caveat) -> String {
    let mut letters = caveat.text.trim_end_matches('.').chars();
    let first = letters.next().unwrap_or(' ').to_ascii_lowercase();
    inline(&format!("{first}{} (line {})", letters.as_str(), caveat.span.line))
}

fn net_proof(page: &mut Page, net: &NetProof) {
    let text = |name: &String| {
        net.places.iter().find(|place| place.name == *name).map(|place| inline(&place.text))
    };
    for state in net.states.iter().take(MOST_STATES) {
        let threads: Vec<_> = state.columns.iter().flatten().filter_map(text).collect();
        page.line(&format!(
            "      {}",
            if threads.is_empty() { "0".into() } else { threads.join(" | ") }
        ));
    }
    if let Some(rest) = (net.state_count as usize).checked_sub(MOST_STATES).filter(|&rest| rest > 0)
    {
        page.line(&format!("      and {rest} more"));
    }
    if net.states.is_empty() {
        for place in &net.places {
            page.line(&format!("      {}: {}", inline(&place.name), inline(&place.text)));
        }
    }
}

/// The flags that set these options.
fn flags(options: &pitally::Options) -> String {
    let json = serde_json::json!(options);
    let flags = json.as_object().into_iter().flatten().map(|(name, value)| {
        let words = name.chars().map(|letter| match letter.is_uppercase() {
            true => format!("-{}", letter.to_lowercase()),
            false => letter.into(),
        });
        format!(
            "--{} {}",
            words.collect::<String>(),
            value.to_string().replace(['"', '[', ']'], "")
        )
    });
    flags.collect::<Vec<_>>().join(" ")
}

fn tally(report: &Report) -> String {
    let counts = VERDICTS.iter().filter_map(|(verdict, word, _)| {
        let alike = || report.assertions.iter().filter(|each| each.verdict == *verdict);
        match (alike().count(), alike().filter(|each| !each.caveats.is_empty()).count()) {
            (0, _) => None,
            (count, 0) => Some(format!("{count} {word}")),
            (count, doubted) => Some(format!("{count} {word} ({doubted} with a caveat)")),
        }
    });
    counts.collect::<Vec<_>>().join(", ") + "."
}
