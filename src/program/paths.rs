//! The paths of capabilities that a system of ambients can send.
//!
//! Any input is taken to receive any of them. An output that runs only once cannot build on a
//! path that it built itself, which keeps `(x).<x.in n>` finite.

use crate::sorted::SortDistinct;
use crate::syntax::ast::{Action, File, Name, Path, Process, Step};
use crate::syntax::{self, Diagnostic};
use rustc_hash::FxHashSet;

const MOST_STEPS: usize = 8;
const MOST_PATHS: usize = 32;
/// Of the variables in one message.
const MOST_CHOICES: usize = 1_200;

#[derive(Default)]
pub struct Paths {
    pub known: Vec<Path>,
    /// Whether `ε` is the empty path. In a system that exercises none, it is a name.
    has_empty: bool,
}

type OrRefusal<T> = Result<T, Box<Diagnostic>>;

/// For each variable of a message, the known path that it holds, or nothing for a name.
pub type Choice<'a> = Vec<(&'a str, Option<usize>)>;

impl Paths {
    pub fn of(file: &File) -> OrRefusal<Self> {
        let (mut received, mut bound) = (FxHashSet::default(), FxHashSet::default());
        let (mut messages, mut exercises) = (Vec::new(), false);
        let mut pending = vec![(&file.system, false)];
        while let Some((node, mut repeats)) = pending.pop() {
            let binders = || node.binders().iter().map(|name| &*name.text);
            bound.extend(binders());
            match node {
                Process::Prefix { action, replicated, .. } => {
                    received.extend(binders());
                    exercises |= matches!(action, Action::Exercise(_));
                    messages.extend(message(action).into_iter().map(|path| (path, repeats)));
                    repeats |= replicated;
                }
                Process::Replication { .. } => repeats = true,
                _ => {}
            }
            pending.extend(node.children().iter().rev().map(|child| (child, repeats)));
        }
        let mut paths = Self { known: Vec::new(), has_empty: exercises && !bound.contains("ε") };
        messages.retain(|(path, _)| paths.name_in(path).is_none());
        let variables = |path| variables(path, |name| received.contains(&*name.text));
        let (built, closed): (Vec<_>, Vec<_>) =
            messages.iter().partition(|(path, _)| !variables(path).is_empty());
        // For each path and each way to build it, as bits, the messages that run once and are spent.
        let mut ways: Vec<Vec<u64>> = Vec::new();
        for (path, _) in closed {
            paths.add(paths.fill(path, &Vec::new()), path, 0, &mut ways)?;
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, (path, repeats)) in built.iter().enumerate() {
                let own = if *repeats { 0 } else { 1_u64.checked_shl(index as u32).unwrap_or(0) };
                for choice in paths.choices(&variables(path), &path[0].name)? {
                    let mut spent = vec![0];
                    for known in choice.iter().filter_map(|chosen| chosen.1) {
                        let more = |&before: &u64| ways[known].iter().map(move |way| before | way);
                        spent = fewest(spent.iter().flat_map(more));
                    }
                    for way in spent.into_iter().filter(|way| way & own == 0) {
                        changed |=
                            paths.add(paths.fill(path, &choice), path, way | own, &mut ways)?;
                    }
                }
            }
        }
        Ok(paths)
    }

    /// Says whether that is news.
    fn add(
        &mut self,
        path: Path,
        written: &[Step],
        way: u64,
        ways: &mut Vec<Vec<u64>>,
    ) -> OrRefusal<bool> {
        if let Some(known) = self.position(&path) {
            let is_new = ways[known].iter().all(|other| other & !way != 0);
            if is_new {
                ways[known] = fewest(ways[known].iter().copied().chain([way]));
            }
            return Ok(is_new);
        }
        if path.len() > MOST_STEPS || self.known.len() == MOST_PATHS {
            let message = match path.len() > MOST_STEPS {
                true => "this message can be too long a path: the limit is 8 capabilities",
                false => "the system can send too many paths: the limit is 32",
            };
            let help = "a message that adds to a path that it received is taken to receive any path of the system, its own too if it is replicated";
            let span = written[0].name.span.to(written[written.len() - 1].name.span);
            let span = if span.start <= span.end { span } else { written[0].name.span };
            return Err(Diagnostic::error(span, message).with_help(help.to_owned()).into());
        }
        self.known.push(path);
        ways.push(vec![way]);
        Ok(true)
    }

    pub fn position(&self, path: &[Step]) -> Option<usize> {
        let same =
            |(a, b): (&Step, &Step)| a.capability == b.capability && a.name.text == b.name.text;
        self.known
            .iter()
            .position(|known| known.len() == path.len() && known.iter().zip(path).all(same))
    }

    pub fn longest(&self) -> usize {
        self.known.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub fn text(path: &[Step]) -> String {
        if path.is_empty() { "ε".to_owned() } else { syntax::path(path) }
    }

    pub fn is_empty_path(&self, step: &Step) -> bool {
        self.has_empty && step.capability.is_none() && step.name.text == "ε"
    }

    /// The name or the variable that a message is, if it is no more.
    pub fn name_in<'a>(&self, path: &'a [Step]) -> Option<&'a Name> {
        match path {
            [step @ Step { capability: None, name }] if !self.is_empty_path(step) => Some(name),
            _ => None,
        }
    }

    /// The first is the one where all are names.
    pub fn choices<'a>(&self, variables: &[&'a str], place: &Name) -> OrRefusal<Vec<Choice<'a>>> {
        let mut choices = vec![Choice::new()];
        for &variable in variables.iter() {
            if choices.len() * (self.known.len() + 1) > MOST_CHOICES {
                let message = "this message joins too many paths that were received: the limit is 1,200 combinations";
                return Err(Diagnostic::error(place.span, message).into());
            }
            let options = || [None].into_iter().chain((0..self.known.len()).map(Some));
            let extended =
                |choice: &Choice<'a>, option| [&choice[..], &[(variable, option)]].concat();
            choices = choices
                .iter()
                .flat_map(|choice| options().map(move |option| extended(choice, option)))
                .collect();
        }
        Ok(choices)
    }

    /// The known path that a step stands for.
    pub fn chosen(step: &Step, choice: &Choice) -> Option<usize> {
        let is_it = |chosen: &&(&str, _)| step.capability.is_none() && chosen.0 == step.name.text;
        choice.iter().find(is_it)?.1
    }

    /// The path that a message is, given what its variables hold.
    pub fn fill(&self, path: &[Step], choice: &Choice) -> Path {
        let steps = path.iter().filter(|step| !self.is_empty_path(step));
        let filled = steps.flat_map(|step| match Self::chosen(step, choice) {
            Some(known) => &self.known[known][..],
            None => std::slice::from_ref(step),
        });
        filled.cloned().collect()
    }
}

/// The ways that spend no more than another does. Too many are taken for one that spends less.
fn fewest(ways: impl Iterator<Item = u64>) -> Vec<u64> {
    const MOST_WAYS: usize = 8;
    let mut kept: Vec<u64> = Vec::new();
    for way in ways {
        if kept.iter().all(|other| other & !way != 0) {
            kept.retain(|other| way & !other != 0);
            kept.push(way);
        }
    }
    if kept.len() > MOST_WAYS {
        vec![kept.iter().fold(u64::MAX, |all, way| all & way)]
    } else {
        kept
    }
}

/// What an output of the ambient calculus sends.
pub fn message(action: &Action) -> Vec<Path> {
    match action {
        Action::Send(paths) => paths.clone(),
        Action::Output { channel: None, arguments } => {
            arguments.iter().map(|name| vec![Step::bare(name.clone())]).collect()
        }
        _ => Vec::new(),
    }
}

/// The distinct steps that can stand for a path.
pub fn variables(path: &[Step], is_variable: impl Fn(&Name) -> bool) -> Vec<&str> {
    let steps = path.iter().filter(|step| step.capability.is_none() && is_variable(&step.name));
    let mut texts: Vec<_> = steps.map(|step| &*step.name.text).collect();
    texts.sort_distinct();
    texts
}
