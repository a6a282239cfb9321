//! Going over a term without recursion.

use super::Span;
use super::ast::{Action, Calculus, Capability, Derived, File, Label, Name, Process};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{mem, slice};

impl Process {
    pub fn children(&self) -> &[Process] {
        match self {
            Self::Nil | Self::Call { .. } => &[],
            Self::Parallel(parts) | Self::Choice(parts) => parts,
            Self::Restriction { body, .. }
            | Self::Prefix { continuation: body, .. }
            | Self::Replication { body, .. }
            | Self::Guard { body, .. }
            | Self::Derived { body, .. }
            | Self::Located { body, .. }
            | Self::Compartment { body, .. }
            | Self::Ambient { body, .. } => slice::from_ref(body),
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Process] {
        self.label_and_children().1
    }

    pub(super) fn label_and_children(&mut self) -> (Option<&mut Label>, &mut [Process]) {
        match self {
            Self::Nil => (None, &mut []),
            Self::Call { label, .. } => (Some(label), &mut []),
            Self::Parallel(parts) | Self::Choice(parts) => (None, parts),
            Self::Restriction { body, .. }
            | Self::Guard { body, .. }
            | Self::Located { body, .. }
            | Self::Derived { body, .. } => (None, slice::from_mut(body)),
            Self::Prefix { label, continuation: body, .. }
            | Self::Replication { label, body }
            | Self::Compartment { label, body }
            | Self::Ambient { label, body, .. } => (Some(label), slice::from_mut(body)),
        }
    }

    /// A node that has one body, with `0` for that.
    pub(super) fn without_body(&self) -> Self {
        let body = Box::new(Self::Nil);
        match self {
            Self::Restriction { names, pairs, .. } => {
                Self::Restriction { names: names.clone(), pairs: pairs.clone(), body }
            }
            Self::Prefix { label, action, replicated, .. } => Self::Prefix {
                label: label.clone(),
                action: action.clone(),
                replicated: *replicated,
                continuation: body,
            },
            Self::Replication { label, .. } => Self::Replication { label: label.clone(), body },
            Self::Guard { left, right, among, equal, .. } => Self::Guard {
                left: left.clone(),
                right: right.clone(),
                among: among.clone(),
                equal: *equal,
                body,
            },
            Self::Ambient { label, name, .. } => {
                Self::Ambient { label: label.clone(), name: name.clone(), body }
            }
            Self::Compartment { label, .. } => Self::Compartment { label: label.clone(), body },
            Self::Located { place, .. } => Self::Located { place: place.clone(), body },
            Self::Derived { form, span, .. } => {
                Self::Derived { form: form.clone(), span: *span, body }
            }
            Self::Nil | Self::Parallel(_) | Self::Choice(_) | Self::Call { .. } => Self::Nil,
        }
    }

    pub fn label(&self) -> Option<&Label> {
        match self {
            Self::Prefix { label, .. }
            | Self::Replication { label, .. }
            | Self::Call { label, .. }
            | Self::Compartment { label, .. }
            | Self::Ambient { label, .. } => Some(label),
            _ => None,
        }
    }

    /// What is added to the label of this node to make that of each point it stands for.
    pub(super) fn primes(&self, calculus: Calculus) -> &'static [&'static str] {
        match self {
            Self::Replication { .. } if calculus.has_channels() => &["", "'", "''"],
            _ if self.label().is_some() => &[""],
            _ => &[],
        }
    }

    /// The text of this node alone. `0`, parallels and choices have none.
    pub(super) fn own_span(&self) -> Option<Span> {
        match self {
            Self::Restriction { names, .. } => Some(names.first()?.span.to(names.last()?.span)),
            Self::Guard { left, right, .. } => Some(left.span.to(right.span)),
            Self::Derived { span, .. } => Some(*span),
            Self::Located { place, .. } => Some(place.span),
            _ => self.label().map(|label| label.span),
        }
    }

    /// The first text under this node.
    pub(super) fn first_span(&self) -> Option<Span> {
        self.nodes().find_map(Self::own_span)
    }

    /// Where a message about this term points.
    pub(super) fn place(&self) -> Span {
        self.first_span().unwrap_or_default()
    }

    /// The names that this node binds in its body.
    pub fn binders(&self) -> &[Name] {
        match self {
            Self::Restriction { names, .. } => names,
            Self::Prefix { action, .. } => action.parameters(),
            Self::Derived { form, .. } => match &**form {
                Derived::Let { names, .. } => names,
                _ => &[],
            },
            _ => &[],
        }
    }

    /// The names that this node itself uses.
    pub(super) fn uses(&self) -> impl Iterator<Item = &Name> {
        let names = match self {
            Self::Prefix { action, .. } => action.uses(),
            Self::Guard { left, right, .. } => vec![left, right],
            Self::Call { arguments, .. } => arguments.iter().collect(),
            Self::Derived { form, .. } => match &**form {
                Derived::Let { values, .. } => values.iter().collect(),
                _ => Vec::new(),
            },
            Self::Ambient { name, .. } | Self::Located { place: name, .. } => vec![name],
            _ => Vec::new(),
        };
        names.into_iter()
    }

    pub(super) fn uses_mut(&mut self) -> Vec<&mut Name> {
        match self {
            Self::Prefix { action, .. } => action.uses_mut(),
            Self::Guard { left, right, .. } => vec![left, right],
            Self::Call { arguments, .. } => arguments.iter_mut().collect(),
            Self::Ambient { name, .. } | Self::Located { place: name, .. } => vec![name],
            _ => Vec::new(),
        }
    }

    pub(super) fn binders_mut(&mut self) -> Option<&mut Vec<Name>> {
        match self {
            Self::Restriction { names, .. } => Some(names),
            Self::Prefix { action, .. } => action.parameters_mut(),
            _ => None,
        }
    }

    /// The definition that this node may stand for.
    pub(super) fn callee(&self) -> Option<&Name> {
        match self {
            Self::Call { definition: name, .. }
            | Self::Prefix { action: Action::Exercise(name), .. } => Some(name),
            Self::Derived { form, .. } => match &**form {
                Derived::Abbreviation { name, .. } => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    /// This node and all those under it, in reading order.
    pub fn nodes(&self) -> impl Iterator<Item = &Process> {
        self.nodes_through(|_| true)
    }

    /// The same, going only under the nodes that `enter` accepts.
    pub(super) fn nodes_through(
        &self,
        enter: impl Fn(&Process) -> bool,
    ) -> impl Iterator<Item = &Process> {
        let mut pending = vec![slice::from_ref(self).iter()];
        std::iter::from_fn(move || {
            loop {
                let Some(node) = pending.last_mut()?.next() else {
                    pending.pop();
                    continue;
                };
                if enter(node) {
                    pending.push(node.children().iter());
                }
                return Some(node);
            }
        })
    }

    /// The calls under this node: the definition named, and the arguments.
    pub(super) fn calls(&self) -> impl Iterator<Item = (&Name, &[Name])> {
        self.nodes().filter_map(|node| match node {
            Self::Call { definition, arguments, .. } => Some((definition, &arguments[..])),
            _ => None,
        })
    }

    /// Whether what stands under this node is still part of the summand that it is in.
    pub(super) fn is_transparent(&self) -> bool {
        matches!(self, Self::Restriction { .. } | Self::Guard { .. } | Self::Choice(_))
    }

    /// Whether a replication sign with no label before this node makes it a resource.
    pub(super) fn could_be_resource(&self) -> bool {
        matches!(self, Self::Prefix { replicated: false, action, .. }
            if action.is_input() || matches!(action, Action::Capability(Capability::Open, _)))
    }

    /// This process after a `tau.` that the source only implies, just before `place`.
    pub(super) fn after_silent_step(self, place: Span) -> Self {
        Self::prefix(Label::missing(Span { end: place.start, ..place }), Action::Silent, self)
    }

    pub(super) fn prefix(label: Label, action: Action, continuation: Process) -> Self {
        Self::Prefix { label, action, replicated: false, continuation: Box::new(continuation) }
    }
}

/// The compiler's own way to drop a tree takes a few frames for each level.
impl Drop for Process {
    fn drop(&mut self) {
        fn detach(node: &mut Process, detached: &mut Vec<Process>) {
            let branches = node.children_mut().iter_mut().filter(|one| !one.children().is_empty());
            detached.extend(branches.map(|branch| mem::replace(branch, Process::Nil)));
        }
        let mut detached = Vec::new();
        detach(self, &mut detached);
        while let Some(mut node) = detached.pop() {
            detach(&mut node, &mut detached);
        }
    }
}

impl Label {
    /// A label still to be numbered.
    pub(super) fn missing(span: Span) -> Self {
        Self { text: String::new(), written: false, span }
    }
}

impl File {
    /// The bodies of the definitions, then the system.
    pub fn terms(&self) -> impl Iterator<Item = &Process> {
        self.definitions.iter().map(|definition| &definition.body).chain([&self.system])
    }

    /// Changes each node, before those under it.
    pub(super) fn change_nodes(&mut self, mut change: impl FnMut(&mut Process)) {
        let mut pending: Vec<_> = self.terms_mut().collect();
        while let Some(node) = pending.pop() {
            change(node);
            pending.extend(node.children_mut());
        }
    }

    /// Gives some uses of names, known by their addresses, a new spelling.
    pub(super) fn rename(&mut self, spellings: &FxHashMap<*const Name, String>) {
        self.change_nodes(|node| {
            for name in node.uses_mut() {
                if let Some(text) = spellings.get(&std::ptr::from_ref(name)) {
                    name.text.clone_from(text);
                }
            }
        });
    }

    /// Every spelling of a name or a variable.
    pub(super) fn spellings(&self) -> FxHashSet<String> {
        let nodes = self.terms().flat_map(Process::nodes);
        let names = nodes.flat_map(|node| node.uses().chain(node.binders()));
        let parameters = self.definitions.iter().flat_map(|definition| &definition.parameters);
        names.chain(parameters).map(|name| name.text.clone()).collect()
    }

    pub(super) fn terms_mut(&mut self) -> impl Iterator<Item = &mut Process> {
        self.definitions.iter_mut().map(|definition| &mut definition.body).chain([&mut self.system])
    }
}
