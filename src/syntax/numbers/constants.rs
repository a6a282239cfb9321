//! `const N = 5;`, and the values that the caller gives instead.

use super::expression::{Expression, Level, Undefined};
use super::forms::Forms;
use crate::syntax::ast::{Constant, Name};
use crate::syntax::diagnostic::{Diagnostic, Span, suggest};
use crate::syntax::given::Given;
use crate::syntax::text::visible;
use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_number;

pub type Outcome<T> = Result<T, Box<Diagnostic>>;

pub fn starts_declaration(input: Tokens) -> bool {
    input.text(0) == "const" && input.is_word(1) && matches!(input.text(2), "=" | ":")
}

impl Forms {
    /// Reads `const N = 5, M = N + 1`, and gives what follows it.
    pub(super) fn declare<'t>(&mut self, start: Tokens<'t>, given: &Given) -> Outcome<Tokens<'t>> {
        let mut rest = start;
        loop {
            let (name, sign) = (rest.skip(1), rest.skip(2 + usize::from(rest.text(2) == ":")));
            if !name.is_word(0) || is_number(name.text(0)) || sign.text(0) != "=" {
                return Err(name
                    .expected("a name and `=`, as in `const N = 5`")
                    .explain(start)
                    .into());
            }
            let read = Expression::read(sign.skip(1), Level::Sum).filter(|read| !read.1.is_test);
            let Some((after, expression)) = read else {
                return Err(sign.skip(1).expected("a whole number").explain(start).into());
            };
            let name = Name { text: name.text(0).to_owned(), span: name.0[0].span };
            let written = self.value_of(&expression, sign.skip(1).span_until(after))?;
            let value = given.constants.get(&name.text).copied().unwrap_or(written);
            if self.values.insert(name.text.clone(), value).is_some() {
                let message = format!("the constant `{}` is defined twice", name.text);
                return Err(Diagnostic::error(name.span, message).into());
            }
            let text = if value == written { expression.text } else { value.to_string() };
            self.constants.push(Constant { name, text, value, written });
            rest = after;
            match rest.text(0) {
                "," => {}
                next if next == ";" || !rest.continues_line() => return Ok(rest),
                _ => return Err(rest.expected("`;` after a whole number").explain(start).into()),
            }
        }
    }

    /// The value of an expression that may use the constants so far.
    pub(super) fn value_of(&self, expression: &Expression, span: Span) -> Outcome<i32> {
        expression.evaluate(false, |word| self.constant(word)).map_err(|undefined| {
            let (message, help) = match undefined {
                Undefined::Word(word) => (
                    format!("`{word}` is not a constant"),
                    suggest(word, self.constants.iter().map(|known| &*known.name.text))
                        .or_else(|| Some(format!("define it first, as in `const {word} = 3;`"))),
                ),
                _ => (format!("`{}` {}", expression.text, undefined.cause()), None),
            };
            Diagnostic::error(span, message).with_help(help).into()
        })
    }
}

/// A value that is given to no constant would leave the model as it is, in silence.
pub fn check_given(given: &Given, constants: &[Constant]) -> Result<(), Vec<Diagnostic>> {
    let names = || constants.iter().map(|constant| &*constant.name.text);
    let known: rustc_hash::FxHashSet<_> = names().collect();
    let Some(name) = given.constants.keys().find(|name| !known.contains(name.as_str())) else {
        return Ok(());
    };
    let shown: String = visible(name).chars().take(40).collect();
    let message = format!("a value is given to `{shown}`, but the model has no such constant");
    Err(vec![Diagnostic::error(Span::default(), message).with_help(suggest(name, names()))])
}
