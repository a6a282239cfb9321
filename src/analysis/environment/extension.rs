//! How a further domain joins the product of labels, equalities and markers. The paper has none.
//!
//! An extension has two halves: one is stored in each atom, and the other works in the molecule of
//! a step. The launch of the system is given one, and each atom passes it on from there.
//! It may speak of names that a thread does not hold, by adding classes after those of the variables.

use super::{NameNode, Set};
use crate::program::{Program, Variable};
use std::any::Any;
use std::fmt::Debug;
use std::rc::Rc;

/// What an extension sees of an atom.
#[derive(Clone, Copy)]
pub struct Extended<'a> {
    /// Those of each class.
    pub labels: &'a [Set],
    pub extension: &'a dyn AtomExtension,
}

/// What an extension sees of a molecule.
pub trait Names {
    fn program(&self) -> &Program;
    fn representative(&self, node: NameNode) -> NameNode;
    fn labels(&self, node: NameNode) -> &Set;
}

/// In each method, `labels` are those of the atom's own classes.
pub trait AtomExtension: Any + Debug {
    /// As [`Atom::size`](super::Atom::size).
    fn size(&self) -> usize;

    /// Gives each class that it added the class of `other` that is the same name. `None` if there is none.
    fn match_classes(
        &self,
        labels: &[Set],
        other: Extended,
        image: &mut [Option<u32>],
    ) -> Option<()>;

    /// Whether all that it says, `other` says of the classes in `image`.
    fn includes(&self, other: Extended, image: &[u32]) -> bool;

    /// What both say. Each class of the result is one of `pairs`, to which it may add.
    fn join(
        &self,
        labels: &[Set],
        other: Extended,
        pairs: &mut Vec<(u32, u32)>,
    ) -> Rc<dyn AtomExtension>;

    /// In how many ways two atoms of a single variable differ. Near ones are joined first.
    fn distance(&self, labels: &[Set], other: Extended) -> usize;

    /// Its other half, knowing nothing yet.
    fn for_molecule(&self) -> Box<dyn MoleculeExtension>;
}

pub trait MoleculeExtension: Any {
    fn boxed_clone(&self) -> Box<dyn MoleculeExtension>;

    /// An atom was added, whose classes became the nodes from `first` on.
    fn add(&mut self, atom: &dyn AtomExtension, first: NameNode);

    /// `restriction` made `name`, in a launch whose variables have these `values`.
    fn declare(
        &mut self,
        program: &Program,
        restriction: Variable,
        name: NameNode,
        values: &[(Variable, NameNode)],
    );

    /// Two nodes were found equal, and `kept` stands for both from now on.
    fn merge(&mut self, kept: NameNode, merged: NameNode);

    /// Its share of SYNC: the names that it finds equal, or `None` for a contradiction.
    fn sync(&mut self, names: &dyn Names) -> Option<Vec<(NameNode, NameNode)>>;

    /// Its share of GC: what it knows of `classes`, to which it may add.
    fn project(&self, names: &dyn Names, classes: &mut Vec<NameNode>) -> Rc<dyn AtomExtension>;
}

impl Clone for Box<dyn MoleculeExtension> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
