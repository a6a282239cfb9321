//! What the grammar hands to the checks.

use super::ast::{Calculus, File, Name, Process};
use super::choices::{Alternative, Choice, ChoiceKind, Reading};
use super::given::Given;
use super::notations::{self, Dialect, Sign};
use super::numbers::Forms;
use super::remarks::{Remark, Rival};
use super::{Diagnostic, Severity, Span};
use rustc_hash::FxHashSet;

/// A file as it was read: its labels are not numbered, nor its calls checked.
pub struct Draft {
    pub file: File,
    /// What the words that hold numbers stand for, until they are expanded.
    pub forms: Option<Forms>,
    /// The file before that, if it is in our notation.
    pub short_form: Option<File>,
    pub dialect: &'static Dialect,
    pub given: Given,
    /// Whether the notation is given, or the file is surely one tool's.
    pub names_tool: bool,
    pub reading: Reading,
    /// Where the system starts, if there is one.
    pub system: Option<Span>,
    /// The system of the text, if a definition is run in its place. Its points keep their numbers.
    pub replaced: Process,
    /// The words in commands to the other tool, which show what a file is about.
    pub mentioned: Vec<String>,
    /// Where each statement ends that the rewritten text has no line for.
    pub skipped: FxHashSet<usize>,
    /// The free names that are declared to be kept from the context.
    pub private: Vec<String>,
    /// The processes whose definitions could not be read.
    pub unread: FxHashSet<String>,
    /// The names of the sets that were declared.
    pub sets: FxHashSet<String>,
    pub disputes: Vec<Dispute>,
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
pub struct Dispute {
    pub names: Vec<Name>,
    /// Whether it was taken past.
    pub wide: bool,
    pub disputed: Span,
}

/// Reading goes no further: a limit is passed, or there are errors enough.
pub struct Stopped;

impl Draft {
    pub fn new(sign: Sign, given: &Given, calculus: Calculus) -> Self {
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
                numbers: None,
            },
            forms: None,
            short_form: None,
            dialect: sign.dialect,
            given: given.clone(),
            names_tool: sign.names_tool,
            reading: Reading::default(),
            replaced: Process::Nil,
            system: None,
            mentioned: Vec::new(),
            skipped: FxHashSet::default(),
            private: Vec::new(),
            unread: FxHashSet::default(),
            sets: FxHashSet::default(),
            disputes: Vec::new(),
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
        if self.remarked.contains(&remark) {
            return;
        }
        self.remarked.push(remark);
        let said = remark.at(span);
        match remark.rival {
            _ if said.severity == Severity::Error => self.errors.push(said),
            Some(rival) => self.warn(rival, said),
            None => self.diagnostics.push(said),
        }
    }

    /// Warns that a text has a rival reading. Unless something settles which is meant, that is a choice.
    pub fn warn(&mut self, rival: Rival, warning: Diagnostic) {
        match rival {
            Rival::Notation(_) if self.given.notation.is_some() => {}
            Rival::Authors if self.names_tool => {}
            Rival::Notation(other) => {
                let label = format!("Read it as {}", notations::dialect(other).title);
                let alternative = Alternative { label, change: Some(other).into() };
                self.choose(ChoiceKind::Notation, warning.clone(), vec![alternative]);
            }
            Rival::Authors | Rival::Any => {
                self.choose(ChoiceKind::Form, warning.clone(), Vec::new())
            }
        }
        self.diagnostics.push(warning);
    }

    /// A file has one choice of its scopes, which an option settles all at once.
    pub fn choose(
        &mut self,
        kind: ChoiceKind,
        warning: Diagnostic,
        alternatives: Vec<Alternative>,
    ) {
        let choices = &mut self.reading.choices;
        if kind != ChoiceKind::Scope || choices.iter().all(|known| known.kind != kind) {
            choices.push(Choice { kind, warning, alternatives });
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
