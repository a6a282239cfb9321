//! In ProVerif one variable can hold a whole tuple. Here it holds a name, and meets no tuple.

use crate::syntax::ast::{Action, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use crate::syntax::remarks::{Remark, Rival};
use rustc_hash::FxHashSet;

const SPELL_OUT: &str = "write the parts of the tuple on both sides, as in `in(c, (x, y))`";
const RECEIVED: Remark = Remark::error(
    "in ProVerif this variable would take a whole tuple that is sent on its channel, and in pitally a variable holds one name",
    Some(SPELL_OUT),
);
const MAY_HOLD: Remark = Remark::choice(
    Rival::Any,
    "a variable is read as holding one name, though in ProVerif it could hold a whole tuple",
    SPELL_OUT,
);

/// The channel of a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Channel<'f> {
    Name(&'f str),
    Variable,
}

pub fn check(draft: &mut Draft, source: &str) {
    let nodes = || draft.file.terms().flat_map(Process::nodes);
    let restrictions = nodes().filter(|node| matches!(node, Process::Restriction { .. }));
    let restricted: FxHashSet<_> =
        restrictions.flat_map(Process::binders).map(std::ptr::from_ref).collect();
    let is_prefix = |node: &Process| matches!(node, Process::Prefix { .. });
    let passed = nodes().flat_map(|node| node.uses().skip(is_prefix(node).into()));
    let passed: FxHashSet<_> = passed.map(|name| Channel::Name(&name.text)).collect();

    // Only a context can put a tuple in a variable unseen, and it could as well send it on its own channels.
    let lines = &draft.file.public;
    let listed: FxHashSet<_> =
        lines.iter().flat_map(|line| line.names.iter().flatten()).map(|name| &name.text).collect();
    let shares_all = listed.is_empty() || lines.iter().any(|line| line.names.is_none());
    let private: FxHashSet<_> = draft.private.iter().collect();
    let is_shared = |text| listed.contains(text) || shares_all && !private.contains(text);

    // The channels of tuples, and the prefixes of one variable. Outputs come first.
    let (mut tuples, mut lone) = <([FxHashSet<Channel>; 2], Vec<_>)>::default();
    visit(&draft.file, |_, node, bound| {
        let Process::Prefix { label, action, .. } = node else { return };
        let is_variable = |name: &Name| {
            bound
                .binder(name)
                .is_some_and(|binder| !restricted.contains(&std::ptr::from_ref(binder)))
        };
        let Some(name) = node.uses().next() else { return };
        let channel = if is_variable(name) { Channel::Variable } else { Channel::Name(&name.text) };
        let written = &source[label.span.start..label.span.end];
        match action {
            Action::Input { parameters, .. } if parameters.len() == 1 => {
                lone.push((channel, &parameters[0], true))
            }
            Action::Output { arguments, .. } if matches!(&arguments[..], [one] if is_variable(one)) =>
            {
                let is_private = bound.binder(name).is_some() || !is_shared(&name.text);
                if is_private {
                    lone.push((channel, &arguments[0], false));
                }
            }
            _ if written.matches('(').count() > 1 && written.matches(',').count() > 1 => {
                tuples[usize::from(action.is_input())].insert(channel);
            }
            _ => {}
        }
    });
    let has_passed = tuples.each_ref().map(|tuples| !tuples.is_disjoint(&passed));
    let remarks = lone.into_iter().filter_map(|(channel, variable, is_input)| {
        let side = usize::from(!is_input);
        let may_meet = match channel {
            Channel::Name(_) if is_input && tuples[side].contains(&channel) => {
                return Some((RECEIVED, variable.span));
            }
            Channel::Name(_) => {
                passed.contains(&channel) && tuples[side].contains(&Channel::Variable)
            }
            Channel::Variable => has_passed[side],
        };
        (may_meet || tuples[side].contains(&channel)).then_some((MAY_HOLD, variable.span))
    });
    for (remark, span) in remarks.collect::<Vec<_>>() {
        draft.remark(remark, span);
    }
}
