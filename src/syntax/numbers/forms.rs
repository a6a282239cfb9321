//! The pieces of text that hold numbers.

use super::expression::{Expression, GoesOn, Level};
use crate::syntax::ast::Constant;
use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_number;
use rustc_hash::FxHashMap;
use std::fmt;

#[derive(Clone, Debug, Default)]
pub struct Forms {
    /// By the word that stands for each.
    pub(super) by_word: FxHashMap<String, Form>,
    pub(super) constants: Vec<Constant>,
    pub(super) values: FxHashMap<String, i32>,
    /// There, a parameter needs no range, and an input leaves a number outside its range alone.
    pub is_pseuco: bool,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// `n + 1` or `n < N`.
    Expression(Expression),
    /// `v: 0..3`.
    Ranged(Ranged),
    /// `fork_{i + 1}`, or with a range, `fork_{1..N}`.
    Indexed { family: String, indices: Vec<Range> },
    /// `par i in 1..N` or `sum i in 1..N`.
    Repeat { is_choice: bool, ranged: Ranged },
    /// `Count(2)` in an assertion. An argument that is no number has no value.
    Pick { definition: String, values: Vec<Option<i32>> },
}

#[derive(Clone, Debug)]
pub struct Ranged {
    pub variable: String,
    pub range: Range,
}

/// Both ends are in it. An index that is one number has no `high`.
#[derive(Clone, Debug)]
pub struct Range {
    pub low: Expression,
    pub high: Option<Expression>,
}

impl Range {
    pub fn read<'t>(input: Tokens<'t>, goes_on: GoesOn) -> Option<(Tokens<'t>, Self)> {
        let number = |input| {
            Expression::read_while(input, Level::Sum, goes_on).filter(|read| !read.1.is_test)
        };
        let (rest, low) = number(input)?;
        if (rest.text(0), rest.text(1)) != (".", ".") {
            return Some((rest, Self { low, high: None }));
        }
        number(rest.skip(2)).map(|(rest, high)| (rest, Self { low, high: Some(high) }))
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.high {
            Some(high) => write!(out, "{}..{}", self.low.text, high.text),
            None => write!(out, "{}", self.low.text),
        }
    }
}

impl Ranged {
    /// A variable, one of the `signs`, and a range.
    pub fn read<'t>(
        input: Tokens<'t>,
        signs: &[&str],
        goes_on: GoesOn,
    ) -> Option<(Tokens<'t>, Self)> {
        let variable = input.text(0);
        if !input.is_word(0) || is_number(variable) || !signs.contains(&input.text(1)) {
            return None;
        }
        let (rest, range) = Range::read(input.skip(2), goes_on)?;
        range.high.is_some().then(|| (rest, Self { variable: variable.to_owned(), range }))
    }
}

impl Form {
    pub fn indexed(input: Tokens<'_>) -> Option<(Tokens<'_>, Self)> {
        let family = input.text(0).strip_suffix('_').filter(|family| !family.is_empty())?;
        let (mut rest, mut indices) = (input.skip(1), Vec::new());
        while rest.text(0) == if indices.is_empty() { "{" } else { "," } {
            let (after, index) = Range::read(rest.skip(1), &|_, _, _| true)?;
            indices.push(index);
            rest = after;
        }
        let is_closed = rest.text(0) == "}" && !indices.is_empty();
        is_closed.then(|| (rest.skip(1), Self::Indexed { family: family.to_owned(), indices }))
    }

    pub fn repeat<'t>(input: Tokens<'t>, goes_on: GoesOn) -> Option<(Tokens<'t>, Self)> {
        let is_choice = ["par", "sum"].iter().position(|word| *word == input.text(0))? == 1;
        let (rest, ranged) = Ranged::read(input.skip(1), &["in", "∈", ":"], goes_on)?;
        let rest = rest.skip(matches!(rest.text(0), "." | ":").into());
        Some((rest, Self::Repeat { is_choice, ranged }))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let list = |parts: Vec<String>| parts.join(", ");
        match self {
            Self::Expression(expression) => write!(out, "{}", expression.text),
            Self::Ranged(Ranged { variable, range }) => write!(out, "{variable}: {range}"),
            Self::Indexed { family, indices } => {
                write!(out, "{family}_{{{}}}", list(indices.iter().map(Range::to_string).collect()))
            }
            Self::Repeat { is_choice, ranged: Ranged { variable, range } } => {
                write!(out, "{} {variable} in {range}", if *is_choice { "sum" } else { "par" })
            }
            Self::Pick { definition, values } => {
                let text = |value: &Option<i32>| value.map_or("_".into(), |it| it.to_string());
                write!(out, "{definition}({})", list(values.iter().map(text).collect()))
            }
        }
    }
}

impl Forms {
    pub(super) fn constant(&self, word: &str) -> Option<i32> {
        self.values.get(word).copied()
    }

    /// Whether it holds only numbers and constants.
    pub(super) fn is_constant(&self, expression: &Expression) -> bool {
        expression.words().all(|word| self.values.contains_key(word))
    }

    /// Gives the word that stands for it.
    pub(super) fn add(&mut self, form: Form) -> String {
        let word = form.to_string();
        self.by_word.insert(word.clone(), form);
        word
    }
}
