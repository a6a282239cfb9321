//! What no renaming changes in a thread, as one number.

use super::{Marker, Name};
use crate::program::SiteId;
use rustc_hash::FxHashMap;

/// A site with the restriction of each name that is held there, and whether the top level made that name.
#[derive(Clone, Copy, Debug)]
pub struct Shape(pub u32);

#[derive(Default)]
pub(super) struct Shapes {
    known: FxHashMap<Box<[u32]>, Shape>,
    key: Vec<u32>,
}

impl Shapes {
    pub fn of(&mut self, site: SiteId, environment: &[Name]) -> Shape {
        let label = |name: &Name| 2 * name.restriction.0 + u32::from(name.marker == Marker::EMPTY);
        self.key.clear();
        self.key.push(site.0);
        self.key.extend(environment.iter().map(label));
        self.known.get(&self.key[..]).copied().unwrap_or_else(|| {
            let shape = Shape(self.known.len() as u32);
            self.known.insert(self.key[..].into(), shape);
            shape
        })
    }
}
