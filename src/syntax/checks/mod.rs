//! From a draft to a file that the analysis can take on trust.

mod calls;
mod doubts;
mod labels;
mod listing;
mod modes;
mod partners;
mod protocols;
mod scopes;
mod size;
mod summands;
mod system;
mod tuples;
mod unused;

use super::ast::{Calculus, Derived, Name, Process, Strategy};
use super::draft::Draft;
use super::expand::ccs::{self, Lifted};
use super::expand::{abbreviations, bars, hiding, lets, letters, private, pseuco};
use super::limits::{MAX_ERRORS, check_time};
use super::numbers::{self, Forms};
use super::{Diagnostic, Severity, Span};
use crate::sorted::StableSort;
use rustc_hash::FxHashSet;

/// The draft as a file that has passed every check, or its errors in reading order.
pub fn finish(mut draft: Draft, source: &str) -> Result<Draft, Vec<Diagnostic>> {
    if !draft.stopped {
        check(&mut draft, source);
    }
    if draft.file.numbers.is_some() {
        // What is said of one copy is said of all.
        for said in [&mut draft.errors, &mut draft.diagnostics] {
            let mut seen = FxHashSet::default();
            said.retain(|one| seen.insert((one.span, one.severity == Severity::Error)));
        }
    }
    if draft.errors.is_empty() {
        return Ok(draft);
    }
    let mut errors = draft.errors;
    errors.stable_sort_by_key(|error| error.span.start);
    if let Some(next) = errors.get(MAX_ERRORS) {
        let last =
            Diagnostic::new(Severity::Notice, next.span, "there are more errors from here on");
        errors.truncate(MAX_ERRORS);
        errors.push(last);
    }
    Err(errors)
}

fn check(draft: &mut Draft, source: &str) {
    if draft.errors.is_empty() {
        system::choose(draft, source);
    }
    check_strategy(draft);
    if let Some(forms) = draft.forms.take() {
        expand_numbers(draft, &forms, source);
        if !draft.errors.is_empty() {
            return;
        }
    }
    modes::settle(&mut draft.file);
    if draft.dialect.prefixes.sequences {
        lets::substitute(draft);
        tuples::check(draft, source);
    }
    if draft.dialect.prefixes.expressions {
        pseuco::inputs(draft, source);
    }
    bars::join(draft);
    if draft.dialect.words.juxtaposes && draft.errors.is_empty() {
        letters::separate(draft);
    }
    if is_late(draft) {
        return;
    }
    doubts::words(draft, source);
    partners::check(draft, source);
    protocols::check(draft);
    scopes::check_parameters(draft);
    calls::check_distinct(draft);
    if draft.file.calculus == Calculus::Ambients {
        if draft.errors.is_empty() {
            match abbreviations::write_out(draft) {
                Ok(names) => {
                    draft.diagnostics.extend(unused::warn_of_definitions(&Vec::from_iter(&names)))
                }
                Err(error) => draft.errors.push(*error),
            }
        }
        if !draft.errors.is_empty() {
            return;
        }
        scopes::check_parameters(draft);
        doubts::exercises(draft);
    }
    if is_late(draft) {
        return;
    }
    let callees = calls::resolve(draft);
    if draft.errors.is_empty() {
        let lifted = lift(draft);
        draft.errors.extend(lifted.err().map(|error| *error));
    }
    let order = summands::order(&draft.file, &callees).map_err(|error| draft.errors.push(error));
    if let Ok(order) = &order {
        summands::guard(draft, &callees, order);
    }
    labels::number(draft);
    if let (Ok(order), true) = (order, draft.errors.is_empty()) {
        draft.errors.extend(size::check(&draft.file, &callees, &order).err());
    }
    if draft.errors.is_empty() && !is_late(draft) {
        scopes::warn(draft, &callees);
        unused::restrictions(draft);
        unused::definitions(draft, &callees);
    }
    scopes::note_open_system(draft);
}

/// If the time budget has run out, that is an error.
fn is_late(draft: &mut Draft) -> bool {
    check_time(draft.points, Span::default()).map_err(|late| draft.errors.push(late)).is_err()
}

fn expand_numbers(draft: &mut Draft, forms: &Forms, source: &str) {
    calls::check_distinct(draft);
    labels::number(draft);
    if !draft.errors.is_empty() {
        return;
    }
    match numbers::expand(&mut draft.file, forms, source) {
        Ok(expanded) => {
            let written = std::mem::replace(&mut draft.file, expanded);
            // Our notation cannot define a phrase, such as `acquire n.P`.
            let is_phrase = |name: &Name| name.text.contains([' ', '…']);
            let takes_body = |node: &Process| matches!(node, Process::Derived { form, .. } if matches!(**form, Derived::Abbreviation { takes_body: true, .. }));
            let has_phrase = written.definitions.iter().any(|one| is_phrase(&one.name))
                || written.terms().flat_map(Process::nodes).any(takes_body);
            if draft.dialect.is_own() && !has_phrase {
                draft.short_form = Some(written);
            }
        }
        Err(error) => draft.errors.push(*error),
    }
}

/// Makes restrictions reach into definitions, in the notations where they do.
fn lift(draft: &mut Draft) -> Result<(), Box<Diagnostic>> {
    let (file, dialect) = (&mut draft.file, draft.dialect);
    if dialect.prefixes.expressions {
        pseuco::check_capture(file)?;
    }
    let hides = dialect.is_ccs() && hiding::is_used(file);
    // Abadi and Gordon's definitions are abbreviations: a key that a caller restricts is theirs too.
    if dialect.is_ccs() || dialect.words.juxtaposes && protocols::has_seals(file) {
        ccs::lift(file, Lifted::All)?;
    }
    if hides {
        hiding::silence(file)?;
    }
    private::restrict(file, &draft.private)
}

fn check_strategy(draft: &mut Draft) {
    let Some(partition) = &draft.file.partition else { return };
    let message = match (draft.file.calculus, partition.strategy) {
        (
            Calculus::Pi,
            Strategy::Ambient | Strategy::Parent | Strategy::Place | Strategy::ChannelAndPlace,
        ) => "the π-calculus is partitioned by `channel`, `instance`, `holder` or `nothing`",
        (Calculus::Ambients, Strategy::Channel | Strategy::Instance | Strategy::Holder) => {
            "ambients are partitioned by `ambient`, `parent` or `nothing`"
        }
        (Calculus::Ambients | Calculus::Bioambients, _) if !partition.keys.is_empty() => {
            "only points of the π-calculus can be given keys"
        }
        _ => return,
    };
    draft.errors.push(Diagnostic::error(partition.span, message));
}
