//! Code that no thread reaches.

use super::finder::{Finder, Finding, FindingKind, Weighed};
use crate::lints::Stalls;
use crate::phrases::{counted, listed};
use crate::program::{Action, LaunchId, Point, Program};
use crate::sorted::StableSort;
use rustc_hash::FxHashSet;

/// The labels at which a thread may stand, or at a copy of which.
fn live<'a>(finder: &Finder<'a>) -> FxHashSet<&'a str> {
    let points = finder.program.all_points().filter(|&point| finder.is_live(point));
    points.map(|point| finder.program[point].written_label()).collect()
}

/// The points that are written in a launch, in reading order, going under those that `enter` accepts.
fn written(finder: &Finder, launch: LaunchId, enter: impl Fn(Point) -> bool) -> Vec<Point> {
    let program = finder.program;
    let (mut points, mut pending, mut seen) = (Vec::new(), vec![launch], FxHashSet::default());
    while let Some(launch) = pending.pop() {
        for point in finder.first_points(launch) {
            let code = &program[point];
            if code.label == code.written_label() && seen.insert(point) {
                if !code.auxiliary && code.is_thread() {
                    points.push(point);
                }
                if code.action != Action::Call && enter(point) {
                    pending.push(code.launch);
                }
            }
        }
    }
    points.stable_sort_by_key(|&point| program[point].span.start);
    points
}

/// Each point where the code stops being reached. What follows it goes without saying.
pub fn points(finder: &Finder) -> Weighed {
    let (program, live) = (finder.program, live(finder));
    let is_live = |point: Point| live.contains(program[point].written_label());
    let (stalls, mut found) = (Stalls::new(finder.solutions[0]), Vec::new());
    for body in [Program::ROOT].into_iter().chain(program.definitions.iter().map(|one| one.1)) {
        let reached = written(finder, body, is_live);
        if body != Program::ROOT && !reached.iter().any(|&point| is_live(point)) {
            continue;
        }
        for point in reached.into_iter().filter(|&point| !is_live(point)) {
            let mut points = vec![point];
            if program[point].action != Action::Call {
                points.extend(written(finder, program[point].launch, |_| true));
            }
            let rest = match points.len() - 1 {
                0 => String::new(),
                1 => ", nor the point after it".to_owned(),
                after => format!(", nor the {} after it", counted(after, "point")),
            };
            // To assert what only the want of a context brings about would say nothing.
            let (cause, assertion) = match stalls.before(point) {
                Some(stall) => (format!(": nothing answers on {}", program[stall.name].text), None),
                None => (String::new(), Some(format!("unreachable {}", program[point].label))),
            };
            let text = format!("No thread ever reaches {}{rest}{cause}.", finder.point(point));
            found.push((points.len(), finder.finding(FindingKind::Dead, text, &points, assertion)));
        }
    }
    found
}

/// All those that never run, as one finding.
pub fn definitions(finder: &Finder) -> Option<Finding> {
    const MOST_LISTED: usize = 8;
    let (program, live) = (finder.program, live(finder));
    let (mut names, mut points) = (Vec::new(), Vec::new());
    for (name, body) in &program.definitions {
        let first = written(finder, *body, |_| false);
        let is_live = |&point: &Point| live.contains(program[point].written_label());
        if !first.is_empty() && !first.iter().any(is_live) {
            names.push(name.text.clone());
            points.extend(written(finder, *body, |_| true));
        }
    }
    if names.len() > MOST_LISTED + 1 {
        let others = names.split_off(MOST_LISTED).len();
        names.push(counted(others, "other definition"));
    }
    let text = format!("No thread ever runs {}.", listed(names, "or"));
    (!points.is_empty()).then(|| finder.finding(FindingKind::Dead, text, &points, None))
}
