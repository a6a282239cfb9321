//! A configuration, written as a term in the model's own notation.

use super::process::{Printer, Signs};
use super::trace::Trace;
use super::{Term, TermLine};
use crate::phrases::labels;
use crate::program::BinderKind;
use crate::semantics::{Location, Thread};
use crate::sorted::SortDistinct;
use crate::syntax::Notation;
use rustc_hash::FxHashMap;

const MOST_LINES: usize = 500;
const MOST_NAMES: usize = 60;

pub fn term(trace: &Trace, notation: Notation) -> Term {
    let (program, signs) = (&*trace.machine.program, Signs::of(notation));
    // The output that asks for the next copy of `*P` is no part of the term that the user wrote.
    let written = |thread: &&Thread| {
        let code = &program[thread.offers[0]];
        !code.auxiliary || code.resource
    };
    let threads: Vec<_> =
        trace.configuration().threads.iter().map(|thread| &**thread).filter(written).collect();
    let mut contents = FxHashMap::<Location, Vec<&Thread>>::default();
    for &thread in &threads {
        contents.entry(thread.location).or_default().push(thread);
    }
    let inside = |location| contents.get(&location).map_or(&[][..], Vec::as_slice).iter();

    let mut lines = Vec::<TermLine>::new();
    let mut open = vec![inside(None).enumerate()];
    while let Some(siblings) = open.last_mut() {
        let next = if lines.len() < MOST_LINES { siblings.next() } else { None };
        let Some((position, &thread)) = next else {
            open.pop();
            if !open.is_empty()
                && let Some(line) = lines.last_mut()
            {
                line.text.push(']');
            }
            continue;
        };
        let depth = open.len() as u32 - 1;
        let process = if program[thread.offers[0]].is_ambient() {
            open.push(inside(Some(thread.id)).enumerate());
            format!("{}[", trace.ambient(thread.id, trace.configuration()))
        } else {
            Printer::thread(trace, signs, thread)
        };
        lines.push(TermLine {
            text: format!("{}{process}", if position > 0 { "| " } else { "  " }),
            depth,
            points: labels(program, &thread.offers),
            touched: trace.touched(thread.id),
        });
    }
    Term {
        restrictions: restrictions(trace, signs, &threads),
        omitted: (threads.len() - lines.len()) as u32,
        lines,
    }
}

fn restrictions(trace: &Trace, signs: Signs, threads: &[&Thread]) -> String {
    let mut names: Vec<_> = threads.iter().flat_map(|thread| &thread.environment).collect();
    names.retain(|name| trace.machine.program[name.restriction].kind == BinderKind::Restriction);
    names.sort_distinct();
    let shown = names.iter().take(MOST_NAMES).map(|&&name| trace.name(name));
    signs.restriction(shown.chain((names.len() > MOST_NAMES).then(|| "…".into())).collect())
}
