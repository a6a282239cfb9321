//! One grammar for every notation, written with nom over tokens.

mod ambients;
mod applied;
mod assertions;
mod bioambients;
mod causes;
mod context;
mod dpi;
mod head;
mod heads;
mod languages;
mod phrases;
mod postfix;
mod prefixes;
mod protocols;
mod statement;
mod terms;

pub use assertions::{STRATEGIES, STRATEGY_NAMES};
pub use statement::assertion;

use super::ast::{Calculus, Partition};
use super::draft::Draft;
use super::given::Given;
use super::notations::stargazer::Ports;
use super::notations::{self, Dialect, Places, Sign, pifra};
use super::statements::{self, Kind, Splitting};
use super::text::Token;
use super::tokens::Tokens;
use super::{Diagnostic, Severity};
use context::Grammar;
use phrases::{MAX_PHRASES, Phrase};
use statement::{calculus, whole};

/// Reads the tokens in the notation of `sign`, or in the one that they have the signs of.
pub fn read(tokens: &[Token], sign: Option<Sign>, given: &Given) -> Draft {
    let splitting = sign.map_or(Splitting::PLAIN, |sign| sign.dialect.splitting);
    let statements = statements::split(Tokens(tokens), splitting);
    let of_kind =
        |kind| statements.iter().filter(move |one| one.kind == kind).map(|one| one.tokens);
    let places = Places::new(&statements);
    let declared = statements.iter().find_map(|statement| calculus(statement.tokens).ok());
    let calculus = match (declared, sign) {
        (Some((_, calculus)), _) => calculus,
        (_, Some(sign)) if sign.dialect.is_ccs() || sign.dialect.prefixes.sequences => Calculus::Pi,
        _ => notations::calculus(&places),
    };
    let sign = sign.unwrap_or_else(|| notations::recognise(&places, calculus));
    let dialect = sign.dialect;
    let sets = of_kind(Kind::Set).filter_map(|tokens| postfix::declaration(tokens).ok());
    let phrases = of_kind(Kind::Abbreviation).take(MAX_PHRASES).filter_map(Phrase::of);
    let grammar = Grammar {
        dialect,
        calculus,
        scope: given.scope,
        nils: dialect.words.nils.iter().copied().filter(|word| !places.sends_on(word)).collect(),
        defined: places.defined(),
        flattened_labels: calculus == Calculus::Ambients
            && notations::has_flattened_labels(&places),
        may_be_pifra: given.notation.is_none()
            && dialect.restrictions.unsigned
            && pifra::fits(&places),
        ports: if dialect.prefixes.ports { Ports::new(&places) } else { Ports::default() },
        sets: sets.map(|(_, set)| set).collect(),
        phrases: phrases.map(|(phrase, _)| phrase).collect(),
    };
    let mut draft = Draft::new(sign, given, calculus);
    if let Some((remark, span)) = sign.doubt {
        draft.remark(remark, span);
    }
    draft.diagnostics.extend(silent_channel(dialect, &places));
    draft.stopped = statements.iter().any(|&statement| {
        let known = draft.errors.len();
        let added = draft.add(&grammar, statement);
        if statement.kind.has_term() {
            causes::explain(&mut draft.errors, known, statement.tokens, dialect);
        }
        added.is_err()
    });
    languages::explain(&mut draft, &places, Tokens(tokens));
    draft
}

/// The word for a silent step, where it is a channel too.
fn silent_channel(dialect: &Dialect, places: &Places) -> Option<Diagnostic> {
    let word = dialect.words.silent?;
    let uses = || places.all().filter(|(_, here)| here.text(0) == word);
    let (_, channel) =
        uses().find(|(before, here)| *before == "'" || matches!(here.text(1), "!" | "?"))?;
    let (_, step) =
        uses().find(|(before, here)| !matches!(*before, "'" | "!" | "?") && here.text(1) == ".")?;
    let message = format!(
        "`{word}` is read as a silent step, as in {}, and not as an input on the channel `{word}`",
        dialect.title
    );
    let warning = Diagnostic::new(Severity::Warning, step.0[0].span, message);
    Some(warning.with_related(channel.0[0].span, "here it is a channel"))
}

pub fn partition_option(tokens: &[Token]) -> Result<Partition, Diagnostic> {
    whole(Tokens(tokens), assertions::partition)
}
