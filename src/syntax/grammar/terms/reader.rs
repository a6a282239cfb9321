//! The state of reading one term.

use crate::syntax::Span;
use crate::syntax::ast::Process;
use crate::syntax::draft::Draft;
use crate::syntax::grammar::context::Grammar;
use crate::syntax::grammar::head::Reach;
use crate::syntax::text::Token;
use crate::syntax::tokens::Tokens;

/// The inside of a bracket, of a head that reaches wide, or of the whole term.
#[derive(Default)]
pub struct Group<'t> {
    pub bracket: Option<&'t Token<'t>>,
    pub depth: usize,
    /// The heads that wait for the operand being read, outermost first.
    pub heads: Vec<Waiting>,
    /// The operands of the weaker operator so far, and those of the stronger one since.
    pub weak: Vec<Process>,
    pub strong: Vec<Process>,
    pub plus: Option<Span>,
    pub bar: Option<Span>,
    /// The disputes in the draft that end where this group does.
    pub disputes: Vec<usize>,
}

pub struct Waiting {
    pub node: Process,
    pub reach: Reach,
    /// For the guard of an `else`, the branch before it.
    pub then: Option<Process>,
}

pub struct Reader<'r, 't> {
    pub grammar: &'r Grammar<'t>,
    pub draft: &'r mut Draft,
    pub whole: Tokens<'t>,
    pub rest: Tokens<'t>,
    pub group: Group<'t>,
    pub outer: Vec<Group<'t>>,
    /// How many tokens were left at the last error: one place gets one error.
    pub last_error: Option<usize>,
}
