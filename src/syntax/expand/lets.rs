//! `let x = m in P` is `P` with `m` written for `x`.

use crate::syntax::Diagnostic;
use crate::syntax::ast::{Derived, Name, Process};
use crate::syntax::binding::visit;
use crate::syntax::draft::Draft;
use rustc_hash::FxHashMap;
use std::mem;
use std::ptr::from_ref;

/// A name, and its binder where it is written.
type Value<'f> = (&'f Name, Option<*const Name>);

/// The applied π-calculus has no other derived form.
pub fn substitute(draft: &mut Draft) {
    let mut values = FxHashMap::<*const Name, Value>::default();
    let (mut spellings, mut captured) = (FxHashMap::default(), None);
    visit(&draft.file, |_, node, bound| {
        let value_of = |name, values: &FxHashMap<_, _>| {
            let binder = bound.binder(name).map(from_ref);
            binder.and_then(|binder| values.get(&binder).copied()).unwrap_or((name, binder))
        };
        if let Process::Derived { form, .. } = node
            && let Derived::Let { names, values: written } = &**form
        {
            for (name, value) in names.iter().zip(written) {
                values.insert(name, value_of(value, &values));
            }
            return;
        }
        // In a pattern, an earlier variable may have the spelling of the value.
        let own: FxHashMap<_, _> =
            node.binders().iter().map(|name| (&name.text, name.span.start)).collect();
        for name in node.uses() {
            let (value, binder) = value_of(name, &values);
            if !std::ptr::eq(value, name) {
                spellings.insert(from_ref(name), value.text.clone());
                let is_rebound = own.get(&value.text).is_some_and(|&at| at < name.span.start);
                if value_of(value, &values).1 != binder || is_rebound {
                    captured.get_or_insert((name, value));
                }
            }
        }
    });
    draft.errors.extend(captured.map(|(name, value)| {
        let message =
            format!("`{}` stands for `{}`, which is bound anew before here", name.text, value.text);
        Diagnostic::error(name.span, message)
            .with_help(format!("rename the later `{}`", value.text))
    }));
    draft.file.rename(&spellings);
    draft.file.change_nodes(|node| {
        while let Process::Derived { body, .. } = node {
            *node = mem::replace(&mut **body, Process::Nil);
        }
    });
}
