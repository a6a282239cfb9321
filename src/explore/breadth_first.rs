//! The states of a space, nearest first, so that a violating run is a shortest one.

use crate::meter;
use std::ops::ControlFlow;

const WORK_BETWEEN_ASKS: u64 = 4_000;

/// Asked often, with the number of states so far, whether to go on.
pub type Proceed<'a> = &'a mut dyn FnMut(usize) -> bool;

pub struct Limits<'a> {
    pub states: usize,
    /// About the most memory that the states may take.
    pub bytes: usize,
    pub proceed: Proceed<'a>,
}

impl Limits<'_> {
    /// Whether to go on. Asking reads the clock, so it asks only once the meter has reached `due`.
    pub(super) fn allow(&mut self, found: usize, due: &mut u64) -> bool {
        if meter::work() < *due {
            return true;
        }
        *due = meter::work() + WORK_BETWEEN_ASKS;
        (self.proceed)(found)
    }
}

/// States are numbered from 0, the start, as they are found. Edges come in the order of `from`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    /// Whether this is the first edge to reach `to`.
    pub is_new: bool,
}

/// Why an exploration ends before its states do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The space can give the run.
    Violation,
    Limit,
    Visitor,
    /// The system cannot be packed after all.
    Unpackable,
}

pub trait Space {
    /// What a visitor is told of an edge.
    type Step;

    /// How many states it has found.
    fn found(&self) -> usize;

    /// Visits the edges out of the first state that is not yet expanded, which is `from`. A plain space may
    /// leave out some that are not new.
    fn expand(
        &mut self,
        from: u32,
        limits: &mut Limits,
        visit: &mut impl FnMut(Edge, &Self::Step) -> ControlFlow<()>,
    ) -> ControlFlow<Stop>;

    /// Whether configurations that it takes for one state have the same futures.
    fn is_exact(&self) -> bool;
}

#[derive(Clone, Copy)]
pub struct Exploration {
    pub configurations: usize,
    /// No shorter run breaks the claim.
    pub depth: usize,
    pub stop: Option<Stop>,
    /// Whether it visited every configuration that the policy stops at, and none breaks the claim.
    pub exhaustive: bool,
}

pub fn breadth_first<S: Space>(
    space: &mut S,
    mut limits: Limits,
    mut visit: impl FnMut(Edge, &S::Step) -> ControlFlow<()>,
) -> Exploration {
    let (mut from, mut level_end, mut depth, mut stop) = (0, 0, 0, None);
    while from < space.found() && stop.is_none() {
        if from == level_end {
            (depth, level_end) = (depth + 1, space.found());
        }
        stop = space.expand(from as u32, &mut limits, &mut visit).break_value();
        from += 1;
    }
    let exhaustive = stop.is_none() && space.is_exact();
    Exploration { configurations: space.found(), depth, stop, exhaustive }
}
