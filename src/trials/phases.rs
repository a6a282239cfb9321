//! Parts of the analysis, timed for the benchmark. They are not part of the Rust API.

use super::literal::LiteralSteps;
use crate::analysis::fixpoint::{Settings, confirm, iterate};
use crate::analysis::partition::Prior;
use crate::api::read_model;
use crate::budget::Budget;
use crate::clock::now_ms;
use crate::deadlock::refutation::Judge;
use crate::properties::{Claim, Model};
use crate::provers::{Methods, Verification, search, whole_graph};

const NO_LIMIT: usize = u32::MAX as usize;

pub use crate::meter::work;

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

/// The time that a search takes, from the text on, and its configurations.
fn timed(source: &str, search: impl FnOnce(&Model, &mut Budget) -> usize) -> (f64, usize) {
    let (start, model) = (now_ms(), read(source));
    let configurations = search(&model, &mut Budget::new(None, &mut |_| {}));
    (now_ms() - start, configurations)
}

/// The search alone proves the first assertion.
///
/// # Panics
/// If it does not.
pub fn exhaust(source: &str) -> (f64, usize) {
    timed(source, |model, budget| {
        let (extent, _) = search(model, &model.assertions[0], NO_LIMIT, Some(NO_LIMIT), budget);
        assert!(extent.exhaustive);
        extent.configurations
    })
}

/// The search visits up to 200,000 configurations, and takes no step at once.
pub fn visit(source: &str) -> (f64, usize) {
    timed(source, |model, budget| {
        search(model, &model.assertions[0], 200_000, None, budget).0.configurations
    })
}

/// The state graph alone decides the first assertion, which is on deadlock. Also says whether it holds.
///
/// # Panics
/// If it does not decide.
pub fn state_graph(source: &str) -> ((f64, usize), bool) {
    let mut is_free = false;
    let figures = timed(source, |model, budget| {
        let Claim::NeverStuck(watched) = &model.assertions[0].claim else {
            panic!("no such claim")
        };
        let graph = whole_graph(&Judge::new(model, watched), NO_LIMIT, budget).expect("it ends");
        assert_ne!(graph.is_free, graph.deadlock.is_some());
        is_free = graph.is_free;
        graph.exploration.configurations
    });
    (figures, is_free)
}
