//! CAAL saves a project as JSON, with the model in its `ccs` field.

use crate::syntax::{Diagnostic, Span};
use std::ops::Range;

/// The model, with each character at its offset in the source and the rest of the JSON blank.
/// What follows the JSON is kept, so that assertions can be added.
pub fn model_of_project(source: &str) -> Result<Option<String>, Diagnostic> {
    let (fields, end) = fields(source);
    match &fields[..] {
        [] => Ok(None),
        [field] => {
            let (before, after) = (" ".repeat(field.start), " ".repeat(end - field.end - 1));
            Ok(Some(
                [&before, &unescaped(&source[field.clone()]), "\n", &after, &source[end..]]
                    .concat(),
            ))
        }
        [_, second, ..] => {
            let span = Span { start: second.start - 1, end: second.start };
            Err(Diagnostic::error(
                span,
                "this file of CAAL holds several projects, and this is the second",
            )
            .with_help("save one of them alone".to_owned()))
        }
    }
}

/// The inside of the string of each `ccs` field, and where the JSON ends.
fn fields(source: &str) -> (Vec<Range<usize>>, usize) {
    let mut fields = Vec::new();
    let start =
        source.trim_start_matches(|next: char| next.is_whitespace() || "\u{feff}[".contains(next));
    if !start.strip_prefix('{').is_some_and(|inside| inside.trim_start().starts_with('"')) {
        return (fields, 0);
    }
    let (mut open, mut string, mut is_escaped, mut last) = (0, None, false, 0..0);
    for (at, byte) in source.bytes().enumerate() {
        match (string, byte) {
            (Some(_), _) if is_escaped => is_escaped = false,
            (Some(_), b'\\') => is_escaped = true,
            (Some(start), b'"') => {
                if &source[last.clone()] == "ccs" && source[last.end + 1..start - 1].trim() == ":" {
                    fields.push(start..at);
                }
                (string, last) = (None, start..at);
            }
            (None, b'"') => string = Some(at + 1),
            (None, b'{' | b'[') => open += 1,
            (None, b'}' | b']') if open == 1 => return (fields, at + 1),
            (None, b'}' | b']') => open -= 1,
            _ => {}
        }
    }
    (fields, source.len())
}

/// Each escape is padded to its own length.
fn unescaped(string: &str) -> String {
    let (mut text, mut rest) = (String::new(), string);
    while let Some((before, escape)) = rest.split_once('\\') {
        text.push_str(before);
        let code = escape
            .strip_prefix('u')
            .and_then(|digits| u16::from_str_radix(digits.get(..4)?, 16).ok());
        let length = match (code, escape.chars().next()) {
            (Some(code), _) => {
                let character = char::from_u32(code.into()).unwrap_or('?');
                text.push(character);
                // These are invisible, and so part no word.
                text.push_str(
                    ["\u{ad}\u{200b}", "\u{ad}\u{ad}", "\u{200b}"][character.len_utf8() - 1],
                );
                5
            }
            (_, Some(sign @ ('n' | 'r' | 't' | '\\'))) => {
                text.push_str(match sign {
                    'n' => " \n",
                    '\\' => " \\",
                    _ => "  ",
                });
                1
            }
            _ => {
                text.push(' ');
                0
            }
        };
        rest = &escape[length..];
    }
    text + rest
}
