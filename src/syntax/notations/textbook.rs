//! The π-calculus as books print it: `(νx)(x̄⟨y⟩.P | !x(z).Q)`.

use super::dialect::{Dialect, Operators, Restrictions, Sign, Words};
use super::places::{Places, is_hoare_prefix};
use crate::syntax::given::Notation;
use crate::syntax::remarks::{ADD_BRACKETS, Remark, Rival};
use crate::syntax::statements::{Kind, Statement};
use crate::syntax::tokens::{Tokens, list};
use crate::syntax::words::is_capitalised;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Textbook,
    title: "textbook notation",
    words: Words {
        juxtaposes: true,
        nils: &["nil", "Nil", "NIL", "stop", "STOP", "skip"],
        ..Words::COMMON
    },
    restrictions: Restrictions { unsigned: true, ..Restrictions::COMMON },
    operators: Operators { mixed: Some(TIGHT_CHOICE), ..Operators::COMMON },
    ..Dialect::COMMON
};

const TIGHT_CHOICE: Remark = Remark::choice(
    Rival::Authors,
    "`+` is read as binding tighter than `|`, though some books have it the other way",
    ADD_BRACKETS,
);
pub const TIGHT_MATCH: Remark = Remark::choice(
    Rival::Notation(Notation::Pifra),
    "a match is read as ending at the next `|` or `+`, though in pifra it would cover all the rest",
    "add brackets, or choose the notation",
);

pub fn sign(places: &Places) -> Option<Sign> {
    let has_definitions = places.has_statement(Kind::Definition);
    let is_foreign = |one: &Statement| one.kind == Kind::Definition && one.tokens.text(0) != "def";
    let is_prefix = |(before, here): (&str, Tokens)| {
        let text = here.text(0);
        let is_name = matches!(before, "^" | "new" | "ν" | ",");
        let is_channel =
            here.is_word(0) && !is_name && !matches!(text, "tau" | "τ" | "new" | "ν" | "0");
        let is_input = |(rest, _): (Tokens, _)| {
            rest.text(0) == "." || !has_definitions && !is_capitalised(text)
        };
        let is_bare_action = !has_definitions
            && !is_capitalised(text)
            && matches!(before, "" | "(" | "|" | "+")
            && matches!(here.text(1), "|" | "+");
        is_channel
            && (matches!(here.text(1), "<" | ".")
                || list("(")(here.skip(1)).is_ok_and(is_input)
                || is_hoare_prefix(here)
                || is_bare_action)
    };
    let is_used = places.has(&["'"])
        || places.has_bars()
        || places.statements.iter().any(is_foreign)
        || places.all().any(is_prefix)
        || places.has_placeholder();
    is_used.then(|| Sign::sure(&DIALECT))
}
