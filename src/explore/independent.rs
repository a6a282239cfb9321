//! The steps that a search can take at once, and still find every violation.
//!
//! Such a step is all that its threads can ever do, so it commutes with every other step. It also
//! moves no sum away from a violation. A run that breaks the claim therefore still does so with the
//! step put first. There are two kinds: a silent step, and the one message on a private channel.

use super::{Policy, State};
use crate::meter;
use crate::program::{Action, BinderKind, LaunchId, Point, Program, Variable};
use crate::properties::{Claim, Quantity};
use crate::semantics::{Configuration, Machine, Move, Name, Parties, Thread};
use num_traits::Signed;
use std::cell::Cell;

/// So many steps follow another at once.
const MOST_AT_ONCE: usize = 64;
/// A longer chain of silent steps is taken for an endless one.
const LONGEST_CHAIN: usize = 12;
/// Only so many of the newest threads are tried as the sender of a private message.
const MOST_SENDERS: usize = 16;

pub struct Independent {
    /// For each point, whether taking it cannot hide a violation.
    harmless: Vec<bool>,
    /// Whether it is also worth taking at once.
    eager: Vec<bool>,
    /// Whether one of the limits above may have left such a step.
    is_cut: Cell<bool>,
}

impl Independent {
    pub fn new(program: &Program, claim: Option<&Claim>) -> Self {
        meter::spend(4 * LONGEST_CHAIN * program.points.len());
        let harmless = harmless_points(program, claim);
        let ends = chains_that_end(program);
        let is_eager = |point: Point| {
            let code = &program[point];
            harmless[point.0 as usize]
                && ends[code.launch.0 as usize]
                && !code.resource
                && !program.is_copy(point)
        };
        Self {
            eager: program.all_points().map(is_eager).collect(),
            harmless,
            is_cut: Cell::new(false),
        }
    }

    /// Leaves out the steps that make names. Where those are limited, such steps compete.
    pub fn without_new_names(mut self, program: &Program) -> Self {
        let is_written = |name: Variable| program[name].kind == BinderKind::Restriction;
        let makes = with_contents(program, |launch| {
            program[launch].declared.iter().any(|entry| is_written(entry.0))
        });
        for (eager, code) in self.eager.iter_mut().zip(&program.points) {
            *eager &= !makes[code.launch.0 as usize];
        }
        self
    }

    pub fn is_harmless(&self, point: Point) -> bool {
        self.harmless[point.0 as usize]
    }

    /// Whether another step may follow those that were `taken` at once.
    pub fn allows_more(&self, taken: &[Move]) -> bool {
        self.is_cut.set(self.is_cut.get() || taken.len() >= MOST_AT_ONCE);
        taken.len() < MOST_AT_ONCE
    }

    pub fn next(&self, machine: &Machine, configuration: &Configuration) -> Option<Move> {
        let (program, mut has_sender) = (&*machine.program, false);
        meter::spend(configuration.threads.len() / 4);
        let lone = configuration.threads.iter().filter_map(|thread| match thread.offers[..] {
            [point] if self.eager[point.0 as usize] => Some((&**thread, point)),
            _ => None,
        });
        for (thread, point) in lone.clone() {
            match program[point].action {
                Action::Silent | Action::Call | Action::Go(_) => {
                    return Some(Parties::from_slice(&[(thread.id, point)]).into());
                }
                Action::Output { .. } => {
                    has_sender |= made_channel(program, thread, point).is_some()
                }
                _ => {}
            }
        }
        if !has_sender || program.calculus.is_nested() || program.is_protocol {
            return None;
        }
        let mut senders = lone.rev().filter(|sender| program[sender.1].is_output());
        let step = (senders.by_ref().take(MOST_SENDERS))
            .find_map(|sender| self.private_message(machine, configuration, sender.0));
        if step.is_none() && senders.any(|it| made_channel(program, it.0, it.1).is_some()) {
            self.is_cut.set(true);
        }
        step
    }

    /// If no third thread holds a channel of the sender or of its receiver, none can come to.
    fn private_message(
        &self,
        machine: &Machine,
        configuration: &Configuration,
        sender: &Thread,
    ) -> Option<Move> {
        let program = &*machine.program;
        let channel = |thread: &Thread, point| {
            made_channel(program, thread, point).filter(|&name| !configuration.ledger.knows(name))
        };
        let holders = |name| {
            meter::spend(configuration.threads.len() / 4);
            let others = configuration.threads.iter().filter(|it| it.id != sender.id);
            others.filter(move |it| it.environment.contains(&name))
        };
        let sent = channel(sender, sender.offers[0])?;
        let mut others = holders(sent);
        let (Some(receiver), None) = (others.next(), others.next()) else { return None };
        let mut taken = None;
        for &point in &receiver.offers {
            let name = channel(receiver, point)?;
            if name == sent && taken.replace(point).is_some() {
                return None;
            }
            if name != sent && holders(name).any(|it| it.id != receiver.id) {
                return None;
            }
        }
        let point = taken.filter(|point| self.eager[point.0 as usize])?;
        let step =
            Parties::from_slice(&[(receiver.id, point), (sender.id, sender.offers[0])]).into();
        machine.allows(configuration, &step).then_some(step)
    }
}

impl Policy for Independent {
    fn at_once(&self, machine: &Machine, from: &State, taken: &[Move]) -> Option<Move> {
        self.allows_more(taken).then(|| self.next(machine, &from.configuration)).flatten()
    }

    /// An independent step stays so until it is taken, and commutes with every other.
    fn is_confluent(&self) -> bool {
        !self.is_cut.get()
    }
}

fn made_channel(program: &Program, thread: &Thread, point: Point) -> Option<Name> {
    thread
        .channel(program, point)
        .filter(|it| program[it.restriction].kind == BinderKind::Restriction)
}

fn points_of(program: &Program, launch: LaunchId) -> impl Iterator<Item = Point> {
    program[launch].sites.iter().flat_map(|&site| program[site].points.iter().copied())
}

/// For each launch, whether it `has` something, or the contents of one of its ambients do.
fn with_contents(program: &Program, has: impl Fn(LaunchId) -> bool) -> Vec<bool> {
    let launches: Vec<_> = program.all_launches().collect();
    // Contents are numbered after the launch of their ambient. Any that were not would count as having it.
    let mut found = vec![true; launches.len()];
    for &launch in launches.iter().rev() {
        let mut ambients = points_of(program, launch).filter(|&point| program[point].is_ambient());
        found[launch.0 as usize] =
            has(launch) || ambients.any(|point| found[program[point].launch.0 as usize]);
    }
    found
}

fn harmless_points(program: &Program, claim: Option<&Claim>) -> Vec<bool> {
    let mut harmless = vec![true; program.points.len()];
    // The sites whose threads help to break the claim, and the points whose threads help to keep it.
    let (mut helps, mut hinders) = (vec![false; program.all_sites().count()], harmless.clone());
    hinders.fill(false);
    for count in claim.map_or(&[][..], |claim| claim.counts()) {
        meter::spend(count.terms.len());
        for goal in &count.goals {
            for (quantity, coefficient) in count.terms.iter() {
                let raises = coefficient.is_positive() == (goal.sign > 0);
                match *quantity {
                    Quantity::Threads(point, _) if raises => {
                        helps[program[point].site.0 as usize] = true
                    }
                    Quantity::Threads(point, _) => hinders[point.0 as usize] = true,
                    // A step counts in the ambient where it is taken, which may change meanwhile.
                    _ if raises && !program.calculus.is_nested() => {}
                    _ => (quantity.kinds().iter().flatten())
                        .for_each(|point| harmless[point.0 as usize] = false),
                }
            }
        }
    }
    let starts_hindrance = with_contents(program, |launch| {
        points_of(program, launch).any(|point| hinders[point.0 as usize])
    });
    for (harmless, code) in harmless.iter_mut().zip(&program.points) {
        *harmless &= !starts_hindrance[code.launch.0 as usize]
            && (code.resource || !helps[code.site.0 as usize]);
    }
    harmless
}

/// For each launch, whether the silent steps that it leads to soon end. The others could flood a state with threads.
fn chains_that_end(program: &Program) -> Vec<bool> {
    let mut ends = vec![false; program.all_launches().count()];
    for _ in 0..LONGEST_CHAIN {
        for launch in program.all_launches() {
            let is_chained = |&point: &Point| {
                let code = &program[point];
                code.is_solitary()
                    && program[code.site].points.len() == 1
                    && !program.is_copy(point)
            };
            let mut next = points_of(program, launch).filter(is_chained);
            ends[launch.0 as usize] = next.all(|point| ends[program[point].launch.0 as usize]);
        }
    }
    ends
}
