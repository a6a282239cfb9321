//! Runs a program by the rules of its calculus.

use super::firing::Workspace;
use super::matching::{Choice, Matcher, Receipt};
use super::{Configuration, Firing, Markers, Move, Parties, Thread, Transition};
use crate::meter;
use crate::program::{Point, Program};
use crate::sorted::StableSort;
use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

/// How many choices of the context are tried for one input.
const MOST_TRIES: usize = 50_000;

pub type Visit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// The reduction rules of a calculus.
pub trait Rules {
    /// Visits the threads that can take a step together, if their patterns match. That may depend
    /// only on those threads, the ambients that they stand in, and the ledger.
    fn meetings(
        &self,
        program: &Program,
        configuration: &Configuration,
        visit: Visit<Parties>,
    ) -> ControlFlow<()>;

    /// Takes an open move.
    fn fire(&self, firing: &mut Firing, parties: &[(&Thread, Point)]);
}

/// Runs one program. The markers of all its configurations live here.
pub struct Machine {
    pub program: Rc<Program>,
    pub markers: Markers,
    workspace: Workspace,
    rules: &'static dyn Rules,
    /// Whether the context ever had more choices than were tried.
    pub is_partial: Cell<bool>,
}

impl Machine {
    pub fn new(program: Rc<Program>, rules: &'static dyn Rules) -> Self {
        let (markers, workspace, is_partial) = Default::default();
        Self { program, markers, workspace, rules, is_partial }
    }

    pub fn start(&mut self) -> (Configuration, Transition) {
        let (mut configuration, mut transition) = Default::default();
        self.firing(&mut configuration, &mut transition).start();
        (configuration, transition)
    }

    fn firing<'a>(
        &'a mut self,
        configuration: &'a mut Configuration,
        transition: &'a mut Transition,
    ) -> Firing<'a> {
        Firing::new(
            &self.program,
            &mut self.markers,
            &mut self.workspace,
            configuration,
            transition,
        )
    }

    pub fn meetings(&self, configuration: &Configuration, visit: Visit<Parties>) {
        let _ = self.rules.meetings(&self.program, configuration, visit);
    }

    /// The first `most` moves that are open.
    pub fn moves(&self, configuration: &Configuration, most: usize) -> Vec<Move> {
        self.some_moves(configuration, most, usize::MAX)
    }

    /// The same, with at most `each` of those that differ only in what the context chooses.
    pub fn some_moves(&self, configuration: &Configuration, most: usize, each: usize) -> Vec<Move> {
        let mut moves = Vec::with_capacity(16);
        self.meetings(configuration, &mut |parties| {
            if Matcher::is_needed(&self.program, parties[0].1, parties.len() > 1) {
                let last = most.min(moves.len().saturating_add(each));
                self.complete(configuration, parties.into(), &mut |_, _| {}, &mut |open| {
                    moves.push(open);
                    if moves.len() < last {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                });
            } else {
                moves.push(parties.into());
            }
            if moves.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        moves
    }

    /// Visits the moves that go on from the gifts of `start`, whose parties must be a meeting.
    /// `narrow` may take options out of each choice.
    pub fn complete(
        &self,
        configuration: &Configuration,
        start: Move,
        narrow: &mut dyn FnMut(&Move, &mut Choice),
        visit: Visit<Move>,
    ) {
        if !Matcher::is_needed(&self.program, start[0].1, start.len() > 1) {
            let _ = visit(start);
            return;
        }
        let (mut pending, mut tries) = (vec![start], 0..MOST_TRIES);
        while let Some(partial) = pending.pop() {
            if tries.next().is_none() || meter::is_over() {
                return self.is_partial.set(true);
            }
            let matches = self.attempt(configuration, &partial, |result| match result {
                Ok(_) => true,
                Err(None) => false,
                Err(Some(mut choice)) => {
                    narrow(&partial, &mut choice);
                    // The new name first, then the newest.
                    pending.extend(choice.options.iter().map(|option| {
                        let mut longer = partial.clone();
                        longer.gifts.push(option.0);
                        longer
                    }));
                    false
                }
            });
            if matches && visit(partial).is_break() {
                return;
            }
        }
    }

    /// Matches the message of a meeting, as far as its gifts go.
    pub fn attempt<T>(
        &self,
        configuration: &Configuration,
        partial: &Move,
        read: impl FnOnce(Result<Receipt, Option<Choice>>) -> T,
    ) -> T {
        let party = |index: usize| {
            let &(id, point) = partial.get(index)?;
            Some((&**configuration.thread(id)?, point))
        };
        let first = party(0).expect("a meeting names live threads");
        let patterns = self.program[first.1].patterns();
        read(Matcher::run(
            (&self.program, &configuration.ledger),
            first,
            &patterns,
            party(1),
            &partial.gifts,
        ))
    }

    /// Whether these threads can meet. They may come from outside, and not exist.
    pub fn can_meet(&self, configuration: &Configuration, wanted: &Parties) -> bool {
        let named = wanted.iter().filter_map(|party| configuration.thread(party.0));
        let around = named.clone().filter_map(|thread| configuration.thread(thread.location?));
        let mut threads: Vec<_> = named.chain(around).cloned().collect();
        threads.stable_sort_by_key(|thread| thread.id);
        threads.dedup_by_key(|thread| thread.id);
        let few = Configuration::new(threads, Rc::clone(&configuration.ledger));
        let mut compare = |open: Parties| {
            if open == *wanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.rules.meetings(&self.program, &few, &mut compare).is_break()
    }

    pub fn allows(&self, configuration: &Configuration, wanted: &Move) -> bool {
        self.can_meet(configuration, &wanted.parties)
            && match Matcher::is_needed(&self.program, wanted[0].1, wanted.len() > 1) {
                true => self.attempt(configuration, wanted, |result| result.is_ok()),
                false => wanted.gifts.is_empty(),
            }
    }

    pub fn fire(
        &mut self,
        configuration: &Configuration,
        open: &Move,
    ) -> (Configuration, Transition) {
        let (mut next, mut transition) = (configuration.clone(), Transition::default());
        self.fire_in_place(&mut next, open, &mut transition);
        (next, transition)
    }

    /// Overwrites `transition` with what the step does.
    pub fn fire_in_place(
        &mut self,
        configuration: &mut Configuration,
        open: &Move,
        transition: &mut Transition,
    ) {
        let mut used = std::mem::take(&mut transition.used);
        used.clear();
        for party in open.iter() {
            used.push(Rc::clone(
                configuration.thread(party.0).expect("an open move names live threads"),
            ));
        }
        let receipt = Matcher::is_needed(&self.program, open[0].1, open.len() > 1).then(|| {
            self.attempt(configuration, open, |result| result.ok().expect("an open move matches"))
        });
        let rules = self.rules;
        let mut firing = self.firing(configuration, transition);
        if let Some(receipt) = receipt {
            firing.accept(receipt);
        }
        let party = |at: usize| (&*used[at.min(open.len() - 1)], open[at.min(open.len() - 1)].1);
        rules.fire(&mut firing, &[0, 1, 2].map(party)[..open.len()]);
        (transition.taken, transition.used) = (open.clone(), used);
    }
}
