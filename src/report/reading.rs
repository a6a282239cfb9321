//! The reader's choices, and a text rewritten, as views.

use super::places::Places;
use super::{Alternative, ChoiceKind, Notation, Options, Reading, ReadingChoice};
use super::{Rewriting, Scope, SpanPair};
use crate::syntax;

pub fn reading(reading: &syntax::Reading, places: &Places) -> Reading {
    let choices = reading.choices.iter().map(|syntax::Choice { kind, warning, alternatives }| {
        let alternatives = alternatives.iter().map(|alternative| Alternative {
            label: alternative.label.clone(),
            options: Options {
                notation: alternative.change.notation.map(Notation::from_syntax),
                system: alternative.change.system.clone(),
                scope: alternative.change.scope.map(Scope::from_syntax),
                ..Options::default()
            },
        });
        ReadingChoice {
            kind: match kind {
                syntax::ChoiceKind::Notation => ChoiceKind::Notation,
                syntax::ChoiceKind::Scope => ChoiceKind::Scope,
                syntax::ChoiceKind::System => ChoiceKind::System,
                syntax::ChoiceKind::Form => ChoiceKind::Form,
            },
            text: warning.message.clone(),
            span: places.span(warning.span),
            advice: warning.help.clone(),
            alternatives: alternatives.collect(),
        }
    });
    Reading { system: reading.system.clone(), choices: choices.collect() }
}

pub fn rewriting(source: &str, text: String, pairs: &[syntax::Pair]) -> Rewriting {
    let (before, after) = (Places::new(source), Places::new(&text));
    let pairs = pairs.iter().map(|pair| SpanPair {
        original: before.span(pair.original),
        rewritten: after.span(pair.rewritten),
    });
    Rewriting { pairs: pairs.collect(), text }
}
