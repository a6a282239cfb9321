//! An input and an output that may both wait on one channel, with messages of different lengths.

use crate::analysis::contents::{Counter, Interval};
use crate::analysis::environment::Set;
use crate::analysis::partition::{Key, Unit};
use crate::budget::Budget;
use crate::phrases::counted;
use crate::program::{Point, Program, Variable};
use crate::properties::Solution;
use crate::provers::Verification;
use crate::sorted::StableSort;
use crate::syntax::{Diagnostic, Notation, Severity};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const MOST_WARNINGS: usize = 20;
/// Each pair of an input and an output costs a linear program.
const MOST_PAIRS: usize = 200;

/// For each restriction, the outputs that may be on one of its names, by their lengths.
type Outputs = FxHashMap<Variable, BTreeMap<usize, Vec<Point>>>;

pub fn warnings(verification: &Verification, budget: &mut Budget) -> Vec<Diagnostic> {
    let solution = verification.shown();
    if solution.invariant.is_none() {
        return Vec::new();
    }
    let program = &*solution.program;
    let channels = |point: Point| {
        let labels = program[point].channel().and_then(|channel| solution.labels(point, channel));
        // A public channel commonly carries messages of every length.
        let is_private = |label: &u32| solution.known().is_none_or(|known| !known.contains(*label));
        labels.into_iter().flat_map(Set::iter).filter(is_private).map(Variable)
    };
    let mut outputs = Outputs::default();
    for point in program.all_points().filter(|&point| program[point].is_output()) {
        for channel in channels(point) {
            outputs
                .entry(channel)
                .or_default()
                .entry(program[point].arity())
                .or_default()
                .push(point);
        }
    }
    // The ports of Stargazer are told apart by their lengths, which are not the user's.
    let has_port = |point: Point| {
        verification.model.notation == Notation::Stargazer && program[point].text.contains('@')
    };
    let (mut warnings, mut pairs) = (Vec::new(), 0);
    for input in program.all_points().filter(|&point| program[point].is_input()) {
        let expected = program[input].arity();
        let on_channels = || channels(input).filter_map(|name| Some((name, outputs.get(&name)?)));
        let has_partner = on_channels().any(|(_, sent)| sent.contains_key(&expected));
        let mut others = on_channels().flat_map(|(channel, sent)| {
            let others = sent.iter().filter(move |entry| *entry.0 != expected);
            others.flat_map(|entry| entry.1).map(move |&output| (channel, output))
        });
        let clash = others.find(|&(channel, output)| {
            if has_port(input) || has_port(output) {
                return !has_partner;
            }
            pairs += 1;
            pairs > MOST_PAIRS
                || !budget.allows(solution.activity())
                || verification.confirmed().all(|each| may_both_wait(each, channel, input, output))
        });
        let Some((channel, output)) = clash else { continue };
        warnings.push(match has_port(input) || has_port(output) {
            true => missing_port(program, channel, input),
            false => mismatch(program, channel, input, output),
        });
        if warnings.len() == MOST_WARNINGS {
            break;
        }
    }
    warnings.stable_sort_by_key(|warning| warning.span.start);
    warnings.dedup_by_key(|warning| warning.span);
    warnings
}

/// False if the counts of some class leave no room for the output while the input is there.
fn may_both_wait(solution: &Solution, channel: Variable, input: Point, output: Point) -> bool {
    let apart = |(unit, waiting): (Unit, Counter)| {
        let Some((_, sending)) = counters(solution, channel, output).find(|each| each.0 == unit)
        else {
            return false;
        };
        let class = solution.iterates.class(&unit, solution.iterates.last());
        let occupied = [waiting, sending].map(|counter| (counter, Interval { low: 1, high: None }));
        let both = [waiting, sending].map(|counter| (counter, BigInt::from(1)));
        let one = BigInt::from(1);
        let reduced = class.and_then(|class| class.contents().reduce(&occupied));
        reduced.is_none_or(|reduced| reduced.bound(&both, &one).is_some_and(|most| most <= one))
    };
    !counters(solution, channel, input).any(apart)
}

/// Where a thread at `point` is counted if it waits on a name of `channel`, for the classes
/// that this name alone decides.
fn counters(
    solution: &Solution,
    channel: Variable,
    point: Point,
) -> impl Iterator<Item = (Unit, Counter)> {
    let own = solution.program[point].channel();
    solution.partition.memberships(point).iter().filter_map(move |(counter, key)| {
        let unit = match key {
            Key::Names(keys) if keys.is_empty() => Unit::GLOBAL,
            Key::Names(keys) if keys.len() == 1 && Some(keys[0]) == own => {
                Unit::Names([channel].into_iter().collect())
            }
            Key::MarkerOf(key) if Some(*key) == own => {
                Unit::Instance(solution.program[channel].scope)
            }
            _ => return None,
        };
        Some((unit, *counter))
    })
}

fn missing_port(program: &Program, channel: Variable, input: Point) -> Diagnostic {
    let message = format!(
        "no output on `{}` has the port of this input, with as many names",
        program[channel].shown
    );
    Diagnostic::new(Severity::Warning, program[input].span, message)
}

fn mismatch(program: &Program, channel: Variable, input: Point, output: Point) -> Diagnostic {
    let (expected, sent) = (counted(program[input].arity(), "name"), program[output].arity());
    let message = format!(
        "this input takes {expected}, but an output on `{}` sends {sent}",
        program[channel].shown
    );
    Diagnostic::new(Severity::Warning, program[input].span, message)
        .with_help("the two never communicate".to_owned())
        .with_related(program[output].span, format!("this output sends {}", counted(sent, "name")))
}
