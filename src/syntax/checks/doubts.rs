//! Signs that a text which could be read says something other than what was meant.

use crate::sorted::StableSort;
use crate::syntax::ast::{Action, File, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use crate::syntax::expand::letters::{has_short_channels, letters};
use crate::syntax::remarks::{CO_CAPABILITY, OUR_NUMBERS, Remark, Rival};
use crate::syntax::words::{capability, is_capitalised, is_co_capability, is_number};
use crate::syntax::{Diagnostic, Span};

use rustc_hash::FxHashSet;

const SUM_AS_NAME: Remark = Remark::choice(
    Rival::Any,
    "a word with a `+` in it is read as one free name, and not as a sum",
    "if it is a name, write it without the `+`. A number needs a `const` line or a range",
);
const SUM: Remark = Remark::error(
    "this is arithmetic, which pitally does not read in this notation",
    Some(OUR_NUMBERS),
);
const NUMBER: Remark = Remark::error(
    "a number cannot be bound: this is a data value to be matched",
    Some("receive a name, then compare it with `[x = y]`"),
);
const RECURSION: Remark = Remark::error(
    "this binds a recursive process, which pitally does not read",
    Some("give the process a name and a definition"),
);
const PROCESS_PARAMETER: Remark = Remark::error(
    "a parameter that stands for a process or a set is not supported: parameters are names",
    Some("write out one definition for each argument"),
);
const NOT_RECEIVED: Remark = Remark::error(
    "expected `[` after the name of an ambient: alone, this would be a path, but no input binds it",
    None,
);
const NO_TARGET: Remark =
    Remark::error("this capability has no name after it", Some("name the ambient, as in `open n`"));
const LOST_BRACKETS: Remark = Remark::choice(
    Rival::Authors,
    "a word is read as one name, though text copied from a PDF can have `h` and `i` for `⟨` and `⟩`",
    "if it is an output, write it as in `x<y>`",
);
const LOST_NU: Remark = Remark::choice(
    Rival::Authors,
    "a word that starts with `v` is read as an input, and not as a restriction with `v` for `ν`",
    "if it is a restriction, write `ν` or `new`",
);
const POWER: Remark = Remark::choice(
    Rival::Authors,
    "a raised number is read as a label, and not as a number of copies",
    "write out each copy, as in `P | P`",
);
const ONE_OBJECT: Remark = Remark::choice(
    Rival::Authors,
    "the word that an output sends is read as one name, and not as a name for each letter",
    "write `x<a, b>` for two names, and `x<ab>` for one",
);

/// The first of `P^3` and `!^3 P`, if only such points have labels, and nothing names one.
fn power(file: &File) -> Option<Span> {
    let nodes = file.terms().flat_map(Process::nodes);
    let labelled =
        nodes.filter_map(|node| Some((node, node.label().filter(|label| label.written)?)));
    let mut spans = Vec::new();
    for (node, label) in labelled {
        let is_repeated = matches!(node, Process::Call { .. } | Process::Replication { .. });
        spans.push((is_repeated && is_number(&label.text)).then_some(label.span)?);
    }
    spans.into_iter().min_by_key(|span| span.start).filter(|_| !names_number(file))
}

fn names_number(file: &File) -> bool {
    file.mentions().iter().any(|point| point.text.starts_with(|it: char| it.is_ascii_digit()))
}

/// Words that read as names, and may be something else. It is too late once they are rewritten.
pub fn words(draft: &mut Draft, source: &str) {
    let (file, dialect) = (&draft.file, draft.dialect);
    let (spellings, is_short) = (file.spellings(), has_short_channels(file));
    let is_output =
        |node: &&Process| matches!(node, Process::Prefix { action: Action::Output { .. }, .. });
    let outputs = file.terms().flat_map(Process::nodes).filter(is_output);
    let sent_on: FxHashSet<_> =
        outputs.filter_map(|node| node.uses().next()).map(|name| &*name.text).collect();
    let mut found = Vec::new();
    if !dialect.is_own() {
        found.extend(power(file).map(|span| (POWER, span)));
    }
    // In `C(n+1) = C(n)`, the sum is a pattern.
    let used: FxHashSet<_> = file
        .terms()
        .flat_map(Process::nodes)
        .flat_map(Process::uses)
        .map(|name| &name.text)
        .collect();
    let inputs =
        file.terms().flat_map(Process::nodes).filter(|node| matches!(node, Process::Prefix { .. }));
    let parameters = file
        .definitions
        .iter()
        .flat_map(|one| &one.parameters)
        .chain(inputs.flat_map(Process::binders));
    let is_pattern = |name: &&Name| {
        left_of_sum(name, source).is_some_and(|left| spellings.contains(&left.text))
            && !used.contains(&name.text)
    };
    found.extend(parameters.filter(is_pattern).map(|name| (SUM, name.span)));
    visit(file, |index, node, bound| {
        let is_free = |name: &&Name| bound.binder(name).is_none();
        let written =
            node.own_span().and_then(|span| source.get(span.start..span.end)).unwrap_or_default();
        for name in node.uses().filter(is_free) {
            if let Some(left) = left_of_sum(name, source) {
                let is_value = is_number(&left.text) || bound.binder(&left).is_some();
                found.push((
                    if is_value || !dialect.is_own() { SUM } else { SUM_AS_NAME },
                    name.span,
                ));
            }
        }
        if dialect.is_own() {
            return;
        }
        let takes_numbers =
            dialect.words.numeric_names || matches!(node, Process::Restriction { .. });
        let numbers = node.binders().iter().filter(|name| !takes_numbers && is_number(&name.text));
        found.extend(numbers.map(|name| (NUMBER, name.span)));
        match node {
            Process::Call { definition, .. }
                if index < file.definitions.len() && !is_free(&definition) && dialect.is_ccs() =>
            {
                found.push((PROCESS_PARAMETER, definition.span));
            }
            Process::Prefix {
                action: Action::Input { channel: Some(name), parameters }, ..
            } if parameters.is_empty() && is_free(&name) => {
                let text = &*name.text;
                let is_met = sent_on.contains(text);
                let recursion =
                    ["μ", "µ", "rec", "fix"].iter().filter_map(|sign| text.strip_prefix(sign));
                let is_called = |variable: &str| {
                    node.nodes()
                        .take(1_000)
                        .any(|inner| inner.callee().is_some_and(|name| name.text == variable))
                };
                let remark = match () {
                    () if is_met => None,
                    () if recursion.filter(|rest| is_capitalised(rest)).any(is_called) => {
                        Some(RECURSION)
                    }
                    () if !dialect.words.juxtaposes => None,
                    () if has_lost_brackets(text, &spellings) => Some(LOST_BRACKETS),
                    () => text
                        .strip_prefix(['v', 'υ'])
                        .filter(|rest| spellings.contains(*rest))
                        .map(|_| LOST_NU),
                };
                found.extend(remark.map(|remark| (remark, name.span)));
            }
            Process::Prefix {
                action: Action::Output { channel: Some(channel), arguments },
                ..
            } if dialect.words.juxtaposes && is_short => {
                if let [name] = &arguments[..]
                    && is_free(&name)
                    && name.span.end == node.place().end
                    && !written.contains('!')
                    && letters(&name.text).is_some_and(|all| all.len() > 1)
                {
                    let is_bracketed =
                        has_lost_brackets(&format!("{}{}", channel.text, name.text), &spellings);
                    found.push((if is_bracketed { LOST_BRACKETS } else { ONE_OBJECT }, name.span));
                }
            }
            _ => {}
        }
    });
    found.stable_sort_by_key(|(_, span)| span.start);
    found.into_iter().for_each(|(remark, span)| draft.remark(remark, span));
}

/// The `n` of a name that is written `n+1`, and not with the sum as its subscript.
fn left_of_sum(name: &Name, source: &str) -> Option<Name> {
    let (left, _) = name.text.rsplit_once("plus")?;
    let written = source[name.span.start..name.span.end].split('{').next()?;
    written.contains('+').then(|| Name { text: left.to_owned(), span: name.span })
}

/// `xhyi` for `x⟨y⟩`.
fn has_lost_brackets(word: &str, spellings: &FxHashSet<String>) -> bool {
    let is_name = |text: &str| text.chars().count() == 1 || spellings.contains(text);
    let inside = word.strip_suffix('i').filter(|inside| inside.len() < 64).unwrap_or_default();
    inside.match_indices('h').any(|(at, _)| {
        is_name(&inside[..at]) && (at + 1 == inside.len() || is_name(&inside[at + 1..]))
    })
}

/// Only a variable can stand for a path, and `ε` for the empty one.
pub fn exercises(draft: &mut Draft) {
    let nodes = draft.file.terms().flat_map(Process::nodes);
    let inputs = nodes.filter(|node| matches!(node, Process::Prefix { .. }));
    let received: FxHashSet<_> =
        inputs.flat_map(Process::binders).map(std::ptr::from_ref).collect();
    let mut errors = Vec::new();
    visit(&draft.file, |_, node, bound| {
        if let Process::Prefix { action: Action::Exercise(name), .. } = node
            && bound
                .binder(name)
                .map_or(name.text != "ε", |binder| !received.contains(&std::ptr::from_ref(binder)))
        {
            errors.push(match &name.text {
                word if is_co_capability(word) => {
                    Diagnostic::error(name.span, format!("`{word}` {CO_CAPABILITY}"))
                }
                word if capability(word).is_some() => NO_TARGET.at(name.span),
                _ => NOT_RECEIVED.at(name.span),
            });
        }
    });
    draft.errors.extend(errors);
}
