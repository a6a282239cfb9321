//! Names as our notation writes them.

use crate::syntax::ast::{File, Name, Process, Step};
use crate::syntax::copies;
use crate::syntax::words::fresh;
use rustc_hash::FxHashMap;

pub fn names(names: &[Name]) -> String {
    names.iter().map(|name| &*name.text).collect::<Vec<_>>().join(", ")
}

/// `a, pk/sk`.
pub fn restricted(names: &[Name], pairs: &[usize]) -> String {
    let each = names.iter().enumerate().flat_map(|(index, name)| {
        let is_second = index > 0 && pairs.binary_search(&(index - 1)).is_ok();
        [
            if is_second {
                "/"
            } else if index > 0 {
                ", "
            } else {
                ""
            },
            &name.text,
        ]
    });
    each.collect()
}

/// `in n.x`.
pub fn path(steps: &[Step]) -> String {
    let step = |step: &Step| match step.capability {
        Some(capability) => format!("{} {}", capability.keyword(), step.name.text),
        None => step.name.text.clone(),
    };
    steps.iter().map(step).collect::<Vec<_>>().join(".")
}

/// Puts `_` for the signs that a name of CCS can hold and ours cannot, and keeps names distinct.
pub fn respell(file: &mut File) {
    let is_sign = |character| "-!?#'^".contains(character);
    let mut taken = file.spellings();
    taken.extend(file.definitions.iter().map(|definition| definition.name.text.clone()));
    taken.extend(
        file.terms()
            .flat_map(Process::nodes)
            .filter_map(Process::label)
            .map(|label| label.text.clone()),
    );
    let mut spellings = FxHashMap::default();
    let mut change = |text: &mut String| {
        // What follows a `~` or an `@` is not a part of the word.
        // Nor is the direction of an action that an assertion names.
        let is_directed = text.ends_with(['!', '?']) && !taken.contains(text);
        let end = text.find(['~', '@']).unwrap_or(text.len() - usize::from(is_directed));
        let (word, rest) = text.split_at(end);
        if word.trim_end_matches('\'').contains(is_sign) && copies::numeral(word).is_none() {
            // Inside a word of ours, a `ν` would start a restriction.
            let plain = word.replace(is_sign, "_").replace('ν', "nu");
            let known = spellings.entry(word.to_owned());
            *text = format!("{}{rest}", known.or_insert_with(|| fresh(&plain, &mut taken)));
        }
    };
    for definition in &mut file.definitions {
        definition
            .parameters
            .iter_mut()
            .chain([&mut definition.name])
            .for_each(|name| change(&mut name.text));
    }
    file.change_nodes(|node| {
        node.uses_mut().into_iter().for_each(|name| change(&mut name.text));
        node.binders_mut().into_iter().flatten().for_each(|name| change(&mut name.text));
        node.label_and_children().0.into_iter().for_each(|label| change(&mut label.text));
        if let Process::Call { definition, .. } = node {
            change(&mut definition.text);
        }
    });
    let keys = file.partition.iter_mut().flat_map(|partition| &mut partition.keys);
    let keys = keys.flat_map(|(point, variables)| variables.iter_mut().chain([point]));
    let claims = file.assertions.iter_mut().flat_map(|assertion| assertion.claim.names_mut());
    let public = file.public.iter_mut().flat_map(|line| line.names.iter_mut().flatten());
    keys.chain(claims).chain(public).for_each(|name| change(&mut name.text));
}
