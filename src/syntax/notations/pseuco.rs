//! CCS as pseuCo writes it: `X := a!.i.X`, and then the system, as in `X | a?.0 \ {*, b}`.

use super::dialect::{Dialect, Notation, Postfix, Sign};
use super::places::{Places, has_postfix, is_hoare_prefix};
use crate::syntax::remarks::Remark;
use crate::syntax::text::Lexis;
use crate::syntax::tokens::Tokens;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Pseuco,
    title: "pseuCo",
    lexis: Lexis { set_minus: true, round_comments: true, ..Lexis::PLAIN },
    expressions: true,
    silent: Some("i"),
    postfix: Some(Postfix::Wide),
    ..Dialect::COMMON
};

const SILENT: Remark = Remark::warning(
    "`i` is read as a silent step, as in pseuCo, and not as an input on `i`",
    Some("write `i?` for the input"),
);
pub const WIDE_RESTRICTION: Remark = Remark::notice(
    "as in pseuCo, this restriction covers all that stands before it, across `|` and `+`",
    Some("to cover less, put brackets around the process and its restriction"),
);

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
    if has_signs && has_postfix(places) || has_condition || places.has_pair("{", "*") {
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
