//! Each assertion's verdict, in words: why it holds, what breaks it, or what is known instead.

use super::places::Places;
use super::reasons::{self, plain};
use super::trace::Trace;
use super::{AssertionReport, Method, Search, Verdict, advice, causes, deadlocks, nets};
use crate::phrases::counted;
use crate::properties::Claim;
use crate::provers::{Decision, SearchExtent, Verification};

const MOST_NETS: usize = 4;

/// The verdicts that a proof and a run give, and the words for them.
struct Words {
    by_proof: Verdict,
    by_run: Verdict,
    holds: &'static str,
    proves: &'static str,
    vacuous: &'static str,
    breaks: &'static str,
    breaks_assertion: &'static str,
    at_start: &'static str,
}

const WANTS_PROOF: Words = Words {
    by_proof: Verdict::Proved,
    by_run: Verdict::Violated,
    holds: "It holds in every reachable configuration",
    proves: "proves it",
    vacuous: "It holds only because what it speaks of never comes to exist.",
    breaks: "breaks it",
    breaks_assertion: "breaks the assertion",
    at_start: "It holds",
};

const WANTS_RUN: Words = Words {
    by_proof: Verdict::Violated,
    by_run: Verdict::Proved,
    holds: "It is so in no reachable configuration",
    proves: "rules it out",
    vacuous: "What it speaks of never comes to exist.",
    breaks: "gets there",
    breaks_assertion: "is as the assertion says",
    at_start: "It is not so",
};

/// A run is left out unless the caller has `asked` for the search.
pub fn assertion(
    verification: &Verification,
    places: &Places,
    index: usize,
    asked: bool,
    time_budget: Option<u32>,
) -> AssertionReport {
    let (model, status) = (&verification.model, &verification.statuses[index]);
    let assertion = &model.assertions[index];
    let hidden = !asked && status.is_violated();
    let search = status.search.filter(|_| !hidden && status.proof.is_none());
    let mut report = AssertionReport {
        text: assertion.text.clone(),
        span: places.span(assertion.span),
        verdict: Verdict::Unknown,
        summary: String::new(),
        partition: None,
        reasons: Vec::new(),
        run: None,
        deadlock: None,
        search: search.map(|search| Search {
            configurations: search.configurations as u32,
            depth: search.depth as u32,
            exhaustive: search.exhaustive,
        }),
        advice: Vec::new(),
        method: None,
        analysis: String::new(),
        nets: Vec::new(),
        losses: Vec::new(),
        remedies: Vec::new(),
        caveats: Vec::new(),
        exhausted_scope: None,
    };
    let words = if assertion.claim.wants_run() { &WANTS_RUN } else { &WANTS_PROOF };
    let holds = words.holds;
    let for_analysis = assertion.claim.for_analysis();
    if let Some((proof, claim)) = status.proof.zip(for_analysis) {
        let solution = &verification.solutions[proof];
        report.verdict = words.by_proof;
        let partition = &solution.partition.text;
        report.method = Some(Method::Analysis);
        report.analysis = format!("The partition `{partition}` {}.", words.proves);
        report.partition = Some(partition.clone());
        if claim.is_vacuous(solution) {
            report.summary = words.vacuous.into();
        } else {
            report.summary = format!("{holds}, by the partition `{partition}`.");
            report.reasons = reasons::reasons(solution, claim);
        }
        return report;
    }
    report.analysis = match (for_analysis, verification.confirmed().last()) {
        (None, _) => "The analysis does not answer this kind of assertion.".into(),
        (_, None) => "The analysis did not reach a fixpoint, so it proves nothing.".into(),
        _ if assertion.claim.wants_run() => {
            "The analysis does not rule it out, and only a run can prove it.".into()
        }
        (Some(claim), Some(solution)) => claim.shortfall(solution, &status.bounds),
    };
    match status.decision.as_ref().filter(|_| !hidden) {
        Some(Decision::Nets(proofs, _)) => {
            for proof in proofs.iter().take(MOST_NETS) {
                let (net, reasons) = nets::proof(&model.program, &assertion.claim, proof);
                report.nets.push(net);
                report.reasons.extend(reasons);
            }
            let method = proofs.iter().map(nets::method).max_by_key(|&method| method as u8);
            let how = match method {
                Some(Method::Forward) => "a list of all the states of its spotlight net",
                Some(Method::Backward) => "patterns that never occur in its spotlight net",
                _ => "a weighted sum that no step of its spotlight net raises",
            };
            report.verdict = words.by_proof;
            (report.method, report.summary) = (method, format!("{holds}, by {how}."));
        }
        Some(Decision::Lemmas(lemmas)) => {
            report.verdict = Verdict::Proved;
            report.method = Some(Method::Lemmas);
            report.summary =
                "Whatever has happened, each of these threads can still come to move.".into();
            report.reasons = deadlocks::reasons(&model.program, lemmas);
        }
        Some(Decision::Deadlock(deadlock)) => {
            let (view, run) = deadlocks::view(model, &assertion.claim, deadlock);
            report.verdict = Verdict::Violated;
            (report.method, report.summary) = (Some(Method::Search), view.text.clone());
            (report.run, report.deadlock) = (Some(run), Some(view));
        }
        Some(&Decision::Implied(premise)) => {
            let premise = &model.assertions[premise].text;
            let sentence = "This is proved, and its sum counts at least as much.";
            report.verdict = Verdict::Proved;
            report.method = Some(Method::Implication);
            report.summary = format!("{holds}, since `{premise}` does.");
            report.reasons.push(plain(premise.clone(), sentence.into(), Vec::new()));
        }
        Some(Decision::Exhaustion) => {
            let visited =
                counted(search.map_or(0, |search| search.configurations), "configuration");
            let sentence = format!(
                "The system is finite, up to the markers on its names, and no configuration {}.",
                words.breaks_assertion
            );
            report.verdict = words.by_proof;
            report.method = Some(Method::Exhaustive);
            report.summary = format!("{holds}: the search visited them all.");
            report.reasons.push(plain(visited, sentence, Vec::new()));
        }
        Some(Decision::Run { moves, planned }) => {
            let trace = Trace::along(model, moves);
            let when = match moves.len() {
                0 => "From the start".into(),
                steps => format!("After {}", counted(steps, "step")),
            };
            let violation = assertion.claim.violation(&trace.observation(index), &trace);
            report.verdict = words.by_run;
            report.method = Some(if *planned { Method::Plan } else { Method::Search });
            report.summary = format!("{when}, {}.", violation.unwrap_or_default());
            report.run = Some(trace.steps());
        }
        None if matches!(assertion.claim, Claim::NeverStuck(_)) => {
            (report.summary, report.losses) = deadlocks::shortfall(model, places, status);
            report.remedies = advice::remedies(verification, index, time_budget);
            report.advice = report.remedies.iter().map(|remedy| remedy.text.clone()).collect();
        }
        None => {
            report.summary = report.analysis.clone()
                + &search.map(|search| searched(search, words)).unwrap_or_default();
            report.losses = causes::cause(verification, places, index).into_iter().collect();
            report.remedies = advice::remedies(verification, index, time_budget);
            report.advice = report.remedies.iter().map(|remedy| remedy.text.clone()).collect();
        }
    }
    if let Some(size) =
        status.scope.filter(|_| !status.is_decided() && !status.has_doubtful_deadlock)
    {
        report.exhausted_scope = Some(size.into());
        report.summary = within_scope(size, assertion.claim.wants_run());
    }
    report
}

fn within_scope(size: u8, wants_run: bool) -> String {
    let known = if wants_run { "No run gets there" } else { "It holds" };
    let (copies, names) = if size == 1 { ("copy", "name") } else { ("copies", "names") };
    format!(
        "{known} with up to {size} {copies} of each replication, and {size} {names} from each restriction."
    )
}

fn searched(search: SearchExtent, Words { breaks, at_start, .. }: &Words) -> String {
    let configurations = counted(search.configurations, "configuration");
    match search.depth {
        _ if search.exhaustive => format!(
            " The search visited every reachable configuration ({}), and none {breaks}.",
            search.configurations
        ),
        ..=1 => format!(" {at_start} at the start; the search got no further."),
        depth => format!(
            " No run of fewer than {} {breaks} ({configurations} searched).",
            counted(depth, "step")
        ),
    }
}
