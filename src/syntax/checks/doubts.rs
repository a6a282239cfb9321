//! Signs that a text which could be read says something other than what was meant.

use crate::syntax::Span;
use crate::syntax::ast::{Action, File, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use crate::syntax::expand::letters::{has_short_channels, letters};
use crate::syntax::remarks::Remark;
use crate::syntax::words::{is_capitalised, is_number};

use rustc_hash::FxHashSet;

const SUM_AS_NAME: Remark = Remark::warning(
    "this is read as one free name, and not as a sum: pitally has no arithmetic",
    None,
);
const SUM: Remark = Remark::error(
    "this is arithmetic, and pitally has no data values: messages and arguments are names",
    Some("a few values can be free names, told apart with `[x = y]`"),
);
const NUMBER: Remark = Remark::error(
    "a number cannot be bound: this is a data value to be matched, and pitally has none",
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
const LOST_BRACKETS: Remark = Remark::warning(
    "this is read as one name, but text copied from a PDF can have `h` and `i` for `⟨` and `⟩`",
    Some("if it is an output, write it as in `x<y>`"),
);
const LOST_NU: Remark = Remark::warning(
    "this is read as an input, and not as a restriction with `v` for `ν`",
    Some("if it is a restriction, write `ν` or `new`"),
);
const POWER: Remark = Remark::warning(
    "the number is read as the label of this point, and not as a number of copies",
    Some("write out each copy, as in `P | P`"),
);
const ONE_OBJECT: Remark = Remark::warning(
    "this is read as the output of one name, and not of each of its letters",
    Some("write `x<a, b>` for two names, and `x<ab>` for one"),
);
const PLAIN_ACTION: Remark = Remark::warning(
    "this is read as an input that meets the output of its name, though in pseuCo an action with no sign meets nothing",
    Some("write `?` after it if it is an input, and else rename it"),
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
    if !dialect.is_own {
        found.extend(power(file).map(|span| (POWER, span)));
    }
    visit(file, |index, node, bound| {
        let is_free = |name: &&Name| bound.binder(&name.text).is_none();
        let written =
            node.own_span().and_then(|span| source.get(span.start..span.end)).unwrap_or_default();
        let is_sum = |name: &&Name| {
            name.text.contains("plus")
                && source[name.span.start..name.span.end]
                    .split('{')
                    .next()
                    .is_some_and(|text| text.contains('+'))
        };
        let sum = if dialect.is_own { SUM_AS_NAME } else { SUM };
        found.extend(node.uses().filter(is_free).filter(is_sum).map(|name| (sum, name.span)));
        if dialect.is_own {
            return;
        }
        let takes_numbers = dialect.numeric_names || matches!(node, Process::Restriction { .. });
        let numbers = node.binders().iter().filter(|name| !takes_numbers && is_number(&name.text));
        found.extend(numbers.map(|name| (NUMBER, name.span)));
        match node {
            Process::Call { definition, .. }
                if index < file.definitions.len()
                    && !is_free(&definition)
                    && dialect.postfix.is_some() =>
            {
                found.push((PROCESS_PARAMETER, definition.span));
            }
            Process::Prefix {
                action: Action::Input { channel: Some(name), parameters }, ..
            } if parameters.is_empty() && (is_free(&name) || dialect.expressions) => {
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
                    () if is_met => {
                        (dialect.expressions && !written.contains('?')).then_some(PLAIN_ACTION)
                    }
                    () if recursion.filter(|rest| is_capitalised(rest)).any(is_called) => {
                        Some(RECURSION)
                    }
                    () if !dialect.juxtaposes => None,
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
            } if dialect.juxtaposes && is_short => {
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
    found.sort_by_key(|(_, span)| span.start);
    found.into_iter().for_each(|(remark, span)| draft.remark(remark, span));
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
                .binder(&name.text)
                .map_or(name.text != "ε", |binder| !received.contains(&std::ptr::from_ref(binder)))
        {
            errors.push(NOT_RECEIVED.at(name.span));
        }
    });
    draft.errors.extend(errors);
}
