//! The heads that only the ambient calculus has.

use super::context::Grammar;
use super::head::{Head, Reach, point, restriction};
use super::phrases::path;
use crate::syntax::ast::{Action, Derived, Name, Process};
use crate::syntax::tokens::{
    Expected, Read, Tokens, bracketed, commas, label, list, loose_label, name, starts_term,
};
use crate::syntax::words::{capability, is_capitalised};
use nom::Parser;
use nom::combinator::{cut, opt, verify};

pub fn head<'t>(grammar: &Grammar, input: Tokens<'t>) -> Read<'t, Head> {
    let trailing_label = loose_label(|_| true);
    match input.text(0) {
        "(" => {
            let is_variable = |name: &Name| name.text != "0";
            let variables = verify(list("("), |names: &[Name]| names.iter().all(is_variable));
            let (rest, (mut parameters, written)) = (variables, trailing_label).parse(input)?;
            match &mut parameters[..] {
                _ if written.is_some() || rest.text(0) == "." => {}
                // A `v` that was typed for the `ν`.
                [name, ..]
                    if name.text.chars().count() > 1
                        && name.text.starts_with(['v', 'υ'])
                        && starts_term(rest) =>
                {
                    name.text.remove(0);
                    return Ok((rest, restriction(parameters, Reach::Tight)));
                }
                [name]
                    if grammar.defined.contains(&*name.text)
                        || is_capitalised(&name.text) && !grammar.dialect.is_own() =>
                {
                    return input.no_process();
                }
                _ => {}
            }
            Head::prefix(input, rest, written, Action::Input { channel: None, parameters })
        }
        "<" => {
            let paths = opt(commas(path)).map(Option::unwrap_or_default);
            let (rest, (paths, written)) =
                cut((bracketed("<", paths), trailing_label)).parse(input)?;
            let action = Action::message(paths);
            let node =
                Process::prefix(point(written, input.span_until(rest)), action, Process::Nil);
            match (rest.text(0), rest.text(1)) {
                (".", "0") => Ok((rest.skip(2), Head::new(node, Reach::Nothing))),
                (".", _) => rest.fail("`|` (a message has no continuation)"),
                _ => Ok((rest, Head::new(node, Reach::Nothing))),
            }
        }
        _ if input.is_word(0) => match grammar.phrases.iter().find_map(|phrase| phrase.read(input))
        {
            Some(read) => Ok(read),
            None => cut(|input| named(grammar, input)).parse(input),
        },
        _ => input.no_process(),
    }
}

/// A capability, a variable, a definition, or an ambient up to its bracket. An ambient may be called `in`.
fn named<'t>(grammar: &Grammar, input: Tokens<'t>) -> Read<'t, Head> {
    let (rest, (mut subject, mut written)) = (name, label).parse(input)?;
    if let Some((capability, digits)) = capability(input.text(0)).filter(|_| rest.is_word(0)) {
        let (rest, target) = name(rest)?;
        let written = written.or((!digits.is_empty()).then(|| digits.to_owned()));
        return Head::prefix(input, rest, written, Action::Capability(capability, target));
    }
    if matches!(rest.text(0), "!" | "?") {
        return rest.fail("`[` (the ambient calculus has no channels)");
    }
    if rest.is_word(0) && rest.continues_line() {
        let words = &["in", "out", "open"];
        let expected = input.expected("`in`, `out`, `open` or an ambient");
        return Err(nom::Err::Failure(Expected { words, ..expected }));
    }
    if matches!(rest.text(0), "(" | "<") && rest.continues_line() {
        let (rest, arguments) =
            bracketed("(<", opt(commas(path)).map(Option::unwrap_or_default))(rest)?;
        let span = input.span_until(rest);
        // A placeholder keeps its label, and takes only names.
        let node = match Action::message(arguments.clone()) {
            Action::Output { arguments, .. } => {
                Process::Call { label: point(written, span), definition: subject, arguments }
            }
            _ => {
                let form = Derived::Abbreviation { name: subject, arguments, takes_body: false };
                Process::Derived { form: form.into(), span, body: Process::Nil.into() }
            }
        };
        return Ok((rest, Head::new(node, Reach::Nothing)));
    }
    if rest.text(0) != "[" {
        // Which of a variable and a definition this is depends on the binders around it.
        let is_stop = rest.text(0) == "." && rest.0.len() == 1;
        let (after, mut head) = Head::prefix(input, rest, written, Action::Exercise(subject))?;
        head.reach = if is_stop { Reach::Nothing } else { head.reach };
        return Ok((after, head));
    }
    let stem = subject.text.trim_end_matches(|character: char| character.is_ascii_digit()).len();
    if grammar.flattened_labels && written.is_none() && (1..subject.text.len()).contains(&stem) {
        written = Some(subject.text.split_off(stem));
    }
    let label = point(written, input.span_until(rest));
    let node = Process::Ambient { label, name: subject, body: Box::new(Process::Nil) };
    Ok((rest, Head::new(node, Reach::Bracket)))
}
