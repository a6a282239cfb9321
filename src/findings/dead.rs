//! Code that no thread reaches.

use super::finder::{Finder, FindingKind, Weighed};
use crate::program::{Action, LaunchId, Point, Program};
use crate::wording::counted;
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
                points.extend((!code.auxiliary && code.is_thread()).then_some(point));
                pending
                    .extend((code.action != Action::Call && enter(point)).then_some(code.launch));
            }
        }
    }
    points.sort_by_key(|&point| program[point].span.start);
    points
}

/// Each point where the code stops being reached. What follows it goes without saying.
pub fn points(finder: &Finder) -> Weighed {
    let (program, live) = (finder.program, live(finder));
    let is_live = |point: Point| live.contains(program[point].written_label());
    let mut found = Vec::new();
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
            let text = format!("No thread ever reaches {}{rest}.", finder.point(point));
            let assertion = Some(format!("unreachable {}", program[point].label));
            found.push((points.len(), finder.finding(FindingKind::Dead, text, &points, assertion)));
        }
    }
    found
}

pub fn definitions(finder: &Finder) -> Weighed {
    let (program, live) = (finder.program, live(finder));
    let unused = program.definitions.iter().filter_map(|(name, body)| {
        let first = written(finder, *body, |_| false);
        if first.iter().any(|&point| live.contains(program[point].written_label())) {
            return None;
        }
        let assertion = Some(format!("unreachable {}", program[*first.first()?].label));
        let text = format!("No thread ever runs {} (line {}).", name.text, finder.line(name.span));
        let points = written(finder, *body, |_| true);
        Some((points.len(), finder.finding(FindingKind::Dead, text, &points, assertion)))
    });
    unused.collect()
}
