//! Notices of the options that were given, but can have no effect.

use super::Options;
use crate::analysis::contents::Components;
use crate::program::BinderKind;
use crate::properties::Model;
use crate::provers::Methods;
use crate::syntax::{Diagnostic, Severity, Span};

pub fn notices(options: &Options, methods: &Methods, model: &Model) -> Vec<Diagnostic> {
    let mut notices = Vec::new();
    let mut note = |option: &str, is_given: bool, cause: Option<&str>| {
        if is_given && let Some(cause) = cause {
            let message = format!("the option `{option}` has no effect, because {cause}");
            notices.push(Diagnostic::new(Severity::Notice, Span::default(), message));
        }
    };
    let (settings, program) = (&methods.settings, &model.program);

    let no_intervals = settings.components == Components::Equalities;
    let nothing_to_widen = match settings.widening_delay {
        None => Some("widening is off"),
        Some(_) if no_intervals => Some("only intervals are widened, and none is kept"),
        Some(_) => None,
    };
    note("widening delay", options.widening_delay.is_some(), nothing_to_widen);
    let ends_first = settings.widening_delay.zip(settings.max_iterates);
    let ends_first = ends_first.is_some_and(|(delay, most)| most <= delay.saturating_add(1));
    let never_widens = nothing_to_widen
        .or(ends_first.then_some("the iteration is given up before widening starts"));
    note("thresholds", options.thresholds.is_some(), never_widens);

    let unasked = model.assertions.is_empty().then_some("the model has no assertion");
    let alone = (!methods.extra).then_some("the extra methods are off");
    note("verdicts only", options.verdicts_only == Some(true), unasked.or(alone));

    let has_no_free_name = program.variables_of(BinderKind::Free).next().is_none();
    let nothing_shared = has_no_free_name && program.home.is_none();
    note("open", options.open == Some(true), nothing_shared.then_some("no name is free"));
    let declared = program.context.as_ref().map(|_| "the model's `public` line opens it");
    note("open", options.open == Some(false), declared);
    notices
}
