//! The tables that resolving starts from, and its limit.

use crate::program::{BinderKind, Point, Program, Variable};
use crate::properties::{Subject, Terms};
use crate::sorted::StableSort;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Span, copies, nearest};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use std::mem::Discriminant;

/// One word, such as `outputs`, can stand for every point of a model.
const MOST_MEANINGS: usize = 2_000_000;

pub type Resolved<T> = Result<T, Box<Diagnostic>>;

pub struct Resolver<'a> {
    pub program: &'a Program,
    /// By their label in the source.
    pub(super) labelled: FxHashMap<&'a str, Vec<Point>>,
    /// The labels of the calls that were unfolded into a choice.
    pub(super) unfolded: FxHashSet<&'a str>,
    pub(super) variables: FxHashMap<&'a str, Vec<Variable>>,
    /// By their text, and by the kind of their subject.
    pub(super) sums: RefCell<FxHashMap<(String, Discriminant<Subject>), Terms>>,
    /// How many points, steps and binders the words so far stand for.
    size: Cell<usize>,
}

pub fn error<T>(span: Span, message: String, help: Option<String>) -> Resolved<T> {
    Err(Box::new(Diagnostic::error(span, message).with_help(help)))
}

pub fn suggest<'a>(name: &Name, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(&name.text, candidates).map(|near| format!("did you mean `{near}`?"))
}

impl<'a> Resolver<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut resolver = Self {
            program,
            labelled: FxHashMap::default(),
            variables: FxHashMap::default(),
            unfolded: program
                .points
                .iter()
                .flat_map(|code| code.label.split('@').skip(1))
                .collect(),
            sums: RefCell::default(),
            size: Cell::new(0),
        };
        for point in program.all_points() {
            resolver.labelled.entry(program[point].written_label()).or_default().push(point);
        }
        for variable in program.all_variables() {
            let spelt = resolver.variables.entry(&program[variable].text).or_default();
            // The context's restriction comes last, and yields its spelling to one that is written.
            if spelt.is_empty() || !program.is_invented(variable) {
                spelt.push(variable);
            }
        }
        resolver.add_families();
        resolver
    }

    /// `fork` stands for `fork_1` and `fork_2` too. With no numbers about, only if it is no name itself.
    fn add_families(&mut self) {
        let mut families = FxHashMap::<&str, Vec<Variable>>::default();
        for variable in self.program.all_variables() {
            let binder = &self.program[variable];
            if let Some(family) =
                copies::family(&binder.text).filter(|_| binder.kind != BinderKind::Auxiliary)
            {
                families.entry(family).or_default().push(variable);
            }
        }
        for (family, members) in families {
            let spelt = self.variables.entry(family).or_default();
            if spelt.is_empty() || self.program.has_numbers {
                spelt.extend(members);
                spelt.stable_sort();
            }
        }
    }

    pub(super) fn spend(&self, meanings: usize, span: Span) -> Resolved<()> {
        self.size.set(self.size.get() + meanings);
        if self.size.get() <= MOST_MEANINGS {
            return Ok(());
        }
        let message = "the assertions are too large: together they may speak of 2,000,000 points, steps and binders";
        error(span, message.into(), Some("check fewer of them at a time".into()))
    }
}
