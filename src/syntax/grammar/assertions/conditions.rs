//! Conditions: points and comparisons, joined by `not`, `and`, `or` and `implies`, tightest first.
//!
//! No word is reserved. One is a connective only where a point could not stand.

use super::names::point;
use super::refusals;
use super::sums::sum;
use crate::syntax::ast::{Comparison, Condition};
use crate::syntax::remarks::Remark;
use crate::syntax::tokens::{Read, Tokens, bracketed, the};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};

/// Brackets, `not` and `implies` each nest one deeper.
const MAX_DEPTH: usize = 24;
const TOO_DEEP: Remark = Remark::error(
    "this condition is nested too deeply: the limit is 24",
    Some("split the assertion"),
);

/// The spellings of a connective, each as its tokens.
type Spellings = &'static [&'static [&'static str]];

const AND: Spellings = &[&["and"], &["AND"], &["&", "&"], &["&"], &["∧"], &["/", "\\"]];
const OR: Spellings = &[&["or"], &["OR"], &["∨"], &["\\", "/"]];
const IMPLIES: Spellings = &[&["implies"], &["=", ">"], &["=", "=", ">"], &["-", ">"], &["→"]];
const NOT: Spellings = &[&["not"], &["NOT"], &["!"], &["¬"], &["~"]];

/// What follows a connective, if `input` starts with it.
fn after<'t>(spellings: Spellings, input: Tokens<'t>) -> Option<Tokens<'t>> {
    let is_here =
        |spelling: &&&[&str]| (0..).zip(**spelling).all(|(at, text)| input.text(at) == *text);
    // `≈` and `⇝` have the plain spelling of an arrow too.
    let is_other = input.text(0) == "→" && refusals::is_foreign_arrow(&input.0[0]);
    spellings.iter().find(is_here).filter(|_| !is_other).map(|spelling| input.skip(spelling.len()))
}

/// Whether an operand can end before `input`.
pub fn ends_operand(input: Tokens) -> bool {
    matches!(input.text(0), "" | ")" | "|" | ",")
        || [AND, OR, IMPLIES].iter().any(|spellings| after(spellings, input).is_some())
}

/// Whether `input` starts with an operand, so that the word before it is none.
pub fn starts_operand(input: Tokens) -> bool {
    // In `not and`, and in `not and or b`, the point is `and`.
    let is_last = input.is_word(0) && input.skip(1).0.is_empty();
    let is_sign = matches!(input.text(0), "(" | "'" | "-" | "+") || after(NOT, input).is_some();
    let is_comparison = input.text(0) == "!" && input.text(1) == "=";
    is_last || (input.is_word(0) || is_sign) && !is_comparison && !ends_operand(input)
}

/// Whether `input` starts as only a condition does, and no subject.
pub fn starts_condition(input: Tokens) -> bool {
    !input.is_word(0) && !input.0.is_empty()
        || after(NOT, input).is_some_and(starts_operand)
        || point(input).is_ok_and(|(rest, _)| ends_operand(rest))
        || (sum, comparison).parse(input).is_ok()
        || input.text(1) == "["
}

pub fn condition(input: Tokens) -> Read<Condition> {
    implication(input, 0)
}

fn implication(input: Tokens, depth: usize) -> Read<Condition> {
    let conjunction = |input| joined(input, AND, Condition::And, |input| operand(input, depth));
    let (rest, premise) = joined(input, OR, Condition::Or, conjunction)?;
    if let Some(remark) = refusals::connective(rest) {
        return rest.unsupported(remark);
    }
    let Some(rest) = after(IMPLIES, rest) else { return Ok((rest, premise)) };
    let (rest, conclusion) = implication(rest, depth + 1)?;
    Ok((rest, Condition::Implies(Box::new([premise, conclusion]))))
}

fn joined<'t>(
    input: Tokens<'t>,
    connective: Spellings,
    join: fn(Vec<Condition>) -> Condition,
    part: impl Fn(Tokens<'t>) -> Read<'t, Condition>,
) -> Read<'t, Condition> {
    let (mut rest, first) = part(input)?;
    let mut parts = vec![first];
    while let Some(next) = after(connective, rest) {
        let (after_part, other) = part(next)?;
        parts.push(other);
        rest = after_part;
    }
    Ok((rest, if parts.len() == 1 { parts.remove(0) } else { join(parts) }))
}

fn operand(input: Tokens, depth: usize) -> Read<Condition> {
    if depth > MAX_DEPTH {
        return input.unsupported(&TOO_DEEP);
    }
    if let Some(rest) = after(NOT, input).filter(|&rest| starts_operand(rest)) {
        let (rest, inner) = operand(rest, depth + 1)?;
        return Ok((rest, Condition::Not(Box::new(inner))));
    }
    if input.text(0) == "(" {
        return bracketed("(", |input| implication(input, depth + 1))(input);
    }
    let (rest, (left, sign, right)) = match ((sum, comparison, sum).parse(input), point(input)) {
        (Ok(read), _) => read,
        (_, Ok((rest, name))) if ends_operand(rest) => return Ok((rest, Condition::Point(name))),
        (_, Ok((rest, name))) if refusals::is_counted_point(&name, rest) => {
            return input.unsupported(&refusals::COUNTED_POINT);
        }
        _ if matches!(input.text(0), "never" | "reachable" | "unreachable" | "always") => {
            return input.unsupported(&refusals::INNER_MODE);
        }
        _ if input.0.is_empty() => return input.fail("a point or a comparison"),
        (Err(error), _) => return Err(error),
    };
    if !ends_operand(rest) && comparison(rest).is_ok() {
        return rest.unsupported(&refusals::CHAIN);
    }
    Ok((rest, Condition::Compare { left, comparison: sign, right }))
}

fn comparison(input: Tokens) -> Read<Comparison> {
    if (input.text(0), input.text(1)) == ("=", ">") {
        return input.unsupported(&refusals::REVERSED_AT_LEAST);
    }
    let equals = the("`=`, `!=`, `<=`, `<`, `>=` or `>`");
    alt((
        value(Comparison::AtMost, (equals, the("<"))),
        value(Comparison::Equal, (equals, opt(equals))),
        value(Comparison::AtMost, (the("<"), equals)),
        value(Comparison::AtLeast, (the(">"), equals)),
        value(Comparison::NotEqual, (alt((the("!"), the("/"))), equals)),
        value(Comparison::NotEqual, (the("<"), the(">"))),
        value(Comparison::Less, the("<")),
        value(Comparison::Greater, the(">")),
    ))
    .parse(input)
}
