//! The subjects of assertions, and the keys of a partition.

use super::resolver::{Resolved, Resolver, error};
use crate::analysis::partition::{ChosenKeys, Place};
use crate::properties::Subject;
use crate::sorted::StableSort;
use crate::syntax::ast::{self, Name};
use crate::syntax::{Diagnostic, Severity};
use rustc_hash::FxHashSet;

impl Resolver<'_> {
    /// The warning for a subject whose word is both a keyword and a name of the model.
    pub fn ambiguity(&self, assertion: &ast::Assertion) -> Option<Diagnostic> {
        let ast::Claim::Condition { subject: Some(subject), .. } = &assertion.claim else {
            return None;
        };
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
                match self.labelled.contains_key("top") {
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
        keys.stable_sort_by_key(|entry| entry.0.text.matches('@').count());
        for (label, names) in keys {
            if !seen.insert(&label.text) {
                let help = format!("to give it several keys, write `{} by (v, w)`", label.text);
                let message = format!("point {} is given its keys twice", label.text);
                return error(label.span, message, Some(help));
            }
            for point in self.points(label)? {
                let variables = names.iter().map(|name| self.held(label, point, name));
                chosen.insert(point, variables.collect::<Resolved<_>>()?);
            }
        }
        Ok(chosen)
    }

    fn is_ambient(&self, label: &Name) -> bool {
        let points = self.labelled.get(label.text.split('@').next().unwrap_or_default());
        points.map_or(label.text == "top", |points| self.program[points[0]].is_ambient())
    }

    fn places(&self, label: &Name) -> Resolved<Vec<Place>> {
        if label.text == "top" && !self.labelled.contains_key("top") {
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

    pub fn subject(&self, subject: &ast::Subject) -> Resolved<Subject> {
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
