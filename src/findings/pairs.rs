//! Which of the points that an author cares for exclude each other, in the whole system.

use super::finder::{Finder, FindingKind, Weighed};
use crate::budget::Budget;
use crate::program::Point;
use crate::properties::{Count, Extent, Subject};
use crate::sorted::StableSort;
use num_bigint::BigInt;
use num_traits::One;
use std::cmp::Reverse;

/// Each pair of them costs a proof.
const MOST_POINTS: usize = 16;

/// A point, and the most threads that stand there.
struct Bounded {
    point: Point,
    most: BigInt,
}

pub fn find(finder: &Finder, budget: &mut Budget) -> Weighed {
    let (program, threads) = (finder.program, &finder.threads);
    if program.calculus.is_nested() {
        return Vec::new();
    }
    let mut notable = finder.notable.clone();
    // Of `enter.exit`, it is at `exit` that a thread is inside.
    notable
        .stable_sort_by_key(|&point| Reverse((finder.interest(point), program[point].span.start)));
    notable.truncate(MOST_POINTS);
    let bounded = |point| Some(Bounded { point, most: most_at(finder, point, budget)? });
    let points: Vec<_> = notable.into_iter().filter_map(bounded).collect();
    let later: Vec<_> = points.iter().map(|each| threads.after(each.point)).collect();

    let mut groups: Vec<Vec<&Bounded>> = Vec::new();
    for (second, b) in points.iter().enumerate() {
        for (first, a) in points[..second].iter().enumerate() {
            let has = |group: &[&Bounded], one: &Bounded| {
                group.iter().any(|each| threads.sequence(each.point) == threads.sequence(one.point))
            };
            let is_plain = threads.sequence(a.point) == threads.sequence(b.point)
                || later[first].contains(&b.point)
                || later[second].contains(&a.point);
            if is_plain
                || groups.iter().any(|group| has(group, a) && has(group, b))
                || !excludes(finder, &[a, b], budget)
            {
                continue;
            }
            let joined = groups.iter_mut().find(|group| {
                group.iter().any(|each| each.point == a.point)
                    && !has(group, b)
                    && excludes(finder, &[&group[..], &[b]].concat(), budget)
            });
            match joined {
                Some(group) => group.push(b),
                None => groups.push(vec![a, b]),
            }
        }
    }
    // A point that many threads run through may also keep them from each other.
    for one in &points {
        let is_said = groups.iter().flatten().any(|each| each.point == one.point);
        if !is_said && one.most.is_one() && threads.most_at(&[one.point]) != Some(1) {
            groups.push(vec![one]);
        }
    }
    groups
        .stable_sort_by_key(|group| group.iter().map(|each| program[each.point].span.start).min());
    groups.into_iter().map(|group| finding(finder, group)).collect()
}

fn most_at(finder: &Finder, point: Point, budget: &mut Budget) -> Option<BigInt> {
    let program = finder.program;
    let copies =
        program.all_points().filter(|&copy| program[copy].written_label() == program[point].label);
    let count = Count::of_threads(program, Subject::All, copies);
    let in_time = finder.solutions.iter().filter(|solution| budget.allows(solution.activity()));
    let extents =
        in_time.filter_map(|each| Some(each.question(&count, 1).subjects().next()?.extent()));
    match extents.min()? {
        Extent::AtMost(most) if most > BigInt::ZERO => Some(most),
        _ => None,
    }
}

/// If `a` holds up to 2 threads and `b` 1, they exclude each other when `x[a] + 2*x[b] <= 2`.
/// No one sum says that if two of the points hold several.
fn claim(finder: &Finder, group: &[&Bounded]) -> Option<String> {
    let crowded: Vec<_> = group.iter().filter(|each| !each.most.is_one()).collect();
    let most = match crowded[..] {
        [] => &group[0].most,
        [one] => &one.most,
        _ => return None,
    };
    let term = |each: &&Bounded| {
        let factor = if each.most == *most { String::new() } else { format!("{most}*") };
        format!("{factor}x[{}]", finder.program[each.point].label)
    };
    Some(format!("all: {} <= {most}", group.iter().map(term).collect::<Vec<_>>().join(" + ")))
}

fn excludes(finder: &Finder, group: &[&Bounded], budget: &mut Budget) -> bool {
    claim(finder, group).is_some_and(|claim| finder.proves(&format!("assert {claim}"), budget))
}

fn finding(finder: &Finder, mut group: Vec<&Bounded>) -> (usize, super::finder::Finding) {
    group.stable_sort_by_key(|each| finder.program[each.point].span.start);
    let points: Vec<_> = group.iter().map(|each| each.point).collect();
    let text = match points.len() {
        1 => format!("At most one thread at a time stands at {}.", finder.point(points[0])),
        _ => format!("{} exclude each other.", finder.list(&points, "and")),
    };
    let interest = points.iter().map(|&point| finder.interest(point)).min().unwrap_or(0);
    (interest, finder.finding(FindingKind::Exclusion, text, &points, claim(finder, &group)))
}
