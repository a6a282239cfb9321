//! Whether a system runs beside any context.

use crate::program::{BinderKind, Program};
use crate::syntax::{Diagnostic, Notation, Severity};

#[derive(Clone, Copy, PartialEq)]
pub enum Openness {
    /// Unless the model has a `public` line.
    Closed,
    Open,
    /// As in the tool of its notation.
    Auto,
}

impl From<bool> for Openness {
    fn from(open: bool) -> Self {
        if open { Self::Open } else { Self::Closed }
    }
}

/// The rule of `auto`, on the program as it is when closed. If it is to be opened, the notice that
/// says so. A `public` line has said all there is to say, and with no free name nothing is shared.
pub fn opens_by_notation(closed: &Program, notation: Notation) -> Option<Diagnostic> {
    use Notation::{Ccs, Mwb, Pifra, Pisa, Pseuco};
    let is_open_in_its_tool = matches!(notation, Pifra | Mwb | Ccs | Pseuco | Pisa);
    if !is_open_in_its_tool || closed.context.is_some() || closed.calculus.is_nested() {
        return None;
    }
    let spans = closed.variables_of(BinderKind::Free).map(|name| closed[name].span);
    let message = "as in its own tool, the system is open: any context may use its free names";
    let notice = Diagnostic::new(Severity::Notice, spans.min_by_key(|span| span.start)?, message);
    Some(notice.with_help("to close it, turn the option `open` off".to_owned()))
}
