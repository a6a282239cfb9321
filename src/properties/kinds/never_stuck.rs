//! `assert never stuck l` and `assert no deadlock`.
//!
//! A thread is stuck in a configuration if no run from there has a step that it takes part in. One
//! configuration does not show that, so only the provers of `deadlock` answer this kind.

use crate::program::{Action, Point, Program};
use crate::properties::Property;

/// A thread is watched if it offers one of `points` and none of `excused`. Both are sorted.
#[derive(Clone)]
pub struct NeverStuck {
    points: Vec<Point>,
    excused: Vec<Point>,
    /// Whether it is written `no deadlock`, to which points can be added after `except`.
    pub is_general: bool,
}

impl Property for NeverStuck {}

impl NeverStuck {
    /// `never stuck`.
    pub fn only(points: Vec<Point>) -> Self {
        Self { points, excused: Vec::new(), is_general: false }
    }

    /// `no deadlock`.
    pub fn all_but(program: &Program, excused: Vec<Point>) -> Self {
        let points = program.all_points().filter(|&point| !may_stay(program, point)).collect();
        Self { points, excused, is_general: true }
    }

    /// Whether a thread with these offers is watched.
    pub fn covers(&self, offers: &[Point]) -> bool {
        let meets = |list: &[Point]| offers.iter().any(|point| list.binary_search(point).is_ok());
        meets(&self.points) && !meets(&self.excused)
    }

    /// Whether it is watched, or waits so that a watched thread may be waiting for it.
    pub fn concerns(&self, program: &Program, offers: &[Point]) -> bool {
        self.covers(offers) || !offers.iter().all(|&point| may_stay(program, point))
    }

    pub fn excused(&self) -> &[Point] {
        &self.excused
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }
}

/// Whether it is no fault for a thread to stand at this point for ever.
fn may_stay(program: &Program, point: Point) -> bool {
    let code = &program[point];
    match code.action {
        Action::Output { .. } => program[code.launch].sites.is_empty(),
        Action::Expect { stays, .. } => stays,
        Action::Inert => true,
        _ => code.resource || code.is_ambient() || !code.is_thread(),
    }
}
