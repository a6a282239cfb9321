//! The reductions of one element that many guards start from.

use super::Interval;
use super::bounds::Bounds;
use crate::linear::Variable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::rc::Rc;

pub type Assumption = (Variable, Interval);
pub type Assumptions = SmallVec<[Assumption; 3]>;

/// `None` is an empty one.
#[derive(Default)]
pub struct Memo(pub RefCell<FxHashMap<Assumptions, Option<Start>>>);

#[derive(Clone)]
pub struct Start {
    pub bounds: Bounds,
    /// The [`slack`](super::slack::slack) of each row.
    pub slacks: Rc<[i32]>,
    /// The work that starting here saves.
    pub narrowings: usize,
}
