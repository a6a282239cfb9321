//! Each assertion's verdict, in words: why it holds, what breaks it, or what is known instead.

use super::places::Places;
use super::reasons::{self, plain};
use super::trace::Trace;
use super::{AssertionReport, Method, Search, Verdict, advice, deadlocks, nets};
use crate::properties::Claim;
use crate::provers::{Decision, SearchExtent, Verification};
use crate::wording::counted;

const MOST_NETS: usize = 4;

/// A violation is left out unless the caller has `asked` for the search.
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
    };
    const HOLDS: &str = "It holds in every reachable configuration";
    let for_analysis = assertion.claim.for_analysis();
    if let Some((proof, claim)) = status.proof.zip(for_analysis) {
        let solution = &verification.solutions[proof];
        report.verdict = Verdict::Proved;
        let partition = &solution.partition.text;
        report.method = Some(Method::Analysis);
        report.analysis = format!("The partition `{partition}` proves it.");
        report.partition = Some(partition.clone());
        if claim.is_vacuous(solution) {
            report.summary = "It holds only because what it speaks of never comes to exist.".into();
        } else {
            report.summary = format!("{HOLDS}, by the partition `{partition}`.");
            report.reasons = reasons::reasons(solution, claim);
        }
        return report;
    }
    report.analysis = match (for_analysis, verification.confirmed().last()) {
        (None, _) => "The analysis does not answer this kind of assertion.".into(),
        (_, None) => "The analysis did not reach a fixpoint, so it proves nothing.".into(),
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
            report.verdict = Verdict::Proved;
            (report.method, report.summary) = (method, format!("{HOLDS}, by {how}."));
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
        Some(Decision::Exhaustion) => {
            let visited =
                counted(search.map_or(0, |search| search.configurations), "configuration");
            let sentence = "The system is finite, up to the markers on its names, and no configuration breaks the assertion.";
            report.verdict = Verdict::Proved;
            report.method = Some(Method::Exhaustive);
            report.summary = format!("{HOLDS}: the search visited them all.");
            report.reasons.push(plain(visited, sentence.into(), Vec::new()));
        }
        Some(Decision::Run { moves, planned }) => {
            let trace = Trace::along(model, moves);
            let when = match moves.len() {
                0 => "From the start".into(),
                steps => format!("After {}", counted(steps, "step")),
            };
            let violation = assertion.claim.violation(&trace.observation(index), &trace);
            report.verdict = Verdict::Violated;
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
            report.summary = report.analysis.clone() + &search.map(searched).unwrap_or_default();
            report.losses = advice::losses(verification, places, index);
            report.remedies = advice::remedies(verification, index, time_budget);
            report.advice = report.remedies.iter().map(|remedy| remedy.text.clone()).collect();
        }
    }
    report
}

fn searched(search: SearchExtent) -> String {
    let configurations = counted(search.configurations, "configuration");
    match search.depth {
        _ if search.exhaustive => format!(
            " The search visited every reachable configuration ({}), and none breaks it.",
            search.configurations
        ),
        ..=1 => " It holds at the start; the search got no further.".into(),
        depth => format!(
            " No run of fewer than {} breaks it ({configurations} searched).",
            counted(depth, "step")
        ),
    }
}
