//! One copy of a term, on a stack of our own so that depth costs no frames.

use super::ranges::Copies;
use super::scope::{Expanded, Trouble, error, numeral};
use super::state::{Expander, Position, Task};
use crate::syntax::ast::{Action, Derived, Item, Label, Name, Process};
use crate::syntax::numbers::forms::Form;

impl<'f> Expander<'f> {
    pub fn term(&mut self, term: &'f Process, source: &str, at: Position) -> Expanded<Process> {
        self.tasks.push(Task::Visit(term, at));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(node, at) => self.attempt(node, None, source, at)?,
                Task::Receive(node, from, at) => self.attempt(node, Some(from), source, at)?,
                Task::Assign(variable, value) => self.scope.assign(&variable, value),
                Task::Leave(mark) => self.scope.leave(mark),
                Task::Done(term) => self.built.push(term),
                Task::WrapAny(_) if matches!(self.built.last(), Some(Process::Nil)) => {}
                Task::Wrap(mut node) | Task::WrapAny(mut node) => {
                    node.children_mut()[0] = self.built.pop().unwrap_or(Process::Nil);
                    self.built.push(node);
                }
                Task::Join { count, is_choice } => {
                    let joined = join(self.built.split_off(self.built.len() - count), is_choice);
                    self.scope
                        .spend(joined.children().len() / 4, term.own_span().unwrap_or_default())?;
                    self.built.push(joined);
                }
            }
        }
        Ok(self.built.pop().unwrap_or(Process::Nil))
    }

    /// Copies a node or, `from` one of its parameters on, what follows it. If a number has no value
    /// there, or is outside its range, the thread stops instead.
    fn attempt(
        &mut self,
        node: &'f Process,
        from: Option<usize>,
        source: &str,
        at: Position,
    ) -> Expanded<()> {
        let (mark, tasks) = (self.scope.mark(), self.tasks.len());
        self.scope.is_left_out = at.is_left_out;
        let done = match from {
            Some(from) => self.receive(node, from, at),
            None => self.visit(node, source, at),
        };
        let fault = match done {
            Ok(()) => {
                self.used.nodes.insert(std::ptr::from_ref(node));
                return Ok(());
            }
            Err(Trouble::Fault(fault)) if at.depends_on_run || fault.culprit.is_some() => fault,
            Err(error) => return Err(error),
        };
        self.scope.leave(mark);
        self.tasks.truncate(tasks);
        let stop = self.stop(*fault)?;
        // The head of a definition may be unfolded into a choice.
        let is_branch = from.is_none()
            && self.file.calculus.has_channels()
            && matches!(node, Process::Prefix { replicated: false, .. });
        self.tasks.extend([
            Task::Join { count: 2, is_choice: at.is_summand || is_branch },
            Task::Done(stop),
        ]);
        let term = if from.is_some() { &node.children()[0] } else { node };
        if let Some(at) = self.enter(term, false, at) {
            self.tasks
                .push(from.map_or(Task::Visit(node, at), |from| Task::Receive(node, from, at)));
        }
        Ok(())
    }

    fn visit(&mut self, node: &'f Process, source: &str, at: Position) -> Expanded<()> {
        self.scope.spend(1, node.own_span().unwrap_or_default())?;
        match node {
            Process::Nil => self.built.push(Process::Nil),
            Process::Parallel(parts) | Process::Choice(parts) => {
                let is_choice = matches!(node, Process::Choice(_));
                self.tasks.push(Task::Join { count: parts.len(), is_choice });
                let at = Position { is_summand: is_choice, ..at };
                self.tasks.extend(parts.iter().rev().map(|part| Task::Visit(part, at)));
            }
            Process::Call { label, definition, arguments } => {
                self.call(node, (label, definition, arguments), at)?;
            }
            Process::Derived { form, body, .. } => match &**form {
                Derived::Repeat(head) => self.copies(head, body, at)?,
                _ => self.head(node, at)?,
            },
            Process::Guard { left, right, among: None, equal, body } => {
                let truth =
                    if right.text == Name::TRUE { Some(1) } else { self.scope.value(right)? };
                match self.scope.value(left)?.zip(truth) {
                    Some((left, right)) => {
                        let inside = self.enter(body, (left == right) == *equal, at);
                        self.tasks.extend(inside.map(|at| Task::Visit(body, at)));
                    }
                    None => self.head(node, at)?,
                }
            }
            Process::Prefix {
                label,
                action: Action::Input { channel: Some(channel), parameters },
                ..
            } if self.scope.forms.is_pseuco && parameters.len() == 1 => {
                let has_brackets = source[label.span.start..label.span.end].contains('(');
                self.pseuco_input(node, (label, channel, &parameters[0]), has_brackets, at)?;
            }
            _ => self.head(node, at)?,
        }
        Ok(())
    }

    /// `par` or `sum`.
    fn copies(&mut self, head: &Name, body: &'f Process, at: Position) -> Expanded<()> {
        let Some(Form::Repeat { is_choice, ranged }) = self.scope.form(head) else {
            unreachable!("only a form that was folded is read as this")
        };
        if *is_choice && !self.file.calculus.has_channels() {
            return error(
                head.span,
                "the ambient calculus has no choice, and so no `sum`".into(),
                None,
            );
        }
        let variable = &Name { text: ranged.variable.clone(), span: head.span };
        self.scope.check_binder(variable)?;
        let bounds = self.scope.bounds(&ranged.range, head.span)?;
        let each = |tasks: &mut Vec<Task<'f>>, _, at| tasks.push(Task::Visit(body, at));
        self.repeat(
            &Copies { term: body, variable, bounds, is_choice: *is_choice, each: &each },
            at,
        )
    }

    /// `c?(2)` takes only that number, and `c?x:R` only those of its range.
    fn pseuco_input(
        &mut self,
        node: &'f Process,
        (label, channel, parameter): (&Label, &Name, &Name),
        has_brackets: bool,
        at: Position,
    ) -> Expanded<()> {
        let subject = self.scope.name(channel)?;
        let label = self.scope.label(label)?;
        let taking = |label, value| {
            let pattern = vec![Item::Name(numeral(value, parameter.span))];
            let (subject, parameters) = (subject.clone(), Vec::new());
            Task::Wrap(Process::prefix(
                label,
                Action::Matching { subject, is_case: false, pattern, parameters },
                Process::Nil,
            ))
        };
        let after = |at| Task::Visit(&node.children()[0], Position { is_summand: false, ..at });
        if let Some(Form::Ranged(ranged)) = self.scope.form(parameter) {
            let variable = &Name { text: ranged.variable.clone(), span: parameter.span };
            let bounds = self.scope.bounds(&ranged.range, parameter.span)?;
            let each = |tasks: &mut Vec<Task<'f>>, value, at| {
                let text = format!("{}@{}={value}", label.text, ranged.variable);
                tasks.extend([taking(Label { text, ..label.clone() }, value), after(at)]);
            };
            let copies = Copies {
                term: &node.children()[0],
                variable,
                bounds,
                is_choice: true,
                each: &each,
            };
            return self.repeat(&copies, Position { depends_on_run: true, ..at });
        }
        match self.scope.value(parameter)? {
            Some(value) if has_brackets => {
                self.tasks.extend([taking(label.clone(), value), after(at)])
            }
            _ => self.head(node, at)?,
        }
        Ok(())
    }

    /// Copies a node that has one body.
    fn head(&mut self, node: &'f Process, at: Position) -> Expanded<()> {
        let (mark, mut copy) = (self.scope.mark(), node.without_body());
        if let Some(list) = list_in_use(&mut copy) {
            *list = self.scope.spread(list)?;
        }
        if let Process::Prefix { action: Action::Matching { parameters, .. }, .. } = node {
            self.check_pattern(parameters)?;
        }
        for name in copy.uses_mut() {
            *name = self.scope.name(name)?;
        }
        if let Process::Derived { form, .. } = &mut copy
            && let Derived::Abbreviation { arguments, .. } = &mut **form
        {
            for step in arguments.iter_mut().flatten() {
                step.name = self.scope.name(&step.name)?;
            }
        }
        if let Some(label) = copy.label_and_children().0 {
            *label = self.scope.label(label)?;
        }
        if let Process::Restriction { names, pairs, .. } = &mut copy {
            (*names, *pairs) = self.restricted(names, pairs)?;
        } else if let Some(parameters) = copy.binders_mut() {
            let bound = parameters.iter().map(|name| self.scope.bind(name));
            *parameters = bound.collect::<Expanded<Vec<_>>>()?.concat();
        }
        let at = Position { is_summand: at.is_summand && node.is_transparent(), ..at };
        self.tasks.extend([Task::Wrap(copy), Task::Leave(mark), Task::Receive(node, 0, at)]);
        Ok(())
    }

    /// A pattern has a place for each variable, and can use it further on.
    fn check_pattern(&mut self, parameters: &[Name]) -> Expanded<()> {
        for parameter in parameters {
            let name = match self.scope.form(parameter) {
                Some(Form::Ranged(ranged)) => {
                    Name { text: ranged.variable.clone(), span: parameter.span }
                }
                Some(Form::Indexed { indices, .. })
                    if indices.iter().any(|index| index.high.is_some()) =>
                {
                    let message = "a pattern or a seal cannot receive a whole family".to_owned();
                    return error(parameter.span, message, "write out its members".to_owned());
                }
                _ => parameter.clone(),
            };
            if self.scope.is_bound(&name) && self.scope.value(&name)?.is_some() {
                let message =
                    format!("this pattern binds `{}` anew, which is a number here", name.text);
                return error(name.span, message, "give the variable another name".to_owned());
            }
        }
        Ok(())
    }

    /// A family with no member still restricts one name, which assertions can then speak of.
    fn restricted(
        &mut self,
        written: &[Name],
        pairs: &[usize],
    ) -> Expanded<(Vec<Name>, Vec<usize>)> {
        let (mut names, mut firsts) = (Vec::new(), Vec::new());
        let mut each = written.iter().enumerate();
        while let Some((position, name)) = each.next() {
            let members = self.members(name)?;
            if pairs.binary_search(&position).is_err() {
                names.extend(members);
                continue;
            }
            let inverses = each.next().map_or(Ok(Vec::new()), |next| self.members(next.1))?;
            if members.len() != inverses.len() {
                return error(
                    name.span,
                    "the two sides of this key pair differ in number".into(),
                    None,
                );
            }
            for pair in members.into_iter().zip(inverses) {
                firsts.push(names.len());
                names.extend(<[Name; 2]>::from(pair));
            }
        }
        Ok((names, firsts))
    }

    fn members(&mut self, name: &Name) -> Expanded<Vec<Name>> {
        let members = self.scope.bind(name)?;
        Ok(if members.is_empty() { Vec::from_iter(self.scope.first_member(name)) } else { members })
    }

    fn receive(&mut self, node: &'f Process, from: usize, at: Position) -> Expanded<()> {
        for (position, binder) in node.binders().iter().enumerate().skip(from) {
            if let Some(Form::Ranged(ranged)) = self.scope.form(binder) {
                let span = binder.span;
                let variable = Name { text: ranged.variable.clone(), span };
                let bounds = self.scope.bounds(&ranged.range, span)?;
                let next = |at| Task::Receive(node, position + 1, at);
                return self.split(
                    (&node.children()[0], &variable),
                    (binder, ranged, bounds),
                    &next,
                    at,
                );
            }
        }
        self.tasks.push(Task::Visit(&node.children()[0], at));
        Ok(())
    }
}

/// The list of a node in which a family stands for its members.
fn list_in_use(node: &mut Process) -> Option<&mut Vec<Name>> {
    match node {
        Process::Guard { among, .. } => among.as_mut(),
        Process::Prefix { action: Action::Output { arguments, .. }, .. } => Some(arguments),
        Process::Prefix { action: Action::Directed(_, action), .. } => match &mut **action {
            Action::Output { arguments, .. } => Some(arguments),
            _ => None,
        },
        _ => None,
    }
}

fn join(terms: Vec<Process>, is_choice: bool) -> Process {
    let mut parts = Vec::new();
    for mut term in terms {
        match (&mut term, is_choice) {
            (Process::Parallel(inner), false) | (Process::Choice(inner), true) => {
                parts.append(inner)
            }
            _ => parts.push(term),
        }
    }
    parts.retain(|part| !matches!(part, Process::Nil));
    match (&parts[..], is_choice) {
        ([], _) => Process::Nil,
        ([_], false) | ([Process::Prefix { replicated: false, .. }], true) => parts.remove(0),
        (_, false) => Process::Parallel(parts),
        // A call that is a branch takes no step of its own, even if it is the only branch.
        ([_], true) => Process::Choice(vec![parts.remove(0), Process::Nil]),
        (_, true) => Process::Choice(parts),
    }
}
