//! The free names that no context shares, among which a typo would hide.

use crate::program::{BinderKind, Program, Variable};
use crate::sorted::StableSort;
use crate::syntax::{Diagnostic, Severity, copies};

pub fn notice(program: &Program) -> Option<Diagnostic> {
    const MOST_LISTED: usize = 30;
    let is_public = |name: &_| {
        program.context.as_ref().is_some_and(|context| context.public.binary_search(name).is_ok())
    };
    let is_number =
        |&name: &Variable| program.has_numbers && copies::numeral(&program[name].text).is_some();
    let private =
        program.variables_of(BinderKind::Free).filter(|name| !is_public(name) && !is_number(name));
    let mut free: Vec<_> = private.map(|variable| &program[variable]).collect();
    free.stable_sort_by_key(|binder| binder.span.start);
    let mut list: Vec<_> =
        free.iter().take(MOST_LISTED).map(|binder| format!("`{}`", binder.text)).collect();
    if free.len() > MOST_LISTED {
        list.push(format!("and {} more", free.len() - MOST_LISTED));
    }
    let message = match free.len() {
        1 => format!("the free name {} is a global constant", list[0]),
        _ => format!("the free names {} are distinct global constants", list.join(", ")),
    };
    let help = match program.context {
        Some(_) => {
            "the context starts with the public names alone. If one of these is meant to be public, add it to that line"
        }
        None => {
            "the system is closed: nothing outside it acts on a free name. If one is a typo, correct it"
        }
    };
    let help = help.to_owned();
    Some(Diagnostic::new(Severity::Notice, free.first()?.span, message).with_help(help))
}
