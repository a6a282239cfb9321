//! The class-by-class cases and the paper's literal ones, against the steps of concrete runs.

use super::generator::{self, Language};
use super::literal::LiteralSteps;
use super::support::{read, solve, systems, visits};
use crate::analysis::contents::Counter;
use crate::analysis::fixpoint::ClassEffects;
use crate::analysis::fixpoint::{CaseOutcome, Post, Reader, Settings, StepContext};
use crate::analysis::partition::{Unit, threads};
use crate::calculi::pi;
use smallvec::smallvec;
use std::collections::{BTreeMap, BTreeSet};

/// Each class of ∼, with its abstract unit and its threads.
type Split = Vec<(Unit, Vec<Counter>)>;

fn normal(classes: impl Iterator<Item = (Unit, Vec<Counter>)>) -> Split {
    let mut split: Split = classes.collect();
    split.iter_mut().for_each(|class| class.1.sort_unstable());
    split.sort_unstable();
    split
}

#[test]
fn the_case_of_each_concrete_step_is_listed_and_kept() {
    let (settings, mut checked) = (Settings::default(), 0);
    for seed in 0..systems(100) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let source = generator::system(rng, Language::Core).text;
        let model = read(&source, Some("channel"));
        let solution = solve(&model, &settings).remove(0);
        let (program, iterates) = (&*model.program, &solution.iterates);
        let problem = model.problem(&solution.partition, &settings);
        let state = Reader::new(iterates, iterates.last());
        for visit in &visits(&mut model.machine(), rng)[1..] {
            let transition = visit.transitions.last().unwrap();
            let mut by_name = BTreeMap::<_, Vec<_>>::new();
            for (thread, point) in transition.involved() {
                by_name
                    .entry(thread.channel(program, point).unwrap())
                    .or_default()
                    .push(threads(point));
            }
            let taken = normal(
                by_name
                    .into_iter()
                    .map(|(name, threads)| (Unit::Names(smallvec![name.restriction]), threads)),
            );

            let mut reaction = pi::reaction(program, &transition.kind(), &state).unwrap();
            let outcome = reaction.guard_outcomes().remove(0);
            let mut literal = BTreeSet::new();
            LiteralSteps { prunes: true }.enumerate(
                problem,
                &reaction,
                &outcome,
                &mut |split, _| {
                    let parts = split.iter().map(|(unit, _, effects)| {
                        (
                            unit,
                            ClassEffects { effects: effects[..].into(), ..ClassEffects::default() },
                        )
                    });
                    if parts.clone().all(|(unit, part)| {
                        part.needs().is_empty() || state.sync(unit, &part.needs())
                    }) {
                        literal.insert(normal(
                            parts.map(|(unit, part)| (unit.clone(), part.counters())),
                        ));
                    }
                },
            );
            assert!(literal.contains(&taken), "seed {seed}: {taken:?} is not listed\n{source}");

            let step = iterates.steps.id(&transition.kind()).unwrap();
            let notes = StepContext::run(
                problem,
                &state,
                &iterates.steps,
                Some(step),
                Post { notes: Some(Vec::new()), ..Post::default() },
            )
            .notes
            .unwrap();
            for class in &taken {
                let kept = notes.iter().any(|note| {
                    let (Some(unit), CaseOutcome::Kept { change, .. }) =
                        (&note.unit, &note.outcome)
                    else {
                        return false;
                    };
                    let loosely = !change.optional.is_empty()
                        && *unit == class.0
                        && note.threads.iter().all(|thread| class.1.contains(thread));
                    loosely
                        || normal([(unit.clone(), note.threads.clone())].into_iter())[0] == *class
                });
                assert!(kept, "seed {seed}: {class:?} is not kept\n{source}");
                checked += 1;
            }
        }
    }
    assert!(checked > 1000, "only {checked} classes were checked");
}
