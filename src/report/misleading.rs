//! Warnings for assertions that hold, but perhaps not for the reason that their author has in mind.

use crate::budget::Budget;
use crate::program::{BinderKind, Program};
use crate::properties::{Assertion, Claim, Count, Quantity, Subject, WrittenCounter};
use crate::provers::{Solution, Verification};
use crate::syntax::{Diagnostic, Severity};
use num_traits::Zero;

const MOST_WARNINGS: usize = 20;

pub fn warnings(verification: &Verification, budget: &mut Budget) -> Vec<Diagnostic> {
    let solutions: Vec<_> = verification.confirmed().collect();
    let mut warnings = Vec::new();
    for (assertion, standing) in verification.model.assertions.iter().zip(&verification.statuses) {
        let Some(first) = solutions.first().filter(|_| standing.is_proved()) else { continue };
        if warnings.len() >= MOST_WARNINGS || !budget.allows(first.activity()) {
            break;
        }
        if solutions.iter().any(|solution| solution.is_vacuous(&assertion.claim)) {
            warnings.push(vacuous(assertion));
        } else if matches!(assertion.claim, Claim::Secret(_)) && first.program.context.is_none() {
            let message = "this assertion holds only because the system is closed: there is no context to learn anything";
            let help =
                "say which names are shared, as in `public net;`, or choose the option `open`"
                    .to_owned();
            warnings
                .push(Diagnostic::new(Severity::Warning, assertion.span, message).with_help(help));
        } else if let Some(count) = assertion.claim.count() {
            let idle = count.counters.iter().take_while(|_| budget.allows(first.activity()));
            warnings.extend(idle.filter_map(|counter| idle_counter(&solutions, count, counter)));
        }
    }
    warnings.truncate(MOST_WARNINGS);
    warnings
}

fn vacuous(assertion: &Assertion) -> Diagnostic {
    let cause = match assertion.claim {
        Claim::Origin { .. } => "its variable never receives a name",
        Claim::Alias { .. } | Claim::Expected(_) => "no thread ever stands at its point",
        _ => "its subject is never created",
    };
    let message = format!("this assertion holds only because {cause}");
    Diagnostic::new(Severity::Warning, assertion.span, message)
}

fn idle_counter(
    solutions: &[&Solution],
    count: &Count,
    counter: &WrittenCounter,
) -> Option<Diagnostic> {
    // That the counters stay at 0 can be the very thing that is asserted.
    let asks_for_zero = count.goals.iter().all(|goal| goal.bound.is_zero())
        && count.terms.iter().all(|term| term.1.sign() == count.terms[0].1.sign());
    let telling = !asks_for_zero || is_on_another_name(&solutions[0].program, count, counter);
    let idle =
        || solutions.iter().any(|solution| solution.never_counts(&count.subject, &counter.terms));
    (telling && idle()).then(|| {
        let text = &counter.text;
        let message = match count.subject {
            Subject::All => format!("`{text}` is always 0: what it counts never occurs"),
            _ => format!("`{text}` is always 0 here: what it counts can never be on the subject"),
        };
        let help = "check the label and the subject: the assertion says less than it seems to";
        Diagnostic::new(Severity::Warning, counter.span, message).with_help(help.to_owned())
    })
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
