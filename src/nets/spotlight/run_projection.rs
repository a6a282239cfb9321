//! A concrete run as the spotlight sees it.

use super::lights::Spotlight;
use super::threads::{Ambient, Descent, Name, Tag, Thread, sites_that_declare};
use crate::program::Program;
use crate::semantics::{self, Marker, ThreadId, Transition};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// After a step is taken back, those that replace it overwrite what it left here.
pub struct RunProjection<'a> {
    program: &'a Program,
    spotlight: Spotlight,
    declares: Vec<bool>,
    tags: FxHashMap<Marker, Tag>,
    descents: FxHashMap<ThreadId, Descent>,
    ambients: FxHashMap<ThreadId, Ambient>,
}

impl<'a> RunProjection<'a> {
    /// `start` has the threads of the first configuration.
    pub fn new(
        program: &'a Program,
        spotlight: Spotlight,
        start: &[Rc<semantics::Thread>],
    ) -> Self {
        let tags = FxHashMap::from_iter([(Marker::EMPTY, Tag::Top)]);
        let (declares, (descents, ambients)) = (sites_that_declare(program), Default::default());
        let mut projection = Self { program, spotlight, declares, tags, descents, ambients };
        projection.meet_ambients(start);
        projection
    }

    /// An ambient is launched before its contents, which have its descent.
    fn meet_ambients(&mut self, launched: &[Rc<semantics::Thread>]) {
        for thread in launched {
            if let Some(around) = thread.location.filter(|&around| around >= launched[0].id) {
                let descent = self.descents.get(&around).copied().unwrap_or([Tag::Top; 2]);
                self.descents.insert(thread.id, descent);
            }
            if self.program[thread.offers[0]].is_ambient() {
                let ambient = self.thread(thread).ambient(self.program);
                self.ambients.extend(ambient.map(|ambient| (thread.id, ambient)));
            }
        }
    }

    pub fn name(&self, name: semantics::Name) -> Name {
        Name {
            restriction: name.restriction,
            tag: if self.program.is_invented(name.restriction) {
                Tag::Other
            } else {
                self.tags[&name.marker]
            },
        }
    }

    fn descent_of(&self, thread: &semantics::Thread) -> Descent {
        self.descents.get(&thread.id).copied().unwrap_or([Tag::Top; 2])
    }

    pub fn thread(&self, thread: &semantics::Thread) -> Thread {
        Thread {
            site: thread.site,
            offers: thread.offers.clone(),
            environment: thread.environment.iter().map(|&name| self.name(name)).collect(),
            marker: if self.declares[thread.site.0 as usize] {
                self.tags[&thread.marker]
            } else {
                Tag::Other
            },
            descent: self.descent_of(thread),
            location: thread.location.map(|id| self.ambients[&id]),
        }
    }

    /// Takes in a step. `light` is asked which light is on each new marker, given the party that made it.
    pub fn follow(
        &mut self,
        transition: &Transition,
        light: impl Fn(usize, Marker) -> Option<usize>,
    ) {
        let (program, mut markers) = (self.program, transition.markers.iter());
        for (party, (thread, &(_, point))) in
            transition.used.iter().zip(transition.taken.iter()).enumerate()
        {
            let code = &program[point];
            if code.is_ambient() {
                continue;
            }
            let carried = code.carried.iter().map(|it| (it.0, thread.value(program, it.1)));
            // Those of the first party are bound first.
            let received = code.parameters().iter().filter_map(|&parameter| {
                transition.bound.iter().copied().find(|bound| bound.0 == parameter)
            });
            let values: Vec<_> =
                carried.chain(received).map(|it| (it.0, self.name(it.1))).collect();
            let sender = transition.used.get(1).filter(|_| party == 0);
            let descents = (self.descent_of(thread), sender.map(|sender| self.descent_of(sender)));
            let mut descent = self.spotlight.descent((program, point), descents, &values);
            if (code.resource || code.renews)
                && let Some(&(marker, scope)) = markers.next()
            {
                let start = (thread.location.map(|id| self.ambients[&id]), &values[..]);
                let tags = self.spotlight.instance((scope, light(party, marker)), start, descent);
                self.tags.insert(marker, tags.0);
                descent = tags.1;
            }
            let sites = &program[code.launch].sites;
            let launched =
                transition.launched.iter().filter(|it| sites.binary_search(&it.site).is_ok());
            self.descents.extend(launched.map(|thread| (thread.id, descent)));
        }
        self.meet_ambients(&transition.launched);
    }
}
