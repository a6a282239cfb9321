//! Facts keep their arity, rules conclude nothing from nowhere, and only flat calculi have either.

use crate::sorted::StableSort;
use crate::syntax::ast::{Action, Claim, Fact, File, Name, Process, Rule};
use crate::syntax::binding::visit;
use crate::syntax::diagnostic::suggest;
use crate::syntax::draft::Draft;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::{Diagnostic, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_RULES: usize = 200;
const MOST_PREMISES: usize = 8;

pub fn check(draft: &mut Draft) {
    let Draft { file, errors, diagnostics, .. } = draft;
    if file.calculus.is_nested() {
        let secrets = file.assertions.iter().filter(|one| matches!(one.claim, Claim::Secret(_)));
        let spans =
            file.public.iter().map(|line| line.span).chain(file.rules.iter().map(|rule| rule.span));
        let message = "only the π-calculus and D-π have a context, secrets and facts";
        errors.extend(
            spans
                .chain(secrets.map(|one| one.span))
                .take(1)
                .map(|span| Diagnostic::error(span, message)),
        );
        return;
    }
    if let Some(rule) = file.rules.get(MOST_RULES) {
        return errors
            .push(Diagnostic::error(rule.span, "the model has too many rules: the limit is 200"));
    }
    let (mut facts, mut concluded, mut free) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    visit(file, |_, node, bound| {
        if let Process::Prefix {
            action: action @ (Action::Assume(fact) | Action::Expect(fact)),
            ..
        } = node
        {
            facts.push(fact);
            concluded.extend(matches!(action, Action::Assume(_)).then_some(&*fact.predicate.text));
        }
        let unbound =
            node.uses().filter(|name| !file.rules.is_empty() && bound.binder(name).is_none());
        free.extend(unbound.map(|name| &*name.text));
    });
    facts.extend(file.rules.iter().flat_map(|rule| rule.body.iter().chain([&rule.head])));
    concluded.extend(file.rules.iter().map(|rule| &*rule.head.predicate.text));
    facts.stable_sort_by_key(|fact| fact.predicate.span.start);

    let mut first = FxHashMap::<&str, &Fact>::default();
    for fact in facts {
        let Name { text, span } = &fact.predicate;
        let known = *first.entry(text).or_insert(fact);
        let (own, other) = (fact.arguments.len(), known.arguments.len());
        if own != other && errors.len() <= MAX_ERRORS {
            let message = format!(
                "the fact `{text}` has {own} argument{} here, but {other} elsewhere",
                if own == 1 { "" } else { "s" }
            );
            errors.push(
                Diagnostic::error(*span, message)
                    .with_related(known.predicate.span, format!("it has {other} here")),
            );
        }
        if std::ptr::eq(known, fact)
            && !concluded.contains(&**text)
            && diagnostics.len() < MAX_ERRORS
        {
            let message = format!("nothing assumes or derives a fact `{text}`");
            diagnostics.push(
                Diagnostic::new(Severity::Warning, *span, message)
                    .with_help(suggest(text, concluded.iter().copied())),
            );
        }
    }
    errors.extend(file.rules.iter().filter_map(fault));
    let arguments = file.rules.iter().flat_map(|rule| &rule.body).flat_map(|fact| &fact.arguments);
    diagnostics.extend(arguments.filter(|name| free.contains(&*name.text)).take(1).map(|name| {
        let message =
            format!("`{0}` is a variable of this rule, and not the free name `{0}`", name.text);
        Diagnostic::new(Severity::Warning, name.span, message).with_help(
            "to speak of one name, assume a fact of it, and add that fact to the rule".to_owned(),
        )
    }));
}

pub fn has_seals(file: &File) -> bool {
    let mut nodes = file.terms().flat_map(Process::nodes);
    nodes.any(|node| matches!(node, Process::Prefix { action: Action::Sealing { .. }, .. }))
}

fn fault(Rule { span, head, body }: &Rule) -> Option<Diagnostic> {
    if body.len() > MOST_PREMISES {
        return Some(Diagnostic::error(*span, "this rule has too many premises: the limit is 8"));
    }
    let given: FxHashSet<_> =
        body.iter().flat_map(|fact| &fact.arguments).map(|name| &name.text).collect();
    let loose = head.arguments.iter().find(|name| !given.contains(&name.text))?;
    let message = format!(
        "`{}` is in the head of this rule, but in none of the facts after `if`",
        loose.text
    );
    Some(Diagnostic::error(loose.span, message))
}
