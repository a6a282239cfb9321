//! The steps between packed states, and the runs that they stand for.

use super::sorts::{Effect, Packing, Sorts, Sums};
use super::store::Store;
use crate::explore::breadth_first::{Edge, Limits, Space, Stop};
use crate::explore::{Explorer, State};
use crate::meter;
use crate::properties::{Case, Claim, Goal, SearchGoal};
use crate::semantics::{Move, Thread};
use num_traits::{Signed, ToPrimitive};
use std::ops::ControlFlow;

/// Each sort keeps its share of the sum of each subject.
const MOST_SUBJECTS: usize = 16;

pub struct Packed<'a, 'e> {
    sorts: Sorts<'a, 'e>,
    initial: State,
    /// The silent meetings that lead to state 0.
    opening: Vec<u32>,
    store: Store,
    /// Where the record of the next state to expand starts.
    next: u32,
    /// The sorts of that state, and how many threads each sort has. The resources of the start are
    /// in every state, and only `counts` and `lasting` have them.
    threads: Vec<u32>,
    counts: Vec<u32>,
    lasting: Sums,
    cases: Vec<Vec<Excess>>,
    /// The meter's reading at which it next asks whether to go on.
    due: u64,
    /// The meetings after the opening that break the claim, once they are found.
    violation: Option<Vec<u32>>,
}

/// A sum, by its position, that is above a bound once it is given a sign.
type Excess = (usize, i64, i64);

/// The cases of a claim, for each of its subjects. No sum comes near the ends of an `i64`.
fn cases(claim: &Claim, subjects: usize) -> Vec<Vec<Excess>> {
    let excess = |&(count, goal): &(usize, usize), subject: usize| {
        let Goal { sign, bound } = &claim.counts()[count].goals[goal];
        let bound = bound.to_i64().unwrap_or(if bound.is_negative() { i64::MIN } else { i64::MAX });
        (count * subjects + subject, i64::from(*sign), bound)
    };
    let of_case = |case: &Case| {
        let of_subject = |subject| case.iter().map(|miss| excess(miss, subject)).collect();
        (0..subjects).map(of_subject).collect::<Vec<_>>()
    };
    claim.cases().iter().flat_map(of_case).collect()
}

fn can_pack(claim: &Claim) -> bool {
    claim.for_search() == Some(SearchGoal::Steps)
        && claim.counts().iter().all(|count| count.history_terms().is_empty())
}

impl<'a, 'e> Packed<'a, 'e> {
    /// `None` if the system or the claim does not fit, or if the explorer has a policy.
    pub fn new(explorer: &'a mut Explorer<'e>, packing: Packing<'a>) -> Option<Self> {
        let (program, claim) = (explorer.machine.program.clone(), explorer.claim);
        let fits = !program.calculus.is_nested()
            && program.context.is_none()
            && !program.is_protocol
            && program.has_only_top_names()
            && explorer.policy.is_none()
            && claim.is_none_or(can_pack);
        let initial = fits.then(|| explorer.initial())?;
        if initial.is_broken || initial.monitor.records.len() > MOST_SUBJECTS {
            return None;
        }
        let mut sorts = Sorts::new(explorer, packing, initial.monitor.clone());
        let launched = initial.configuration.threads.iter().map(|thread| sorts.number(thread));
        let start = Effect { launched: launched.collect::<Option<_>>()?, ..Effect::default() };
        let start = sorts.settle(start)?;
        let is_resource =
            |&sort: &u32| program[sorts.sorts[sort as usize].thread.offers[0]].resource;
        let (lasting, threads): (Vec<u32>, Vec<u32>) =
            start.launched.iter().copied().partition(is_resource);
        let subjects = claim.and_then(|claim| claim.counts().first()).map_or(0, |count| {
            initial.monitor.sums(&program, (0, count), &initial.configuration).count()
        });
        let counts = claim.map_or(0, |claim| claim.counts().len());
        let mut space = Self {
            counts: vec![0; sorts.sorts.len()],
            sorts,
            initial,
            opening: start.silent,
            store: Store::default(),
            next: 0,
            threads,
            lasting: Sums::from_elem(0, counts * subjects),
            cases: claim.map(|claim| cases(claim, subjects)).unwrap_or_default(),
            due: 0,
            violation: None,
        };
        lasting.iter().for_each(|&sort| space.counts[sort as usize] += 1);
        space.lasting = space.sums(&lasting);
        space.store.add((&space.threads, [u32::MAX; 2], &[]), (0, 0));
        let sums = space.sums(&space.threads);
        if start.breaks || space.fails(|at| sums[at]) {
            space.violation = Some(Vec::new());
        }
        Some(space)
    }

    /// The sums of these threads and the lasting ones.
    fn sums(&self, threads: &[u32]) -> Sums {
        let mut sums = self.lasting.clone();
        for &sort in threads {
            let own = &self.sorts.sorts[sort as usize].sums;
            sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        }
        sums
    }

    fn fails(&self, sum: impl Fn(usize) -> i64) -> bool {
        meter::spend(self.cases.len() / 64);
        self.cases.iter().any(|case| case.iter().all(|&(at, sign, bound)| sum(at) * sign > bound))
    }

    /// The run that breaks the claim, if one was found.
    pub fn violation(&mut self) -> Option<Vec<Move>> {
        let path = self.violation.take()?;
        let (end, run) = self.run_along(&path);
        end.is_broken.then_some(run)
    }

    /// Takes each meeting, and the silent ones after it, with any threads of its sorts.
    fn run_along(&mut self, path: &[u32]) -> (State, Vec<Move>) {
        let mut meetings = self.opening.clone();
        for &meeting in path {
            let effect = &self.sorts.meetings[meeting as usize].settled;
            meetings.push(meeting);
            meetings.extend(effect.iter().flat_map(|effect| &effect.silent));
        }
        let (mut state, mut run) = (self.initial.clone(), Vec::new());
        for meeting in meetings {
            let step = self.sorts.step(meeting, &state.configuration);
            let Some(step) = step.filter(|_| !state.is_broken && !meter::is_over()) else { break };
            state = self.sorts.explorer.after(&state, &step).0;
            run.push(step);
        }
        (state, run)
    }
}

/// For those who keep the graph.
impl Packed<'_, '_> {
    /// Visits the first `count` states with their sorts, in order and with repeats, but for the resources of the start.
    pub fn visit_states(&self, count: usize, mut visit: impl FnMut(usize, &[u32])) {
        let (mut start, mut sorts) = (0, Vec::new());
        for state in 0..count {
            start = self.store.unpack(start, &mut sorts);
            meter::spend(1 + sorts.len() / 4);
            visit(state, &sorts);
        }
    }

    pub fn sort_count(&self) -> u32 {
        self.sorts.sorts.len() as u32
    }

    /// One thread of a sort.
    pub fn thread(&self, sort: u32) -> &Thread {
        &self.sorts.sorts[sort as usize].thread
    }

    /// The sort of a thread of one of its runs.
    pub fn sort_of(&self, thread: &Thread) -> Option<u32> {
        self.sorts.of(thread)
    }

    /// A shortest run to a state, and its end. It is cut short if the meter is over.
    pub fn run_to(&mut self, state: u32) -> Option<(State, Vec<Move>)> {
        let start = self.store.starts().nth(state as usize)?;
        Some(self.run_along(&self.store.path_to(start)))
    }
}

impl Space for Packed<'_, '_> {
    type Step = Effect;

    fn found(&self) -> usize {
        self.store.len()
    }

    fn expand(
        &mut self,
        from: u32,
        limits: &mut Limits,
        visit: &mut impl FnMut(Edge, &Effect) -> ControlFlow<()>,
    ) -> ControlFlow<Stop> {
        if self.violation.is_some() {
            return ControlFlow::Break(Stop::Violation);
        }
        let (at, mut threads) = (self.next, std::mem::take(&mut self.threads));
        self.next = self.store.unpack(at, &mut threads);
        self.counts.resize(self.sorts.sorts.len(), 0);
        threads.iter().for_each(|&sort| self.counts[sort as usize] += 1);
        let sums = self.sums(&threads);
        for last in threads.chunk_by(|a, b| a == b).map(|run| run[0]) {
            meter::spend(1 + self.sorts.sorts[last as usize].meetings.len() / 4);
            for position in 0..self.sorts.sorts[last as usize].meetings.len() {
                let (other, meeting) = self.sorts.sorts[last as usize].meetings[position];
                let is_present = |other: u32| {
                    let count = self.counts.get(other as usize);
                    count.is_some_and(|&count| count > u32::from(other == last))
                };
                if !other.is_none_or(is_present) {
                    continue;
                }
                let prepared = self.sorts.prepare(meeting);
                let (Some(()), Some(effect)) =
                    (prepared, &self.sorts.meetings[meeting as usize].settled)
                else {
                    return ControlFlow::Break(Stop::Unpackable);
                };
                if effect.breaks || self.fails(|at| sums[at] + effect.change[at]) {
                    self.violation = Some([self.store.path_to(at), vec![meeting]].concat());
                    return ControlFlow::Break(Stop::Violation);
                }
                let found = self.store.len();
                if found >= limits.states || self.store.bytes() > limits.bytes || meter::is_over() {
                    return ControlFlow::Break(Stop::Limit);
                }
                meter::spend(12 + (threads.len() + effect.launched.len()) / 3);
                let to = self.store.add((&threads, effect.used, &effect.launched), (at, meeting));
                let edge = Edge { from, to, is_new: to as usize == found };
                visit(edge, effect).map_break(|()| Stop::Visitor)?;
            }
        }
        threads.iter().for_each(|&sort| self.counts[sort as usize] -= 1);
        self.threads = threads;
        if !limits.allow(self.store.len(), &mut self.due) {
            return ControlFlow::Break(Stop::Limit);
        }
        ControlFlow::Continue(())
    }

    fn is_exact(&self) -> bool {
        true
    }
}
