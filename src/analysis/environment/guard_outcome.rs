//! The outcomes of the guards of a step. The paper has no guards, so its steps have one outcome.
//!
//! A step that launches `[x = y] P` is taken twice: with `x = y` and `P`, and with `x ≠ y` alone.

use super::{Molecule, NameNode, Set};
use crate::meter;

/// Past this many outcomes of its guards, a step leaves the other guards undecided.
const MOST_OUTCOMES: usize = 24;

/// A guard, over the molecule.
#[derive(Clone)]
pub(super) struct Test {
    pub left: NameNode,
    pub right: NameNode,
    /// As in a [`Guard`](crate::program::Guard).
    pub family: Option<Set>,
    pub equal: bool,
    pub outer: Option<usize>,
}

/// Whether a guarded thread is launched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    No,
    Maybe,
    Yes,
}

/// One outcome of the step's guards.
#[derive(Clone)]
pub struct GuardOutcome<'a> {
    pub molecule: Molecule<'a>,
    passed: Vec<Presence>,
}

impl<'a> GuardOutcome<'a> {
    /// Each of `tests` must come after the one around it.
    pub(super) fn split(mut molecule: Molecule<'a>, tests: &[Test]) -> Vec<Self> {
        if !molecule.sync() {
            return Vec::new();
        }
        let mut outcomes = vec![GuardOutcome { molecule, passed: Vec::new() }];
        for test in tests {
            meter::spend(4 * outcomes.len());
            if meter::is_over() {
                return Vec::new();
            }
            let mut room = MOST_OUTCOMES - outcomes.len();
            for mut outcome in std::mem::take(&mut outcomes) {
                let outer = outcome.presence(test.outer);
                let own = match test.compare(&outcome.molecule) {
                    _ if outer == Presence::No => Presence::No,
                    Some(equal) if equal == test.equal => Presence::Yes,
                    Some(_) => Presence::No,
                    None if room == 0 => Presence::Maybe,
                    None => {
                        room -= 1;
                        let mut failing = outcome.clone();
                        if test.assume(&mut failing.molecule, false) {
                            failing.passed.push(Presence::No);
                            outcomes.push(failing);
                        }
                        if !test.assume(&mut outcome.molecule, true) {
                            continue;
                        }
                        Presence::Yes
                    }
                };
                outcome.passed.push(own.min(outer));
                outcomes.push(outcome);
            }
        }
        outcomes
    }

    /// Whether `test` and those around it succeed.
    pub fn presence(&self, test: Option<usize>) -> Presence {
        test.map_or(Presence::Yes, |test| self.passed[test])
    }
}

impl Test {
    fn compare(&self, molecule: &Molecule) -> Option<bool> {
        let Some(family) = &self.family else { return molecule.compare(self.left, self.right) };
        let labels = molecule.labels(self.left);
        Some(family.includes(labels)).filter(|&inside| inside || !family.meets(labels))
    }

    /// Assumes that the test succeeds, or fails, and says whether it can.
    pub fn assume(&self, molecule: &mut Molecule, succeeds: bool) -> bool {
        if let Some(family) = &self.family {
            let labels = molecule.labels(self.left).iter();
            let kept = labels
                .filter(|&label| family.contains(label) == (succeeds == self.equal))
                .collect();
            molecule.restrict(self.left, &kept);
        } else if succeeds == self.equal {
            molecule.equate(self.left, self.right);
        } else {
            molecule.separate(self.left, self.right);
        }
        molecule.sync()
    }
}
