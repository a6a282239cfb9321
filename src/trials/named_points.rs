//! What a definition or an action counts, worked out from the syntax tree and not from the program.

use crate::program::Program;
use crate::semantics::{Configuration, Thread};
use crate::syntax::ast::{Action, Definition, File, Process};
use std::collections::BTreeSet;

/// The definitions and the actions of a term of the π-calculus.
pub fn words(file: &File) -> Vec<String> {
    let mut words = BTreeSet::new();
    for node in file.terms().flat_map(Process::nodes) {
        if let Some((name, sign)) = action(node) {
            words.extend([name.to_owned(), format!("{name}{sign}")]);
        }
    }
    // There are far fewer definitions, and they are to come up as often.
    let called = file.terms().flat_map(Process::nodes).filter_map(|node| match node {
        Process::Call { definition, .. } => Some(definition.text.clone()),
        _ => None,
    });
    let called: Vec<_> = called.collect();
    let times = words.len();
    words.into_iter().chain(called.into_iter().cycle().take(times)).collect()
}

fn action(node: &Process) -> Option<(&str, char)> {
    match node {
        Process::Prefix { action: Action::Input { channel, .. }, .. } => {
            Some((&channel.as_ref()?.text, '?'))
        }
        Process::Prefix { action: Action::Output { channel, .. }, .. } => {
            Some((&channel.as_ref()?.text, '!'))
        }
        _ => None,
    }
}

/// A branch of a thread that a body starts.
struct Branch<'a> {
    node: &'a Process,
    /// Its label, with that of each call that it is unfolded at.
    label: String,
    is_guarded: bool,
}

struct Reader<'a>(&'a File);

impl<'a> Reader<'a> {
    fn definition(&self, name: &str) -> Option<&'a Definition> {
        self.0.definitions.iter().find(|definition| definition.name.text == name)
    }

    /// The threads that a body starts. `unfolding` is the calls that led here inside a choice.
    fn threads(
        &self,
        body: &'a Process,
        is_guarded: bool,
        unfolding: Option<&str>,
    ) -> Vec<Vec<Branch<'a>>> {
        let inner = |is_guarded, unfolding| {
            body.children().iter().flat_map(move |part| self.threads(part, is_guarded, unfolding))
        };
        let label = || format!("{}{}", body.label().unwrap().text, unfolding.unwrap_or_default());
        match body {
            Process::Choice(_) => {
                vec![inner(is_guarded, unfolding.or(Some(""))).flatten().collect()]
            }
            Process::Guard { .. } => inner(true, unfolding).collect(),
            Process::Call { definition, .. } if unfolding.is_some() => {
                let body = &self.definition(&definition.text).unwrap().body;
                self.threads(body, is_guarded, Some(&format!("@{}", label())))
            }
            Process::Replication { .. } => {
                vec![vec![Branch { node: body, label: label() + "'", is_guarded }]]
            }
            _ if body.label().is_some() => {
                vec![vec![Branch { node: body, label: label(), is_guarded }]]
            }
            _ => inner(is_guarded, unfolding).collect(),
        }
    }

    fn node(&self, label: &str) -> Option<&'a Process> {
        let mut nodes = self.0.terms().flat_map(Process::nodes);
        nodes.find(|node| node.label().is_some_and(|own| own.text == label))
    }

    /// Whether `word` names the point with this label.
    fn names(&self, word: &str, label: &str) -> bool {
        let node = self.node(label.split('@').next().unwrap());
        let Some(definition) = self.definition(word) else {
            let own = node.and_then(action);
            return own.is_some_and(|(name, sign)| word == name || word == format!("{name}{sign}"));
        };
        let heads = self.threads(&definition.body, false, None);
        let is_head = |head: &Branch| format!("{label}@").starts_with(&format!("{}@", head.label));
        matches!(node, Some(Process::Call { definition, .. }) if definition.text == word)
            || heads.iter().flatten().any(is_head)
    }

    /// How many threads of the definition `word` a call is sure to start by calls alone. `None` if those never end.
    fn coming(&self, word: &str, call: &Process, depth: usize) -> Option<usize> {
        let Process::Call { definition, .. } = call else { return Some(0) };
        let of_thread = |thread: &Vec<Branch>| {
            let mut certain = thread.iter().filter(|branch| !branch.is_guarded);
            match certain.clone().any(|branch| self.names(word, &branch.label)) {
                true => Some(1),
                false => certain
                    .next()
                    .map_or(Some(0), |branch| self.coming(word, branch.node, depth + 1)),
            }
        };
        (depth <= self.0.definitions.len()).then_some(())?;
        self.threads(&self.definition(&definition.text)?.body, false, None)
            .iter()
            .map(of_thread)
            .sum()
    }
}

/// `x[word]`, over the whole system.
pub fn count(file: &File, program: &Program, word: &str, configuration: &Configuration) -> usize {
    let reader = Reader(file);
    let of_thread = |thread: &Thread| {
        let mut labels = thread.offers.iter().map(|&point| &program[point].label);
        if labels.clone().any(|label| reader.names(word, label)) {
            return 1;
        }
        let call = labels.next().and_then(|label| reader.node(label));
        let call = call.filter(|_| reader.definition(word).is_some());
        call.and_then(|call| reader.coming(word, call, 0)).unwrap_or(0)
    };
    configuration.threads.iter().map(|thread| of_thread(thread)).sum()
}
