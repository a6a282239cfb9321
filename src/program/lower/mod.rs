//! From the syntax tree to program points, on a stack of our own so that depth costs no frames.

mod paths;
mod points;
mod protocols;
mod state;

use super::build::{complete, sorted};
use super::paths::Paths;
use super::unfold::unfold;
use super::*;
use crate::syntax::ast::{self, File, Name, Process};
use crate::syntax::{Diagnostic, Notation};
use rustc_hash::FxHashMap;
use state::{Body, Lowering, Position, Task};
use std::mem;

/// If it is `open`, all the free names are public.
pub fn lower(
    file: &File,
    source: &str,
    notation: Notation,
    mentions: &Mentions,
    open: bool,
) -> Result<Program, Box<Diagnostic>> {
    let paths = match file.calculus {
        Calculus::Ambients => Paths::of(file)?,
        _ => Paths::default(),
    };
    let mut lowering = Lowering {
        paths: &paths,
        tags: Vec::new(),
        error: None,
        program: Program { has_numbers: file.numbers.is_some(), ..Program::new(file.calculus) },
        foreign_source: (notation != Notation::Pitally && file.numbers.is_none()).then_some(source),
        stops: file.numbers.as_ref().map(|numbers| &numbers.stops),
        bound: FxHashMap::default(),
        free: FxHashMap::default(),
        definitions: FxHashMap::default(),
        predicates: FxHashMap::default(),
        summands: Vec::new(),
        tasks: Vec::new(),
        used: Vec::new(),
        mentions,
        mentioned: FxHashMap::default(),
        unbound: Vec::new(),
    };
    lowering.file(file);
    lowering.hold_mentioned_constants();
    lowering.rules(&file.rules);
    let Lowering { mut program, summands, error, .. } = lowering;
    error.map_or(Ok(()), Err)?;
    unfold(&mut program, &summands)?;
    if program.is_too_large() {
        let message = "the threads hold too many names: the limit is 5,000,000, summed over the program points";
        let help = "pass fewer names through long sequences of prefixes".to_owned();
        return Err(Box::new(Diagnostic::error(Span::default(), message).with_help(help)));
    }
    protocols::resolve_families(&mut program)?;
    protocols::add_context(&mut program, &file.public, open)?;
    complete(&mut program);
    Ok(program)
}

impl<'a> Lowering<'a> {
    fn file(&mut self, file: &'a File) {
        let root = self.program.add_launch(Scope::TOP);
        self.declare_tags();
        let has_places = file.calculus == Calculus::Dpi;
        let hidden = |text: &str| Name { text: text.into(), span: Span::default() };
        if has_places {
            let home = self.binder(&hidden("(home)"), BinderKind::Auxiliary, Scope::TOP);
            self.program[root].declared.push((home, None));
            self.program.home = Some(home);
        }
        let written = || file.definitions.iter().filter(|definition| !definition.is_placeholder);
        for definition in written() {
            let scope = self.program.add_scope();
            let mut parameters = self.binders(&definition.parameters, BinderKind::Parameter, scope);
            // A call runs where its caller stands.
            if has_places {
                parameters.push(self.binder(&hidden("@"), BinderKind::Parameter, scope));
            }
            let launch = self.program.add_launch(scope);
            self.program.definitions.push((definition.name.clone(), launch));
            self.definitions.insert(&definition.name.text, (launch, parameters));
        }
        self.term(Body { place: self.program.home, ..Body::of(None, root) }, &file.system);
        for definition in written() {
            let (launch, parameters) = self.definitions[definition.name.text.as_str()].clone();
            let place = if has_places { parameters.last().copied() } else { None };
            let body =
                Body { owner: None, launch, names: &definition.parameters, parameters, place };
            self.term(body, &definition.body);
        }
    }

    fn term(&mut self, body: Body<'a>, process: &'a Process) {
        self.enter(body, process);
        while let Some(task) = self.tasks.pop()
            && !self.program.is_too_large()
            && self.error.is_none()
        {
            match task {
                Task::Visit(process, at) => self.visit(process, at),
                Task::Unbind(names) => self.unbind(names),
                Task::Chains(label, stuck, variable, at) => self.chains(label, stuck, variable, at),
                Task::Leave(body, used_outside) => self.leave(&body, used_outside),
            }
            self.error = self.error.take().or_else(|| self.program.check_time().err());
        }
    }

    fn enter(&mut self, body: Body<'a>, process: &'a Process) {
        let mut at = Position::start_of(body.launch);
        at.place = body.place.or(body.owner.and_then(|owner| self.program[owner].place));
        // What is in an ambient is launched with it, and so only if its guards hold.
        let ambient = body.owner.map(|owner| &self.program[owner]).filter(|code| code.is_ambient());
        at.condition = ambient.and_then(|code| code.condition);
        self.bind(body.names, &body.parameters);
        self.tasks.push(Task::Leave(body, mem::take(&mut self.used)));
        self.used.extend(self.program.tested(at.condition));
        self.tasks.push(Task::Visit(process, at));
    }

    /// Gives the owner of a body the variables that the body needs from outside.
    fn leave(&mut self, body: &Body<'a>, used_outside: Vec<Variable>) {
        self.unbind(body.names);
        let mut needed = mem::replace(&mut self.used, used_outside);
        let Some(owner) = body.owner else { return };
        let declared = self.program[body.launch].declared.iter().map(|entry| entry.0);
        let own = sorted(declared.chain(body.parameters.iter().copied()).collect());
        needed.retain(|variable| own.binary_search(variable).is_err());
        let needed = sorted(needed);
        if self.program[owner].is_ambient() {
            // No thread holds these, so the launch around the ambient may not know a free name.
            // The contents have it among their own constants.
            let bound = needed.iter().filter(|&&v| self.program[v].kind != BinderKind::Free);
            self.program[owner].carried = bound.map(|&v| (v, v)).collect();
            self.used.extend(needed);
        } else {
            self.inherit(owner, &needed);
        }
    }

    /// Lowers one node, and leaves what is under it as tasks.
    fn visit(&mut self, process: &'a Process, at: Position) {
        match process {
            Process::Nil => {}
            Process::Parallel(parts) => self.visit_later(parts, at),
            Process::Choice(branches) => {
                let choice = Some(self.site(at));
                self.visit_later(branches, Position { choice, ..at });
            }
            Process::Restriction { names, pairs, body } => {
                let scope = self.program[at.launch].scope;
                let variables = self.binders(names, BinderKind::Restriction, scope);
                for &first in pairs {
                    self.program[variables[first]].inverse = Some(variables[first + 1]);
                    self.program[variables[first + 1]].inverse = Some(variables[first]);
                }
                let declared = variables.iter().map(|&variable| (variable, at.condition));
                self.program[at.launch].declared.extend(declared);
                self.bind(names, &variables);
                self.tasks.push(Task::Unbind(names));
                self.tasks.push(Task::Visit(body, at));
            }
            Process::Guard { left, right, among, equal, body } => {
                let (left, right) = (self.resolve(left), self.resolve(right));
                self.used.extend([left, right]);
                let family = among.clone().map(|written| self.program.add_family(written));
                let guard = Guard { left, right, family, equal: *equal, outer: at.condition };
                let condition = self.program.add_guard(guard);
                self.tasks.push(Task::Visit(body, Position { condition, ..at }));
            }
            Process::Prefix {
                label, action: ast::Action::Exercise(name), continuation, ..
            } => self.exercise(label, name, continuation, at),
            Process::Prefix { label, action: action @ ast::Action::Send(_), .. } => {
                self.send(label, action, at)
            }
            Process::Prefix { label, action: action @ ast::Action::Output { .. }, .. }
                if !self.tags.is_empty() =>
            {
                self.send(label, action, at)
            }
            Process::Derived { .. } => unreachable!("a parsed file has no derived form"),
            Process::Prefix { label, action, replicated, continuation } => {
                let ends = matches!(**continuation, Process::Nil);
                let point = self.prefix(label, action, (*replicated, ends), at);
                let (code, names) = (&self.program[point], action.parameters());
                let place = if let Action::Go(place) = code.action { Some(place) } else { None };
                let parameters = code.parameters().to_vec();
                let body =
                    Body { owner: Some(point), launch: code.launch, names, parameters, place };
                self.enter(body, continuation);
            }
            Process::Replication { label, body } => self.replication(label, body, at),
            Process::Call { label, definition, arguments } => {
                self.call(label, definition, arguments, at);
            }
            Process::Located { place, body } => {
                let place = Some(self.resolve(place));
                self.tasks.push(Task::Visit(body, Position { place, ..at }));
            }
            Process::Compartment { label, body } => {
                let point = self.compartment(label, at);
                self.enter(Body::of(point, self.program[point].launch), body);
            }
            Process::Ambient { label, name, body } => {
                let point = self.ambient(label, name, at);
                self.enter(Body::of(point, self.program[point].launch), body);
            }
        }
    }

    fn visit_later(&mut self, parts: &'a [Process], at: Position) {
        self.tasks.extend(parts.iter().rev().map(|part| Task::Visit(part, at)));
    }

    fn site(&mut self, at: Position) -> SiteId {
        at.choice.unwrap_or_else(|| self.program.add_site(at.launch))
    }

    fn binder(&mut self, name: &Name, kind: BinderKind, scope: Scope) -> Variable {
        let text = name.text.clone();
        self.program.add_variable(Binder {
            shown: text.clone(),
            text,
            span: name.span,
            kind,
            scope,
            is_external: false,
            inverse: None,
            row: None,
        })
    }

    fn binders(&mut self, names: &[Name], kind: BinderKind, scope: Scope) -> Vec<Variable> {
        names.iter().map(|name| self.binder(name, kind, scope)).collect()
    }

    fn bind(&mut self, names: &'a [Name], variables: &[Variable]) {
        for (name, &variable) in names.iter().zip(variables) {
            self.bound.entry(&name.text).or_default().push(variable);
        }
    }

    fn unbind(&mut self, names: &'a [Name]) {
        for name in names {
            self.bound.entry(&name.text).or_default().pop();
        }
    }

    fn note_mentions(&mut self, point: Point, launch: LaunchId) {
        let definition = self.program.definition_of(launch).map(copies::written);
        for name in self.mentions.at(&self.program, point, definition) {
            match self.bound.get(name).and_then(|binders| binders.last()) {
                Some(&innermost) => {
                    let held = self.mentioned.entry(point).or_default();
                    held.push(innermost);
                    if self.mentions.compared.contains(name) {
                        held.extend(self.program.paths.slots(innermost).unwrap_or_default());
                    }
                }
                None => self.unbound.push((point, name)),
            }
        }
    }

    /// Every launch can make a free name, so the points around these need not hold it too.
    fn hold_mentioned_constants(&mut self) {
        for (point, name) in mem::take(&mut self.unbound) {
            let Some(&constant) = self.free.get(name) else { continue };
            let held = &mut self.program[point].held;
            if let Err(place) = held.binary_search(&(constant, constant)) {
                held.insert(place, (constant, constant));
            }
        }
    }

    fn resolve(&mut self, name: &'a Name) -> Variable {
        let text = name.text.as_str();
        let known = self.bound.get(text).and_then(|binders| binders.last()).or(self.free.get(text));
        known.copied().unwrap_or_else(|| {
            let variable = self.binder(name, BinderKind::Free, Scope::TOP);
            self.free.insert(text, variable);
            variable
        })
    }
}
