//! Soundness past each cap at which the analysis gives up precision, and proof that it was passed.

use super::shapes::{self, Shape};
use super::soundness::Trial;
use super::support::{read, solve, systems};
use crate::analysis::environment::Presence;
use crate::analysis::fixpoint::{Reader, Settings};
use crate::analysis::partition::{History, StepId, cases};
use crate::calculi::pi;
use crate::properties::Solution;
use fastrand::Rng;

fn is_past_the_cap(shape: Shape, trial: &Trial, solution: &Solution) -> bool {
    let (model, iterates) = (&trial.model, &solution.iterates);
    let state = Reader::new(iterates, iterates.last());
    let mut steps = (0..iterates.steps.len() as u32).map(StepId);
    let mut reactions = steps
        .clone()
        .filter_map(|step| pi::reaction(&solution.program, iterates.steps.kind(step), &state));
    let versions =
        |point| (0..=iterates.last()).filter_map(move |index| Some(iterates.atom(point, index)?.1));
    let mut atoms = model.program.all_points().flat_map(versions);
    match shape {
        Shape::Groups => reactions.any(|mut reaction| {
            reaction.guard_outcomes().iter().any(|outcome| {
                let groups = cases::groups(&model.program, &solution.partition, &reaction, outcome);
                let cases = cases::enumerate(&groups, &outcome.molecule).unwrap();
                cases.iter().any(|case| !case.undecided.is_empty())
            })
        }),
        Shape::Narrowing => reactions.any(|mut reaction| {
            let outcomes = reaction.guard_outcomes();
            outcomes.iter().any(|outcome| {
                cases::groups(&model.program, &solution.partition, &reaction, outcome).len() > 12
            })
        }),
        Shape::Guards => reactions.any(|mut reaction| {
            let outcomes = reaction.guard_outcomes();
            outcomes.iter().any(|outcome| {
                reaction
                    .threads
                    .iter()
                    .any(|thread| outcome.presence(thread.test) == Presence::Maybe)
            })
        }),
        Shape::Partners => steps.any(|step| {
            matches!(iterates.steps.history(iterates.steps.counted_by(step)[0]), History::Input(_))
        }),
        Shape::Equalities => iterates.units(iterates.last()).any(|unit| {
            iterates.class(unit, iterates.last()).unwrap().contents().equalities().len() > 64
        }),
        Shape::Threads => iterates
            .units(1)
            .any(|unit| iterates.class(unit, 1).unwrap().contents().counters().count() > 110),
        Shape::Tails => {
            let threads = trial.visits.iter().flat_map(|visit| &visit.configuration.threads);
            threads.map(|thread| trial.machine.markers.letters(thread.marker).count()).max()
                > Some(4)
        }
        Shape::Disequalities => atoms.any(|atom| atom.relations().count() >= 2_000),
    }
}

/// The long run has one of these for so many of its other systems.
fn trials(shape: Shape, partitions: &[&str], quick: u64) {
    let mut past = 0;
    let count = (systems(60) * quick / 60).min(20 * quick).max(1);
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let system = shapes::system(rng, shape);
        let trial = Trial::new(rng, seed, &system).unwrap();
        let settings = Settings { informed: seed % 2 == 1, ..Settings::default() };
        let solutions = partitions
            .iter()
            .flat_map(|partition| solve(&read(&trial.source, Some(partition)), &settings));
        let solutions: Vec<_> = solutions.collect();
        solutions.iter().for_each(|solution| trial.check(solution, &settings));
        past +=
            u64::from(solutions.iter().any(|solution| is_past_the_cap(shape, &trial, solution)));
    }
    assert!(2 * past > count, "only {past} of {count} systems passed the cap on {shape:?}");
}

#[test]
fn groups() {
    trials(Shape::Groups, &["channel", "instance"], 6);
}

#[test]
fn narrowing() {
    trials(Shape::Narrowing, &["holder", "channel"], 2);
}

#[test]
fn guards() {
    trials(Shape::Guards, &["channel", "nothing"], 4);
}

#[test]
fn partners() {
    trials(Shape::Partners, &["channel", "nothing"], 2);
}

#[test]
fn equalities() {
    trials(Shape::Equalities, &["nothing"], 4);
}

#[test]
fn threads() {
    trials(Shape::Threads, &["channel", "nothing"], 1);
}

#[test]
fn tails() {
    trials(Shape::Tails, &["channel", "instance"], 6);
}

#[test]
fn disequalities() {
    trials(Shape::Disequalities, &["channel"], 1);
}
