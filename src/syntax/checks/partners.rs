//! An action that nothing can meet is often another author's way of writing something else.

use crate::syntax::ast::{Action, Derived, File, Label, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use crate::syntax::remarks::{NO_SEQUENCE, Remark, Rival, SEQUENCE};
use crate::syntax::words::{is_capitalised, is_number};
use rustc_hash::FxHashSet;

const BANG: Remark = Remark::choice(
    Rival::Authors,
    "`!` before a name is read as a replicated input, though some authors mean an output, and nothing else sends on that name",
    "write `'a` or `a<x>` for an output, and `!(a.P)` for a replication",
);
const CARET_OUTPUT: Remark = Remark::choice(
    Rival::Authors,
    "`x^y` is read as an input on `x` with the label `y`, though some authors mean the output of `y`",
    "write `x<y>` for an output",
);
const CARET_NAME: Remark = Remark::choice(
    Rival::Any,
    "`^` is read as the start of a label, though in CAAL it is a part of the action's name",
    "write `_` in a name. If it is a label, name one in an assertion",
);
const NO_DOTS: Remark = Remark::choice(
    Rival::Authors,
    "a word with no partner is read as one action, and not as its letters with the dots left out",
    "put a dot after each action, as in `a.b.P`",
);
const LAST_WORD: Remark = Remark::choice(
    Rival::Any,
    "the last word of a process is read as an input, and not as `0`",
    "write `0` for the end of a process, and `.0` after an input",
);
const CALL: Remark = Remark::choice(
    Rival::Authors,
    "a capitalised word before a dot is read as a channel, and not as a process that something follows",
    NO_SEQUENCE,
);
const PROCESS: Remark = Remark::error(SEQUENCE, Some(NO_SEQUENCE));

/// What authors write for `0`, where the notation does not say so.
const ENDINGS: [&str; 9] =
    ["nil", "stop", "skip", "zero", "null", "end", "halt", "inact", "inaction"];

/// The spellings of a file, by how they are used.
#[derive(Default)]
struct Uses<'f> {
    sent_on: FxHashSet<&'f str>,
    received_on: FxHashSet<&'f str>,
    /// By an input that is not replicated.
    awaited: FxHashSet<&'f str>,
    /// Sent, compared, given as an argument or relabelled.
    passed: FxHashSet<&'f str>,
    restricted: FxHashSet<&'f str>,
    defined: FxHashSet<&'f str>,
    /// The labels that assertions and the partition line name.
    mentioned: FxHashSet<&'f str>,
}

impl<'f> Uses<'f> {
    fn of(file: &'f File) -> Self {
        let mut uses = Self {
            defined: file.definitions.iter().map(|one| &*one.name.text).collect(),
            mentioned: file.mentions().into_iter().map(|name| &*name.text).collect(),
            ..Self::default()
        };
        for node in file.terms().flat_map(Process::nodes) {
            let mut texts = node.uses().map(|name| &*name.text);
            match node {
                Process::Prefix { action, replicated, .. } if action.is_input() => {
                    let channel = texts.next();
                    uses.received_on.extend(channel);
                    if !replicated {
                        uses.awaited.extend(channel);
                    }
                }
                Process::Prefix {
                    action: Action::Output { .. } | Action::Sealing { .. }, ..
                } => {
                    uses.sent_on.extend(texts.next());
                }
                Process::Restriction { names, .. } => {
                    uses.restricted.extend(names.iter().map(|name| &*name.text))
                }
                Process::Derived { form, .. } => {
                    if let Derived::Relabelling(pairs) = &**form {
                        uses.passed
                            .extend(pairs.iter().flat_map(|(new, old)| [&*new.text, &*old.text]));
                    }
                }
                _ => {}
            }
            uses.passed.extend(texts);
        }
        uses
    }

    fn is_channel(&self, text: &str) -> bool {
        self.sent_on.contains(text) || self.received_on.contains(text)
    }

    /// Whether a word is actions of one letter in a row, maybe with a process after them.
    fn is_run_together(&self, word: &str) -> bool {
        let actions = word.split_at(word.find(char::is_uppercase).unwrap_or(word.len()));
        let are_actions =
            || actions.0.chars().all(|letter| self.is_channel(letter.encode_utf8(&mut [0; 4])));
        match (actions.0.chars().count(), actions.1) {
            (0, _) | (1, "") => false,
            (_, "") => are_actions(),
            (1, process) => self.defined.contains(process),
            (_, process) => self.defined.contains(process) && are_actions(),
        }
    }
}

pub fn check(draft: &mut Draft, source: &str) {
    let (file, names_tool) = (&draft.file, draft.names_tool);
    if draft.dialect.is_own() || file.calculus.is_nested() {
        return;
    }
    let uses = Uses::of(file);
    let is_meant_capital = uses.sent_on.union(&uses.restricted).any(|text| is_capitalised(text));
    let has_small = uses.sent_on.union(&uses.received_on).any(|text| !is_capitalised(text));
    let nodes = || file.terms().flat_map(Process::nodes);
    // An assertion that names one label shows that labels are meant.
    let has_labels = nodes()
        .filter_map(Process::label)
        .any(|label| label.written && uses.mentioned.contains(&*label.text));
    let is_pure = uses.passed.is_empty() && nodes().all(|node| node.binders().is_empty());
    let may_be_caal = !draft.dialect.prefixes.expressions
        && (draft.dialect.is_ccs() || !names_tool && is_pure && !uses.defined.is_empty());

    let mut found = Vec::new();
    visit(file, |_, node, bound| {
        let Process::Prefix { label, action, continuation, .. } = node else { return };
        let (Action::Input { channel: Some(name), .. }
        | Action::Output { channel: Some(name), .. }) = action
        else {
            return;
        };
        let (text, written) = (&*name.text, &source[label.span.start..label.span.end]);
        let (is_input, is_bare) =
            (action.is_input(), node.binders().is_empty() && node.uses().count() == 1);
        let is_restricted = uses.restricted.contains(text);
        let partners = if is_input { &uses.sent_on } else { &uses.received_on };
        let is_alone = (is_restricted || bound.binder(name).is_none())
            && !partners.contains(text)
            && !uses.passed.contains(text);
        let is_word = is_input && !written.contains('?');
        let has_caret = label.written && !has_labels && written.contains('^');

        let remark = if has_caret
            && !names_tool
            && is_word
            && is_bare
            && is_object(label, &uses, |name| bound.binder(name).is_some())
        {
            CARET_OUTPUT
        } else if has_caret && may_be_caal {
            CARET_NAME
        } else if !is_alone {
            return;
        } else if is_word && is_capitalised(text) && has_small && !is_meant_capital {
            match (is_bare, names_tool) {
                (true, _) => PROCESS,
                (_, false) => CALL,
                _ => return,
            }
        } else if is_word
            && is_bare
            && ENDINGS.contains(&text)
            && !is_restricted
            && matches!(**continuation, Process::Nil)
            && !source[label.span.end..].trim_start().starts_with('.')
        {
            LAST_WORD
        } else if names_tool {
            return;
        } else if is_word
            && written.starts_with('!')
            && (uses.awaited.contains(text)
                || is_bare && (is_restricted || uses.sent_on.is_empty()))
        {
            BANG
        } else if is_bare && !is_restricted && uses.is_run_together(text) {
            NO_DOTS
        } else {
            return;
        };
        found.push((remark, label.span));
    });
    found.sort_by_key(|(_, span)| span.start);
    found.into_iter().for_each(|(remark, span)| draft.remark(remark, span));
}

/// Whether a label could be a name that is sent: it is one, or else the file would send nothing.
fn is_object(label: &Label, uses: &Uses, is_bound: impl Fn(&Name) -> bool) -> bool {
    let name = Name { text: label.text.clone(), span: label.span };
    !is_number(&name.text)
        && (is_bound(&name) || uses.is_channel(&name.text) || uses.sent_on.is_empty())
}
