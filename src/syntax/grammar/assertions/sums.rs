//! Sums of counters.

use super::names::{copy_of, party, point};
use crate::syntax::Span;
use crate::syntax::ast::{Counter, Name, Term};
use crate::syntax::text::Token;
use crate::syntax::tokens::{Expected, Read, Tokens, bracketed, commas, the, token, word};
use crate::syntax::words::is_number;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::multi::many0;
use nom::sequence::preceded;
use num_bigint::BigInt;

/// Reading a number takes time quadratic in its length.
const MAX_DIGITS: usize = 1_000;

pub fn sum(input: Tokens) -> Read<Vec<Term>> {
    let sign = || alt((value(1, the("+")), value(-1, the("-"))));
    let signed = |(sign, term): (i32, Term)| Term { coefficient: term.coefficient * sign, ..term };
    let factor = || (opt(sign()).map(|sign| sign.unwrap_or(1)), term).map(signed);
    let (rest, (first, mut terms)) =
        (factor(), many0((sign(), cut(factor())).map(signed))).parse(input)?;
    terms.insert(0, first);
    Ok((rest, terms))
}

fn term(input: Tokens) -> Read<Term> {
    let times = token("", |token| token.text == "*" || token.text == "." && token.written != ".");
    let text = input.text(0);
    let (digits, letters) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let (rest, (coefficient, counter)) = if is_number(text) {
        let factor = alt((preceded(times, cut(counter)), counter));
        (number, opt(factor).map(Option::flatten)).parse(input)?
    } else if digits.is_empty() {
        let factor = opt(preceded(times, cut(number)));
        let (rest, (counter, factor)) = (counter, factor).parse(input)?;
        (rest, (factor.unwrap_or(1.into()), counter))
    } else {
        let (rest, counter) = counter_named(letters, input)?;
        (rest, (integer(digits, input)?.1, counter))
    };
    Ok((rest, Term { coefficient, counter, span: input.span_until(rest) }))
}

fn number(input: Tokens) -> Read<BigInt> {
    let (_, digits) = token("an integer", |token| is_number(token.text))(input)?;
    integer(digits.text, input)
}

fn integer<'t>(digits: &str, input: Tokens<'t>) -> Read<'t, BigInt> {
    match (digits.len() <= MAX_DIGITS).then(|| digits.parse()) {
        Some(Ok(value)) => Ok((input.skip(1), value)),
        _ => input.fail("an integer of at most 1,000 digits"),
    }
}

/// Nothing for `born`, which is 1 for every subject that exists.
fn counter(input: Tokens) -> Read<Option<Counter>> {
    counter_named(input.text(0), input)
}

/// `word` ends the first token of `input`.
fn counter_named<'t>(word: &str, input: Tokens<'t>) -> Read<'t, Option<Counter>> {
    let rest = input.skip(1);
    let is_label = |text: &str| text.chars().take(1).all(|it| it.is_alphanumeric() || it == '_');
    let (letter, label) =
        word.split_at_checked(1).filter(|parts| is_label(parts.1)).unwrap_or_default();
    // The tables print `y[3,1]` as `y3,1`, and LaTeX as `y_{3,1}`.
    let label = label.strip_prefix('_').unwrap_or(label);
    let first = |rest| match label {
        "" => party(rest),
        _ => copy_of(Name { text: label.to_owned(), span: label_span(&input.0[0], letter) }, rest),
    };
    let has_brackets = label.is_empty() && !(rest.text(0) == "*" && rest.text(1) == ",");
    let variable = || opt(preceded(the(":"), cut(self::word("a variable"))));
    let steps = || match has_brackets {
        true => cut(bracketed("[", commas(party))).parse(rest),
        false => (first, many0(preceded(the(","), cut(party))))
            .map(|(first, others)| [first].into_iter().chain(others).collect())
            .parse(rest),
    };
    let (rest, counter) = match (word, letter) {
        ("born", _) => return Ok((rest, None)),
        ("outputs", _) => (rest, Counter::Outputs),
        ("inputs", _) => (rest, Counter::Inputs),
        (_, "y") => steps().map(|(rest, points)| (rest, Counter::Steps(points)))?,
        (_, "z") => steps().map(|(rest, points)| (rest, Counter::Happened(points)))?,
        (_, "x") => {
            let (rest, (point, variable)) = match label {
                "" => cut(bracketed("[", (point, variable()))).parse(rest)?,
                _ => (first, variable()).parse(rest)?,
            };
            (rest, Counter::Threads { point, variable })
        }
        _ => {
            let what = "an integer, `x[l]`, `y[l,m]`, `z[l,m]`, `outputs` or `inputs`";
            let words = &["outputs", "inputs", "born"];
            return Err(nom::Err::Error(Expected { words, ..input.expected(what) }));
        }
    };
    Ok((rest, Some(counter)))
}

/// What follows the letter in the token of `2x13`, `x₁` or `y_{3`.
fn label_span(token: &Token, letter: &str) -> Span {
    let written = token.written.split_once(letter).map_or(token.written, |parts| parts.1);
    let label = written.trim_start_matches(['_', '{']);
    let start = token.span.end - label.len();
    Span { start, end: start + label.trim_end_matches('}').len() }
}
