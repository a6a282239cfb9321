//! Bound propagation: each equality narrows the intervals of its counters, rounding to integers.

use super::Interval;
use super::bounds::Bounds;
use super::counter::of_partner;
use super::memo::Start;
use super::row_sums::RowSums;
use super::system::System;
use crate::linear::{Rational, Row, Variable};
use crate::meter;
use smallvec::SmallVec;
use std::collections::VecDeque;

/// Rows can push each other's bounds up for ever, so each gets this many visits on average.
const VISITS_PER_ROW: usize = 12;

/// The slack of a row that waits in the queue.
const QUEUED: i32 = -1;

/// A longer row waits until no shorter one is left, or it would be read again after each of them.
const SHORT_ROW: usize = 24;

/// The short rows to visit, and the long ones.
#[derive(Default)]
struct Queue([VecDeque<usize>; 2]);

impl Queue {
    fn push(&mut self, system: &System, row: usize) {
        self.0[usize::from(system.row(row).len() > SHORT_ROW)].push_back(row);
    }

    fn pop(&mut self) -> Option<usize> {
        self.0[0].pop_front().or_else(|| self.0[1].pop_front())
    }
}

/// A box being narrowed. The methods return `None` once they find it empty.
pub struct Propagation<'a> {
    system: &'a System,
    pub bounds: Bounds,
    /// How many times an interval has shrunk.
    pub narrowings: usize,
    queue: Queue,
    /// For each row, what is left of its [slack](RowSums::slack).
    slacks: Vec<i32>,
}

impl<'a> Propagation<'a> {
    /// Starts from a box that has been through propagation already.
    pub fn resume(system: &'a System, start: &Start) -> Self {
        let (bounds, slacks) = (start.bounds.clone(), start.slacks.to_vec());
        Self { system, bounds, narrowings: 0, queue: Queue::default(), slacks }
    }

    /// What [`Self::resume`] needs.
    pub fn pause(mut self) -> Start {
        self.queue.0.iter().flatten().for_each(|&row| self.slacks[row] = 0);
        Start { bounds: self.bounds, slacks: self.slacks.into(), narrowings: self.narrowings }
    }

    /// Starts from the stored box.
    pub fn start(system: &'a System) -> Option<Self> {
        let mut propagation = Self {
            system,
            bounds: Bounds::new(&system.stored),
            narrowings: 0,
            queue: Queue::default(),
            slacks: vec![QUEUED; system.rows()],
        };
        (0..system.rows()).for_each(|row| propagation.queue.push(system, row));
        (0..system.variables()).try_for_each(|variable| propagation.tell_partner(variable))?;
        Some(propagation)
    }

    /// Intersects a variable's interval with `limit`.
    pub fn narrow(&mut self, variable: Variable, limit: Interval) -> Option<()> {
        let old = self.bounds.get(variable);
        let new = old.meet(limit)?;
        if new == old {
            return Some(());
        }
        self.bounds.set(variable, new);
        self.narrowings += 1;
        meter::spend(1 + self.system.uses[variable].len() / 4);
        let lowered = match (old.high, new.high) {
            (Some(old), Some(new)) => old - new,
            (old, new) => {
                if old == new {
                    0
                } else {
                    u64::MAX
                }
            }
        };
        let loss = i32::try_from(lowered.saturating_add(new.low - old.low)).unwrap_or(i32::MAX);
        for &row in &self.system.uses[variable] {
            let left = &mut self.slacks[row];
            if *left != QUEUED {
                *left = (*left - loss).max(QUEUED);
                if *left == QUEUED {
                    self.queue.push(self.system, row);
                }
            }
        }
        self.tell_partner(variable)
    }

    fn tell_partner(&mut self, variable: Variable) -> Option<()> {
        let Some(partner) = self.system.partners[variable] else { return Some(()) };
        of_partner(self.bounds.get(variable)).map_or(Some(()), |limit| self.narrow(partner, limit))
    }

    /// Visits the rows whose variables have changed, until none is left or the visits run out.
    pub fn run(&mut self) -> Option<()> {
        for _ in 0..VISITS_PER_ROW * self.system.rows() {
            let Some(row) = self.queue.pop().filter(|_| !meter::is_over()) else { break };
            self.take(row)?;
        }
        Some(())
    }

    fn take(&mut self, position: usize) -> Option<()> {
        let row = self.system.row(position);
        meter::spend(1 + row.len() / 2);
        let sums = RowSums::new(row, &self.bounds);
        let slack = sums.and_then(|sums| sums.slack());
        self.slacks[position] = slack.unwrap_or(0);
        if slack.is_none() { self.narrow_by(row, sums) } else { Some(()) }
    }

    /// Narrows by one equation, which the system must imply.
    pub fn visit(&mut self, row: &Row) -> Option<()> {
        meter::spend(1 + row.len() / 2);
        let sums = RowSums::new(row, &self.bounds);
        if sums.and_then(|sums| sums.slack()).is_none() {
            self.narrow_by(row, sums)
        } else {
            Some(())
        }
    }

    fn narrow_by(&mut self, row: &Row, sums: Option<RowSums>) -> Option<()> {
        let Some(sums) = sums else { return self.visit_sides(row) };
        meter::spend(row.len() / 2);
        if !sums.is_possible() {
            return None;
        }
        // Narrowing one variable may narrow its partner, which the sums would not know.
        let mut limits = SmallVec::<[_; 8]>::new();
        for (variable, coefficient) in row.terms() {
            let old = self.bounds.get(*variable);
            if !old.is_fixed() {
                let new = sums.narrowed(coefficient.to_i32().expect("it was summed"), old)?;
                if new != old {
                    limits.push((*variable, new));
                }
            }
        }
        limits.iter().try_for_each(|&(variable, limit)| self.narrow(variable, limit))
    }

    /// The same in exact arithmetic, for any row.
    fn visit_sides(&mut self, row: &Row) -> Option<()> {
        meter::spend(2 * row.len());
        self.visit_side(row, true)?;
        self.visit_side(row, false)
    }

    /// Narrows by the inequality that the terms of one sign weigh at most as much as the others.
    fn visit_side(&mut self, row: &Row, positive: bool) -> Option<()> {
        // The most by which the heavy side can exceed the light one, but for an unbounded term.
        let mut room = Rational::ZERO;
        let mut unbounded = None;
        for (variable, coefficient) in row.terms() {
            let Interval { low, high } = self.bounds.get(*variable);
            let is_light = coefficient.is_positive() == positive;
            match if is_light { Some(low) } else { high } {
                Some(0) => {}
                Some(bound) => room.add_product(coefficient, &bound.into()),
                None if unbounded.is_some() => return Some(()),
                None => unbounded = Some((*variable, coefficient)),
            }
        }
        if positive {
            room = -&room;
        }

        if let Some((variable, coefficient)) = unbounded {
            if !room.is_negative() {
                return Some(());
            }
            let low = (&-&room / &coefficient.abs()).ceil().to_u64().unwrap_or(u64::MAX);
            return self.narrow(variable, Interval::at_least(low));
        }
        if room.is_negative() {
            return None;
        }
        // A partner in this row may narrow meanwhile. Measuring from its new bound only gives it
        // more play than it has, which is sound.
        for (variable, coefficient) in row.terms() {
            let Interval { low, high } = self.bounds.get(*variable);
            if high == Some(low) {
                continue;
            }
            let Some(play) = (&room / &coefficient.abs()).floor().to_u64() else { continue };
            let limit = if coefficient.is_positive() == positive {
                Interval { low, high: low.checked_add(play) }
            } else {
                Interval::at_least(high.map_or(0, |high| high.saturating_sub(play)))
            };
            self.narrow(*variable, limit)?;
        }
        Some(())
    }
}
