//! Finds what the names and labels in assertions and partitions stand for. One that stands for
//! nothing is an error, never a vacuous proof.

mod sums;

use super::{Subject, Terms};
use crate::analysis::partition::{ChosenKeys, Place};
use crate::program::{BinderKind, Point, Program, ProgramPoint, Variable};
use crate::syntax::ast::{self, Name};
use crate::syntax::{Diagnostic, Severity, Span, nearest};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use std::mem::Discriminant;

/// One word, such as `outputs`, can stand for every point of a model.
const MOST_MEANINGS: usize = 2_000_000;

pub type Resolved<T> = Result<T, Box<Diagnostic>>;

pub struct Resolver<'a> {
    program: &'a Program,
    /// By their label in the source.
    points: FxHashMap<&'a str, Vec<Point>>,
    variables: FxHashMap<&'a str, Vec<Variable>>,
    /// By their text, and by the kind of their subject.
    sums: RefCell<FxHashMap<(String, Discriminant<Subject>), Terms>>,
    /// How many points, steps and binders the words so far stand for.
    size: Cell<usize>,
}

fn error<T>(span: Span, message: String, help: Option<String>) -> Resolved<T> {
    Err(Box::new(Diagnostic::error(span, message).with_help(help)))
}

fn suggest<'a>(name: &Name, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(&name.text, candidates).map(|near| format!("did you mean `{near}`?"))
}

impl<'a> Resolver<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut resolver = Self {
            program,
            points: FxHashMap::default(),
            variables: FxHashMap::default(),
            sums: RefCell::default(),
            size: Cell::new(0),
        };
        for point in program.all_points() {
            resolver.points.entry(program[point].written_label()).or_default().push(point);
        }
        for variable in program.all_variables() {
            let spelt = resolver.variables.entry(&program[variable].text).or_default();
            // The context's restriction comes last, and yields its spelling to one that is written.
            spelt.extend((spelt.is_empty() || !program.is_invented(variable)).then_some(variable));
        }
        resolver
    }

    /// The warning for a subject whose word is both a keyword and a name of the model.
    pub fn ambiguity(&self, assertion: &ast::Assertion) -> Option<Diagnostic> {
        let ast::Claim::Count { subject, .. } = &assertion.claim else { return None };
        let is_name = |word: &str| self.variables.contains_key(word);
        let (word, meant, other) = match subject {
            ast::Subject::All if is_name("all") => ("all", "the whole system", "the name"),
            ast::Subject::Instance(_) if is_name("instance") => {
                ("instance", "the names that share a marker", "the name")
            }
            ast::Subject::Name(name) if name.text == "instance" => {
                ("instance", "the name", "`instance of`")
            }
            ast::Subject::Name(name) if name.text == "top" => ("top", "the name", "the top level"),
            ast::Subject::Ambient { label, .. }
                if self.program.calculus.has_channels()
                    && self.is_ambient(label)
                    && is_name(&label.text) =>
            {
                (&*label.text, "the ambients with that label", "the name")
            }
            ast::Subject::Ambient { label, parent }
                if [label].into_iter().chain(parent).any(|word| word.text == "top") =>
            {
                match self.points.contains_key("top") {
                    true => ("top", "the ambient with that label", "the top level"),
                    false if is_name("top") => ("top", "the top level", "the name"),
                    false => return None,
                }
            }
            _ => return None,
        };
        let message = format!("`{word}` means {meant} here, and not {other}");
        let help = format!("call the model's own `{word}` something else");
        Some(Diagnostic::new(Severity::Warning, assertion.span, message).with_help(help))
    }

    pub fn keys(&self, keys: &[(Name, Vec<Name>)]) -> Resolved<ChosenKeys> {
        let mut chosen = ChosenKeys::default();
        let mut seen = FxHashSet::default();
        // The label of a copy overrides the shorter ones that cover it.
        let mut keys: Vec<_> = keys.iter().collect();
        keys.sort_by_key(|entry| entry.0.text.matches('@').count());
        for (label, names) in keys {
            if !seen.insert(&label.text) {
                let help = format!("to give it several keys, write `{} by (v, w)`", label.text);
                let message = format!("point {} is given its keys twice", label.text);
                return error(label.span, message, Some(help));
            }
            for point in self.points(label)? {
                let variables = names.iter().map(|name| self.held(point, name));
                chosen.insert(point, variables.collect::<Resolved<_>>()?);
            }
        }
        Ok(chosen)
    }

    fn spend(&self, meanings: usize, span: Span) -> Resolved<()> {
        self.size.set(self.size.get() + meanings);
        if self.size.get() <= MOST_MEANINGS {
            return Ok(());
        }
        let message = "the assertions are too large: together they may speak of 2,000,000 points, steps and binders";
        error(span, message.into(), Some("check fewer of them at a time".into()))
    }

    /// The point with this label, and its copies.
    pub(super) fn points(&self, label: &Name) -> Resolved<Vec<Point>> {
        let covered = |point: &Point| {
            let suffix = self.program[*point].label.strip_prefix(&label.text);
            suffix.is_some_and(|suffix| suffix.is_empty() || suffix.starts_with('@'))
        };
        let family = self.points.get(label.text.split('@').next().unwrap_or_default());
        let points: Vec<_> = family.into_iter().flatten().copied().filter(covered).collect();
        self.spend(family.map_or(0, Vec::len), label.span)?;
        if !points.is_empty() {
            return Ok(points);
        }
        if self
            .program
            .points
            .iter()
            .any(|code| code.label.split('@').any(|part| part == label.text))
        {
            let help = "name a point of the definition that it calls".to_owned();
            return error(
                label.span,
                format!(
                    "call {} is unfolded into its choice, so no thread stands there",
                    label.text
                ),
                Some(help),
            );
        }
        let help = suggest(label, self.program.points.iter().map(ProgramPoint::written_label));
        error(label.span, format!("no program point has the label `{}`", label.text), help)
    }

    pub(super) fn variables(&self, name: &Name) -> Resolved<&[Variable]> {
        match self.variables.get(name.text.as_str()) {
            Some(variables) => self.spend(variables.len(), name.span).map(|()| &variables[..]),
            None => {
                let help =
                    suggest(name, self.program.variables.iter().map(|binder| binder.text.as_str()));
                error(name.span, format!("the system has no name `{}`", name.text), help)
            }
        }
    }

    /// The variable of this spelling that an input binds.
    pub(super) fn received(&self, input: &Name, name: &Name) -> Resolved<Vec<Variable>> {
        let code = &self.program[self.points(input)?[0]];
        let mut bound = code.parameters().iter();
        match bound.find(|&&variable| self.program[variable].text == name.text) {
            Some(&variable) => Ok(vec![variable]),
            None => {
                let message = format!(
                    "point {} is `{}`, not an input that binds `{}`",
                    input.text, code.text, name.text
                );
                error(input.span, message, None)
            }
        }
    }

    pub(super) fn restrictions(&self, name: &Name) -> Resolved<Vec<Variable>> {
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
    /// A guard can make the thread hold an outer one too. Binders are numbered from the outside in.
    pub(super) fn held(&self, point: Point, name: &Name) -> Resolved<Variable> {
        let code = &self.program[point];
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
    pub(super) fn made(&self, name: &Name) -> Resolved<Vec<Variable>> {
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

    fn is_ambient(&self, label: &Name) -> bool {
        let points = self.points.get(label.text.split('@').next().unwrap_or_default());
        points.map_or(label.text == "top", |points| self.program[points[0]].is_ambient())
    }

    fn places(&self, label: &Name) -> Resolved<Vec<Place>> {
        if label.text == "top" && !self.points.contains_key("top") {
            return Ok(vec![Place::Top]);
        }
        let points = self.points(label)?;
        let ambients = points.iter().filter(|&&point| self.program[point].is_ambient());
        match ambients.map(|&point| Place::Ambient(point)).collect::<Vec<_>>() {
            places if places.is_empty() => error(
                label.span,
                format!(
                    "point {} is `{}`, not an ambient",
                    label.text, self.program[points[0]].text
                ),
                None,
            ),
            places => Ok(places),
        }
    }

    fn subject(&self, subject: &ast::Subject) -> Resolved<Subject> {
        Ok(match subject {
            ast::Subject::Name(name) => Subject::Names(self.made(name)?),
            ast::Subject::Instance(name) => Subject::Instances(self.made(name)?),
            ast::Subject::All => Subject::All,
            ast::Subject::Place { channel: None, place } => Subject::Places(self.made(place)?),
            ast::Subject::Place { channel: Some(channel), place } => {
                let (channels, places) = (self.made(channel)?, self.made(place)?);
                self.spend(channels.len() * places.len(), place.span)?;
                Subject::NamesAt(channels, places)
            }
            ast::Subject::Ambient { label: name, parent }
                if self.program.calculus.has_channels()
                    && !self.is_ambient(name)
                    && self
                        .variables
                        .contains_key(name.text.split('~').next().unwrap_or_default()) =>
            {
                match parent {
                    Some(ambient) => Subject::NamesIn(self.made(name)?, self.places(ambient)?),
                    None => Subject::Names(self.made(name)?),
                }
            }
            ast::Subject::Ambient { label, parent } => match (self.places(label)?, parent) {
                (places, Some(parent)) if places == [Place::Top] => {
                    return error(parent.span, "the top level has no parent".into(), None);
                }
                (places, parent) => Subject::Ambient(
                    places,
                    parent.as_ref().map(|parent| self.places(parent)).transpose()?,
                ),
            },
        })
    }
}
