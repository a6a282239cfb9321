//! What pseuCo means by `c?(x)` and by an action with no sign, and where it binds names as we cannot.

use super::arguments;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Action, Derived, File, Item, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use crate::syntax::remarks::{Remark, Rival};
use crate::syntax::words::is_number;
use rustc_hash::FxHashSet;
use std::ptr::from_ref;

const NO_SIGN: &str =
    "as in pseuCo, an action with no sign is read as meeting nothing, and not as an input";
const ADD_SIGN: &str = "write `?` after it if it is an input";
const PLAIN_ACTION: Remark = Remark::warning(NO_SIGN, Some(ADD_SIGN));
/// In a file with no `?` at all.
const PLAIN_INPUT: Remark = Remark::choice(Rival::Any, NO_SIGN, ADD_SIGN);
const BINDS: Remark = Remark::choice(
    Rival::Any,
    "`c?(x)` is read as binding `x`, and not as taking only the free name `x`",
    "write `c?x` to bind it, and `c?y.when (y == x)` to test it",
);

/// Bounds the parameters and restrictions that are looked into, each in time linear in the file.
const SUSPECTS: usize = 64;

fn channel(node: &Process) -> Option<&Name> {
    node.uses().next().filter(|_| matches!(node, Process::Prefix { .. }))
}

/// `c?(x)` takes only the value of `x`. An action with no sign becomes an input of a length that no output has.
pub fn inputs(draft: &mut Draft, source: &str) {
    let (mut sent, mut passed, mut free) = <(FxHashSet<_>, FxHashSet<_>, FxHashSet<_>)>::default();
    let (mut plain, mut matches, mut binding) = (Vec::new(), FxHashSet::default(), Vec::new());
    let (mut lengths, mut has_signs) = (FxHashSet::default(), false);
    visit(&draft.file, |_, node, bound| {
        free.extend(node.uses().filter(|name| bound.binder(name).is_none()).map(|name| &name.text));
        passed.extend(node.uses().skip(channel(node).is_some().into()).map(|name| &name.text));
        let Process::Prefix { label, action, .. } = node else { return };
        let written = &source[label.span.start..label.span.end];
        has_signs |= written.contains('?');
        match action {
            Action::Output { channel: Some(channel), arguments } => {
                sent.insert(&channel.text);
                lengths.insert(arguments.len());
            }
            Action::Input { channel: Some(channel), parameters } => match &parameters[..] {
                [] if !written.contains('?') => plain.push((label.span, channel)),
                [name] if written.contains('(') => {
                    let is_literal =
                        is_number(&name.text) || matches!(&*name.text, "true" | "false");
                    if is_literal || bound.binder(name).is_some() {
                        matches.insert(label.span);
                    } else {
                        binding.push(name);
                    }
                }
                _ => {}
            },
            _ => {}
        }
    });
    let parameters = draft.file.definitions.iter().flat_map(|one| &one.parameters);
    passed.extend(parameters.map(|name| &name.text));
    plain.retain(|(_, name)| {
        sent.contains(&name.text) || passed.contains(&name.text) && !sent.is_empty()
    });
    let plain: Vec<_> = plain.into_iter().map(|(span, _)| span).collect();
    if let Some(span) = binding.iter().find(|name| free.contains(&name.text)).map(|name| name.span)
    {
        draft.remark(BINDS, span);
    }
    if let Some(&span) = plain.first() {
        let is_meant = has_signs || draft.given.notation.is_some();
        draft.remark(if is_meant { PLAIN_ACTION } else { PLAIN_INPUT }, span);
    }

    let plain = FxHashSet::from_iter(plain);
    let length = (1..).find(|length| !lengths.contains(length)).unwrap_or_default();
    draft.file.change_nodes(|node| {
        let Process::Prefix { label, action, .. } = node else { return };
        let Action::Input { channel: Some(channel), parameters } = action else { return };
        if plain.contains(&label.span) {
            let padding = |index| Name { text: format!("_{index}"), span: channel.span };
            parameters.extend((1..=length).map(padding));
        } else if matches.contains(&label.span) {
            let (subject, pattern) =
                (channel.clone(), parameters.drain(..).map(Item::Name).collect());
            *action = Action::Matching { subject, is_case: false, pattern, parameters: Vec::new() };
        }
    });
}

/// A restriction of pseuCo goes by spelling, after arguments are put in. Ours binds where it is written.
pub fn check_capture(file: &File) -> Result<(), Box<Diagnostic>> {
    let arguments = arguments::of(file)?;
    let parameters =
        file.definitions.iter().flat_map(|one| one.parameters.iter().map(move |name| (one, name)));
    let given =
        parameters.filter_map(|(one, name)| Some((one, name, arguments.get(&from_ref(name))?)));
    let suspects = given.take(4 * SUSPECTS).flat_map(|(definition, parameter, given)| {
        definition.body.nodes().filter_map(move |node| {
            let listed = match node {
                Process::Restriction { names, .. } => names,
                Process::Derived { form, .. } => match &**form {
                    Derived::AllBut(names) => names,
                    _ => return None,
                },
                _ => return None,
            };
            let is_own = |name: &Name| name.text == parameter.text;
            // It makes no odds if the parameter only ever has its own spelling.
            let differs = given.len() > 1 || !given.contains(&*parameter.text);
            let name = listed
                .iter()
                .find(|name| if is_own(name) { differs } else { given.contains(&*name.text) })?;
            Some((node, parameter, name))
        })
    });
    let is_covered = |(node, parameter, _): &(&Process, &Name, _)| {
        node.nodes().flat_map(Process::uses).any(|name| name.text == parameter.text)
    };
    let Some((_, parameter, name)) = suspects.take(SUSPECTS).find(is_covered) else {
        return Ok(());
    };
    let message = format!(
        "in pseuCo, whether this restriction covers the parameter `{}` depends on its argument: that is not supported",
        parameter.text
    );
    Err(Diagnostic::error(name.span, message)
        .with_help("restrict it outside the definition, or rename the restricted action".to_owned())
        .into())
}
