//! The relabelling `[tau/a]`, with which CAAL hides an action.
//!
//! Like any other, it has become an argument of the definitions that it covers. A parameter that
//! is only ever given `tau` is dropped, and the prefixes on it are silent.

use super::arguments;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Action, Derived, File, Name, Process};
use crate::syntax::binding::visit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ptr::from_ref;

pub fn is_used(file: &File) -> bool {
    file.terms().flat_map(Process::nodes).any(|node| {
        matches!(node, Process::Derived { form, .. } if matches!(&**form, Derived::Relabelling(pairs)
            if pairs.iter().any(|(new, _)| new.text == Derived::SILENT)))
    })
}

fn refusal(name: &Name, cause: &str, help: &str) -> Box<Diagnostic> {
    let message = format!("`{}` is relabelled to `tau` {cause}: that is not supported", name.text);
    Diagnostic::error(name.span, message).with_help(help.to_owned()).into()
}

pub fn silence(file: &mut File) -> Result<(), Box<Diagnostic>> {
    let arguments = arguments::of(file)?;
    let mut hidden = FxHashSet::default();
    for parameter in file.definitions.iter().flat_map(|one| &one.parameters) {
        match arguments.get(&from_ref(parameter)).filter(|all| all.contains(Derived::SILENT)) {
            Some(all) if all.len() > 1 => {
                let cause = "in one use of a definition, and not in another";
                return Err(refusal(
                    parameter,
                    cause,
                    "write a copy of the definition with `tau` in it",
                ));
            }
            Some(_) => drop(hidden.insert(from_ref(parameter))),
            None => {}
        }
    }

    let (mut spellings, mut passed) = (FxHashMap::default(), None);
    visit(file, |_, node, bound| {
        for name in node.uses() {
            let binder = bound.binder(name).map(from_ref);
            if binder.map_or(name.text == Derived::SILENT, |binder| hidden.contains(&binder)) {
                spellings.insert(from_ref(name), Derived::SILENT.to_owned());
                if !matches!(node, Process::Call { .. }) && !is_bare_action(node) {
                    passed.get_or_insert(name);
                }
            }
        }
    });
    if let Some(name) = passed {
        return Err(refusal(name, "and is in a prefix that passes a name", "restrict it instead"));
    }
    let kept: FxHashMap<String, Vec<bool>> = (file.definitions.iter())
        .map(|one| {
            let kept = one.parameters.iter().map(|name| !hidden.contains(&from_ref(name)));
            (one.name.text.clone(), kept.collect())
        })
        .collect();
    let drop_hidden = |definition: &Name, names: &mut Vec<Name>| {
        let mut kept = kept[&definition.text].iter();
        names.retain(|_| kept.next() == Some(&true));
    };

    file.rename(&spellings);
    file.definitions.iter_mut().for_each(|one| drop_hidden(&one.name, &mut one.parameters));
    file.change_nodes(|node| {
        let is_hidden =
            is_bare_action(node) && node.uses().all(|name| name.text == Derived::SILENT);
        match node {
            Process::Call { definition, arguments, .. } => drop_hidden(definition, arguments),
            Process::Prefix { action, replicated: false, .. } if is_hidden => {
                *action = Action::Silent
            }
            _ => {}
        }
    });
    Ok(())
}

/// An input or an output that passes no name.
fn is_bare_action(node: &Process) -> bool {
    matches!(
        node,
        Process::Prefix {
            action: Action::Input { .. } | Action::Output { .. },
            replicated: false,
            ..
        }
    ) && node.binders().is_empty()
        && node.uses().count() == 1
}
