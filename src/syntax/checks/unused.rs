//! Definitions and restrictions that play no part, which is how many a misreading shows.

use super::calls::Callees;
use super::listing::warn_of;
use crate::syntax::ast::{Name, Process};
use crate::syntax::draft::Draft;
use crate::syntax::{Diagnostic, binding, copies};
use rustc_hash::FxHashSet;

pub fn warn_of_definitions(names: &[&Name]) -> Option<Diagnostic> {
    let mut seen = FxHashSet::default();
    let names = names.iter().filter(|name| seen.insert(name.span));
    let names: Vec<_> = names
        .map(|name| Name { text: copies::written(&name.text).into(), span: name.span })
        .collect();
    let verbs = ["is never called, and so plays no part", "are never called, and so play no part"];
    warn_of(&Vec::from_iter(&names), verbs, None)
}

pub fn definitions(draft: &mut Draft, callees: &Callees) {
    let file = &draft.file;
    let mut called = vec![false; file.definitions.len()];
    let mut pending = vec![&file.system];
    while let Some(term) = pending.pop() {
        for callee in term.nodes().filter_map(|node| callees.of(node)) {
            if !std::mem::replace(&mut called[callee], true) {
                pending.push(&file.definitions[callee].body);
            }
        }
    }
    // The copies of a definition stand where it does.
    let called = file.definitions.iter().zip(called).filter(|entry| entry.1);
    let called: FxHashSet<_> = called.map(|entry| entry.0.name.span).collect();
    let uncalled = file
        .definitions
        .iter()
        .filter(|one| !called.contains(&one.name.span) && !one.is_placeholder);
    let names: Vec<_> = uncalled.map(|definition| &definition.name).collect();
    draft.diagnostics.extend(warn_of_definitions(&names));
}

pub fn restrictions(draft: &mut Draft) {
    let file = &draft.file;
    // A process that is left unsaid may be what uses them.
    if file.definitions.iter().any(|definition| definition.is_placeholder) {
        return;
    }
    let said: FxHashSet<_> = draft.diagnostics.iter().map(|diagnostic| diagnostic.span).collect();
    // One copy may have no use for a name, nor a model for one member of a family.
    let mut used = FxHashSet::default();
    if file.numbers.is_some() {
        binding::visit(file, |_, node, bound| {
            used.extend(node.uses().filter_map(|name| bound.binder(name)).map(|name| name.span));
        });
    }
    let mut seen = FxHashSet::default();
    let unused = binding::unused(file).into_iter().filter(|(name, node)| {
        !used.contains(&name.span)
            && matches!(node, Process::Restriction { pairs, .. } if pairs.is_empty())
            && !said.contains(&name.span)
            && seen.insert(&name.text)
    });
    let names: Vec<_> = unused.map(|(name, _)| name).collect();

    let verbs = [
        "is restricted, but never used in its scope",
        "are restricted, but never used in their scope",
    ];
    let help = "check the spelling, the commas between names, and the brackets that end the scope";
    draft.diagnostics.extend(warn_of(&names, verbs, Some(help.to_owned())));
}
