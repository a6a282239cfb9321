//! A reduction that follows only the few counters of one step.
//!
//! It reads each row's sums and not its terms, so its cost does not grow with the class. A full
//! reduction could only narrow the box further.

use super::Interval;
use super::counter::of_partner;
use super::memo::Alive;
use super::row_sums::RowSums;
use super::system::System;
use crate::linear::{Rational, Variable};
use crate::meter;
use smallvec::SmallVec;

const MOST_VISITS: usize = 48;

struct Followed<'a> {
    variable: Variable,
    /// Those that mention it, in order. None if it is fixed, as it can then gain and give nothing.
    rows: &'a [usize],
    /// Its interval in the sums, and now.
    summed: Interval,
    interval: Interval,
    /// Whether its rows have yet to hear of that.
    is_pending: bool,
}

/// The methods return `None` once they find it empty.
pub struct LocalReduction<'a> {
    system: &'a System,
    alive: &'a Alive,
    followed: SmallVec<[Followed<'a>; 10]>,
    visits: usize,
}

impl<'a> LocalReduction<'a> {
    pub fn new(system: &'a System, alive: &'a Alive) -> Self {
        Self { system, alive, followed: SmallVec::new(), visits: 0 }
    }

    /// Lets a variable be narrowed, and gives its position.
    pub fn follow(&mut self, variable: Variable) -> usize {
        self.position(variable).unwrap_or_else(|| {
            let summed = self.alive.bounds.get(variable);
            let rows = if summed.is_fixed() { &[] } else { &self.system.uses[variable][..] };
            self.followed.push(Followed {
                variable,
                rows,
                summed,
                interval: summed,
                is_pending: false,
            });
            self.followed.len() - 1
        })
    }

    fn position(&self, variable: Variable) -> Option<usize> {
        self.followed.iter().position(|entry| entry.variable == variable)
    }

    pub fn interval(&self, position: usize) -> Interval {
        self.followed[position].interval
    }

    pub fn narrow(&mut self, position: usize, limit: Interval) -> Option<()> {
        let entry = &mut self.followed[position];
        let new = entry.interval.meet(limit)?;
        if new == entry.interval {
            return Some(());
        }
        (entry.interval, entry.is_pending) = (new, true);
        match (self.system.partners[entry.variable], of_partner(new)) {
            (Some(partner), Some(limit)) => {
                let partner = self.follow(partner);
                self.narrow(partner, limit)
            }
            _ => Some(()),
        }
    }

    /// Visits the rows of one variable that has been narrowed, and says whether there was one.
    pub fn step(&mut self) -> Option<bool> {
        let pending = self.followed.iter_mut().filter(|entry| entry.is_pending);
        let Some(next) = pending.min_by_key(|entry| entry.rows.len()) else {
            return Some(false);
        };
        next.is_pending = false;
        for &row in next.rows {
            if self.visits == MOST_VISITS {
                return Some(false);
            }
            self.visits += 1;
            self.visit(row)?;
        }
        Some(true)
    }

    fn visit(&mut self, position: usize) -> Option<()> {
        meter::spend(1 + self.followed.len() / 3);
        let mut members = SmallVec::<[usize; 10]>::new();
        for (own, entry) in self.followed.iter().enumerate() {
            if entry.rows.binary_search(&position).is_ok() {
                members.push(own);
            }
        }
        if members.len() < 2 {
            return Some(());
        }
        let (row, mut terms) = (self.system.row(position), SmallVec::<[_; 6]>::new());
        for own in members {
            let Followed { variable, summed, interval, .. } = self.followed[own];
            let Some(coefficient) = row.get(variable).and_then(Rational::to_i32) else {
                return Some(());
            };
            terms.push((own, coefficient, summed, interval));
        }
        let sums = self.alive.sums[position].get_or_init(|| {
            meter::spend(row.len() / 2);
            RowSums::new(row, &self.alive.bounds)
        });
        let sums = sums.and_then(|mut sums| {
            for &(_, coefficient, summed, interval) in &terms {
                sums.replace(coefficient, summed, interval)?;
            }
            Some(sums)
        });
        let Some(sums) = sums else { return Some(()) };
        if !sums.is_possible() {
            return None;
        }
        for &(own, coefficient, _, interval) in &terms {
            self.narrow(own, sums.narrowed(coefficient, interval)?)?;
        }
        Some(())
    }
}
