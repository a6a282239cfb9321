//! Random assertions and keys for a system, as text.

use super::generator::System;
use crate::analysis::partition::strategies;
use crate::program::{Binder, BinderKind, Point, Program};
use crate::syntax::ast::{Calculus, Strategy};
use fastrand::Rng;

/// A variable in scope at a point, whether or not the point uses it.
fn visible(rng: &mut Rng, system: &System, program: &Program, point: Point) -> Option<String> {
    let is_bound = |name: &&String| program.variables.iter().any(|binder| binder.text == **name);
    match system.scopes.get(program[point].written_label()) {
        Some(names) => rng.choice(names).filter(is_bound).cloned(),
        None if program.calculus.has_channels() && !system.spellings.is_empty() => None,
        None => {
            let held = rng.choice(&program[point].held).map(|entry| &program[entry.0]);
            held.filter(is_spelt).map(|binder| binder.text.clone())
        }
    }
}

/// Places, seals, the context's names, and the tags and slots of paths have no spelling.
fn is_spelt(binder: &&Binder) -> bool {
    !binder.text.contains([' ', '.', '@', '(', '{']) && !["ε", "ext"].contains(&&*binder.text)
}

/// The label of a point, or of any point that it is a copy of.
fn label(rng: &mut Rng, program: &Program, point: Point) -> String {
    let parts: Vec<_> = program[point].label.split('@').collect();
    parts[..rng.usize(1..=parts.len())].join("@")
}

/// A partition that gives some points one key, or two.
pub fn keys(rng: &mut Rng, system: &System, program: &Program) -> String {
    let strategies = [&[(Strategy::Channel, "channel")], strategies(program.calculus)].concat();
    let mut text = String::from(strategies[rng.usize(..strategies.len())].1);
    for point in program
        .all_points()
        .filter(|&point| program[point].is_thread() && !program[point].label.contains('@'))
    {
        let label = &program[point].label;
        match (
            rng.u32(..4),
            visible(rng, system, program, point),
            visible(rng, system, program, point),
        ) {
            (0, Some(key), _) => text += &format!(", {label} by {key}"),
            (1, Some(first), Some(second)) if first != second => {
                text += &format!(", {label} by ({first}, {second})")
            }
            _ => {}
        }
    }
    text
}

/// A random subject, and sums that fit it.
pub struct Sums<'a> {
    system: &'a System,
    program: &'a Program,
    /// A restriction, which the subject may speak of.
    name: &'a str,
    pub subject: String,
    is_by_name: bool,
}

fn thread_points(program: &Program) -> Vec<Point> {
    program.all_points().filter(|&point| program[point].is_thread()).collect()
}

impl<'a> Sums<'a> {
    pub fn new(rng: &mut Rng, system: &'a System, program: &'a Program) -> Self {
        let names = program.variables.iter().filter(is_spelt);
        let names: Vec<_> = names.filter(|binder| binder.kind != BinderKind::Parameter).collect();
        let ambients = program.points.iter().filter(|code| code.is_ambient());
        let ambients: Vec<_> = ambients.map(|code| code.label.as_str()).chain(["top"]).collect();
        let name = &rng.choice(&names).unwrap().text;
        let pi = program.calculus.has_channels() && (!program.calculus.is_nested() || rng.bool());
        let is_dpi = program.calculus == Calculus::Dpi;
        let subject = match (rng.u32(..6), *rng.choice(&ambients).unwrap()) {
            (0, _) => "all".into(),
            (2 | 3, _) if is_dpi => format!("at {name}"),
            (4, _) if is_dpi => format!("{name} at {}", rng.choice(&names).unwrap().text),
            (3 | 4, ambient) if pi && program.calculus.is_nested() => {
                format!("{name} in {ambient}")
            }
            (1 | 2, _) if pi => format!("instance of {name}"),
            _ if pi => name.clone(),
            (1 | 2, ambient) if ambient != "top" => {
                format!("{ambient} in {}", rng.choice(&ambients).unwrap())
            }
            (_, ambient) => ambient.into(),
        };
        Self { system, program, name, subject, is_by_name: pi }
    }

    /// The history counters are those of `steps`, which do happen.
    pub fn counter(&self, rng: &mut Rng, steps: &[Vec<Point>]) -> String {
        let Self { system, program, .. } = *self;
        // A merge is named without the ambient that it dissolves.
        let longest = if program.calculus == Calculus::Bioambients { 2 } else { 3 };
        let point = rng.choice(thread_points(program)).unwrap();
        let step = rng.choice(steps).map(|step| {
            let labels = step.iter().take(longest).map(|&point| program[point].written_label());
            labels.collect::<Vec<_>>().join(",")
        });
        match (rng.u32(..7), step, visible(rng, system, program, point)) {
            (0, Some(step), _) => format!("y[{step}]"),
            (1, Some(step), _) => format!("z[{step}]"),
            (2, _, Some(variable))
                if self.is_by_name && (self.subject != "all" || !program.calculus.is_nested()) =>
            {
                format!("x[{}:{variable}]", program[point].written_label())
            }
            (3 | 4, ..) if program[point].channel().is_some() => {
                format!("x[{}]", label(rng, program, point))
            }
            (5, ..) => "inputs".into(),
            _ => "outputs".into(),
        }
    }

    pub fn sum(&self, rng: &mut Rng, steps: &[Vec<Point>]) -> String {
        let terms = (0..rng.usize(1..4)).map(|_| {
            let counter = self.counter(rng, steps);
            format!(" {} {counter}", ["+", "+", "-", "+ 2*"][rng.usize(..4)])
        });
        format!("0{}", terms.collect::<String>())
    }
}

/// Assertions of every form that has no connective.
pub fn assertions(
    rng: &mut Rng,
    system: &System,
    program: &Program,
    steps: &[Vec<Point>],
) -> String {
    let points = thread_points(program);
    let variables: Vec<_> = program.variables.iter().filter(is_spelt).collect();
    let mut text = String::new();
    for _ in 0..8 {
        let sums = Sums::new(rng, system, program);
        let name = sums.name;
        text += &format!("assert {}: {} <= 0;\n", sums.subject, sums.sum(rng, steps));
        let point = *rng.choice(&points).unwrap();
        let label = label(rng, program, point);
        if program.context.is_some() && rng.u32(..3) == 0 {
            text += &format!("assert secret {name};\n");
        }
        text += &match (
            rng.u32(..3),
            visible(rng, system, program, point),
            visible(rng, system, program, point),
        ) {
            (0, Some(left), Some(right)) => format!(
                "assert {left} {} {right} at {label};\n",
                if rng.bool() { "=" } else { "!=" }
            ),
            (1, ..) => {
                format!("assert {} in {{a, {name}}};\n", rng.choice(&variables).unwrap().text)
            }
            _ => format!("assert unreachable {label};\n"),
        };
    }
    text
}
