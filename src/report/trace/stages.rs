//! What is kept of a run.

use crate::program::{Scope, Variable};
use crate::properties::Observation;
use crate::properties::monitor::Monitor;
use crate::report::{Actor, Step};
use crate::semantics::{Configuration, Machine, Marker, Name, ThreadId, Transition};
use rustc_hash::FxHashMap;
use std::hash::Hash;

pub struct Trace {
    pub machine: Machine,
    /// The launch of the system, then one for each step.
    pub(super) stages: Vec<Stage>,
    pub(super) names: Ordinals<Variable, Name>,
    pub(super) instances: Ordinals<Scope, Marker>,
    /// After a step is taken back, those that replace it overwrite what it left here.
    pub(super) actors: FxHashMap<ThreadId, Actor>,
}

pub(super) struct Stage {
    pub transition: Transition,
    pub configuration: Configuration,
    pub step: Option<Step>,
    /// For each assertion, with whether the run violates it.
    pub monitors: Vec<(Monitor, bool)>,
}

/// Numbers the things of each kind from 1, in order of creation.
pub(super) struct Ordinals<Kind, Thing> {
    pub counts: FxHashMap<Kind, u32>,
    pub numbers: FxHashMap<Thing, u32>,
}

impl<Kind: Hash + Eq, Thing: Hash + Eq> Ordinals<Kind, Thing> {
    pub fn new() -> Self {
        Self { counts: FxHashMap::default(), numbers: FxHashMap::default() }
    }

    pub fn add(&mut self, kind: Kind, thing: Thing) {
        let count = self.counts.entry(kind).or_default();
        *count += 1;
        self.numbers.insert(thing, *count);
    }

    pub fn take_back(&mut self, kind: Kind) {
        self.counts.entry(kind).and_modify(|count| *count -= 1);
    }
}

impl Trace {
    pub fn len(&self) -> usize {
        self.stages.len() - 1
    }

    pub fn configuration(&self) -> &Configuration {
        &self.stages[self.len()].configuration
    }

    pub fn transitions(&self) -> impl Iterator<Item = &Transition> {
        self.stages.iter().map(|stage| &stage.transition)
    }

    /// Whether the last step launched this thread, or it took part in that step.
    pub fn touched(&self, id: ThreadId) -> bool {
        let Transition { used, launched, .. } = &self.stages[self.len()].transition;
        // Threads are numbered in order of launch.
        let new = launched.first().is_some_and(|first| first.id <= id);
        self.len() > 0 && (new || used.iter().any(|thread| thread.id == id))
    }

    pub fn steps(&self) -> Vec<Step> {
        self.stages.iter().filter_map(|stage| stage.step.clone()).collect()
    }

    /// Where the run stands, as one assertion sees it.
    pub fn observation(&self, assertion: usize) -> Observation<'_> {
        let Stage { transition, configuration, monitors, .. } = &self.stages[self.len()];
        let monitor = &monitors[assertion].0;
        Observation { program: &self.machine.program, transition, configuration, monitor }
    }

    pub fn violated(&self) -> Vec<u32> {
        let monitors = (0..).zip(&self.stages[self.len()].monitors);
        monitors.filter(|(_, monitor)| monitor.1).map(|(index, _)| index).collect()
    }
}
