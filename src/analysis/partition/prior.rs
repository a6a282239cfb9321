//! What is known of a system before an analysis starts. The paper's own analysis knows none of it.

use crate::program::{BinderKind, GuardId, Point, Program, Scope, StepKind, Variable};
use crate::sorted::SortDistinct;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// A step with at most this many guards is split on all of them.
const MOST_GUARDS: usize = 4;

#[derive(Default)]
pub struct Prior {
    /// For each point, whether a run launches at most one thread there.
    once: Vec<bool>,
    /// For each point, the positions of the names that it holds and that were made under its own
    /// marker. At most one thread there holds each such name.
    own_names: Vec<SmallVec<[u32; 2]>>,
    /// For each point, whether taking it ends the thread.
    consumed: Vec<bool>,
    /// For each point, how many guards taking it involves, and the guarded points that it launches.
    guarded: Vec<(usize, SmallVec<[Point; 2]>)>,
    /// The kinds of step that an earlier analysis has not ruled out.
    live: Option<FxHashSet<StepKind>>,
}

impl Prior {
    pub fn new(program: &Program, live: Option<FxHashSet<StepKind>>) -> Self {
        // Code outside every resource and definition runs under the empty marker, which is made once.
        let mut once = vec![true; program.points.len()];
        let repeated = program.all_launches().filter(|&launch| program[launch].scope != Scope::TOP);
        for &site in repeated.flat_map(|launch| &program[launch].sites) {
            program[site].points.iter().for_each(|point| once[point.0 as usize] = false);
        }
        let by_site: Vec<_> = program
            .all_sites()
            .map(|site| guards(program, program[site].points.iter().copied()))
            .collect();
        let by_launch = program.all_launches().map(|launch| {
            let points =
                program[launch].sites.iter().flat_map(|&site| &program[site].points).copied();
            let others = program[launch].declared.iter().map(|entry| entry.1);
            let others = others.chain(program[launch].aliases.iter().map(|entry| entry.2));
            let mut all = guards(program, points.clone());
            all.extend(others.flat_map(|condition| chain(program, condition)));
            all.sort_distinct();
            // The guards inside a new ambient split the step too, and are not counted here.
            let is_deep = points.clone().any(|point| program[point].is_ambient());
            let guarded = points
                .filter(|&point| program[point].condition.is_some() && program[point].is_thread());
            (
                if is_deep { MOST_GUARDS + 1 } else { all.len() },
                guarded.take(MOST_GUARDS).collect::<SmallVec<_>>(),
            )
        });
        let by_launch: Vec<_> = by_launch.collect();
        let guarded = program.points.iter().map(|code| {
            let (count, points) = &by_launch[code.launch.0 as usize];
            (count + by_site[code.site.0 as usize].len(), points.clone())
        });
        let consumed = program.points.iter().map(|code| !code.resource && !code.is_ambient());
        Self {
            once,
            own_names: own_names(program),
            consumed: consumed.collect(),
            guarded: guarded.collect(),
            live,
        }
    }

    pub fn is_launched_once(&self, point: Point) -> bool {
        self.once.get(point.0 as usize) == Some(&true)
    }

    /// Whether at most one thread at `point` has any one name in its variable at this position.
    pub fn is_launched_once_per_name(&self, point: Point, position: usize) -> bool {
        self.own_names
            .get(point.0 as usize)
            .is_some_and(|own| own.binary_search(&(position as u32)).is_ok())
    }

    pub fn is_taken_once(&self, point: Point) -> bool {
        self.is_launched_once(point) && self.consumed[point.0 as usize]
    }

    pub fn rules_out(&self, kind: &StepKind) -> bool {
        self.live.as_ref().is_some_and(|live| !live.contains(kind))
    }

    /// The guarded points that a step may or may not launch, if each outcome of its guards decides them.
    pub fn optional_points(&self, kind: &StepKind) -> impl Iterator<Item = Point> {
        let parties = kind.iter().filter_map(|point| self.guarded.get(point.0 as usize));
        let decided = parties.clone().map(|party| party.0).sum::<usize>() <= MOST_GUARDS;
        parties.filter(move |_| decided).flat_map(|party| party.1.iter().copied())
    }
}

fn own_names(program: &Program) -> Vec<SmallVec<[u32; 2]>> {
    // The continuation of an unfolded call gets such a variable from a copy, made under another marker.
    let carried = program.points.iter().flat_map(|code| &code.carried);
    let passed: FxHashSet<_> = carried.filter(|it| it.0 != it.1).map(|it| it.0).collect();
    let mut own = vec![None::<SmallVec<[u32; 2]>>; program.points.len()];
    for launch in program.all_launches() {
        let is_own = |name: Variable| {
            let binder = &program[name];
            binder.kind == BinderKind::Restriction
                && binder.scope == program[launch].scope
                && !passed.contains(&name)
        };
        for &point in program[launch].sites.iter().flat_map(|&site| &program[site].points) {
            let held = (0..).zip(&program[point].held).filter(|entry| is_own(entry.1.1));
            // A replication of ambients is in two launches.
            let known = &mut own[point.0 as usize];
            *known =
                Some(if known.is_some() { SmallVec::new() } else { held.map(|it| it.0).collect() });
        }
    }
    own.into_iter().map(Option::unwrap_or_default).collect()
}

/// The guards of a condition, or enough of them to be too many.
fn chain(program: &Program, innermost: Option<GuardId>) -> impl Iterator<Item = GuardId> {
    std::iter::successors(innermost, |&guard| program[guard].outer).take(MOST_GUARDS + 1)
}

fn guards(program: &Program, points: impl Iterator<Item = Point>) -> Vec<GuardId> {
    let mut guards: Vec<_> =
        points.flat_map(|point| chain(program, program[point].condition)).collect();
    guards.sort_distinct();
    guards
}
