//! Parts of the analysis, timed for the benchmark. They are not part of the Rust API.

use super::literal::LiteralSteps;
use crate::analysis::fixpoint::{Settings, confirm, iterate};
use crate::analysis::partition::Prior;
use crate::api::read_model;
use crate::budget::Budget;
use crate::clock::now_ms;
use crate::properties::Model;
use crate::provers::{Methods, Verification, search};

/// How a step is split into cases.
#[derive(Clone, Copy)]
pub enum Cases {
    /// As pitally does.
    ByClass,
    /// As the paper does: into every pair (∼, A), each then tested, whenever the step is tried.
    Literal,
    /// The same, but remembering the outcome from one try to the next.
    Remembered,
    /// That, and giving up on a pair as soon as a part of it is contradictory.
    Pruned,
}

fn read(source: &str) -> Model {
    read_model(source, None, None, false).expect("the benchmark's models are well formed")
}

fn verify(model: Model, settings: &Settings) -> Verification {
    let mut verification = Verification::new(
        model,
        Methods {
            settings: settings.clone(),
            extra: false,
            packed: 0,
            wants_tables: true,
            wants_fullest: false,
            configurations: 0,
        },
    );
    verification.analyse(&mut Budget::new(None, &mut |_| {}));
    verification
}

/// The time that proving the assertions of a π-calculus model takes, once it is read.
///
/// # Panics
/// If one is not proved.
pub fn proof_ms(source: &str, cases: Cases) -> f64 {
    let mut model = read(source);
    match cases {
        Cases::ByClass => {}
        Cases::Literal | Cases::Remembered => model.steps = &LiteralSteps { prunes: false },
        Cases::Pruned => model.steps = &LiteralSteps { prunes: true },
    }
    let settings =
        Settings { caches_steps: !matches!(cases, Cases::Literal), ..Settings::default() };
    let start = now_ms();
    let verification = verify(model, &settings);
    let time = now_ms() - start;
    assert!(verification.statuses.iter().all(|standing| standing.proof.is_some()));
    time
}

/// The time that reaching the fixpoints takes, over the time that confirming them does.
///
/// # Panics
/// If one is not confirmed.
pub fn passes(source: &str) -> f64 {
    let settings = Settings::default();
    let Verification { model, solutions, .. } = verify(read(source), &settings);
    let (mut reaching, mut confirming) = (0.0, 0.0);
    for solution in &solutions {
        let problem = model.problem(&solution.partition, &settings);
        let start = now_ms();
        let (iterates, _) = iterate(problem, model.named_steps(Prior::default()), 0, &mut |_| true);
        let reached = now_ms();
        assert!(confirm(problem, &iterates, &mut |_| true).is_some());
        reaching += reached - start;
        confirming += now_ms() - reached;
    }
    reaching / confirming
}

/// The time that the search alone takes to prove the first assertion, and its configurations.
///
/// # Panics
/// If it does not.
pub fn exhaust(source: &str) -> (f64, usize) {
    let (start, model) = (now_ms(), read(source));
    let (extent, _) = search(
        &model,
        &model.assertions[0],
        0,
        Some(u32::MAX as usize),
        &mut Budget::new(None, &mut |_| {}),
    );
    assert!(extent.exhaustive);
    (now_ms() - start, extent.configurations)
}
