//! Assertions and the partition line, which are the same in every notation.

use crate::syntax::Span;
use crate::syntax::ast::{
    Assertion, Calculus, Claim, Comparison, Counter, Name, Partition, Strategy, Subject, Term,
};
use crate::syntax::text::Token;
use crate::syntax::tokens::{
    Expected, Read, Tokens, bracketed, commas, equality, keyword, the, token, word,
};
use crate::syntax::words::is_number;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use num_bigint::BigInt;

/// Reading a number takes time quadratic in its length.
const MAX_DIGITS: usize = 1_000;

pub fn assertion(input: Tokens, calculus: Calculus) -> Read<Assertion> {
    let (rest, _) = the("assert")(input)?;
    let name = word("a name");
    let (rest, claim) = match (rest.text(0), rest.text(1), rest.text(2)) {
        ("unreachable", next, after) if !matches!(next, ":" | "=" | "!") && after != "{" => {
            point.map(Claim::Unreachable).parse(rest.skip(1))?
        }
        ("secret", ..)
            if commas(restriction)(rest.skip(1)).is_ok_and(|read| read.0.0.is_empty()) =>
        {
            commas(restriction).map(Claim::Secret).parse(rest.skip(1))?
        }
        (_, "in", "{") => (
            name,
            the("in"),
            bracketed("{", opt(commas(restriction))),
            opt(preceded(the("at"), cut(point))),
        )
            .map(|(variable, _, names, input)| Claim::Origin {
                variable,
                input,
                restrictions: names.unwrap_or_default(),
            })
            .parse(rest)?,
        (_, "=" | "!", _) => (name, equality, name, the("`at` and a label"), point)
            .map(|(left, equal, right, _, point)| Claim::Alias { left, right, equal, point })
            .parse(rest)?,
        _ => count(rest, calculus)?,
    };
    Ok((rest, Assertion { span: input.span_until(rest), claim }))
}

fn count(input: Tokens, calculus: Calculus) -> Read<Claim> {
    let (rest, subject) = subject(input, calculus)?;
    let colon = the("`:` after the subject, as in `assert a: outputs <= 1`");
    let (rest, (_, left, comparison, right)) = (colon, sum, comparison, sum).parse(rest)?;
    Ok((rest, Claim::Count { subject, left, comparison, right }))
}

fn subject(input: Tokens, calculus: Calculus) -> Read<Subject> {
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

/// A label, or `5@3` for point 5 unfolded at call 3.
fn point(input: Tokens) -> Read<Name> {
    let (rest, label) = word("a label")(input)?;
    copy_of(label, rest)
}

/// Adds to a label the calls that follow it.
fn copy_of(mut label: Name, input: Tokens) -> Read<Name> {
    let (rest, calls) = many0(preceded(the("@"), cut(word("a label")))).parse(input)?;
    label.text.extend(calls.iter().flat_map(|call| ["@", &call.text]));
    label.span = label.span.to(calls.last().map_or(label.span, |call| call.span));
    Ok((rest, label))
}

fn comparison(input: Tokens) -> Read<Comparison> {
    let equals = the("`=`, `<=`, `<`, `>=` or `>`");
    alt((
        value(Comparison::Equal, (equals, opt(equals))),
        value(Comparison::AtMost, (the("<"), equals)),
        value(Comparison::AtLeast, (the(">"), equals)),
        value(Comparison::Less, the("<")),
        value(Comparison::Greater, the(">")),
    ))
    .parse(input)
}

fn sum(input: Tokens) -> Read<Vec<Term>> {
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

/// A name, or `a~2` for the second restriction that is spelt `a`.
fn restriction(input: Tokens) -> Read<Name> {
    let rank = preceded(the("~"), cut(token("a number", |token| is_number(token.text))));
    let (rest, (mut name, rank)) = (word("a name"), opt(rank)).parse(input)?;
    name.text.extend(rank.iter().flat_map(|rank| ["~", rank.text]));
    Ok((rest, Name { text: name.text, span: input.span_until(rest) }))
}

/// A point in a step, or `*` for any partner.
fn party(input: Tokens) -> Read<Name> {
    alt((point, the("*").map(|any| Name { text: "*".to_owned(), span: any.span }))).parse(input)
}

pub const STRATEGY_NAMES: [&str; 9] = [
    "auto",
    "channel",
    "instance",
    "holder",
    "nothing",
    "ambient",
    "parent",
    "place",
    "channel and place",
];
pub const STRATEGIES: [Strategy; 9] = [
    Strategy::Auto,
    Strategy::Channel,
    Strategy::Instance,
    Strategy::Holder,
    Strategy::Nothing,
    Strategy::Ambient,
    Strategy::Parent,
    Strategy::Place,
    Strategy::ChannelAndPlace,
];

pub fn partition<'t>(input: Tokens<'t>) -> Read<'t, Partition> {
    let what = "`channel`, `instance`, `holder`, `nothing`, `ambient`, `parent`, `place` or `auto`";
    let variable = word("a variable");
    let variables = alt((variable.map(|one| vec![one]), bracketed("(", commas(variable))));
    let keys = many0(preceded(the(","), cut((terminated(point, the("`by`")), variables))));
    let opening = (opt(the("partition")), opt(the("by")));
    let strategy = |input: Tokens<'t>| match (input.text(0), input.text(1)) {
        ("channel", "and") => value(STRATEGIES.len() - 1, the("`place`")).parse(input.skip(2)),
        _ => keyword(what, &STRATEGY_NAMES)(input),
    };
    let (rest, (_, index, keys)) = (opening, strategy, keys).parse(input)?;
    Ok((rest, Partition { span: input.span_until(rest), strategy: STRATEGIES[index], keys }))
}
