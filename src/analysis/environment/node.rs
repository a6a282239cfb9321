//! The paper's formal variables (section 8.3): the names and markers that a molecule speaks of.

/// Nodes are numbered in the order in which they are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameNode(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkerNode(pub(super) u32);

impl MarkerNode {
    pub const EMPTY: MarkerNode = MarkerNode(0);
}
