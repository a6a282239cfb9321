//! The signs of the ambient calculus.

use super::places::{Places, after_label, is_action};
use crate::syntax::ast::Name;
use crate::syntax::statements::Kind;
use crate::syntax::tokens::{Tokens, list};
use crate::syntax::words::{capability, has_bar, is_capitalised};
use rustc_hash::FxHashSet;

pub fn is_used(places: &Places) -> bool {
    let defined = places.defined();
    let is_form = |(before, here): (&str, Tokens)| is_ambient_form(before, here, &defined);
    // With definitions, `A[]` is more likely a call.
    let is_sure = |(before, here): (_, Tokens)| {
        let text = here.text(0);
        here.is_word(0) && !is_capitalised(text) && is_form((before, here))
    };
    let is_pi = places.has(&["?", "'"])
        || places.any(is_action)
        || places.any(is_square_output)
        || ["in", "of"].iter().any(|word| places.has_pair(word, "{"))
        || !defined.is_empty() && !places.all().any(is_sure);
    !is_pi && (places.has_statement(Kind::Abbreviation) || places.all().any(is_form))
}

/// Whether ambients are written as Cardelli and Gordon do, with definitions or placeholders.
pub fn is_textbook(places: &Places) -> bool {
    let defines =
        places.has_statement(Kind::Definition) || places.has_statement(Kind::Abbreviation);
    defines && !places.has_own_statement() || places.has_placeholder()
}

/// Whether labels stand on the line, as in `server1[in2 k]` out of a PDF.
pub fn has_flattened_labels(places: &Places) -> bool {
    places.any(|here| {
        here.is_word(1) && capability(here.text(0)).is_some_and(|(_, label)| !label.is_empty())
    })
}

/// `x̄[y].P`: nothing can follow an ambient.
fn is_square_output(here: Tokens) -> bool {
    has_bar(here.text(0))
        && list("[")(here.skip(1)).is_ok_and(|(rest, _)| rest.text(0) == "." && rest.0.len() > 1)
}

/// `n[`, `in n` or `<n>`, where a term starts.
fn is_ambient_form(before: &str, here: Tokens, defined: &FxHashSet<&str>) -> bool {
    let starts_term = matches!(before, "" | "(" | "[" | "|" | "." | "!" | "*" | ")" | "in" | "=");
    if !starts_term && !here.0[0].starts_line {
        return false;
    }
    let inside = after_label(here.skip(1));
    let is_guard = inside.is_word(1) && matches!(inside.text(2), "=" | "!" | "#" | "/");
    let is_argument = |name: &Name| name.text != "0" && !is_capitalised(&name.text);
    let is_call = defined.contains(here.text(0)) || is_capitalised(here.text(0));
    let has_arguments =
        list("[")(inside).is_ok_and(|(_, names)| is_call && names.iter().any(is_argument));
    match here.text(0) {
        "<" => !matches!(before, "!" | "in"),
        text if capability(text).is_some() && inside.is_word(0) => {
            before != ")" || !matches!(inside.text(1), "(" | "<")
        }
        _ => {
            here.is_word(0)
                && inside.text(0) == "["
                && !is_guard
                && !has_arguments
                && !defined.contains(here.text(0))
        }
    }
}
