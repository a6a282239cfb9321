//! The labels and names of a text, for an editor. Nothing is analysed, and an assertion may name what does not exist.

use super::places::Places;
use super::{Binder, Label, Mention, Outline};
use crate::phrases::labels;
use crate::program::{BinderKind, Point, Program, Variable};
use crate::properties::Resolver;
use crate::syntax::ast::{File, Process};

pub fn of(source: &str, file: &File, program: &Program) -> Outline {
    let places = Places::new(source);
    let definitions = file.definitions.iter().map(|one| (Some(&one.name.text), &one.body));
    let mut found = Vec::new();
    for (definition, body) in definitions.chain([(None, &file.system)]) {
        for node in body.nodes() {
            let Some(label) = node.label() else { continue };
            let calls = match node {
                Process::Call { definition, .. } => Some(definition.text.clone()),
                _ => None,
            };
            found.push(Label {
                label: label.text.clone(),
                span: places.span(label.span),
                written: label.written,
                definition: definition.cloned(),
                calls,
            });
        }
    }
    found.sort_by_key(|label| label.span.start);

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
