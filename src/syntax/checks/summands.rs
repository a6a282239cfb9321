//! A choice is between prefixes, and unfolding the calls in it ends.

use super::calls::Callees;
use crate::sorted::StableSort;

use crate::syntax::ast::{File, Process};
use crate::syntax::draft::Draft;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::{Diagnostic, Severity, copies};
use std::mem;

/// The definitions, each after those that it calls before any prefix or parallel.
pub fn order(file: &File, callees: &Callees) -> Result<Vec<usize>, Diagnostic> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let unguarded = |index: usize| {
        let nodes = file.definitions[index].body.nodes_through(Process::is_transparent);
        (index, nodes.filter_map(|node| Some((callees.of(node)?, node))))
    };
    let mut states = vec![State::New; file.definitions.len()];
    let mut order = Vec::new();
    for root in 0..states.len() {
        let mut path = Vec::from_iter((states[root] == State::New).then(|| unguarded(root)));
        while let Some((index, calls)) = path.last_mut() {
            states[*index] = State::Open;
            match calls.next() {
                None => {
                    states[*index] = State::Done;
                    order.push(*index);
                    path.pop();
                }
                Some((callee, _)) if states[callee] == State::New => path.push(unguarded(callee)),
                Some((callee, call)) if states[callee] == State::Open => {
                    let name = &file.definitions[callee].name;
                    let message = format!(
                        "unguarded recursion: `{}` calls itself before any prefix",
                        copies::written(&name.text)
                    );
                    return Err(Diagnostic::error(call.place(), message)
                        .with_help("put an input, an output or `tau.` before the call".to_owned())
                        .with_related(name.span, "defined here"));
                }
                Some(_) => {}
            }
        }
    }
    Ok(order)
}

/// Refuses a summand that is not guarded or, in a notation that has them, puts `tau.` before it.
pub fn guard(draft: &mut Draft, callees: &Callees, order: &[usize]) {
    let mut faults = vec![None; draft.file.definitions.len()];
    for &index in order {
        let mut node = &draft.file.definitions[index].body;
        while let Process::Restriction { body, .. } | Process::Guard { body, .. } = node {
            node = body;
        }
        faults[index] = fault(node, callees, &faults);
    }
    let mut found = Vec::new();
    let mut pending: Vec<_> = draft.file.terms_mut().map(|term| (term, false)).collect();
    while let Some((node, is_summand)) = pending.pop() {
        if let Some(fault) = fault(node, callees, &faults).filter(|_| is_summand) {
            let span = node.place();
            let through = if callees.of(node).is_some() { "a call of " } else { "" };
            found.push((span, format!("this branch of a choice is {through}{fault}")));
            *node = mem::replace(node, Process::Nil).after_silent_step(span);
        }
        let under = matches!(node, Process::Choice(_)) || is_summand && node.is_transparent();
        pending.extend(node.children_mut().iter_mut().map(|child| (child, under)));
    }
    found.stable_sort_by_key(|(span, _)| span.start);
    for (span, fault) in found.into_iter().take(MAX_ERRORS) {
        if draft.dialect.is_own() {
            let help = "put `tau.` before it, to choose it by a silent step".to_owned();
            draft.errors.push(
                Diagnostic::error(span, format!("{fault}, and not a prefix")).with_help(help),
            );
        } else {
            let message =
                format!("{fault}, so it is read with `tau.` before it: a silent step chooses it");
            draft.diagnostics.push(Diagnostic::new(Severity::Warning, span, message));
        }
    }
}

/// What a node is, if that cannot be a summand.
fn fault(
    node: &Process,
    callees: &Callees,
    faults: &[Option<&'static str>],
) -> Option<&'static str> {
    match node {
        Process::Parallel(_) => Some("a parallel composition"),
        Process::Compartment { .. } => Some("an ambient"),
        Process::Located { .. } => Some("a process at a place"),
        Process::Replication { .. } | Process::Prefix { replicated: true, .. } => {
            Some("a replication")
        }
        _ => faults[callees.of(node)?],
    }
}
