//! The forms that other calculi have and ours do not, named where reading stopped at one.

use crate::syntax::diagnostic::{Diagnostic, DiagnosticKind, Wanted};
use crate::syntax::notations::Dialect;
use crate::syntax::remarks;
use crate::syntax::text::visible;
use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_number;

const ONLY_NAMES: &str = "a few values can be free names, told apart with `[x = y]`";

/// Rewords the first error of a statement that stands at such a form. Those after it follow from it.
pub fn explain(errors: &mut Vec<Diagnostic>, first: usize, statement: Tokens, dialect: &Dialect) {
    for (index, error) in errors.iter_mut().enumerate().skip(first) {
        let at = statement.0.partition_point(|token| token.span.start < error.span.start);
        let DiagnosticKind::Unexpected(wanted) = error.kind else { continue };
        if let Some((message, help)) = (Place { statement, at, wanted }).cause(dialect) {
            *error = Diagnostic::error(error.span, message).with_help(help.map(str::to_owned));
            return errors.truncate(index + 1);
        }
    }
}

struct Place<'p> {
    statement: Tokens<'p>,
    at: usize,
    wanted: Wanted,
}

impl Place<'_> {
    /// The text of the token so far from the error.
    fn text(&self, offset: isize) -> &str {
        self.at.checked_add_signed(offset).map_or("", |at| self.statement.text(at))
    }

    fn is_word(&self, offset: isize) -> bool {
        self.at.checked_add_signed(offset).is_some_and(|at| self.statement.is_word(at))
    }

    fn written(&self, offset: isize) -> String {
        let token = self.at.checked_add_signed(offset).and_then(|at| self.statement.0.get(at));
        token.map_or(String::new(), |token| visible(token.written).chars().take(40).collect())
    }

    fn cause(&self, dialect: &Dialect) -> Option<(String, Option<&'static str>)> {
        use Wanted::{Bracket, Condition, Name, Operator, Process, RestOfMessage};
        let (before, here, wanted) = (self.text(-1), self.text(0), self.wanted);
        let in_message = matches!(wanted, RestOfMessage | Bracket | Condition | Name);
        let between_words = self.is_word(-1) && (self.is_word(1) || self.text(1) == "(");
        let is_glued =
            |offset: usize| self.statement.0.get(self.at + offset).is_some_and(|token| token.glued);
        let is_object = matches!(self.text(-2), "!" | "?");
        let sign = self.written(0);
        let is_new =
            |offset| matches!(self.text(offset), "ν" | "new" | "^") && self.is_word(offset + 1);
        let opens = |offset| matches!(self.text(offset), "<" | "(" | "[" | ",");
        let is_range = here == "." && (before == "." || self.text(1) == ".") && self.text(2) != ".";
        Some(match here {
            _ if dialect.is_own() && (here == ":" && in_message && self.is_word(-1) || is_range && self.text(-2) != ".") => (
                "this is no range, or stands where none can".to_owned(),
                Some("a range is two numbers, as in `c?[v: 0..3]`, `def A(n: 0..N)`, `par i in 1..N` and `(new c_{1..N})`"),
            ),
            "<" | ">" | "&" | "∧" | "∨" | "]" | "+" | "-" | "*" | "/" | "%" if dialect.is_own() && wanted == Condition => (
                "this guard is not a test that pitally reads".to_owned(),
                Some("compare two names or two numbers, and join comparisons with `and` or `or`, as in `[0 < n and n < 3]`"),
            ),
            "+" | "-" | "*" | "/" | "%" | "^" if dialect.is_own() && in_message && self.is_word(-1) => (
                "this is not arithmetic that pitally reads".to_owned(),
                Some("a message or an argument can hold whole numbers with `+`, `-`, `*`, `/`, `%` and up to 24 brackets"),
            ),
            _ if in_message && (opens(-1) && is_new(0) || opens(-2) && is_new(-1) || opens(-1) && here == "(" && is_new(1)) => (
                "a name is made inside this message, which pitally does not read".to_owned(),
                Some("make it first, as in `(new y) x<y>`"),
            ),
            "%" | "-" if wanted == Operator && !is_glued(0) && (here == "%" || self.text(1) == "-") => (
                "a comment that starts so must have its line to itself".to_owned(),
                Some("after a term, start it with `#`"),
            ),
            "(" if self.is_word(-1) && (in_message || is_object) && (dialect.prefixes.sequences || is_glued(0)) => (
                format!("`{}(…)` applies a function symbol, and pitally has none", self.written(-1)),
                Some("messages and arguments are names"),
            ),
            "{" if self.text(2) == "/" || self.text(2) == "←" => (
                "this is a substitution, and not a part of a process".to_owned(),
                Some("write the process with the names replaced"),
            ),
            "{" if in_message => ("a seal cannot stand here".to_owned(), Some("only the inputs and outputs of the π-calculus and of D-π hold seals")),
            ":" if self.is_word(-1) && self.is_word(1) => (
                format!("`{}` is given a type, and pitally has no types", self.written(-1)),
                Some("leave the type out"),
            ),
            "-" | "→" if here == "→" || self.text(1) == ">" => (
                format!("an arrow after `{}` is a prefix of CSP or FSP, which pitally does not read", self.written(-1)),
                Some("there, processes meet on the events that they share. Here, one output meets one input"),
            ),
            "-" if between_words && is_glued(0) && is_glued(1) && !in_message && !is_object && !is_number(self.text(1)) => (
                format!("a name cannot hold a `{sign}` in {}", dialect.title),
                Some("write `_` instead"),
            ),
            "+" | "-" | "*" | "/" | "%" | "^" if between_words && (in_message || is_object) => {
                (format!("`{sign}` is arithmetic, which pitally does not read in {}", dialect.title), Some(remarks::OUR_NUMBERS))
            }
            "<" | ">" | "&" | "∧" | "∨" | "then" | ")" if wanted == Condition || here == "&" && in_message => (
                format!("this is a condition on data values, which pitally does not read in {}", dialect.title),
                Some("a guard compares two names. In pitally's own notation it can compare numbers, as in `[n < 3]`"),
            ),
            "\"" => ("this is a string, and pitally has none".to_owned(), Some(ONLY_NAMES)),
            "(" if wanted == Name => (
                "this is a nested tuple, and pitally has none".to_owned(),
                Some("a message, or the inside of a seal, is one flat list"),
            ),
            "1" if wanted == Process && self.text(1) != "." => (
                "`1` is successful termination, which pitally does not have, nor the `;` that goes with it".to_owned(),
                Some("write what follows as the continuation, or `0` if nothing does"),
            ),
            _ if is_number(here) && wanted == Process && self.text(1) == "." => {
                (format!("`{here}.` is a delay of timed CCS, and pitally has no time"), None)
            }
            "@" | "$" | "+" if dialect.is_ccs() && wanted == Process && (here != "+" || before == "+") => (
                format!("`{sign}` here belongs to timed CCS or to divergence, which pitally does not read"),
                None,
            ),
            "~" | "-" | "¬" | "^" | "?" if wanted == Process && self.is_word(1) && is_glued(1) => (
                format!("`{sign}` before a name is no sign of an action that pitally reads"),
                Some("write `'a` or `a!` for an output, and `a` or `a?` for an input"),
            ),
            "⊕" => (format!("`{sign}` is an internal choice, which pitally does not read"), Some("write `tau.P + tau.Q`")),
            "…" | "⋯" | "." if here != "." || before == "." || self.text(1) == "." => (
                "this stands for terms that are left out".to_owned(),
                Some("write out each of them"),
            ),
            "." if before == ")" && wanted == Operator => {
                (remarks::SEQUENCE.to_owned(), Some(remarks::NO_SEQUENCE))
            }
            "\\" if self.text(1) == "{" || self.text(1) == "\\" => (
                format!("a restriction of CCS is not a part of {}", dialect.title),
                Some("write `(new a) P`, and pass `a` to the definitions that use it"),
            ),
            _ if matches!(before, "rec" | "fix" | "mu" | "μ" | "µ") => (
                format!("`{}` binds a recursive process, which pitally does not read", self.written(-1)),
                Some("give the process a name and a definition"),
            ),
            _ if matches!(before, "let" | "event" | "phase" | "insert" | "get" | "sync") && self.is_word(0) => (
                format!("`{before}` belongs to the applied π-calculus or the spi-calculus, and pitally does not read it"),
                None,
            ),
            _ if self.is_word(-1) && self.is_word(0) && wanted == RestOfMessage => (
                format!("`{}` and `{sign}` stand side by side in a list of names", self.written(-1)),
                Some("if they are two names, put a comma between them. pitally has no function to apply"),
            ),
            _ => return None,
        })
    }
}
