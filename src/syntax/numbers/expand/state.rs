//! What is kept while a file is expanded.

use super::scope::{Mark, Scope};
use crate::syntax::Span;
use crate::syntax::ast::{File, Name, Numbers, Process};
use crate::syntax::numbers::forms::Ranged;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A copy of a definition: its index, and the number that each parameter has, if it has one.
pub type Key = (usize, Vec<Option<i32>>);

/// One for each argument of a call.
pub type Signature<'f> = Rc<[(&'f Name, Option<&'f Ranged>)]>;

pub struct Expander<'f> {
    pub file: &'f File,
    pub scope: Scope<'f>,
    pub by_name: FxHashMap<&'f str, usize>,
    pub signatures: Vec<Signature<'f>>,
    /// What is left to do, the next task last.
    pub tasks: Vec<Task<'f>>,
    /// The terms that wait for the node above them.
    pub built: Vec<Process>,
    pub called: FxHashSet<Key>,
    /// The copies that are called and not yet written, each with whether it is left out.
    pub pending: Vec<(Key, bool)>,
    pub used: Used,
    /// What a first pass has found. That pass keeps nothing that is left out.
    pub known: Option<Used>,
    /// The nodes at or above a label of which an assertion picks one copy.
    pub picked: FxHashSet<*const Process>,
    pub numbers: Numbers,
    /// The position among the checks of the claim that is made at each place.
    pub checks: FxHashMap<Span, usize>,
    /// The labels and the definitions of the text, and those added since.
    pub taken: FxHashSet<String>,
    /// The placeholder that a thread stops at when a number is outside its range.
    pub stop: String,
}

/// What has a copy.
#[derive(Default)]
pub struct Used {
    pub nodes: FxHashSet<*const Process>,
    pub definitions: FxHashSet<usize>,
}

/// Where a node stands.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// Under a guard that never holds. Such a copy is kept so that assertions can name its points.
    pub is_left_out: bool,
    pub is_summand: bool,
    /// Whether a number here comes from a call or from a message.
    pub depends_on_run: bool,
}

pub enum Task<'f> {
    Visit(&'f Process, Position),
    /// The continuation of a prefix, for each value of its parameters from this one on.
    Receive(&'f Process, usize, Position),
    Assign(String, i32),
    Leave(Mark),
    Done(Process),
    /// Makes the last term the body of this node.
    Wrap(Process),
    /// The same, unless that term is `0`.
    WrapAny(Process),
    Join {
        count: usize,
        is_choice: bool,
    },
}

pub fn guard(left: Name, equal: bool, right: Name, body: Process) -> Process {
    Process::Guard { left, right, among: None, equal, body: body.into() }
}
