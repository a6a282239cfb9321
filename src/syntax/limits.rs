//! How large a model can be.

use super::{Diagnostic, Span};
use crate::meter;

/// Of the text in UTF-8.
pub const MAX_BYTES: usize = 4 << 20;
pub const MAX_POINTS: usize = 100_000;
/// A level is up to four nodes of the tree: a prefix, a parallel, a choice and a guard's `else`.
pub const MAX_NESTING: usize = 1_000;
/// The names and nodes that writing out definitions, sets and restrictions may add.
pub const MAX_EXPANSION: usize = 1_000_000;
pub const MAX_ERRORS: usize = 20;

/// A model of up to so many points is read whatever the time budget, and then gets a report.
const UNTIMED_POINTS: usize = 20_000;
/// About so many tokens, or names and nodes that are written out, take as long as a point.
const PIECES_PER_POINT: usize = 16;

/// Fails if the time budget has run out, and the work so far is that of more than a small model.
pub fn check_time(points: usize, span: Span) -> Result<(), Diagnostic> {
    if points <= UNTIMED_POINTS || !meter::is_late_now() {
        return Ok(());
    }
    let error = Diagnostic::error(span, "the time budget ran out while the model was read");
    Err(error.with_help("the model is large: allow more time".to_owned()))
}

/// The same for smaller pieces of work.
pub fn check_time_for_pieces(pieces: usize, span: Span) -> Result<(), Diagnostic> {
    check_time(pieces / PIECES_PER_POINT, span)
}

pub fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("the model is too large: the limit is {} MiB of text", MAX_BYTES >> 20);
    Err(Diagnostic::error(Span::default(), message))
}

pub fn too_many_points(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the model has too many program points: the limit is 100,000")
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the term is nested too deeply: the limit on nesting is 1,000")
        .with_help("move a part of it into a definition".to_owned())
}

pub fn too_much_expansion(span: Span) -> Diagnostic {
    let message = "written out, the definitions and sets are too large: the limit is 1,000,000 names and terms";
    Diagnostic::error(span, message)
}

pub fn too_many_copies(span: Span, is_pseuco: bool) -> Diagnostic {
    let message = "with a copy for each number, the model is too large: the limit is 100,000 program points, and 1,000,000 names and terms";
    let help = match is_pseuco {
        true => {
            "a number here may grow without bound. Test it first, as in `when (n < 5) a!.P[n+1]`"
        }
        false => "use smaller ranges or constants",
    };
    Diagnostic::error(span, message).with_help(help.to_owned())
}
