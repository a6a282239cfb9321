//! What follows a process in CCS: `\ {a, b}`, `\ L`, `\ a` and `[b/a]`.

use super::context::{Grammar, Named};
use crate::syntax::ast::{Derived, Name, Process};
use crate::syntax::remarks::Remark;
use crate::syntax::tokens::{Read, Tokens, bracketed, commas, name, the, word};
use crate::syntax::words::{has_bar, is_capitalised, unbar};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::sequence::{preceded, separated_pair, terminated};
use rustc_hash::FxHashSet;

const NO_SET: Remark =
    Remark::error("no set has this name", Some("define it as in `set L = {a, b};`"));
const NOT_A_NAME: Remark = Remark::error(
    "a relabelling of `tau`, or to or from an output, is not supported: only names are relabelled",
    None,
);

/// The operator ahead, as a node whose body is still `0`, and how many names it holds.
pub fn operator<'t>(grammar: &Grammar, input: Tokens<'t>) -> Option<Read<'t, (Process, usize)>> {
    grammar.dialect.restrictions.postfix?;
    let known = grammar.sets.get(input.text(1));
    let read = match (input.text(0), input.text(1), known) {
        ("\\", "{", _) if input.text(2) == "*" => {
            let kept = preceded(the("*"), opt(preceded(the(","), commas(name))));
            let form = |kept: Option<_>| Derived::AllBut(kept.unwrap_or_default());
            let read = bracketed("{", kept.map(form))(input.skip(1));
            return Some(read.map(|(rest, form)| (rest, (derived(form, input, rest), 0))));
        }
        ("\\", _, Some(Named::Set(names))) => {
            let here = |name: &Name| Name { text: name.text.clone(), span: input.0[1].span };
            Ok((input.skip(2), Named::Set(names.iter().map(here).collect())))
        }
        ("\\", "{", _) => set.map(Named::Set).parse(input.skip(1)),
        ("\\", set, _) if is_capitalised(set) => input.skip(1).unsupported(&NO_SET),
        ("\\", ..) => {
            word("a set of actions").map(|one| Named::Set(vec![one])).parse(input.skip(1))
        }
        _ if !grammar.relabels(input) => return None,
        (.., Some(named)) if input.text(2) != "/" => {
            the("`]`")(input.skip(2)).map(|(rest, _)| (rest, named.clone()))
        }
        _ => relabelling.map(Named::Relabelling).parse(input),
    };
    Some(read.map(|(rest, named)| match named {
        Named::Set(names) => {
            let count = names.len();
            (
                rest,
                (
                    Process::Restriction { names, pairs: Vec::new(), body: Process::Nil.into() },
                    count,
                ),
            )
        }
        Named::Relabelling(pairs) => {
            let count = pairs.len();
            (rest, (derived(Derived::Relabelling(pairs), input, rest), count))
        }
    }))
}

fn derived(form: Derived, input: Tokens, rest: Tokens) -> Process {
    Process::Derived { form: form.into(), span: input.span_until(rest), body: Process::Nil.into() }
}

/// `set L = {a, b}`, `L = {a, b}` or `relabel R = [b/a]`.
pub fn declaration(input: Tokens<'_>) -> Read<'_, (&str, Named)> {
    let input = input.skip((input.is_word(1) && input.text(1) != "def").into());
    let sign = (word("a name"), opt(the(":")), the("`=`"));
    let value = alt((set.map(Named::Set), relabelling.map(Named::Relabelling)));
    let (rest, named) = terminated(preceded(sign, value), opt(the("."))).parse(input)?;
    Ok((rest, (input.text(0), named)))
}

/// To restrict an output is to restrict its name.
fn set(input: Tokens) -> Read<Vec<Name>> {
    let action = |input| preceded(opt(the("'")), name).parse(input);
    let (rest, names) = bracketed("{", opt(commas(action)))(input)?;
    let (mut names, mut seen) = (names.unwrap_or_default(), FxHashSet::default());
    for name in &mut names {
        if has_bar(&name.text) {
            unbar(name, true);
        }
    }
    names.retain(|name| seen.insert(name.text.clone()));
    Ok((rest, names))
}

fn relabelling(input: Tokens) -> Read<Vec<(Name, Name)>> {
    let pair =
        |input| separated_pair(alt((silent, relabelled)), the("`/`"), cut(relabelled)).parse(input);
    bracketed("[", commas(pair))(input)
}

fn silent(input: Tokens) -> Read<Name> {
    let (rest, word) = alt((the("tau"), the("τ"))).parse(input)?;
    Ok((rest, Name { text: Derived::SILENT.to_owned(), span: word.span }))
}

fn relabelled(input: Tokens) -> Read<Name> {
    match input.text(0) {
        text if matches!(text, "'" | "tau" | "τ") || has_bar(text) => {
            input.unsupported(&NOT_A_NAME)
        }
        _ => name(input),
    }
}
