//! James Bound: `ν(x, y).x!y.A[x]`, with `A[x] := P` after the system.

use super::dialect::{Dialect, Restrictions, Sign, Tool, Words};
use super::places::{Places, is_hoare_prefix};
use super::pseuco;
use crate::syntax::given::Notation;
use crate::syntax::statements::Kind;
use crate::syntax::text::Lexis;
use crate::syntax::tokens::{Tokens, list};
use crate::syntax::words::is_capitalised;

pub static DIALECT: Dialect = PLAIN;

/// The same, in a file where a prime starts a name and never marks an output.
static PRIMED: Dialect = Dialect { lexis: Lexis { primed_names: true, ..PLAIN.lexis }, ..PLAIN };

const PLAIN: Dialect = Dialect {
    notation: Notation::JamesBound,
    title: "James Bound",
    lexis: Lexis { globals: true, ..Lexis::PLAIN },
    words: Words { nils: &["zero"], ..Words::COMMON },
    restrictions: Restrictions { tight: true, ..Restrictions::COMMON },
    tool: Tool { inert_calls: true, global_definitions: true, ..Tool::COMMON },
    ..Dialect::COMMON
};

pub fn globals(places: &Places) -> Option<Sign> {
    places.has_statement(Kind::Globals).then(|| Sign::sure(&DIALECT))
}

/// `ν'c`, `'c!m` or `c!'m`.
pub fn primed_names(places: &Places) -> Option<Sign> {
    let is_name = |(before, here): (&str, Tokens)| {
        let primed = here.skip(2);
        let is_sent = here.is_word(0) && matches!(here.text(1), "!" | "?") && primed.text(0) == "'";
        is_sent && here.0[1].glued && primed.0[0].glued
            || here.text(0) == "'"
                && here.is_word(1)
                && (matches!(before, "ν" | "new") || matches!(here.text(2), "!" | "?"))
    };
    places.all().any(is_name).then(|| Sign::sure(&PRIMED))
}

pub fn sign(places: &Places) -> Option<Sign> {
    let is_used = places.has_pair("ν", "(")
        || places.has_pair("new", "(")
        || places.any(is_hoare_prefix)
        || places.has(&["ν"]) && !places.has(&["new", "tau"]) && has_calls(places);
    (is_used && !places.has(&["@"]) && fits(places)).then(|| match pseuco::rebinding(places) {
        Some(span) => Sign::doubtful(&DIALECT, pseuco::INPUT, span),
        None => Sign::sure(&DIALECT),
    })
}

/// Whether definitions and restrictions are written as here and in Stargazer.
pub fn fits(places: &Places) -> bool {
    (!places.has_statement(Kind::Definition) || places.has_pair(":", "="))
        && (!places.has_pair("(", "new") || places.has(&["["]))
}

/// `A[x]`.
pub fn has_calls(places: &Places) -> bool {
    places.any(|here| is_capitalised(here.text(0)) && list("[")(here.skip(1)).is_ok())
}
