//! Telling the `$` around formulas from the `$x.` of pifra.

use super::token::Token;

/// Drops them from a text that has no command of LaTeX to show what they are.
pub fn drop_signs(tokens: &mut Vec<Token>) {
    let is_sign = |token: &Token| token.text == "$";
    let mut inside = &tokens[..];
    while let [first, rest @ .., last] = inside
        && is_sign(first)
        && is_sign(last)
    {
        inside = rest;
    }
    // A restriction of pifra never ends a line.
    let ends_line = |at: usize| {
        let mut next = inside[at + 1..].iter().filter(|next| !matches!(next.text, "." | "," | ";"));
        next.next().is_none_or(|next| next.starts_line)
    };
    let signs = || (0..inside.len()).filter(|&at| is_sign(&inside[at]));
    if signs().count() % 2 == 0 && signs().any(ends_line) {
        let mut starts_line = false;
        tokens.retain_mut(|token| {
            token.starts_line |= starts_line;
            starts_line = is_sign(token) && token.starts_line;
            !is_sign(token)
        });
    } else {
        let around = (tokens.len() - inside.len()) / 2;
        tokens.truncate(tokens.len() - around);
        tokens.drain(..around);
    }
}
