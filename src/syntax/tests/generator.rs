//! Random files that keep the promises of `parse`.

use crate::syntax::Span;
use crate::syntax::ast::*;
use fastrand::Rng;

/// Among them every word that is a keyword somewhere.
const NAMES: [&str; 24] = [
    "a", "b'", "x", "y", "t", "v", "in", "out", "open", "new", "nu", "tau", "def", "agent",
    "assert", "if", "else", "zero", "where", "outputs", "7", "_k", "ā", "νερό",
];
const PROCESSES: [&str; 3] = ["A", "server'", "B_2"];

pub struct Generator<'r> {
    random: &'r mut Rng,
    calculus: Calculus,
    position: usize,
}

impl Generator<'_> {
    pub fn file(random: &mut Rng) -> File {
        let calculus = Calculus::ALL[random.usize(..5) % 4];
        let mut this = Generator { random, calculus, position: 0 };
        let definition = |index| {
            let is_placeholder = calculus == Calculus::Ambients || this.random.u8(..4) == 0;
            let (name, parameters) = (this.named(PROCESSES[index]), this.names(index));
            let body = if is_placeholder { Process::Nil } else { this.prefix(false, 3) };
            Definition { name, parameters, body, is_placeholder }
        };
        let definitions = (0..PROCESSES.len()).map(definition).collect();
        // A system with no text of its own has no place among the statements.
        let system = Process::Parallel(vec![this.prefix(false, 4), this.term(4)]);
        let partition = this.random.bool().then(|| this.partition());
        let assertions =
            this.several(0, |this| Assertion { span: this.span(), claim: this.claim() });
        let flat = usize::from(!calculus.is_nested());
        let public = (0..this.random.usize(..=flat)).map(|_| Public {
            span: this.span(),
            names: this.random.bool().then(|| this.several(1, |this| this.name())),
        });
        let public = public.collect();
        let rules = (0..this.random.usize(..=flat)).map(|_| {
            let (span, head) = (this.span(), this.fact());
            Rule { span, body: vec![this.fact(), head.clone()], head }
        });
        let rules = rules.collect();
        File { calculus, definitions, system, partition, assertions, public, rules, numbers: None }
    }

    fn fact(&mut self) -> Fact {
        let count = self.random.usize(..3);
        Fact { predicate: self.named(["Ready", "f", "G'"][count]), arguments: self.names(count) }
    }

    /// A pattern has `parameters` left to bind.
    fn seal(&mut self, depth: usize, parameters: &mut usize) -> Item {
        let fields = self.several(0, |this| match this.random.u8(..4) {
            0 if depth > 0 => this.seal(depth - 1, parameters),
            1 | 2 if *parameters > 0 => {
                *parameters -= 1;
                Item::Parameter
            }
            _ => Item::Name(this.name()),
        });
        Item::Seal { fields, key: self.name(), span: self.span() }
    }

    /// A prefix that the π-calculus with names alone does not have.
    fn further_action(&mut self, is_input: bool) -> Action {
        let (channel, count) = (self.name(), self.random.usize(..3));
        if self.calculus == Calculus::Bioambients {
            let (name, names) = (Some(channel.clone()), self.names(count));
            let message = match self.random.u8(..if is_input { 1 } else { 4 }) {
                0 => Action::Input { channel: name, parameters: names },
                1 => Action::Output { channel: name, arguments: names },
                _ => return Action::Gesture(self.pick(&Gesture::ALL), channel),
            };
            return Action::Directed(self.pick(&Direction::ALL[1..]), message.into());
        }
        match self.random.u8(..if is_input { 1 } else { 6 }) {
            kind @ (0 | 1) => {
                let mut left = count;
                let pattern = vec![self.seal(2, &mut left)];
                let parameters = self.names(count - left);
                // With no channel to show the notation, a number there would be a data value.
                let is_case = kind == 1 && parameters.iter().all(|name| name.text != "7");
                Action::Matching { subject: channel, is_case, pattern, parameters }
            }
            2 => Action::Assume(self.fact()),
            3 => Action::Expect(self.fact()),
            4 if self.calculus == Calculus::Dpi => Action::Go(channel),
            _ => Action::Sealing { channel, message: vec![self.seal(2, &mut 0)] },
        }
    }

    fn several<T>(&mut self, least: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(least..4)).map(|_| item(self)).collect()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn span(&mut self) -> Span {
        self.position += 1;
        Span { start: self.position, end: self.position + 1 }
    }

    fn named(&mut self, text: &str) -> Name {
        Name { text: text.to_owned(), span: self.span() }
    }

    fn name(&mut self) -> Name {
        let text = self.pick(&NAMES);
        self.named(text)
    }

    fn names(&mut self, count: usize) -> Vec<Name> {
        let first = self.random.usize(..NAMES.len() - count);
        NAMES[first..first + count].iter().map(|text| self.named(text)).collect()
    }

    fn label(&mut self) -> Label {
        let (stem, prime) = (self.pick(&["", "l", "τ"]), self.pick(&["", "", "'"]));
        Label { text: format!("{stem}{}{prime}", self.position), written: true, span: self.span() }
    }

    fn term(&mut self, depth: usize) -> Process {
        let Some(below) = depth.checked_sub(1) else { return Process::Nil };
        match (self.random.u8(..9), self.calculus) {
            (0, _) => Process::Parallel(self.parts(|this| this.term(below))),
            (1, _) => {
                let names = self.several(1, Self::name);
                let is_paired = names.len() > 1 && !self.calculus.is_nested() && self.random.bool();
                let pairs = Vec::from_iter(is_paired.then(|| names.len() - 2));
                Process::Restriction { names, pairs, body: self.term(below).into() }
            }
            (2, _) => Process::Replication { label: self.label(), body: self.term(below).into() },
            (3, _) => self.prefix(true, below),
            (7, Calculus::Dpi) => {
                Process::Located { place: self.name(), body: self.term(below).into() }
            }
            (7, Calculus::Bioambients) => {
                Process::Compartment { label: self.label(), body: self.term(below).into() }
            }
            (4 | 5, calculus) if calculus.has_channels() => self.summand(depth),
            (6, calculus) if calculus.has_channels() => self.guard(|this| this.term(below)),
            (7, Calculus::Ambients) => self.exercise(below),
            (8, Calculus::Ambients) if self.random.bool() => {
                let index = self.random.usize(..PROCESSES.len());
                self.call(index)
            }
            (4..=6, Calculus::Ambients) => Process::Ambient {
                label: self.label(),
                name: self.name(),
                body: self.term(below).into(),
            },
            _ => self.prefix(false, below),
        }
    }

    /// Two or more, of which only the last may be `0`: the parser keeps no run of them.
    fn parts(&mut self, part: impl FnMut(&mut Self) -> Process) -> Vec<Process> {
        let mut parts = self.several(2, part);
        if let [_, second @ Process::Nil, _] = &mut parts[..] {
            *second = self.prefix(false, 0);
        }
        parts
    }

    fn guard(&mut self, body: impl FnOnce(&mut Self) -> Process) -> Process {
        let (left, equal) = (self.name(), self.random.bool());
        let among =
            (!self.calculus.is_nested() && self.random.bool()).then(|| self.several(1, Self::name));
        let right = if among.is_some() { left.clone() } else { self.name() };
        Process::Guard { left, right, among, equal, body: body(self).into() }
    }

    fn call(&mut self, index: usize) -> Process {
        Process::Call {
            label: self.label(),
            definition: self.named(PROCESSES[index]),
            arguments: self.names(index),
        }
    }

    /// `(x).x.P`.
    fn exercise(&mut self, depth: usize) -> Process {
        let (label, variable) = (self.label(), self.name());
        let action = Action::Exercise(self.named(&variable.text));
        let exercise = Process::prefix(self.label(), action, self.term(depth));
        Process::prefix(
            label,
            Action::Input { channel: None, parameters: vec![variable] },
            exercise,
        )
    }

    fn path(&mut self) -> Path {
        let capabilities =
            [None, Some(Capability::In), Some(Capability::Out), Some(Capability::Open)];
        self.several(1, |this| Step { capability: this.pick(&capabilities), name: this.name() })
    }

    fn summand(&mut self, depth: usize) -> Process {
        let Some(below) = depth.checked_sub(1) else { return Process::Nil };
        match self.random.usize(..9) {
            index @ 0..3 => self.call(index),
            3 | 4 => Process::Choice(self.parts(|this| this.summand(below))),
            5 => self.guard(|this| this.summand(below)),
            6 => Process::Restriction {
                pairs: Vec::new(),
                names: self.several(1, Self::name),
                body: self.summand(below).into(),
            },
            _ => self.prefix(false, below),
        }
    }

    fn prefix(&mut self, replicated: bool, mut depth: usize) -> Process {
        let label = self.label();
        let is_pi = self.calculus.has_channels();
        let count = self.random.usize(..3);
        let channel = is_pi.then(|| self.name());
        let action = match self.random.u8(..if replicated { 2 } else { 5 }) {
            _ if is_pi && self.random.u8(..3) == 0 => self.further_action(replicated),
            1 if !is_pi => Action::Capability(Capability::Open, self.name()),
            0 | 1 => Action::Input { channel, parameters: self.names(count) },
            2 if is_pi => Action::Silent,
            2 | 3 if !is_pi => {
                Action::Capability(self.pick(&[Capability::In, Capability::Out]), self.name())
            }
            _ if is_pi => Action::Output { channel, arguments: self.names(count) },
            _ => {
                depth = 0;
                Action::message(self.several(0, Self::path))
            }
        };
        Process::Prefix { label, action, replicated, continuation: self.term(depth).into() }
    }

    fn partition(&mut self) -> Partition {
        use Strategy::*;
        let span = self.span();
        if self.calculus.is_nested() {
            return Partition {
                span,
                strategy: self.pick(&[Auto, Ambient, Parent, Nothing]),
                keys: Vec::new(),
            };
        }
        let keys = self.several(0, |this| (this.name(), this.several(1, Self::name)));
        let strategies = [Auto, Channel, Instance, Holder, Nothing, Place, ChannelAndPlace];
        let known = if self.calculus == Calculus::Dpi { 7 } else { 5 };
        Partition { span, strategy: self.pick(&strategies[..known]), keys }
    }

    fn claim(&mut self) -> Claim {
        let subject = match (self.random.u8(..9), self.calculus) {
            (7, _) => return Claim::NoDeadlock { except: self.several(0, Self::point) },
            (8, _) => return Claim::NeverStuck(self.several(1, Self::point)),
            (0, _) => return Claim::Unreachable(self.name()),
            (1, _) => {
                return Claim::Origin {
                    variable: self.name(),
                    restrictions: self.several(0, Self::name),
                    input: self.random.bool().then(|| self.name()),
                };
            }
            (2, _) => {
                let (left, right, point) = (self.name(), self.name(), self.name());
                return Claim::Alias { left, right, equal: self.random.bool(), point };
            }
            (3, _) => Subject::All,
            (4, calculus) if calculus.has_channels() => Subject::Instance(self.name()),
            (5, Calculus::Pi) => return Claim::Secret(self.several(1, Self::name)),
            (5, Calculus::Dpi) => Subject::Place {
                channel: self.random.bool().then(|| self.name()),
                place: self.name(),
            },
            (_, Calculus::Pi | Calculus::Dpi) => Subject::Name(self.name()),
            _ => Subject::Ambient {
                label: self.name(),
                parent: self.random.bool().then(|| self.name()),
            },
        };
        let (mode, condition) = match self.condition(3) {
            point @ Condition::Point(_) => (self.pick(&[Mode::Never, Mode::Reachable]), point),
            other => (self.pick(&[Mode::Always, Mode::Never, Mode::Reachable]), other),
        };
        Claim::Condition { mode, subject: self.random.bool().then_some(subject), condition }
    }

    fn point(&mut self) -> Name {
        let name = self.name();
        Name { text: name.text + self.pick(&["", "", "!", "?"]), ..name }
    }

    fn condition(&mut self, depth: usize) -> Condition {
        use Comparison::*;
        let parts = |this: &mut Self| [this.condition(depth - 1), this.condition(depth - 1)];
        match self.random.u8(..if depth == 0 { 4 } else { 8 }) {
            0 | 1 => Condition::Point(self.point()),
            2 | 3 => Condition::Compare {
                left: self.several(1, Self::multiple),
                comparison: self.pick(&[Less, AtMost, Equal, NotEqual, AtLeast, Greater]),
                right: self.several(1, Self::multiple),
            },
            4 => Condition::Not(Box::new(self.condition(depth - 1))),
            5 => Condition::And(parts(self).into()),
            6 => Condition::Or(parts(self).into()),
            _ => Condition::Implies(Box::new(parts(self))),
        }
    }

    fn multiple(&mut self) -> Term {
        let counter = match self.random.u8(..6) {
            0 => Some(Counter::Threads {
                point: self.name(),
                variable: self.random.bool().then(|| self.name()),
            }),
            1 => Some(Counter::Steps(self.several(1, Self::name))),
            2 => Some(Counter::Happened(self.several(1, Self::name))),
            3 => Some(Counter::Outputs),
            4 => Some(Counter::Inputs),
            _ => None,
        };
        Term {
            coefficient: self.pick(&[-3, -1, 0, 1, 2, i128::MAX]).into(),
            counter,
            span: self.span(),
        }
    }
}
