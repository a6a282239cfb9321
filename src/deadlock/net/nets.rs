//! The nets of one assertion, each built when it is first asked for.

use super::build::build;
use super::{Lighting, StepNet};
use crate::nets::spotlight::KnownInvariant;
use crate::program::Program;
use crate::properties::kinds::NeverStuck;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

pub struct StepNets<'a> {
    pub program: &'a Program,
    pub watched: &'a NeverStuck,
    invariants: &'a [KnownInvariant<'a>],
    built: RefCell<FxHashMap<Lighting, Option<Rc<StepNet>>>>,
}

impl<'a> StepNets<'a> {
    pub fn new(
        program: &'a Program,
        watched: &'a NeverStuck,
        invariants: &'a [KnownInvariant<'a>],
    ) -> Self {
        Self { program, watched, invariants, built: RefCell::default() }
    }

    /// `None` if the calculus has ambients, if the net is too large, or if the meter was over.
    pub fn get(&self, lighting: Lighting) -> Option<Rc<StepNet>> {
        if self.program.calculus.is_nested() {
            return None;
        }
        let build = || build(self.program, self.watched, lighting, self.invariants).map(Rc::new);
        self.built.borrow_mut().entry(lighting).or_insert_with(build).clone()
    }
}
