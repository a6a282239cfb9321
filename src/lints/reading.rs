//! A verdict is about the system that was read, which may not be the one that was meant.

use super::caveat::{Caveat, CaveatKind, Verdict};
use crate::budget::Budget;
use crate::properties::Model;
use crate::syntax::Diagnostic;

pub fn caveat(verdict: &Verdict, _: &mut Budget) -> Option<Caveat> {
    let (first, others) = verdict.verification.model.reading.choices.split_first()?;
    let mut letters = first.warning.message.chars();
    let initial = letters.next()?.to_ascii_uppercase();
    let more = match others.len() {
        0 => String::new(),
        1 => ", and the reading made one more choice".to_owned(),
        count => format!(", and the reading made {count} more choices"),
    };
    let text = format!("{initial}{}{more}.", letters.as_str());
    Some(Caveat { kind: CaveatKind::Reading, text, span: first.warning.span })
}

/// Whether this is the warning that the caveat is made from.
pub fn repeats(model: &Model, diagnostic: &Diagnostic) -> bool {
    model.reading.choices.first().is_some_and(|choice| choice.warning == *diagnostic)
}
