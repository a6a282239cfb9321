//! What is said, once a file, where a text could have been read another way.

use super::Severity::{self, Error, Notice, Warning};
use super::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remark(Severity, &'static str, Option<&'static str>);

impl Remark {
    pub const fn error(message: &'static str, help: Option<&'static str>) -> Self {
        Self(Error, message, help)
    }

    pub const fn warning(message: &'static str, help: Option<&'static str>) -> Self {
        Self(Warning, message, help)
    }

    pub const fn notice(message: &'static str, help: Option<&'static str>) -> Self {
        Self(Notice, message, help)
    }

    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic::new(self.0, span, self.1).with_help(self.2.map(str::to_owned))
    }
}

pub const ADD_BRACKETS: &str = "add brackets to say which is meant";

pub const PLAIN_OUTPUT: Remark = Remark::warning(
    "this is read as a plain output, though some authors mean the output of a new name",
    Some("write `x<y>` for the first, and `(new y) x<y>` for the second"),
);
pub const INPUT_AFTER_RESTRICTION: Remark = Remark::warning(
    "the word after this restriction is read as an input, and not as one more restricted name",
    Some("write `(new a) b.P` for the first, and `(new a, b) P` for the second"),
);
pub const COMMANDS: Remark =
    Remark::notice("commands and declarations for the other tool are skipped", None);
pub const PROSE: Remark =
    Remark::notice("the text outside the code fences is not part of the model", None);
pub const ARITHMETIC: Remark = Remark::error(
    "this is arithmetic, and pitally has no data values: messages and arguments are names",
    Some("if a choice is meant, put brackets around the branch before the `+`"),
);
pub const SUM_AS_CHOICE: Remark = Remark::warning(
    "the `+` after this output is read as a choice with an input, and not as a sum of values",
    Some("pitally has no arithmetic. If a choice is meant, write the input with `?`"),
);
