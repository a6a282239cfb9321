//! A name that ProVerif declares `private` is restricted around the whole system, so no context has it.

use super::ccs::{self, Lifted};
use crate::syntax::ast::{File, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::{Diagnostic, Span};
use rustc_hash::FxHashSet;
use std::mem;

pub fn restrict(file: &mut File, private: &[String]) -> Result<(), Box<Diagnostic>> {
    if private.is_empty() {
        return Ok(());
    }
    let mut free = FxHashSet::default();
    visit(file, |_, node, bound| {
        free.extend(node.uses().filter(|name| bound.binder(name).is_none()).map(|name| &name.text));
    });
    for name in file.public.iter().flat_map(|line| line.names.iter().flatten()) {
        free.remove(&name.text);
    }
    // The restriction has no text of its own, and stands where the system starts.
    let start = file.system.place().start;
    let name = |text: &String| Name { text: text.clone(), span: Span { start, end: start } };
    let names: Vec<_> = private.iter().filter(|text| free.remove(text)).map(name).collect();
    if !names.is_empty() {
        let body = mem::replace(&mut file.system, Process::Nil).into();
        file.system = Process::Restriction { names, pairs: Vec::new(), body };
        ccs::lift(file, Lifted::Outermost)?;
    }
    Ok(())
}
