//! What the iterator remembers of a step, so as to try it again without its names.
//!
//! Most of a step's cost is its molecule and its cases. These depend on the contents only through
//! which classes can supply which threads. While those answers and the environments stay the same,
//! the step makes the same changes, and only the classes that grew can give new results.

use super::reader::Query;
use super::{Post, Reader, Update};
use crate::analysis::contents::{Change, Counter};
use crate::sorted::SortDistinct;
use smallvec::SmallVec;
use std::rc::Rc;

pub struct StepCache {
    fired: bool,
    /// Each with the changes that the step makes to the classes that answer it.
    queries: Vec<(Query, SmallVec<[Rc<Change>; 1]>)>,
}

impl StepCache {
    /// `None` if the step carries contents from one class to another.
    pub fn new(post: &Post, queries: &[Query]) -> Option<Self> {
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

    pub fn size(&self) -> usize {
        let changes = self.queries.iter().flat_map(|entry| &entry.1);
        4 * self.queries.len() + changes.map(|change| change.size()).sum::<usize>()
    }

    /// What the step adds to the classes that have just grown. `None` if one now answers otherwise.
    pub fn replay(&self, state: &Reader, is_single: &dyn Fn(Counter) -> bool) -> Option<Post> {
        let mut post = Post { fired: self.fired, ..Post::default() };
        for (query, changes) in self.queries.iter().filter(|entry| state.has_grown(&entry.0.unit)) {
            // A class only grows, so one that could supply the threads still can.
            if query.holds && state.absorbs(query, changes, is_single) {
                continue;
            }
            let from = state.holding(&query.unit, &query.needs);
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
