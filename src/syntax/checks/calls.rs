//! Each call has one definition, with as many parameters as it has arguments.

use super::listing::warn_of;
use crate::syntax::ast::{Calculus, Definition, Name, Process};
use crate::syntax::diagnostic::suggest;
use crate::syntax::draft::Draft;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::words::is_capitalised;
use crate::syntax::{Diagnostic, Severity};
use rustc_hash::FxHashMap;

/// The index of each definition, by its name.
pub struct Callees(FxHashMap<String, usize>);

impl Callees {
    /// The definition that a node calls, if it is a call and there is one.
    pub fn of(&self, node: &Process) -> Option<usize> {
        match node {
            Process::Call { definition, .. } => self.0.get(&definition.text).copied(),
            _ => None,
        }
    }
}

pub fn check_distinct(draft: &mut Draft) {
    let Draft { file, errors, .. } = draft;
    let mut indices = FxHashMap::default();
    for (index, Definition { name, .. }) in file.definitions.iter().enumerate() {
        let first = *indices.entry(&name.text).or_insert(index);
        if first != index {
            errors.push(
                Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
                    .with_related(file.definitions[first].name.span, "first defined here"),
            );
        }
    }
}

pub fn resolve(draft: &mut Draft) -> Callees {
    let Draft { file, errors, unread, dialect, .. } = draft;
    let definitions = file.definitions.iter().enumerate().rev();
    let mut indices: FxHashMap<_, _> =
        definitions.map(|(index, one)| (one.name.text.clone(), index)).collect();
    // A system that is one unknown word is more likely a title or a slip.
    let is_step = dialect.tool.inert_calls && file.calculus == Calculus::Pi;
    let is_word = matches!(file.system, Process::Call { .. });
    let lone = file.system.callee().filter(|_| is_word && !is_step).map(|name| name.span);
    let mut inert: Vec<Definition> = Vec::new();
    let mut warnings = Vec::new();
    for (name, arguments) in file.terms().flat_map(Process::calls) {
        if errors.len() > MAX_ERRORS {
            break;
        }
        let near = || suggest(&name.text, file.definitions.iter().map(|known| &*known.name.text));
        if let Some(&index) = indices.get(&name.text) {
            let defined = file.definitions.len();
            let callee = file.definitions.get(index).unwrap_or_else(|| &inert[index - defined]);
            errors.extend(check_arity(name, arguments.len(), callee));
        } else if unread.contains(&name.text) {
            continue;
        } else if !dialect.is_own() && is_capitalised(&name.text) && lone != Some(name.span) {
            if is_step && warnings.len() < MAX_ERRORS {
                let message = format!(
                    "`{}` has no definition, so it does nothing, as in {}",
                    name.text, dialect.title
                );
                warnings
                    .push(Diagnostic::new(Severity::Warning, name.span, message).with_help(near()));
            }
            indices.insert(name.text.clone(), file.definitions.len() + inert.len());
            let parameter = |index| Name { text: format!("_{index}"), span: name.span };
            let parameters = (1..=arguments.len()).map(parameter).collect();
            inert.push(Definition {
                name: name.clone(),
                parameters,
                body: Process::Nil,
                is_placeholder: !is_step,
            });
        } else {
            let parameters = if arguments.is_empty() { "" } else { "(…)" };
            let help = near()
                .unwrap_or_else(|| format!("define it with `def {}{parameters} = …;`", name.text));
            let message = format!("the process `{}` is not defined", name.text);
            errors.push(Diagnostic::error(name.span, message).with_help(help));
        }
    }
    let placeholders: Vec<_> =
        inert.iter().filter(|one| one.is_placeholder).map(|one| &one.name).collect();
    let verbs = [
        "has no definition, so it is a placeholder: it stays, and never acts",
        "have no definition, so they are placeholders: they stay, and never act",
    ];
    let near = placeholders.iter().take(MAX_ERRORS).find_map(|name| {
        suggest(&name.text, file.definitions.iter().map(|known| &*known.name.text))
    });
    let help =
        near.unwrap_or_else(|| "what is proved holds only if nothing is done there".to_owned());
    warnings.extend(warn_of(&placeholders, verbs, Some(help)));
    file.definitions.extend(inert);
    draft.diagnostics.extend(warnings);
    Callees(indices)
}

fn check_arity(name: &Name, given: usize, callee: &Definition) -> Option<Diagnostic> {
    let taken = callee.parameters.len();
    (given != taken).then(|| {
        let plural = if taken == 1 { "" } else { "s" };
        let message =
            format!("`{}` takes {taken} argument{plural}, but is given {given}", name.text);
        Diagnostic::error(name.span, message)
            .with_related(callee.name.span, format!("it has {taken} here"))
    })
}
