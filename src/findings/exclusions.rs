//! The points of one class among which a single thread, or token, goes round.

use super::finder::{Finder, Finding, FindingKind, Weighed};
use crate::analysis::contents::{Counter, Kind};
use crate::analysis::partition::Unit;
use crate::budget::Budget;
use crate::program::{Action, BinderKind, Point};
use crate::properties::Solution;
use crate::sorted::StableSort;
use crate::syntax::ast::Strategy;
use crate::wording::Wording;
use num_bigint::BigInt;
use num_traits::One;

/// Each is compared with those before it.
const MOST_EXCLUSIONS: usize = 200;
/// Nobody takes in a longer list.
const MOST_POINTS: usize = 5;

/// Sums of thread counters that stand in an equality and never exceed 1, unless the findings that
/// were `said` cover them.
pub fn find(finder: &Finder, said: &Weighed, budget: &mut Budget) -> Weighed {
    let program = finder.program;
    let mut found: Vec<(Vec<Point>, _)> = Vec::new();
    for solution in &finder.solutions {
        let (iterates, wording) = (&solution.iterates, Wording(solution));
        for unit in iterates.units(iterates.last()).filter(|unit| !wording.is_auxiliary(unit)) {
            let version = iterates.class(unit, iterates.last());
            let Some((version, born)) = version.zip(solution.contents(unit, true)) else {
                continue;
            };
            for equality in version.contents().equalities() {
                let counters = equality.left.iter().map(|term| term.0);
                let mut counters: Vec<_> =
                    counters.filter(|one| one.kind() == Kind::Threads).collect();
                // An ambient's class also counts threads elsewhere that hold its name.
                if matches!(unit, Unit::Inside(..)) {
                    counters.retain(|&one| solution.partition.counted(one).1.is_none());
                }
                let sum: Vec<_> =
                    counters.iter().map(|&counter| (counter, BigInt::one())).collect();
                counters.stable_sort_by_cached_key(|&counter| wording.order(counter));
                let mut points: Vec<_> =
                    counters.iter().flat_map(|&one| wording.points(one)).collect();
                points.dedup();
                points.retain(|&point| !program[point].auxiliary);
                let is_known = |known: &[Point]| points.iter().all(|point| known.contains(point));
                if points.len() < 2
                    || found.len() == MOST_EXCLUSIONS
                    || !budget.allows(solution.activity())
                    || found.iter().any(|known| is_known(&known.0))
                    || !born.bound(&sum, &BigInt::one()).is_some_and(|most| most.is_one())
                {
                    continue;
                }
                counters.retain(|&one| !program[solution.partition.counted(one).0].auxiliary);
                let finding = finding(finder, solution, unit, counters);
                found.retain(|known| !known.0.iter().all(|point| points.contains(point)));
                found.push((points, finding));
            }
        }
    }
    let is_said = |point: &Point| {
        let sequence = finder.threads.sequence(*point);
        let mut points = said.iter().flat_map(|(_, finding)| &finding.points);
        finder.interest(*point) > 0
            && points.any(|&other| finder.threads.sequence(other) == sequence)
    };
    let weighed = |(points, finding): (Vec<Point>, Finding)| {
        // That one thread stands at one point at a time is plain from its text.
        let follows = |&&point: &&Point| {
            points.iter().any(|&other| program.launched_by(other).any(|next| next == point))
        };
        let threads = points.len() - points.iter().take(32).filter(follows).count();
        let is_plain = threads == 1 || finder.threads.most_at(&finding.points) == Some(1);
        // A short list with no call is likely a lock, and any other the states of one process.
        let is_call =
            |&point: &Point| program[point].action == Action::Call && finder.interest(point) == 0;
        let is_lock = finding.points.len() <= MOST_POINTS && !finding.points.iter().any(is_call);
        let is_news = is_lock && !is_plain && !finding.points.iter().all(is_said);
        is_news.then_some((usize::MAX - finding.points.len(), finding))
    };
    found.into_iter().filter_map(weighed).collect()
}

/// It speaks of the points that the author cares for, if there are any among those counted.
fn finding(
    finder: &Finder,
    solution: &Solution,
    unit: &Unit,
    mut counters: Vec<Counter>,
) -> Finding {
    let point = |counter: &Counter| solution.partition.counted(*counter).0;
    if counters.iter().any(|counter| finder.interest(point(counter)) > 1) {
        counters.retain(|counter| finder.interest(point(counter)) > 1);
    } else if counters.iter().filter(|counter| finder.interest(point(counter)) > 0).count() > 1 {
        counters.retain(|counter| finder.interest(point(counter)) > 0);
    }
    let mut points: Vec<_> = counters.iter().map(point).collect();
    points.dedup();
    let text = format!(
        "Among {}, at most one stands at {}.",
        Wording(solution).description(unit),
        finder.list(&points, "or")
    );
    finder.finding(FindingKind::Exclusion, text, &points, assertion(solution, unit, &counters))
}

fn assertion(solution: &Solution, unit: &Unit, counters: &[Counter]) -> Option<String> {
    let program = &solution.program;
    let subject = match unit {
        Unit::Names(names) => match names[..] {
            [] => "all".to_owned(),
            [place] if solution.partition.strategy == Strategy::Place => {
                format!("at {}", program[place].shown)
            }
            [_, _] if solution.partition.strategy == Strategy::ChannelAndPlace => {
                Wording(solution).class(unit)
            }
            [name] => Some(program[name].shown.clone()).filter(|shown| shown != "all")?,
            _ => return None,
        },
        Unit::Instance(scope) => {
            let mut names = program.scopes[scope.0 as usize].iter().map(|&name| &program[name]);
            format!("instance of {}", names.find(|name| name.kind != BinderKind::Auxiliary)?.shown)
        }
        Unit::Inside(..) | Unit::On(..) => Wording(solution).class(unit),
    };
    let term = |&counter: &Counter| format!("x[{}]", &Wording(solution).counter(counter)[1..]);
    Some(format!("{subject}: {} <= 1", counters.iter().map(term).collect::<Vec<_>>().join(" + ")))
}
