//! Threads as they might be after a given configuration. Its names stay as they are, and all later
//! names of one restriction are taken as one.

use crate::meter;
use crate::program::{Condition, LaunchId, Point, Program, Variable};
use crate::semantics::{Marker, Name, Thread, ThreadId};
use crate::sorted::StableSort;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Exact(Name),
    /// Made by this restriction later, by a thread whose marker is not there yet.
    Later(Variable),
    /// Any name that the context knows.
    Public,
    /// Any name at all: one that came out of a seal.
    Any,
}

/// An ambient, or the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    Top,
    Exact(ThreadId),
    /// Any ambient that this point makes later.
    Later(Point),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LaterThread {
    /// Those whose guards may hold.
    pub offers: SmallVec<[Point; 2]>,
    pub environment: SmallVec<[Value; 4]>,
    pub area: Area,
    /// If it is an ambient, which.
    pub inside: Option<Area>,
}

impl Value {
    fn restriction(self) -> Option<Variable> {
        match self {
            Value::Exact(name) => Some(name.restriction),
            Value::Later(restriction) => Some(restriction),
            Value::Public | Value::Any => None,
        }
    }

    /// Whether two values are one name, if that is certain. A name is made once, so a later one is new.
    pub fn equals(self, other: Self) -> Option<bool> {
        match (self, other) {
            (Value::Public | Value::Any, _) | (_, Value::Public | Value::Any) => None,
            (Value::Later(_), _) if self == other => None,
            _ => Some(self == other),
        }
    }
}

impl LaterThread {
    pub fn of(program: &Program, thread: &Thread) -> Self {
        Self {
            offers: thread.offers.clone(),
            environment: thread.environment.iter().copied().map(Value::Exact).collect(),
            area: thread.location.map_or(Area::Top, Area::Exact),
            inside: program[thread.offers[0]].is_ambient().then_some(Area::Exact(thread.id)),
        }
    }

    pub fn value(&self, program: &Program, variable: Variable) -> Value {
        self.environment[program.slot(self.offers[0], variable)]
    }

    pub fn channel(&self, program: &Program, point: Point) -> Option<Value> {
        program[point].channel().map(|channel| self.value(program, channel))
    }

    pub fn message(&self, program: &Program, point: Point) -> impl Iterator<Item = Value> {
        program[point].message().iter().map(|&sent| self.value(program, sent))
    }

    /// All that may start when it takes `point` and binds `received`. More threads only allow more steps.
    pub fn continuation(
        &self,
        program: &Program,
        point: Point,
        mut received: Vec<(Variable, Value)>,
    ) -> Vec<Self> {
        let carried = program[point].carried.iter();
        received.extend(carried.map(|&(inner, outer)| (inner, self.value(program, outer))));
        let (mut threads, mut pending) =
            (Vec::new(), vec![(program[point].launch, received, self.area)]);
        while let Some((launch, values, area)) = pending.pop() {
            let first = threads.len();
            let values = declare(program, launch, values);
            threads.extend(start(program, launch, &values, area));
            for thread in &threads[first..] {
                let (Some(inside), code) = (thread.inside, &program[thread.offers[0]]) else {
                    continue;
                };
                let carried =
                    code.carried.iter().map(|&(inner, outer)| (inner, lookup(&values, outer)));
                pending.push((code.launch, carried.collect(), inside));
            }
        }
        threads
    }
}

type Values = Vec<(Variable, Value)>;

fn lookup(sorted: &Values, variable: Variable) -> Value {
    let found = sorted.binary_search_by_key(&variable, |entry| entry.0);
    sorted[found.expect("a launch has a value for each variable that it uses")].1
}

fn declare(program: &Program, launch: LaunchId, mut values: Values) -> Values {
    let constant = |restriction| Value::Exact(Name { restriction, marker: Marker::EMPTY });
    values.extend(program[launch].declared.iter().map(|entry| (entry.0, Value::Later(entry.0))));
    values.extend(program[launch].constants.iter().map(|&free| (free, constant(free))));
    values.stable_sort();
    meter::spend(10 + 4 * values.len());
    values
}

fn start(program: &Program, launch: LaunchId, values: &Values, area: Area) -> Vec<LaterThread> {
    let may_hold = |condition: Condition| {
        program.guards(condition).all(|guard| {
            meter::spend(4);
            let left = lookup(values, guard.left);
            let outcome = match guard.family {
                Some(family) => left.restriction().map(|made_by| program[family].has(made_by)),
                None if guard.left == guard.right => Some(true),
                None => left.equals(lookup(values, guard.right)),
            };
            outcome.is_none_or(|outcome| outcome == guard.equal)
        })
    };
    let threads = program[launch].sites.iter().filter_map(|&site| {
        let code = &program[site];
        meter::spend(10 + code.points.len() + 2 * code.interface.len());
        let offers: SmallVec<_> = code
            .points
            .iter()
            .copied()
            .filter(|&point| may_hold(program[point].condition))
            .collect();
        let first = *offers.first()?;
        Some(LaterThread {
            offers,
            environment: code.interface.iter().map(|&variable| lookup(values, variable)).collect(),
            area,
            inside: program[first].is_ambient().then_some(Area::Later(first)),
        })
    });
    threads.collect()
}
