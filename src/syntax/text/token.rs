//! What the text is cut into.

use crate::syntax::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    /// In its plain spelling.
    pub text: &'t str,
    /// As the source has it, to be quoted.
    pub written: &'t str,
    pub span: Span,
    /// A name, a number or a keyword. No word is reserved: its place decides what it is.
    pub is_word: bool,
    pub starts_line: bool,
    /// Whether it touches the token before it.
    pub glued: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Comment {
    /// With its delimiters.
    pub span: Span,
    /// Whether code stands before it on its line.
    pub trailing: bool,
}
