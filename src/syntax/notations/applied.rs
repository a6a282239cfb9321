//! The applied π-calculus as ProVerif writes it, where messages are names: `new c; out(c, m); P`.

use super::dialect::{Dialect, Operators, Prefixes, Sign, Tool};
use super::places::Places;
use crate::syntax::given::Notation;
use crate::syntax::remarks::{Remark, Rival};
use crate::syntax::statements::{Splitting, definition_head};
use crate::syntax::text::{Lexis, Token};
use crate::syntax::tokens::Tokens;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Applied,
    title: "the applied π-calculus",
    lexis: Lexis { round_comments: true, ..Lexis::PLAIN },
    respell,
    splitting: Splitting { commands: &DECLARATIONS, terminated: true, ..Splitting::PLAIN },
    prefixes: Prefixes { bare_inputs: false, sequences: true, ..Prefixes::COMMON },
    operators: Operators { wide_match: Some(WIDE), ..Operators::COMMON },
    tool: Tool { open_system: Some(CLOSED_SYSTEM), ..Tool::COMMON },
    ..Dialect::COMMON
};

/// But for `private`, none of these changes what a process that passes only names can do.
const DECLARATIONS: [&str; 12] = [
    "free",
    "private",
    "channel",
    "const",
    "type",
    "fun",
    "reduc",
    "equation",
    "query",
    "set",
    "param",
    "weaksecret",
];

const WIDE: Remark = Remark::notice(
    "as in ProVerif, what follows `;`, `then` or `else` goes on across `|`",
    Some("to end it sooner, put brackets around it and its process"),
);
const CLOSED_SYSTEM: Remark = Remark::warning(
    "ProVerif shares free names with an attacker, but here the system is closed",
    Some("to analyse it against any attacker, add `public *;` or choose the option `open`"),
);
const PREFIXES: Remark = Remark::choice(
    Rival::Notation(Notation::Textbook),
    "`out(c, m)` is read as an output on `c` and `in(c, x)` as an input on it, not as inputs on `out` and `in`",
    "if those are channels, choose the notation `textbook`",
);

pub fn sign(places: &Places, tokens: &[Token]) -> Option<Sign> {
    let is_prefix = |here: Tokens, word| {
        (here.text(0), here.text(1)) == (word, "(") && here.is_word(2) && here.text(3) == ","
    };
    let all = || (0..tokens.len()).map(|at| Tokens(&tokens[at..]));
    let is_sure = all().any(|here| match here.text(0) {
        "new" => here.is_word(1) && matches!(here.text(2), ";" | ":"),
        "process" | "free" => {
            here.0[0].starts_line && definition_head(here).is_err() && here.text(1) != "."
        }
        _ => false,
    });
    let first = all().find(|&here| is_prefix(here, "out") || is_sure && is_prefix(here, "in"))?;
    // As channels, they would be sent on or passed about.
    let is_channel = |here: Tokens| here.text(0) == "out" && here.text(1) != "(";
    let defined = places.defined();
    if is_sure {
        Some(Sign::sure(&DIALECT))
    } else {
        let fits = !places.any(is_channel) && !defined.contains("out") && !places.has(&["<", "'"]);
        fits.then(|| Sign::doubtful(&DIALECT, PREFIXES, first.0[0].span))
    }
}

/// What the `let` and the `=` of `let x = m in P` become, so that it is not taken for a definition.
pub const LET: &str = "#let";
pub const BE: &str = "#be";

/// Where the `=` stands, if this is a `let` inside a process.
fn local_let(input: Tokens) -> Option<usize> {
    const LONGEST: usize = 64;
    // Past a word, a bracket, or a word and its bracket.
    let past_operand = |start: usize| {
        let (at, mut open) = (start + usize::from(input.is_word(start)), 0);
        if input.text(at) != "(" {
            return (at > start).then_some(at);
        }
        let closes = |&at: &usize| {
            open += isize::from(input.text(at) == "(") - isize::from(input.text(at) == ")");
            open == 0
        };
        (at..at + LONGEST).find(closes).map(|last| last + 1)
    };
    if input.text(0) != "let" {
        return None;
    }
    let sign = past_operand(1 + usize::from(input.text(1) == "="))?;
    (input.text(sign) == "=" && input.text(past_operand(sign + 1)?) == "in").then_some(sign)
}

/// Drops types, and swaps the `;` after a prefix with the `.` after a declaration.
fn respell(tokens: &mut Vec<Token>) {
    let starts_statement = |rest: Tokens| match rest.text(0) {
        "" | "process" | "assert" | "partition" => true,
        "let" => definition_head(rest.skip(1)).is_ok(),
        word => DECLARATIONS.contains(&word) && rest.is_word(1) || definition_head(rest).is_ok(),
    };
    let (mut untyped, mut in_claim) = (Vec::with_capacity(tokens.len()), false);
    for &token in &*tokens {
        in_claim = matches!(token.text, "assert" | "partition") || in_claim && !token.starts_line;
        match untyped.last() {
            Some(&(Token { text: ":", .. }, false)) if token.is_word => drop(untyped.pop()),
            _ => untyped.push((token, in_claim)),
        }
    }
    let in_claims: Vec<_>;
    (*tokens, in_claims) = untyped.into_iter().unzip();
    for at in 0..tokens.len() {
        if let Some(sign) = local_let(Tokens(&tokens[at..])) {
            tokens[at] = Token { text: LET, is_word: false, ..tokens[at] };
            tokens[at + sign].text = BE;
        }
    }
    for at in (0..tokens.len()).filter(|&at| !in_claims[at]) {
        let text = match tokens[at].text {
            "process" => ";",
            ";" | "." if starts_statement(Tokens(&tokens[at + 1..])) => ";",
            ";" => ".",
            _ => continue,
        };
        tokens[at] = Token { text, is_word: false, ..tokens[at] };
    }
}
