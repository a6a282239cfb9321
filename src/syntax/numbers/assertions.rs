//! Numbers in assertions. Only constants stand there, so each piece is replaced by its value.

use super::constants::Outcome;
use super::expression::{Expression, Level};
use super::forms::{Form, Forms};
use crate::syntax::copies;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::tokens::Tokens;

const SIGNS: [&str; 9] = ["+", "-", "*", "<", ">", "=", "!", "{", "}"];

impl Forms {
    /// `fork_{N}`, as the name that it stands for.
    pub(super) fn member<'t>(&self, input: Tokens<'t>) -> Outcome<Option<(Tokens<'t>, String)>> {
        let Some((rest, Form::Indexed { family, indices })) = Form::indexed(input) else {
            return Ok(None);
        };
        let span = input.span_until(rest);
        if indices.iter().any(|index| index.high.is_some()) {
            let error = Diagnostic::error(span, "an assertion names one member, or a whole family");
            return Err(error.with_help(format!("for all of them, write `{family}`")).into());
        }
        let values = indices.iter().map(|index| self.value_of(&index.low, span));
        Ok(Some((rest, copies::member(&family, &values.collect::<Outcome<Vec<_>>>()?))))
    }

    /// `eat@i=N`, with the values worked out.
    pub(super) fn copy<'t>(&self, input: Tokens<'t>) -> Outcome<Option<(Tokens<'t>, String)>> {
        let (mut rest, mut values) = (input.skip(1), String::new());
        while input.is_word(0)
            && (rest.text(0), rest.is_word(1), rest.text(2)) == ("@", true, "=")
            && rest.0[2].glued
            && !rest.text(1).starts_with(|first: char| first.is_ascii_digit())
            && let Some((after, value)) = Expression::read(rest.skip(3), Level::Operand)
        {
            let value = self.value_of(&value, rest.skip(3).span_until(after))?;
            values += &format!("@{}={value}", rest.text(1));
            rest = after;
        }
        Ok((!values.is_empty()).then(|| (rest, format!("{}{values}", input.text(0)))))
    }

    /// `Count(N)`, where `Count` is known to be a definition.
    pub(super) fn pick<'t>(&self, input: Tokens<'t>) -> Outcome<Option<(Tokens<'t>, Form)>> {
        let (mut rest, mut values) = (input.skip(1), Vec::new());
        while rest.text(0) == if values.is_empty() { "(" } else { "," } {
            let Some((after, argument)) = Expression::read(rest.skip(1), Level::Sum) else {
                return Ok(None);
            };
            values.push(match &*argument.text {
                "_" => None,
                _ => Some(self.value_of(&argument, rest.skip(1).span_until(after))?),
            });
            rest = after;
        }
        let is_closed = rest.text(0) == ")" && !values.is_empty();
        let definition = input.text(0).to_owned();
        Ok(is_closed.then(|| (rest.skip(1), Form::Pick { definition, values })))
    }

    /// A coefficient or a bound that holds a constant. A word with no sign beside it is a point.
    pub(super) fn coefficient<'t>(
        &self,
        before: &str,
        input: Tokens<'t>,
    ) -> Outcome<Option<(Tokens<'t>, i32)>> {
        let is_number = |part: &Expression, after: Tokens| {
            let is_action = after.text(0) == "!" && after.text(1) != "=";
            let is_name = is_action || matches!(after.text(0), "[" | ":" | "?" | "@" | "~");
            self.is_constant(part) && !part.is_test && !is_name
        };
        let subtracts = input.text(0) == "-" && !SIGNS.contains(&before) && before != ":";
        // `x[a] * N / 2` does not multiply by `N / 2`.
        let level = if before == "*" { Level::Operand } else { Level::Product };
        let read = Expression::read_while(input, level, &|_, part, after| is_number(part, after));
        let Some((rest, number)) = read.filter(|read| !subtracts && is_number(&read.1, read.0))
        else {
            return Ok(None);
        };
        let is_listed = before == "," && rest.text(0) == ",";
        let has_sign = SIGNS.contains(&before) || SIGNS.contains(&rest.text(0)) || is_listed;
        if number.words().next().is_none() || !has_sign || matches!(before, "[" | "@" | "~") {
            return Ok(None);
        }
        Ok(Some((rest, self.value_of(&number, input.span_until(rest))?)))
    }
}
