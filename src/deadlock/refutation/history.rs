//! A replayed run, with the steps by which each thread came to be.

use crate::explore::Explorer;
use crate::meter;
use crate::program::{Action, Point, Program};
use crate::semantics::{Configuration, Move, Name, ThreadId};
use rustc_hash::FxHashMap;

pub struct History {
    pub run: Vec<Move>,
    pub end: Configuration,
    /// For each step, the name that it acts on.
    channels: Vec<Option<Name>>,
    /// The step that launched a thread, and the party whose continuation it is.
    origins: FxHashMap<ThreadId, (usize, ThreadId)>,
}

impl History {
    /// `None` if the run cannot be taken from the start.
    pub fn replay(explorer: &mut Explorer, run: Vec<Move>) -> Option<Self> {
        let program = explorer.machine.program.clone();
        let (mut state, mut channels, mut origins) =
            (explorer.initial(), Vec::new(), FxHashMap::default());
        for (index, step) in run.iter().enumerate() {
            if !explorer.machine.allows(&state.configuration, step) {
                return None;
            }
            let (next, transition) = explorer.after(&state, step);
            channels.push(transition.used[0].channel(&program, step[0].1));
            let acting: Vec<_> =
                step.iter().filter(|party| !program[party.1].is_ambient()).collect();
            // Each continuation is launched whole, so a thread of no site of its own is in an ambient of the last.
            let mut parent = acting[0].0;
            for thread in &transition.launched {
                let launches = |party: &&&(ThreadId, Point)| {
                    program[program[party.1].launch].sites.contains(&thread.site)
                };
                parent = acting.iter().find(launches).map_or(parent, |party| party.0);
                origins.insert(thread.id, (index, parent));
            }
            state = next;
        }
        Some(Self { run, end: state.configuration, channels, origins })
    }

    /// The steps that a thread and those before it took, the last first.
    fn steps_of(&self, thread: ThreadId) -> impl Iterator<Item = usize> {
        let origins =
            std::iter::successors(self.origins.get(&thread), |it| self.origins.get(&it.1));
        origins.map(|origin| origin.0).inspect(|_| meter::spend(2))
    }

    /// The last step in which `holder` acted on `name` or met `waiter`.
    pub fn last_dealing(&self, holder: ThreadId, name: Name, waiter: ThreadId) -> Option<usize> {
        let shared: Vec<_> = self.steps_of(waiter).collect();
        self.steps_of(holder)
            .find(|step| self.channels[*step] == Some(name) || shared.contains(step))
    }

    /// Whether a silent step at one of `points` chose a branch that then took no step of its own.
    pub fn has_idle_choice(&self, program: &Program, points: &[Point]) -> bool {
        let is_inserted = |point: Point| points.binary_search(&point).is_ok();
        let mut is_idle: Vec<_> = self.run.iter().map(|step| is_inserted(step[0].1)).collect();
        if !is_idle.contains(&true) {
            return false;
        }
        for step in &self.run {
            let (point, code) = (step[0].1, &program[step[0].1]);
            if !code.auxiliary && code.action != Action::Call && !is_inserted(point) {
                step.iter()
                    .flat_map(|party| self.steps_of(party.0))
                    .for_each(|it| is_idle[it] = false);
            }
        }
        is_idle.contains(&true)
    }
}
