//! Each assertion's verdict, in words: why it holds, what breaks it, or what is known instead.

use super::places::Places;
use super::reasons::{self, plain};
use super::trace::Trace;
use super::wording::{counted, listed, restrictions};
use super::{AssertionReport, Method, Search, Verdict, advice, nets};
use crate::properties::monitor::{Violation, Watched};
use crate::properties::{Claim, Count, Goal, Subject};
use crate::provers::{AssertionStatus, Decision, Verification};
use num_bigint::BigInt;

const MOST_NETS: usize = 4;

/// A violation is left out unless the caller has `asked` for the search.
pub fn assertion(
    verification: &Verification,
    places: &Places,
    index: usize,
    asked: bool,
    time_budget: Option<u32>,
) -> AssertionReport {
    let (model, standing) = (&verification.model, &verification.statuses[index]);
    let assertion = &model.assertions[index];
    let hidden = !asked && standing.is_violated();
    let search = standing.search.filter(|_| !hidden && standing.proof.is_none());
    let mut report = AssertionReport {
        text: assertion.text.clone(),
        span: places.span(assertion.span),
        verdict: Verdict::Proved,
        summary: String::new(),
        partition: None,
        reasons: Vec::new(),
        run: None,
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
    if let Some(solution) = standing.proof.map(|proof| &verification.solutions[proof]) {
        let partition = &solution.partition.text;
        report.method = Some(Method::Analysis);
        report.analysis = format!("The partition `{partition}` proves it.");
        report.partition = Some(partition.clone());
        report.reasons = reasons::reasons(solution, &assertion.claim);
        report.summary = match solution.is_vacuous(&assertion.claim) {
            true => "It holds only because what it speaks of never comes to exist.".into(),
            false => format!("{HOLDS}, by the partition `{partition}`."),
        };
        return report;
    }
    report.analysis = established(verification, &assertion.claim, standing);
    match standing.decision.as_ref().filter(|_| !hidden) {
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
            (report.method, report.summary) = (method, format!("{HOLDS}, by {how}."));
        }
        Some(Decision::Exhaustion) => {
            let visited =
                counted(search.map_or(0, |search| search.configurations), "configuration");
            let sentence = "The system is finite, up to the markers on its names, and no configuration breaks the assertion.";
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
            let violation = trace
                .violation(index)
                .map(|violation| describe(&trace, &assertion.claim, violation));
            report.verdict = Verdict::Violated;
            report.method = Some(if *planned { Method::Plan } else { Method::Search });
            report.summary = format!("{when}, {}.", violation.unwrap_or_default());
            report.run = Some(trace.steps());
        }
        None => {
            report.verdict = Verdict::Unknown;
            report.summary = report.analysis.clone() + &search.map(searched).unwrap_or_default();
            report.losses = advice::losses(verification, places, index);
            report.remedies = advice::remedies(verification, index, time_budget);
            report.advice = report.remedies.iter().map(|remedy| remedy.text.clone()).collect();
        }
    }
    report
}

fn searched(search: crate::provers::Search) -> String {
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

fn describe(trace: &Trace, claim: &Claim, violation: &Violation) -> String {
    let program = &trace.machine.program;
    match (violation, claim) {
        (Violation::Sum { watched, name, value }, Claim::Count(count)) => {
            let name = name.map(|name| trace.name(name)).unwrap_or_default();
            let subject = match *watched {
                Watched::Name(_) if matches!(count.subject, Subject::Places(_)) => {
                    format!("at {name}")
                }
                Watched::Name(_) => format!("on {name}"),
                Watched::At(_, place) => format!("on {name} at {}", trace.name(place)),
                Watched::In(_, None) => format!("on {name} at the top level"),
                Watched::In(_, Some(id)) => {
                    format!("on {name} in {} (t{})", trace.ambient(id, trace.configuration()), id.0)
                }
                Watched::Instance(_) => format!("in the instance of {name}"),
                Watched::All => "in the whole system".into(),
                Watched::Inside(None) => "at the top level".into(),
                Watched::Inside(Some(id)) => {
                    format!("in {} (t{})", trace.ambient(id, trace.configuration()), id.0)
                }
            };
            format!("`{}` is {value} {subject}", count.sum)
        }
        (Violation::Binding(variable, name), _) => {
            format!("{} receives {}", program[*variable].text, trace.name(*name))
        }
        (Violation::Leak(name), _) => format!("the context knows {}", trace.name(*name)),
        (Violation::Thread(id, point), Claim::Expected(_)) => {
            let fact =
                trace.configuration().thread(*id).and_then(|thread| trace.fact(thread, *point));
            format!("thread t{} expects {}, which does not follow", id.0, fact.unwrap_or_default())
        }
        (Violation::Thread(id, point), Claim::Alias { equal, .. }) => {
            format!(
                "the two are {} in thread t{} at {}",
                if *equal { "different names" } else { "the same name" },
                id.0,
                program[*point].label
            )
        }
        (Violation::Thread(id, point), _) => {
            format!("thread t{} stands at {}", id.0, program[*point].label)
        }
        (Violation::Sum { value, .. }, _) => format!("the sum is {value}"),
    }
}

fn established(verification: &Verification, claim: &Claim, standing: &AssertionStatus) -> String {
    let Some(solution) = verification.confirmed().last() else {
        return "The analysis did not reach a fixpoint, so it proves nothing.".into();
    };
    let program = &solution.program;
    match claim {
        Claim::Count(count) => {
            let missed = count
                .goals
                .iter()
                .zip(&standing.bounds)
                .filter(|(goal, best)| best.as_ref().is_none_or(|best| *best > goal.bound));
            shortfall(count, &missed.collect::<Vec<_>>())
        }
        Claim::Origin { variables, .. } => {
            let labels = restrictions(program, &solution.origins(variables));
            format!(
                "The analysis shows only that {} is in {{{}}}.",
                program[variables[0]].text,
                labels.join(", ")
            )
        }
        Claim::Alias { equal, .. } => format!(
            "The analysis cannot rule out that the two are {}.",
            if *equal { "different names" } else { "the same name" }
        ),
        Claim::Unreachable(_) => "The analysis cannot rule out a thread there.".into(),
        Claim::Expected(_) => "The analysis cannot show that the fact holds there.".into(),
        Claim::Secret(secrets) => {
            let mut leaked = secrets.clone();
            leaked.intersect(&solution.known().cloned().unwrap_or_default());
            format!(
                "The analysis cannot rule out that the context learns {}.",
                listed(restrictions(program, &leaked), "and")
            )
        }
    }
}

/// What is known of a sum, given the goals that were `missed` and the best bound for each.
fn shortfall(count: &Count, missed: &[(&Goal, &Option<BigInt>)]) -> String {
    let limit = |goal: &Goal| if goal.sign > 0 { "at most" } else { "at least" };
    let Some((first, _)) = missed.first() else {
        return "Each half of the equality is proved, but by a different partition.".into();
    };
    let known = missed.iter().map(|(goal, best)| match best {
        Some(best) => format!("is {} {}", limit(goal), best * goal.sign),
        None => format!("has no known {} bound", if goal.sign > 0 { "upper" } else { "lower" }),
    });
    let asked = &first.bound * first.sign;
    format!("`{}` {}, where you asked for {asked}.", count.sum, listed(known, "and"))
}
