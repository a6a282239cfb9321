//! The variables and the restrictions that a name stands for.

use super::resolver::{Resolved, Resolver, error, suggest};
use crate::program::{BinderKind, Point, Variable};
use crate::sorted::SortDistinct;
use crate::syntax::ast::Name;

impl Resolver<'_> {
    pub fn variables(&self, name: &Name) -> Resolved<&[Variable]> {
        match self.variables.get(name.text.as_str()) {
            Some(variables) => self.spend(variables.len(), name.span).map(|()| &variables[..]),
            None => {
                let help =
                    suggest(name, self.program.variables.iter().map(|binder| binder.text.as_str()));
                error(name.span, format!("the system has no name `{}`", name.text), help)
            }
        }
    }

    /// The variables of this spelling that an input binds.
    pub fn received(&self, input: &Name, name: &Name) -> Resolved<Vec<Variable>> {
        let points = self.points(input)?;
        let bound = points.iter().flat_map(|&point| self.program[point].parameters());
        let mut bound: Vec<_> =
            bound.copied().filter(|&it| self.program[it].text == name.text).collect();
        bound.sort_distinct();
        if bound.is_empty() {
            let message = format!(
                "point {} is `{}`, not an input that binds `{}`",
                input.text, self.program[points[0]].text, name.text
            );
            return error(input.span, message, None);
        }
        Ok(bound)
    }

    pub fn restrictions(&self, name: &Name) -> Resolved<Vec<Variable>> {
        // `a~2` is one restriction, as the tables show it, and `a~1` is the one shown as `a`.
        let (text, rank) = name.text.split_once('~').unwrap_or((&name.text, ""));
        let shown = if rank == "1" { text } else { &name.text };
        let spelt = Name { text: text.to_owned(), span: name.span };
        let mut restrictions = self.variables(&spelt)?.to_vec();
        if !rank.is_empty() {
            restrictions.retain(|&variable| self.program[variable].shown == shown);
            if restrictions.is_empty() {
                return error(name.span, format!("no restriction is shown as `{shown}`"), None);
            }
        }
        restrictions.retain(|&variable| self.program[variable].kind != BinderKind::Parameter);
        if restrictions.is_empty() {
            let help = "use the name of the `(new …)` that creates what it receives".to_owned();
            return error(
                name.span,
                format!("`{}` is a parameter, not the name of a restriction", name.text),
                Some(help),
            );
        }
        Ok(restrictions)
    }

    /// The variable of a thread at `point` that holds the value of the innermost `name` there.
    ///
    /// `point` is one of those that are `named`. A pending call of a named definition holds its arguments.
    /// A guard can make the thread hold an outer one too. Binders are numbered from the outside in.
    pub fn held(&self, named: &Name, point: Point, name: &Name) -> Resolved<Variable> {
        let code = &self.program[point];
        if self.is_pending_call(named, point) {
            let argument =
                code.carried.iter().find(|entry| self.program[entry.0].text == name.text);
            let Some(&(_, argument)) = argument else {
                let message = format!("`{}` is not a parameter of `{}`", name.text, named.text);
                return error(
                    name.span,
                    message,
                    Some("name a point of its body by a label".into()),
                );
            };
            return Ok(argument);
        }
        let innermost = (code.held.iter())
            .filter(|entry| self.program[entry.0].text == name.text)
            .max_by_key(|entry| (self.program[entry.0].kind != BinderKind::Free, entry.0));
        if let Some(entry) = innermost {
            return Ok(entry.1);
        }
        self.variables(name)?;
        let receives = code.parameters().iter().any(|&own| self.program[own].text == name.text);
        let help = match receives {
            true => "this input has yet to receive it: name a point of its continuation",
            false => "name a point under the restriction, input or definition that binds it",
        };
        let message = format!("`{}` is not in scope at point {}", name.text, code.written_label());
        error(name.span, message, Some(help.into()))
    }

    /// Restrictions of the system, and not that of the context.
    pub fn made(&self, name: &Name) -> Resolved<Vec<Variable>> {
        let restrictions = self.restrictions(name)?;
        match restrictions.iter().any(|&restriction| self.program.is_invented(restriction)) {
            true => error(
                name.span,
                format!("`{}` stands for the names that the context invents", name.text),
                None,
            ),
            false => Ok(restrictions),
        }
    }
}
