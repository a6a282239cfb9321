//! What the grammar hands to the checks.

use super::ast::{Calculus, File, Name, Process};
use super::notations::Dialect;
use super::remarks::Remark;
use super::{Diagnostic, Severity, Span};
use rustc_hash::FxHashSet;

/// A file as it was read: its labels are not numbered, nor its calls checked.
pub struct Draft {
    pub file: File,
    pub dialect: &'static Dialect,
    /// Where the system starts, if there is one.
    pub system: Option<Span>,
    /// The words in commands to the other tool, which show what a file is about.
    pub mentioned: Vec<String>,
    /// The processes whose definitions could not be read.
    pub unread: FxHashSet<String>,
    /// The names of the sets that were declared.
    pub sets: FxHashSet<String>,
    pub scopes: Vec<Scope>,
    pub errors: Vec<Diagnostic>,
    /// Warnings and notices.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether reading stopped before the end.
    pub stopped: bool,
    /// How many points were read so far.
    pub points: usize,
    /// How many names the uses of sets and relabellings have copied.
    pub copied: usize,
    remarked: Vec<Remark>,
}

/// A restriction that one reading ends at an operator, and another takes past it.
pub struct Scope {
    pub names: Vec<Name>,
    /// Whether it was taken past.
    pub wide: bool,
    pub disputed: Span,
}

/// Reading goes no further: a limit is passed, or there are errors enough.
pub struct Stopped;

impl Draft {
    pub fn new(dialect: &'static Dialect, calculus: Calculus) -> Self {
        let (definitions, assertions, public, rules) = Default::default();
        Self {
            file: File {
                calculus,
                definitions,
                system: Process::Nil,
                partition: None,
                assertions,
                public,
                rules,
            },
            dialect,
            system: None,
            mentioned: Vec::new(),
            unread: FxHashSet::default(),
            sets: FxHashSet::default(),
            scopes: Vec::new(),
            errors: Vec::new(),
            diagnostics: Vec::new(),
            stopped: false,
            points: 0,
            copied: 0,
            remarked: Vec::new(),
        }
    }

    /// Says something once, at the first place that it applies to.
    pub fn remark(&mut self, remark: Remark, span: Span) {
        if !self.remarked.contains(&remark) {
            self.remarked.push(remark);
            let said = remark.at(span);
            if said.severity == Severity::Error { &mut self.errors } else { &mut self.diagnostics }
                .push(said);
        }
    }

    pub fn stop(&mut self, error: Diagnostic) -> Result<(), Stopped> {
        self.errors.push(error);
        Err(Stopped)
    }
}

/// Two `0` in a row say no more than one, but a list of one is no longer a parallel or a choice.
pub fn push_operand(operands: &mut Vec<Process>, operand: Process) {
    if !matches!((&operands[..], &operand), ([_, .., Process::Nil], Process::Nil)) {
        operands.push(operand);
    }
}
