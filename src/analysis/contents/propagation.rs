//! Bound propagation: each equality narrows the intervals of its counters, rounding to integers.

use super::Interval;
use super::bounds::Bounds;
use super::memo::Start;
use super::slack::slack;
use super::system::System;
use crate::linear::{Rational, Row, Variable};
use crate::meter;
use std::collections::VecDeque;

/// Rows can push each other's bounds up for ever, so each gets this many visits on average.
const VISITS_PER_ROW: usize = 12;

/// The slack of a row that waits in the queue.
const QUEUED: i32 = -1;

/// A box being narrowed. The methods return `None` once they find it empty.
pub struct Propagation<'a> {
    system: &'a System,
    pub bounds: Bounds,
    /// How many times an interval has shrunk.
    pub narrowings: usize,
    queue: VecDeque<usize>,
    /// For each row, what is left of its [`slack`].
    slacks: Vec<i32>,
}

impl<'a> Propagation<'a> {
    /// Starts from a box that has been through propagation already.
    pub fn resume(system: &'a System, start: &Start) -> Self {
        let (bounds, slacks) = (start.bounds.clone(), start.slacks.to_vec());
        Self { system, bounds, narrowings: 0, queue: VecDeque::new(), slacks }
    }

    /// What [`Self::resume`] needs.
    pub fn pause(mut self) -> Start {
        self.queue.iter().for_each(|&row| self.slacks[row] = 0);
        Start { bounds: self.bounds, slacks: self.slacks.into(), narrowings: self.narrowings }
    }

    /// Starts from the stored box.
    pub fn start(system: &'a System) -> Option<Self> {
        let mut propagation = Self {
            system,
            bounds: Bounds::new(&system.stored),
            narrowings: 0,
            queue: (0..system.rows()).collect(),
            slacks: vec![QUEUED; system.rows()],
        };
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
                    self.queue.push_back(row);
                }
            }
        }
        self.tell_partner(variable)
    }

    /// `y ≥ 1` exactly when `z = 1`.
    fn tell_partner(&mut self, variable: Variable) -> Option<()> {
        let Some(partner) = self.system.partners[variable] else { return Some(()) };
        match self.bounds.get(variable) {
            Interval::ZERO => self.narrow(partner, Interval::ZERO),
            Interval { low: 1.., .. } => self.narrow(partner, Interval::at_least(1)),
            _ => Some(()),
        }
    }

    /// Visits the rows whose variables have changed, until none is left or the visits run out.
    pub fn run(&mut self) -> Option<()> {
        for _ in 0..VISITS_PER_ROW * self.system.rows() {
            let Some(row) = self.queue.pop_front().filter(|_| !meter::is_over()) else { break };
            self.take(row)?;
        }
        Some(())
    }

    /// Visits the shortest of the next few rows, and says whether it had at most `longest` terms.
    pub fn step(&mut self, longest: usize) -> Option<bool> {
        let lengths = self.queue.iter().take(longest).map(|&row| self.system.row(row).len());
        let shortest = lengths.zip(0..).min().filter(|shortest| shortest.0 <= longest);
        let Some(row) = shortest.and_then(|shortest| self.queue.remove(shortest.1)) else {
            return Some(false);
        };
        self.take(row).map(|()| true)
    }

    fn take(&mut self, position: usize) -> Option<()> {
        let row = self.system.row(position);
        meter::spend(1 + row.len() / 2);
        let slack = slack(row, &self.bounds);
        self.slacks[position] = slack.unwrap_or(0);
        if slack.is_none() { self.visit_sides(row) } else { Some(()) }
    }

    /// Narrows by one equation, which the system must imply.
    pub fn visit(&mut self, row: &Row) -> Option<()> {
        meter::spend(1 + row.len() / 2);
        if slack(row, &self.bounds).is_none() { self.visit_sides(row) } else { Some(()) }
    }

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
