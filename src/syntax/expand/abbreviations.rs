//! The definitions of the ambient calculus, written out where they are used.
//!
//! As in Cardelli and Gordon, they are abbreviations: a restriction around a use covers the free
//! names of the body, but a binder in the body never captures a name of an argument.

use crate::syntax::ast::{Action, Definition, Derived, File, Label, Name, Path, Process, Step};
use crate::syntax::draft::{Draft, push_operand};
use crate::syntax::limits::{self, MAX_EXPANSION};
use crate::syntax::words::{fresh, is_capitalised};
use crate::syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// The innermost frame around a place.
type Scope = Option<usize>;

struct Frame<'f> {
    parent: Scope,
    meanings: FxHashMap<&'f str, Meaning<'f>>,
    /// The definition, if these are its parameters.
    definition: Option<usize>,
    /// The innermost such frame, this one included.
    inside: Scope,
    depth: usize,
}

#[derive(Clone)]
enum Meaning<'f> {
    Bound(String),
    Message(Path),
    Process(&'f Process, Scope),
}

enum Task<'f> {
    Visit(&'f Process, Scope),
    /// Gives a node the last terms that were built as its children.
    Build(Process),
}

struct Writer<'f> {
    file: &'f File,
    definitions: FxHashMap<&'f str, usize>,
    placeholders: FxHashSet<&'f str>,
    used: FxHashSet<usize>,
    /// In how many terms of the file each spelling stands.
    spellings: FxHashMap<&'f str, usize>,
    taken: FxHashSet<String>,
    renamed: FxHashMap<(usize, &'f str), String>,
    frames: Vec<Frame<'f>>,
    tasks: Vec<Task<'f>>,
    work: usize,
}

/// Leaves only the placeholders among the definitions. Gives the names of those that were not used.
pub fn write_out(draft: &mut Draft) -> Outcome<Vec<Name>> {
    let file = &draft.file;
    if file.definitions.is_empty() && file.system.nodes().all(|node| node.callee().is_none()) {
        return Ok(Vec::new());
    }
    let mut spellings = FxHashMap::default();
    for term in file.terms() {
        let names =
            term.nodes().flat_map(|node| node.uses().chain(node.binders()).chain(arguments(node)));
        for text in names.map(|name| &*name.text).collect::<FxHashSet<_>>() {
            *spellings.entry(text).or_default() += 1;
        }
    }
    let written = file.definitions.iter().enumerate().filter(|(_, one)| !one.is_placeholder);
    let mut writer = Writer {
        file,
        definitions: written.clone().map(|(index, one)| (&*one.name.text, index)).collect(),
        placeholders: file
            .definitions
            .iter()
            .filter(|one| one.is_placeholder)
            .map(|one| &*one.name.text)
            .collect(),
        used: FxHashSet::default(),
        taken: spellings.keys().map(|&text| text.to_owned()).collect(),
        spellings,
        renamed: FxHashMap::default(),
        frames: Vec::new(),
        tasks: vec![Task::Visit(&file.system, None)],
        work: 0,
    };
    let system = writer.run()?;
    let unused = written.filter(|(index, _)| !writer.used.contains(index));
    let unused = unused.map(|(_, definition)| definition.name.clone()).collect();
    draft.file.system = system;
    draft.file.definitions.retain(|definition| definition.is_placeholder);
    Ok(unused)
}

fn arguments(node: &Process) -> impl Iterator<Item = &Name> {
    let paths = match node {
        Process::Derived { form, .. } => match &**form {
            Derived::Abbreviation { arguments, .. } => &arguments[..],
            _ => &[],
        },
        _ => &[],
    };
    paths.iter().flatten().map(|step| &step.name)
}

fn error<T>(span: Span, message: String, help: Option<&str>) -> Outcome<T> {
    Err(Diagnostic::error(span, message).with_help(help.map(str::to_owned)).into())
}

impl<'f> Writer<'f> {
    fn run(&mut self) -> Outcome<Process> {
        let mut built = Vec::new();
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(node, scope) => self.visit(node, scope)?,
                Task::Build(mut node) => {
                    let first = built.len() - node.children().len();
                    for (child, term) in node.children_mut().iter_mut().zip(built.drain(first..)) {
                        *child = term;
                    }
                    if let Process::Parallel(parts) = &mut node {
                        std::mem::take(parts)
                            .into_iter()
                            .for_each(|part| push_operand(parts, part));
                    }
                    built.push(node);
                }
            }
        }
        Ok(built.pop().unwrap_or(Process::Nil))
    }

    fn spend(&mut self, work: usize, span: Span) -> Outcome<()> {
        self.work += work;
        if self.work > MAX_EXPANSION {
            return Err(limits::too_much_expansion(span).into());
        }
        Ok(limits::check_time_for_pieces(self.work, span)?)
    }

    /// A definition sees the binders around its use, but no parameters other than its own.
    fn meaning(&self, text: &str, scope: Scope) -> Option<Meaning<'f>> {
        let own = scope.and_then(|scope| self.frames[scope].inside);
        std::iter::successors(scope, |&index| self.frames[index].parent)
            .filter(|&index| self.frames[index].definition.is_none() || Some(index) == own)
            .find_map(|index| self.frames[index].meanings.get(text).cloned())
    }

    fn path(&mut self, path: &[Step], scope: Scope) -> Outcome<Path> {
        let mut steps = Vec::new();
        for step in path {
            match (step.capability, self.meaning(&step.name.text, scope)) {
                (None, Some(Meaning::Message(path))) => steps.extend(path),
                (capability, _) => {
                    steps.push(Step { capability, name: self.name(&step.name, scope)? })
                }
            }
            self.spend(steps.len().min(16), step.name.span)?;
            if steps.len() > MAX_EXPANSION / 100 {
                return Err(limits::too_much_expansion(step.name.span).into());
            }
        }
        Ok(steps)
    }

    fn name(&self, name: &Name, scope: Scope) -> Outcome<Name> {
        let text = match self.meaning(&name.text, scope) {
            None => name.text.clone(),
            Some(Meaning::Bound(text)) => text,
            Some(Meaning::Message(path)) if matches!(path[..], [Step { capability: None, .. }]) => {
                path[0].name.text.clone()
            }
            Some(_) => {
                let message = format!(
                    "`{}` must be a name here, but is given a path or a process",
                    name.text
                );
                return error(name.span, message, None);
            }
        };
        Ok(Name { text, span: name.span })
    }

    fn add_frame(
        &mut self,
        parent: Scope,
        meanings: FxHashMap<&'f str, Meaning<'f>>,
        definition: Option<usize>,
        span: Span,
    ) -> Outcome<Scope> {
        let index = self.frames.len();
        let inside =
            definition.map(|_| index).or(parent.and_then(|parent| self.frames[parent].inside));
        let depth = parent.map_or(0, |parent| self.frames[parent].depth + 1);
        if depth > 2 * limits::MAX_NESTING {
            return Err(limits::too_deep(span).into());
        }
        self.frames.push(Frame { parent, meanings, definition, inside, depth });
        Ok(Some(index))
    }

    /// The spelling of a binder: that of its argument if it is a parameter, and else one that no argument has.
    fn binder(&mut self, name: &'f Name, scope: Scope) -> Outcome<String> {
        let Some(own) = scope.and_then(|scope| self.frames[scope].inside) else {
            return Ok(name.text.clone());
        };
        let Frame { meanings, definition, .. } = &self.frames[own];
        // In `get c (x).P`, the process is meant to see the variable.
        let takes_process =
            meanings.values().any(|meaning| matches!(meaning, Meaning::Process(..)));
        if takes_process && meanings.contains_key(&*name.text) {
            return Ok(self.name(name, Some(own))?.text);
        }
        let clashes = meanings.values().any(|meaning| match meaning {
            Meaning::Message(path) => path.iter().any(|step| step.name.text == name.text),
            _ => self.spellings[&*name.text] > 1,
        });
        if !clashes {
            return Ok(name.text.clone());
        }
        let known = self.renamed.entry((definition.unwrap_or_default(), &name.text));
        Ok(known.or_insert_with(|| fresh(&name.text, &mut self.taken)).clone())
    }

    fn visit(&mut self, node: &'f Process, scope: Scope) -> Outcome<()> {
        let span = node.own_span().unwrap_or_default();
        self.spend(1 + node.binders().len() + node.uses().count(), span)?;
        let mut copy = match node {
            Process::Prefix { label, action: Action::Exercise(name), continuation, .. } => {
                return self.word(label, name, continuation, scope);
            }
            Process::Call { label, definition, arguments } => {
                let paths =
                    arguments.iter().map(|name| self.path(&[Step::bare(name.clone())], scope));
                let paths = paths.collect::<Outcome<_>>()?;
                return self.call(label, definition, paths, None, scope);
            }
            Process::Derived { form, body, .. } => {
                let Derived::Abbreviation { name, arguments, takes_body } = &**form else {
                    return error(
                        span,
                        "the ambient calculus has no operators of CCS".to_owned(),
                        None,
                    );
                };
                let paths =
                    arguments.iter().map(|path| self.path(path, scope)).collect::<Outcome<_>>()?;
                return self.call(
                    &Label::missing(span),
                    name,
                    paths,
                    takes_body.then_some(body),
                    scope,
                );
            }
            Process::Prefix { label, action: Action::Output { arguments, .. }, .. } => {
                let paths =
                    arguments.iter().map(|name| self.path(&[Step::bare(name.clone())], scope));
                let action = Action::message(paths.collect::<Outcome<_>>()?);
                self.finish(Process::prefix(label.clone(), action, Process::Nil));
                return Ok(());
            }
            Process::Prefix { label, action: Action::Send(paths), .. } => {
                let paths = paths.iter().map(|path| self.path(path, scope));
                let action = Action::message(paths.collect::<Outcome<_>>()?);
                self.finish(Process::prefix(label.clone(), action, Process::Nil));
                return Ok(());
            }
            Process::Parallel(parts) => {
                Process::Parallel(parts.iter().map(|_| Process::Nil).collect())
            }
            // A guard comes of a range.
            Process::Prefix { .. }
            | Process::Restriction { .. }
            | Process::Replication { .. }
            | Process::Ambient { .. }
            | Process::Guard { .. } => node.without_body(),
            // The grammar has refused the forms of the other calculi.
            Process::Nil
            | Process::Choice(_)
            | Process::Compartment { .. }
            | Process::Located { .. } => {
                self.tasks.push(Task::Build(Process::Nil));
                return Ok(());
            }
        };
        for name in copy.uses_mut() {
            *name = self.name(name, scope)?;
        }
        let mut meanings = FxHashMap::default();
        for (name, original) in copy.binders_mut().into_iter().flatten().zip(node.binders()) {
            name.text = self.binder(original, scope)?;
            meanings.insert(&*original.text, Meaning::Bound(name.text.clone()));
        }
        let inner =
            if meanings.is_empty() { scope } else { self.add_frame(scope, meanings, None, span)? };
        self.tasks.push(Task::Build(copy));
        self.tasks.extend(node.children().iter().rev().map(|child| Task::Visit(child, inner)));
        Ok(())
    }

    /// Builds a node that has `0` for its children.
    fn finish(&mut self, node: Process) {
        let children = node.children().len();
        self.tasks.push(Task::Build(node));
        self.tasks.extend((0..children).map(|_| Task::Build(Process::Nil)));
    }

    /// A word alone or before a dot: a path, a process that was passed, a definition or a placeholder.
    fn word(
        &mut self,
        label: &Label,
        name: &Name,
        continuation: &'f Process,
        scope: Scope,
    ) -> Outcome<()> {
        let is_last = matches!(continuation, Process::Nil);
        let is_process =
            |name: &Name| is_last && (is_capitalised(&name.text) || self.is_defined(&name.text));
        let path = match self.meaning(&name.text, scope) {
            Some(Meaning::Process(process, outside)) if is_last => {
                self.tasks.push(Task::Visit(process, outside));
                return Ok(());
            }
            None if is_process(name) => return self.call(label, name, Vec::new(), None, scope),
            Some(Meaning::Message(path)) if matches!(&path[..], [Step { capability: None, name }] if is_process(name) && self.meaning(&name.text, scope).is_none()) =>
            {
                return self.call(label, &path[0].name, Vec::new(), None, scope);
            }
            _ => self.path(&[Step::bare(name.clone())], scope)?,
        };
        for (index, Step { capability, name }) in path.into_iter().enumerate() {
            let action = match capability {
                Some(capability) => Action::Capability(capability, name),
                None => Action::Exercise(name),
            };
            let label = if index == 0 { label.clone() } else { Label::missing(label.span) };
            self.tasks.push(Task::Build(Process::prefix(label, action, Process::Nil)));
        }
        self.tasks.push(Task::Visit(continuation, scope));
        Ok(())
    }

    fn is_defined(&self, text: &str) -> bool {
        self.definitions.contains_key(text) || self.placeholders.contains(text)
    }

    fn call(
        &mut self,
        label: &Label,
        name: &Name,
        paths: Vec<Path>,
        body: Option<&'f Process>,
        scope: Scope,
    ) -> Outcome<()> {
        let Some(&index) = self.definitions.get(&*name.text) else {
            let Action::Output { arguments, .. } = Action::message(paths) else {
                return error(
                    name.span,
                    format!("the process `{}` is not defined", name.text),
                    None,
                );
            };
            self.finish(Process::Call {
                label: label.clone(),
                definition: name.clone(),
                arguments,
            });
            return Ok(());
        };
        let Definition { parameters, body: term, .. } = &self.file.definitions[index];
        let around = std::iter::successors(scope, |&index| self.frames[index].parent);
        if around.map(|frame| self.frames[frame].definition).any(|open| open == Some(index)) {
            let message = format!(
                "`{}` is recursive, and definitions of ambients are only abbreviations",
                name.text
            );
            return error(
                name.span,
                message,
                Some("what repeats in the ambient calculus is a replication, `!P`"),
            );
        }
        let given = paths.len() + usize::from(body.is_some());
        if given != parameters.len() {
            let plural = if parameters.len() == 1 { "" } else { "s" };
            let message = format!(
                "`{}` takes {} argument{plural}, but is given {given}",
                name.text,
                parameters.len()
            );
            return error(name.span, message, None);
        }
        self.used.insert(index);
        let meanings = paths
            .into_iter()
            .map(Meaning::Message)
            .chain(body.map(|body| Meaning::Process(body, scope)));
        let meanings = parameters.iter().map(|name| &*name.text).zip(meanings).collect();
        let inner = self.add_frame(scope, meanings, Some(index), name.span)?;
        self.tasks.push(Task::Visit(term, inner));
        Ok(())
    }
}
