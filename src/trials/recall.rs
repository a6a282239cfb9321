//! The iterator's shortcuts change no iterate, and its patches save memory.

use super::generator::{self, Language};
use super::shapes::{self, Shape};
use super::support::{read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::properties::Solution;
use fastrand::Rng;

/// Each iterate's classes, environments and steps, as text.
fn iterates(Solution { program, iterates, .. }: &Solution) -> Vec<String> {
    let describe = |index| {
        let contents = |unit| (unit, iterates.class(unit, index).unwrap().contents());
        let classes: Vec<_> = iterates.units(index).map(contents).collect();
        let atoms: Vec<_> = program.all_points().map(|point| iterates.atom(point, index)).collect();
        let steps = iterates.tried[index].iter().filter(|tried| !tried.classes().is_empty());
        let steps: Vec<_> = steps.map(|tried| (tried.step, tried.fired, tried.classes())).collect();
        format!("{classes:?} {atoms:?} {steps:?}")
    };
    (0..=iterates.last()).map(describe).collect()
}

fn assert_unchanged(source: &str, partition: Option<&str>, informed: bool) {
    let model = read(source, partition);
    let [recalled, afresh] = [true, false].map(|caches_steps| {
        let solutions = solve(&model, &Settings { caches_steps, informed, ..Settings::default() });
        solutions.iter().map(iterates).collect::<Vec<_>>()
    });
    assert!(recalled == afresh, "{source}");
}

#[test]
fn the_iterates_are_those_of_trying_each_step_afresh() {
    for language in [Language::Core, Language::Whole, Language::Ambients, Language::Bioambients] {
        for seed in 0..systems(40) {
            let source = generator::system(&mut Rng::with_seed(seed), language).text;
            assert_unchanged(&source, None, seed % 2 == 1);
        }
    }
}

#[test]
fn so_are_those_of_a_large_class() {
    for seed in 0..systems(4).min(40) {
        let source = shapes::system(&mut Rng::with_seed(seed), Shape::Equalities).text;
        assert_unchanged(&source, Some("nothing"), seed % 2 == 1);
    }
}

#[test]
fn steps_that_wait_change_the_iterates_and_not_their_limit() {
    for seed in 0..systems(1).min(20) {
        let rng = &mut Rng::with_seed(seed);
        let stages = (0..36).map(|_| ["a?[].a![]", "a?[].a![].tau", "a![].a?[]"][rng.usize(..3)]);
        let source = format!("*(new a)({} | a![] | *a?[].a![])", Vec::from_iter(stages).join("."));
        let model = read(&source, Some("channel"));
        let [waiting, afresh] = [true, false].map(|caches_steps| {
            solve(&model, &Settings { caches_steps, ..Settings::default() }).remove(0)
        });
        let tries = |it: &Solution| it.iterates.tried.iter().map(Vec::len).sum::<usize>();
        assert!(4 * tries(&waiting) < 3 * tries(&afresh), "{source}");
        assert!(waiting.thread_bounds().eq(afresh.thread_bounds()), "{source}");
        assert!(waiting.invariant.is_some() && waiting.live_steps() == afresh.live_steps());
    }
}

#[test]
fn what_is_stored_grows_more_slowly_than_the_square_of_the_model() {
    for part in ["a![] | ", "tau."] {
        let [few, many] = [50, 200].map(|count| {
            let model = read(&format!("{}a?[]", part.repeat(count)), Some("nothing"));
            solve(&model, &Settings::default())[0].iterates.size
        });
        assert!(many < 10 * few, "{few} and {many} for {part}");
    }
}
