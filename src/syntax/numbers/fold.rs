//! Makes one word of each piece of text that holds numbers.

use super::constants::{Outcome, starts_declaration};
use super::expression::{Expression, Level, operator};
use super::forms::{Form, Forms, Range, Ranged};
use crate::syntax::ast::Name;
use crate::syntax::copies;
use crate::syntax::given::Given;
use crate::syntax::text::Token;
use crate::syntax::tokens::Tokens;
use crate::syntax::words::{is_capitalised, is_number};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Folded<'t> {
    pub forms: Forms,
    source: &'t str,
    /// Each with its new text, if it has one.
    pieces: Vec<(Token<'t>, Option<String>)>,
    has_numbers: bool,
    defined: FxHashSet<&'t str>,
    /// The variables that have been given a range so far.
    ranged: FxHashSet<String>,
    /// pseuCo's `range R := 0..3`.
    named_ranges: FxHashMap<&'t str, Range>,
}

/// Where a token stands.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Term,
    /// A message, or the parameters or arguments of a definition.
    List,
    Assertion,
    /// The braces of `v in {0, 1}`.
    Set,
}

fn places<'t>(tokens: &'t [Token<'t>]) -> impl Iterator<Item = (bool, Tokens<'t>)> {
    let starts_statement =
        |at: usize| at == 0 || tokens[at].starts_line || tokens[at - 1].text == ";";
    (0..tokens.len()).map(move |at| (starts_statement(at), Tokens(&tokens[at..])))
}

/// Whether a text has a statement or a form that only our notation has.
pub fn is_own(tokens: &[Token]) -> bool {
    places(tokens).any(|(is_first, here)| {
        let mut line = here.0.iter().skip(1).take_while(|token| !token.starts_line).take(100);
        is_first && matches!(here.text(0), "def" | "calculus") && here.is_word(1)
            || is_first && starts_declaration(here) && line.any(|token| token.text == ";")
            || Form::repeat(here, &|_, _, _| true).is_some()
    })
}

/// The same for pseuCo.
pub fn is_pseuco(tokens: &[Token]) -> bool {
    let has = |test: &dyn Fn(Tokens) -> bool| places(tokens).any(|(_, here)| test(here));
    let defines = |here: Tokens| (here.text(0), here.text(1)) == (":", "=");
    let has_sign = has(&|here| here.is_word(0) && matches!(here.text(1), "!" | "?"));
    let is_ranged = |here: Tokens| {
        here.text(0) == "?" && Ranged::read(here.skip(1), &[":"], &|_, _, _| true).is_some()
    };
    has(&|here| here.text(0) == "range" && defines(here.skip(2)))
        || has_sign && (has(&defines) || has(&is_ranged))
}

impl<'t> Folded<'t> {
    /// `None` if the text holds no number.
    pub fn new(
        source: &'t str,
        tokens: &'t [Token<'t>],
        is_pseuco: bool,
        given: &Given,
    ) -> Outcome<Option<Self>> {
        let forms = Forms { is_pseuco, ..Forms::default() };
        let (pieces, defined, ranged, named_ranges) = Default::default();
        let mut this =
            Self { forms, source, pieces, has_numbers: false, defined, ranged, named_ranges };
        let declarations = this.declarations(tokens, given)?;
        let (mut rest, mut within) = (Tokens(tokens), Within::Term);
        while let Some(token) = rest.0.first() {
            if let Some(&after) = declarations.get(&rest.0.len()) {
                this.push(rest, rest.skip(1), ";", false);
                (rest, within, this.has_numbers) = (after, Within::Term, true);
                continue;
            }
            within = this.within(within, rest);
            let folded = match within {
                Within::Assertion | Within::Set => this.in_assertion(rest, within)?,
                _ => this.in_term(rest, within)?,
            };
            if folded.is_none() {
                this.pieces.push((*token, None));
            }
            rest = folded.unwrap_or(rest.skip(1));
        }
        Ok(this.has_numbers.then_some(this))
    }

    pub fn tokens(&self) -> Vec<Token<'_>> {
        let pieces = self.pieces.iter();
        pieces
            .map(|(token, text)| Token { text: text.as_deref().unwrap_or(token.text), ..*token })
            .collect()
    }

    /// Notes the definitions, constants and ranges. Gives what follows each of the last two, by
    /// how many tokens are left where it starts.
    fn declarations(
        &mut self,
        tokens: &'t [Token<'t>],
        given: &Given,
    ) -> Outcome<FxHashMap<usize, Tokens<'t>>> {
        let mut ends = FxHashMap::default();
        for (is_first, here) in places(tokens) {
            let after_list = || {
                let inside = here.0.iter().skip(2).take_while(|token| !"([)]".contains(token.text));
                here.skip(3 + inside.count())
            };
            if here.text(0) == "def" && here.is_word(1) {
                self.defined.insert(here.text(1));
            } else if !is_first {
                continue;
            } else if matches!(here.text(1), "(" | "[") && matches!(after_list().text(0), "=" | ":")
            {
                self.defined.insert(here.text(0));
            } else if !self.forms.is_pseuco && starts_declaration(here) {
                ends.insert(here.0.len(), self.forms.declare(here, given)?);
            } else if self.forms.is_pseuco
                && (here.text(0), here.text(2), here.text(3)) == ("range", ":", "=")
                && let Some((rest, range)) = Range::read(here.skip(4), &|_, _, _| false)
                && range.high.is_some()
            {
                self.named_ranges.insert(here.text(1), range);
                ends.insert(here.0.len(), rest);
            }
        }
        Ok(ends)
    }

    /// The text so many tokens back, from 1.
    fn before(&self, back: usize) -> &str {
        let piece = self.pieces.len().checked_sub(back).map(|at| &self.pieces[at]);
        piece.map_or("", |(token, text)| text.as_deref().unwrap_or(token.text))
    }

    fn within(&self, within: Within, here: Tokens) -> Within {
        let is_first = here.0[0].starts_line || matches!(self.before(1), "" | ";");
        let is_channel = matches!(here.text(1), "!" | "?") && here.0[1].glued;
        match (within, here.text(0)) {
            (_, ";") => Within::Term,
            (_, "assert" | "partition") if is_first && !is_channel => Within::Assertion,
            (_, "def" | "public" | "rule") if is_first && here.is_word(1) => Within::Term,
            (Within::Assertion, "{") => Within::Set,
            (Within::Set, "}") => Within::Assertion,
            (Within::List, "]" | ")") => Within::Term,
            (Within::Term, "[" | "(") if self.opens_list(here) => Within::List,
            _ => within,
        }
    }

    fn opens_list(&self, bracket: Tokens) -> bool {
        let back = match (self.before(1), self.before(2)) {
            ("}", _) if self.before(4) == "^" => 5,
            (_, "^") => 3,
            _ => 1,
        };
        let (head, keyword) = (self.before(back), self.before(back + 1));
        let is_replication =
            !keyword.ends_with(|last: char| last.is_alphanumeric() || "_'}".contains(last));
        let is_fact = [keyword, self.before(back + 3)]
            .iter()
            .any(|word| matches!(*word, "assume" | "expect"));
        match head {
            "!" | "?" => !is_replication && !keyword.contains(" in ") && !self.forms.is_pseuco,
            _ if is_fact && bracket.text(0) == "(" && head != "." => true,
            _ => self.defined.contains(copies::written(head)) && keyword != "at",
        }
    }

    /// Adds a token that stands for the text from `start` to `rest`.
    fn push(&mut self, start: Tokens<'t>, rest: Tokens<'t>, text: &str, is_word: bool) {
        let span = start.span_until(rest);
        let written = self.source.get(span.start..span.end).unwrap_or_default();
        let starts_line = start.0[0].starts_line
            && self.pieces.last().is_none_or(|last| last.0.span.start != span.start);
        let token = Token { span, written, is_word, starts_line, ..start.0[0] };
        self.pieces.push((token, Some(text.to_owned())));
    }

    fn push_form(&mut self, start: Tokens<'t>, rest: Tokens<'t>, form: Form) -> Tokens<'t> {
        self.has_numbers |= match &form {
            // `c_{1}` and `c_{n}` are names in any model.
            Form::Indexed { indices, .. } => {
                indices.iter().any(|index| index.high.is_some() || !index.low.is_plain())
            }
            _ => true,
        };
        if let Form::Ranged(ranged) | Form::Repeat { ranged, .. } = &form {
            self.ranged.insert(ranged.variable.clone());
        }
        let is_word = !matches!(form, Form::Repeat { .. });
        let word = self.forms.add(form);
        self.push(start, rest, &word, is_word);
        rest
    }

    fn push_number(&mut self, start: Tokens<'t>, rest: Tokens<'t>, number: Expression) {
        if number.is_plain() {
            self.push(start, rest, number.text.trim_matches(['(', ')']), true);
        } else {
            self.push_form(start, rest, Form::Expression(number));
        }
    }

    fn push_copy(&mut self, input: Tokens<'t>) -> Outcome<Option<Tokens<'t>>> {
        let Some((rest, word)) = self.forms.copy(input)? else { return Ok(None) };
        self.push(input, rest, &word, true);
        self.has_numbers = true;
        Ok(Some(rest))
    }

    fn in_assertion(&mut self, input: Tokens<'t>, within: Within) -> Outcome<Option<Tokens<'t>>> {
        if let Some((rest, name)) = self.forms.member(input)? {
            self.push(input, rest, &name, true);
            return Ok(Some(rest));
        }
        if self.defined.contains(input.text(0))
            && let Some((rest, pick)) = self.forms.pick(input)?
        {
            return Ok(Some(self.push_form(input, rest, pick)));
        }
        if within == Within::Set
            && let Some((rest, number)) = Expression::read(input, Level::Sum)
            && self.forms.is_constant(&number)
        {
            let value = self.forms.value_of(&number, input.span_until(rest))?;
            self.push(input, rest, &value.to_string(), true);
            return Ok(Some(rest));
        }
        let Some((rest, value)) = self.forms.coefficient(self.before(1), input)? else {
            return self.push_copy(input);
        };
        if value < 0 {
            self.push(input, rest, "-", false);
        }
        self.push(input, rest, &value.unsigned_abs().to_string(), true);
        Ok(Some(rest))
    }

    fn in_term(&mut self, input: Tokens<'t>, within: Within) -> Outcome<Option<Tokens<'t>>> {
        let folded = match (within, input.text(0)) {
            (Within::List, _) if matches!(self.before(1), "[" | "(" | "{" | "," | "=") => {
                self.item(input)
            }
            _ if self.forms.is_pseuco => self.in_pseuco(input),
            (Within::Term, "[") => self.guard(input, "]"),
            (Within::Term, "if") => self.guard(input, "then"),
            _ => None,
        };
        if folded.is_some() || self.forms.is_pseuco {
            return Ok(folded);
        }
        // In `par i in 1..N *c?[]`, the star is a replication.
        let multiplies = |sign: &str, factor: &Expression, after: Tokens| {
            let is_known =
                |word: &str| self.ranged.contains(word) || self.forms.constant(word).is_some();
            let is_channel = matches!(after.text(0), "!" | "?" | "^") && after.0[0].glued;
            sign != "*" || factor.words().all(is_known) && !is_channel
        };
        // The grammar would make one name of `n+1`.
        let sum = || {
            let [word, plus, number, ..] = input.0 else { return None };
            let is_glued = word.is_word && plus.text == "+" && plus.glued && number.glued;
            (is_glued && is_number(number.text) && number.text != "0").then_some(())?;
            let (_, sum) = Expression::read(Tokens(&input.0[..3]), Level::Sum)?;
            Some((input.skip(3), Form::Expression(sum)))
        };
        match Form::repeat(input, &multiplies).or_else(|| Form::indexed(input)).or_else(sum) {
            Some((rest, form)) => Ok(Some(self.push_form(input, rest, form))),
            None => self.push_copy(input),
        }
    }

    /// `v: 0..3`, or `v: R`.
    fn ranged(&self, input: Tokens<'t>) -> Option<(Tokens<'t>, Form)> {
        let goes_on = !self.forms.is_pseuco;
        let named = || {
            let range = self.named_ranges.get(input.text(2)).filter(|_| input.text(1) == ":")?;
            Some((
                input.skip(3),
                Ranged { variable: input.text(0).to_owned(), range: range.clone() },
            ))
        };
        let (rest, ranged) =
            Ranged::read(input, &[":", "in"], &|_, _, _| goes_on).or_else(named)?;
        Some((rest, Form::Ranged(ranged)))
    }

    fn item(&mut self, input: Tokens<'t>) -> Option<Tokens<'t>> {
        let number = || {
            let (rest, number) = Expression::read(input, Level::Sum)?;
            (!number.is_test && !number.is_plain()).then_some((rest, Form::Expression(number)))
        };
        let (rest, form) = self.ranged(input).or_else(number)?;
        matches!(rest.text(0), "," | "]" | ")" | "}").then(|| self.push_form(input, rest, form))
    }

    /// Goes up to the `closer`. An equality stays a guard on two names. Any other test is one name.
    fn guard(&mut self, opener: Tokens<'t>, closer: &str) -> Option<Tokens<'t>> {
        let start = opener.skip(1);
        let (rest, test) = Expression::read(start, Level::Or)?;
        if !test.is_test || rest.text(0) != closer {
            return None;
        }
        self.pieces.push((opener.0[0], None));
        if let Some((sign, left)) = Expression::read(start, Level::Sum)
            && let Some((after, "=" | "!=", _)) = operator(sign)
            && let Some((end, right)) = Expression::read(after, Level::Sum)
            && end.0.len() == rest.0.len()
        {
            self.push_number(start, sign, left);
            let signs = &sign.0[..sign.0.len() - after.0.len()];
            self.pieces.extend(signs.iter().map(|&token| (token, None)));
            self.push_number(after, rest, right);
        } else {
            self.push_form(start, rest, Form::Expression(test));
            self.push(start, rest, "=", false);
            self.push(start, rest, Name::TRUE, true);
        }
        Some(rest)
    }

    /// `when (n < 3)`, `c!n+1`, `c?x:R` and `c?(n+1)`.
    fn in_pseuco(&mut self, input: Tokens<'t>) -> Option<Tokens<'t>> {
        // In `a!1 + b!2`, the `+` is a choice.
        let is_value = |_: &str, operand: &Expression, after: Tokens| {
            !operand.words().any(|word| is_capitalised(word) || word == "when")
                && !matches!(after.text(0), "!" | "?")
        };
        let (start, (rest, number)) = match (self.before(1), input.text(0)) {
            ("when", "(") => return self.guard(input, ")"),
            ("?", "(") => {
                let (rest, number) = Expression::read(input.skip(1), Level::Sum)?;
                self.pieces.push((input.0[0], None));
                self.push_number(input.skip(1), rest, number);
                return Some(rest);
            }
            ("?", _) => {
                let (rest, form) = self.ranged(input)?;
                return Some(self.push_form(input, rest, form));
            }
            ("!", _) => (input, Expression::read_while(input, Level::Sum, &is_value)?),
            _ => return None,
        };
        (!number.is_plain() && !number.is_test)
            .then(|| self.push_form(start, rest, Form::Expression(number)))
    }
}
