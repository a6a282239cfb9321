//! The abstract iteration F(n+1) = F(n) ∇ F♯(F(n)) of section 7.2.
//!
//! Each iterate is computed from the whole of the one before, as in the paper. A step is skipped
//! when nothing that it read has changed, since it would add what it already added.

use super::caps::{Cap, MOST_CACHED_TERMS, MOST_NEW_TERMS, MOST_TERMS};
use super::reader::{Reads, Reductions, Slot};
use super::round::Round;
use super::step_cache::StepCache;
use super::{ClassVersion, Iterates, MOST_STEPS, Post, Problem, Reader, StepContext, Tried};
use crate::analysis::contents::Contents;
use crate::analysis::environment::Atom;
use crate::analysis::partition::cases::MOST_CLASSES;
use crate::analysis::partition::{StepId, Steps, Unit};
use crate::lattice::Lattice;
use crate::meter;
use crate::program::Point;
use crate::sorted::SortDistinct;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The last iterate equals the one before.
    Stationary,
    OutOfIterates,
    OutOfTime,
    /// Other methods decided every assertion first.
    Abandoned,
    TooLarge(Cap),
}

/// Asked after each step, with the number of the last iterate, whether to go on. It must
/// say no once the meter is over.
pub type Proceed<'a> = &'a mut dyn FnMut(usize) -> bool;

/// `stored` is the size of the iterates that the model's earlier analyses have left.
pub fn iterate(
    problem: Problem,
    mut steps: Steps,
    stored: usize,
    proceed: Proceed,
) -> (Iterates, Ending) {
    if problem.partition.has_tuples() {
        steps.count_births();
    }
    let mut iterates = Iterates::new(problem.program.points.len(), steps);
    if let Some(cap) = Cap::of(problem.program) {
        return (iterates, Ending::TooLarge(cap));
    }
    let mut explorer = problem.calculus.explorer(problem);
    let mut readers = FxHashMap::<Slot, Vec<StepId>>::default();
    let mut reductions = Reductions::default();
    let mut recalls = Vec::<Option<StepCache>>::new();
    let mut recalled_terms = 0;
    // `None` is the launch of the system.
    let mut pending = vec![None::<StepId>];
    loop {
        let last = iterates.last();
        if problem.settings.max_iterates.is_some_and(|most| last >= most) {
            return (iterates, Ending::OutOfIterates);
        }
        let state = Reader::new(&iterates, last);
        state.reductions.replace(reductions);
        let is_single = |counter| iterates.is_single(problem.partition, counter);
        let mut round = Round::new(problem, &iterates, &is_single);
        let mut tried = Vec::with_capacity(pending.len());
        for step in pending {
            let recalled =
                step.and_then(|step| recalls[step.0 as usize].as_ref()?.replay(&state, &is_single));
            let is_new = recalled.is_none();
            let post = recalled.unwrap_or_else(|| {
                StepContext::run(problem, &state, &iterates.steps, step, Post::default())
            });
            let Reads { slots, queries } = state.reads.take();
            let (fired, overflows) = (post.fired, post.overflows);
            let recall = (is_new && problem.settings.recalls && recalled_terms < MOST_CACHED_TERMS)
                .then(|| StepCache::new(&post, &queries))
                .flatten();
            let enlarged = round.absorb(post);
            if !proceed(last) {
                return (iterates, Ending::OutOfTime);
            }
            if overflows || round.growths.len() > MOST_CLASSES {
                return (iterates, Ending::TooLarge(Cap::Classes));
            }
            if round.size > MOST_NEW_TERMS {
                return (iterates, Ending::TooLarge(Cap::NewTerms));
            }
            let Some(step) = step else { continue };
            let classes = queries.iter().map(|query| Slot::Class(query.unit.clone()));
            for slot in slots.into_iter().chain(classes) {
                let known = readers.entry(slot).or_default();
                known.extend(Some(step).filter(|step| known.last() != Some(step)));
            }
            if is_new {
                recalled_terms += recall.as_ref().map_or(0, StepCache::size);
                let forgotten = std::mem::replace(&mut recalls[step.0 as usize], recall);
                recalled_terms -= forgotten.as_ref().map_or(0, StepCache::size);
            }
            tried.push((step, fired, enlarged));
        }
        reductions = state.reductions.take();
        let Round { atoms, growths, size, .. } = round;
        let grown = growths.into_iter().filter_map(|(unit, growth)| Some((unit, growth.finish()?)));
        let grown = grown.collect();

        iterates.size += size + 2 * tried.len();
        let changed = commit(problem, &mut iterates, atoms, grown);
        let tried = tried.into_iter().map(|(step, fired, (classes, points))| {
            let classes = classes.into_iter().map(|unit| iterates.position(unit) as u32).collect();
            Tried { step, fired, classes, points: points.into() }
        });
        let tried = tried.collect();
        iterates.tried.push(tried);
        if changed.is_empty() {
            return (iterates, Ending::Stationary);
        }
        if iterates.classes.len() > MOST_CLASSES {
            return (iterates, Ending::TooLarge(Cap::Classes));
        }
        if stored + iterates.size > MOST_TERMS {
            return (iterates, Ending::TooLarge(Cap::Terms));
        }

        let mut points = Vec::new();
        pending = Vec::new();
        for slot in changed {
            for step in readers.remove(&slot).into_iter().flatten() {
                pending.push(Some(step));
                if !matches!(slot, Slot::Class(_)) {
                    recalled_terms -=
                        recalls[step.0 as usize].take().as_ref().map_or(0, StepCache::size);
                }
            }
            match slot {
                Slot::Point(point) => points.push(point),
                Slot::Class(unit) => reductions.forget(&unit),
                Slot::Classes => {}
            }
        }
        // Steps are numbered as they are found, which must not depend on a hash.
        points.sort();
        let kinds = explorer(&Reader::new(&iterates, last + 1), &points);
        let Some(kinds) = kinds else { return (iterates, Ending::TooLarge(Cap::Steps)) };
        pending.extend(iterates.steps.register(kinds).map(Some));
        if iterates.steps.len() > MOST_STEPS {
            return (iterates, Ending::TooLarge(Cap::Steps));
        }
        recalls.resize_with(iterates.steps.len(), || None);
        pending.sort_distinct();
    }
}

/// Widens, stores the next iterate, and gives what changed.
fn commit(
    problem: Problem,
    iterates: &mut Iterates,
    atoms: FxHashMap<Point, Rc<Atom>>,
    mut grown: Vec<(Unit, Contents)>,
) -> Vec<Slot> {
    let since = iterates.last() + 1;
    let widens =
        problem.settings.widening_delay.is_some_and(|delay| since > delay.saturating_add(1));
    let mut changed = Vec::new();
    for (point, atom) in atoms {
        iterates.atoms[point.0 as usize].push((since, atom));
        changed.push(Slot::Point(point));
    }
    grown.sort_by(|a, b| a.0.cmp(&b.0));
    for (unit, joined) in grown {
        changed.push(Slot::Class(unit.clone()));
        let position = iterates.position(unit);
        meter::spend(8 * joined.counters().count());
        let versions = &mut iterates.classes[position].1;
        let (contents, widened) = match versions.last() {
            Some(old) if widens => {
                let wide = old.contents.widen(&joined, &problem.settings.thresholds);
                let before = wide.counters().map(|counter| (counter, joined.interval(counter)));
                let moved = before
                    .filter(|&(counter, interval)| wide.interval(counter) != interval)
                    .collect();
                (wide, moved)
            }
            Some(_) => (joined, Vec::new()),
            None => {
                changed.push(Slot::Classes);
                (joined, Vec::new())
            }
        };
        versions.last().inspect(|old| old.contents.release());
        versions.push(ClassVersion { since, contents: Rc::new(contents), widened });
    }
    changed
}
