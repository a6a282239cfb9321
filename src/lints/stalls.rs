//! A closed system that waits for something outside it.

use crate::analysis::environment::Set;
use crate::program::{Action, BinderKind, Point, Program, Variable};
use crate::properties::Solution;
use crate::syntax::{Diagnostic, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// A prefix on a free name that is reached and never taken.
#[derive(Clone, Copy)]
pub struct Stall {
    pub point: Point,
    pub name: Variable,
}

pub struct Stalls<'a> {
    program: &'a Program,
    /// The first that has something to go on with, in a thread that has no other way on.
    first: Option<Stall>,
    /// For each point that is never reached, a stall before it that only a context could end.
    behind: FxHashMap<Point, Stall>,
}

impl<'a> Stalls<'a> {
    pub fn new(solution: &'a Solution) -> Self {
        let program = &*solution.program;
        let mut stalls = Self { program, first: None, behind: FxHashMap::default() };
        if solution.invariant.is_none() || program.context.is_some() || program.calculus.is_nested()
        {
            return stalls;
        }
        let taken: FxHashSet<Point> = solution.live_steps().into_iter().flatten().collect();
        let waiting = || program.all_points().filter(|point| !taken.contains(point));
        let on_free_name = |point: Point| {
            let name = Variable(solution.labels(point, program[point].channel()?)?.single()?);
            (program[name].kind == BinderKind::Free).then_some(Stall { point, name })
        };
        let all: Vec<Stall> = waiting().filter_map(on_free_name).collect();
        // The other branches of a choice may well be the ones that are meant.
        let moving: Set = taken.iter().map(|&point| program[point].site.0).collect();
        stalls.first = all.iter().copied().find(|stall| {
            let code = &program[stall.point];
            (code.is_input() || !program[code.launch].sites.is_empty())
                && !moving.contains(code.site.0)
        });
        let answered = answered_by_dead_code(solution);
        let unanswered = all
            .into_iter()
            .filter(|stall| !answered.contains(&Port::of(program, *stall).partner()));
        stalls.behind = points_behind(solution, unanswered, waiting());
        stalls
    }

    pub fn before(&self, point: Point) -> Option<Stall> {
        self.behind.get(&point).copied()
    }

    pub fn is_at(&self, span: Span) -> bool {
        self.behind.values().any(|stall| self.program[stall.point].span == span)
    }

    pub fn notice(&self) -> Option<Diagnostic> {
        let Stall { point, name } = self.first?;
        let message = format!(
            "the system stalls here: nothing in it answers on the free name `{}`",
            self.program[name].text
        );
        let help =
            "to let any context use the free names, add `public *;` or choose the option `open`";
        let notice = Diagnostic::new(Severity::Notice, self.program[point].span, message);
        Some(notice.with_help(help.to_owned()))
    }
}

/// One end of a channel.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Port {
    name: Variable,
    sends: bool,
}

impl Port {
    fn of(program: &Program, Stall { point, name }: Stall) -> Self {
        Self { name, sends: program[point].is_output() }
    }

    fn partner(self) -> Self {
        Self { sends: !self.sends, ..self }
    }
}

/// The ports that code which never runs would use. In `[x≠y] alarm![] | alarm?[].P`, the wait on
/// `alarm` is the model's own doing, and no sign of a missing context.
fn answered_by_dead_code(solution: &Solution) -> FxHashSet<Port> {
    let program = &solution.program;
    let mut ports = FxHashSet::default();
    for point in program.all_points().filter(|&point| solution.atom(point).is_none()) {
        let code = &program[point];
        ports.extend(code.channel().map(|name| Port { name, sends: code.is_output() }));
        let passed: Vec<Variable> = match code.action {
            Action::Call => {
                code.carried.iter().filter(|pair| pair.0 != pair.1).map(|pair| pair.1).collect()
            }
            _ => code.message().to_vec(),
        };
        for name in passed {
            ports.extend([true, false].map(|sends| Port { name, sends }));
        }
    }
    ports
}

/// The points that are never reached, but follow one of the `stalls`, or follow a `waiting` prefix
/// whose partner does.
fn points_behind(
    solution: &Solution,
    stalls: impl Iterator<Item = Stall>,
    waiting: impl Iterator<Item = Point>,
) -> FxHashMap<Point, Stall> {
    let program = &solution.program;
    let mut waits = FxHashMap::<Port, Vec<Point>>::default();
    for point in waiting {
        let labels = program[point].channel().and_then(|name| solution.labels(point, name));
        for name in labels.into_iter().flat_map(Set::iter).map(Variable) {
            waits.entry(Port { name, sends: program[point].is_output() }).or_default().push(point);
        }
    }
    let mut behind = FxHashMap::default();
    let mut pending: VecDeque<_> = stalls.map(|stall| (stall.point, stall)).collect();
    while let Some((point, stall)) = pending.pop_front() {
        for next in program.launched_by(point).filter(|&next| solution.atom(next).is_none()) {
            if behind.contains_key(&next) {
                continue;
            }
            behind.insert(next, stall);
            pending.push_back((next, stall));
            let sends = !program[next].is_output();
            let partners =
                program[next].channel().and_then(|name| waits.remove(&Port { name, sends }));
            pending.extend(partners.into_iter().flatten().map(|partner| (partner, stall)));
        }
    }
    behind
}
