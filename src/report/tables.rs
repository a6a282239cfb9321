//! The tables of one iterate.

use super::wording::{Wording, step_text};
use super::{AbstractStep, Binding, Bounds, ClassTable, Environment, Iterate, Row, Widening};
use super::{MarkerWord, Tighter, Version};
use crate::analysis::contents::{Contents, Counter, Interval};
use crate::analysis::environment::{Atom, MarkerTerm};
use crate::analysis::fixpoint::{ClassVersion, Tried};
use crate::analysis::partition::{Place, Unit};
use crate::budget::Budget;
use crate::findings::{Assertable, BoundSource, tighter_bounds};
use crate::phrases::{fact_text, labels, restrictions};
use crate::program::{Letter, Point, Program, Variable};
use crate::properties::Solution;
use crate::provers::Verification;
use crate::sorted::{SortDistinct, StableSort};

pub fn iterate(solution: &Solution, index: usize) -> Iterate {
    let fixpoint = solution.invariant.as_ref().filter(|_| index == solution.iterates.last());
    let steps = match fixpoint {
        // The confirming pass tries every step.
        Some(invariant) => {
            let step = |(id, &fired)| Tried {
                step: crate::analysis::partition::StepId(id),
                fired,
                enlarged: None,
            };
            (0..).zip(&invariant.fires).map(|entry| abstract_step(solution, &step(entry))).collect()
        }
        None => solution.iterates.tried[index]
            .iter()
            .map(|tried| abstract_step(solution, tried))
            .collect(),
    };
    Iterate {
        index: index as u32,
        fixpoint: fixpoint.is_some(),
        classes: classes(solution, index),
        environments: environments(solution, index),
        known: solution.program.context.as_ref().map(|context| {
            let atom = solution.iterates.atom(context.point, index);
            atom.map(|known| restrictions(&solution.program, known.1.labels(0))).unwrap_or_default()
        }),
        steps,
    }
}

fn abstract_step(solution: &Solution, tried: &Tried) -> AbstractStep {
    let (program, kind) = (&solution.program, solution.iterates.steps.kind(tried.step));
    AbstractStep {
        id: tried.step.0,
        points: labels(program, kind),
        text: step_text(program, kind, |index| program[kind[index]].text.clone()),
        fired: tried.fired,
        classes: tried
            .classes()
            .iter()
            .map(|&position| Wording(solution).class(solution.iterates.unit(position)))
            .collect(),
        environments: labels(program, tried.points()),
    }
}

/// The intervals of a class, tightened by its equalities.
fn tightened(contents: &Contents) -> impl Fn(Counter) -> Interval + use<> {
    let reduced = contents.reduce(&[]);
    move |counter| reduced.as_ref().map_or(Interval::ZERO, |reduced| reduced.interval(counter))
}

pub fn classes(solution: &Solution, index: usize) -> Vec<ClassTable> {
    let mut units: Vec<_> = solution.iterates.units(index).collect();
    units.stable_sort();
    let holds = solution.invariant.is_some() && index == solution.iterates.last();
    let assertable = holds.then(|| Assertable::new(solution));
    units.into_iter().filter_map(|unit| class(solution, unit, index, assertable.as_ref())).collect()
}

/// The tables of the invariant, if there is one, with the bounds that are known from elsewhere.
pub fn invariant(verification: &Verification, budget: &mut Budget) -> Vec<ClassTable> {
    let solution = verification.shown();
    if solution.invariant.is_none() {
        return Vec::new();
    }
    let mut tables = classes(solution, solution.iterates.last());
    for bound in tighter_bounds(verification, budget) {
        let wording = Wording(solution);
        let (class, counter) = (wording.class(bound.unit), wording.counter(bound.counter));
        let mut rows =
            tables.iter_mut().filter(|table| table.name == class).flat_map(|table| &mut table.rows);
        let (assertion, partition) = match bound.source {
            BoundSource::Assertion(index) => (Some(index as u32), None),
            BoundSource::Partition(other) => (None, Some(other.partition.text.clone())),
        };
        let high = Bounds::from(Interval::exactly(bound.high)).high;
        if let Some(row) = rows.find(|row| row.counter == counter) {
            row.tighter = high.map(|high| Tighter { high, assertion, partition });
        }
    }
    tables
}

pub fn versions(solution: &Solution, name: &str) -> Vec<Version> {
    let iterates = &solution.iterates;
    let named = iterates.units(iterates.last()).find(|unit| Wording(solution).class(unit) == name);
    let own = iterates.versions().filter(|(unit, _)| Some(*unit) == named);
    own.filter_map(|(unit, version)| {
        let table = class(solution, unit, version.since, None)?;
        Some(Version { iterate: version.since as u32, table })
    })
    .collect()
}

pub fn widenings(solution: &Solution) -> Vec<u32> {
    let widened = solution.iterates.versions().filter(|(_, version)| !version.widened.is_empty());
    let mut iterates: Vec<_> = widened.map(|(_, version)| version.since as u32).collect();
    iterates.sort_distinct();
    iterates
}

/// An ambient's class is named by labels, and called by the names that are written there.
fn title(solution: &Solution, unit: &Unit) -> String {
    let program = &solution.program;
    let name = |place| match place {
        Place::Top => "top",
        Place::Ambient(point) => program[point]
            .channel()
            .map_or(program[point].written_label(), |name| &program[name].text),
    };
    match *unit {
        Unit::Inside(place, None) => name(place).into(),
        Unit::Inside(place, Some(parent)) => format!("{} in {}", name(place), name(parent)),
        _ => Wording(solution).class(unit),
    }
}

fn class(
    solution: &Solution,
    unit: &Unit,
    index: usize,
    assertable: Option<&Assertable>,
) -> Option<ClassTable> {
    let wording = Wording(solution);
    let version = solution.iterates.class(unit, index)?;
    let changed = version.since == index;
    let previous = solution.iterates.class(unit, index - 1).filter(|_| changed);
    let (contents, previous) = (version.contents(), previous.map(ClassVersion::contents));
    let previous = previous.as_deref();
    let (now, before) = (tightened(&contents), previous.map(tightened));

    let mut counters: Vec<_> = contents.counters().collect();
    counters.stable_sort_by_cached_key(|&counter| wording.order(counter));
    let rows = counters.into_iter().map(|counter| {
        let joined = version.widened.iter().find(|moved| moved.0 == counter).zip(previous);
        let before = before.as_ref().map_or(Interval::ZERO, |before| before(counter));
        Row {
            counter: wording.counter(counter),
            kind: Wording::kind(counter),
            points: labels(&solution.program, &wording.points(counter)),
            bounds: now(counter).into(),
            before: (changed && before != now(counter)).then(|| before.into()),
            widening: joined.map(|(joined, old)| Widening {
                old: old.interval(counter).into(),
                joined: joined.1.into(),
                widened: contents.interval(counter).into(),
            }),
            assertion: assertable.and_then(|all| all.bound(unit, counter, now(counter))),
            tighter: None,
        }
    });
    let known = previous.map(Contents::equalities).unwrap_or_default();
    let equalities = contents.equalities();
    let former = known.iter().filter(|equality| !equalities.contains(equality));
    let former = former.map(|equality| wording.equality(equality)).collect();
    let equalities = equalities.iter().map(|equality| super::Constraint {
        changed: changed && !known.contains(equality),
        assertion: assertable.and_then(|all| all.equality(unit, equality)),
        ..wording.equality(equality)
    });
    Some(ClassTable {
        name: wording.class(unit),
        title: title(solution, unit),
        description: wording.description(unit),
        auxiliary: wording.is_auxiliary(unit),
        changed,
        rows: rows.collect(),
        equalities: equalities.collect(),
        first: changed && previous.is_none(),
        former,
    })
}

pub fn history(solution: &Solution, class: &str, counter: &str) -> Vec<Option<Bounds>> {
    let (iterates, wording) = (&solution.iterates, Wording(solution));
    let unit = iterates.units(iterates.last()).find(|unit| wording.class(unit) == class);
    let bounds = |index| {
        let contents = iterates.class(unit?, index)?.contents();
        let counter = contents.counters().find(|&known| wording.counter(known) == counter);
        Some(counter.map_or(Interval::ZERO, tightened(&contents)).into())
    };
    (0..=iterates.last()).map(bounds).collect()
}

pub fn in_source_order(program: &Program) -> Vec<Point> {
    let mut points: Vec<_> = program.all_points().collect();
    points.stable_sort_by_key(|&point| program[point].span.start);
    points
}

pub fn environments(solution: &Solution, index: usize) -> Vec<Environment> {
    let reached = in_source_order(&solution.program)
        .into_iter()
        .filter_map(|point| Some((point, solution.iterates.atom(point, index)?)));
    let entry = |(point, (since, atom))| {
        let changed = since == index;
        let before = changed.then(|| solution.iterates.atom(point, index - 1)).flatten();
        let before = before.map(|(_, old)| Box::new(environment(&solution.program, point, old)));
        Environment { changed, before, ..environment(&solution.program, point, atom) }
    };
    reached.map(entry).collect()
}

/// With more names than this, a branch of a choice is not worded from the whole atom.
const WIDE_CHOICE: usize = 64;

fn environment(program: &Program, point: Point, atom: &Atom) -> Environment {
    let held = &program[point].held;
    // A choice holds the variables of all its branches. Each branch shows its own.
    let interface = program.interface(point);
    let (mut holders, mut own) = (Vec::from_iter(held.iter().map(|entry| entry.1)), None);
    holders.sort_distinct();
    if interface.len() > WIDE_CHOICE.max(holders.len()) {
        own = Some(
            atom.only(&Vec::from_iter(holders.iter().map(|&holder| program.slot(point, holder)))),
        );
    }
    let (shown, holders) = own.as_ref().map_or((atom, interface), |own| (own, &holders));
    let name = |slot: usize| {
        held.iter().find(|entry| entry.1 == holders[slot]).map(|entry| &program[entry.0].text)
    };
    let binding = |&(written, value): &(Variable, Variable)| Binding {
        variable: program[written].text.clone(),
        restrictions: restrictions(program, atom.labels(program.slot(point, value))),
    };
    let relations = shown.relations().filter_map(|(a, equal, b)| {
        Some(format!("{} {} {}", name(a)?, if equal { "=" } else { "≠" }, name(b)?))
    });
    let facts = shown
        .facts()
        .filter_map(|fact| Some(fact_text(program, &fact.try_map(name)?, String::clone)));
    let term = |term: MarkerTerm| {
        let owner = term.slot.map_or(Some("the thread"), |slot| name(slot).map(String::as_str))?;
        Some(format!("{}marker({owner}){}", "tail(".repeat(term.tails), ")".repeat(term.tails)))
    };
    let markers = shown
        .marker_relations()
        .into_iter()
        .filter_map(|(a, b)| Some(format!("{} = {}", term(a)?, term(b)?)));
    let letter = |letter| match Letter(letter) {
        Letter::EMPTY => "ε".into(),
        letter => letter.show(program),
    };
    let words = shown.marker_letters().into_iter().filter(|word| !word.1.is_empty());
    let words = words.filter_map(|(slot, sets, ends)| {
        let letters = sets.iter().map(|set| set.iter().map(letter).collect()).collect();
        Some(MarkerWord { marker: term(MarkerTerm { slot, tails: 0 })?, letters, ends })
    });
    Environment {
        point: program[point].label.clone(),
        bindings: held.iter().map(binding).collect(),
        relations: relations.chain(facts).collect(),
        markers: markers.collect(),
        words: words.collect(),
        changed: false,
        before: None,
    }
}
