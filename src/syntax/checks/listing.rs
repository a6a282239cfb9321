//! One warning for several names.

use crate::sorted::StableSort;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Severity};

const MOST_LISTED: usize = 8;

/// `a`, `b` and 3 more.
fn listed(names: &[&Name]) -> String {
    let mut texts: Vec<_> =
        names.iter().take(MOST_LISTED).map(|name| format!("`{}`", name.text)).collect();
    texts
        .extend((names.len() > MOST_LISTED).then(|| format!("{} more", names.len() - MOST_LISTED)));
    let last = texts.pop().unwrap_or_default();
    if texts.is_empty() { last } else { format!("{} and {last}", texts.join(", ")) }
}

/// One warning on all these names, at the first. `verbs` are for one name and for several.
pub fn warn_of(names: &[&Name], verbs: [&str; 2], help: Option<String>) -> Option<Diagnostic> {
    let mut names = names.to_vec();
    names.stable_sort_by_key(|name| name.span.start);
    let message = format!("{} {}", listed(&names), verbs[usize::from(names.len() > 1)]);
    Some(Diagnostic::new(Severity::Warning, names.first()?.span, message).with_help(help))
}
