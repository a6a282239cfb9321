//! Which piece of a rewritten text stands for which of the original.

use crate::sorted::StableSort;
use crate::syntax::Span;
use crate::syntax::ast::{File, Process};
use rustc_hash::FxHashMap;

pub struct Pair {
    pub original: Span,
    pub rewritten: Span,
}

/// The two files are one tree, read from two texts. The pairs are in the order of the second.
pub fn pairs(original: &File, rewritten: &File) -> Vec<Pair> {
    let by_name: FxHashMap<_, _> =
        rewritten.definitions.iter().map(|one| (&one.name.text, one)).collect();
    let mut spans: Vec<_> = nodes(&original.system).zip(nodes(&rewritten.system)).collect();
    for definition in &original.definitions {
        let Some(other) = by_name.get(&definition.name.text) else { continue };
        spans.push((definition.name.span, other.name.span));
        spans.extend(nodes(&definition.body).zip(nodes(&other.body)));
    }
    spans.extend(lines(original).zip(lines(rewritten)));
    spans.retain(|(original, _)| original.start < original.end);
    spans.stable_sort_by_key(|(_, rewritten)| rewritten.start);
    spans.into_iter().map(|(original, rewritten)| Pair { original, rewritten }).collect()
}

fn nodes(term: &Process) -> impl Iterator<Item = Span> {
    term.nodes().filter_map(Process::own_span)
}

/// The statements that hold no term.
fn lines(file: &File) -> impl Iterator<Item = Span> {
    (file.assertions.iter().map(|line| line.span))
        .chain(file.partition.iter().map(|line| line.span))
        .chain(file.public.iter().map(|line| line.span))
        .chain(file.rules.iter().map(|line| line.span))
}
