//! What the trials share: reading and solving a system, and visiting its configurations.

use crate::analysis::fixpoint::Settings;
use crate::analysis::partition::Prior;
use crate::explore::Fingerprinter;
use crate::properties::monitor::Monitor;
use crate::properties::{Model, Solution};
use crate::semantics::{Configuration, Machine, Move, Transition};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;

/// `PITALLY_SYSTEMS` asks for a longer run.
pub fn systems(default: u64) -> u64 {
    std::env::var("PITALLY_SYSTEMS").map_or(default, |count| count.parse().unwrap())
}

pub fn read(source: &str, partition: Option<&str>) -> Model {
    crate::api::read_model(source, None, partition, false)
        .unwrap_or_else(|errors| panic!("{errors:?}\n{source}"))
}

/// Under each partition, whatever the earlier ones have proved.
pub fn solve(model: &Model, settings: &Settings) -> Vec<Solution> {
    let mut solutions = Vec::<Solution>::new();
    for partition in &model.partitions {
        let earlier = solutions.iter().rfind(|solution| solution.invariant.is_some());
        let prior = match settings.informed {
            true => Prior::new(&model.program, earlier.map(Solution::live_steps)),
            false => Prior::default(),
        };
        solutions.push(Solution::new(model, partition, settings, (prior, 0), &mut |_| true));
    }
    solutions
}

/// A reachable configuration, with the way to it.
#[derive(Clone)]
pub struct Visit {
    pub parent: Option<usize>,
    pub configuration: Configuration,
    pub transitions: Vec<Rc<Transition>>,
}

/// The configurations nearest the start, then those of a few long random runs.
pub fn visits(machine: &mut Machine, rng: &mut Rng) -> Vec<Visit> {
    let (configuration, transition) = machine.start();
    let mut visits =
        vec![Visit { parent: None, configuration, transitions: vec![Rc::new(transition)] }];
    let take = |machine: &mut Machine, visits: &mut Vec<Visit>, from: usize, step| {
        let (configuration, transition) = machine.fire(&visits[from].configuration, &step);
        let transitions =
            visits[from].transitions.iter().cloned().chain([Rc::new(transition)]).collect();
        visits.push(Visit { parent: Some(from), configuration, transitions });
    };
    let mut next = 0;
    while next < visits.len() && visits.len() < 30 {
        for step in machine.some_moves(&visits[next].configuration, 20, 3) {
            take(machine, &mut visits, next, step);
        }
        next += 1;
    }
    for _ in 0..if next < visits.len() { 3 } else { 0 } {
        let mut at = 0;
        for _ in 0..16 {
            let Some(step) = rng.choice(machine.some_moves(&visits[at].configuration, 200, 12))
            else {
                break;
            };
            take(machine, &mut visits, at, step);
            at = visits.len() - 1;
        }
    }
    visits
}

/// The configurations one step on, in the order of the moves.
pub fn following(machine: &mut Machine, configuration: &Configuration) -> Vec<Configuration> {
    let moves = machine.moves(configuration, usize::MAX);
    moves.iter().map(|open| machine.fire(configuration, open).0).collect()
}

/// Every configuration that the admitted moves reach from `start`. `None` if there are too many,
/// if one has too many threads, or if there are too few to be a test.
pub fn explore_in_full(
    model: &Model,
    machine: &mut Machine,
    start: Configuration,
    (most_configurations, most_threads): (usize, usize),
    admits: impl Fn(&Move) -> bool,
) -> Option<Vec<Configuration>> {
    let (mut pending, mut seen, mut reached) = (vec![start], BTreeSet::new(), Vec::new());
    let mut fingerprinter = Fingerprinter::default();
    while let Some(configuration) = pending.pop() {
        let fingerprint =
            fingerprinter.of(&model.program, &configuration, &Monitor::default()).to_vec();
        if !seen.insert(fingerprint) {
            continue;
        }
        if seen.len() > most_configurations || configuration.threads.len() > most_threads {
            return None;
        }
        for step in machine.moves(&configuration, usize::MAX).into_iter().filter(&admits) {
            pending.push(machine.fire(&configuration, &step).0);
        }
        reached.push(configuration);
    }
    (reached.len() >= 3).then_some(reached)
}
