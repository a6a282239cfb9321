//! The forms that only the applied π-calculus has: `in(c, x)`, `out(c, m)`, `let` and `private`.

use super::head::{Head, Reach, guard};
use super::protocols::items;
use crate::syntax::ast::{Action, Derived, Item, Process};
use crate::syntax::diagnostic::Wanted;
use crate::syntax::notations::applied::{BE, LET};
use crate::syntax::remarks::Remark;
use crate::syntax::tokens::{Read, Tokens, bracketed, commas, list, name, the};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};

const TUPLE: Remark = Remark::error(
    "this `let` takes a tuple for one value, and in pitally a variable holds one name",
    Some("take the tuple apart where it is received, as in `in(c, (x, y))`"),
);

pub fn head(input: Tokens<'_>) -> Option<Read<'_, Head>> {
    let read = match (input.text(0), input.text(1)) {
        ("in", "(") => receive,
        ("out", "(") => send,
        (LET, _) => binding,
        _ => return None,
    };
    Some(cut(read).parse(input))
}

/// A tuple is a message of several names.
fn send(input: Tokens) -> Read<Head> {
    let message = alt((list("("), commas(name)));
    let (rest, (channel, _, arguments)) =
        bracketed("(", (name, the("`,`"), message))(input.skip(1))?;
    Head::prefix(input, rest, None, Action::Output { channel: Some(channel), arguments })
}

fn receive<'t>(input: Tokens<'t>) -> Read<'t, Head> {
    let mut parameters = Vec::new();
    let pattern = |input: Tokens<'t>| match (input.text(0), input.text(1)) {
        ("(", ")") => Ok((input.skip(2), Vec::new())),
        ("(", _) => bracketed("(", |input| items(input, Some(&mut parameters), 0))(input),
        _ => items(input, Some(&mut parameters), 0),
    };
    let (rest, (subject, _, pattern)) = bracketed("(", (name, the("`,`"), pattern))(input.skip(1))?;
    let action = match pattern.iter().all(|item| matches!(item, Item::Parameter)) {
        true => Action::Input { channel: Some(subject), parameters },
        false => Action::Matching { subject, is_case: false, pattern, parameters },
    };
    Head::prefix(input, rest, None, action)
}

/// `let x = m in`, `let (x, y) = (m, n) in` or `let =x = m in`.
fn binding(input: Tokens) -> Read<Head> {
    let side = |input| alt((name.map(|one| vec![one]), bracketed("(", commas(name)))).parse(input);
    let (rest, (test, mut names, _, mut values)) =
        (opt(the("=")), side, the(BE), side).parse(input.skip(1))?;
    let keyword = the("`in`")(rest).map_err(|error| error.map(|it| it.wanting(Wanted::Bracket)));
    let (rest, _) = keyword?;
    if names.len() != values.len() || test.is_some() && names.len() > 1 {
        return input.unsupported(&TUPLE);
    }
    if test.is_some() {
        return Ok((rest, guard((names.remove(0), true, values.remove(0)), Reach::WideThen)));
    }
    let (form, span) = (Derived::Let { names, values }.into(), input.span_until(rest));
    Ok((
        rest,
        Head::new(Process::Derived { form, span, body: Process::Nil.into() }, Reach::WideThen),
    ))
}

/// The names of a declaration such as `free a, b: key [private]` or `private free a`.
pub fn private_names(declaration: Tokens) -> Vec<String> {
    let mut texts = declaration.0.iter().map(|token| token.text);
    if !texts.clone().any(|text| text == "private") {
        return Vec::new();
    }
    texts.find(|text| matches!(*text, "free" | "const" | "fun"));
    let names = texts.take_while(|text| !matches!(*text, "[" | "(" | "/"));
    names.filter(|&text| text != ",").map(str::to_owned).collect()
}
