//! How paths of capabilities are held in variables, for whoever must compare two of them.
//!
//! A variable that holds a path holds its tag, and has slots with the names in it. A tag stands for
//! the text of a message, so one tag can be different paths, and two tags can be the same path.

use super::indices::Variable;
use crate::syntax::ast::Capability;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct PathEncoding {
    /// Sorted. Each tag with the capabilities of its steps. A step that is only a name has none.
    pub(super) tags: Vec<(Variable, Vec<Option<Capability>>)>,
    pub(super) slots: FxHashMap<Variable, Vec<Variable>>,
    /// Whether some message puts a capability before a variable, as in `<in x>`. If `x` holds a
    /// path, that step is stuck, and its slot keeps the tag of `x` but not the names.
    pub may_nest: bool,
}

impl PathEncoding {
    /// The capabilities of the paths with this tag. `None` if it is a name.
    pub fn shape(&self, label: Variable) -> Option<&[Option<Capability>]> {
        let index = self.tags.binary_search_by_key(&label, |tag| tag.0).ok()?;
        Some(&self.tags[index].1)
    }

    /// The variables that hold the names in a path, step by step. `None` if it never holds one.
    pub fn slots(&self, variable: Variable) -> Option<&[Variable]> {
        self.slots.get(&variable).map(Vec::as_slice)
    }
}
