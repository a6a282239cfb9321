//! The threads of a system up to their markers, and what each meeting between them does.
//!
//! Each meeting is fired once, by the concrete semantics, on its threads alone.

use crate::explore::{Explorer, State};
use crate::meter;
use crate::program::Point;
use crate::properties::Count;
use crate::properties::monitor::Monitor;
use crate::semantics::{Configuration, Move, Name, Thread, ThreadId};
use crate::sorted::{SortDistinct, StableSort};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// The names and branches of all the sorts, and the meetings between them.
const MOST_SIZE: usize = 2_000_000;
/// So many silent steps follow another at once, and a few more for each thread that it launches.
const MOST_SILENT: usize = 16;

/// What the packed states may leave out.
#[derive(Clone, Copy)]
pub struct Packing<'a> {
    /// Whether a silent step that is all that a new thread can do is taken with the step that
    /// launches the thread. That keeps every violation of the claim, but not every configuration.
    pub silent_at_once: bool,
    /// Outputs of one message that nothing follows are one sort, but for those at these sorted points.
    pub apart: &'a [Point],
}

/// For each count of the claim, a value for each subject.
pub type Sums = SmallVec<[i64; 2]>;

/// The offers and the names of a thread.
type Likeness = (SmallVec<[Point; 2]>, SmallVec<[Name; 4]>);

fn likeness(thread: &Thread) -> Likeness {
    (thread.offers.clone(), thread.environment.clone())
}

pub struct Sort {
    pub thread: Rc<Thread>,
    pub sums: Sums,
    /// Those in which it is the last party, which is never a resource, each after the other party.
    pub meetings: Vec<(Option<u32>, u32)>,
}

pub struct Meeting {
    /// Each sort with its point.
    pub parties: SmallVec<[(u32, Point); 2]>,
    alone: Option<Rc<Effect>>,
    /// With the silent steps that follow it.
    pub settled: Option<Effect>,
}

#[derive(Clone, Default)]
pub struct Effect {
    /// The sorts that it consumes: sorted, with `u32::MAX` for none.
    pub used: [u32; 2],
    /// Sorted, once it is settled.
    pub launched: Vec<u32>,
    pub change: Sums,
    /// Whether it breaks a claim that has no count.
    pub breaks: bool,
    pub silent: Vec<u32>,
}

/// Its methods give `None` for a system that does not fit after all, or once the meter is over.
pub struct Sorts<'a, 'e> {
    pub explorer: &'a mut Explorer<'e>,
    counts: &'e [Count],
    packing: Packing<'a>,
    /// As it is at the start.
    monitor: Monitor,
    pub sorts: Vec<Sort>,
    pub meetings: Vec<Meeting>,
    numbers: FxHashMap<Likeness, u32>,
    /// Threads that act alike and count alike are one sort.
    behaviours: FxHashMap<(Likeness, Sums), u32>,
    /// The sorts that act on each name: those that receive, or those that send.
    ports: FxHashMap<(Name, bool), Vec<u32>>,
    size: usize,
}

impl<'a, 'e> Sorts<'a, 'e> {
    pub fn new(explorer: &'a mut Explorer<'e>, packing: Packing<'a>, monitor: Monitor) -> Self {
        let (sorts, meetings, numbers, behaviours, ports) = Default::default();
        let counts = explorer.claim.map_or(&[][..], |claim| claim.counts());
        Self {
            explorer,
            counts,
            packing,
            monitor,
            sorts,
            meetings,
            numbers,
            behaviours,
            ports,
            size: 0,
        }
    }

    fn sums(&self, monitor: &Monitor, configuration: &Configuration) -> Option<Sums> {
        let program = &self.explorer.machine.program;
        let all = self
            .counts
            .iter()
            .enumerate()
            .flat_map(|count| monitor.sums(program, count, configuration));
        all.map(|sum| sum.1.to_i32().map(i64::from)).collect()
    }

    /// Leaves out the names that only a guard has read, and the point of an output that nothing follows.
    fn behaviour(&self, thread: &Thread) -> Likeness {
        let program = &*self.explorer.machine.program;
        let value = |variable| thread.value(program, variable);
        if let Some(variables) = program.bare_message(&thread.offers)
            && self.packing.apart.binary_search(&thread.offers[0]).is_err()
        {
            return (SmallVec::new(), variables.map(value).collect());
        }
        let used = thread.offers.iter().flat_map(|&point| {
            let code = &program[point];
            let sent = code.message().iter().filter(|_| code.is_output());
            let compared = code.held.iter().filter(|_| !code.pattern.is_empty());
            let others = code.carried.iter().chain(compared).map(|entry| entry.1);
            code.channel().into_iter().chain(code.place).chain(sent.copied()).chain(others)
        });
        (thread.offers.clone(), used.map(value).collect())
    }

    pub fn number(&mut self, thread: &Rc<Thread>) -> Option<u32> {
        let (key, own) = (likeness(thread), self.sorts.len() as u32);
        meter::spend(10 + key.0.len() + key.1.len());
        if let Some(&known) = self.numbers.get(&key) {
            return Some(known);
        }
        self.size += 10 + key.0.len() + key.1.len();
        let sums = self.sums(&self.monitor, &Configuration::of([&**thread]))?;
        let alike = *self.behaviours.entry((self.behaviour(thread), sums.clone())).or_insert(own);
        self.numbers.insert(key, alike);
        if alike != own {
            return Some(alike);
        }
        self.sorts.push(Sort { thread: Rc::clone(thread), sums, meetings: Vec::new() });
        let (program, mut partners) =
            (Rc::clone(&self.explorer.machine.program), Vec::<u32>::new());
        for &point in &thread.offers {
            let (Some(name), is_input) =
                (thread.channel(&program, point), program[point].is_input())
            else {
                continue;
            };
            let listed = self.ports.entry((name, is_input)).or_default();
            if listed.last() != Some(&own) {
                listed.push(own);
                partners.extend(self.ports.get(&(name, !is_input)).into_iter().flatten());
            }
        }
        partners.sort_distinct();
        self.meet(&[own])?;
        partners.into_iter().try_for_each(|partner| self.meet(&[own, partner]))?;
        Some(own)
    }

    /// The sort of a thread that has been numbered.
    pub fn of(&self, thread: &Thread) -> Option<u32> {
        self.numbers.get(&likeness(thread)).copied()
    }

    /// A meeting, as a step of any threads of its sorts.
    pub fn step(&self, meeting: u32, from: &Configuration) -> Option<Move> {
        let mut step = Move::default();
        for &(sort, point) in &self.meetings[meeting as usize].parties {
            let is_free = |id| step.iter().all(|party| party.0 != id);
            let mut threads = from.threads.iter();
            let thread =
                threads.find(|thread| is_free(thread.id) && self.of(thread) == Some(sort))?;
            let point = if thread.offers.contains(&point) { point } else { thread.offers[0] };
            step.parties.push((thread.id, point));
        }
        Some(step)
    }

    fn together(&self, sorts: impl Iterator<Item = u32>) -> Configuration {
        Configuration::of(sorts.map(|sort| &*self.sorts[sort as usize].thread))
    }

    /// Lists the steps that take all of these sorts.
    fn meet(&mut self, sorts: &[u32]) -> Option<()> {
        let few = self.together(sorts.iter().copied());
        meter::spend(
            few.threads
                .iter()
                .map(|thread| 30 + 8 * thread.offers.len() + thread.environment.len())
                .sum(),
        );
        for step in self
            .explorer
            .machine
            .moves(&few, MOST_SIZE)
            .iter()
            .filter(|step| step.len() == sorts.len())
        {
            let parties: SmallVec<[_; 2]> =
                step.iter().map(|&(id, point)| (sorts[id.0 as usize - 1], point)).collect();
            self.sorts[parties.last()?.0 as usize]
                .meetings
                .push(((parties.len() > 1).then(|| parties[0].0), self.meetings.len() as u32));
            self.meetings.push(Meeting { parties, alone: None, settled: None });
            self.size += 4;
        }
        (self.size <= MOST_SIZE && !meter::is_over()).then_some(())
    }

    fn fire(&mut self, meeting: u32) -> Option<Rc<Effect>> {
        let Meeting { parties, alone, .. } = &self.meetings[meeting as usize];
        if alone.is_some() {
            return alone.clone();
        }
        let (program, parties) = (Rc::clone(&self.explorer.machine.program), parties.clone());
        let before = self.together(parties.iter().map(|party| party.0));
        let step: Move = (1..).zip(&parties).map(|(id, party)| (ThreadId(id), party.1)).collect();
        let (after, transition) = self.explorer.machine.fire(&before, &step);
        let State { configuration: after, monitor, is_broken } =
            self.explorer.observe(self.monitor.clone(), &transition, after);
        let (old, new) = (self.sums(&self.monitor, &before)?, self.sums(&monitor, &after)?);
        // A subject that is made later would have to be part of the state.
        (old.len() == new.len() && monitor.records.len() == self.monitor.records.len())
            .then_some(())?;
        let used = [0, 1].map(|index| {
            parties
                .get(index)
                .filter(|party| !program[party.1].resource)
                .map_or(u32::MAX, |party| party.0)
        });
        let effect = Effect {
            used: [used[0].min(used[1]), used[0].max(used[1])],
            launched: transition
                .launched
                .iter()
                .map(|thread| self.number(thread))
                .collect::<Option<_>>()?,
            change: new.iter().zip(old).map(|(new, old)| new - old).collect(),
            breaks: is_broken && self.counts.is_empty(),
            silent: Vec::new(),
        };
        self.size += effect.launched.len();
        Some(Rc::clone(self.meetings[meeting as usize].alone.insert(Rc::new(effect))))
    }

    /// Takes at once the silent steps that are all that a new thread can do, unless they lead away
    /// from a violation. No other thread can tell, so whatever violation was to come still does.
    pub fn settle(&mut self, mut effect: Effect) -> Option<Effect> {
        let mut pending = std::mem::take(&mut effect.launched);
        let most = MOST_SILENT + 4 * pending.len();
        while let Some(sort) = pending.pop() {
            let Sort { thread, meetings, .. } = &self.sorts[sort as usize];
            let is_silent = self.packing.silent_at_once
                && matches!(thread.offers[..], [point] if self.explorer.machine.program[point].is_solitary());
            let next = match meetings.first().filter(|_| is_silent && effect.silent.len() < most) {
                Some(&(_, meeting)) => Some((meeting, self.fire(meeting)?)),
                None => None,
            };
            let is_harmless = |next: &Effect| {
                let subjects = (next.change.len() / self.counts.len().max(1)).max(1);
                self.counts.iter().zip(next.change.chunks(subjects)).all(|(count, changes)| {
                    let raises =
                        |sign: i32| changes.iter().all(|change| change * i64::from(sign) >= 0);
                    count.goals.iter().all(|goal| raises(goal.sign))
                })
            };
            let Some((meeting, next)) = next.filter(|next| is_harmless(&next.1)) else {
                effect.launched.push(sort);
                continue;
            };
            meter::spend(4 + next.launched.len());
            pending.extend(&next.launched);
            effect.change.iter_mut().zip(&next.change).for_each(|(sum, more)| *sum += more);
            effect.breaks |= next.breaks;
            effect.silent.push(meeting);
        }
        effect.launched.stable_sort();
        self.size += effect.launched.len() + effect.silent.len();
        (self.size <= MOST_SIZE).then_some(effect)
    }

    /// Makes sure that a meeting has its `settled` effect.
    #[inline]
    pub fn prepare(&mut self, meeting: u32) -> Option<()> {
        if self.meetings[meeting as usize].settled.is_none() {
            let alone = Effect::clone(&*self.fire(meeting)?);
            self.meetings[meeting as usize].settled = Some(self.settle(alone)?);
        }
        Some(())
    }
}
