//! Writes out a copy of each term for each value of its numbers, as Milner translates value passing.

mod calls;
mod ranges;
mod scope;
mod state;
mod terms;

use super::forms::{Form, Forms};
use crate::sorted::StableSort;
use crate::syntax::ast::{Definition, File, Name, Numbers, Process, Public};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::words::fresh;
use crate::syntax::{binding, copies};
use rustc_hash::FxHashSet;
use scope::{Expanded, Mark, Scope, Trouble, error};
use state::{Expander, Key, Position, Used};
use std::ptr::from_ref;

/// The labels of `file` are numbered already, so that they do not depend on the constants.
pub fn expand(file: &mut File, forms: &Forms, source: &str) -> Result<File, Box<Diagnostic>> {
    file.numbers = Some(Numbers { constants: forms.constants.clone(), ..Numbers::default() });
    let both_passes = || {
        let mut first = Expander::new(file, forms, None)?;
        first.file(source)?;
        Expander::new(file, forms, Some(first.used))?.file(source)
    };
    both_passes().map_err(|trouble| match trouble {
        Trouble::Error(error) => error,
        Trouble::Fault(fault) => Diagnostic::error(fault.span, fault.cause).into(),
    })
}

impl<'f> Expander<'f> {
    fn new(file: &'f File, forms: &'f Forms, known: Option<Used>) -> Expanded<Self> {
        let mut scope = Scope::new(forms);
        let signatures = file.definitions.iter().map(|one| calls::signature(&mut scope, one));
        let signatures = signatures.collect::<Expanded<_>>()?;
        let names = || file.definitions.iter().map(|definition| &definition.name.text);
        let nodes = || file.terms().flat_map(Process::nodes);
        let labels = nodes().filter_map(Process::label).map(|label| copies::written(&label.text));
        let callees = nodes().filter_map(Process::callee).map(|name| &*name.text);
        let mut taken = file.spellings();
        taken.extend(labels.chain(callees).map(str::to_owned).chain(names().cloned()));
        let constants = forms.constants.clone();
        Ok(Self {
            file,
            scope,
            by_name: names().enumerate().map(|(index, name)| (&**name, index)).collect(),
            signatures,
            tasks: Vec::new(),
            built: Vec::new(),
            called: FxHashSet::default(),
            pending: Vec::new(),
            used: Used::default(),
            known,
            picked: picked(file, forms),
            numbers: Numbers { constants, is_expanded: true, ..Numbers::default() },
            checks: Default::default(),
            stop: fresh("Outside", &mut taken),
            taken,
        })
    }

    fn file(&mut self, source: &str) -> Expanded<File> {
        let written = self.file;
        for (index, definition) in written.definitions.iter().enumerate() {
            if self.scope.form(&definition.name).is_some() {
                let help = "give the definition a parameter, as in `def P(i: 1..3)`".to_owned();
                return error(
                    definition.name.span,
                    "the name of a definition cannot hold an index".into(),
                    help,
                );
            }
            if !self.takes_numbers(index) {
                self.demand((index, Vec::new()), false);
            }
        }
        let system = self.term(&written.system, source, Position::default())?;
        let mut definitions = self.definitions(source)?;
        let (mut assertions, mut partition) =
            (written.assertions.clone(), written.partition.clone());
        if self.known.is_some() {
            self.scope.is_left_out = true;
            let keys = partition.iter_mut().flat_map(|line| &mut line.keys).map(|key| &mut key.0);
            for name in assertions.iter_mut().flat_map(|one| one.claim.names_mut()).chain(keys) {
                self.pick(name)?;
            }
            self.demand_left_out()?;
            definitions.extend(self.definitions(source)?);
        }
        definitions.stable_sort_by(|a, b| a.0.cmp(&b.0));
        let mut definitions: Vec<_> = definitions.into_iter().map(|entry| entry.1).collect();
        if let Some(check) = self.numbers.checks.first() {
            let name = |text: &str| Name { text: text.to_owned(), span: check.label.span };
            let (name, parameters) = (name(&self.stop), vec![name("number")]);
            definitions.push(Definition {
                name,
                parameters,
                body: Process::Nil,
                is_placeholder: true,
            });
        }
        let mut file = File {
            calculus: written.calculus,
            definitions,
            system,
            partition,
            assertions,
            public: Vec::new(),
            rules: written.rules.clone(),
            numbers: Some(std::mem::take(&mut self.numbers)),
        };
        file.public = self.public(&file)?;
        Ok(file)
    }

    /// The copies that are called, and those that they call.
    fn definitions(&mut self, source: &str) -> Expanded<Vec<(Key, Definition)>> {
        let (file, mut all) = (self.file, Vec::new());
        while let Some((key, is_left_out)) = self.pending.pop() {
            let Definition { name, body, is_placeholder, .. } = &file.definitions[key.0];
            self.scope.is_left_out = is_left_out;
            let name = Name { text: self.name_of(&key), span: name.span };
            self.scope.spend(1 + name.text.len() / 8, name.span)?;
            let parameters = self.parameters(&key)?;
            let depends_on_run = key.1.iter().any(Option::is_some);
            let body = self.term(
                body,
                source,
                Position { is_left_out, depends_on_run, is_summand: false },
            )?;
            self.scope.leave(Mark::default());
            all.push((key, Definition { name, parameters, body, is_placeholder: *is_placeholder }));
        }
        Ok(all)
    }

    /// The copies that nothing calls, but that an assertion could name.
    fn demand_left_out(&mut self) -> Expanded<()> {
        let file = self.file;
        for (index, definition) in file.definitions.iter().enumerate() {
            let all = self.picked.contains(&from_ref(&definition.body));
            let has_range = self.signatures[index].iter().any(|parameter| parameter.1.is_some());
            if all && has_range || !self.used.definitions.contains(&index) {
                self.keys(index, &[], all)?.into_iter().for_each(|key| self.demand(key, true));
            }
        }
        Ok(())
    }

    /// Spells the `Count(2)` of an assertion as the copies that it names, and sees that there are some.
    fn pick(&mut self, name: &mut Name) -> Expanded<()> {
        let Some(Form::Pick { definition, values }) = self.scope.form(name) else { return Ok(()) };
        let Some(&index) = self.by_name.get(&**definition) else {
            return error(name.span, format!("the process `{definition}` is not defined"), None);
        };
        let (signature, is_pseuco) = (self.signatures[index].clone(), self.scope.forms.is_pseuco);
        let is_number = |position: usize| is_pseuco || signature[position].1.is_some();
        // The arguments that are names may be left out.
        let (mut given, is_whole) = (values.iter().copied(), values.len() == signature.len());
        let wanted = (0..signature.len()).map(|position| {
            let value = if is_whole || is_number(position) { given.next()? } else { None };
            (is_number(position) || value.is_none()).then_some(value)
        });
        let wanted = wanted.collect::<Option<Vec<_>>>().filter(|_| given.next().is_none());
        let Some(wanted) = wanted else {
            let message = format!(
                "`{}` does not give one number for each parameter that has a range",
                name.text
            );
            return error(name.span, message, "write `_` for any value".to_owned());
        };
        let fits = |key: &Key| {
            key.0 == index
                && key.1.iter().zip(&wanted).all(|(own, wanted)| wanted.is_none() || own == wanted)
        };
        self.scope.spend(self.called.len() / 16, name.span)?;
        if !self.called.iter().any(fits) {
            let Some(key) = self.keys(index, &wanted, true)?.into_iter().next() else {
                return error(
                    name.span,
                    format!("`{}` is outside the ranges of `{definition}`", name.text),
                    None,
                );
            };
            self.demand(key, true);
        }
        name.text = self.name_of(&(index, wanted));
        Ok(())
    }

    /// A family's name stands for its members, and every context knows the numbers.
    fn public(&mut self, file: &File) -> Expanded<Vec<Public>> {
        let mut lines = self.file.public.clone();
        let (spellings, mut free) = (file.spellings(), Vec::new());
        if !lines.is_empty() {
            binding::visit(file, |_, node, bound| {
                free.extend(
                    node.uses().filter(|name| bound.binder(name).is_none()).map(|name| &name.text),
                );
            });
        }
        free.stable_sort();
        free.dedup();
        for (position, line) in lines.iter_mut().enumerate() {
            let Some(names) = &mut line.names else { continue };
            for written in std::mem::take(names) {
                self.scope.spend(free.len() / 16, written.span)?;
                let members = self.scope.spread(std::slice::from_ref(&written))?;
                let covered =
                    free.iter().filter(|text| copies::family(text) == Some(&written.text));
                let covered = covered.map(|&text| Name { text: text.clone(), span: written.span });
                let used = members.iter().filter(|member| spellings.contains(&member.text));
                let all: Vec<_> = used.cloned().chain(covered).collect();
                names.extend(if all.is_empty() { members } else { all });
            }
            let listed: FxHashSet<_> = names.iter().map(|name| name.text.clone()).collect();
            let numbers = free.iter().filter(|text| {
                position == 0 && copies::numeral(text).is_some() && !listed.contains(**text)
            });
            names.extend(numbers.map(|&text| Name { text: text.clone(), span: line.span }));
        }
        Ok(lines)
    }
}

/// The nodes at or above a label of which an assertion picks one copy.
fn picked(file: &File, forms: &Forms) -> FxHashSet<*const Process> {
    let mut labels = FxHashSet::default();
    for name in file.mentions() {
        if name.text.contains('=') {
            labels.extend(name.text.split('@'));
        }
        labels.extend(copies::family(copies::written(&name.text)));
    }
    let is_picked = |label: &str| match forms.by_word.get(label) {
        Some(Form::Indexed { family, .. }) => labels.contains(&**family),
        _ => labels.contains(label),
    };
    let mut picked = FxHashSet::default();
    for node in file.terms().flat_map(Process::nodes).collect::<Vec<_>>().into_iter().rev() {
        if node.label().is_some_and(|label| is_picked(copies::written(&label.text)))
            || node.children().iter().any(|child| picked.contains(&from_ref(child)))
        {
            picked.insert(from_ref(node));
        }
    }
    // A copy of a definition is named by its first prefixes, whichever tests they pass.
    let named = forms.by_word.values().filter_map(|form| match form {
        Form::Pick { definition, .. } => Some(definition),
        _ => None,
    });
    let named: FxHashSet<_> = named.collect();
    for definition in file.definitions.iter().filter(|one| named.contains(&one.name.text)) {
        let head = definition.body.nodes_through(|node| node.label().is_none());
        picked.extend(head.skip(1).map(from_ref));
    }
    picked
}
