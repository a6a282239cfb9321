//! Random ambients that send paths of capabilities, and Cardelli and Gordon's rules for them,
//! which know nothing of tags and guards.

use super::support::{following, read, systems};
use crate::report::Verdict;
use crate::semantics::Configuration;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A capability and a name, or with no capability, a name or a variable.
type Step = (&'static str, String);

struct Term {
    label: usize,
    form: Form,
    next: Vec<Rc<Term>>,
}

enum Form {
    Ambient(String),
    Prefix(Step),
    Input(Vec<String>),
    Output(Vec<Vec<Step>>),
    Replication,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    labels: usize,
    variables: Vec<String>,
    arity: usize,
    /// How many more paths may be written, and how many more may build on one that was received.
    paths: usize,
    longer: usize,
    replicates: bool,
    is_replicated: bool,
}

impl Generator<'_> {
    fn name(&mut self) -> String {
        let variable = self.rng.choice(&self.variables).filter(|_| self.rng.u8(..4) == 0);
        variable.cloned().unwrap_or_else(|| ["a", "b"][self.rng.usize(..2)].to_owned())
    }

    fn capability(&mut self) -> Step {
        (["in", "in", "out", "open"][self.rng.usize(..4)], self.name())
    }

    fn message(&mut self) -> Vec<Step> {
        let variable = self.rng.choice(&self.variables).map(|name| ("", name.clone()));
        match (self.rng.u8(..8), variable) {
            (0..3, Some(variable)) if self.longer > 0 && !self.is_replicated => {
                self.longer -= 1;
                let mut path = vec![variable, self.capability()];
                self.rng.shuffle(&mut path);
                path
            }
            (0..5, Some(variable)) => vec![variable],
            (0..7, _) if self.paths > 0 => {
                self.paths -= 1;
                (0..[0, 1, 1, 1, 2, 2, 2][self.rng.usize(..7)]).map(|_| self.capability()).collect()
            }
            _ => vec![("", self.name())],
        }
    }

    fn terms(&mut self, depth: usize, most: usize) -> Vec<Rc<Term>> {
        let count = if depth == 0 { 0 } else { self.rng.usize(most / 2..=most) };
        (0..count).map(|_| self.term(depth - 1)).collect()
    }

    fn term(&mut self, depth: usize) -> Rc<Term> {
        self.labels += 1;
        let (label, scope, was_replicated) =
            (self.labels, self.variables.len(), self.is_replicated);
        let (form, most) = match (self.rng.u8(..12), self.rng.choice(&self.variables).cloned()) {
            (0..5, Some(variable)) => (Form::Prefix(("", variable)), 1),
            (0 | 5 | 6, _) => (Form::Ambient(self.name()), 3),
            (1 | 7 | 8, _) => (Form::Output((0..self.arity).map(|_| self.message()).collect()), 0),
            (9, _) => (Form::Prefix(self.capability()), 1),
            (10, _) if self.replicates => {
                self.is_replicated = true;
                (Form::Replication, 2)
            }
            _ => {
                self.variables.extend((0..self.arity).map(|index| format!("x{label}_{index}")));
                (Form::Input(self.variables[scope..].to_vec()), 2)
            }
        };
        let next = self.terms(depth, most);
        self.variables.truncate(scope);
        self.is_replicated = was_replicated;
        Rc::new(Term { label, form, next })
    }
}

fn terms(rng: &mut Rng, replicates: bool) -> Vec<Rc<Term>> {
    let (arity, variables) = (1 + usize::from(rng.u8(..4) == 0), Vec::new());
    let mut generator = Generator {
        rng,
        labels: 0,
        variables,
        arity,
        paths: 3,
        longer: 2,
        replicates,
        is_replicated: false,
    };
    // With replication, the classes of a deeper system take minutes.
    let depth = if replicates { 1 } else { 2 };
    // Two ambients side by side, each with a message and a thread that exercises it.
    let ambient = |name: &str| {
        let message = Form::Output((0..arity).map(|_| generator.message()).collect());
        let label = generator.labels + 1;
        generator.labels += 4;
        generator.variables = (0..arity).map(|index| format!("x{label}_{index}")).collect();
        let exercise = Form::Prefix(("", generator.variables[0].clone()));
        let mut body = vec![Rc::new(Term {
            label: label + 3,
            form: exercise,
            next: generator.terms(depth, 2),
        })];
        body.extend(generator.terms(depth, 2));
        let input = Form::Input(std::mem::take(&mut generator.variables));
        let mut next = generator.terms(depth + 1, 2);
        next.push(Rc::new(Term { label: label + 1, form: message, next: Vec::new() }));
        next.push(Rc::new(Term { label: label + 2, form: input, next: body }));
        Rc::new(Term { label, form: Form::Ambient(name.to_owned()), next })
    };
    ["a", "b"].map(ambient).into()
}

fn text(terms: &[Rc<Term>]) -> String {
    let path = |path: &Vec<Step>| match path.is_empty() {
        true => "ε".to_owned(),
        false => {
            path.iter().map(|(kind, name)| format!("{kind} {name}")).collect::<Vec<_>>().join(".")
        }
    };
    let term = |term: &Rc<Term>| {
        let (label, next) = (term.label, text(&term.next));
        match &term.form {
            Form::Ambient(name) => format!("{name}^{label}[{next}]"),
            Form::Prefix(("", name)) => format!("{name}^{label}.{next}"),
            Form::Prefix((kind, name)) => format!("{kind}^{label} {name}.{next}"),
            Form::Input(names) => format!("({})^{label}.{next}", names.join(", ")),
            Form::Output(paths) => {
                format!("<{}>^{label}", paths.iter().map(path).collect::<Vec<_>>().join(", "))
            }
            Form::Replication if label % 2 == 0 => format!("!^{label} (new b){next}"),
            Form::Replication => format!("!(y{label})^{label}.(y{label} | {next})"),
        }
    };
    format!("({})", terms.iter().map(term).chain(["0".to_owned()]).collect::<Vec<_>>().join(" | "))
}

pub fn system(rng: &mut Rng) -> String {
    format!("calculus ambients;\n(new a, b){};\n", text(&terms(rng, true)))
}

#[derive(Clone, PartialEq)]
enum Value {
    Name(String),
    /// A step that has no capability, or a path for its name, is stuck.
    Path(Vec<(&'static str, Value)>),
}

#[derive(Clone)]
struct Thread {
    term: Rc<Term>,
    values: Vec<(String, Value)>,
    /// The label of the ambient around it, or 0. No term runs twice.
    parent: usize,
    /// How many steps of its path it has taken.
    done: usize,
}

impl Thread {
    fn value(&self, name: &str) -> Value {
        let bound = self.values.iter().find(|entry| entry.0 == name);
        bound.map_or(Value::Name(name.to_owned()), |entry| entry.1.clone())
    }

    fn name(&self, name: &str) -> Option<String> {
        if let Value::Name(name) = self.value(name) { Some(name) } else { None }
    }

    fn steps(&self, path: &[Step]) -> Vec<(&'static str, Value)> {
        let step = |(kind, name): &Step| match self.value(name) {
            Value::Path(steps) if kind.is_empty() => steps,
            value => vec![(*kind, value)],
        };
        path.iter().flat_map(step).collect()
    }

    fn ambient(&self) -> Option<String> {
        if let Form::Ambient(name) = &self.term.form { self.name(name) } else { None }
    }

    fn continuation(&self, threads: &mut Vec<Thread>) {
        launch(&self.term.next, &self.values, self.parent, threads);
    }
}

fn launch(
    terms: &[Rc<Term>],
    values: &[(String, Value)],
    parent: usize,
    threads: &mut Vec<Thread>,
) {
    for term in terms {
        let thread = Thread { term: term.clone(), values: values.to_vec(), parent, done: 0 };
        if thread.ambient().is_some() {
            launch(&term.next, values, term.label, threads);
        }
        threads.push(thread);
    }
}

fn successors(threads: &[Thread]) -> Vec<Vec<Thread>> {
    let mut found = Vec::new();
    let find = |label| threads.iter().find(|thread| thread.term.label == label);
    let without = |labels: &[usize]| -> Vec<Thread> {
        threads.iter().filter(|thread| !labels.contains(&thread.term.label)).cloned().collect()
    };
    for thread in threads {
        let (own, home) = (thread.term.label, find(thread.parent));
        if let Form::Input(names) = &thread.term.form {
            for other in threads.iter().filter(|other| other.parent == thread.parent) {
                let Form::Output(paths) = &other.term.form else { continue };
                let value = |path: &Vec<Step>| match &path[..] {
                    [("", name)] => other.value(name),
                    _ => Value::Path(other.steps(path)),
                };
                let (mut next, mut receiver) = (without(&[own, other.term.label]), thread.clone());
                receiver.values.extend(names.iter().cloned().zip(paths.iter().map(value)));
                receiver.continuation(&mut next);
                found.push(next);
            }
        }
        let Form::Prefix(step) = &thread.term.form else { continue };
        let path = thread.steps(std::slice::from_ref(step));
        let mut go_on = |mut next: Vec<Thread>| {
            match thread.done + 1 < path.len() {
                true => next.push(Thread { done: thread.done + 1, ..thread.clone() }),
                false => thread.continuation(&mut next),
            }
            found.push(next);
        };
        let Some((kind, name)) = path.get(thread.done) else {
            go_on(without(&[own]));
            continue;
        };
        for target in
            threads.iter().filter(|other| other.ambient().map(Value::Name).as_ref() == Some(name))
        {
            let label = target.term.label;
            let mut next = without(&[own]);
            let mut relocate = |chosen: &dyn Fn(&Thread) -> bool, parent| {
                next.iter_mut()
                    .filter(|other| chosen(other))
                    .for_each(|other| other.parent = parent);
            };
            let is_home = |other: &Thread| other.term.label == thread.parent;
            match (*kind, home) {
                ("in", Some(home)) if home.parent == target.parent && label != thread.parent => {
                    relocate(&is_home, label)
                }
                ("out", Some(home)) if home.parent == label => relocate(&is_home, target.parent),
                ("open", _) if target.parent == thread.parent => {
                    relocate(&|other| other.parent == label, thread.parent);
                    next.retain(|other| other.term.label != label);
                }
                _ => continue,
            }
            go_on(next);
        }
    }
    found
}

/// Each thread's label with that of its ambient.
type Shape = BTreeSet<(usize, usize)>;

const MOST_STATES: usize = 400;

/// The shapes of all the states, by the number of steps to them, unless there are too many.
fn explore<State, Seen: Ord>(
    start: State,
    mut next: impl FnMut(&State) -> Vec<State>,
    shape: impl Fn(&State) -> Seen,
) -> Option<BTreeSet<(usize, Seen)>> {
    let (mut pending, mut shapes) = (vec![(0, start)], BTreeSet::new());
    for _ in 0..MOST_STATES {
        let Some((depth, state)) = pending.pop() else { return Some(shapes) };
        shapes.insert((depth, shape(&state)));
        pending.extend(next(&state).into_iter().map(|state| (depth + 1, state)));
    }
    None
}

#[test]
fn tags_and_guards_do_what_paths_do() {
    let (mut compared, mut exercised) = (0, 0);
    for seed in 0..5 * systems(60) {
        let terms = terms(&mut Rng::with_seed(seed), false);
        let source = format!("calculus ambients; {}", text(&terms));
        let mut start = Vec::new();
        launch(&terms, &[], 0, &mut start);
        let shape = |threads: &Vec<Thread>| -> Shape {
            threads.iter().map(|thread| (thread.term.label, thread.parent)).collect()
        };
        let Some(expected) = explore(start, |threads| successors(threads), shape) else { continue };

        let model = read(&source, None);
        let (program, mut machine) = (&model.program, model.machine());
        let shape = |configuration: &Configuration| -> Shape {
            let label = |id| {
                program[configuration.thread(id).unwrap().offers[0]]
                    .written_label()
                    .parse()
                    .unwrap()
            };
            let threads = configuration.threads.iter();
            threads.map(|thread| (label(thread.id), thread.location.map_or(0, label))).collect()
        };
        let start = machine.start().0;
        let found = explore(start, |configuration| following(&mut machine, configuration), shape);
        assert_eq!(found.as_ref(), Some(&expected), "seed {seed}\n{source}");
        compared += 1;
        exercised += usize::from(expected.iter().any(|(depth, _)| *depth > 3));
    }
    assert!(
        compared > 2 * systems(60) && exercised > compared as usize / 5,
        "{exercised} of {compared}"
    );
}

/// The label of the thread that holds both `x` and `y`.
const HOLDER: usize = 100;

/// A path, in which `u` may stand for a name or a path.
fn short_path(rng: &mut Rng, names: &[&str]) -> Vec<Step> {
    let steps = (0..[1, 1, 1, 1, 2, 2, 0][rng.usize(..7)]).map(|_| {
        (
            ["in", "in", "in", "in", "out", ""][rng.usize(..6)],
            names[rng.usize(..names.len())].into(),
        )
    });
    steps.collect()
}

/// Two messages, and a thread that takes both. Mostly, each is built in an ambient of its own from
/// what is received there, so that one text can be two paths, and two texts one path.
fn two_receptions(rng: &mut Rng) -> Vec<Rc<Term>> {
    let term = |label, form, next| Rc::new(Term { label, form, next });
    let send = |label, path| term(label, Form::Output(vec![path]), Vec::new());
    let holder = term(HOLDER, Form::Prefix(("", "x".into())), Vec::new());
    let second = term(HOLDER + 1, Form::Input(vec!["y".into()]), vec![holder]);
    let first = term(HOLDER + 2, Form::Input(vec!["x".into()]), vec![second]);
    if rng.u8(..3) == 0 {
        let [one, other] = [1, 2].map(|label| send(label, short_path(rng, &["a", "a", "b"])));
        return vec![one, other, first];
    }
    let (mut terms, mut built) = (Vec::new(), Vec::new());
    for (label, ambient, usual) in [(10, "m", "a"), (20, "n", "b")] {
        let given = match rng.u8(..6) {
            0 => short_path(rng, &["a", "b"]),
            1 | 2 => vec![("", "a".into())],
            _ => vec![("", usual.into())],
        };
        if built.is_empty() || rng.bool() {
            built = short_path(rng, &["u", "u", "u", "a"]);
        }
        let leaves = term(label + 1, Form::Prefix(("out", ambient.into())), Vec::new());
        let packet = vec![leaves, send(label + 2, built.clone())];
        let packet = term(label + 3, Form::Ambient("p".into()), packet);
        let builder = term(label + 4, Form::Input(vec!["u".into()]), vec![packet]);
        terms.push(term(
            label,
            Form::Ambient(ambient.into()),
            vec![send(label + 5, given), builder],
        ));
    }
    let opener = |label, next| term(label, Form::Prefix(("open", "p".into())), vec![next]);
    terms.push(opener(40, opener(41, first)));
    terms
}

#[test]
fn claims_on_paths_mean_what_they_say() {
    let mut seen = [0; 3];
    for seed in 0..systems(40) {
        let terms = two_receptions(&mut Rng::with_seed(seed));
        let source = format!(
            "calculus ambients; {}; assert x = y at {HOLDER}; assert x != y at {HOLDER}",
            text(&terms)
        );
        let mut start = Vec::new();
        launch(&terms, &[], 0, &mut start);
        let compare = |threads: &Vec<Thread>| {
            let holder = threads.iter().find(|thread| thread.term.label == HOLDER)?;
            Some(holder.value("x") == holder.value("y"))
        };
        let states = explore(start, |threads| successors(threads), compare).unwrap();
        let report = crate::check(&source, &crate::Options::default()).unwrap();
        for (assertion, equal) in report.assertions.iter().zip([true, false]) {
            let holds = states.iter().all(|state| state.1 != Some(!equal));
            let (index, is_right) = match assertion.verdict {
                Verdict::Proved => (0, holds),
                Verdict::Violated => (1, !holds),
                _ => (2, true),
            };
            assert!(is_right, "seed {seed}: wrong about `{}`\n{source}", assertion.text);
            seen[index] += 1;
        }
    }
    assert!(3 * seen[0] > seen[2] && seen[1] > seen[2], "proved, violated, unknown: {seen:?}");
}
