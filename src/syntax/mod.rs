//! Text to terms with spans, and back.
//!
//! `text` turns a file as it was saved into tokens, `statements` groups them, `notations` tells
//! which notation they are in, and `grammar` reads any of them into one tree. `expand` rewrites
//! the forms that others can say, `checks` makes the tree one that the analysis can take on trust,
//! and `print` writes it in our notation. Nothing here recurses on the depth of a term.

mod actions;
pub mod ast;
mod binding;
mod checks;
mod diagnostic;
mod draft;
mod expand;
mod grammar;
mod limits;
mod mentions;
mod notations;
mod print;
mod remarks;
mod statements;
mod text;
mod tokens;
mod walk;
mod words;

pub use diagnostic::{Diagnostic, Severity, Span, nearest};
pub use limits::MAX_BYTES;
pub use notations::{Notation, says_closed};
pub use print::{action_text, condition_text, item_text, path, rule_text};
pub use text::{clean, decode};

use text::{Comment, Plain};

#[derive(Debug)]
pub struct Parsed {
    pub file: ast::File,
    pub notation: Notation,
    /// Warnings and notices.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a model in the given notation, or in the one it is recognised to be in.
///
/// Labels are then distinct, calls are defined and guarded, and every limit holds. The names and
/// labels in assertions and in the partition are not resolved.
pub fn parse(source: &str, notation: Option<Notation>) -> Result<Parsed, Vec<Diagnostic>> {
    read(source, notation).map(|(parsed, _)| parsed)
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
    notation: Option<Notation>,
    labels: bool,
) -> Result<String, Vec<Diagnostic>> {
    let (mut parsed, comments) = read(source, notation)?;
    print::respell(&mut parsed.file);
    let text = print::file(&parsed.file, source, &comments, labels);
    // Comments go by their places in the source, which a definition that is written out has left.
    if parsed.file.calculus == ast::Calculus::Ambients
        && !comments.is_empty()
        && let Ok((again, comments)) = read(&text, None)
    {
        return Ok(print::file(&again.file, &text, &comments, labels));
    }
    Ok(text)
}

fn read(
    source: &str,
    notation: Option<Notation>,
) -> Result<(Parsed, Vec<Comment>), Vec<Diagnostic>> {
    limits::check_size(source.len()).map_err(|error| vec![error])?;
    let sign = notations::before_tokens(source, notation);
    let plain = Plain::new(source, sign.map_or(notations::ANY_LEXIS, |sign| sign.dialect.lexis));
    let (mut tokens, comments) = text::tokens(&plain);
    if let Some(sign) = sign {
        (sign.dialect.respell)(&mut tokens);
    }
    let mut draft = grammar::read(&tokens, sign);
    drop(tokens);
    draft.diagnostics.extend(plain.notice());
    let notation = draft.dialect.notation;
    let (file, diagnostics) = checks::finish(draft, source)?;
    Ok((Parsed { file, notation, diagnostics }, comments))
}

#[cfg(test)]
mod tests;
