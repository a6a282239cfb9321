//! Remembering a step's cases changes no iterate.

use super::generator::{self, Language};
use super::support::{read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::properties::Solution;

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

#[test]
fn the_iterates_are_those_of_trying_each_step_afresh() {
    for language in [Language::Core, Language::Whole, Language::Ambients] {
        for seed in 0..systems(40) {
            let source = generator::system(&mut fastrand::Rng::with_seed(seed), language).text;
            let model = read(&source, None);
            let [recalled, afresh] = [true, false].map(|caches_steps| {
                let solutions = solve(&model, &Settings { caches_steps, ..Settings::default() });
                solutions.iter().map(iterates).collect::<Vec<_>>()
            });
            assert!(recalled == afresh, "seed {seed}\n{source}");
        }
    }
}
