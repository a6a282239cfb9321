//! Which binder each name belongs to.

use super::ast::{Action, File, Item, Name, Process};
use rustc_hash::{FxHashMap, FxHashSet};

/// The binders around a node.
#[derive(Default)]
pub struct Bound<'f> {
    /// Innermost last.
    around: FxHashMap<&'f str, Vec<&'f Name>>,
    /// For the second `x` of the node's pattern `[x, =x]`, the first.
    within: FxHashMap<*const Name, &'f Name>,
}

impl<'f> Bound<'f> {
    pub fn binder(&self, name: &Name) -> Option<&'f Name> {
        let within = self.within.get(&std::ptr::from_ref(name));
        within.or_else(|| self.around.get(&*name.text)?.last()).copied()
    }

    /// A pattern is read from the left, and the key of a seal before its fields.
    fn add_pattern(
        &mut self,
        items: &'f [Item],
        parameters: &mut std::slice::Iter<'f, Name>,
        earlier: &mut FxHashMap<&'f str, &'f Name>,
    ) {
        for item in items {
            match item {
                Item::Parameter => {
                    earlier.extend(parameters.next().map(|name| (&*name.text, name)))
                }
                Item::Name(name) | Item::Seal { key: name, .. } => {
                    if let Some(binder) = earlier.get(&*name.text) {
                        self.within.insert(name, binder);
                    }
                }
            }
            if let Item::Seal { fields, .. } = item {
                self.add_pattern(fields, parameters, earlier);
            }
        }
    }
}

/// Visits each node with the index of its term in `File::terms`, and the binders around it.
pub fn visit<'f>(file: &'f File, mut visitor: impl FnMut(usize, &'f Process, &Bound<'f>)) {
    for (index, term) in file.terms().enumerate() {
        let parameters = file.definitions.get(index).map_or(&[][..], |one| &one.parameters);
        let around = parameters.iter().map(|name| (&*name.text, vec![name])).collect();
        let mut bound = Bound { around, ..Bound::default() };
        let mut pending = vec![(term, true)];
        while let Some((node, entering)) = pending.pop() {
            if entering {
                if let Process::Prefix {
                    action: Action::Matching { pattern, parameters, .. },
                    ..
                } = node
                {
                    bound.add_pattern(pattern, &mut parameters.iter(), &mut FxHashMap::default());
                }
                visitor(index, node, &bound);
                bound.within.clear();
                pending.push((node, false));
                pending.extend(node.children().iter().rev().map(|child| (child, true)));
            }
            for name in node.binders() {
                let binders = bound.around.entry(&name.text).or_default();
                if entering {
                    binders.push(name);
                } else {
                    binders.pop();
                }
            }
        }
    }
}

/// The binders that no name belongs to, each with its node.
pub fn unused(file: &File) -> Vec<(&Name, &Process)> {
    let mut used = FxHashSet::default();
    visit(file, |_, node, bound| {
        used.extend(node.uses().filter_map(|name| bound.binder(name)).map(std::ptr::from_ref));
    });
    let nodes = file.terms().flat_map(Process::nodes);
    let binders = nodes.flat_map(|node| node.binders().iter().map(move |name| (name, node)));
    binders.filter(|&(name, _)| !used.contains(&std::ptr::from_ref(name))).collect()
}
