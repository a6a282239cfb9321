//! A definition has a copy for each list of numbers that it is called with.

use super::ranges::out_of_range;
use super::scope::{Expanded, Scope, Trouble, count, error, numeral};
use super::state::{Expander, Key, Position, Signature, Task};
use crate::syntax::ast::{Action, Definition, Label, Name, Process};
use crate::syntax::copies;
use crate::syntax::numbers::forms::{Form, Ranged};

pub fn signature<'f>(scope: &mut Scope<'f>, definition: &'f Definition) -> Expanded<Signature<'f>> {
    let mut parameters = Vec::new();
    for name in &definition.parameters {
        match scope.form(name) {
            Some(Form::Ranged(ranged)) => parameters.push((name, Some(ranged))),
            Some(Form::Indexed { indices, .. })
                if indices.iter().any(|index| index.high.is_some()) =>
            {
                let members = scope.spread(std::slice::from_ref(name))?;
                parameters.extend(members.iter().map(|_| (name, None)));
            }
            _ => parameters.push((name, None)),
        }
    }
    Ok(parameters.into())
}

impl<'f> Expander<'f> {
    pub fn takes_numbers(&self, index: usize) -> bool {
        let is_pseuco = self.scope.forms.is_pseuco;
        self.signatures[index].iter().any(|parameter| is_pseuco || parameter.1.is_some())
    }

    /// `Count@n=2`.
    pub fn name_of(&self, (index, values): &Key) -> String {
        let mut text = self.file.definitions[*index].name.text.clone();
        for ((name, ranged), value) in self.signatures[*index].iter().zip(values) {
            let variable = ranged.map_or(&name.text, |ranged| &ranged.variable);
            text.extend(value.map(|value| format!("@{variable}={value}")));
        }
        text
    }

    pub fn demand(&mut self, key: Key, is_left_out: bool) {
        self.used.definitions.insert(key.0);
        if self.called.insert(key.clone()) {
            self.pending.push((key, is_left_out));
        }
    }

    /// The range of the next parameter, which may depend on the numbers before it.
    fn next_bounds(&mut self, (index, values): &Key, ranged: &Ranged) -> Expanded<(i32, i32)> {
        let (signature, mut scope) = (&self.signatures[*index], Scope::new(self.scope.forms));
        let span = signature[values.len()].0.span;
        scope.is_left_out = self.scope.is_left_out;
        for (parameter, value) in signature.iter().zip(values) {
            if let (Some(earlier), Some(value)) = (parameter.1, value) {
                scope.assign(&earlier.variable, *value);
            }
        }
        self.scope.spend(values.len() + signature[values.len()].0.text.len() / 8, span)?;
        scope.bounds(&ranged.range, span)
    }

    /// The copies whose numbers are those that are `wanted`: all of them, or else only the first.
    pub fn keys(&mut self, index: usize, wanted: &[Option<i32>], all: bool) -> Expanded<Vec<Key>> {
        let mut keys = vec![(index, Vec::new())];
        for (position, &(name, ranged)) in self.signatures[index].clone().iter().enumerate() {
            let wanted = wanted.get(position).copied().flatten();
            let Some(ranged) = ranged else {
                keys.iter_mut().for_each(|key| key.1.push(wanted));
                continue;
            };
            for key in std::mem::take(&mut keys) {
                let (low, high) = match (self.next_bounds(&key, ranged)?, wanted) {
                    ((low, high), Some(value)) => (low.max(value), high.min(value)),
                    (bounds, None) if all => bounds,
                    ((low, _), None) => (low, low),
                };
                self.scope.spend(count((low, high)).saturating_mul(position + 1), name.span)?;
                keys.extend(
                    (low..=high).map(|value| (index, [&key.1[..], &[Some(value)]].concat())),
                );
            }
        }
        Ok(keys)
    }

    pub fn call(
        &mut self,
        node: &'f Process,
        (label, definition, written): (&Label, &Name, &[Name]),
        at: Position,
    ) -> Expanded<()> {
        let mut definition = match self.scope.form(definition) {
            Some(_) => self.scope.name(definition)?,
            None => definition.clone(),
        };
        let arguments = self.scope.spread(written)?;
        let arguments = arguments.iter().map(|name| self.scope.name(name));
        let arguments = arguments.collect::<Expanded<Vec<_>>>()?;
        let label = self.scope.label(label)?;
        let callee = self.by_name.get(&*definition.text).copied();
        if let Some(index) = callee.filter(|&index| self.takes_numbers(index)) {
            let (taken, given) = (self.signatures[index].len(), arguments.len());
            if taken != given {
                let plural = if taken == 1 { "" } else { "s" };
                let message = format!(
                    "`{}` takes {taken} argument{plural}, but is given {given}",
                    definition.text
                );
                return error(definition.span, message, None);
            }
            let key = match at.is_left_out {
                true => self.left_out_call(index, &label)?,
                false => self.key(node, index, (&label, &arguments), at)?,
            };
            let Some(key) = key else { return Ok(()) };
            definition.text = self.name_of(&key);
            self.demand(key, at.is_left_out);
        }
        self.built.push(Process::Call { label, definition, arguments });
        Ok(())
    }

    /// A call that never runs needs no copy of its definition, which could call another without end.
    /// Only a definition of ambients needs a call, since it is written out there.
    fn left_out_call(&mut self, index: usize, label: &Label) -> Expanded<Option<Key>> {
        let has_copy = self.known.as_ref().is_some_and(|known| known.definitions.contains(&index));
        self.built.push(match self.file.calculus.has_channels() {
            true => Process::prefix(label.clone(), Action::Silent, Process::Nil),
            false if has_copy => Process::Nil,
            false => return Ok(self.keys(index, &[], false)?.pop()),
        });
        Ok(None)
    }

    /// The copy that is called. With none, something else has been put in the place of the call.
    fn key(
        &mut self,
        node: &'f Process,
        index: usize,
        (label, arguments): (&Label, &[Name]),
        at: Position,
    ) -> Expanded<Option<Key>> {
        let mut key = (index, Vec::new());
        for (&(binder, ranged), argument) in self.signatures[index].clone().iter().zip(arguments) {
            let value = copies::numeral(&argument.text);
            let Some(ranged) = ranged else {
                key.1.push(value.filter(|_| self.scope.forms.is_pseuco));
                continue;
            };
            let (low, high) = self.next_bounds(&key, ranged)?;
            match value {
                Some(value) if (low..=high).contains(&value) => key.1.push(Some(value)),
                Some(value) => {
                    let list: Vec<_> = arguments.iter().map(|name| &*name.text).collect();
                    let (callee, variable) =
                        (&self.file.definitions[index].name.text, &ranged.variable);
                    let cause = format!(
                        "{callee}({}), with {variable} outside {low}..{high}",
                        list.join(", ")
                    );
                    let culprit = numeral(value, label.span);
                    return Err(Trouble::Fault(
                        out_of_range(binder, ranged, culprit, cause).into(),
                    ));
                }
                None if self.scope.is_bound(argument) => {
                    let again = |at| Task::Visit(node, at);
                    self.split((node, argument), (binder, ranged, (low, high)), &again, at)?;
                    return Ok(None);
                }
                None => return Err(self.scope.no_number(&argument.text, argument.span).into()),
            }
        }
        Ok(Some(key))
    }

    /// Binds the parameters of a copy, and gives their names.
    pub fn parameters(&mut self, (index, values): &Key) -> Expanded<Vec<Name>> {
        let mut names = Vec::new();
        for written in &self.file.definitions[*index].parameters {
            for name in self.scope.bind(written)? {
                if let Some(&Some(value)) = values.get(names.len()) {
                    self.scope.assign(&name.text, value);
                }
                names.push(name);
            }
        }
        Ok(names)
    }
}
