//! The abstract iteration of section 7.2:
//!
//! ```text
//! F(0) = ⊥        F(n+1) = F(n) ∇ F♯(F(n))        F♯(C) = C₀♯ ⊔ ⨆ POST(C, λ)
//! ```
//!
//! Each iterate is computed from the whole of the one before, as in the paper.

use super::image::{Image, Increase};
use super::limits::Limits;
use super::step_cache::StepCache;
use super::step_log::StepLog;
use super::widening::widen;
use super::worklist::Worklist;
use super::{Ending, Iterates, Problem, Proceed};
use crate::analysis::partition::Steps;

/// `stored` is the size of the iterates that the model's earlier analyses have left.
pub fn iterate(
    problem: Problem,
    steps: Steps,
    stored: usize,
    proceed: Proceed,
) -> (Iterates, Ending) {
    let mut iterates = Iterates::bottom(problem.program, problem.partition, steps);
    let mut log = StepLog::new();
    let result = Limits::new(problem, stored, proceed).and_then(|limits| {
        let (worklist, cache) = (Worklist::new(problem), StepCache::new(problem));
        Iteration { problem, worklist, cache, limits, log: &mut log }.run(&mut iterates)
    });
    iterates.tried = log.finish();
    (iterates, result.err().unwrap_or(Ending::Stationary))
}

/// All but the problem can be read past: none of them changes an iterate, but for the worklist in
/// a class of hundreds of steps.
struct Iteration<'a, 'p> {
    problem: Problem<'a>,
    /// Leaves out the steps that would add only what they have added already.
    worklist: Worklist<'a>,
    /// Computes POST, or remembers it.
    cache: StepCache<'a>,
    /// Ends an iteration that takes too much time or memory.
    limits: Limits<'a, 'p>,
    /// Observes the steps, for display.
    log: &'a mut StepLog,
}

impl Iteration<'_, '_> {
    /// F(n+1) = F(n) ∇ F♯(F(n)), until the two are equal.
    fn run(mut self, iterates: &mut Iterates) -> Result<(), Ending> {
        loop {
            let mut image = self.image(iterates)?;
            if image.is_empty() && self.worklist.wake() {
                image = self.image(iterates)?;
            }
            let next = widen(self.problem.settings, iterates, image);
            let changed = iterates.push(next);
            self.log.end_iterate(iterates);
            if changed.is_empty() {
                return Ok(());
            }
            self.limits.check_size(iterates)?;
            self.cache.forget(&changed, &self.worklist);
            self.worklist.refill(&changed, iterates)?;
        }
    }

    /// F(n) ⊔ F♯(F(n)), where it differs from F(n).
    fn image(&mut self, iterates: &Iterates) -> Result<Increase, Ending> {
        self.limits.check_count(iterates)?;
        let is_single = |counter| iterates.is_single(self.problem.partition, counter);
        let mut image = Image::new(self.problem, iterates, &is_single);
        let state = self.cache.reader(iterates);
        for step in self.worklist.take() {
            let (post, reads) = self.cache.post(iterates, &state, step);
            let gain = image.join(post, &state);
            self.limits.check_step(iterates, &image)?;
            self.worklist.watch(step, reads, gain.is_empty());
            self.log.step(step, gain);
        }
        Ok(image.finish())
    }
}
