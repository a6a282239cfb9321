//! What is said, once a file, where a text could have been read another way.

use super::diagnostic::Severity::{self, Error, Notice, Warning};
use super::diagnostic::{Diagnostic, Span};
use super::given::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remark {
    severity: Severity,
    message: &'static str,
    help: Option<&'static str>,
    /// If the other reading is another system, whose it is.
    pub rival: Option<Rival>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    /// That of another notation, unless the notation is given.
    Notation(Notation),
    /// That of some authors, unless the file is surely one tool's.
    Authors,
    /// It stands whichever tool the file is for.
    Any,
}

impl Remark {
    pub const fn error(message: &'static str, help: Option<&'static str>) -> Self {
        Self { severity: Error, message, help, rival: None }
    }

    pub const fn warning(message: &'static str, help: Option<&'static str>) -> Self {
        Self { severity: Warning, message, help, rival: None }
    }

    pub const fn notice(message: &'static str, help: Option<&'static str>) -> Self {
        Self { severity: Notice, message, help, rival: None }
    }

    /// The message also follows a verdict, after "but", so it must name what it speaks of.
    pub const fn choice(rival: Rival, message: &'static str, help: &'static str) -> Self {
        Self { severity: Warning, message, help: Some(help), rival: Some(rival) }
    }

    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic::new(self.severity, span, self.message).with_help(self.help.map(str::to_owned))
    }
}

pub const ADD_BRACKETS: &str = "add brackets to say which is meant";

pub const PLAIN_OUTPUT: Remark = Remark::choice(
    Rival::Authors,
    "an output with round brackets is read as a plain output, though some authors mean the output of a new name",
    "write `x<y>` for the first, and `(new y) x<y>` for the second",
);
pub const INPUT_AFTER_RESTRICTION: Remark = Remark::choice(
    Rival::Authors,
    "the word after a restriction is read as an input, and not as one more restricted name",
    "write `(new a) b.P` for the first, and `(new a, b) P` for the second",
);
pub const COMMANDS: Remark =
    Remark::notice("commands and declarations for the other tool are skipped", None);
pub const PROSE: Remark =
    Remark::notice("the text outside the code fences is not part of the model", None);
pub const OUR_NUMBERS: &str =
    "pitally's own notation has numbers, as in `def C(n: 0..3) = [n < 3] c![n].C(n + 1);`";
pub const ARITHMETIC: Remark = Remark::error(
    "this is arithmetic, which pitally does not read in this notation",
    Some("if a choice is meant, put brackets around the branch before the `+`"),
);
pub const SUM_AS_CHOICE: Remark = Remark::choice(
    Rival::Any,
    "the `+` after an output is read as a choice with an input, and not as a sum of values",
    "if a choice is meant, write the input with `?`",
);

pub const SEQUENCE: &str =
    "a process before a dot is a sequential composition, which pitally does not have";
pub const NO_SEQUENCE: &str = "write what follows at the end of that process. If it is an action, start it with a small letter";
pub const CO_CAPABILITY: &str = "is a co-capability, as in safe ambients, and pitally has none: here an ambient cannot refuse a move";
