//! The search of a closed system whose names are all made at the top level.
//!
//! Markers then tell nothing apart, so a configuration is a multiset of finitely many sorts of
//! thread. It is packed into a few bytes, and a step is looked up and not computed.

mod sorts;
mod store;

use super::shorten::shorten;
use super::state::State;
use crate::meter;
use crate::program::Program;
use crate::properties::{Claim, Count};
use crate::semantics::{Machine, Move};
use num_traits::{Signed, ToPrimitive};
use sorts::{Effect, Sorts, Sums};
use store::Store;
pub use store::write;

const MOST_BYTES: u32 = 450_000_000;
const MOST_SUBJECTS: usize = 16;
/// The work that it may do, for each configuration that it may visit.
const WORK_PER_CONFIGURATION: u64 = 300;
/// It asks whether to go on after so much work.
const WORK_BETWEEN_ASKS: u64 = 4_000;

pub struct Outcome {
    pub configurations: usize,
    /// No shorter run breaks the claim.
    pub depth: usize,
    pub exhaustive: bool,
    pub run: Option<Vec<Move>>,
}

fn fits(program: &Program, claim: &Claim) -> bool {
    let is_plain =
        !program.calculus.is_nested() && program.context.is_none() && !program.is_protocol;
    is_plain
        && program.has_only_top_names()
        && claim.count().is_none_or(|count| count.history_terms().is_empty())
}

/// The least and the greatest sum that meet the goals. No sum comes near the ends of an `i64`.
fn allowed(count: Option<&Count>) -> (i64, i64) {
    let goals = count.into_iter().flat_map(|count| &count.goals);
    goals.fold((i64::MIN, i64::MAX), |(least, most), goal| {
        let limit = &goal.bound * goal.sign;
        let limit = limit.to_i64().unwrap_or(if limit.is_negative() { i64::MIN } else { i64::MAX });
        if goal.sign > 0 { (least, most.min(limit)) } else { (least.max(limit), most) }
    })
}

/// Breadth first, with silent steps taken at once. `None` if the system or the claim does not fit.
pub fn search(
    machine: &mut Machine,
    claim: &Claim,
    most: usize,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Option<Outcome> {
    let initial = fits(&machine.program, claim).then(|| State::initial(machine, claim))?;
    if initial.violation.is_some() || initial.watch.records.len() > MOST_SUBJECTS {
        return None;
    }
    let mut sorts = Sorts::new(machine, claim, &initial.watch);
    let work = WORK_PER_CONFIGURATION.saturating_mul(most as u64);
    let (mut outcome, path) =
        meter::limit(work, || explore(&mut sorts, &initial, claim, most, proceed)).0?;
    outcome.run = path.and_then(|path| replay(&mut sorts, &initial, claim, &path));
    Some(outcome)
}

/// With the meetings that lead to a violation, if it finds one.
fn explore(
    sorts: &mut Sorts,
    initial: &State,
    claim: &Claim,
    most: usize,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Option<(Outcome, Option<Vec<u32>>)> {
    let launched = initial.configuration.threads.iter().map(|thread| sorts.number(thread));
    let start = Effect { launched: launched.collect::<Option<_>>()?, ..Effect::default() };
    let start = sorts.settle(start)?;
    // The resources of the start are in every configuration, and are left out of each.
    let is_resource =
        |&sort: &u32| sorts.machine.program[sorts.sorts[sort as usize].thread.offers[0]].resource;
    let (lasting, mut threads): (Vec<u32>, Vec<u32>) =
        start.launched.iter().copied().partition(is_resource);
    let subjects = claim.count().map_or(0, |count| {
        initial.watch.sums(&sorts.machine.program, count, &initial.configuration).count()
    });
    let total = |sorts: &Sorts, base: &Sums, threads: &[u32]| {
        let mut sums = base.clone();
        for &sort in threads {
            sums.iter_mut()
                .zip(&sorts.sorts[sort as usize].sums)
                .for_each(|(sum, own)| *sum += own);
        }
        sums
    };
    let (base, (least, greatest)) =
        (total(sorts, &Sums::from_elem(0, subjects), &lasting), allowed(claim.count()));
    let fails = |sum: i64| sum < least || sum > greatest;

    let mut outcome = Outcome { configurations: 1, depth: 1, exhaustive: false, run: None };
    if start.breaks || total(sorts, &base, &threads).into_iter().any(fails) {
        return Some((outcome, Some(start.silent)));
    }
    let (mut store, mut counts) = (Store::default(), vec![0_u32; sorts.sorts.len()]);
    lasting.iter().for_each(|&sort| counts[sort as usize] += 1);
    store.add((&threads, [u32::MAX; 2], &[]), (0, 0));
    let (mut at, mut level_end, mut asked) = (0, store.end(), meter::work());
    while at < store.end() {
        if at == level_end {
            (outcome.depth, level_end) = (outcome.depth + 1, store.end());
        }
        let following = store.unpack(at, &mut threads);
        counts.resize(sorts.sorts.len(), 0);
        threads.iter().for_each(|&sort| counts[sort as usize] += 1);
        let sums = total(sorts, &base, &threads);
        for last in threads.chunk_by(|a, b| a == b).map(|run| run[0]) {
            meter::spend(1 + sorts.sorts[last as usize].meetings.len() / 4);
            for position in 0..sorts.sorts[last as usize].meetings.len() {
                let (other, meeting) = sorts.sorts[last as usize].meetings[position];
                let is_present = |other: u32| {
                    counts
                        .get(other as usize)
                        .is_some_and(|&count| count > u32::from(other == last))
                };
                if !other.is_none_or(is_present) {
                    continue;
                }
                sorts.prepare(meeting)?;
                let effect = sorts.meetings[meeting as usize].settled.as_ref()?;
                if effect.breaks
                    || sums.iter().zip(&effect.change).any(|(sum, change)| fails(sum + change))
                {
                    let path = store.path_to(at).into_iter().chain([meeting]).flat_map(|meeting| {
                        let silent = sorts.meetings[meeting as usize]
                            .settled
                            .iter()
                            .flat_map(|effect| &effect.silent);
                        [meeting].into_iter().chain(silent.copied())
                    });
                    return Some((
                        outcome,
                        Some(start.silent.iter().copied().chain(path).collect()),
                    ));
                }
                if store.len() >= most || store.end() > MOST_BYTES || meter::is_over() {
                    return Some((outcome, None));
                }
                meter::spend(12 + (threads.len() + effect.launched.len()) / 3);
                store.add((&threads, effect.used, &effect.launched), (at, meeting));
                outcome.configurations = store.len();
            }
        }
        threads.iter().for_each(|&sort| counts[sort as usize] -= 1);
        at = following;
        if meter::work() - asked > WORK_BETWEEN_ASKS {
            asked = meter::work();
            if !proceed(store.len()) {
                return Some((outcome, None));
            }
        }
    }
    Some((Outcome { exhaustive: true, ..outcome }, None))
}

/// Takes each meeting with any threads of its sorts, up to a violation.
fn replay(sorts: &mut Sorts, initial: &State, claim: &Claim, path: &[u32]) -> Option<Vec<Move>> {
    let (mut state, mut run) = (initial.clone(), Vec::new());
    for &meeting in path.iter().take_while(|_| !meter::is_over()) {
        let mut step = Move::default();
        for &(sort, point) in &sorts.meetings[meeting as usize].parties {
            let is_free = |id| step.iter().all(|party| party.0 != id);
            let mut threads = state.configuration.threads.iter();
            let thread =
                threads.find(|thread| is_free(thread.id) && sorts.of(thread) == Some(sort))?;
            step.parties.push((
                thread.id,
                if thread.offers.contains(&point) { point } else { thread.offers[0] },
            ));
        }
        state = state.after(sorts.machine, claim, &step).0;
        run.push(step);
        if state.violation.is_some() {
            return Some(shorten(sorts.machine, claim, run));
        }
    }
    None
}
