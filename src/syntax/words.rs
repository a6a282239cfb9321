//! What the spelling of one word says.

use super::ast::{Capability, Name};
use super::text::Token;
use rustc_hash::FxHashSet;

const BARS: [char; 2] = ['\u{304}', '\u{305}'];
const BARRED: [(char, char); 7] =
    [('ā', 'a'), ('ē', 'e'), ('ḡ', 'g'), ('ī', 'i'), ('ō', 'o'), ('ū', 'u'), ('ȳ', 'y')];

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn is_capitalised(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
}

/// The capability that a word starts with, and the digits after it.
pub fn capability(text: &str) -> Option<(Capability, &str)> {
    let keyword = text.trim_end_matches(|character: char| character.is_ascii_digit());
    let capability = match keyword {
        "in" => Capability::In,
        "out" => Capability::Out,
        "open" => Capability::Open,
        _ => return None,
    };
    Some((capability, &text[keyword.len()..]))
}

/// `in_`, `coopen`, `out'` or `ōpen`.
pub fn is_co_capability(word: &str) -> bool {
    let mut plain = Name { text: word.to_owned(), span: Default::default() };
    if has_bar(word) {
        unbar(&mut plain, true);
    }
    let stem = plain.text.trim_start_matches("co").trim_matches(['_', '\'']);
    stem != word && capability(stem).is_some()
}

/// Whether a capability of the ambient calculus stands among these tokens.
pub fn has_moves(tokens: &[Token]) -> bool {
    tokens.windows(3).any(|three| {
        let is_prefix = matches!(three[0].text, "[" | "." | "|" | "=" | "!" | "<");
        let is_move = matches!(three[1].text, "in" | "out" | "open");
        is_prefix && is_move && three[2].is_word && !three[2].starts_line
    }) && !tokens.iter().any(|token| token.text == "?")
}

fn is_barred(letter: char) -> bool {
    BARS.contains(&letter) || BARRED.iter().any(|&(barred, _)| barred == letter)
}

pub fn has_bar(text: &str) -> bool {
    !text.is_ascii() && text.contains(is_barred)
}

/// Leaves the channel under the bar of `x̄y`, and gives the name after it unless a list follows.
pub fn unbar(word: &mut Name, has_list: bool) -> Option<Name> {
    let after_bar = word.text.rsplit(is_barred).next().filter(|_| !has_list).unwrap_or_default();
    let length = after_bar.trim_start_matches(|letter: char| !letter.is_alphabetic()).len();
    let object = word.text.split_off(word.text.len() - length);
    let plain = |letter| BARRED.iter().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    word.text = word.text.chars().filter(|letter| !BARS.contains(letter)).map(plain).collect();
    (!object.is_empty()).then_some(Name { text: object, span: word.span })
}

/// `text` with as many primes as make it differ from all that is `taken`, which it then is too.
pub fn fresh(text: &str, taken: &mut FxHashSet<String>) -> String {
    let mut fresh = text.to_owned();
    while taken.contains(&fresh) {
        fresh.push('\'');
    }
    taken.insert(fresh.clone());
    fresh
}
