//! The reductions of one element that many guards start from.

use super::Interval;
use super::bounds::Bounds;
use super::row_sums::RowSums;
use crate::linear::Variable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

pub type Assumption = (Variable, Interval);
pub type Assumptions = SmallVec<[Assumption; 3]>;

/// `None` is an empty one.
#[derive(Default)]
pub struct Memo(pub RefCell<FxHashMap<Assumptions, Option<Start>>>);

#[derive(Clone)]
pub struct Start {
    pub bounds: Bounds,
    /// The [slack](super::row_sums::RowSums::slack) of each row.
    pub slacks: Rc<[i32]>,
    /// The work that starting here saves.
    pub narrowings: usize,
}

/// The reduction of a class that is born, and the sums of each row in it.
pub struct Alive {
    pub bounds: Bounds,
    pub sums: Vec<OnceCell<Option<RowSums>>>,
}

impl Alive {
    pub fn new(bounds: Bounds, rows: usize) -> Self {
        Self { bounds, sums: vec![OnceCell::new(); rows] }
    }
}
