//! What stands before the body of a definition.

use crate::syntax::ast::Name;
use crate::syntax::tokens::{Read, Tokens, list, the, token, word};
use crate::syntax::words::is_capitalised;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, peek, value};
use nom::multi::many_m_n;
use std::ops::Range;

/// In tokens.
const LONGEST_PHRASE: usize = 12;

/// `def A(x, y) =`, `A[x] :=`, `agent A<x> =` and the like.
pub fn definition_head(input: Tokens) -> Read<(Name, Vec<Name>)> {
    let (rest, name) = word("the name of a process")(after_keyword(input))?;
    let (rest, parameters) = match rest.text(0) {
        "(" | "[" | "<" => list("([<")(rest)?,
        _ => (rest, Vec::new()),
    };
    // Out of a PDF, the `def` over the sign comes before or after it.
    let glued =
        |texts: &'static [&str]| token("", move |token| token.glued && texts.contains(&token.text));
    let equals = the("`=`");
    // `=def=`, `=df P`, and LaTeX's `=_{def}` and `=^{def}`.
    let mark = || glued(&["def", "df", "_def", "_df", "Δ"]);
    let before_body = || {
        peek(token("", |token| {
            !token.glued && !token.starts_line && (token.is_word || "('!".contains(token.text))
        }))
    };
    let mark = alt((
        value((), (mark(), equals)),
        value((), (glued(&["def"]), not(token("", |token| "!?".contains(token.text))))),
        value((), (glued(&["df", "_def", "_df"]), before_body())),
        value((), (glued(&["^"]), opt(the("{")), mark(), opt(the("}")))),
    ));
    let mut sign = alt((
        value((), (many_m_n(0, 8, the(":")), equals, opt(mark))),
        value((), (the("def"), equals)),
    ));
    let (rest, ()) = sign.parse(rest)?;
    Ok((rest, (name, parameters)))
}

pub fn defined_name(definition: Tokens<'_>) -> &str {
    after_keyword(definition).text(0)
}

fn after_keyword(input: Tokens) -> Tokens {
    let is_keyword = match input.text(0) {
        "def" | "agent" => true,
        "proc" | "process" | "define" => input.text(1) != "def",
        _ => false,
    };
    input.skip((is_keyword && input.is_word(1)).into())
}

/// Whether a line starts with a definition after a word that is no keyword of ours.
pub fn has_unknown_keyword(input: Tokens) -> bool {
    let first = input.text(0);
    input.0.first().is_some_and(|token| token.starts_line)
        && first.len() > 1
        && first.bytes().all(|byte| byte.is_ascii_lowercase())
        && !matches!(first, "if" | "where" | "and" | "let" | "nil" | "tau" | "zero" | "assert")
        && is_capitalised(input.text(1))
        && input.skip(1).continues_line()
        && definition_head(input).is_err()
        && definition_head(input.skip(1)).is_ok()
}

/// Where the sign of an abbreviation stands, if a phrase such as `mv in n.P` comes before it.
pub fn abbreviation_sign(input: Tokens) -> Option<Range<usize>> {
    let line = input.0.iter().enumerate().take_while(|(at, token)| *at == 0 || !token.starts_line);
    let (sign, _) = line
        .take(LONGEST_PHRASE)
        .take_while(|(_, token)| {
            !matches!(token.text, "|" | ";" | "," | "!" | "ν" | "where" | "let" | "assert")
        })
        .find(|(_, token)| token.text == "=")?;
    let is_congruence = matches!(input.0[sign].written, "≡" | "\\equiv");
    let start = sign - usize::from(sign > 0 && matches!(input.text(sign - 1), ":" | "def"));
    let end = sign + 1 + usize::from(input.text(sign + 1) == "def");
    let is_phrase = input.is_word(0) && start > 1 && definition_head(input).is_err();
    let open = (0..sign).map(|at| input.text(at)).try_fold(0_usize, |open, text| match text {
        "(" | "[" | "{" => Some(open + 1),
        ")" | "]" | "}" => open.checked_sub(1),
        _ => Some(open),
    });
    (is_phrase && !is_congruence && open == Some(0)).then_some(start..end)
}
