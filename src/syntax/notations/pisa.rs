//! Feret's πSA: `(# x)P`, `x![a;b]`, and no dot after a prefix.

use super::dialect::{Dialect, Operators, Prefixes, Sign, Tool, Words};
use super::places::{Places, is_action};
use crate::syntax::given::Notation;
use crate::syntax::remarks::{Remark, Rival};
use crate::syntax::text::Lexis;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Pisa,
    title: "πSA",
    lexis: Lexis { hash_restrictions: true, ..Lexis::PLAIN },
    words: Words { numeric_names: true, ..Words::COMMON },
    prefixes: Prefixes { bare_inputs: false, dotless: true, ..Prefixes::COMMON },
    operators: Operators { internal_choice: Some(INTERNAL_CHOICE), ..Operators::COMMON },
    tool: Tool { open_system: Some(CLOSED_SYSTEM), ..Tool::COMMON },
    ..Dialect::COMMON
};

const INTERNAL_CHOICE: Remark =
    Remark::notice("as in πSA, `+` is an internal choice: a silent step takes each branch", None);
const CLOSED_SYSTEM: Remark = Remark::warning(
    "πSA shares free names with an unknown context, but here the system is closed",
    Some("to analyse it against any context, add `public *;` or choose the option `open`"),
);
const DOTLESS: Remark = Remark::choice(
    Rival::Authors,
    "as in πSA, what follows a prefix with no dot is read as its continuation",
    "if it runs beside the prefix, put `|` between them",
);

pub fn restriction(places: &Places) -> Option<Sign> {
    places.has_pair("(", "#").then(|| Sign::sure(&DIALECT))
}

/// `a![] b![]` is more likely a missing `|` than πSA, which brackets whatever it composes.
pub fn dotless_prefix(places: &Places) -> Option<Sign> {
    if places.has(&[".", "^", "new", "ν", "="]) || !places.any(is_action) {
        return None;
    }
    if places.has(&[";"]) {
        return Some(Sign::sure(&DIALECT));
    }
    let is_bracketed = places.statements.first().is_some_and(|first| first.tokens.text(0) == "(");
    let span = places.find(|here| {
        let continues = here.is_word(1) || matches!(here.text(1), "(" | "*");
        here.text(0) == "]" && continues && (is_bracketed || here.0[1].glued || here.text(1) == "(")
    })?;
    Some(Sign::doubtful(&DIALECT, DOTLESS, span))
}
