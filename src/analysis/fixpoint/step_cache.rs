//! What the iterator remembers of a step, so as to try it again without its names.
//!
//! Most of a step's cost is its molecule and its cases. These depend on the contents only through
//! which classes can supply which threads. While those answers and the environments stay the same,
//! the step makes the same changes, and only the classes that grew can give new results.

use super::caps::MOST_CACHED_TERMS;
use super::iterates::Slot;
use super::reader::{Query, Reads, Reductions};
use super::worklist::Worklist;
use super::{Iterates, Post, Problem, Reader, StepContext, Update};
use crate::analysis::contents::Transition;
use crate::analysis::partition::{StepId, Unit};
use crate::meter;
use crate::sorted::SortDistinct;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::rc::Rc;

pub(super) struct StepCache<'a> {
    problem: Problem<'a>,
    /// By the number of the step.
    steps: Vec<Option<CachedStep>>,
    /// The sum of their sizes.
    size: usize,
    reductions: Rc<RefCell<Reductions>>,
}

impl<'a> StepCache<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let reductions = Rc::new(RefCell::new(Reductions::new(problem.settings.caches_steps)));
        Self { problem, steps: Vec::new(), size: 0, reductions }
    }

    /// The last iterate, with what is remembered of its classes.
    pub fn reader<'i>(&self, iterates: &'i Iterates) -> Reader<'i> {
        Reader::with(iterates, Rc::clone(&self.reductions))
    }

    /// The POST of a step on the last iterate, or as much of it as may be new, and what that read.
    pub fn post(
        &mut self,
        iterates: &Iterates,
        state: &Reader,
        step: Option<StepId>,
    ) -> (Post, Vec<Slot>) {
        self.steps.resize_with(iterates.steps.len(), || None);
        let cached = step.and_then(|step| self.steps[step.0 as usize].as_mut());
        if let Some(replayed) = cached.and_then(|cached| cached.replay(state, iterates.last())) {
            return replayed;
        }
        let post = StepContext::run(self.problem, state, &iterates.steps, step, Post::default());
        let mut reads = state.reads.take();
        let mut slots = std::mem::take(&mut reads.slots);
        reads.queries.sort_distinct();
        slots.extend(reads.queries.iter().map(|query| Slot::Class(query.unit.clone())));
        if let Some(step) = step {
            let has_room = self.problem.settings.caches_steps && self.size < MOST_CACHED_TERMS;
            self.store(
                step,
                if has_room { CachedStep::new(&post, reads, iterates.last()) } else { None },
            );
        }
        (post, slots)
    }

    /// Drops what a change outdates: the reductions of a class, and the steps that read anything else.
    pub fn forget(&mut self, changed: &[Slot], worklist: &Worklist) {
        for slot in changed {
            match slot {
                Slot::Class(unit) => self.reductions.borrow_mut().forget(unit),
                _ => worklist.readers(slot).iter().for_each(|&step| self.store(step, None)),
            }
        }
    }

    fn store(&mut self, step: StepId, cached: Option<CachedStep>) {
        self.size += cached.as_ref().map_or(0, CachedStep::size);
        let forgotten = std::mem::replace(&mut self.steps[step.0 as usize], cached);
        self.size -= forgotten.as_ref().map_or(0, CachedStep::size);
    }
}

struct CachedStep {
    fired: bool,
    /// Each with what the step does to the classes that answer it.
    queries: Vec<(Query, SmallVec<[Rc<Transition>; 1]>)>,
    /// The classes whose contents it carries to another. If one of them grows, it is taken afresh.
    sources: Vec<Unit>,
    /// The iterate on which it was last tried.
    tried: usize,
}

impl CachedStep {
    /// `queries` must be sorted.
    fn new(post: &Post, Reads { queries, sources, .. }: Reads, tried: usize) -> Option<Self> {
        let mut queries: Vec<_> =
            queries.into_iter().map(|query| (query, SmallVec::new())).collect();
        for (unit, update) in &post.contents {
            if let Update::Step(transition) = update {
                let place = queries.binary_search_by(|(query, _)| {
                    (&query.unit, &query.needs).cmp(&(unit, &transition.needs))
                });
                queries[place.ok()?].1.push(Rc::clone(transition));
            }
        }
        Some(Self { fired: post.fired, queries, sources, tried })
    }

    fn size(&self) -> usize {
        let transitions = self.queries.iter().flat_map(|entry| &entry.1);
        4 * self.queries.len() + transitions.map(|each| 4 + each.change.size()).sum::<usize>()
    }

    /// What the step adds to the classes that have grown since, and those classes. `None` if one now
    /// answers otherwise.
    fn replay(&mut self, state: &Reader, iterate: usize) -> Option<(Post, Vec<Slot>)> {
        let tried = std::mem::replace(&mut self.tried, iterate);
        meter::spend(4 + self.queries.len());
        if self.sources.iter().any(|unit| state.has_grown(unit, tried)) {
            return None;
        }
        let (mut post, mut slots) = (Post { fired: self.fired, ..Post::default() }, Vec::new());
        for (query, transitions) in &self.queries {
            if !state.has_grown(&query.unit, tried) {
                continue;
            }
            // A class only grows, so one that could supply the threads still can.
            if !query.holds && state.can_supply(&query.unit, &query.needs) {
                return None;
            }
            slots.push(Slot::Class(query.unit.clone()));
            for transition in transitions.iter().filter(|each| !each.is_saturated()) {
                post.contents.push((query.unit.clone(), Update::Step(Rc::clone(transition))));
            }
        }
        Some((post, slots))
    }
}
