//! CCS as pseuCo writes it: `X := a!.i.X`, and then the system, as in `(X | a?.0) \ {*, b}`.

use super::dialect::{Dialect, Prefixes, Restrictions, Sign, Words};
use super::places::{Places, has_postfix, is_hoare_prefix};
use crate::syntax::Span;
use crate::syntax::given::{Notation, Scope};
use crate::syntax::remarks::{Remark, Rival};
use crate::syntax::statements::Kind;
use crate::syntax::text::Lexis;
use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_number;
use rustc_hash::FxHashSet;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Pseuco,
    title: "pseuCo",
    lexis: Lexis { set_minus: true, round_comments: true, ..Lexis::PLAIN },
    words: Words { silent: Some("i"), ..Words::COMMON },
    prefixes: Prefixes { expressions: true, ..Prefixes::COMMON },
    restrictions: Restrictions { postfix: Some(Scope::Prefixes), ..Restrictions::COMMON },
    ..Dialect::COMMON
};

const SILENT: Remark = Remark::choice(
    Rival::Notation(Notation::Textbook),
    "`i` is read as a silent step, as in pseuCo, and not as an input on `i`",
    "write `i?` for the input",
);
pub const RESTRICTION: Remark = Remark::notice(
    "as in pseuCo, this restriction covers one chain of prefixes, and crosses neither `|` nor `+`",
    Some("to cover more, put brackets around it all"),
);

pub const INPUT: Remark = Remark::choice(
    Rival::Notation(Notation::Pseuco),
    "an input binds a variable anew, though in pseuCo `c?(x)` takes only the value that `x` has",
    "rename the variable, or choose the notation",
);
pub const INDEXED_CHANNEL: Remark = Remark::error(
    "in pseuCo this is the index of a channel, which pitally does not read",
    Some("give each channel a name of its own, and write `c?x` for an input"),
);

/// `?(x)`.
fn is_match(here: Tokens) -> bool {
    (here.text(0), here.text(1), here.text(3)) == ("?", "(", ")") && here.is_word(2)
}

/// The first `?(x)` whose `x` was bound before, in a file that could be pseuCo's.
pub fn rebinding(places: &Places) -> Option<Span> {
    let mut terms = places.statements.iter().filter(|one| one.kind.has_term());
    let ends_with_system = terms.clone().next_back()?.kind == Kind::Term;
    if !ends_with_system || places.has_mobility() || places.has(&["<", "*"]) {
        return None;
    }
    terms.find_map(|statement| {
        let (tokens, mut bound) = (statement.tokens, FxHashSet::default());
        (0..tokens.0.len()).map(|at| tokens.skip(at)).find_map(|here| {
            if matches!(here.text(0), "?" | "[" | ",") {
                bound.insert(here.text(1));
            }
            (is_match(here) && bound.contains(here.text(2))).then(|| here.0[2].span)
        })
    })
}

pub fn sign(places: &Places) -> Option<Sign> {
    let has_signs = places.any(is_hoare_prefix);
    if places.has_mobility()
        || places.has(&["'"])
        || places.has_bars()
        || places.has_own_statement()
    {
        return None;
    }
    let has_condition = places.any(|here| {
        let is_input = here.text(2) == ")" || matches!(here.text(3), ")" | ",");
        (here.text(0), here.text(1)) == ("when", "(") && !is_input
    });
    let has_values = places.all().any(|(before, here)| {
        matches!(before, "!" | "[" | "(" | ",") && is_number(here.text(0)) && here.text(0) != "0"
    });
    let has_match = has_values && places.any(is_match) && !places.has(&["<", "*"]);
    if has_signs && has_postfix(places) || has_condition || has_match || places.has_pair("{", "*") {
        return Some(Sign::sure(&DIALECT));
    }
    let mut uses = places.all().filter(|(_, here)| here.text(0) == "i").peekable();
    let first = uses.peek()?.1.0[0].span;
    let is_step =
        |(before, here): (&str, Tokens)| here.text(1) == "." && !matches!(before, "!" | "?");
    let is_used =
        (has_signs || places.has_pair(":", "=") && !places.has(&["<"])) && uses.all(is_step);
    is_used.then(|| Sign::doubtful(&DIALECT, SILENT, first))
}
