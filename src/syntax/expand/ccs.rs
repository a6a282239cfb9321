//! The restriction and the relabelling of CCS, which reach into the definitions that they cover.
//!
//! Each action that is restricted or relabelled anywhere becomes a parameter of the definitions
//! that use it, under its own name. A restriction then binds the argument, and a relabelling
//! replaces it.

use crate::sorted::StableSort;
use crate::syntax::ast::{Derived, File, Name, Process};
use crate::syntax::limits::{self, MAX_EXPANSION};
use crate::syntax::words::fresh;
use crate::syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem;

/// The ways in which an action is used, as bits.
const INPUT: u8 = 1;
const OUTPUT: u8 = 2;
const VALUE: u8 = 4;
/// By a definition that is called, where a variable of the same spelling does not bind it.
const CALLED: u8 = 8;

/// Travels as an action does, and shows that threads may run side by side.
const PARALLEL: usize = 0;

/// A definition, or a node that binds or changes actions.
struct Frame {
    /// A definition has none, and nor has the system.
    parent: Option<usize>,
    kind: Kind,
    /// The actions used under it, before it changes them.
    sort: FxHashMap<usize, u8>,
    /// The new spellings of the names that it binds.
    renamed: FxHashMap<usize, String>,
    span: Span,
}

enum Kind {
    Restriction(FxHashSet<usize>),
    Variables(FxHashSet<usize>),
    AllBut(FxHashSet<usize>),
    /// From the old name to the new.
    Relabelling(FxHashMap<usize, usize>),
}

#[derive(Default)]
struct Lifting {
    numbers: FxHashMap<String, usize>,
    /// Each where it first stands.
    names: Vec<Name>,
    /// The first are those of `File::terms`.
    frames: Vec<Frame>,
    /// For each definition, the frames around its calls.
    callers: FxHashMap<usize, Vec<usize>>,
    pending: Vec<(usize, usize, u8)>,
    /// The actions that are restricted or relabelled. With a `*`, all are.
    rebound: FxHashSet<usize>,
    rebinds_all: bool,
    /// The names that are sent or given as arguments, and the relabellings that change one.
    passed: FxHashSet<usize>,
    changes_values: FxHashSet<usize>,
    work: usize,
}

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// Which restrictions reach into definitions.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifted {
    All,
    /// Only the one that the system starts with.
    Outermost,
}

/// Every call must have its definition.
pub fn lift(file: &mut File, lifted: Lifted) -> Outcome<()> {
    let definitions = file.definitions.iter().enumerate();
    let callees = definitions.map(|(index, one)| (one.name.text.clone(), index)).collect();
    let mut lifting = Lifting::default();
    lifting.number(&Name { text: "|".to_owned(), span: Span::default() });
    lifting.collect(file, &callees, lifted);
    lifting.propagate()?;
    lifting.frames.iter().try_for_each(|frame| lifting.check_merging(frame))?;
    lifting.rewrite(file, &callees)
}

impl Lifting {
    fn number(&mut self, name: &Name) -> usize {
        *self.numbers.entry(name.text.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            self.names.len() - 1
        })
    }

    fn numbered(&mut self, names: &[Name]) -> FxHashSet<usize> {
        names.iter().map(|name| self.number(name)).collect()
    }

    fn add_frame(&mut self, parent: Option<usize>, kind: Kind, span: Span) -> usize {
        let (sort, renamed) = Default::default();
        self.frames.push(Frame { parent, kind, sort, renamed, span });
        self.frames.len() - 1
    }

    fn spend(&mut self, frame: usize) -> Outcome<()> {
        self.work += 1;
        let span = self.frames[frame].span;
        if self.work > 4 * MAX_EXPANSION {
            return Err(limits::too_much_expansion(span).into());
        }
        Ok(limits::check_time_for_pieces(self.work / 4, span)?)
    }

    fn collect(&mut self, file: &File, callees: &FxHashMap<String, usize>, lifted: Lifted) {
        let actions = actions(file, callees);
        for (index, term) in file.terms().enumerate() {
            let parameters = file.definitions.get(index).map_or(&[][..], |one| &one.parameters);
            let kind = Kind::Variables(self.numbered(parameters));
            self.add_frame(None, kind, term.place());
        }
        let mut pending: Vec<_> = file.terms().zip(0..).collect();
        while let Some((node, frame)) = pending.pop() {
            for (position, name) in node.uses().enumerate() {
                let flags = match node {
                    Process::Prefix { action, .. } if position == 0 && action.is_input() => INPUT,
                    Process::Prefix { .. } if position == 0 => OUTPUT,
                    Process::Call { .. } if actions.contains(&*name.text) => INPUT | OUTPUT | VALUE,
                    _ => VALUE,
                };
                let name = self.number(name);
                self.passed.extend((flags & VALUE != 0).then_some(name));
                self.pending.push((frame, name, flags));
            }
            match node {
                Process::Parallel(_)
                | Process::Replication { .. }
                | Process::Prefix { replicated: true, .. } => {
                    self.pending.push((frame, PARALLEL, VALUE));
                }
                Process::Call { definition, .. } => {
                    self.callers.entry(callees[&definition.text]).or_default().push(frame);
                }
                _ => {}
            }
            let span = node.own_span().unwrap_or_default();
            let inner = self
                .kind(node, lifted == Lifted::All || std::ptr::eq(node, &file.system))
                .map_or(frame, |kind| self.add_frame(Some(frame), kind, span));
            pending.extend(node.children().iter().map(|child| (child, inner)));
        }
    }

    fn kind(&mut self, node: &Process, is_lifted: bool) -> Option<Kind> {
        Some(match node {
            Process::Restriction { names, .. } if is_lifted => {
                let names = self.numbered(names);
                self.rebound.extend(&names);
                Kind::Restriction(names)
            }
            Process::Derived { form, .. } => match &**form {
                Derived::Relabelling(pairs) => {
                    // The first pair for an action is the one that counts.
                    let pairs =
                        pairs.iter().rev().map(|(new, old)| (self.number(old), self.number(new)));
                    let pairs: FxHashMap<_, _> = pairs.collect();
                    self.rebound.extend(pairs.keys());
                    Kind::Relabelling(pairs)
                }
                Derived::AllBut(kept) => {
                    self.rebinds_all = true;
                    Kind::AllBut(self.numbered(kept))
                }
                Derived::Abbreviation { .. } | Derived::Repeat(_) | Derived::Let { .. } => {
                    unreachable!("CCS has neither")
                }
            },
            _ if node.binders().is_empty() => return None,
            _ => Kind::Variables(self.numbered(node.binders())),
        })
    }

    fn is_lifted(&self, name: usize) -> bool {
        name != PARALLEL && (self.rebinds_all || self.rebound.contains(&name))
    }

    /// Takes each use outwards, and on to the callers, until something binds it.
    fn propagate(&mut self) -> Outcome<()> {
        while let Some((index, name, flags)) = self.pending.pop() {
            self.spend(index)?;
            let is_lifted = self.is_lifted(name);
            let frame = &mut self.frames[index];
            let known = frame.sort.entry(name).or_default();
            if mem::replace(known, *known | flags) & flags == flags {
                continue;
            }
            let outside = match &frame.kind {
                Kind::Variables(names)
                    if names.contains(&name) && flags & CALLED != 0 && is_lifted =>
                {
                    let message = format!(
                        "`{}` is a variable here, and also an action of a definition that is called here",
                        self.names[name].text
                    );
                    return Err(Diagnostic::error(frame.span, message)
                        .with_help("rename the variable, or pass it as an argument".to_owned())
                        .into());
                }
                Kind::Variables(names) | Kind::Restriction(names) if names.contains(&name) => {
                    continue;
                }
                Kind::AllBut(kept) if !kept.contains(&name) && flags & (INPUT | OUTPUT) != 0 => {
                    continue;
                }
                Kind::Relabelling(pairs) => pairs.get(&name).copied().unwrap_or(name),
                _ => name,
            };
            match frame.parent {
                Some(parent) => self.pending.push((parent, outside, flags)),
                None => {
                    let callers = self.callers.get(&index).into_iter().flatten();
                    self.work += callers.clone().count();
                    self.pending.extend(callers.map(|&caller| (caller, outside, flags | CALLED)));
                }
            }
        }
        Ok(())
    }

    /// In `(a | 'b)[b/a]` the two never meet, but they would once both are spelt `b`.
    fn check_merging(&self, frame: &Frame) -> Outcome<()> {
        let Kind::Relabelling(pairs) = &frame.kind else { return Ok(()) };
        let mut merged = FxHashMap::<usize, (usize, u8)>::default();
        for name in sorted(frame).into_iter().filter(|_| frame.sort.contains_key(&PARALLEL)) {
            let flags = frame.sort[&name];
            let new = *pairs.get(&name).unwrap_or(&name);
            if self.names[new].text == Derived::SILENT {
                continue;
            }
            let (other, known) = merged.entry(new).or_insert((name, 0));
            if *known & INPUT != 0 && flags & OUTPUT != 0
                || *known & OUTPUT != 0 && flags & INPUT != 0
            {
                let message = format!(
                    "this relabelling gives `{}` and `{}` one name, in a process whose threads could then meet on it: that is not supported",
                    self.names[*other].text, self.names[name].text
                );
                return Err(Diagnostic::error(frame.span, message).into());
            }
            *known |= flags;
        }
        Ok(())
    }

    /// The spelling that an action has once the relabellings around it are gone.
    fn resolve(&mut self, from: usize, mut name: usize) -> Outcome<String> {
        let (mut next, mut relabelled) = (Some(from), None);
        while let Some(index) = next {
            self.spend(index)?;
            let frame = &self.frames[index];
            if let Some(text) = frame.renamed.get(&name) {
                if let (Kind::Variables(_), Some(span)) = (&frame.kind, relabelled) {
                    let message = format!(
                        "this relabelling covers the variable `{text}`, whose value it may have to change: that is not supported"
                    );
                    return Err(Diagnostic::error(span, message).into());
                }
                return Ok(text.clone());
            }
            if let Kind::Relabelling(pairs) = &frame.kind {
                match pairs.get(&name) {
                    Some(&new) => (name, relabelled) = (new, None),
                    None if self.changes_values.contains(&index) => relabelled = Some(frame.span),
                    None => {}
                }
            }
            next = frame.parent;
        }
        Ok(self.names[name].text.clone())
    }

    /// Spells the names that a frame binds so that they capture no action that is relabelled to them.
    fn bind(
        &mut self,
        index: usize,
        names: &mut [Name],
        taken: &mut FxHashSet<String>,
    ) -> Outcome<()> {
        let own: FxHashSet<_> = names.iter().map(|name| self.numbers[&name.text]).collect();
        let mut passing = FxHashSet::default();
        if let Some(parent) = self.frames[index].parent {
            for name in sorted(&self.frames[index]).into_iter().filter(|name| !own.contains(name)) {
                passing.insert(self.resolve(parent, name)?);
            }
        }
        for name in names {
            let number = self.numbers[&name.text];
            if passing.contains(&name.text) {
                name.text = fresh(&name.text, taken);
            }
            self.frames[index].renamed.insert(number, name.text.clone());
        }
        Ok(())
    }

    fn rewrite(&mut self, file: &mut File, callees: &FxHashMap<String, usize>) -> Outcome<()> {
        let mut taken = self.numbers.keys().cloned().collect();
        for (index, frame) in self.frames.iter().enumerate() {
            if matches!(&frame.kind, Kind::Relabelling(pairs) if pairs.keys().any(|old| self.passed.contains(old)))
            {
                self.changes_values.insert(index);
            }
        }
        let mut lifted = Vec::new();
        for (index, definition) in file.definitions.iter_mut().enumerate() {
            self.bind(index, &mut definition.parameters, &mut taken)?;
            let mut names = sorted(&self.frames[index]);
            names.retain(|name| {
                self.is_lifted(*name) && !self.frames[index].renamed.contains_key(name)
            });
            definition.parameters.extend(names.iter().map(|&name| self.names[name].clone()));
            lifted.push(names);
        }
        // The nodes come in the order in which they were given their frames.
        let mut frames = file.definitions.len() + 1..;
        let mut pending: Vec<_> = file.terms_mut().zip(0..).collect();
        while let Some((node, frame)) = pending.pop() {
            if let Process::Call { definition, arguments, .. } = node {
                let more = lifted[callees[&definition.text]].iter();
                arguments.extend(more.map(|&name| self.names[name].clone()));
            }
            for name in node.uses_mut() {
                name.text = self.resolve(frame, self.numbers[&name.text])?;
            }
            let has_frame = matches!(node, Process::Derived { .. }) || !node.binders().is_empty();
            let inner = if has_frame { frames.next().unwrap_or(frame) } else { frame };
            if let Process::Derived { span, body, .. } = node {
                let (span, body) = (*span, mem::replace(&mut **body, Process::Nil));
                let names = self.hidden(inner, span);
                if names.is_empty() {
                    *node = body;
                    pending.push((node, inner));
                    continue;
                }
                *node = Process::Restriction { names, pairs: Vec::new(), body: body.into() };
            }
            if let Some(names) = node.binders_mut().filter(|names| !names.is_empty()) {
                self.bind(inner, names, &mut taken)?;
            }
            pending.extend(node.children_mut().iter_mut().map(|child| (child, inner)));
        }
        Ok(())
    }

    /// What the `*` of a restriction stands for.
    fn hidden(&self, index: usize, span: Span) -> Vec<Name> {
        let frame = &self.frames[index];
        let Kind::AllBut(kept) = &frame.kind else { return Vec::new() };
        let is_hidden =
            |name: &usize| !kept.contains(name) && frame.sort[name] & (INPUT | OUTPUT) != 0;
        let names = sorted(frame).into_iter().filter(is_hidden);
        names.map(|name| Name { text: self.names[name].text.clone(), span }).collect()
    }
}

/// The spellings that are channels, or are given for a parameter that is. The others are only values.
fn actions<'f>(file: &'f File, callees: &FxHashMap<String, usize>) -> FxHashSet<&'f str> {
    let mut given = FxHashMap::<&str, Vec<&str>>::default();
    for (name, arguments) in file.terms().flat_map(Process::calls) {
        for (parameter, argument) in
            file.definitions[callees[&name.text]].parameters.iter().zip(arguments)
        {
            given.entry(&parameter.text).or_default().push(&argument.text);
        }
    }
    let prefixes =
        file.terms().flat_map(Process::nodes).filter(|node| matches!(node, Process::Prefix { .. }));
    let mut pending: Vec<_> =
        prefixes.filter_map(|node| node.uses().next()).map(|name| &*name.text).collect();
    let mut actions = FxHashSet::default();
    while let Some(text) = pending.pop() {
        actions.insert(text);
        pending.extend(given.remove(text).unwrap_or_default());
    }
    actions
}

fn sorted(frame: &Frame) -> Vec<usize> {
    let mut names: Vec<_> = frame.sort.keys().copied().collect();
    names.stable_sort();
    names
}
