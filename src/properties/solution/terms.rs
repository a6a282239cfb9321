//! The terms of a long sum, by the names that each can be on.

use crate::analysis::environment::Set;
use crate::program::{Point, Variable};
use crate::properties::{Quantity, Terms};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The terms of a sum that count threads on names of each restriction, and then its other terms.
pub(super) struct TermIndex {
    pub terms: Terms,
    pub by_label: FxHashMap<Variable, Vec<usize>>,
    pub everywhere: Vec<usize>,
}

impl TermIndex {
    pub fn new<'a>(terms: &Terms, labels: impl Fn(Point, Variable) -> Option<&'a Set>) -> Self {
        let (mut by_label, mut everywhere) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (index, (quantity, _)) in terms.iter().enumerate() {
            match *quantity {
                Quantity::Threads(point, Some(variable)) => {
                    for label in labels(point, variable).into_iter().flat_map(Set::iter) {
                        by_label.entry(Variable(label)).or_default().push(index);
                    }
                }
                _ => everywhere.push(index),
            }
        }
        Self { terms: Rc::clone(terms), by_label, everywhere }
    }
}
