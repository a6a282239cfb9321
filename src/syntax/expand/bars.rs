//! A bar on the first letter of `c̄oin` can stand for one over the whole word.
//!
//! The grammar reads such a word as it reads `x̄y`. It is joined again where the file has it whole.

use crate::syntax::ast::{Action, File, Name, Process};
use crate::syntax::draft::Draft;
use crate::syntax::{Diagnostic, Severity};
use rustc_hash::FxHashSet;

/// The channel and the object of an output that is one word.
fn halves(node: &Process) -> Option<(&Name, &Name)> {
    let Process::Prefix { action: Action::Output { channel: Some(channel), arguments }, .. } = node
    else {
        return None;
    };
    let [object] = &arguments[..] else { return None };
    (object.span == channel.span).then_some((channel, object))
}

fn whole((channel, object): (&Name, &Name)) -> String {
    format!("{}{}", channel.text, object.text)
}

fn whole_words(file: &File) -> FxHashSet<String> {
    let nodes = || file.terms().flat_map(Process::nodes);
    let others = || nodes().filter(|node| halves(node).is_none());
    let parameters = file.definitions.iter().flat_map(|definition| &definition.parameters);
    let names = others().flat_map(|node| node.uses().chain(node.binders())).chain(parameters);
    let names: FxHashSet<_> = names.map(|name| &*name.text).collect();
    let prefixes = others().filter(|node| matches!(node, Process::Prefix { .. }));
    let channels: FxHashSet<_> =
        prefixes.filter_map(|node| node.uses().next()).map(|name| &*name.text).collect();

    let (mut sure, mut likely) = (FxHashSet::default(), Vec::new());
    for (channel, object) in nodes().filter_map(halves) {
        let word = whole((channel, object));
        let known = [channel, object].iter().filter(|half| names.contains(&*half.text)).count();
        let is_odd = known == 0 && object.text.chars().filter(|it| it.is_alphabetic()).count() > 1;
        if channels.contains(&*word) && known < 2 || is_odd && names.contains(&*word) {
            sure.insert(word);
        } else if is_odd {
            likely.push(word);
        }
    }
    // One word shows how the file writes its bars.
    if !sure.is_empty() {
        sure.extend(likely);
    }
    sure
}

pub fn join(draft: &mut Draft) {
    let mut outputs = draft.file.terms().flat_map(Process::nodes).filter_map(halves).peekable();
    if outputs.peek().is_none() {
        return;
    }
    let words = whole_words(&draft.file);
    let joined = outputs.filter(|&halves| words.contains(&whole(halves)));
    let Some((channel, object)) = joined.min_by_key(|(channel, _)| channel.span.start) else {
        return;
    };
    let message = format!(
        "this is read as an output on `{}`, and not as the output of `{}` on `{}`",
        whole((channel, object)),
        object.text,
        channel.text
    );
    let help = format!("for the second, write `{}<{}>`", channel.text, object.text);
    draft
        .diagnostics
        .push(Diagnostic::new(Severity::Warning, channel.span, message).with_help(help));
    draft.file.change_nodes(|node| {
        if let Some(word) = halves(node).map(whole).filter(|word| words.contains(word))
            && let Process::Prefix {
                action: Action::Output { channel: Some(channel), arguments },
                ..
            } = node
        {
            channel.text = word;
            arguments.clear();
        }
    });
}
