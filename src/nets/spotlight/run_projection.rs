//! A concrete run as the spotlight sees it.

use super::threads::{descent, sites_that_declare};
use super::{Name, Spotlight, Tag, Thread};
use crate::program::{Program, Variable};
use crate::semantics::{self, Marker, ThreadId, Transition};
use rustc_hash::FxHashMap;

/// After a step is taken back, those that replace it overwrite what it left here.
pub struct RunProjection<'a> {
    program: &'a Program,
    spotlight: Spotlight,
    declares: Vec<bool>,
    tags: FxHashMap<Marker, Tag>,
    descents: FxHashMap<ThreadId, Tag>,
}

impl<'a> RunProjection<'a> {
    pub fn new(program: &'a Program, spotlight: Spotlight) -> Self {
        let tags = FxHashMap::from_iter([(Marker::EMPTY, Tag::Top)]);
        Self {
            program,
            spotlight,
            declares: sites_that_declare(program),
            tags,
            descents: FxHashMap::default(),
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

    fn descent_of(&self, thread: &semantics::Thread) -> Tag {
        self.descents.get(&thread.id).copied().unwrap_or(Tag::Top)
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
        }
    }

    /// Takes in a step. `is_lit` is asked of each new marker, with the party that made it.
    pub fn follow(&mut self, transition: &Transition, is_lit: impl Fn(usize, Marker) -> bool) {
        let (program, mut markers) = (self.program, transition.markers.iter());
        for (party, (thread, &(_, point))) in
            transition.used.iter().zip(transition.taken.iter()).enumerate()
        {
            let code = &program[point];
            let sender = transition.used.get(1).filter(|_| party == 0);
            let mut inherited = descent(
                program,
                point,
                self.descent_of(thread),
                sender.map(|sender| self.descent_of(sender)),
            );
            if let Some(&(marker, scope)) =
                (code.resource || code.renews).then(|| markers.next()).flatten()
            {
                let value = |holder: &semantics::Thread, variable: Variable| {
                    self.name(holder.value(program, variable))
                };
                // Those of the first party are bound first.
                let received = code.parameters().iter().filter_map(|&parameter| {
                    Some(self.name(transition.bound.iter().find(|bound| bound.0 == parameter)?.1))
                });
                let passed =
                    code.carried.iter().map(|entry| value(thread, entry.1)).chain(received);
                let tags =
                    self.spotlight.instance((scope, is_lit(party, marker)), passed, inherited);
                self.tags.insert(marker, tags.0);
                inherited = tags.1;
            }
            let sites = &program[code.launch].sites;
            let launched = transition
                .launched
                .iter()
                .filter(|thread| sites.binary_search(&thread.site).is_ok());
            self.descents.extend(launched.map(|thread| (thread.id, inherited)));
        }
    }
}
