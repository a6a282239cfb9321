//! The labels and names of a text, for an editor. Nothing is analysed, and an assertion may name what does not exist.

use super::places::Places;
use super::{Binder, Constant, Label, Mention, Outline};
use crate::phrases::labels;
use crate::program::{BinderKind, Point, Program, Variable};
use crate::properties::Resolver;
use crate::sorted::StableSort;
use crate::syntax::ast::{File, Process};
use crate::syntax::copies;
use rustc_hash::FxHashSet;

pub fn of(source: &str, file: &File, program: &Program) -> Outline {
    let places = Places::new(source);
    let definitions = file.definitions.iter().map(|one| (Some(&one.name.text), &one.body));
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for (definition, body) in definitions.chain([(None, &file.system)]) {
        for node in body.nodes() {
            let Some(label) = node.label() else { continue };
            // The copies that numbers make are one piece of text.
            let text =
                if file.numbers.is_some() { copies::written(&label.text) } else { &label.text };
            if file.numbers.as_ref().is_some_and(|numbers| {
                numbers.stops.contains_key(&label.text) || !seen.insert(label.span)
            }) {
                continue;
            }
            let calls = match node {
                Process::Call { definition, .. } => {
                    Some(copies::written(&definition.text).to_owned())
                }
                _ => None,
            };
            found.push(Label {
                label: text.to_owned(),
                span: places.span(label.span),
                written: label.written,
                definition: definition.map(|name| copies::written(name).to_owned()),
                calls,
            });
        }
    }
    found.stable_sort_by_key(|label| label.span.start);

    let mut holders = vec![Vec::<Point>::new(); program.variables.len()];
    for point in program.all_points() {
        program[point].held.iter().for_each(|entry| holders[entry.0.0 as usize].push(point));
    }
    let binder = |variable: Variable| {
        let binder = &program[variable];
        Binder {
            name: binder.text.clone(),
            span: places.span(binder.span),
            restriction: (binder.kind != BinderKind::Parameter).then(|| binder.shown.clone()),
            free: binder.kind == BinderKind::Free,
            points: labels(program, &holders[variable.0 as usize]),
        }
    };
    let is_written = |&v: &Variable| {
        program[v].kind != BinderKind::Auxiliary && !program[v].text.starts_with(['@', '('])
    };
    let written = program.all_variables().filter(is_written);
    let (mentions, resolver) = (file.mentions().into_iter(), Resolver::new(program));
    Outline {
        labels: found,
        constants: (file.numbers.iter().flat_map(|numbers| &numbers.constants))
            .map(|one| Constant {
                name: one.name.text.clone(),
                span: places.span(one.name.span),
                value: one.value,
                written: one.written,
            })
            .collect(),
        binders: written.map(binder).collect(),
        mentions: mentions
            .map(|name| Mention {
                label: name.text.clone(),
                span: places.span(name.span),
                points: labels(program, &resolver.points(name).unwrap_or_default()),
            })
            .collect(),
    }
}
