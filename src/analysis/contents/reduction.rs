//! The reduction between intervals and equalities, under assumptions (sections 9.1 and 9.3.1 of the paper).
//!
//! Every class gets bound propagation. In a small class, fixed counters are also eliminated from the
//! equalities, which gives new rows to propagate over, and a linear program looks for emptiness. A
//! large class has too many guards for that.

use super::bounds::Bounds;
use super::local_reduction::LocalReduction;
use super::memo::{Alive, Assumption, Assumptions, Start};
use super::propagation::Propagation;
use super::system::System;
use super::{Counter, Interval, Kind};
use crate::linear::{Simplex, Tableau, Variable};
use crate::meter;
use std::borrow::Cow;
use std::rc::Rc;

const ELIMINATION_ROUNDS: usize = 4;
/// A longer guard is that of a choice, whose branches are needed together.
const MOST_HALVES: usize = 4;

/// The valuations of an element that satisfy some assumptions: its equalities, and a narrower box.
#[derive(Clone)]
pub struct Reduced {
    pub(super) system: Rc<System>,
    pub(super) assumptions: Assumptions,
    pub(super) bounds: Bounds,
}

impl Reduced {
    pub(super) fn new(system: &Rc<System>, given: &[(Counter, Interval)]) -> Option<Self> {
        let mut assumptions = Assumptions::new();
        for &(counter, interval) in given {
            match system.variable(counter) {
                Some(variable) => assumptions.push((variable, interval)),
                None if interval.contains(0) => {}
                None => return None,
            }
        }
        let bounds = reduce(system, &assumptions)?;
        Some(Self { system: Rc::clone(system), assumptions, bounds })
    }

    /// Whether a linear program shows it to be empty. Only a small class is asked.
    pub(super) fn is_refuted(&self) -> bool {
        self.system.is_small()
            && Simplex::feasible(Tableau::new(&self.system.state_equations), &self.bounds.to_vec())
                .is_none()
    }

    /// How many intervals it does not share with other reductions.
    pub fn size(&self) -> usize {
        self.bounds.size()
    }

    pub fn interval(&self, counter: Counter) -> Interval {
        self.system.variable(counter).map_or(Interval::ZERO, |variable| self.bounds.get(variable))
    }
}

fn reduce(system: &System, assumptions: &[Assumption]) -> Option<Bounds> {
    meter::spend(20 + system.rows() / 16);
    let (common, guard): (Assumptions, Assumptions) =
        assumptions.iter().copied().partition(|(variable, _)| system.is(*variable, Kind::Born));
    let shared = shared(system, &common)?;
    if guard.is_empty() {
        return Some(shared.bounds);
    }
    let from_shared = |guard| assume(Propagation::resume(system, &shared), guard);
    if system.is_small() {
        return Some(refine(from_shared(&guard)?, system)?.bounds);
    }

    if born(system).is_some_and(|born| common[..] == [born]) && is_refuted_locally(system, &guard) {
        return None;
    }
    // Guards are pairs from a short list. Starting from the half with most consequences leaves
    // little to do for each pair.
    let mut best = Start { narrowings: 0, ..shared.clone() };
    let halves = if (2..=MOST_HALVES).contains(&guard.len()) { &guard[..] } else { &[] };
    for half in halves.chunks(1) {
        let key: Assumptions = common.iter().chain(half).copied().collect();
        let start = remember(system, &key, || from_shared(half))?;
        if start.narrowings > best.narrowings {
            best = start;
        }
    }
    Some(assume(Propagation::resume(system, &best), &guard)?.bounds)
}

fn is_refuted_locally(system: &System, guard: &[Assumption]) -> bool {
    let Some(alive) = alive(system).filter(|_| guard.len() <= MOST_HALVES) else { return false };
    let mut local = LocalReduction::new(system, alive);
    let mut reduce = || {
        for &(variable, interval) in guard {
            let position = local.follow(variable);
            local.narrow(position, interval)?;
        }
        while local.step()? {}
        Some(())
    };
    reduce().is_none()
}

fn born(system: &System) -> Option<Assumption> {
    Some((system.variable(Counter::BORN)?, Interval::exactly(1)))
}

/// `None` if no class is born.
pub(super) fn alive(system: &System) -> Option<&Alive> {
    let reduce = || Some(Alive::new(shared(system, &[born(system)?])?.bounds, system.rows()));
    system.alive.get_or_init(reduce).as_ref()
}

/// The reduction under assumptions on `born` alone, which all guards start from.
fn shared(system: &System, common: &[Assumption]) -> Option<Start> {
    remember(system, common, || {
        let propagation = assume(Propagation::start(system)?, common)?;
        if system.is_small() { refine(propagation, system) } else { Some(propagation) }
    })
}

fn remember<'a>(
    system: &'a System,
    key: &[Assumption],
    compute: impl FnOnce() -> Option<Propagation<'a>>,
) -> Option<Start> {
    if let Some(known) = system.memo.0.borrow().get(key) {
        return known.clone();
    }
    let start = compute().map(Propagation::pause);
    // One that was cut short is sound, but a later one may do better.
    if !meter::is_over() {
        system.memo.0.borrow_mut().insert(key.into(), start.clone());
    }
    start
}

fn assume<'a>(
    mut propagation: Propagation<'a>,
    assumptions: &[Assumption],
) -> Option<Propagation<'a>> {
    for &(variable, interval) in assumptions {
        propagation.narrow(variable, interval)?;
    }
    propagation.run()?;
    Some(propagation)
}

/// Finds what no single row of the system shows.
fn refine<'a>(mut propagation: Propagation<'a>, system: &System) -> Option<Propagation<'a>> {
    let mut tableau = Tableau::new(system.solved.rows());
    for _ in 0..ELIMINATION_ROUNDS {
        eliminate_fixed(&mut tableau, &propagation.bounds);
        let before = propagation.narrowings;
        for line in &tableau.lines {
            if let Cow::Owned(new_row) = &line.row {
                propagation.visit(new_row)?;
            }
        }
        if propagation.narrowings == before {
            break;
        }
        propagation.run()?;
    }
    Some(propagation)
}

/// Solves each line whose basic variable is fixed for its highest variable that is not. Equalities
/// that hold only now that some counters are fixed become lines of their own.
fn eliminate_fixed(tableau: &mut Tableau, bounds: &Bounds) {
    let is_open = |&variable: &Variable| !bounds.get(variable).is_fixed();
    for position in 0..tableau.lines.len() {
        let line = &tableau.lines[position];
        if is_open(&line.basic) {
            continue;
        }
        let highest = line.row.keys().rfind(is_open);
        if let Some(entering) = highest {
            tableau.pivot(position, entering);
        }
    }
}
