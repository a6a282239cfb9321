//! How many threads a channel or an ambient holds.

use super::finder::{Finder, FindingKind, Weighed};
use crate::analysis::contents::{Counter, Kind};
use crate::analysis::partition::{Place, Unit};
use crate::budget::Budget;
use crate::phrases::counted;
use crate::program::{BinderKind, Point, ProgramPoint, Scope, Variable};
use crate::properties::{Count, Extent, Subject};
use crate::wording::Wording;
use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

pub fn of_channels(finder: &Finder, budget: &mut Budget) -> Weighed {
    let outputs = of_ports(finder, "output", ProgramPoint::is_output, budget);
    let inputs = of_ports(finder, "input", ProgramPoint::is_input, budget);
    // An output that waits is a message or a token, which says more than an input that does.
    outputs.into_iter().map(|(weight, finding)| (4 * weight, finding)).chain(inputs).collect()
}

fn of_ports(
    finder: &Finder,
    noun: &str,
    wanted: fn(&ProgramPoint) -> bool,
    budget: &mut Budget,
) -> Weighed {
    let (program, solutions) = (finder.program, &finder.solutions);
    let points = || program.all_points().filter(|&point| wanted(&program[point]));
    let mut on = FxHashMap::<Variable, Vec<Point>>::default();
    for point in points() {
        let labels = program[point].channel().and_then(|name| solutions[0].labels(point, name));
        for label in labels.iter().flat_map(|labels| labels.iter()) {
            on.entry(Variable(label)).or_default().push(point);
        }
    }
    let is_written =
        |&name: &Variable| matches!(program[name].kind, BinderKind::Restriction | BinderKind::Free);
    let mut spellings = FxHashMap::<&str, usize>::default();
    for name in program.all_variables().filter(is_written) {
        *spellings.entry(&program[name].text).or_default() += 1;
    }
    let names: Vec<_> =
        program.all_variables().filter(is_written).filter(|name| on.contains_key(name)).collect();
    let count = Count::of_threads(program, Subject::Names(names.clone()), points());
    let mut best = vec![Extent::Unbounded; names.len()];
    for solution in solutions {
        for (best, subject) in best.iter_mut().zip(solution.question(&count, 1).subjects()) {
            if budget.allows(solution.activity()) {
                *best = subject.extent().min(best.clone());
            }
        }
    }
    let finding = |(&name, extent): (&Variable, Extent)| {
        let (Extent::AtMost(most), binder) = (extent, &program[name]) else { return None };
        let weight = interest(finder, &on[&name], binder.scope, &most)?;
        let each = if finder.threads.is_made_once(name) { "The channel" } else { "Each channel" };
        let (subject, place) = match spellings[&*binder.text] {
            1 => (binder.text.clone(), String::new()),
            _ => {
                let rank = if binder.shown == binder.text { "~1" } else { "" };
                (format!("{}{rank}", binder.shown), format!(" (line {})", finder.line(binder.span)))
            }
        };
        let text = format!(
            "{each} {}{place} has at most {} at a time.",
            binder.text,
            counted(&most, noun)
        );
        let assertion = (subject != "all").then(|| format!("{subject}: {noun}s <= {most}"));
        Some((weight, finder.finding(FindingKind::Bound, text, &[], assertion)))
    };
    names.iter().zip(best).filter_map(finding).collect()
}

/// How much a bound on the threads at `points` says. It says nothing if each point runs once
/// in `scope` and the bound only counts them, or if the text has no more threads to put there.
fn interest(finder: &Finder, points: &[Point], scope: Scope, most: &BigInt) -> Option<usize> {
    let repeated = points.iter().filter(|&&point| finder.scope(point) != scope).count();
    let most = usize::try_from(most).ok().filter(|&most| most > 0)?;
    if finder.threads.most_at(points).is_some_and(|written| written <= most) {
        return None;
    }
    Some(points.len().saturating_sub(most) + repeated).filter(|&weight| weight > 0)
}

pub fn of_ambients(finder: &Finder, budget: &mut Budget) -> Weighed {
    let (program, solution) = (finder.program, finder.solutions[0]);
    let iterates = &solution.iterates;
    let finding = |unit: &Unit| {
        let Unit::Inside(Place::Ambient(ambient), parent) = *unit else { return None };
        let is_direct = |&counter: &Counter| {
            counter.kind() == Kind::Threads && solution.partition.counted(counter).1.is_none()
        };
        let contents = iterates.contents(unit)?;
        let counters = contents.counters().filter(is_direct);
        let sum: Vec<_> = counters.map(|counter| (counter, BigInt::one())).collect();
        let most = solution.contents(unit, true)?.maximum(&sum)?;
        let points: Vec<_> = sum.iter().map(|term| solution.partition.counted(term.0).0).collect();
        let weight = interest(finder, &points, finder.scope(ambient), &most)?;
        let place = match parent {
            None => String::new(),
            Some(Place::Top) => " at the top level".to_owned(),
            Some(Place::Ambient(parent)) => format!(" inside {}", program[parent].text),
        };
        let text = format!(
            "An ambient {}{place} holds at most {}, counting its child ambients.",
            finder.point(ambient),
            counted(&most, "thread")
        );
        let mut terms: Vec<_> =
            points.iter().map(|&point| format!("x[{}]", program[point].written_label())).collect();
        terms.dedup();
        let assertion =
            format!("{}: {} <= {most}", Wording(solution).class(unit), terms.join(" + "));
        Some((weight, finder.finding(FindingKind::Bound, text, &[ambient], Some(assertion))))
    };
    let units = iterates.units(iterates.last()).take_while(|_| budget.allows(solution.activity()));
    units.filter_map(finding).collect()
}
