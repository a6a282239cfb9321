//! Books name everything by one letter, and so write `ab` for `a, b`. Typists write `v` for `ν`.
//!
//! A word is taken apart only where it is never used whole and its letters are.

use crate::syntax::ast::{Action, File, Name, Process};
use crate::syntax::binding::{unused, visit};
use crate::syntax::draft::Draft;
use crate::syntax::{Diagnostic, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem;

/// How many binders are looked into, each in time linear in the file.
const SUSPECTS: usize = 64;
const MOST_LETTERS: usize = 8;

/// The names that a word stands for, by its place.
type Readings = FxHashMap<(Span, String), Vec<String>>;

/// The letters of `ab'c1`, each with its primes and digits. Two are never the same.
pub fn letters(word: &str) -> Option<Vec<String>> {
    let mut letters: Vec<String> = Vec::new();
    for character in word.chars().take(8 * MOST_LETTERS) {
        match character.is_alphabetic() {
            true => letters.push(character.into()),
            false => letters.last_mut()?.push(character),
        }
    }
    let is_whole = letters.iter().map(String::len).sum::<usize>() == word.len();
    let are_distinct = letters.iter().collect::<FxHashSet<_>>().len() == letters.len();
    (is_whole && are_distinct && letters.len() <= MOST_LETTERS).then_some(letters)
}

/// Whether every channel is one letter.
pub fn has_short_channels(file: &File) -> bool {
    let prefixes =
        file.terms().flat_map(Process::nodes).filter(|node| matches!(node, Process::Prefix { .. }));
    prefixes
        .filter_map(|node| node.uses().next())
        .all(|name| letters(&name.text).is_some_and(|all| all.len() == 1))
}

pub fn separate(draft: &mut Draft) {
    let is_short = has_short_channels(&draft.file);
    let binders = binders(&draft.file, is_short);
    apply(draft, &binders);
    if is_short {
        let objects = objects(&draft.file, !binders.is_empty());
        apply(draft, &objects);
    }
}

fn binders(file: &File, is_short: bool) -> Readings {
    let (mut readings, mut followers) = (Readings::default(), Readings::default());
    let is_plain = |node: &Process| match node {
        Process::Restriction { pairs, .. } => pairs.is_empty(),
        _ => !matches!(node, Process::Prefix { action: Action::Matching { .. }, .. }),
    };
    let suspects = (unused(file).into_iter())
        .filter(|(name, node)| name.text.chars().count() > 1 && is_plain(node));
    let defined: FxHashSet<_> = file.definitions.iter().map(|one| &one.name.text).collect();
    for (name, node) in suspects.take(SUSPECTS) {
        let body = || node.children().iter().flat_map(Process::nodes);
        let used: FxHashSet<_> = body().flat_map(Process::uses).map(|name| &*name.text).collect();
        let is_open = body().filter_map(Process::callee).any(|name| !defined.contains(&name.text));
        let is_restriction = matches!(node, Process::Restriction { .. });
        let is_new = |letter: &String| node.binders().iter().all(|other| other.text != *letter);
        let letters_of = |word| letters(word).filter(|all| all.iter().all(is_new));
        let are_used = |all: &Vec<String>| {
            let count = all.iter().filter(|letter| used.contains(&***letter)).count();
            count == all.len() || is_short && count > 0 && all.len() == 2
        };
        let rest =
            name.text.strip_prefix(['v', 'υ']).filter(|_| is_restriction && !used.contains("v"));
        let reading = match rest {
            Some(rest) if used.contains(rest) => Some(vec![rest.to_owned()]),
            Some(rest) => letters_of(rest).filter(|all| are_used(all) || is_open && all.len() == 1),
            None => letters_of(&name.text)
                .filter(|all| all.len() > 1 && (is_restriction || is_short) && are_used(all)),
        };
        let key = (name.span, name.text.clone());
        match (reading, letters_of(&name.text)) {
            (Some(reading), _) => drop(readings.insert(key, reading)),
            (None, Some(all)) if !is_restriction => drop(followers.insert(key, all)),
            _ => {}
        }
    }
    // Where `c(xy)` takes two names, so does a `c(uv)` that uses neither.
    let lengths: FxHashSet<_> =
        readings.values().map(Vec::len).filter(|&length| length > 1).collect();
    readings
        .extend(followers.into_iter().filter(|(_, all)| is_short && lengths.contains(&all.len())));
    readings
}

/// The free words that are sent, where an input takes as many names as they have letters.
fn objects(file: &File, has_others: bool) -> Readings {
    let nodes = file.terms().flat_map(Process::nodes);
    let inputs =
        nodes.filter(|node| matches!(node, Process::Prefix { action: Action::Input { .. }, .. }));
    let lengths: FxHashSet<_> = inputs.map(|node| node.binders().len()).collect();
    let mut readings = Readings::default();
    visit(file, |_, node, bound| {
        if let Process::Prefix { action: Action::Output { arguments, .. }, .. } = node
            && let [name] = &arguments[..]
            && bound.binder(name).is_none()
            && let Some(all) =
                letters(&name.text).filter(|all| all.len() > 1 && lengths.contains(&all.len()))
            && (has_others || !lengths.contains(&1))
        {
            readings.insert((name.span, name.text.clone()), all);
        }
    });
    readings
}

fn apply(draft: &mut Draft, readings: &Readings) {
    let Some(((span, word), names)) = readings.iter().min_by_key(|(key, _)| key.0.start) else {
        return;
    };
    let (message, help) = match names.concat() == *word {
        true => (
            format!(
                "`{word}` is read as the names `{}` side by side, and not as one name",
                names.join("`, `")
            ),
            "put commas between names. To keep it whole, put a `_` before it",
        ),
        false => (
            format!(
                "`{word}` is read as `ν{}`, and not as a restriction of the name `{word}`",
                names.join(", ")
            ),
            "write `ν` or `new`",
        ),
    };
    draft
        .diagnostics
        .push(Diagnostic::new(Severity::Warning, *span, message).with_help(help.to_owned()));
    draft.file.change_nodes(|node| {
        let names = match node {
            Process::Prefix { action: Action::Output { arguments, .. }, .. } => Some(arguments),
            _ => node.binders_mut(),
        };
        let Some(names) = names else { return };
        for Name { text, span } in mem::take(names) {
            let key = (span, text);
            let texts = readings.get(&key).cloned().unwrap_or_else(|| vec![key.1]);
            names.extend(texts.into_iter().map(|text| Name { text, span }));
        }
    });
}
