//! What each word stands for in one copy.

use crate::meter;
use crate::syntax::ast::{Label, Name};
use crate::syntax::copies;
use crate::syntax::diagnostic::{Diagnostic, Span, suggest};
use crate::syntax::limits::{self, MAX_EXPANSION, MAX_POINTS};
use crate::syntax::numbers::expression::{Expression, Undefined};
use crate::syntax::numbers::forms::{Form, Forms, Range};
use rustc_hash::FxHashMap;

/// A smaller expansion is made whatever the time budget.
const UNTIMED_WORK: usize = 20_000;

/// Why a node has no copy.
pub enum Trouble {
    Error(Box<Diagnostic>),
    /// An error too, unless it depends on the run whether a thread comes to this copy.
    Fault(Box<Fault>),
}

pub struct Fault {
    /// Where the claim is made.
    pub span: Span,
    /// What should have been so.
    pub claim: String,
    /// What is so instead.
    pub cause: String,
    /// The number that is outside its range. With one, it is never an error.
    pub culprit: Option<Name>,
}

pub type Expanded<T> = Result<T, Trouble>;

impl From<Diagnostic> for Trouble {
    fn from(error: Diagnostic) -> Self {
        Self::Error(error.into())
    }
}

pub fn error<T>(span: Span, message: String, help: impl Into<Option<String>>) -> Expanded<T> {
    Err(Diagnostic::error(span, message).with_help(help).into())
}

enum Binding {
    Number(i32),
    Name,
    /// With its first member.
    Family(String),
}

/// A scope to go back to.
#[derive(Clone, Copy, Default)]
pub struct Mark(usize, usize);

pub struct Scope<'f> {
    pub forms: &'f Forms,
    /// In a copy that never runs, any number will do for one that has no value.
    pub is_left_out: bool,
    /// Innermost last. A family is under its name and `_{`.
    bound: FxHashMap<String, Vec<Binding>>,
    trail: Vec<String>,
    /// The variables that tell this copy from the others, outermost first.
    values: Vec<(String, i32)>,
    work: usize,
    points: usize,
}

impl<'f> Scope<'f> {
    pub fn new(forms: &'f Forms) -> Self {
        let (bound, trail, values) = Default::default();
        Self { forms, is_left_out: false, bound, trail, values, work: 0, points: 0 }
    }

    pub fn spend(&mut self, work: usize, span: Span) -> Expanded<()> {
        meter::spend(work.min(MAX_EXPANSION));
        self.work = self.work.saturating_add(work);
        if self.work > MAX_EXPANSION || self.points > MAX_POINTS {
            return Err(limits::too_many_copies(span, self.forms.is_pseuco).into());
        }
        if self.work > UNTIMED_WORK && meter::is_late() {
            let message = "the time budget ran out while the copies of this were written out";
            return error(span, message.to_owned(), None);
        }
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len(), self.values.len())
    }

    pub fn leave(&mut self, mark: Mark) {
        for word in self.trail.drain(mark.0..) {
            self.bound.entry(word).or_default().pop();
        }
        self.values.truncate(mark.1);
    }

    fn add(&mut self, word: String, binding: Binding) {
        self.bound.entry(word.clone()).or_default().push(binding);
        self.trail.push(word);
    }

    pub fn assign(&mut self, variable: &str, value: i32) {
        self.add(variable.to_owned(), Binding::Number(value));
        self.values.push((variable.to_owned(), value));
    }

    fn binding(&self, word: &str) -> Option<&Binding> {
        self.bound.get(word)?.last()
    }

    pub fn is_bound(&self, name: &Name) -> bool {
        self.binding(&name.text).is_some()
    }

    pub fn form(&self, name: &Name) -> Option<&'f Form> {
        self.forms.by_word.get(&name.text)
    }

    fn value_of_word(&self, word: &str) -> Option<i32> {
        match self.binding(word) {
            Some(&Binding::Number(value)) => Some(value),
            Some(_) => None,
            None => self.forms.constant(word).or_else(|| copies::numeral(word)),
        }
    }

    pub fn evaluate(&mut self, expression: &Expression, span: Span) -> Expanded<i32> {
        self.spend(expression.text.len() / 8, span)?;
        let (text, is_pseuco) = (&expression.text, self.forms.is_pseuco);
        match expression.evaluate(is_pseuco, |word| self.value_of_word(word)) {
            Ok(value) => Ok(value),
            Err(Undefined::Word(word)) if !(is_pseuco && self.is_left_out) => {
                Err(self.no_number(word, span).into())
            }
            Err(_) if self.is_left_out => Ok(0),
            Err(undefined) => Err(Trouble::Fault(Box::new(Fault {
                span,
                claim: format!("{text} has a value"),
                cause: format!("{text} {}", undefined.cause()),
                culprit: None,
            }))),
        }
    }

    pub fn no_number(&self, word: &str, span: Span) -> Diagnostic {
        let (message, help) = match (self.binding(word).is_some(), self.forms.is_pseuco) {
            (true, false) => (
                format!("`{word}` is used as a number, but has no range: arithmetic needs one"),
                format!("give it one where it is bound, as in `c?[{word}: 0..3]` or `def A({word}: 0..3)`"),
            ),
            (true, true) => (
                format!("`{word}` is used in arithmetic, but nothing bounds the numbers that it holds"),
                "give a range to the input that receives it, as in `c?x:0..3`".to_owned(),
            ),
            (false, is_pseuco) => (
                format!("`{word}` is used as a number, but is neither a constant nor a variable with a range"),
                suggest(word, self.forms.constants.iter().map(|known| &*known.name.text)).unwrap_or_else(|| match is_pseuco {
                    true => "only whole numbers are read, and no strings or truth values".to_owned(),
                    false => format!("define it, as in `const {word} = 3;`. A plain name has no braces: write `a_{word}`"),
                }),
            ),
        };
        Diagnostic::error(span, message).with_help(help)
    }

    pub fn bounds(&mut self, range: &Range, span: Span) -> Expanded<(i32, i32)> {
        let low = self.evaluate(&range.low, span)?;
        Ok((low, range.high.as_ref().map_or(Ok(low), |high| self.evaluate(high, span))?))
    }

    /// The number that a name in use stands for, if it is known in this copy.
    pub fn value(&mut self, name: &Name) -> Expanded<Option<i32>> {
        match self.form(name) {
            Some(Form::Expression(expression)) => self.evaluate(expression, name.span).map(Some),
            _ => Ok(self.value_of_word(&name.text)),
        }
    }

    /// The members that a word with indices stands for, and the first if there were any.
    fn members(
        &mut self,
        family: &str,
        indices: &[Range],
        span: Span,
    ) -> Expanded<(Vec<Name>, String)> {
        let (mut all, mut first) = (vec![Vec::new()], Vec::new());
        for index in indices {
            let (low, high) = self.bounds(index, span)?;
            let size = (family.len() / 8 + first.len()).saturating_add(1);
            self.spend(count((low, high)).saturating_mul(all.len()).saturating_mul(size), span)?;
            all = all
                .iter()
                .flat_map(|start| (low..=high).map(move |last| [&start[..], &[last]].concat()))
                .collect();
            first.push(low);
        }
        let names = all.iter().map(|indices| Name { text: copies::member(family, indices), span });
        Ok((names.collect(), copies::member(family, &first)))
    }

    /// A list of names in use, with the members in the place of each family.
    pub fn spread(&mut self, names: &[Name]) -> Expanded<Vec<Name>> {
        let mut all = Vec::new();
        for name in names {
            let Some(Form::Indexed { family, indices }) = self.form(name) else {
                all.push(name.clone());
                continue;
            };
            for mut member in self.members(family, indices, name.span)?.0 {
                match self.binding(&format!("{family}_{{")) {
                    _ if self.is_bound(&member) => {}
                    Some(Binding::Family(first)) if self.is_left_out => {
                        member.text.clone_from(first)
                    }
                    Some(_) => {
                        return Err(Trouble::Fault(Box::new(Fault {
                            span: name.span,
                            claim: format!("{} stays in its family", name.text),
                            cause: format!("{} is outside the family {family}", member.text),
                            culprit: None,
                        })));
                    }
                    None => {}
                }
                all.push(member);
            }
        }
        Ok(all)
    }

    /// The one name that a word in use stands for.
    pub fn name(&mut self, name: &Name) -> Expanded<Name> {
        self.spend(1 + name.text.len() / 8, name.span)?;
        let (text, span) = (&name.text, name.span);
        let name = match self.form(name) {
            Some(Form::Ranged(_)) => {
                let help = "to send any of these numbers, write `sum i in 0..3 c![i]`".to_owned();
                return error(
                    span,
                    format!("`{text}` gives a range to what is no parameter"),
                    help,
                );
            }
            Some(Form::Indexed { indices, .. })
                if indices.iter().any(|index| index.high.is_some()) =>
            {
                let help = "to use each in turn, write `par i in 1..3 c_{i}![]`".to_owned();
                return error(
                    span,
                    format!("`{text}` is several names, and one is needed here"),
                    help,
                );
            }
            _ => self.spread(std::slice::from_ref(name))?.remove(0),
        };
        Ok(self.value(&name)?.map_or(name, |value| numeral(value, span)))
    }

    /// Binds what a word stands for. A variable with a range has no value yet.
    pub fn bind(&mut self, name: &Name) -> Expanded<Vec<Name>> {
        let span = name.span;
        let names = match self.form(name) {
            Some(Form::Indexed { family, indices }) => {
                let (members, first) = self.members(family, indices, span)?;
                if indices.iter().any(|index| index.high.is_some()) {
                    self.add(format!("{family}_{{"), Binding::Family(first));
                }
                members
            }
            Some(Form::Ranged(ranged)) => vec![Name { text: ranged.variable.clone(), span }],
            _ => vec![name.clone()],
        };
        for name in &names {
            self.check_binder(name)?;
            self.add(name.text.clone(), Binding::Name);
        }
        Ok(names)
    }

    /// The name that the first member of a bound family has, or would have if it had any.
    pub fn first_member(&self, name: &Name) -> Option<Name> {
        let Form::Indexed { family, .. } = self.form(name)? else { return None };
        let Binding::Family(first) = self.binding(&format!("{family}_{{"))? else { return None };
        Some(Name { text: first.clone(), span: name.span })
    }

    pub fn check_binder(&mut self, name: &Name) -> Expanded<()> {
        let Name { text, span } = name;
        self.spend(1 + text.len() / 8, *span)?;
        let (what, help) = if self.forms.constant(text).is_some() {
            ("a constant", "give the variable another name".to_owned())
        } else if self.form(name).is_some() {
            ("arithmetic", "bind a variable with a range, as in `n: 0..3`, and test it".to_owned())
        } else if copies::numeral(text).is_some() {
            ("a number", format!("to take only this value, write `c?[={text}]`"))
        } else {
            return Ok(());
        };
        error(*span, format!("`{text}` is {what}, and cannot be bound"), help)
    }

    /// The label of this copy of a point.
    pub fn label(&mut self, label: &Label) -> Expanded<Label> {
        let (word, rest) = label.text.split_at(copies::written(&label.text).len());
        let word = match self.forms.by_word.get(word) {
            Some(Form::Indexed { family, indices })
                if indices.iter().all(|index| index.high.is_none()) =>
            {
                self.members(family, indices, label.span)?.1
            }
            Some(_) => return error(label.span, format!("`{word}` cannot be a label"), None),
            None => word.to_owned(),
        };
        let values = self.values.iter().map(|(variable, value)| format!("@{variable}={value}"));
        let text = format!("{word}{}{rest}", values.collect::<String>());
        self.points += 1;
        self.spend(text.len() / 8, label.span)?;
        Ok(Label { text, ..label.clone() })
    }
}

pub fn numeral(value: i32, span: Span) -> Name {
    Name { text: value.to_string(), span }
}

/// How many numbers a range has.
pub fn count((low, high): (i32, i32)) -> usize {
    (i64::from(high) - i64::from(low) + 1).max(0).try_into().unwrap_or(usize::MAX)
}
