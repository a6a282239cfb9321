//! The pass that re-checks a fixpoint. It trusts neither the worklist nor anything that the
//! iterator remembered: it finds every step afresh, applies it once, and sees that nothing grows.

use super::Proceed;
use super::round::Round;
use super::{Iterates, Post, Problem, Reader, StepContext};
use crate::analysis::environment::Set;
use crate::sorted::SortDistinct;

/// The evidence that the last iterate holds in every reachable configuration.
pub struct Invariant {
    /// For each step, whether it can happen.
    pub fires: Vec<bool>,
    /// For each variable, the restrictions whose names it can receive.
    pub origins: Vec<Set>,
}

pub fn confirm(problem: Problem, iterates: &Iterates, proceed: Proceed) -> Option<Invariant> {
    let state = Reader::new(iterates, iterates.last());
    let reached: Vec<_> =
        problem.program.all_points().filter(|&point| state.atom(point).is_some()).collect();
    let kinds = problem.calculus.explorer(problem)(&state, &reached)?;
    let mut steps =
        kinds.iter().map(|kind| iterates.steps.id(kind).map(Some)).collect::<Option<Vec<_>>>()?;
    steps.push(None);
    steps.sort_distinct();

    let mut invariant = Invariant {
        fires: vec![false; iterates.steps.len()],
        origins: vec![Set::default(); problem.program.variables.len()],
    };
    let is_single = |counter| iterates.is_single(problem.partition, counter);
    let mut round = Round::new(problem, iterates, &is_single);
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
        let overflows = post.overflows;
        let (classes, points) = round.absorb(post);
        if !proceed(iterates.last()) || overflows || !classes.is_empty() || !points.is_empty() {
            return None;
        }
    }
    Some(invariant)
}
