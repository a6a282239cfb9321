//! What a term starts with: a prefix, a restriction, a guard, a replication, a call or `0`.
//!
//! All notations share these forms. The notation matters only where one text has two meanings.

use super::context::Grammar;
use super::head::{Head, Reach, guard, point, restriction};
use super::{ambients, applied, bioambients, dpi, protocols};
use crate::syntax::ast::{Calculus, Derived, Name, Process};
use crate::syntax::given::Scope;
use crate::syntax::remarks;
use crate::syntax::tokens::{
    Read, Tokens, bracketed, commas, equality, is_repeat, list, loose_label, name, starts_term,
    the, token,
};
use crate::syntax::words::{capability, has_bar, is_capitalised};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, verify};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

impl Grammar<'_> {
    /// Fails without commitment on a bracket that only groups.
    pub fn head<'t>(&self, input: Tokens<'t>) -> Read<'t, Head> {
        if is_repeat(input) {
            let span = input.0[0].span;
            let form = Derived::Repeat(Name { text: input.text(0).to_owned(), span }).into();
            let node = Process::Derived { form, span, body: Process::Nil.into() };
            return Ok((input.skip(1), Head::new(node, Reach::Tight)));
        }
        let further = match self.calculus {
            Calculus::Ambients => None,
            Calculus::Bioambients => bioambients::head(self, input),
            Calculus::Dpi => dpi::head(input).or_else(|| protocols::head(self, input)),
            Calculus::Pi if self.dialect.prefixes.sequences => {
                applied::head(input).or_else(|| protocols::head(self, input))
            }
            Calculus::Pi => protocols::head(self, input),
        };
        if let Some(read) = further {
            return read;
        }
        let test = || (name, equality, name);
        match input.text(0) {
            _ if self.is_nil(input) => Ok((input.skip(1), Head::new(Process::Nil, Reach::Nothing))),
            "*" | "!" => replication(input),
            "'" if input.text(1) == "*" => replication(input.skip(1)),
            "$" if self.dialect.restrictions.dollar => cut(terminated(commas(name), the("`.`")))
                .map(|names| restriction(names, Reach::Tight))
                .parse(input.skip(1)),
            "(" => match self.bracketed_restriction(input) {
                Err(nom::Err::Error(_)) if self.calculus == Calculus::Ambients => {
                    ambients::head(self, input)
                }
                read => read,
            },
            _ if self.is_restriction(input) => self.bare_restriction(input.skip(1)),
            _ if self.calculus == Calculus::Ambients => ambients::head(self, input),
            "[" => {
                let reach = if self.dialect.operators.wide_match.is_some() {
                    Reach::Wide
                } else {
                    Reach::Tight
                };
                cut(terminated(bracketed("[", test()), opt(the("."))))
                    .map(|test| guard(test, reach))
                    .parse(input)
            }
            "if" if input.is_word(1) => cut(terminated(test(), the("`then`")))
                .map(|test| {
                    guard(
                        test,
                        if self.dialect.prefixes.sequences { Reach::WideThen } else { Reach::Then },
                    )
                })
                .parse(input.skip(1)),
            "when" if self.dialect.prefixes.expressions && input.text(1) == "(" => {
                cut(bracketed("(", test()))
                    .map(|test| guard(test, Reach::Tight))
                    .parse(input.skip(1))
            }
            text if text == "'" || input.is_word(0) => {
                cut(|input| self.prefix_or_call(input)).parse(input)
            }
            _ => input.no_process(),
        }
    }

    fn is_nil(&self, input: Tokens) -> bool {
        let is_alone = || {
            !matches!(input.text(1), "!" | "?" | "<" | "(" | "[" | "^" | ".")
                && !self.defined.contains(input.text(0))
        };
        match input.text(0) {
            "0" => !matches!(input.text(1), "!" | "?"),
            "O" => !self.dialect.is_own() && is_alone(),
            text => self.nils.contains(&text) && is_alone(),
        }
    }

    fn is_restriction(&self, input: Tokens) -> bool {
        let takes_list = !self.defined.contains("new") && self.dialect.restrictions.new_takes_list;
        match input.text(0) {
            "ν" => true,
            "new" => input.is_word(1) || takes_list && input.text(1) == "(",
            "nu" => input.is_word(1),
            _ => false,
        }
    }

    /// `(new a, b)`, `(ν a b)`, `(^a)`, `(# a)`, and the `(a)` of the first papers.
    fn bracketed_restriction<'t>(&self, input: Tokens<'t>) -> Read<'t, Head> {
        let is_pi = self.calculus.has_channels();
        if is_pi && (input.text(1), input.text(2)) == ("new", ")") && !self.defined.contains("new")
        {
            return input.skip(2).fail("a name");
        }
        let is_channel = |name: &Name| {
            !self.defined.contains(&*name.text)
                && !is_capitalised(&name.text)
                && !matches!(&*name.text, "0" | "in")
        };
        let sign =
            token("", |token| matches!(token.text, "new" | "ν" | "nu" | "v" | "^" | "~" | "#"));
        let separator = token("", |token| matches!(token.text, "," | ";"));
        let others = many0(alt((preceded(separator, cut(name)), verify(name, is_channel))));
        let signed = bracketed("(", (sign, name, others)).map(|(_, first, mut names)| {
            names.insert(0, first);
            names
        });
        let unsigned = |input| match list("(")(input)? {
            (rest, names)
                if is_pi
                    && self.dialect.restrictions.unsigned
                    && rest.continues_line()
                    && starts_term(rest)
                    && !names.is_empty()
                    && names.iter().all(is_channel) =>
            {
                Ok((rest, names))
            }
            _ => input.refuse("a restriction"),
        };
        alt((terminated(signed, opt(the("."))), unsigned))
            .map(|names| restriction(names, Reach::Tight))
            .parse(input)
    }

    /// What follows the sign in `νx.P`, `new (x, y).P`, `new x in P` and `new x P`.
    fn bare_restriction<'t>(&self, input: Tokens<'t>) -> Read<'t, Head> {
        let (rest, names) = cut(alt((commas(name), bracketed("(", commas(name))))).parse(input)?;
        let is_move = self.calculus == Calculus::Ambients
            && rest.is_word(1)
            && !matches!(rest.text(2), "[" | "^")
            && capability(rest.text(1)).is_none();
        // In `νin in(x).P` and `νin in<x>`, `in` is a channel.
        let is_channel =
            list("(<")(rest.skip(1)).is_ok() && rest.0[1].glued && self.calculus.has_channels();
        let is_input = rest.text(1) == "."
            && rest.text(0).starts_with(char::is_lowercase)
            && !has_bar(rest.text(0))
            && !matches!(rest.text(0), "tau" | "τ");
        let unless_given = |usual| match self.scope {
            None => usual,
            Some(Scope::Wide) => Reach::Wide,
            Some(Scope::Narrow | Scope::Prefixes) => Reach::Tight,
        };
        let (rest, reach) = match rest.text(0) {
            "in" if starts_term(rest.skip(1)) && !is_move && !is_channel => {
                (rest.skip(1), unless_given(Reach::Wide))
            }
            "." if rest.0[0].written == ";" => (rest.skip(1), Reach::Wide),
            "." if self.dialect.restrictions.tight => (rest.skip(1), unless_given(Reach::Tight)),
            "." => (rest.skip(1), unless_given(Reach::Unclear)),
            _ => (rest, Reach::Tight),
        };
        let is_doubtful = is_input && self.dialect.words.juxtaposes && self.calculus.has_channels();
        let remark = is_doubtful.then_some(remarks::INPUT_AFTER_RESTRICTION);
        Ok((rest, Head { remark, ..restriction(names, reach) }))
    }
}

fn replication(input: Tokens) -> Read<Head> {
    // In `*1![]` the number is a channel.
    let is_body = |after: Tokens| starts_term(after) && !(after.text(0) == "!" && after.0[0].glued);
    let (rest, written) = loose_label(is_body)(input.skip(1))?;
    let label = point(written, input.span_until(rest));
    Ok((
        rest,
        Head::new(Process::Replication { label, body: Box::new(Process::Nil) }, Reach::Tight),
    ))
}
