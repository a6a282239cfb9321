//! The steps of a run so far, and the short names that they give to stamped names.

mod events;
mod names;
mod stages;
mod views;

pub use stages::Trace;
pub use views::step_id;

use super::Step;
use crate::program::Point;
use crate::properties::{Model, RunNames};
use crate::semantics::{Configuration, Move, Name, Thread, ThreadId, Transition};
use rustc_hash::FxHashMap;
use stages::{Ordinals, Stage};

/// The names that a transition makes, but for the seals of the context.
fn numbered(transition: &Transition, after: &Configuration) -> impl Iterator<Item = Name> {
    let plain = transition.invented.iter().filter(|&&name| after.ledger.seal(name).is_none());
    transition.names.iter().chain(plain).copied()
}

impl Trace {
    pub fn new(model: &Model) -> Self {
        let mut machine = model.machine();
        let (configuration, transition) = machine.start();
        let mut trace = Self {
            machine,
            stages: Vec::new(),
            names: Ordinals::new(),
            instances: Ordinals::new(),
            actors: FxHashMap::default(),
        };
        trace.push(model, configuration, transition, None);
        trace
    }

    /// Each step must be open in its turn.
    pub fn along(model: &Model, steps: &[Move]) -> Self {
        let mut trace = Self::new(model);
        steps.iter().for_each(|step| trace.fire(model, step));
        trace
    }

    /// The step must be open.
    pub fn fire(&mut self, model: &Model, step: &Move) {
        let before = &self.stages[self.len()].configuration;
        let view = self.step(step, before);
        let (configuration, transition) = self.machine.fire(before, step);
        self.push(model, configuration, transition, Some(view));
    }

    fn push(
        &mut self,
        model: &Model,
        configuration: Configuration,
        transition: Transition,
        step: Option<Step>,
    ) {
        numbered(&transition, &configuration)
            .for_each(|name| self.names.add(name.restriction, name));
        if let Some(context) = &model.program.context {
            transition.invented.iter().for_each(|name| {
                self.instances.add(model.program[context.invented].scope, name.marker)
            });
        }
        transition.markers.iter().for_each(|&(marker, scope)| self.instances.add(scope, marker));
        let monitors = model.assertions.iter().enumerate().map(|(index, assertion)| {
            let mut monitor =
                self.stages.last().map(|stage| stage.monitors[index].0.clone()).unwrap_or_default();
            let is_broken =
                monitor.advance(&model.program, &assertion.claim, &transition, &configuration);
            (monitor, is_broken && !assertion.claim.wants_run())
        });
        let monitors = monitors.collect();
        let actors = self.heirs(&transition);
        self.actors.extend(actors);
        self.stages.push(Stage { transition, configuration, step, monitors });
    }

    pub fn undo(&mut self) -> bool {
        let Some(stage) = self.stages.pop_if(|stage| stage.step.is_some()) else { return false };
        numbered(&stage.transition, &stage.configuration)
            .for_each(|name| self.names.take_back(name.restriction));
        for name in &stage.transition.invented {
            self.instances.take_back(self.machine.program[name.restriction].scope);
        }
        stage.transition.markers.iter().for_each(|marker| self.instances.take_back(marker.1));
        true
    }
}

impl RunNames for Trace {
    fn name(&self, name: Name) -> String {
        Trace::name(self, name)
    }

    fn ambient(&self, id: ThreadId) -> String {
        Trace::ambient(self, id, self.configuration())
    }

    fn fact(&self, thread: &Thread, point: Point) -> Option<String> {
        Trace::fact(self, thread, point)
    }
}
