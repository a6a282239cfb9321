//! pifra and pisim22: `$x.a'<x>.P`.

use super::dialect::{Dialect, Operators, Prefixes, Restrictions, Sign, Tool, Words};
use super::places::Places;
use crate::syntax::given::Notation;
use crate::syntax::remarks::{Remark, Rival};
use crate::syntax::statements::{NextStatement, Splitting};
use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_capitalised;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Pifra,
    title: "pifra",
    splitting: Splitting { next_statement: NextStatement::Anywhere, ..Splitting::PLAIN },
    words: Words { numeric_names: true, ..Words::COMMON },
    prefixes: Prefixes { bare_inputs: false, primed_outputs: true, ..Prefixes::COMMON },
    restrictions: Restrictions { dollar: true, new_takes_list: false, ..Restrictions::COMMON },
    operators: Operators { wide_match: Some(WIDE_MATCH), ..Operators::COMMON },
    tool: Tool { global_definitions: true, ..Tool::COMMON },
    ..Dialect::COMMON
};

const WIDE_MATCH: Remark = Remark::notice(
    "as in pifra, this match covers all that follows it, across `|` and `+`",
    Some("to end it sooner, put brackets around the match and its process"),
);
const PRIME: &str = "as in pifra, a prime marks an output, and is not part of the channel's name";
const TEXTBOOK: &str = "if it is part of the name, choose the textbook notation";
const ALL_PRIMED: Remark = Remark::notice(PRIME, Some(TEXTBOOK));
const SOME_PRIMED: Remark = Remark::choice(Rival::Notation(Notation::Textbook), PRIME, TEXTBOOK);

/// `$x.`, or `a'<b>` unless primes are parts of names elsewhere in the file.
pub fn sign(places: &Places) -> Option<Sign> {
    if places.any(|here| here.text(0) == "$" && here.is_word(1) && here.text(2) == ".") {
        return Some(Sign::sure(&DIALECT));
    }
    let is_primed = |here: Tokens| here.text(0).ends_with('\'');
    let span = places.find(is_primed)?;
    let is_used = fits(places) && !places.any(|here| is_primed(here) && here.text(1) != "<");
    let is_bare_output =
        |here: Tokens| here.text(1) == "<" && !is_primed(here) && !is_capitalised(here.text(0));
    is_used.then(|| match places.any(is_bare_output) {
        true => Sign::doubtful(&DIALECT, SOME_PRIMED, span),
        false => Sign { names_tool: true, ..Sign::doubtful(&DIALECT, ALL_PRIMED, span) },
    })
}

/// Whether the file has only symbols that pifra has too.
pub fn fits(places: &Places) -> bool {
    !places.has(&["'", "*", ":", "^", "?", "ν", "τ"])
        && !places.has_bars()
        && !places.any(|here| here.text(0) == "new" && here.is_word(1))
}
