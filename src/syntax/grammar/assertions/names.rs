//! How an assertion names points, restrictions and subjects.

use crate::syntax::ast::{Calculus, Name, Subject};
use crate::syntax::tokens::{Read, Tokens, the, token, word};
use crate::syntax::words::is_number;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::preceded;

/// A label, or `5@3` for point 5 unfolded at call 3; a definition; or an action, maybe with its
/// direction. The `'a` of CCS is read as `a!`.
pub fn point(input: Tokens) -> Read<Name> {
    let is_barred = input.text(0) == "'" && input.is_word(1);
    let (rest, name) = word("a label")(input.skip(is_barred.into()))?;
    let is_glued = rest.0.first().is_some_and(|token| token.glued);
    let (rest, sign) = match (rest.text(0), rest.text(1), rest.text(2)) {
        _ if is_barred => (rest, "!"),
        ("!", "=", after) if after != ">" => return Ok((rest, name)),
        (sign @ ("!" | "?"), ..) if is_glued => (rest.skip(1), sign),
        _ => return copy_of(name, rest),
    };
    Ok((rest, Name { text: name.text + sign, span: input.span_until(rest) }))
}

/// Adds to a label the calls that follow it.
pub fn copy_of(mut label: Name, input: Tokens) -> Read<Name> {
    let (rest, calls) = many0(preceded(the("@"), cut(word("a label")))).parse(input)?;
    label.text.extend(calls.iter().flat_map(|call| ["@", &call.text]));
    label.span = label.span.to(calls.last().map_or(label.span, |call| call.span));
    Ok((rest, label))
}

/// A name, or `a~2` for the second restriction that is spelt `a`.
pub fn restriction(input: Tokens) -> Read<Name> {
    let rank = preceded(the("~"), cut(token("a number", |token| is_number(token.text))));
    let (rest, (mut name, rank)) = (word("a name"), opt(rank)).parse(input)?;
    name.text.extend(rank.iter().flat_map(|rank| ["~", rank.text]));
    Ok((rest, Name { text: name.text, span: input.span_until(rest) }))
}

/// A point in a step, or `*` for any partner.
pub fn party(input: Tokens) -> Read<Name> {
    alt((point, the("*").map(|any| Name { text: "*".to_owned(), span: any.span }))).parse(input)
}

pub fn subject(input: Tokens, calculus: Calculus) -> Read<Subject> {
    match (calculus, input.text(0), input.text(1)) {
        (_, "all", _) => Ok((input.skip(1), Subject::All)),
        (Calculus::Dpi, "at", _) if input.is_word(1) && matches!(input.text(2), ":" | "~") => {
            restriction.map(|place| Subject::Place { channel: None, place }).parse(input.skip(1))
        }
        (_, "instance", "of") if calculus.has_channels() => {
            restriction.map(Subject::Instance).parse(input.skip(2))
        }
        (Calculus::Pi | Calculus::Dpi, _, "in") => {
            input.skip(2).fail("`{` (only ambients are counted `in` a parent)")
        }
        (Calculus::Dpi, ..) if input.is_word(0) => {
            (restriction, opt(preceded(the("at"), cut(restriction))))
                .map(|(name, place)| match place {
                    Some(place) => Subject::Place { channel: Some(name), place },
                    None => Subject::Name(name),
                })
                .parse(input)
        }
        (Calculus::Pi, ..) if input.is_word(0) => restriction.map(Subject::Name).parse(input),
        (Calculus::Pi | Calculus::Dpi, ..) => input.refuse("a name, `all` or `unreachable`"),
        (Calculus::Bioambients, ..) => {
            let first = |input| restriction(input).and_then(|(rest, word)| copy_of(word, rest));
            (first, opt(preceded(the("in"), cut(point))))
                .map(|(label, parent)| Subject::Ambient { label, parent })
                .parse(input)
        }
        (Calculus::Ambients, "instance", "of") => input.fail("an ambient's label or `all`"),
        (Calculus::Ambients, ..) => {
            let parent = preceded(the("in"), cut(word("the parent's label or `top`")));
            (word("an ambient's label or `all`"), opt(parent))
                .map(|(label, parent)| Subject::Ambient { label, parent })
                .parse(input)
        }
    }
}
