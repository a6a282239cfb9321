//! The places where a text could be read as another system, and the reader had to choose.

use super::ast::{Action, File, Process};
use super::binding::visit;
use super::diagnostic::{Diagnostic, Span};
use super::given::{Given, Scope};
use crate::sorted::StableSort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::{Discriminant, discriminant};

/// What the reader decided for itself.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The definition that is run, unless the text has a system and that is.
    pub system: Option<String>,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub kind: ChoiceKind,
    /// The warning that says what was chosen, and where.
    pub warning: Diagnostic,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChoiceKind {
    Notation,
    Scope,
    System,
    /// Of one form. No option selects its other meaning, which must be written another way.
    Form,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub label: String,
    pub change: Given,
}

impl Alternative {
    pub(super) fn scope(scope: Scope, label: &str) -> Self {
        Self { label: label.to_owned(), change: Given { scope: Some(scope), ..Given::default() } }
    }
}

/// Reads the text in each other notation and scope, and keeps those that give another system.
pub(super) fn confirm(
    choices: &mut Vec<Choice>,
    file: &File,
    read: impl Fn(&Given) -> Option<File>,
) {
    choices.retain_mut(|choice| {
        if matches!(choice.kind, ChoiceKind::System | ChoiceKind::Form) {
            return true;
        }
        let mut known = vec![meaning(file)];
        choice.alternatives.retain(|alternative| {
            let other = read(&alternative.change).map(|other| meaning(&other));
            other.filter(|other| !known.contains(other)).map(|other| known.push(other)).is_some()
        });
        !choice.alternatives.is_empty()
    });
}

pub(super) fn depends_on_scope(read: impl Fn(&Given) -> Option<File>) -> bool {
    let [narrow, prefixes, wide] = [Scope::Narrow, Scope::Prefixes, Scope::Wide].map(|scope| {
        read(&Given { scope: Some(scope), ..Given::default() }).map(|file| meaning(&file))
    });
    narrow != wide || narrow != prefixes
}

/// A node, with the names that it uses and the restriction that each belongs to.
#[derive(PartialEq)]
struct Node {
    kind: Discriminant<Process>,
    action: Option<(Discriminant<Action>, bool, usize)>,
    /// The index of the node above it.
    parent: Option<usize>,
    names: Vec<(String, Option<usize>)>,
}

/// What two readings of one text share if they are one system. It does not matter where a
/// restriction stands, only which names it binds, nor how a run of `|` or `+` is bracketed.
fn meaning(file: &File) -> Vec<Node> {
    let mut nodes: Vec<Node> = Vec::new();
    let mut parents = FxHashMap::<*const Process, usize>::default();
    let mut restrictions = FxHashSet::<Span>::default();
    visit(file, |_, node, bound| {
        let (kind, parent) = (discriminant(node), parents.remove(&std::ptr::from_ref(node)));
        let own = match node {
            Process::Restriction { names, .. } => {
                restrictions.extend(names.iter().map(|name| name.span));
                parent
            }
            Process::Parallel(_) | Process::Choice(_)
                if parent.is_some_and(|parent| nodes[parent].kind == kind) =>
            {
                parent
            }
            _ => {
                let restriction = |name| Some(restrictions.get(&bound.binder(name)?.span)?.start);
                let mut names: Vec<_> =
                    node.uses().map(|name| (name.text.clone(), restriction(name))).collect();
                // The actions that a restriction of CCS passes to a definition come in any order.
                if let Process::Call { .. } = node {
                    names.stable_sort();
                }
                let action = match node {
                    Process::Prefix { action, replicated, .. } => {
                        Some((discriminant(action), *replicated, action.parameters().len()))
                    }
                    _ => None,
                };
                nodes.push(Node { kind, action, parent, names });
                Some(nodes.len() - 1)
            }
        };
        if let Some(own) = own {
            parents.extend(node.children().iter().map(|child| (std::ptr::from_ref(child), own)));
        }
    });
    nodes
}
