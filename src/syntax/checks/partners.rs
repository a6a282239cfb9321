//! An action that nothing can meet is often another author's way of writing something else.

use crate::sorted::StableSort;
use crate::syntax::ast::{Action, Derived, File, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use crate::syntax::given::Notation;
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
    /// The words of the assertions.
    asserted: FxHashSet<&'f str>,
    /// Whether the names that are surely channels all start with a small letter.
    capitals_are_processes: bool,
}

impl<'f> Uses<'f> {
    fn of(file: &'f File, source: &'f str) -> Self {
        let claims = file.assertions.iter().map(|one| &source[one.span.start..one.span.end]);
        let mut uses = Self {
            defined: file.definitions.iter().map(|one| &*one.name.text).collect(),
            asserted: claims
                .flat_map(|text| text.split(|next: char| !next.is_alphanumeric()))
                .collect(),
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
        uses.capitals_are_processes =
            !uses.sent_on.union(&uses.restricted).any(|text| is_capitalised(text))
                && uses.sent_on.union(&uses.received_on).any(|text| !is_capitalised(text));
        uses
    }

    fn is_channel(&self, text: &str) -> bool {
        self.sent_on.contains(text) || self.received_on.contains(text)
    }

    /// Whether a word is actions of one letter in a row, maybe with a process after them.
    fn is_run_together(&self, word: &str) -> bool {
        let (actions, process) = word.split_at(word.find(char::is_uppercase).unwrap_or(word.len()));
        let are_actions =
            || actions.chars().all(|letter| self.is_channel(letter.encode_utf8(&mut [0; 4])));
        match (actions.chars().count(), process.len()) {
            (0, _) | (1, 0) => false,
            (_, 0) => are_actions(),
            (1, _) | (2, 1) => self.defined.contains(process),
            _ => self.defined.contains(process) && are_actions(),
        }
    }
}

/// An input or an output, as it is written.
struct Written<'f> {
    channel: &'f str,
    /// From its first sign to the end of its message.
    text: &'f str,
    /// An input that has no `?` to show that it is one.
    is_word: bool,
    /// It passes no name.
    is_bare: bool,
    /// No dot follows it.
    is_last: bool,
}

impl Uses<'_> {
    /// What else an action could be, which nothing can meet.
    fn other_meaning(&self, prefix: &Written, names_tool: bool) -> Option<Remark> {
        let &Written { channel, text, is_word, is_bare, is_last } = prefix;
        let is_restricted = self.restricted.contains(channel);
        let is_process = is_word && is_capitalised(channel) && self.capitals_are_processes;
        let is_output =
            self.awaited.contains(channel) || is_bare && (is_restricted || self.sent_on.is_empty());
        let is_plain = is_bare && !is_restricted && !self.asserted.contains(channel);
        Some(match () {
            () if is_process && is_bare => PROCESS,
            () if is_plain && is_word && is_last && ENDINGS.contains(&channel) => LAST_WORD,
            () if names_tool => return None,
            () if is_process => CALL,
            () if is_word && text.starts_with('!') && is_output => BANG,
            () if is_plain && self.is_run_together(channel) => NO_DOTS,
            () => return None,
        })
    }
}

pub fn check(draft: &mut Draft, source: &str) {
    let (file, dialect, names_tool) = (&draft.file, draft.dialect, draft.names_tool);
    if dialect.is_own() || file.calculus.is_nested() {
        return;
    }
    let uses = Uses::of(file, source);
    let nodes = || file.terms().flat_map(Process::nodes);
    // An assertion that names one label shows that labels are meant.
    let mentioned: FxHashSet<_> = file.mentions().into_iter().map(|name| &name.text).collect();
    let has_labels =
        nodes().filter_map(Process::label).any(|label| mentioned.contains(&label.text));
    let is_pure = uses.passed.is_empty() && nodes().all(|node| node.binders().is_empty());
    let may_be_caal =
        dialect.notation == Notation::Ccs || !names_tool && is_pure && !uses.defined.is_empty();

    let mut found = Vec::new();
    visit(file, |_, node, bound| {
        let Process::Prefix { label, action, .. } = node else { return };
        let (Action::Input { channel: Some(name), .. }
        | Action::Output { channel: Some(name), .. }) = action
        else {
            return;
        };
        let (channel, text) = (&*name.text, &source[label.span.start..label.span.end]);
        let prefix = Written {
            channel,
            text,
            is_word: action.is_input() && !text.contains('?'),
            is_bare: node.binders().is_empty() && node.uses().count() == 1,
            is_last: !source[label.span.end..].trim_start().starts_with('.'),
        };
        let has_caret = label.written && !has_labels && text.contains('^');
        // The label is a name, or else the file would send nothing.
        let is_object = || {
            let object = Name { text: label.text.clone(), span: label.span };
            let is_name = bound.binder(&object).is_some() || uses.is_channel(&object.text);
            !is_number(&object.text) && (is_name || uses.sent_on.is_empty())
        };
        let partners = if action.is_input() { &uses.sent_on } else { &uses.received_on };
        let is_variable = bound.binder(name).is_some() && !uses.restricted.contains(channel);
        let remark = match () {
            () if has_caret && !names_tool && prefix.is_word && prefix.is_bare && is_object() => {
                Some(CARET_OUTPUT)
            }
            () if has_caret && may_be_caal => Some(CARET_NAME),
            () if is_variable || partners.contains(channel) || uses.passed.contains(channel) => {
                None
            }
            () => uses.other_meaning(&prefix, names_tool),
        };
        found.extend(remark.map(|remark| (remark, label.span)));
    });
    found.stable_sort_by_key(|(_, span)| span.start);
    found.into_iter().for_each(|(remark, span)| draft.remark(remark, span));
}
