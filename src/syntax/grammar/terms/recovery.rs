//! Where a group ends, and how reading goes on after an error in it.

use super::reader::{Group, Reader};
use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::Wanted;
use crate::syntax::draft::Stopped;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::statements::NextStatement;
use crate::syntax::tokens::{Expected, closer, starts_term, the};

impl Reader<'_, '_> {
    /// Whether the group ends here. If not, reports what stands in the way and moves past it.
    pub(super) fn may_close(&mut self) -> Result<bool, Stopped> {
        let is_closer = matches!(self.rest.text(0), ")" | "]" | "}");
        let Some(bracket) = self.group.bracket else {
            // The full stop or comma after a displayed formula.
            let is_stop = matches!(self.rest.text(0), "." | ",") && self.rest.0.len() == 1;
            let starts_next = starts_term(self.rest)
                && match self.grammar.dialect.splitting.next_statement {
                    NextStatement::AfterSemicolon => false,
                    NextStatement::Anywhere => true,
                    NextStatement::OnNewLine => !self.rest.continues_line(),
                };
            if is_stop && self.outer.is_empty() {
                self.rest = self.rest.skip(1);
            }
            if self.rest.0.is_empty() || starts_next || !self.outer.is_empty() {
                return Ok(true);
            }
            if is_closer {
                let message = format!("this `{}` closes nothing", self.rest.text(0));
                self.error(self.rest.0.len(), Diagnostic::error(self.rest.0[0].span, message))?;
                self.rest = self.rest.skip(1);
            } else {
                self.recover(
                    &self.rest.expected("`|`, `+`, `.` or `;`").wanting(Wanted::Operator),
                )?;
            }
            return Ok(false);
        };
        let expected = match the(closer(bracket.text))(self.rest) {
            Ok((rest, _)) => {
                self.rest = rest;
                return Ok(true);
            }
            Err(error) => Expected { opened: Some(bracket.span), ..Expected::of(error) },
        };
        if !is_closer && !self.rest.0.is_empty() {
            let what = if bracket.text == "[" { "`|` or `]`" } else { "`|`, `+`, `.` or `)`" };
            self.recover(&Expected { what, wanted: Wanted::Operator, ..expected })?;
            return Ok(false);
        }
        self.report(&expected)?;
        // A closing bracket of the wrong kind is left to an outer bracket that it fits.
        let fits = |group: &Group| {
            group.bracket.is_some_and(|open| the(closer(open.text))(self.rest).is_ok())
        };
        if is_closer && !self.outer.iter().any(fits) {
            self.rest = self.rest.skip(1);
        }
        Ok(true)
    }

    pub(super) fn report(&mut self, expected: &Expected) -> Result<(), Stopped> {
        self.error(expected.left, expected.explain(self.whole))
    }

    fn error(&mut self, left: usize, error: Diagnostic) -> Result<(), Stopped> {
        if self.last_error.replace(left) != Some(left) {
            self.draft.errors.push(error);
        }
        if self.draft.errors.len() > MAX_ERRORS { Err(Stopped) } else { Ok(()) }
    }

    /// Reports an error, then skips to the next operator or to the end of the group.
    pub(super) fn recover(&mut self, expected: &Expected) -> Result<(), Stopped> {
        self.report(expected)?;
        // Brackets opened before the error are not waited for: theirs may be the missing one.
        let mut unclosed = Vec::new();
        let mut open = 0;
        while let Some(token) = self.rest.0.first() {
            let is_past = self.rest.0.len() <= expected.left;
            match token.text {
                "(" | "[" | "{" if is_past => open += 1,
                "(" | "[" | "{" => unclosed.push(token.text),
                ")" | "]" | "}" if open > 0 => open -= 1,
                ")" | "]" | "}" => {
                    let fits = |opener| the(closer(opener))(self.rest).is_ok();
                    let ends_group = self.group.bracket.is_some_and(|bracket| fits(bracket.text));
                    if unclosed.pop().is_none_or(|opener| !fits(opener) && ends_group) {
                        break;
                    }
                }
                "|" | "+" if is_past && open == 0 => break,
                _ => {}
            }
            self.rest = self.rest.skip(1);
        }
        if self.rest.0.is_empty() {
            self.last_error = Some(0);
        }
        Ok(())
    }
}
