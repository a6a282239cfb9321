//! The points that each construct stands for, and the text that they are shown by.

use super::state::{Body, Lowering, Position};
use crate::program::build::sorted;
use crate::program::unfold::Summand;
use crate::program::{Action, BinderKind, LaunchId, Point, ProgramPoint, Variable};
use crate::syntax::ast::{self, Calculus, Direction, Label, Name, Process};
use crate::syntax::{action_text, clean, copies};

impl<'a> Lowering<'a> {
    /// It `ends` if it has no continuation.
    pub(super) fn prefix(
        &mut self,
        label: &Label,
        whole: &'a ast::Action,
        (resource, ends): (bool, bool),
        at: Position,
    ) -> Point {
        let scope = if resource { self.program.add_scope() } else { self.program[at.launch].scope };
        let (direction, written) = match whole {
            ast::Action::Directed(direction, action) => (*direction, &**action),
            _ => (Direction::Local, whole),
        };
        let mut pattern = Vec::new();
        let action = match written {
            ast::Action::Input { channel, parameters } => Action::Input {
                channel: channel.as_ref().map(|name| self.resolve(name)),
                parameters: {
                    let variables = self.binders(parameters, BinderKind::Parameter, scope);
                    self.with_slots(variables, scope)
                },
            },
            ast::Action::Output { channel, arguments } => Action::Output {
                channel: channel.as_ref().map(|name| self.resolve(name)),
                arguments: arguments.iter().map(|name| self.resolve(name)).collect(),
            },
            ast::Action::Sealing { channel, message } => Action::Output {
                channel: Some(self.resolve(channel)),
                arguments: self.message(label, message, &mut 0, at),
            },
            ast::Action::Matching { subject, is_case, pattern: items, parameters } => {
                let subject = self.resolve(subject);
                let parameters = self.binders(parameters, BinderKind::Parameter, scope);
                pattern = self.pattern(items, &mut parameters.iter(), &mut Default::default());
                match is_case {
                    true => Action::Case { subject, parameters },
                    false => Action::Input { channel: Some(subject), parameters },
                }
            }
            ast::Action::Assume(fact) => Action::Assume(self.fact(fact)),
            ast::Action::Expect(fact) => Action::Expect { fact: self.fact(fact), stays: ends },
            ast::Action::Silent => Action::Silent,
            ast::Action::Go(place) => Action::Go(self.resolve(place)),
            ast::Action::Gesture(gesture, name) => Action::Gesture(*gesture, self.resolve(name)),
            ast::Action::Capability(capability, name) => {
                Action::Capability(*capability, self.resolve(name))
            }
            ast::Action::Send(_) | ast::Action::Exercise(_) | ast::Action::Directed(..) => {
                unreachable!("paths have points of their own, and a prefix has one direction")
            }
        };
        let text = self.as_written(label).filter(|_| !matches!(written, ast::Action::Silent));
        let text = text.unwrap_or_else(|| {
            let calculus = self.program.calculus;
            let sign = if calculus.has_channels() { "*" } else { "!" };
            format!("{}{}", if resource { sign } else { "" }, action_text(whole, "", calculus))
        });
        let launch = self.program.add_launch(scope);
        let point = self.point(label, text, action, launch, at);
        let code = &mut self.program[point];
        (code.resource, code.pattern, code.direction) = (resource, pattern, direction);
        point
    }

    pub(super) fn call(
        &mut self,
        label: &Label,
        definition: &Name,
        names: &'a [Name],
        at: Position,
    ) {
        let arguments: Vec<_> =
            names.iter().map(|name| self.resolve(name)).chain(at.place).collect();
        let called = copies::written(&definition.text);
        let Some((callee, parameters)) = self.definitions.get(definition.text.as_str()).cloned()
        else {
            let list = if names.is_empty() { String::new() } else { format!("({})", list(names)) };
            let launch = self.program.add_launch(self.program[at.launch].scope);
            let stop = self.stops.and_then(|stops| stops.get(&label.text)).cloned();
            let point = self.point(
                label,
                stop.unwrap_or_else(|| format!("{called}{list}")),
                Action::Inert,
                launch,
                at,
            );
            return self.inherit(point, &arguments);
        };
        let passed: Vec<_> = parameters.into_iter().zip(arguments.iter().copied()).collect();
        if let Some(site) = at.choice {
            self.used.extend(arguments);
            let (label, launch, condition) = (label.text.clone(), at.launch, at.condition);
            self.summands.push(Summand { label, launch, site, condition, callee, passed });
        } else {
            let text =
                self.as_written(label).unwrap_or_else(|| format!("{called}({})", list(names)));
            let point = self.point(label, text, Action::Call, callee, at);
            self.inherit(point, &arguments);
            self.program[point].carried = passed;
            self.program[point].renews = true;
        }
    }

    pub(super) fn replication(&mut self, label: &Label, body: &'a Process, at: Position) {
        let scope = self.program.add_scope();
        let instance = self.program.add_launch(scope);
        if self.program.calculus == Calculus::Ambients {
            // One thread that starts a copy and itself again, both under a new marker.
            let point = self.point(label, "!…".into(), Action::Silent, instance, at);
            let site = self.program[point].site;
            self.program[point].renews = true;
            self.program[instance].sites.push(site);
            self.enter(Body::of(point, instance), body);
            self.used.extend(self.program.tested(at.condition));
            return self.used.extend(self.mentioned.get(&point).into_iter().flatten());
        }
        let rec = self.loop_name(label, at);
        self.loop_point(label, "", rec, None, at);
        let resource = self.loop_point(label, "'", rec, Some(instance), at);
        let inside = Position { place: at.place, ..Position::start_of(instance) };
        self.enter(Body::of(resource, instance), body);
        self.loop_point(label, "''", rec, None, inside);
    }

    pub(super) fn ambient(&mut self, label: &Label, name: &'a Name, at: Position) -> Point {
        let (variable, text) = (self.resolve(name), format!("{}[…]", name.text));
        let launch = self.program.add_launch(self.program[at.launch].scope);
        let named = Position { condition: self.holding(variable, None, at.condition), ..at };
        let point = self.point(label, text.clone(), Action::Ambient(variable), launch, named);
        self.misnamed(label, &text, variable, at);
        // An ambient holds its name alone: its contents are threads of their own.
        self.inherit(point, &[]);
        point
    }

    pub(super) fn compartment(&mut self, label: &Label, at: Position) -> Point {
        let text = format!("{}[…]", copies::written(&label.text));
        let launch = self.program.add_launch(self.program[at.launch].scope);
        let point = self.point(label, text, Action::Compartment, launch, at);
        self.inherit(point, &[]);
        point
    }

    fn loop_name(&mut self, label: &Label, at: Position) -> Variable {
        let name = Name { text: format!("rec_{}", copies::written(&label.text)), span: label.span };
        let rec = self.binder(&name, BinderKind::Auxiliary, self.program[at.launch].scope);
        self.program[at.launch].declared.push((rec, at.condition));
        rec
    }

    /// One of the three points of `(ν rec)(rec![] | *rec?[].(rec![] | P))`.
    fn loop_point(
        &mut self,
        label: &Label,
        primes: &str,
        rec: Variable,
        instance: Option<LaunchId>,
        at: Position,
    ) -> Point {
        let label = Label { text: copies::extended(&label.text, primes), ..label.clone() };
        let (text, action) = match instance {
            Some(_) => {
                ("* replicator", Action::Input { channel: Some(rec), parameters: Vec::new() })
            }
            None => {
                let text = if primes.is_empty() { "* first copy" } else { "* next copy" };
                (text, Action::Output { channel: Some(rec), arguments: Vec::new() })
            }
        };
        let launch =
            instance.unwrap_or_else(|| self.program.add_launch(self.program[at.launch].scope));
        let point = self.point(&label, text.into(), action, launch, at);
        self.program[point].resource = instance.is_some();
        self.program[point].auxiliary = true;
        self.inherit(point, &[]);
        point
    }

    pub(super) fn point(
        &mut self,
        label: &Label,
        text: String,
        action: Action,
        launch: LaunchId,
        at: Position,
    ) -> Point {
        let site = self.site(at);
        let point = self.program.add_point(ProgramPoint {
            label: label.text.clone(),
            text,
            span: label.span,
            action,
            pattern: Vec::new(),
            place: at.place,
            direction: Direction::Local,
            resource: false,
            renews: false,
            auxiliary: false,
            site,
            channel_slot: None,
            condition: at.condition,
            held: Vec::new(),
            launch,
            carried: Vec::new(),
        });
        self.note_mentions(point, at.launch);
        point
    }

    /// Makes `point` hold what its action and guards use, and what its continuation `needs`.
    pub(super) fn inherit(&mut self, point: Point, needs: &[Variable]) {
        let code = &self.program[point];
        let mut held = needs.to_vec();
        held.extend(code.channel().into_iter().chain(code.place));
        code.pattern.iter().for_each(|part| part.note_held(&mut held));
        match &code.action {
            Action::Case { subject, .. } | Action::Go(subject) => held.push(*subject),
            Action::Assume(fact) | Action::Expect { fact, .. } => held.extend(&fact.arguments),
            Action::Seal { name, key, fields } => held.extend(fields.iter().chain([name, key])),
            _ => {}
        }
        if code.is_output() {
            held.extend(code.message());
        }
        held.extend(self.program.tested(code.condition));
        held.extend(self.mentioned.get(&point).into_iter().flatten());
        let held = sorted(held);
        self.program.holdings += held.len();
        self.program[point].held = held.iter().map(|&v| (v, v)).collect();
        self.program[point].carried = needs.iter().map(|&v| (v, v)).collect();
        self.used.extend(held);
    }

    fn as_written(&self, label: &Label) -> Option<String> {
        // A point of an abbreviation is written with the parameters, and not with the arguments.
        if !self.program.calculus.has_channels() || label.written {
            return None;
        }
        let text = self.foreign_source?.get(label.span.start..label.span.end)?;
        Some(clean(text)).filter(|text| !text.is_empty())
    }
}

fn list(names: &[Name]) -> String {
    names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(", ")
}
