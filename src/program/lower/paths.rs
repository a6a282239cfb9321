//! Paths of capabilities, as names and guards.
//!
//! Each path that can be sent has a name of its own, its tag. A message that is a path travels as
//! its tag and then the names in it, so each variable has as many more as the longest path has
//! steps. A thread that exercises `x` is a chain of capabilities for each path, under the guard
//! that `x` is its tag. Just one guard holds, so the chains can share their continuation.

use super::state::{Body, Lowering, Position, Task};
use crate::program::paths::{self, Choice, Paths};
use crate::program::{Action, BinderKind, Condition, Guard, Point, Program, Scope, Variable};
use crate::syntax::ast::{self, Label, Name, Process, Step};
use crate::syntax::{self, Diagnostic, Span};

const MOST_POINTS: usize = 20_000;

impl<'a> Lowering<'a> {
    pub(super) fn declare_tags(&mut self) {
        for path in &self.paths.known {
            let span = path.first().map_or(Span::default(), |step| step.name.span);
            let tag = self.binder(
                &Name { text: Paths::text(path), span },
                BinderKind::Auxiliary,
                Scope::TOP,
            );
            self.program[Program::ROOT].declared.push((tag, None));
            self.tags.push(tag);
            self.program.paths.tags.push((tag, path.iter().map(|step| step.capability).collect()));
        }
    }

    /// Gives the variables of an input those that hold the names in a path.
    pub(super) fn with_slots(
        &mut self,
        mut variables: Vec<Variable>,
        scope: Scope,
    ) -> Vec<Variable> {
        if self.paths.known.is_empty() {
            return variables;
        }
        for variable in variables.clone() {
            let (text, span) = (self.program[variable].text.clone(), self.program[variable].span);
            let names: Vec<_> = (1..=self.paths.longest())
                .map(|step| Name { text: format!("{text}.{step}"), span })
                .collect();
            let slots = self.binders(&names, BinderKind::Parameter, scope);
            variables.extend(&slots);
            self.program.paths.slots.insert(variable, slots);
        }
        variables
    }

    /// That `variable` holds this path, or with none, a name.
    pub(super) fn holding(
        &mut self,
        variable: Variable,
        path: Option<usize>,
        outer: Condition,
    ) -> Condition {
        if !self.program.paths.slots.contains_key(&variable) {
            return outer;
        }
        let tags = path.map_or(&self.tags[..], |path| &self.tags[path..=path]);
        tags.iter().fold(outer, |outer, &right| {
            self.program.add_guard(Guard {
                left: variable,
                right,
                family: None,
                equal: path.is_some(),
                outer,
            })
        })
    }

    /// The point that is written, or with a number above 0, a copy of it.
    fn copy(
        &mut self,
        label: &Label,
        number: usize,
        text: String,
        action: Action,
        at: Position,
    ) -> Point {
        let mut label = label.clone();
        if number > 0 {
            label.text += &format!("@{number}");
        }
        if self.program.points.len() >= MOST_POINTS {
            let message = "with a copy for each path that can be sent, the model has too many program points: the limit is 20,000";
            self.error.get_or_insert(Diagnostic::error(label.span, message).into());
        }
        let launch = self.program.add_launch(self.program[at.launch].scope);
        let point = self.point(&label, text, action, launch, at);
        self.inherit(point, &[]);
        point
    }

    /// An output, with a copy for each way in which its variables can complete its paths.
    pub(super) fn send(&mut self, label: &Label, action: &'a ast::Action, at: Position) {
        let message = paths::message(action);
        let names: Vec<&'a Name> = match action {
            ast::Action::Send(paths) => paths.iter().flatten().map(|step| &step.name).collect(),
            ast::Action::Output { arguments, .. } => arguments.iter().collect(),
            _ => Vec::new(),
        };
        let steps =
            message.iter().flatten().zip(names).filter(|(step, _)| !self.paths.is_empty_path(step));
        let values: Values = steps.map(|(_, name)| (&*name.text, self.resolve(name))).collect();
        let built = message.iter().filter(|path| self.paths.name_in(path).is_none());
        let built: Vec<Step> = built.flatten().cloned().collect();
        let is_variable = |name: &Name| {
            values
                .get(&*name.text)
                .is_some_and(|value| self.program.paths.slots.contains_key(value))
        };
        let variables = paths::variables(&built, is_variable);
        let nests = built.iter().any(|step| step.capability.is_some() && is_variable(&step.name));
        self.program.paths.may_nest |= nests;
        let choices =
            self.paths.choices(&variables, &Name { text: String::new(), span: label.span });
        let choices = choices.map_err(|error| self.error = Some(error)).unwrap_or_default();
        let text = format!(
            "<{}>",
            message.iter().map(|path| syntax::path(path)).collect::<Vec<_>>().join(", ")
        );
        let mut copies = 0..;
        for choice in choices {
            let parts = message.iter().map(|path| self.encode(path, &choice, &values));
            let Some((heads, slots)): Option<(Vec<_>, Vec<_>)> = parts.collect() else { continue };
            let arguments = heads.into_iter().chain(slots.into_iter().flatten()).collect();
            let holds = |outer, &(variable, path)| self.holding(values[variable], path, outer);
            let at = Position { condition: choice.iter().fold(at.condition, holds), ..at };
            let action = Action::Output { channel: None, arguments };
            self.copy(label, copies.next().unwrap_or_default(), text.clone(), action, at);
        }
    }

    /// The name or the tag that a message travels as, and its slots. Nothing if it cannot arise.
    fn encode(
        &self,
        path: &[Step],
        choice: &Choice,
        values: &Values,
    ) -> Option<(Variable, Vec<Variable>)> {
        let value = |step: &Step| values[&*step.name.text];
        let (head, mut slots) = match self.paths.name_in(path) {
            Some(_) => (
                value(&path[0]),
                self.program.paths.slots.get(&value(&path[0])).cloned().unwrap_or_default(),
            ),
            None => {
                let names = |step: &Step| match Paths::chosen(step, choice) {
                    Some(known) => self.program.paths.slots[&value(step)]
                        [..self.paths.known[known].len()]
                        .to_vec(),
                    None => vec![value(step)],
                };
                let steps = path.iter().filter(|step| !self.paths.is_empty_path(step));
                (
                    self.tags[self.paths.position(&self.paths.fill(path, choice))?],
                    steps.flat_map(names).collect(),
                )
            }
        };
        slots.resize(self.paths.longest(), head);
        Some((head, slots))
    }

    /// The point that is written is the one where the variable holds a name, and is stuck.
    pub(super) fn exercise(
        &mut self,
        label: &'a Label,
        name: &'a Name,
        continuation: &'a Process,
        at: Position,
    ) {
        let point = if self.paths.is_empty_path(&Step::bare(name.clone())) {
            self.copy(label, 0, name.text.clone(), Action::Silent, at)
        } else {
            let variable = self.resolve(name);
            let condition = self.holding(variable, None, at.condition);
            let point =
                self.copy(label, 0, name.text.clone(), Action::Inert, Position { condition, ..at });
            self.tasks.push(Task::Chains(label, point, variable, at));
            point
        };
        self.enter(Body::of(point, self.program[point].launch), continuation);
    }

    /// Adds the chains that lead to the continuation of `stuck`, once it is known what that needs.
    pub(super) fn chains(&mut self, label: &Label, stuck: Point, variable: Variable, at: Position) {
        let Some(slots) = self.program.paths.slots.get(&variable).cloned() else { return };
        let mut copies = 1..;
        for (index, path) in self.paths.known.iter().enumerate() {
            let mut at =
                Position { condition: self.holding(variable, Some(index), at.condition), ..at };
            let mut steps: Vec<_> = (path.iter().zip(&slots))
                .map(|(step, &slot)| {
                    let action = step
                        .capability
                        .map_or(Action::Inert, |kind| Action::Capability(kind, slot));
                    (Paths::text(std::slice::from_ref(step)), action)
                })
                .collect();
            if path.is_empty() {
                steps.push((Paths::text(path), Action::Silent));
            }
            let mut chain = Vec::new();
            for ((text, action), number) in steps.into_iter().zip(&mut copies) {
                let point = self.copy(label, number, text, action, at);
                at = Position::start_of(self.program[point].launch);
                chain.push(point);
            }
            self.program[chain[chain.len() - 1]].launch = self.program[stuck].launch;
            let mut needs: Vec<_> =
                self.program[stuck].carried.iter().map(|entry| entry.0).collect();
            for &point in chain.iter().rev() {
                self.inherit(point, &needs);
                needs = self.program[point].held.iter().map(|entry| entry.0).collect();
            }
        }
    }

    /// An ambient that has a path for its name is no ambient, and nothing in it runs.
    pub(super) fn misnamed(&mut self, label: &Label, text: &str, name: Variable, at: Position) {
        let paths =
            if self.program.paths.slots.contains_key(&name) { self.paths.known.len() } else { 0 };
        for path in 0..paths {
            let condition = self.holding(name, Some(path), at.condition);
            self.copy(
                label,
                path + 1,
                text.to_owned(),
                Action::Inert,
                Position { condition, ..at },
            );
        }
    }
}

/// What each spelling in a message stands for.
type Values<'a> = rustc_hash::FxHashMap<&'a str, Variable>;
