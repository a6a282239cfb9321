//! Which definition is the system. Other tools keep definitions in a file, and are told which to run.

use crate::syntax::ast::{Action, Definition, File, Label, Process};
use crate::syntax::choices::{Alternative, ChoiceKind};
use crate::syntax::diagnostic::{Diagnostic, Severity, Span, suggest};
use crate::syntax::draft::Draft;
use crate::syntax::given::Given;
use crate::syntax::text::visible;
use rustc_hash::FxHashMap;
use std::mem;

/// How many other definitions are offered.
const MOST_OFFERED: usize = 8;

pub fn choose(draft: &mut Draft, source: &str) {
    let definitions = &draft.file.definitions;
    if let Some(name) = &draft.given.system {
        return match Calls::new(definitions).by_name.get(&**name).copied() {
            Some(index) => run(draft, index),
            None => draft.errors.push(not_defined(name, definitions)),
        };
    }
    if let Some(start) = draft.system {
        if !draft.dialect.is_own() {
            doubt_lone_word(draft);
            doubt_sequence(draft, &source[..start.start]);
        }
        return;
    }
    let calls = Calls::new(definitions);
    let Some((chosen, is_named)) =
        calls.likeliest(&draft.mentioned).filter(|_| !draft.dialect.is_own())
    else {
        let span = definitions.last().map_or(Span::default(), |definition| definition.name.span);
        let help = "add the process to analyse, such as `(new a)(a![] | a?[])`".to_owned();
        draft.errors.push(Diagnostic::error(span, "the model has no system").with_help(help));
        return;
    };
    let name = &definitions[chosen].name;
    let message =
        format!("the file has only definitions, so `{}` is taken as the system", name.text);
    let help = "to analyse another process, write it on a line of its own, or name it in the option `system`";
    let warning = Diagnostic::new(Severity::Warning, name.span, message).with_help(help.to_owned());
    let others = if is_named { Vec::new() } else { calls.alternatives(Some(chosen)) };
    if !others.is_empty() {
        draft.choose(ChoiceKind::System, warning.clone(), others);
    }
    draft.diagnostics.push(warning);
    run(draft, chosen);
}

/// Its parameters become free names.
fn run(draft: &mut Draft, index: usize) {
    let Definition { name, parameters, .. } = &draft.file.definitions[index];
    let label = Label::missing(name.span);
    let call = Process::Call { label, definition: name.clone(), arguments: parameters.clone() };
    draft.reading.system = Some(name.text.clone());
    draft.replaced = mem::replace(&mut draft.file.system, call);
    draft.system = None;
}

fn not_defined(name: &str, definitions: &[Definition]) -> Diagnostic {
    let shown: String = visible(name).chars().take(40).collect();
    let message = format!("the system is to be `{shown}`, but no definition has that name");
    Diagnostic::error(Span::default(), message)
        .with_help(suggest(name, definitions.iter().map(|one| &*one.name.text)))
}

/// A word alone among definitions reads as an input, and is more likely a title or an answer.
fn doubt_lone_word(draft: &mut Draft) {
    let Process::Prefix {
        label,
        action: Action::Input { channel: Some(word), .. },
        continuation,
        ..
    } = &draft.file.system
    else {
        return;
    };
    let others = Calls::new(&draft.file.definitions).alternatives(None);
    if label.span == word.span && matches!(**continuation, Process::Nil) && !others.is_empty() {
        let message = format!(
            "the lone word `{}` is taken as the system, and no definition is run",
            word.text
        );
        let warning = Diagnostic::new(Severity::Warning, word.span, message)
            .with_help("if it is not a part of the model, take it out".to_owned());
        draft.choose(ChoiceKind::System, warning, others);
    }
}

/// In `R = P;Q` the `;` ends the definition, and the system is `Q`. `before` is the text up to it.
fn doubt_sequence(draft: &mut Draft, before: &str) {
    let Some(end) =
        before.trim_end_matches(' ').strip_suffix(';').map(|text| text.trim_end().len())
    else {
        return;
    };
    let File { definitions, system, .. } = &draft.file;
    let is_last_call =
        |node: &Process| matches!(node, Process::Call { label, .. } if label.span.end == end);
    let Some(index) = definitions.iter().position(|one| one.body.nodes().any(is_last_call)) else {
        return;
    };
    let calls = Calls::new(definitions);
    let mut reached = vec![false; definitions.len()];
    spread(&calls.callees, calls.among(system.nodes()).collect(), &mut reached);
    if !reached[index] && !draft.names_tool {
        let message = "what follows the `;` after a call is taken as the system, and not as a sequential composition";
        let warning = Diagnostic::new(Severity::Warning, system.place(), message)
            .with_help("pitally has no sequential composition. If this is the system, give it a line of its own".to_owned());
        let alternative = calls.alternative(index);
        draft.choose(ChoiceKind::System, warning, vec![alternative]);
    }
}

/// Which definitions call which.
struct Calls<'f> {
    definitions: &'f [Definition],
    by_name: FxHashMap<&'f str, usize>,
    callees: Vec<Vec<usize>>,
    /// Those that no other calls.
    roots: Vec<usize>,
}

impl<'f> Calls<'f> {
    fn new(definitions: &'f [Definition]) -> Self {
        let by_name: FxHashMap<_, _> =
            definitions.iter().enumerate().map(|(index, one)| (&*one.name.text, index)).collect();
        let mut calls = Self { definitions, by_name, callees: Vec::new(), roots: Vec::new() };
        calls.callees =
            definitions.iter().map(|one| calls.among(one.body.nodes()).collect()).collect();
        let mut is_root: Vec<_> = definitions.iter().map(|one| !one.is_placeholder).collect();
        for (caller, callees) in calls.callees.iter().enumerate() {
            callees.iter().for_each(|&callee| is_root[callee] &= callee == caller);
        }
        calls.roots = (0..definitions.len()).filter(|&index| is_root[index]).collect();
        calls
    }

    fn among(&self, nodes: impl Iterator<Item = &'f Process>) -> impl Iterator<Item = usize> {
        nodes.filter_map(|node| self.by_name.get(&*node.callee()?.text).copied())
    }

    /// For each definition, whether it comes to a `|` before any prefix, even through calls.
    fn composed(&self) -> Vec<bool> {
        let mut callers = vec![Vec::new(); self.definitions.len()];
        let mut parallels = Vec::new();
        for (index, definition) in self.definitions.iter().enumerate() {
            let top =
                || definition.body.nodes_through(|node| !matches!(node, Process::Prefix { .. }));
            self.among(top()).for_each(|callee| callers[callee].push(index));
            if top().any(|node| matches!(node, Process::Parallel(_))) {
                parallels.push(index);
            }
        }
        let mut composed = vec![false; callers.len()];
        spread(&callers, parallels, &mut composed);
        composed
    }

    /// The definition to run, and whether the text says so: by its name, or in the only one that
    /// commands mention.
    fn likeliest(&self, words: &[String]) -> Option<(usize, bool)> {
        let is_main = |one: &Definition| {
            ["main", "system", "sys"].contains(&&*one.name.text.to_ascii_lowercase())
        };
        if let Some(main) = self.definitions.iter().position(is_main) {
            let is_alone = self.definitions.iter().filter(|one| is_main(one)).count() == 1;
            return Some((main, is_alone && self.roots.contains(&main)));
        }
        let mentioned: Vec<_> = words.iter().filter_map(|word| self.by_name.get(&**word)).collect();
        // A file often ends with the specification, which is sequential.
        let composed = self.composed();
        let chosen = *(mentioned.iter().copied().find(|&&index| composed[index]))
            .or_else(|| self.roots.iter().rfind(|&&index| composed[index]))
            .or(mentioned.first().copied())
            .or(self.roots.last())
            .or(self.definitions.first().and(Some(&0)))?;
        Some((chosen, !mentioned.is_empty() && mentioned.iter().all(|&&index| index == chosen)))
    }

    /// Definitions to run in place of `chosen`, which between them reach all that it does not.
    fn alternatives(&self, chosen: Option<usize>) -> Vec<Alternative> {
        let mut reached: Vec<_> = self.definitions.iter().map(|one| one.is_placeholder).collect();
        spread(&self.callees, Vec::from_iter(chosen), &mut reached);
        let mut alternatives = Vec::new();
        for index in self.roots.iter().copied().chain(0..reached.len()) {
            if !reached[index] && alternatives.len() < MOST_OFFERED {
                spread(&self.callees, vec![index], &mut reached);
                alternatives.push(self.alternative(index));
            }
        }
        alternatives
    }

    fn alternative(&self, index: usize) -> Alternative {
        let name = &self.definitions[index].name.text;
        let change = Given { system: Some(name.clone()), ..Given::default() };
        Alternative { label: format!("Run {name}"), change }
    }
}

/// Marks all that the edges lead to from `pending`.
fn spread(edges: &[Vec<usize>], mut pending: Vec<usize>, marked: &mut [bool]) {
    while let Some(index) = pending.pop() {
        if !mem::replace(&mut marked[index], true) {
            pending.extend(&edges[index]);
        }
    }
}
