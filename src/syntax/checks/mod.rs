//! From a draft to a file that the analysis can take on trust.

mod calls;
mod doubts;
mod labels;
mod listing;
mod protocols;
mod scopes;
mod size;
mod summands;
mod unused;

use super::ast::{Calculus, File, Strategy};
use super::draft::Draft;
use super::expand::{abbreviations, bars, ccs, letters};
use super::limits::MAX_ERRORS;
use super::{Diagnostic, Severity};

/// The file with its warnings and notices, or its errors. Both are in reading order.
pub fn finish(mut draft: Draft, source: &str) -> Result<(File, Vec<Diagnostic>), Vec<Diagnostic>> {
    if !draft.stopped {
        check(&mut draft, source);
    }
    let Draft { file, mut errors, mut diagnostics, .. } = draft;
    if errors.is_empty() {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        return Ok((file, diagnostics));
    }
    errors.sort_by_key(|error| error.span.start);
    if let Some(next) = errors.get(MAX_ERRORS) {
        let last =
            Diagnostic::new(Severity::Notice, next.span, "there are more errors from here on");
        errors.truncate(MAX_ERRORS);
        errors.push(last);
    }
    Err(errors)
}

fn check(draft: &mut Draft, source: &str) {
    if draft.system.is_none() && draft.errors.is_empty() {
        calls::choose_system(draft);
    }
    check_strategy(draft);
    bars::join(draft);
    if draft.dialect.juxtaposes && draft.errors.is_empty() {
        letters::separate(draft);
    }
    doubts::words(draft, source);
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
    let callees = calls::resolve(draft);
    // Abadi and Gordon's definitions are abbreviations: a key that a caller restricts is theirs too.
    let is_spi = draft.dialect.juxtaposes && protocols::has_seals(&draft.file);
    if (draft.dialect.postfix.is_some() || is_spi) && draft.errors.is_empty() {
        draft.errors.extend(ccs::lift(&mut draft.file).err().map(|error| *error));
    }
    let order = summands::order(&draft.file, &callees).map_err(|error| draft.errors.push(error));
    if let Ok(order) = &order {
        summands::guard(draft, &callees, order);
    }
    labels::number(draft);
    if let (Ok(order), true) = (order, draft.errors.is_empty()) {
        draft.errors.extend(size::check(&draft.file, &callees, &order).err());
    }
    if draft.errors.is_empty() {
        scopes::warn(draft, &callees);
        unused::restrictions(draft);
        unused::definitions(draft, &callees);
    }
    scopes::note_open_system(draft);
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
