//! The variables that assertions and keys name at each point. A thread there must hold them, even
//! if its own code has no further use for them.

use super::{Point, Program};
use crate::syntax::ast::{Claim, File, Name, Partition, Process};
use crate::syntax::copies;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Mentions<'a> {
    /// By the label in the source, which a point shares with its copies.
    by_label: FxHashMap<&'a str, Vec<&'a str>>,
    /// By the definition or the action that names the point, where no label has that spelling.
    by_word: FxHashMap<&'a str, Vec<&'a str>>,
    /// Those that an assertion compares. If one holds a path, the names in that are needed too.
    pub(super) compared: FxHashSet<&'a str>,
}

impl<'a> Mentions<'a> {
    pub fn new(file: &'a File, partitions: impl IntoIterator<Item = &'a Partition>) -> Self {
        let mut named = Vec::<(&Name, &Name)>::new();
        let mut mentions = Self::default();
        for assertion in &file.assertions {
            match &assertion.claim {
                Claim::Alias { left, right, point, .. } => {
                    named.extend([(point, left), (point, right)]);
                    mentions.compared.extend([&*left.text, &*right.text]);
                }
                Claim::Condition { condition, .. } => {
                    let points = condition.points().into_iter();
                    named.extend(points.filter_map(|(point, variable)| Some((point, variable?))));
                }
                _ => {}
            }
        }
        for (point, keys) in partitions.into_iter().flat_map(|partition| &partition.keys) {
            named.extend(keys.iter().map(|key| (point, key)));
        }
        if named.is_empty() {
            return mentions;
        }
        let labels = file.terms().flat_map(Process::nodes).filter_map(Process::label);
        let labels: FxHashSet<_> = labels.map(|label| copies::written(&label.text)).collect();
        for (point, variable) in named {
            let written = copies::written(&point.text);
            mentions.by_label.entry(written).or_default().push(&variable.text);
            if !labels.contains(written) {
                mentions.by_word.entry(written).or_default().push(&variable.text);
            }
        }
        mentions
    }

    /// For a point that has just been added, in the body of `definition` if it is at the head of one.
    pub fn at(&self, program: &Program, point: Point, definition: Option<&str>) -> Vec<&'a str> {
        let code = &program[point];
        let mut names = self.by_label.get(code.written_label()).cloned().unwrap_or_default();
        let family = copies::family(code.written_label());
        names.extend(family.and_then(|family| self.by_label.get(family)).into_iter().flatten());
        let action =
            code.channel().filter(|_| !self.by_word.is_empty()).map(|name| &program[name].text);
        let actions =
            action.into_iter().flat_map(|action| [Some(&**action), copies::family(action)]);
        let sign = if code.is_input() { "?" } else { "!" };
        let actions =
            actions.flatten().flat_map(|action| [action.to_owned(), format!("{action}{sign}")]);
        for word in actions.chain(definition.map(str::to_owned)) {
            names.extend(self.by_word.get(&*word).into_iter().flatten());
        }
        names
    }
}
