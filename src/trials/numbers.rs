//! Random models with numbers against an interpreter that keeps an environment and expands nothing.

use super::support::systems;
use crate::api::read_model;
use crate::program::Action;
use crate::properties::Claim;
use crate::properties::Model;
use crate::semantics::{Configuration, Move};
use crate::syntax::{self, Given};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;

const DEPTH: usize = 4;
const DEFINITIONS: usize = 2;
/// Few, so that they often hide each other.
const VARIABLES: [&str; 3] = ["i", "j", "k"];

enum Value {
    /// A number, a variable, the constant `N` or the name `a`.
    Word(String),
    Operation(Box<Value>, &'static str, Box<Value>),
}

enum Term {
    Nil,
    Join(&'static str, Vec<Term>),
    Repeat(&'static str, &'static str, [Value; 2], Box<Term>),
    Guard(Value, Box<Term>),
    Prefix(usize, Prefix, Box<Term>),
    Call(usize, usize, Value),
}

/// The first value is the index of the channel.
enum Prefix {
    Silent,
    Output(Value, Value),
    Input(Value, &'static str, Option<[i64; 2]>),
}

struct System {
    constant: i64,
    /// Each has the parameter `i: 0..N`.
    definitions: Vec<Term>,
    term: Term,
}

/// The variables in scope, each with whether it has a range.
type Scope = Vec<(&'static str, bool)>;

struct Generator {
    rng: Rng,
    labels: usize,
}

impl Generator {
    fn word(&mut self, scope: &Scope, is_number: bool) -> Value {
        let visible = VARIABLES.iter().filter_map(|name| scope.iter().rfind(|it| it.0 == *name));
        let variables: Vec<_> = visible.filter(|it| it.1 || !is_number).collect();
        Value::Word(match (self.rng.choice(variables), self.rng.u8(..10)) {
            (Some(variable), ..6) => variable.0.to_owned(),
            (_, 6) => "N".to_owned(),
            _ => self.rng.u8(..3).to_string(),
        })
    }

    fn number(&mut self, scope: &Scope, depth: usize) -> Value {
        if depth == 0 || self.rng.bool() {
            return self.word(scope, true);
        }
        let sign = self.rng.choice(["+", "+", "-", "-", "*", "/", "%"]).unwrap();
        Value::Operation(self.number(scope, depth - 1).into(), sign, self.number(scope, 0).into())
    }

    fn any(&mut self, scope: &Scope) -> Value {
        if self.rng.bool() { self.word(scope, false) } else { self.number(scope, 2) }
    }

    fn test(&mut self, scope: &Scope, depth: usize) -> Value {
        let (left, signs, right): (_, &[_], _) = match self.rng.u8(..4) {
            0 if depth == 1 => (self.any(scope), &["=", "!="], self.any(scope)),
            1 if depth == 1 => (self.test(scope, 0), &["and", "or"], self.test(scope, 0)),
            _ => (self.number(scope, 1), &["<", "<=", ">", ">=", "=", "!="], self.number(scope, 1)),
        };
        Value::Operation(left.into(), signs[self.rng.usize(..signs.len())], right.into())
    }

    fn label(&mut self) -> usize {
        self.labels += 1;
        self.labels
    }

    fn prefix(&mut self, scope: &Scope, depth: usize) -> Term {
        let channel = match self.rng.u8(..4) {
            0 => {
                Value::Operation(self.number(scope, 0).into(), "%", Value::Word("2".into()).into())
            }
            _ => Value::Word("0".into()),
        };
        let (mut inner, variable) = (scope.clone(), self.rng.choice(VARIABLES).unwrap());
        let prefix = match self.rng.u8(..12) {
            0 | 1 => Prefix::Silent,
            2 => Prefix::Output(channel, Value::Word("a".into())),
            3..7 => Prefix::Output(channel, self.any(scope)),
            kind => {
                let range = (kind < 10).then(|| [self.rng.i64(-1..2), self.rng.i64(0..3)]);
                inner.push((variable, range.is_some()));
                Prefix::Input(channel, variable, range)
            }
        };
        Term::Prefix(self.label(), prefix, self.term(&inner, depth.saturating_sub(1), false).into())
    }

    fn term(&mut self, scope: &Scope, depth: usize, is_summand: bool) -> Term {
        let is_choice = is_summand || self.rng.bool();
        match self.rng.u8(..10) {
            ..4 if depth == 0 => Term::Nil,
            0 | 1 => {
                let parts = (0..2).map(|_| self.term(scope, depth - 1, is_choice)).collect();
                Term::Join(if is_choice { "+" } else { "|" }, parts)
            }
            2 => {
                let variable = self.rng.choice(VARIABLES).unwrap();
                let bounds = [self.word(scope, true), self.word(scope, true)];
                let body =
                    self.term(&[&scope[..], &[(variable, true)]].concat(), depth - 1, is_choice);
                Term::Repeat(if is_choice { "sum" } else { "par" }, variable, bounds, body.into())
            }
            3 | 4 if depth > 0 => {
                Term::Guard(self.test(scope, 1), self.term(scope, depth - 1, is_summand).into())
            }
            5 | 6 => Term::Call(self.label(), self.rng.usize(..DEFINITIONS), self.any(scope)),
            _ => self.prefix(scope, depth),
        }
    }

    fn system(&mut self) -> System {
        let scope = vec![("i", true)];
        let definition = |_| {
            let guarded = Term::Guard(self.test(&scope, 1), self.prefix(&scope, 2).into());
            Term::Join("+", vec![guarded, self.prefix(&scope, 1)])
        };
        let definitions = (0..DEFINITIONS).map(definition).collect();
        let mut parts = vec![self.prefix(&Vec::new(), 3), self.prefix(&Vec::new(), 2)];
        parts.push(self.term(&Vec::new(), 3, false));
        System { constant: self.rng.i64(0..4), definitions, term: Term::Join("|", parts) }
    }
}

impl Value {
    /// With only the brackets that are needed inside an operator of this `tightness`.
    fn text(&self, tightness: u8) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::Operation(left, sign, right) => {
                let own = match *sign {
                    "and" | "or" => 0,
                    "+" | "-" => 2,
                    "*" | "/" | "%" => 3,
                    _ => 1,
                };
                let text = format!("{} {sign} {}", left.text(own), right.text(own + 1));
                if own < tightness { format!("({text})") } else { text }
            }
        }
    }

    /// `None` for a division by 0.
    fn of(&self, environment: &Environment) -> Option<String> {
        let (left, sign, right) = match self {
            Self::Word(word) => {
                let bound = environment.iter().rfind(|entry| entry.0 == word);
                return Some(bound.map_or(word, |entry| &entry.1).clone());
            }
            Self::Operation(left, sign, right) => (left.of(environment)?, *sign, right),
        };
        if matches!((sign, &*left), ("and", "false") | ("or", "true")) {
            return Some(left);
        }
        let right = right.of(environment)?;
        let numbers = || (left.parse::<f64>().unwrap(), right.parse::<f64>().unwrap());
        let arithmetic = |apply: fn(f64, f64) -> f64| {
            let value = apply(numbers().0, numbers().1);
            value.is_finite().then(|| (value as i64).to_string())
        };
        let truth = match sign {
            "and" | "or" => return Some(right),
            "+" => return arithmetic(|a, b| a + b),
            "-" => return arithmetic(|a, b| a - b),
            "*" => return arithmetic(|a, b| a * b),
            "/" => return arithmetic(|a, b| (a / b).floor()),
            "%" => return arithmetic(|a, b| a - b * (a / b).floor()),
            "=" => left == right,
            "!=" => left != right,
            "<" => numbers().0 < numbers().1,
            "<=" => numbers().0 <= numbers().1,
            ">" => numbers().0 > numbers().1,
            _ => numbers().0 >= numbers().1,
        };
        Some(truth.to_string())
    }
}

impl Term {
    fn text(&self) -> String {
        match self {
            Self::Nil => "0".into(),
            Self::Join(sign, parts) => {
                format!(
                    "({})",
                    parts.iter().map(Self::text).collect::<Vec<_>>().join(&format!(" {sign} "))
                )
            }
            Self::Repeat(word, variable, [low, high], body) => {
                format!("{word} {variable} in {}..{} {}", low.text(0), high.text(0), body.text())
            }
            Self::Guard(test, body) => format!("[{}] {}", test.text(0), body.text()),
            Self::Call(label, callee, argument) => {
                format!("D{callee}^l{label}({})", argument.text(0))
            }
            Self::Prefix(label, prefix, next) => {
                let head = match prefix {
                    Prefix::Silent => format!("tau^l{label}"),
                    Prefix::Output(index, value) => {
                        format!("c_{{{}}}!^l{label}[{}]", index.text(0), value.text(0))
                    }
                    Prefix::Input(index, variable, range) => {
                        let range =
                            range.map_or(String::new(), |[low, high]| format!(": {low}..{high}"));
                        format!("c_{{{}}}?^l{label}[{variable}{range}]", index.text(0))
                    }
                };
                format!("{head}.{}", next.text())
            }
        }
    }
}

type Environment = Vec<(&'static str, String)>;

/// A prefix or a call with its environment or, with `None`, a number outside its range.
type Offer<'t> = Option<(&'t Term, Rc<Environment>)>;

/// Each thread is its offers.
type State<'t> = Vec<Rc<Vec<Offer<'t>>>>;

fn with(environment: &Environment, variable: &'static str, value: String) -> Rc<Environment> {
    Rc::new([&environment[..], &[(variable, value)]].concat())
}

impl System {
    fn start(&self) -> Rc<Environment> {
        Rc::new(vec![("N", self.constant.to_string())])
    }

    fn argument(&self, value: &Value, environment: &Environment) -> Option<Rc<Environment>> {
        let value = value.of(environment)?;
        (0..=self.constant).contains(&value.parse().ok()?).then(|| with(&self.start(), "i", value))
    }

    /// Adds the threads of a term or, if it `is_summand`, its offers to the last thread.
    fn launch<'t>(
        &'t self,
        term: &'t Term,
        environment: &Rc<Environment>,
        is_summand: bool,
        state: &mut State<'t>,
    ) {
        let is_choice = matches!(term, Term::Join("+", _) | Term::Repeat("sum", ..));
        if is_choice && !is_summand {
            state.push(Rc::default());
        }
        let offer = match term {
            Term::Nil => return,
            Term::Join(_, parts) => {
                return parts
                    .iter()
                    .for_each(|part| self.launch(part, environment, is_choice, state));
            }
            Term::Repeat(_, variable, bounds, body) => {
                let [low, high] =
                    [0, 1].map(|end| bounds[end].of(environment).unwrap().parse::<i64>().unwrap());
                for value in low..=high {
                    self.launch(
                        body,
                        &with(environment, variable, value.to_string()),
                        is_choice,
                        state,
                    );
                }
                return;
            }
            Term::Guard(test, body) => match test.of(environment).as_deref() {
                Some("true") => return self.launch(body, environment, is_summand, state),
                Some(_) => return,
                None => None,
            },
            Term::Call(_, callee, value) => match self.argument(value, environment) {
                Some(inner) if is_summand => {
                    return self.launch(&self.definitions[*callee], &inner, true, state);
                }
                inner => inner.map(|inner| (term, inner)),
            },
            Term::Prefix(_, Prefix::Output(_, value), _) if value.of(environment).is_none() => None,
            Term::Prefix(..) => Some((term, environment.clone())),
        };
        if !is_summand {
            state.push(Rc::default());
        }
        Rc::make_mut(state.last_mut().unwrap()).push(offer);
    }

    /// Each step, as its labels and its message, with the state after it.
    fn steps<'t>(&'t self, state: &State<'t>) -> Vec<(String, State<'t>)> {
        let offers = || {
            let threads = state.iter().enumerate();
            threads.flat_map(|(at, offers)| offers.iter().flatten().map(move |offer| (at, offer)))
        };
        let without = |used: [usize; 2]| -> State<'t> {
            let threads = state.iter().enumerate().filter(|entry| !used.contains(&entry.0));
            threads.map(|entry| entry.1.clone()).collect()
        };
        let mut steps = Vec::new();
        for (at, (term, environment)) in offers() {
            let (label, next) = match term {
                Term::Call(label, callee, _) => (label, &self.definitions[*callee]),
                Term::Prefix(label, Prefix::Silent, next) => (label, &**next),
                Term::Prefix(label, Prefix::Input(index, variable, range), next) => {
                    for (other, (term, own)) in offers().filter(|offer| offer.0 != at) {
                        let Term::Prefix(sender, Prefix::Output(channel, value), after) = term
                        else {
                            continue;
                        };
                        if channel.of(own) != index.of(environment) {
                            continue;
                        }
                        let (value, mut state) = (value.of(own).unwrap(), without([at, other]));
                        let fits = |[low, high]: [i64; 2]| {
                            value.parse().is_ok_and(|it| (low..=high).contains(&it))
                        };
                        match range.is_none_or(fits) {
                            true => self.launch(
                                next,
                                &with(environment, variable, value.clone()),
                                false,
                                &mut state,
                            ),
                            false => state.push(vec![None].into()),
                        }
                        self.launch(after, own, false, &mut state);
                        steps.push((format!("l{label} l{sender} {value}"), state));
                    }
                    continue;
                }
                _ => continue,
            };
            let mut state = without([at, at]);
            self.launch(next, environment, false, &mut state);
            steps.push((format!("l{label}"), state));
        }
        steps
    }
}

/// Every sequence of up to `DEPTH` steps, with a `!` wherever a number has left its range.
fn traces<State>(
    start: State,
    has_stopped: impl Fn(&State) -> bool,
    mut next: impl FnMut(&State) -> Vec<(String, State)>,
    most: usize,
) -> Option<BTreeSet<String>> {
    let (mut pending, mut traces) = (vec![(String::new(), 0, start)], BTreeSet::new());
    for _ in 0..most {
        let Some((mut trace, length, state)) = pending.pop() else { return Some(traces) };
        trace += if has_stopped(&state) { "!" } else { "" };
        if length < DEPTH {
            let steps = next(&state).into_iter();
            pending
                .extend(steps.map(|(step, state)| (format!("{trace}, {step}"), length + 1, state)));
        }
        traces.insert(trace);
    }
    None
}

/// The assertions from `written` on are the built-in ones.
fn traces_of(model: &Model, written: usize) -> BTreeSet<String> {
    let (program, mut machine) = (&model.program, model.machine());
    let checks = model.assertions[written..].iter().flat_map(|assertion| match &assertion.claim {
        Claim::Unreachable(claim) => claim.points.clone(),
        _ => panic!("{}", assertion.text),
    });
    let checks: Vec<_> = checks.collect();
    let has_stopped = |now: &Configuration| {
        now.threads.iter().any(|thread| thread.offers.iter().any(|point| checks.contains(point)))
    };
    let start = machine.start().0;
    let next = |now: &Configuration| {
        let moves = machine.moves(now, usize::MAX);
        let step = |open: &Move| {
            let mut words: Vec<_> =
                open.iter().map(|party| program[party.1].written_label()).collect();
            for party in open.iter() {
                if let Action::Output { arguments, .. } = &program[party.1].action {
                    let name = now.thread(party.0).unwrap().value(program, arguments[0]);
                    words.push(&program[name.restriction].text);
                }
            }
            (words.join(" "), machine.fire(now, open).0)
        };
        moves.iter().map(step).collect()
    };
    traces(start, has_stopped, next, usize::MAX).unwrap()
}

#[test]
fn an_expansion_does_what_its_numbers_say() {
    let (mut compared, mut long, mut stopped, count) = (0, 0, 0, 4 * systems(40));
    for seed in 0..count {
        let mut generator = Generator { rng: Rng::with_seed(seed), labels: 0 };
        let system = generator.system();
        let mut source = "const N = 1;\n".to_owned();
        for (index, body) in system.definitions.iter().enumerate() {
            source += &format!("def D{index}(i: 0..N) = {};\n", body.text());
        }
        source += &format!("{};\n", system.term.text());
        // Every prefix can be named, even if no copy of it is left.
        let labels =
            (1..=generator.labels).filter(|label| !source.contains(&format!("^l{label}(")));
        let assertions: Vec<_> = labels.map(|label| format!("assert never l{label};\n")).collect();
        source += &assertions.concat();
        let given =
            Given { constants: [("N".into(), system.constant as i32)].into(), ..Given::default() };
        let model = match read_model(&source, given.clone(), None, false) {
            Ok(model) => model,
            Err(errors) => {
                assert!(
                    errors[0].message.ends_with("divides by 0"),
                    "seed {seed}\n{source}\n{errors:?}"
                );
                continue;
            }
        };
        let mut start = State::new();
        system.launch(&system.term, &system.start(), false, &mut start);
        let has_stopped =
            |state: &State| state.iter().any(|offers| offers.iter().any(Option::is_none));
        let Some(expected) = traces(start, has_stopped, |state| system.steps(state), 400) else {
            continue;
        };
        let context = format!("seed {seed}, N = {}\n{source}", system.constant);
        assert_eq!(traces_of(&model, assertions.len()), expected, "{context}");
        if seed % 4 == 0 {
            let printed = syntax::expansion(&source, &given, false).unwrap();
            let again = super::support::read(&printed, None);
            assert_eq!(traces_of(&again, assertions.len()), expected, "{context}\n{printed}");
        }
        compared += 1;
        long += u64::from(expected.iter().any(|trace| trace.matches(',').count() == DEPTH));
        stopped += u64::from(expected.iter().any(|trace| trace.ends_with('!')));
    }
    assert!(
        compared > count / 2 && long > count / 10 && stopped > count / 10,
        "{compared} compared, {long} long and {stopped} stopped of {count}"
    );
}
