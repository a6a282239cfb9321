//! The values that one class takes over the iterates.
//!
//! A large class mostly gains a few counters in each. So only some of its earlier versions are stored
//! whole, and the others as a patch on the one before them that is.

use crate::analysis::contents::{Contents, Counter, Interval, Patch};
use crate::meter;
use std::rc::Rc;

/// A version with fewer intervals and terms is stored whole.
const LARGE: usize = 200;

/// The contents of a class from one iterate on. They include the class that is not born yet.
pub struct ClassVersion {
    pub since: usize,
    whole: Rc<Contents>,
    /// If there is one, `whole` is an earlier version.
    patch: Option<Box<Patch>>,
    /// The counters that widening moved, each with its interval before widening.
    pub widened: Vec<(Counter, Interval)>,
}

impl ClassVersion {
    pub fn new(since: usize, contents: Contents, widened: Vec<(Counter, Interval)>) -> Self {
        Self { since, whole: Rc::new(contents), patch: None, widened }
    }

    /// Those of the last version cost nothing. Others may be built at each call.
    pub fn contents(&self) -> Rc<Contents> {
        match &self.patch {
            Some(patch) => Rc::new(self.whole.patched(patch)),
            None => Rc::clone(&self.whole),
        }
    }

    /// Frees what reductions have stored.
    pub fn release(&self) {
        self.whole.release();
    }
}

#[derive(Default)]
pub(super) struct ClassVersions {
    pub all: Vec<ClassVersion>,
    /// The size of the patches since the last earlier version that is whole.
    patched: usize,
}

impl ClassVersions {
    pub fn at(&self, iterate: usize) -> Option<&ClassVersion> {
        match self.all.last() {
            Some(last) if last.since <= iterate => Some(last),
            _ => self.all[..self.all.partition_point(|version| version.since <= iterate)].last(),
        }
    }

    /// Adds the next version, and says by how much the one before has shrunk.
    pub fn push(&mut self, version: ClassVersion) -> usize {
        self.all.last().inspect(|last| last.release());
        self.all.push(version);
        let [.., earlier, old, _] = &mut self.all[..] else { return 0 };
        let size = old.whole.size();
        if size < LARGE {
            return 0;
        }
        meter::spend(size / 2);
        let patch = old.whole.patch_from(&earlier.whole);
        self.patched += patch.size();
        if self.patched >= size {
            self.patched = 0;
            return 0;
        }
        let saved = size - patch.size();
        (old.whole, old.patch) = (Rc::clone(&earlier.whole), Some(Box::new(patch)));
        saved
    }
}
