//! Tokens as nom's input, and the small parsers that every part of the grammar uses.

use crate::syntax::ast::Name;
use crate::syntax::diagnostic::{DiagnosticKind, Wanted, suggest};
use crate::syntax::remarks::Remark;
use crate::syntax::text::{Token, visible};
use crate::syntax::words::is_number;
use crate::syntax::{Diagnostic, Span};
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Input, Needed, Parser};
use std::iter::Enumerate;
use std::slice::Iter;

#[derive(Clone, Copy)]
pub struct Tokens<'t>(pub &'t [Token<'t>]);

pub type Read<'t, T> = IResult<Tokens<'t>, T, Expected>;

/// Why reading stopped, and how many tokens were left.
#[derive(Debug)]
pub struct Expected {
    pub left: usize,
    pub wanted: Wanted,
    /// The same, in words.
    pub what: &'static str,
    /// The words that could stand here, for a suggestion.
    pub words: &'static [&'static str],
    /// The bracket that is still open.
    pub opened: Option<Span>,
    /// What to say instead, if the form is known and is not supported.
    pub cause: Option<&'static Remark>,
}

impl<'t> Tokens<'t> {
    /// The text of a token ahead, or nothing past the end.
    pub fn text(self, ahead: usize) -> &'t str {
        self.0.get(ahead).map_or("", |token| token.text)
    }

    pub fn is_word(self, ahead: usize) -> bool {
        self.0.get(ahead).is_some_and(|token| token.is_word)
    }

    /// Whether the next token is on the line of the last one.
    pub fn continues_line(self) -> bool {
        self.0.first().is_some_and(|token| !token.starts_line)
    }

    pub fn skip(self, count: usize) -> Self {
        Self(&self.0[count.min(self.0.len())..])
    }

    /// The text read between here and `rest`, which is at least a token.
    pub fn span_until(self, rest: Self) -> Span {
        self.0[0].span.to(self.0[self.0.len() - rest.0.len() - 1].span)
    }

    /// The next token, or the place just after the last of `whole`.
    pub fn place_in(self, whole: Self) -> Span {
        let end = whole.0.last().map_or(0, |token| token.span.end);
        self.0.first().map_or(Span { start: end, end }, |token| token.span)
    }

    pub fn expected(self, what: &'static str) -> Expected {
        Expected {
            left: self.0.len(),
            wanted: Wanted::Other,
            what,
            words: &[],
            opened: None,
            cause: None,
        }
    }

    /// Stops this parser, and lets another be tried.
    pub fn refuse<T>(self, what: &'static str) -> Read<'t, T> {
        Err(nom::Err::Error(self.expected(what)))
    }

    /// The same, where a term should start.
    pub fn no_process<T>(self) -> Read<'t, T> {
        Err(nom::Err::Error(self.expected("a process").wanting(Wanted::Process)))
    }

    /// Stops reading at a form that is not supported.
    pub fn unsupported<T>(self, cause: &'static Remark) -> Read<'t, T> {
        Err(nom::Err::Failure(Expected { cause: Some(cause), ..self.expected("") }))
    }

    /// Stops reading: no other parser could take this text.
    pub fn fail<T>(self, what: &'static str) -> Read<'t, T> {
        Err(nom::Err::Failure(self.expected(what)))
    }
}

impl Expected {
    pub fn wanting(self, wanted: Wanted) -> Self {
        Self { wanted, ..self }
    }

    pub fn of(error: nom::Err<Self>) -> Self {
        match error {
            nom::Err::Error(expected) | nom::Err::Failure(expected) => expected,
            nom::Err::Incomplete(_) => Tokens(&[]).expected("more text"),
        }
    }

    /// Says what went wrong in `statement`, which ends with the tokens that were being read.
    pub fn explain(&self, statement: Tokens) -> Diagnostic {
        let rest = statement.skip(statement.0.len() - self.left);
        let (span, text) = (rest.place_in(statement), rest.text(0));
        if let Some(cause) = self.cause {
            return cause.at(span);
        }
        let written = rest.0.first().map_or(String::new(), |token| visible(token.written));
        let written = written.split_whitespace().collect::<Vec<_>>().join(" ");
        let found = match written.chars().next() {
            _ if matches!(text, "/*" | "(*") => {
                return Diagnostic::error(span, "this comment is never closed");
            }
            Some('\\') if written == "\\" && rest.is_word(1) && rest.0[1].glued => {
                let message = format!("`\\{}` is not a command that pitally knows", rest.text(1));
                return Diagnostic::error(span.to(rest.0[1].span), message)
                    .with_help("write out the macros of a LaTeX source".to_owned());
            }
            None if rest.0.is_empty() => "the end of the statement".to_owned(),
            Some(first) if !first.is_ascii_graphic() && !rest.is_word(0) => {
                format!("the character `{}` (U+{:04X})", first.escape_debug(), first as u32)
            }
            _ => format!("`{}`", written.chars().take(40).collect::<String>()),
        };
        let error = Diagnostic::error(span, format!("expected {}, found {found}", self.what))
            .of_kind(DiagnosticKind::Unexpected(self.wanted))
            .with_help(suggest(text, self.words.iter().copied()));
        match self.opened {
            Some(bracket) => error.with_related(bracket, "this bracket is still open"),
            None => error,
        }
    }
}

impl<'t> ParseError<Tokens<'t>> for Expected {
    fn from_error_kind(input: Tokens<'t>, _: ErrorKind) -> Self {
        input.expected("something else")
    }

    fn append(_: Tokens<'t>, _: ErrorKind, other: Self) -> Self {
        other
    }

    /// The alternative that went furthest is the one that was meant.
    fn or(self, other: Self) -> Self {
        if other.left < self.left { other } else { self }
    }
}

impl<'t> Input for Tokens<'t> {
    type Item = &'t Token<'t>;
    type Iter = Iter<'t, Token<'t>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.0.len()
    }

    fn take(&self, index: usize) -> Self {
        Self(&self.0[..index])
    }

    fn take_from(&self, index: usize) -> Self {
        Self(&self.0[index..])
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.0.iter().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.0.iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.0.iter().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.0.len() { Ok(count) } else { Err(Needed::new(count - self.0.len())) }
    }
}

pub fn token<'t>(
    what: &'static str,
    accept: impl Fn(&Token) -> bool + Copy,
) -> impl Fn(Tokens<'t>) -> Read<'t, &'t Token<'t>> + Copy {
    move |input| match input.0.first() {
        Some(token) if accept(token) => Ok((input.skip(1), token)),
        _ => input.refuse(what),
    }
}

/// The token written between backquotes at the start of `what`.
pub fn the<'t>(what: &'static str) -> impl Fn(Tokens<'t>) -> Read<'t, &'t Token<'t>> + Copy {
    let text = what.split('`').nth(1).unwrap_or(what);
    let wanted = match text {
        "," | ">" => Wanted::RestOfMessage,
        ")" | "]" => Wanted::Bracket,
        "then" => Wanted::Condition,
        _ => Wanted::Other,
    };
    wanting(wanted, token(what, move |token| token.text == text))
}

fn wanting<'t, T>(
    wanted: Wanted,
    parser: impl Fn(Tokens<'t>) -> Read<'t, T> + Copy,
) -> impl Fn(Tokens<'t>) -> Read<'t, T> + Copy {
    move |input| parser(input).map_err(|error| error.map(|expected| expected.wanting(wanted)))
}

/// One of several keywords, as its index.
pub fn keyword<'t>(
    what: &'static str,
    words: &'static [&'static str],
) -> impl Fn(Tokens<'t>) -> Read<'t, usize> {
    move |input| match words.iter().position(|&word| word == input.text(0)) {
        Some(index) => Ok((input.skip(1), index)),
        None => Err(nom::Err::Error(Expected { words, ..input.expected(what) })),
    }
}

pub fn word<'t>(what: &'static str) -> impl Fn(Tokens<'t>) -> Read<'t, Name> + Copy {
    move |input| {
        let (rest, token) = token(what, |token| token.is_word && token.text != "ν")(input)?;
        Ok((rest, Name { text: token.text.to_owned(), span: token.span }))
    }
}

/// A name in a term. The `+1` of a subscript `n+1` comes out of a PDF on the line.
pub fn name(input: Tokens) -> Read<Name> {
    let plus = token("", |token| token.glued && token.text == "+");
    let offset = token("", |token| token.glued && is_number(token.text) && token.text != "0");
    let (rest, (mut name, offset)) =
        (wanting(Wanted::Name, word("a name")), opt(preceded(plus, offset))).parse(input)?;
    if let Some(offset) = offset {
        name = Name {
            text: format!("{}plus{}", name.text, offset.text),
            span: name.span.to(offset.span),
        };
    }
    Ok((rest, name))
}

/// One or more items with commas between them.
pub fn commas<'t, T>(
    item: impl Fn(Tokens<'t>) -> Read<'t, T> + Copy,
) -> impl Fn(Tokens<'t>) -> Read<'t, Vec<T>> + Copy {
    move |input| {
        let (rest, (first, mut items)) =
            (item, many0(preceded(the(","), cut(item)))).parse(input)?;
        items.insert(0, first);
        Ok((rest, items))
    }
}

/// What `inner` reads between a pair of brackets, of which the first is one of `openers`.
pub fn bracketed<'t, T>(
    openers: &'static str,
    mut inner: impl Parser<Tokens<'t>, Output = T, Error = Expected>,
) -> impl FnMut(Tokens<'t>) -> Read<'t, T> {
    move |input| {
        let what = match openers {
            "(" => "`(`",
            "{" => "`{`",
            "<" => "`<`",
            _ => "`[`",
        };
        let (rest, open) = token(what, |token| openers.contains(token.text))(input)?;
        let close = the(closer(open.text));
        let (rest, inside) = inner.parse(rest)?;
        let still_open = |expected| Expected { opened: Some(open.span), ..expected };
        let (rest, _) = close(rest).map_err(|error| error.map(still_open))?;
        Ok((rest, inside))
    }
}

pub fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => "`)`",
        "[" => "`]`",
        "{" => "`}`",
        _ => "`>`",
    }
}

/// Names between brackets, maybe none.
pub fn list<'t>(openers: &'static str) -> impl FnMut(Tokens<'t>) -> Read<'t, Vec<Name>> {
    bracketed(openers, opt(commas(name)).map(Option::unwrap_or_default))
}

/// Names with `;` or `,` between them, as πSA writes them.
pub fn loose_names(input: Tokens) -> Read<Vec<Name>> {
    opt(separated_list1(alt((the(";"), the(","))), name))
        .map(Option::unwrap_or_default)
        .parse(input)
}

/// `^l` or `^{l}`, if there is one.
pub fn label(input: Tokens) -> Read<Option<String>> {
    let text = word("a label");
    let braced = delimited(the("{"), text, the("`}`"));
    // `!{}^1` is how LaTeX hangs a label on nothing.
    let caret = preceded(opt((the("{"), the("}"))), the("^"));
    opt(preceded(caret, cut(alt((text, braced)))).map(|label| label.text)).parse(input)
}

/// A label, which out of a PDF is a number on the line. Then `after` must accept what follows.
pub fn loose_label<'t>(
    after: impl Fn(Tokens) -> bool + Copy,
) -> impl Fn(Tokens<'t>) -> Read<'t, Option<String>> {
    move |input| {
        let number = input.text(0).trim_end_matches('\'');
        if input.continues_line() && is_number(number) && number != "0" && after(input.skip(1)) {
            return Ok((input.skip(1), Some(input.text(0).to_owned())));
        }
        label(input)
    }
}

/// `=`, `!=` or `#`, as whether it is the first.
pub fn equality(input: Tokens) -> Read<bool> {
    let equal = terminated(wanting(Wanted::Condition, the("`=` or `!=`")), opt(the("=")));
    let slashed = token("", |token| matches!(token.text, "!" | "/"));
    alt((
        value(true, equal),
        value(false, (slashed, the("`=`"))),
        value(false, (the("<"), the("`>`"))),
        value(false, the("#")),
        // Abadi and Gordon write `[M is N]`.
        value(true, the("is")),
    ))
    .parse(input)
}

/// `par i in 1..N` or `sum i in 1..N`, once it is one token.
pub fn is_repeat(input: Tokens) -> bool {
    !input.is_word(0) && input.text(0).contains(" in ")
}

pub fn starts_term(input: Tokens) -> bool {
    input.is_word(0)
        || is_repeat(input)
        || matches!(input.text(0), "(" | "[" | "{" | "<" | "*" | "!" | "'" | "$")
}
