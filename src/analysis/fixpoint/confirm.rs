//! The pass that re-checks a fixpoint: F♯(F(n)) ⊑ F(n), which is all that soundness needs.
//!
//! It has no worklist and shares no cache with the iterator. It finds every step afresh, applies it
//! once, and sees that the result lies in the last iterate.

use super::{Iterates, Post, Problem, Proceed, Reader, StepContext};
use crate::analysis::contents::{Contents, Growth};
use crate::analysis::environment::Set;
use crate::lattice::Lattice;
use crate::meter;
use crate::sorted::SortDistinct;
use std::rc::Rc;

/// The evidence that the last iterate holds in every reachable configuration.
pub struct Invariant {
    /// For each step, whether it can happen.
    pub fires: Vec<bool>,
    /// For each variable, the restrictions whose names it can receive.
    pub origins: Vec<Set>,
}

pub fn confirm(problem: Problem, iterates: &Iterates, proceed: Proceed) -> Option<Invariant> {
    // Each class still holds the rows and reductions that the iterator computed from it.
    iterates.versions().for_each(|(_, version)| version.release());
    let state = Reader::new(iterates, iterates.last());
    let reached: Vec<_> =
        problem.program.all_points().filter(|&point| state.atom(point).is_some()).collect();
    let kinds = problem.calculus.step_lister(problem)(&state, &reached)?;
    let mut steps =
        kinds.iter().map(|kind| iterates.steps.id(kind).map(Some)).collect::<Option<Vec<_>>>()?;
    steps.push(None);
    steps.sort_distinct();

    let mut invariant = Invariant {
        fires: vec![false; iterates.steps.len()],
        origins: vec![Set::default(); problem.program.variables.len()],
    };
    for step in steps {
        let mut post = StepContext::run(
            problem,
            &state,
            &iterates.steps,
            step,
            Post { bound: Some(Vec::new()), ..Post::default() },
        );
        state.reads.take();
        if let Some(step) = step {
            invariant.fires[step.0 as usize] = post.fired;
        }
        for (variable, labels) in post.bound.take().into_iter().flatten() {
            let origins = &mut invariant.origins[variable.0 as usize];
            *origins = origins.union(&labels);
        }
        // If the meter ended the step or the comparison early, `proceed` says no.
        let is_within = includes(problem, iterates, &state, &post);
        if !proceed(iterates) || !is_within {
            return None;
        }
    }
    Some(invariant)
}

/// Whether the last iterate includes what a step adds.
fn includes(problem: Problem, iterates: &Iterates, state: &Reader, post: &Post) -> bool {
    let last = iterates.last();
    // The branches of a choice come in a row, and mostly share both atoms.
    let mut earlier = None;
    let environments = post.environments.iter().all(|(point, new)| {
        let Some((_, old)) = iterates.atom(*point, last) else { return false };
        let pair = Some((std::ptr::from_ref(old), Rc::as_ptr(new)));
        if std::mem::replace(&mut earlier, pair) == pair {
            return true;
        }
        meter::spend(new.size());
        !meter::is_over() && old.includes(new)
    });
    let is_single = |counter| iterates.is_single(problem.partition, counter);
    let contents = post.contents.iter().all(|(unit, update)| {
        meter::spend(20);
        let unborn = || Rc::new(Contents::point(problem.settings.components, &[]));
        let old = iterates.contents(unit).unwrap_or_else(unborn);
        !meter::is_over() && !update.add_to(&mut Growth::new(old, &is_single), unit, state)
    });
    !post.overflows && environments && contents
}
