//! Labels are distinct, and the missing ones are numbered in reading order.

use crate::sorted::StableSort;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{File, Label, Process};
use crate::syntax::copies;
use crate::syntax::draft::Draft;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn number(draft: &mut Draft) {
    let calculus = draft.file.calculus;
    let has_copies = draft.file.numbers.is_some();
    if !has_copies {
        tell_compartments_apart(&mut draft.file);
    }
    let implied_system = draft.file.system.nodes().find_map(Process::label).map(|label| label.span);
    let implied_system =
        implied_system.filter(|_| draft.system.is_none() && calculus.has_channels());
    // Each label, with the primes of the points that it stands for.
    let mut labels: Vec<(&mut Label, &[&str])> = Vec::new();
    let mut pending: Vec<&mut Process> =
        draft.file.terms_mut().chain([&mut draft.replaced]).collect();
    while let Some(node) = pending.pop() {
        let primes = node.primes(calculus);
        let (label, children) = node.label_and_children();
        labels.extend(label.map(|label| (label, primes)));
        pending.extend(children.iter_mut().rev());
    }
    // Points that the source only implies come last, so that a reader can count the others.
    labels.stable_sort_by_key(|(label, _)| {
        (label.span.start == label.span.end || Some(label.span) == implied_system, label.span.start)
    });

    if has_copies {
        tell_uses_apart(&mut labels);
    }
    let mut used = FxHashMap::default();
    for (label, primes) in labels.iter().filter(|(label, _)| !label.text.is_empty()) {
        if calculus.is_nested() && matches!(&*label.text, "top" | "all") {
            let message =
                format!("`{}` cannot be a label: assertions give it another meaning", label.text);
            draft.errors.push(Diagnostic::error(label.span, message));
        }
        for text in primes.iter().map(|primes| copies::extended(&label.text, primes)) {
            if let Some((first, was_triple)) =
                used.insert(text.clone(), (label.span, primes.len() > 1))
            {
                let is_copy = first == label.span;
                let help = match is_copy {
                    true => {
                        "a definition of ambients is written out at each use, and each copy is numbered: leave this label out"
                    }
                    false => "a replication `*^l` stands for the three points `l`, `l'` and `l''`",
                };
                draft.errors.push(
                    Diagnostic::error(label.span, format!("the label `{text}` is used twice"))
                        .with_help(
                            (is_copy || text.ends_with('\'') && (was_triple || primes.len() > 1))
                                .then(|| help.to_owned()),
                        )
                        .with_related(first, "first used here"),
                );
                break;
            }
        }
    }

    let used: FxHashSet<_> = used.keys().map(|label| copies::written(label)).collect();
    let mut next = 1_usize;
    for (label, primes) in labels.into_iter().filter(|(label, _)| label.text.is_empty()) {
        while primes.iter().any(|primes| used.contains(&*format!("{next}{primes}"))) {
            next += 1;
        }
        label.text = next.to_string();
        next += 1;
    }
}

/// A definition of ambients is written out at each use, with the same labels.
fn tell_uses_apart(labels: &mut [(&mut Label, &[&str])]) {
    let mut uses = FxHashMap::<_, Vec<&mut Label>>::default();
    for (label, _) in labels.iter_mut().filter(|(label, _)| !label.text.is_empty()) {
        uses.entry((label.text.clone(), label.span)).or_default().push(label);
    }
    for same in uses.into_values().filter(|same| same.len() > 1) {
        for (count, label) in (1_u32..).zip(same) {
            label.text += &format!("@use={count}");
        }
    }
}

/// The second `cell[…]` of a text is `cell@2`, which the label `cell` covers as it would a copy.
fn tell_compartments_apart(file: &mut File) {
    let mut labels = Vec::new();
    let mut pending: Vec<&mut Process> = file.terms_mut().collect();
    while let Some(node) = pending.pop() {
        let is_compartment = matches!(node, Process::Compartment { .. });
        let (label, children) = node.label_and_children();
        labels.extend(label.filter(|_| is_compartment));
        pending.extend(children);
    }
    labels.stable_sort_by_key(|label| label.span.start);
    let mut seen = FxHashMap::<String, u32>::default();
    for label in labels {
        let count = seen.entry(label.text.clone()).or_default();
        *count += 1;
        if *count > 1 {
            label.text += &format!("@{count}");
        }
    }
}
