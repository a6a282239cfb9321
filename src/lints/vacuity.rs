//! The caveat on an assertion that holds for want of anything happening.

use super::caveat::{Caveat, CaveatKind, Verdict};
use crate::budget::Budget;
use crate::program::{Action, BinderKind, Point, Program};
use crate::properties::{Claim, Count, Quantity, Solution, Subject, Suspects, WrittenCounter};
use crate::syntax::Span;
use num_traits::{Signed, Zero};

pub fn caveat(verdict: &Verdict, budget: &mut Budget) -> Option<Caveat> {
    let (claim, span) = (&verdict.assertion.claim, verdict.assertion.span);
    let solutions: Vec<_> = verdict.verification.confirmed().collect();
    let first = solutions.first()?;
    if !verdict.status.is_proved() || !budget.allows(first.activity()) {
        return None;
    }
    if claim.wants_run() {
        // It is violated, maybe only because the system is closed.
        return match claim.for_analysis()?.suspects(first)? {
            Suspects::Arrival(points) | Suspects::Counters(points) => stalled(verdict, &points),
            _ => None,
        };
    }
    let program = &*first.program;
    if solutions.iter().any(|solution| solution.is_vacuous(claim)) {
        let points = match claim {
            Claim::Alias(alias) => alias.pairs.iter().map(|pair| pair.0).collect(),
            Claim::Expected(expected) => expected.0.clone(),
            _ => Vec::new(),
        };
        return stalled(verdict, &points).or_else(|| Some(because(absence(program, claim)?, span)));
    }
    match claim {
        Claim::Secret(_) if program.context.is_none() => Some(because(
            "the system is closed: with no `public` line, there is no context to learn anything",
            span,
        )),
        Claim::Unreachable(claim) => stalled(verdict, &claim.points),
        Claim::Count(count) => idle_counter(verdict, &solutions, count, false, budget),
        Claim::Condition(_) => {
            let cases = claim.cases();
            let is_joined = |own| {
                cases.iter().any(|case| case.len() > 1 && case.iter().any(|miss| miss.0 == own))
            };
            let mut counts = claim.counts().iter().enumerate();
            counts.find_map(|(own, count)| {
                idle_counter(verdict, &solutions, count, is_joined(own), budget)
            })
        }
        _ => None,
    }
}

/// A count `is_joined` if it breaks the claim only together with another.
fn idle_counter(
    verdict: &Verdict,
    solutions: &[&Solution],
    count: &Count,
    is_joined: bool,
    budget: &mut Budget,
) -> Option<Caveat> {
    let first = solutions[0];
    let idle = count.counters.iter().filter(|counter| {
        eases(count, counter)
            && budget.allows(first.activity())
            && solutions.iter().any(|each| each.never_counts(&count.subject, &counter.terms))
    });
    let idle: Vec<_> = idle.collect();
    let stall = idle.iter().find_map(|counter| stalled(verdict, &points(counter)));
    stall.or_else(|| idle.iter().find_map(|counter| always_zero(first, count, counter, is_joined)))
}

fn because(cause: &str, span: Span) -> Caveat {
    Caveat { kind: CaveatKind::Vacuous, text: format!("It holds only because {cause}."), span }
}

/// The closed system waits on a free name before it reaches one of these points.
fn stalled(verdict: &Verdict, points: &[Point]) -> Option<Caveat> {
    let program = &verdict.verification.model.program;
    let (point, stall) =
        points.iter().find_map(|&point| Some((point, verdict.stalls.before(point)?)))?;
    let text = format!(
        "The system is closed, so it waits for ever on the free name `{}` and never reaches `{}`.",
        program[stall.name].text, program[point].text
    );
    Some(Caveat { kind: CaveatKind::Vacuous, text, span: program[stall.point].span })
}

/// What never comes to exist, unless that is the very thing that is claimed.
fn absence(program: &Program, claim: &Claim) -> Option<&'static str> {
    match claim {
        Claim::Origin(origin) if origin.allowed.is_empty() => None,
        Claim::Origin(_) => Some("its variable never receives a name"),
        Claim::Expected(points) if never_follows(program, points.0[0]) => None,
        Claim::Alias(_) | Claim::Expected(_) => Some("no thread ever stands at its point"),
        _ => Some("its subject is never created"),
    }
}

/// Whether nothing could establish the fact that is expected here, as in `expect Bad()`.
fn never_follows(program: &Program, point: Point) -> bool {
    let Action::Expect { fact: expected, .. } = &program[point].action else { return false };
    program.rules.is_empty()
        && !program.points.iter().any(
            |code| matches!(&code.action, Action::Assume(fact) if fact.predicate == expected.predicate),
        )
}

/// Whether the claim is the easier for this counter being 0. A lower bound on it is the harder.
fn eases(count: &Count, counter: &WrittenCounter) -> bool {
    counter.terms.first().is_none_or(|own| {
        count.terms.binary_search_by(|term| term.0.cmp(&own.0)).is_ok_and(|position| {
            count.goals.iter().any(|goal| (&count.terms[position].1 * goal.sign).is_positive())
        })
    })
}

/// The points that a counter names. `inputs` and `outputs` name none.
fn points(counter: &WrittenCounter) -> Vec<Point> {
    if !counter.text.contains('[') {
        return Vec::new();
    }
    let of_term = |quantity: &Quantity| match quantity {
        Quantity::Threads(point, _) => vec![*point],
        steps => steps.kinds().iter().flatten().copied().collect(),
    };
    counter.terms.iter().flat_map(|term| of_term(&term.0)).collect()
}

fn always_zero(
    solution: &Solution,
    count: &Count,
    counter: &WrittenCounter,
    is_joined: bool,
) -> Option<Caveat> {
    // That the counters stay at 0 can be the very thing that is asserted.
    let asks_for_zero = !is_joined
        && count.goals.iter().all(|goal| goal.bound.is_zero())
        && count.terms.iter().all(|term| term.1.sign() == count.terms[0].1.sign());
    if asks_for_zero && !is_on_another_name(&solution.program, count, counter) {
        return None;
    }
    let points = points(counter);
    let cause = match count.subject {
        _ if !points.is_empty() && points.iter().all(|&point| solution.atom(point).is_none()) => {
            "no thread ever gets there"
        }
        Subject::All => "what it counts never occurs",
        _ => "what it counts is never on the subject",
    };
    let text = format!("`{}` is always 0, because {cause}.", counter.text);
    Some(Caveat { kind: CaveatKind::Vacuous, text, span: counter.span })
}

/// Whether the text alone shows that the counted point acts on a name that is not the subject.
fn is_on_another_name(program: &Program, count: &Count, counter: &WrittenCounter) -> bool {
    let Subject::Names(own) = &count.subject else { return false };
    counter.text.starts_with('x')
        && counter.terms.iter().all(|term| {
            matches!(term.0, Quantity::Threads(_, Some(name))
                if program[name].kind != BinderKind::Parameter && !own.contains(&name))
        })
}
