//! The forms of assertion. A word that starts one is still a name wherever a name could stand.

use super::conditions::{condition, ends_operand, starts_condition, starts_operand};
use super::names::{point, restriction, subject};
use super::refusals;
use crate::syntax::ast::{Assertion, Calculus, Claim, Condition, Mode, Subject};
use crate::syntax::tokens::{Read, Tokens, bracketed, commas, equality, the, word};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::sequence::{preceded, terminated};

pub fn assertion(input: Tokens, calculus: Calculus) -> Read<Assertion> {
    let (start, _) = the("assert")(input)?;
    let read = claim(start, calculus);
    if !read.as_ref().is_ok_and(|(rest, _)| rest.0.is_empty())
        && let Some((remark, here)) = refusals::question(start)
    {
        return here.unsupported(remark);
    }
    read.map(|(rest, claim)| (rest, Assertion { span: input.span_until(rest), claim }))
}

fn claim(input: Tokens, calculus: Calculus) -> Read<Claim> {
    let (name, rest) = (word("a name"), input.skip(1));
    if let Some(rest) = after_no_deadlock(input) {
        let except = opt(preceded(the("except"), cut(commas(point))));
        return except
            .map(|except| Claim::NoDeadlock { except: except.unwrap_or_default() })
            .parse(rest);
    }
    match (input.text(0), input.text(1), input.text(2)) {
        ("unreachable", ..) if point(rest).is_ok_and(|read| read.0.0.is_empty()) => {
            point.map(Claim::Unreachable).parse(rest)
        }
        ("unreachable" | "never" | "reachable", "", _) => rest.fail("a point or a comparison"),
        ("secret", ..) if commas(restriction)(rest).is_ok_and(|read| read.0.0.is_empty()) => {
            commas(restriction).map(Claim::Secret).parse(rest)
        }
        ("never", "stuck", next)
            if has_subject(rest, calculus).is_none() && starts_operand(input.skip(2)) =>
        {
            let has_at = next == "at" && point(input.skip(3)).is_ok();
            commas(point).map(Claim::NeverStuck).parse(input.skip(2 + usize::from(has_at)))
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
            .parse(input),
        (_, "=" | "!", _) if is_alias(input) => {
            (name, equality, name, the("`at` and a label"), point)
                .map(|(left, equal, right, _, point)| Claim::Alias { left, right, equal, point })
                .parse(input)
        }
        _ => conditional(input, calculus),
    }
}

/// `no deadlock`, or what can only mean that.
fn after_no_deadlock(input: Tokens<'_>) -> Option<Tokens<'_>> {
    let length = match (input.text(0), input.text(1), input.text(2)) {
        ("no", "deadlock" | "deadlocks", _) | ("deadlock", "free" | "freedom", _) => 2,
        ("deadlock" | "no", "-", "free" | "deadlock") => 3,
        ("deadlock-free" | "deadlock_free" | "deadlockfree" | "no_deadlock" | "nodeadlock", ..) => {
            1
        }
        _ => return None,
    };
    Some(input.skip(length)).filter(|rest| matches!(rest.text(0), "" | "except"))
}

/// Whether `v = w` compares two variables. In `x3 = x4` it is two counters, unless `at` follows.
fn is_alias(input: Tokens) -> bool {
    let is_comparison = || condition(input).is_ok();
    (word(""), equality, word("")).parse(input).is_ok_and(|(rest, (.., right))| {
        let is_number = right.text.starts_with(|it: char| it.is_ascii_digit());
        rest.text(0) == "at" || !is_number && !is_comparison()
    })
}

/// The subject that `input` starts with, and what follows its `:`.
fn has_subject(input: Tokens<'_>, calculus: Calculus) -> Option<(Tokens<'_>, Subject)> {
    terminated(|input| subject(input, calculus), the(":")).parse(input).ok()
}

/// The words that say how a condition is claimed, and what follows them.
fn mode(input: Tokens<'_>) -> Option<(Tokens<'_>, Mode)> {
    let (length, mode) = match (input.text(0), input.text(1)) {
        ("not" | "never", "reachable") if starts_operand(input.skip(2)) => (2, Mode::Never),
        ("always", _) => (1, Mode::Always),
        (word, _) => (1, Mode::of(word)?),
    };
    let rest = input.skip(length);
    let has_both =
        rest.text(0) == "both" && point(rest.skip(1)).is_ok_and(|read| read.0.text(0) == "and");
    // In `never and and b`, the first `and` is a point.
    let is_point = rest.is_word(0) && ends_operand(rest.skip(1)) && condition(rest).is_ok();
    (starts_operand(rest) || is_point || rest.text(1) == ":")
        .then(|| (rest.skip(has_both.into()), mode))
}

fn conditional(input: Tokens, calculus: Calculus) -> Read<Claim> {
    let leading = mode(input).filter(|_| has_subject(input, calculus).is_none());
    let (start, mut claimed) = leading.unwrap_or((input, Mode::Always));
    let (mut rest, subject) = match has_subject(start, calculus) {
        Some((rest, subject)) => (rest, Some(subject)),
        None if lacks_colon(start, calculus, leading.is_some()) => {
            let (rest, _) = subject(start, calculus)?;
            return rest.fail("`:` after the subject, as in `assert a: outputs <= 1`");
        }
        None => (start, None),
    };
    match mode(rest).filter(|_| leading.is_none()) {
        Some((_, Mode::Reachable)) => return rest.unsupported(&refusals::REACHABLE_FOR_EACH),
        Some(read) => (rest, claimed) = read,
        None => {}
    }
    let (after, condition) = condition(rest)?;
    // Whether the `never` of `never at s:` is a channel is settled once the model's names are known.
    let may_have_mode = matches!(&subject, Some(Subject::Place { channel: Some(word), .. }) if Mode::of(&word.text).is_some());
    if claimed == Mode::Always && !may_have_mode && matches!(condition, Condition::Point(_)) {
        return rest.unsupported(&refusals::LONE_POINT);
    }
    Ok((after, Claim::Condition { mode: claimed, subject, condition }))
}

/// Whether what is no subject with its `:` was meant for one.
fn lacks_colon(input: Tokens, calculus: Calculus, has_mode: bool) -> bool {
    // The `10` of `10 outputs <= 1` is an ambient, and no coefficient.
    let is_ambient = calculus.is_nested()
        && input.text(0).parse::<u64>().is_ok()
        && input.is_word(1)
        && !ends_operand(input.skip(1));
    let is_sum = matches!(input.text(1), "+" | "-" | "*" | "<" | ">" | "=" | "!");
    is_ambient || !has_mode && !is_sum && !starts_condition(input)
}
