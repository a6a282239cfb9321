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
use crate::analysis::contents::{Change, Counter};
use crate::analysis::partition::StepId;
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
        Self { problem, steps: Vec::new(), size: 0, reductions: Rc::default() }
    }

    /// The POST of a step on the last iterate, or as much of it as may be new, and what that read.
    pub fn post(&mut self, iterates: &Iterates, step: Option<StepId>) -> (Post, Reads) {
        let state = Reader::with(iterates, iterates.last(), Rc::clone(&self.reductions));
        let is_single = |counter| iterates.is_single(self.problem.partition, counter);
        self.steps.resize_with(iterates.steps.len(), || None);
        let cached = step.and_then(|step| self.steps[step.0 as usize].as_ref());
        if let Some(post) = cached.and_then(|cached| cached.replay(&state, &is_single)) {
            return (post, state.reads.take());
        }
        let post = StepContext::run(self.problem, &state, &iterates.steps, step, Post::default());
        let reads = state.reads.take();
        if let Some(step) = step {
            let has_room = self.problem.settings.caches_steps && self.size < MOST_CACHED_TERMS;
            self.store(step, if has_room { CachedStep::new(&post, &reads.queries) } else { None });
        }
        (post, reads)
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
    /// Each with the changes that the step makes to the classes that answer it.
    queries: Vec<(Query, SmallVec<[Rc<Change>; 1]>)>,
}

impl CachedStep {
    /// `None` if the step carries contents from one class to another.
    fn new(post: &Post, queries: &[Query]) -> Option<Self> {
        let mut queries = queries.to_vec();
        queries.sort_distinct();
        let mut queries: Vec<_> =
            queries.into_iter().map(|query| (query, SmallVec::new())).collect();
        for (unit, update) in &post.contents {
            match update {
                Update::Step { needs, change, .. } => {
                    let place = queries.binary_search_by(|(query, _)| {
                        (&query.unit, &query.needs).cmp(&(unit, needs))
                    });
                    queries[place.ok()?].1.push(Rc::clone(change));
                }
                Update::Birth(_) => {}
                Update::Arrival(_) => return None,
            }
        }
        Some(Self { fired: post.fired, queries })
    }

    fn size(&self) -> usize {
        let changes = self.queries.iter().flat_map(|entry| &entry.1);
        4 * self.queries.len() + changes.map(|change| change.size()).sum::<usize>()
    }

    /// What the step adds to the classes that have just grown. `None` if one now answers otherwise.
    fn replay(&self, state: &Reader, is_single: &dyn Fn(Counter) -> bool) -> Option<Post> {
        let mut post = Post { fired: self.fired, ..Post::default() };
        for (query, changes) in self.queries.iter().filter(|entry| state.has_grown(&entry.0.unit)) {
            // A class only grows, so one that could supply the threads still can.
            if query.holds && state.absorbs(query, changes, is_single) {
                continue;
            }
            let from = state.sync(&query.unit, &query.needs);
            if from.is_some() != query.holds {
                return None;
            }
            for (from, change) in from.iter().cycle().zip(changes) {
                let (from, needs, change) =
                    (Rc::clone(from), query.needs.clone(), Rc::clone(change));
                post.contents.push((query.unit.clone(), Update::Step { from, needs, change }));
            }
        }
        Some(post)
    }
}
