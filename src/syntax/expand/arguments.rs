//! The names that each parameter of a definition can be given.

use crate::syntax::Diagnostic;
use crate::syntax::ast::{File, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::limits::{self, MAX_EXPANSION};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ptr::from_ref;

/// By the address of the parameter.
pub type Arguments<'f> = FxHashMap<*const Name, FxHashSet<&'f str>>;

/// Only the calls that the system can lead to count. A received name is known by its variable.
pub fn of(file: &File) -> Result<Arguments<'_>, Box<Diagnostic>> {
    let definitions = file.definitions.iter().enumerate();
    let callees: FxHashMap<_, _> =
        definitions.map(|(index, one)| (&one.name.text, index)).collect();
    let (mut reached, mut terms) =
        (FxHashSet::from_iter([file.definitions.len()]), vec![&file.system]);
    while let Some(term) = terms.pop() {
        let called = term.calls().map(|(name, _)| callees[&name.text]);
        terms.extend(
            called
                .filter(|&index| reached.insert(index))
                .map(|index| &file.definitions[index].body),
        );
    }

    let parameters = file.definitions.iter().flat_map(|one| &one.parameters);
    let mut passed_to: FxHashMap<_, _> =
        parameters.map(|name| (from_ref(name), Vec::new())).collect();
    let mut pending = Vec::new();
    visit(file, |index, node, bound| {
        let Process::Call { definition, arguments, .. } = node else { return };
        let parameters = &file.definitions[callees[&definition.text]].parameters;
        for (argument, parameter) in
            arguments.iter().zip(parameters).filter(|_| reached.contains(&index))
        {
            match bound.binder(argument).and_then(|binder| passed_to.get_mut(&from_ref(binder))) {
                Some(next) => next.push(parameter),
                None => pending.push((parameter, &*argument.text)),
            }
        }
    });
    let (mut arguments, mut work) = (Arguments::default(), 0);
    while let Some((parameter, text)) = pending.pop() {
        if arguments.entry(parameter).or_default().insert(text) {
            let next = &passed_to[&from_ref(parameter)];
            work += next.len();
            if work > MAX_EXPANSION {
                return Err(limits::too_much_expansion(parameter.span).into());
            }
            pending.extend(next.iter().map(|&next| (next, text)));
        }
    }
    Ok(arguments)
}
