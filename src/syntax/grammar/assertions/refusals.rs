//! What is said of an assertion that could not be read: the right spelling, or a tool that answers it.

use crate::syntax::ast::Name;
use crate::syntax::diagnostic::nearest;
use crate::syntax::remarks::Remark;
use crate::syntax::text::Token;
use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_number;

const EQUIVALENCE: Remark = Remark::error(
    "this asks for an equivalence or a refinement, and pitally does not compare two processes",
    Some("CAAL and mCRL2 do that for CCS, and the Mobility Workbench for the π-calculus"),
);
const TEMPORAL: Remark = Remark::error(
    "this is a temporal formula, and pitally checks none",
    Some(
        "SPIN, mCRL2 and CAAL do. Here, `never …` says that something is never so, `reachable …` that it can be, and `never stuck p` that a thread at `p` can always still move",
    ),
);
const FAIRNESS: Remark = Remark::error(
    "this is about fairness, and pitally assumes and checks none",
    Some("SPIN and TLC do. Here, `never stuck p` says that a thread at `p` can always still move"),
);
const TERMINATION: Remark = Remark::error(
    "this is about termination, which pitally does not check",
    Some("TyPiCal does for the π-calculus. Here, `no deadlock` says that no thread waits for ever"),
);
const DEADLOCK: Remark = Remark::error(
    "this is not how to ask about deadlock",
    Some("write `assert no deadlock`, maybe with `except p, q`, or `assert never stuck p, q`"),
);
const EXCLUSION: Remark = Remark::error(
    "this is not how to ask about mutual exclusion",
    Some("write `assert never p and q`, or `assert x[p] <= 1` for the threads at one point"),
);
const POSSIBILITY: Remark = Remark::error(
    "this is not how to ask whether something can happen",
    Some("write `assert reachable p and q`, or `assert never p and q` to say that it cannot"),
);
const BAR: Remark = Remark::error(
    "a `|` or a `,` could mean either `and` or `or` here",
    Some("write `p and q` for threads at both at once, and `p or q` for a thread at either"),
);
const IFF: Remark = Remark::error(
    "a condition has no \"if and only if\"",
    Some("write `(p implies q) and (q implies p)`"),
);
pub const CHAIN: Remark =
    Remark::error("a comparison has only two sides", Some("join two comparisons with `and`"));
pub const REVERSED_AT_LEAST: Remark = Remark::error(
    "`=>` means `implies`, which joins two conditions and not two sums",
    Some("write `>=` for \"at least\""),
);
pub const COUNTED_POINT: Remark = Remark::error(
    "a point alone is a condition, and not a number",
    Some("write `x[p]` for the number of threads at `p`"),
);
pub const LONE_POINT: Remark = Remark::error(
    "this names a point, but does not say what is claimed of it",
    Some(
        "write `reachable p` if a thread can get there, `never p` if none can, or `x[p] > 0` if one is always there",
    ),
);
pub const INNER_MODE: Remark = Remark::error(
    "`never` and `reachable` speak of a whole condition, and cannot stand inside one",
    Some("write an assertion for each"),
);
pub const REACHABLE_FOR_EACH: Remark = Remark::error(
    "`reachable` speaks of some subject, and not of each, so it comes before the subject",
    Some("write `assert reachable a: …`"),
);

const EQUIVALENCE_SIGNS: [&str; 4] = ["∼", "≈", "≃", "≅"];

/// Each refusal, with the words that call for it. The first that fits is given.
const WORDS: [(&Remark, &str); 7] = [
    (&FAIRNESS, "fair fairly fairness starvation starve starves starving livelock livelocks"),
    (
        &TERMINATION,
        "terminate terminates terminating termination halts diverges divergence divergent",
    ),
    (
        &EQUIVALENCE,
        "bisimilar bisimilarity bisimulation equivalent equivalence refines simulates ⊑",
    ),
    (&TEMPORAL, "eventually inevitably finally until leads leadsto infinitely ltl ctl □ ◇ ◊ ⋄ ⊨"),
    (&DEADLOCK, "deadlock deadlocks deadlocked stuck"),
    (&EXCLUSION, "mutual mutually mutex exclusion exclusive excludes"),
    (&POSSIBILITY, "can cannot possible possibly impossible sometimes exists reach reaches"),
];
const TEMPORAL_OPERATORS: [&str; 12] =
    ["AG", "AF", "AX", "EG", "EF", "EX", "G", "F", "GF", "FG", "U", "X"];

/// Whether an arrow was written as a sign that does not mean `implies`.
pub fn is_foreign_arrow(token: &Token) -> bool {
    EQUIVALENCE_SIGNS.contains(&token.written) || token.written == "⇝"
}

/// A sign that stands where a connective could.
pub fn connective(input: Tokens) -> Option<&'static Remark> {
    match (input.text(0), input.text(1), input.text(2)) {
        ("|", "=", _) => None,
        ("|" | ",", ..) => Some(&BAR),
        ("iff" | "⇔" | "↔", ..) | ("<", "=" | "-", ">") => Some(&IFF),
        _ => None,
    }
}

/// Whether this word, which is no counter and not nearly one, is added to or compared.
pub fn is_counted_point(name: &Name, rest: Tokens) -> bool {
    let is_counter = name.text.starts_with(|it: char| "xyz".contains(it) || it.is_ascii_digit())
        || nearest(&name.text, ["outputs", "inputs", "born"]).is_some();
    !is_counter && matches!(rest.text(0), "+" | "-" | "<" | ">" | "=" | "!")
}

/// The kind of question that a claim seems to be, and the token that shows it.
pub fn question(claim: Tokens<'_>) -> Option<(&'static Remark, Tokens<'_>)> {
    // What is counted, and a subject, may have any spelling.
    let mut places = (0..claim.0.len())
        .filter(|&at| at < 2 || claim.text(at - 1) != "[" || claim.text(at - 2) == ":")
        .map(|at| claim.skip(at))
        .filter(|here| here.text(1) != ":");
    let by_word = WORDS.iter().find_map(|&(remark, words)| {
        let is_one = |here: &Tokens| {
            let mut parts = here.text(0).split(['-', '_']);
            parts.any(|part| words.split(' ').any(|word| word.eq_ignore_ascii_case(part)))
        };
        Some((remark, places.clone().find(is_one)?))
    });
    by_word.or_else(|| places.find_map(|here| Some((sign(here)?, here))))
}

fn sign(here: Tokens) -> Option<&'static Remark> {
    let is_process = |at| here.text(at).starts_with(char::is_uppercase);
    let is_modality = matches!(here.text(1), "-" | "'") && !is_number(here.text(2));
    match (here.text(0), here.text(1), here.text(2)) {
        _ if EQUIVALENCE_SIGNS.contains(&here.0[0].written) => Some(&EQUIVALENCE),
        ("[", "T" | "F" | "FD", "=") => Some(&EQUIVALENCE),
        ("[", "]", _) | ("|", "=", _) | ("~", ">", _) => Some(&TEMPORAL),
        ("→", ..) if is_foreign_arrow(&here.0[0]) => Some(&TEMPORAL),
        ("<", ">", next) if !is_number(next) => Some(&TEMPORAL),
        ("<", _, ">") | ("[", "-", "]") => Some(&TEMPORAL),
        ("<", ..) if is_modality && here.text(3) == ">" => Some(&TEMPORAL),
        (_, "~" | "=", next)
            if is_process(0) && (is_process(2) || matches!(next, "~" | "=") && is_process(3)) =>
        {
            Some(&EQUIVALENCE)
        }
        (operator, next, _)
            if TEMPORAL_OPERATORS.contains(&operator)
                && (here.is_word(1) || matches!(next, "(" | "!" | "¬"))
                && !matches!(next, "and" | "or" | "implies") =>
        {
            Some(&TEMPORAL)
        }
        _ => None,
    }
}
