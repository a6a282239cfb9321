//! Labels are distinct, and the missing ones are numbered in reading order.

use crate::syntax::Diagnostic;
use crate::syntax::ast::{File, Label, Process};
use crate::syntax::draft::Draft;
use rustc_hash::FxHashMap;

pub fn number(draft: &mut Draft) {
    let calculus = draft.file.calculus;
    tell_compartments_apart(&mut draft.file);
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
    labels.sort_by_key(|(label, _)| {
        (label.span.start == label.span.end || Some(label.span) == implied_system, label.span.start)
    });

    let mut used = FxHashMap::default();
    for (label, primes) in labels.iter().filter(|(label, _)| label.written) {
        if calculus.is_nested() && matches!(&*label.text, "top" | "all") {
            let message =
                format!("`{}` cannot be a label: assertions give it another meaning", label.text);
            draft.errors.push(Diagnostic::error(label.span, message));
        }
        for text in primes.iter().map(|primes| label.text.clone() + primes) {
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

    let mut next = 1_usize;
    for (label, primes) in labels.into_iter().filter(|(label, _)| !label.written) {
        while primes.iter().any(|primes| used.contains_key(&format!("{next}{primes}"))) {
            next += 1;
        }
        label.text = next.to_string();
        next += 1;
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
    labels.sort_by_key(|label| label.span.start);
    let mut seen = FxHashMap::<String, u32>::default();
    for label in labels {
        let count = seen.entry(label.text.clone()).or_default();
        *count += 1;
        if *count > 1 {
            label.text += &format!("@{count}");
        }
    }
}
