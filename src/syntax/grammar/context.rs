//! What is known of the whole file before its terms are read.

use super::phrases::Phrase;
use crate::syntax::ast::{Calculus, Name};
use crate::syntax::given::Scope;
use crate::syntax::notations::Dialect;
use crate::syntax::notations::stargazer::Ports;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Grammar<'t> {
    pub dialect: &'static Dialect,
    pub calculus: Calculus,
    /// The scope of restrictions, if it is given.
    pub scope: Option<Scope>,
    pub defined: FxHashSet<&'t str>,
    /// The spellings of `0` that are not channels in this file.
    pub nils: Vec<&'static str>,
    /// Whether labels of ambients stand on the line, as in `server1[in2 k]` out of a PDF.
    pub flattened_labels: bool,
    /// Whether the notation was not given, and the file could be pifra's.
    pub may_be_pifra: bool,
    pub ports: Ports<'t>,
    /// The sets of actions and the relabellings that have a name.
    pub sets: FxHashMap<&'t str, Named>,
    pub phrases: Vec<Phrase<'t>>,
}

#[derive(Clone)]
pub enum Named {
    Set(Vec<Name>),
    Relabelling(Vec<(Name, Name)>),
}
