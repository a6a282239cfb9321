//! Which binder each name belongs to, where a reader could think otherwise.

use super::calls::Callees;
use crate::syntax::ast::{Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::choices::{Alternative, ChoiceKind};
use crate::syntax::diagnostic::DiagnosticKind;
use crate::syntax::draft::Draft;
use crate::syntax::given::Scope;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::remarks::Rival;
use crate::syntax::{Diagnostic, Severity, copies, remarks};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many names the warnings below follow, each in time linear in the file.
const FOLLOWED: usize = 64;

pub fn check_parameters(draft: &mut Draft) {
    let inputs = draft
        .file
        .terms()
        .flat_map(Process::nodes)
        .filter(|node| matches!(node, Process::Prefix { .. }));
    let definitions = draft.file.definitions.iter().map(|definition| &definition.parameters[..]);
    for parameters in definitions.chain(inputs.map(Process::binders)).filter(|list| list.len() > 1)
    {
        let mut seen = FxHashMap::default();
        draft.errors.extend(parameters.iter().find_map(|name| {
            let first = seen.insert(&name.text, name.span)?;
            let message = format!("`{}` is a parameter twice in one list", name.text);
            Some(Diagnostic::error(name.span, message).with_related(first, "the first is here"))
        }));
    }
}

pub fn warn(draft: &mut Draft, callees: &Callees) {
    warn_of_reach(draft);
    warn_of_capture(draft, callees);
}

/// `νx.P | Q` has two readings, which differ if `Q` uses `x`.
fn warn_of_reach(draft: &mut Draft) {
    if draft.disputes.is_empty() || draft.given.scope.is_some() {
        return;
    }
    let mut uses: FxHashMap<&str, Vec<_>> = FxHashMap::default();
    visit(&draft.file, |_, node, bound| {
        for name in node.uses() {
            let binder = bound.binder(name).map(|binder| binder.span.start);
            uses.entry(&name.text).or_default().push((name.span, binder));
        }
    });
    let names =
        draft.disputes.iter().flat_map(|scope| scope.names.iter().map(move |name| (scope, name)));
    let warnings = names.take(4 * FOLLOWED).filter_map(|(scope, name)| {
        let disputed = scope.disputed.start..scope.disputed.end;
        let (used, _) = uses.get(&*name.text)?.iter().find(|(span, binder)| {
            disputed.contains(&span.start) && binder.is_none_or(|at| at <= name.span.start)
        })?;
        let (reading, other) = match scope.wide {
            true => (
                "covering all that follows it",
                "this use would be outside it if it ended at the `|` or `+`",
            ),
            false => {
                ("ending at the next `|` or `+`", "this use is outside it, and so is another name")
            }
        };
        let message = format!("the restriction of `{}` is read as {reading}", name.text);
        let warning = Diagnostic::new(Severity::Warning, name.span, message);
        let warning = warning.with_help(remarks::ADD_BRACKETS.to_owned());
        Some((warning.with_related(*used, other), scope.wide))
    });
    for (warning, is_wide) in warnings.take(MAX_ERRORS).collect::<Vec<_>>() {
        let other = match is_wide {
            true => Alternative::scope(Scope::Narrow, "End it at the next | or +"),
            false => Alternative::scope(Scope::Wide, "Cover all that follows it"),
        };
        if draft.given.notation.is_none() {
            draft.choose(ChoiceKind::Scope, warning.clone(), vec![other]);
        }
        draft.diagnostics.push(warning);
    }
}

/// A free name of a definition is global, even if a caller binds a name spelt the same.
fn warn_of_capture(draft: &mut Draft, callees: &Callees) {
    let file = &draft.file;
    let binders = file.terms().flat_map(Process::nodes).flat_map(Process::binders);
    let parameters = file.definitions.iter().flat_map(|definition| &definition.parameters);
    let rebound: FxHashSet<&str> = binders.chain(parameters).map(|name| &*name.text).collect();
    // The free names that are followed, and as bits, those that each term reaches.
    let mut followed: Vec<&Name> = Vec::new();
    let mut reached = vec![0_u64; file.definitions.len() + 1];
    let mut callers = vec![Vec::new(); reached.len()];
    visit(file, |index, node, bound| {
        if let Some(callee) = callees.of(node) {
            callers[callee].push(index);
        }
        let is_free = |name: &&Name| rebound.contains(&*name.text) && bound.binder(name).is_none();
        for name in node.uses().filter(|_| index < file.definitions.len()).filter(is_free) {
            let bit =
                followed.iter().position(|known| known.text == name.text).unwrap_or(followed.len());
            if bit < FOLLOWED {
                followed.extend((bit == followed.len()).then_some(name));
                reached[index] |= 1 << bit;
            }
        }
    });
    if followed.is_empty() {
        return;
    }
    let mut pending: Vec<usize> = (0..reached.len()).collect();
    while let Some(callee) = pending.pop() {
        for &caller in &callers[callee] {
            if reached[callee] & !reached[caller] != 0 {
                reached[caller] |= reached[callee];
                pending.push(caller);
            }
        }
    }
    let settled = draft.dialect.tool.global_definitions;
    let severity = if settled { Severity::Notice } else { Severity::Warning };
    let (mut said, mut warnings) = (0_u64, Vec::new());
    visit(file, |_, node, bound| {
        let Some(callee) = callees.of(node) else { return };
        for (bit, name) in followed.iter().enumerate() {
            if let Some(binder) =
                bound.binder(name).filter(|_| (reached[callee] & !said) >> bit & 1 == 1)
            {
                said |= 1 << bit;
                let (name, process) =
                    (&name.text, copies::written(&file.definitions[callee].name.text));
                let message = format!(
                    "the `{name}` that `{process}` uses is a global name, not the one bound here"
                );
                warnings.push(
                    Diagnostic::new(severity, binder.span, message)
                        .with_help(format!(
                            "to share this one, make `{name}` a parameter of `{process}`"
                        ))
                        .with_related(node.place(), "the call is here"),
                );
            }
        }
    });
    let mut warnings = warnings.into_iter();
    if let Some(first) = warnings.next() {
        draft.warn(Rival::Authors, first);
    }
    draft.diagnostics.extend(warnings);
}

/// The tool lets a hostile context use the free names, which proves less than we do.
pub fn note_open_system(draft: &mut Draft) {
    let Some(remark) = draft.dialect.tool.open_system.filter(|_| draft.file.public.is_empty())
    else {
        return;
    };
    let mut free = None;
    visit(&draft.file, |_, node, bound| {
        free = free.or_else(|| {
            node.uses().find(|name| bound.binder(name).is_none()).map(|name| name.span)
        });
    });
    draft
        .diagnostics
        .extend(free.map(|span| remark.at(span).of_kind(DiagnosticKind::ClosedSystem)));
}
