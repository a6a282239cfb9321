//! The names and sentences by which people know counters, classes and steps.

use crate::analysis::contents::{Counter, Kind};
use crate::analysis::partition::{History, Place, Unit};
use crate::phrases::{labels, listed};
use crate::program::{Action, BinderKind, Point, Program, Scope, Variable};
use crate::properties::Solution;
use crate::syntax::ast::{Calculus, Strategy};
use crate::syntax::copies;

/// A step, in the model's words. `ambient` names the ambient at each position of the step.
pub fn step_text(program: &Program, points: &[Point], ambient: impl Fn(usize) -> String) -> String {
    let text = |index: usize| &program[points[index]].text;
    match *points {
        [resource, _] if program[resource].auxiliary => format!(
            "a new copy of *{}",
            program[resource].label.strip_suffix('\'').unwrap_or_default()
        ),
        [point] if program[point].is_input() => format!("{} ← context", text(0)),
        [point] if program[point].is_output() => format!("context ← {}", text(0)),
        [row] if !program[row].is_thread() => format!("the context opens {}", text(0)),
        [first, ..] if matches!(program[first].action, Action::Gesture(..)) => {
            format!("{} with {}", text(0), text(1))
        }
        [_, opened] if program[opened].is_ambient() => {
            format!("{} dissolves {}", text(0), ambient(1))
        }
        [_, _] => format!("{} ← {}", text(0), text(1)),
        [_, _, capability] => {
            let enters = matches!(
                program[capability].action,
                Action::Capability(crate::syntax::ast::Capability::In, _)
            );
            format!("{} {} {}", ambient(0), if enters { "enters" } else { "leaves" }, ambient(1))
        }
        _ => text(0).clone(),
    }
}

/// The wording of one solution.
#[derive(Clone, Copy)]
pub struct Wording<'a>(pub &'a Solution);

impl Wording<'_> {
    fn label(&self, point: Point) -> &str {
        &self.0.program[point].label
    }

    fn place(&self, place: Place) -> &str {
        match place {
            Place::Top => "top",
            Place::Ambient(point) => self.label(point),
        }
    }

    /// The restrictions that the user wrote in a scope.
    fn written_in(&self, scope: Scope) -> impl Iterator<Item = Variable> {
        let program = &self.0.program;
        program.scopes[scope.0 as usize]
            .iter()
            .copied()
            .filter(|&name| program[name].kind != BinderKind::Auxiliary)
    }

    pub fn class(&self, unit: &Unit) -> String {
        let program = &self.0.program;
        match unit {
            Unit::Names(labels) => match &labels[..] {
                [] if matches!(
                    self.0.partition.strategy,
                    Strategy::Channel | Strategy::Instance | Strategy::Holder
                ) =>
                {
                    "no key".into()
                }
                [] => "whole system".into(),
                [label] => program[*label].shown.clone(),
                [channel, place] if self.0.partition.strategy == Strategy::ChannelAndPlace => {
                    format!("{} at {}", program[*channel].shown, program[*place].shown)
                }
                _ => format!(
                    "({})",
                    labels
                        .iter()
                        .map(|&label| program[label].shown.as_str())
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
            },
            Unit::Instance(Scope::TOP) => "top level".into(),
            Unit::Instance(scope) => {
                let first =
                    self.written_in(*scope).next().unwrap_or(program.scopes[scope.0 as usize][0]);
                format!("instance of {}", program[first].shown)
            }
            Unit::Inside(place, None) => self.place(*place).into(),
            Unit::Inside(place, Some(parent)) => {
                format!("{} in {}", self.place(*place), self.place(*parent))
            }
            Unit::On(label, place) => {
                format!("{} in {}", program[*label].shown, self.place(*place))
            }
        }
    }

    pub fn description(&self, unit: &Unit) -> String {
        let (program, strategy) = (&self.0.program, self.0.partition.strategy);
        let name = |&label: &Variable| match &program[label] {
            _ if program.is_invented(label) => "one name that the context invented".into(),
            binder if binder.row.is_some() => format!("one seal {}", binder.text),
            binder if binder.scope == Scope::TOP => format!("the name {}", binder.shown),
            binder => format!("one name created by (new {})", binder.text),
        };
        let ambient = |place| match place {
            Place::Top => "the top level".into(),
            Place::Ambient(point) if program.calculus == Calculus::Bioambients => {
                format!("an ambient {}[…]", self.label(point))
            }
            Place::Ambient(point) => {
                format!("an ambient {} (point {})", program[point].text, self.label(point))
            }
        };
        match unit {
            Unit::Names(labels) => match (&labels[..], strategy) {
                ([], Strategy::Channel | Strategy::Instance) => {
                    "the threads that act on no channel".into()
                }
                ([], Strategy::Holder) => "the threads that hold no name".into(),
                ([], _) => "all the threads of the system".into(),
                ([label], Strategy::Holder) => format!("the threads that hold {}", name(label)),
                ([label], Strategy::Place) => format!("the threads at {}", name(label)),
                ([label], Strategy::ChannelAndPlace) => {
                    format!("the threads that act on no channel, at {}", name(label))
                }
                ([channel, place], Strategy::ChannelAndPlace) => {
                    format!("the threads on {}, at {}", name(channel), name(place))
                }
                ([label], _) => format!("the threads on {}", name(label)),
                _ => {
                    format!("the threads whose keys are {}", listed(labels.iter().map(name), "and"))
                }
            },
            Unit::Instance(Scope::TOP) => {
                "the threads on the names created at the top level".into()
            }
            Unit::Instance(scope) => {
                let names = program.scopes[scope.0 as usize]
                    .iter()
                    .take(8)
                    .map(|&label| program[label].shown.as_str());
                format!("the threads on the names of one instance: {}", listed(names, "and"))
            }
            Unit::Inside(Place::Top, _) => "what stands at the top level".into(),
            Unit::Inside(place, None) => format!("what stands directly in {}", ambient(*place)),
            Unit::Inside(place, Some(parent)) => format!(
                "what stands directly in {} whose parent is {}",
                ambient(*place),
                ambient(*parent)
            ),
            Unit::On(label, Place::Top) => {
                format!("the threads on {}, at the top level", name(label))
            }
            Unit::On(label, place) => {
                format!("the threads on {}, directly in {}", name(label), ambient(*place))
            }
        }
    }

    pub fn is_auxiliary(&self, unit: &Unit) -> bool {
        match unit {
            Unit::Names(labels) => {
                let program = &self.0.program;
                let stands_at = |place: Variable| {
                    program
                        .all_points()
                        .filter_map(|point| self.0.labels(point, program[point].place?))
                        .any(|labels| labels.contains(place.0))
                };
                let is_channel = |name: Variable| {
                    program
                        .all_points()
                        .filter_map(|point| self.0.labels(point, program[point].channel()?))
                        .any(|labels| labels.contains(name.0))
                };
                // A number is a name too, but as a rule no thread acts on it.
                let is_number = |name: Variable| {
                    program.has_numbers
                        && copies::numeral(&program[name].text).is_some()
                        && !is_channel(name)
                        && !stands_at(name)
                };
                labels.first().is_some_and(|&label| {
                    is_number(label)
                        || program[label].kind == BinderKind::Auxiliary
                            && (program.home != Some(label) || !stands_at(label))
                })
            }
            Unit::Instance(scope) => self.written_in(*scope).next().is_none(),
            Unit::Inside(..) => false,
            Unit::On(label, _) => self.0.program[*label].kind == BinderKind::Auxiliary,
        }
    }

    pub fn points(&self, counter: Counter) -> Vec<Point> {
        match counter.kind() {
            Kind::Born => Vec::new(),
            Kind::Threads => vec![self.0.partition.counted(counter).0],
            Kind::Steps | Kind::Happened => match self.0.iterates.steps.history(counter.index()) {
                History::Exact(kind) | History::Without(kind, _) | History::Birth(kind) => {
                    kind.to_vec()
                }
                History::Input(point) | History::Output(point) => vec![*point],
            },
        }
    }

    /// Threads, then `born`, steps and flags, each in the order of the source.
    pub fn order(&self, counter: Counter) -> (u8, Vec<usize>, Counter) {
        let rank = [Kind::Threads, Kind::Born, Kind::Steps, Kind::Happened]
            .iter()
            .position(|&kind| kind == counter.kind());
        (
            rank.unwrap_or(0) as u8,
            self.points(counter).iter().map(|&point| self.0.program[point].span.start).collect(),
            counter,
        )
    }

    /// The variable of a counter `x[l:v]`.
    fn variable(&self, counter: Counter) -> Option<&str> {
        let (point, index) = self.0.partition.counted(counter);
        Some(&self.0.program[self.0.program[point].held[index?].0].text)
    }

    pub fn step(&self, counter: Counter) -> String {
        match self.0.iterates.steps.history(counter.index()) {
            History::Exact(kind) => labels(&self.0.program, kind).join(","),
            History::Without(kind, point) => {
                format!("{}¬{}", labels(&self.0.program, kind).join(","), self.label(*point))
            }
            History::Birth(kind) => format!("{}↑", labels(&self.0.program, kind).join(",")),
            History::Input(point) => format!("{},*", self.label(*point)),
            History::Output(point) => format!("*,{}", self.label(*point)),
        }
    }

    pub fn counter(&self, counter: Counter) -> String {
        match counter.kind() {
            Kind::Born => "born".into(),
            Kind::Steps => format!("y{}", self.step(counter)),
            Kind::Happened => format!("z{}", self.step(counter)),
            Kind::Threads => {
                let label = self.label(self.0.partition.counted(counter).0);
                self.variable(counter)
                    .map_or_else(|| format!("x{label}"), |variable| format!("x{label}:{variable}"))
            }
        }
    }

    /// Where the threads of a counter stand: `5`, or `5 (as cell)`.
    pub fn threads(&self, counter: Counter) -> String {
        let label = self.label(self.0.partition.counted(counter).0);
        self.variable(counter)
            .map_or_else(|| label.into(), |variable| format!("{label} (as {variable})"))
    }
}
