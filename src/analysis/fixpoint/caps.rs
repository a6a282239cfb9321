//! What keeps an analysis within memory. Past one of these it stops, and proves nothing.

use crate::analysis::partition::cases::MOST_CLASSES;
use crate::program::{Point, Program};

/// n inputs and n outputs on a channel make n² kinds of step, each of which costs about 1 KB.
pub const MOST_STEPS: usize = 500_000;
/// The intervals and terms of all the iterates of one model, at some 30 bytes each.
pub const MOST_TERMS: usize = 16_000_000;
/// Those that one iterate adds. Reducing them takes several times their own memory.
pub const MOST_NEW_TERMS: usize = 5_000_000;
/// Those of a cache. What it forgets is computed again.
pub const MOST_CACHED_TERMS: usize = 4_000_000;
/// Those of whole reductions, each of which serves few steps.
pub const MOST_RECENT_TERMS: usize = 400_000;
/// The names in one thread. Relating them costs the square of their number.
const MOST_WIDTH: usize = 6_000;
/// Those of a choice count once more for each of its branches that has a guard.
const MOST_SLOTS: usize = 4_500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cap {
    Steps,
    Classes,
    Terms,
    NewTerms,
    Width,
    Slots,
}

impl Cap {
    pub fn limit(self) -> usize {
        match self {
            Cap::Steps => MOST_STEPS,
            Cap::Classes => MOST_CLASSES,
            Cap::Terms => MOST_TERMS,
            Cap::NewTerms => MOST_NEW_TERMS,
            Cap::Width => MOST_WIDTH,
            Cap::Slots => MOST_SLOTS,
        }
    }

    /// Whether another partition would meet it too.
    pub fn is_general(self) -> bool {
        !matches!(self, Cap::Classes | Cap::NewTerms)
    }

    /// The cap that the program itself is past, if any.
    pub(super) fn of(program: &Program) -> Option<Cap> {
        let has_own = |&point: &Point| {
            program[point].condition.is_some() || program[program[point].site].points[0] == point
        };
        let widths =
            || program.all_points().filter(has_own).map(|point| program.interface(point).len());
        if widths().any(|width| width > MOST_WIDTH) {
            return Some(Cap::Width);
        }
        (widths().sum::<usize>() > MOST_SLOTS).then_some(Cap::Slots)
    }
}
