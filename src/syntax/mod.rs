//! Text to terms with spans, and back.
//!
//! `text` turns a file as it was saved into tokens, `statements` groups them, `notations` tells
//! which notation they are in, and `grammar` reads any of them into one tree. `expand` rewrites
//! the forms that others can say, `checks` makes the tree one that the analysis can take on trust,
//! and `print` writes it in our notation. Where a text has two meanings, `choices` keeps the
//! other. `numbers` reads and expands numbers and families. Nothing here recurses on the depth of a term.

mod actions;
pub mod ast;
mod binding;
mod checks;
mod choices;
pub mod copies;
mod diagnostic;
mod draft;
mod expand;
mod given;
mod grammar;
mod limits;
mod mentions;
mod notations;
mod numbers;
mod print;
mod remarks;
mod statements;
mod text;
mod tokens;
mod walk;
mod words;

pub use choices::{Choice, ChoiceKind, Reading};
pub use diagnostic::{Diagnostic, DiagnosticKind, Severity, Span, nearest};
pub use given::{Given, Notation, Scope};
pub use limits::{MAX_BYTES, check_time};
pub use print::pieces::{Piece, Shape, pieces};
pub use print::{Pair, action_text, item_text, path, rule_text};
pub use text::{clean, decode};

use crate::sorted::StableSort;
use draft::Draft;
use limits::check_time_for_pieces;
use notations::Sign;
use std::borrow::Cow;
use text::{Comment, Lexis, Plain, Token};

#[derive(Debug)]
pub struct Parsed {
    pub file: ast::File,
    pub notation: Notation,
    pub reading: Reading,
    /// Warnings and notices, in reading order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a model in the given notation, or in the one it is recognised to be in.
///
/// Labels are then distinct, calls are defined and guarded, and every limit holds. The names and
/// labels in assertions and in the partition are not resolved.
pub fn parse(source: &str, given: impl Into<Given>) -> Result<Parsed, Vec<Diagnostic>> {
    let (source, given) = &unwrapped(source, given.into())?;
    let Draft { file, dialect, mut reading, mut diagnostics, .. } = read(source, given)?.0;
    let other = |change: &Given| Some(read(source, &given.with(change)).ok()?.0.file);
    choices::confirm(&mut reading.choices, &file, other);
    if given.scope.is_some() && !choices::depends_on_scope(other) {
        let message =
            "the option `scope` has no effect: every scope gives this text the same meaning";
        diagnostics.push(Diagnostic::new(Severity::Notice, Span::default(), message));
    }
    reading.choices.stable_sort_by_key(|choice| choice.warning.span.start);
    for Choice { warning, .. } in &reading.choices {
        if !diagnostics.contains(warning) {
            diagnostics.push(warning.clone());
        }
    }
    diagnostics.stable_sort_by_key(|diagnostic| diagnostic.span.start);
    Ok(Parsed { file, notation: dialect.notation, reading, diagnostics })
}

/// Reads what follows `partition`, where `by` may be left out.
pub fn parse_partition(text: &str) -> Result<ast::Partition, Vec<Diagnostic>> {
    limits::check_size(text.len()).map_err(|error| vec![error])?;
    let plain = Plain::new(text, notations::ANY_LEXIS);
    grammar::partition_option(&text::tokens(&plain).0).map_err(|error| vec![error])
}

/// Reads one assertion, without its `;`.
pub fn parse_assertion(text: &str, calculus: ast::Calculus) -> Result<ast::Assertion, Diagnostic> {
    grammar::assertion(&text::tokens(&Plain::new(text, notations::ANY_LEXIS)).0, calculus)
}

/// Rewrites a model in our notation. Without `labels`, only those that its meaning needs are kept.
pub fn format(
    source: &str,
    given: impl Into<Given>,
    labels: bool,
) -> Result<String, Vec<Diagnostic>> {
    Ok(write(source, &given.into(), labels, false)?.1)
}

/// The same, with a copy for each number in the place of the ranges and the arithmetic.
pub fn expansion(source: &str, given: &Given, labels: bool) -> Result<String, Vec<Diagnostic>> {
    Ok(write(source, given, labels, true)?.1)
}

/// The same, with the place in the new text of each piece of the old.
pub fn rewrite(
    source: &str,
    given: &Given,
    labels: bool,
) -> Result<(String, Vec<Pair>), Vec<Diagnostic>> {
    let (file, text) = write(source, given, labels, false)?;
    // Written out, a model can pass the limit on the size of a text.
    let again = read(&text, &Some(Notation::Pitally).into());
    let pairs = again
        .map(|(again, _)| print::pairs(&file, again.short_form.as_ref().unwrap_or(&again.file)))
        .unwrap_or_default();
    Ok((text, pairs))
}

fn write(
    source: &str,
    given: &Given,
    labels: bool,
    expands: bool,
) -> Result<(ast::File, String), Vec<Diagnostic>> {
    let (source, given) = &unwrapped(source, given.clone())?;
    let (Draft { mut file, short_form, .. }, comments) = read(source, given)?;
    if let Some(file) = short_form.filter(|_| !expands) {
        let text = print::file(&file, source, &comments, labels);
        return Ok((file, text));
    }
    print::respell(&mut file);
    let mut text = print::file(&file, source, &comments, labels);
    // Comments go by their places in the source, which a definition that is written out has left.
    if file.calculus == ast::Calculus::Ambients
        && file.numbers.is_none()
        && !comments.is_empty()
        && let Ok((again, comments)) = read(&text, &Given::default())
    {
        text = print::file(&again.file, &text, &comments, labels);
    }
    Ok((file, text))
}

/// A project of CAAL holds its model in a string, and is in CCS.
fn unwrapped(source: &str, given: Given) -> Result<(Cow<'_, str>, Given), Vec<Diagnostic>> {
    limits::check_size(source.len()).map_err(|error| vec![error])?;
    Ok(match text::model_of_project(source).map_err(|error| vec![error])? {
        Some(model) => (model.into(), Given::from(Some(Notation::Ccs)).with(&given)),
        None => (source.into(), given),
    })
}

type Read = Result<(Draft, Vec<Comment>), Vec<Diagnostic>>;

/// A text is read with numbers only if it has no meaning without them, so `3` and `c_{i}` stay names.
fn read(source: &str, given: &Given) -> Read {
    limits::check_size(source.len()).map_err(|error| vec![error])?;
    let sign = notations::before_tokens(source, given.notation);
    let read = read_names(source, sign, given)
        .or_else(|errors| read_numbers(source, sign, given).unwrap_or(Err(errors)))?;
    numbers::check_given(given, read.0.file.numbers.as_ref().map_or(&[], |it| &it.constants))?;
    Ok(read)
}

fn read_names(source: &str, sign: Option<Sign>, given: &Given) -> Read {
    let plain = Plain::new(source, sign.map_or(notations::ANY_LEXIS, |sign| sign.dialect.lexis));
    let (mut tokens, comments) = text::tokens(&plain);
    check_time_for_pieces(tokens.len(), Span::default()).map_err(|error| vec![error])?;
    if let Some(sign) = sign {
        (sign.dialect.respell)(&mut tokens);
    }
    finish(grammar::read(&tokens, sign, given), (source, &plain), tokens, comments)
}

/// `None` if the text holds no number, or is in a notation that has none.
fn read_numbers(source: &str, sign: Option<Sign>, given: &Given) -> Option<Read> {
    const BYTES_PER_TOKEN: usize = 2;
    if let Err(error) = check_time_for_pieces(source.len() / BYTES_PER_TOKEN, Span::default()) {
        return Some(Err(vec![error]));
    }
    let plain = Plain::new(source, Lexis { indices: true, ..Lexis::PLAIN });
    let tokens = text::tokens(&plain).0;
    let notation = match (given.notation, sign.map(|sign| sign.dialect.notation)) {
        (Some(notation), _) => notation,
        _ if notations::has_own_prefix(source) || numbers::is_own(&tokens) => Notation::Pitally,
        (_, Some(Notation::Pseuco)) => Notation::Pseuco,
        _ => numbers::is_pseuco(&tokens).then_some(Notation::Pseuco)?,
    };
    let (dialect, is_pseuco) = (notations::dialect(notation), notation == Notation::Pseuco);
    if !dialect.is_own() && !is_pseuco {
        return None;
    }
    drop(tokens);
    let plain = if is_pseuco { Plain::new(source, dialect.lexis) } else { plain };
    let (tokens, comments) = text::tokens(&plain);
    let folded = match numbers::Folded::new(source, &tokens, is_pseuco, given) {
        Ok(folded) => folded?,
        Err(error) => return Some(Err(vec![*error])),
    };
    let mut draft = grammar::read(&folded.tokens(), Some(Sign::sure(dialect)), given);
    draft.forms = Some(folded.forms);
    Some(finish(draft, (source, &plain), tokens, comments))
}

fn finish(
    mut draft: Draft,
    (source, plain): (&str, &Plain),
    tokens: Vec<Token>,
    mut comments: Vec<Comment>,
) -> Read {
    // A comment after a line that is skipped is not about the line before that.
    for comment in &mut comments {
        let before =
            &tokens[..tokens.partition_point(|token| token.span.start < comment.span.start)];
        let last = before.iter().rev().take(2).find(|token| token.text != ";");
        comment.trailing &= last.is_none_or(|token| !draft.skipped.contains(&token.span.end));
    }
    drop(tokens);
    draft.diagnostics.extend(plain.notice());
    Ok((checks::finish(draft, source)?, comments))
}

#[cfg(test)]
mod tests;
