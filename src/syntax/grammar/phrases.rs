//! Messages of the ambient calculus, and the abbreviations that take them: `mv in n.P ≜ …`.

use super::head::{Head, Reach};
use crate::syntax::ast::{Derived, Name, Path, Process, Step};
use crate::syntax::statements::abbreviation_sign;
use crate::syntax::text::Token;
use crate::syntax::tokens::{Read, Tokens, bracketed, name, starts_term, the};
use crate::syntax::words::{capability, is_capitalised};
use nom::Parser;
use nom::branch::alt;
use nom::multi::separated_list1;

/// Each is tried wherever a term starts.
pub const MAX_PHRASES: usize = 64;

/// `in n.x.out m`, or `(in n.x).out m`.
pub fn path(input: Tokens) -> Read<Path> {
    let part = alt((step.map(|one| vec![one]), bracketed("(", separated_list1(the("."), step))));
    separated_list1(the("."), part).map(|parts| parts.concat()).parse(input)
}

fn step(input: Tokens) -> Read<Step> {
    match capability(input.text(0)) {
        Some((capability, "")) if input.is_word(1) => {
            name.map(|name| Step { capability: Some(capability), name }).parse(input.skip(1))
        }
        _ => name.map(Step::bare).parse(input),
    }
}

/// The head of an abbreviation.
pub struct Phrase<'t> {
    /// Its keywords and signs.
    pub name: Name,
    /// The messages that it takes, and then the process if it takes one.
    pub parameters: Vec<Name>,
    /// What stands before that process, with nothing where a message does.
    pieces: Vec<Option<&'t str>>,
    reach: Reach,
}

impl<'t> Phrase<'t> {
    /// The head of a statement that is an abbreviation, and its body.
    ///
    /// A word of the head is a parameter if the body has it too.
    pub fn of(statement: Tokens<'t>) -> Option<(Self, Tokens<'t>)> {
        let sign = abbreviation_sign(statement)?;
        let (whole, body) = (&statement.0[..sign.start], statement.skip(sign.end));
        let (head, process, reach) = match whole {
            [head @ .., dot, last] if dot.text == "." && last.is_word => {
                (head, Some(last), Reach::Tight)
            }
            [head @ .., open, last, close]
                if (open.text, close.text) == ("[", "]") && is_capitalised(last.text) =>
            {
                (head, Some(last), Reach::Bracket)
            }
            _ => (whole, None, Reach::Nothing),
        };
        // The system may follow on a line of its own, in the same statement.
        let starts_system = |two: &[Token]| {
            let ends_term = two[0].is_word || matches!(two[0].text, ")" | "]" | ">");
            two[1].starts_line && ends_term && starts_term(Tokens(&two[1..]))
        };
        let own = body.0.windows(2).position(starts_system).map_or(body.0, |at| &body.0[..=at]);
        let is_parameter = |token: &Token| {
            token.is_word
                && capability(token.text).is_none()
                && own.iter().any(|other| other.text == token.text)
        };
        let mut pieces: Vec<_> =
            head.iter().map(|token| (!is_parameter(token)).then_some(token.text)).collect();
        if pieces.iter().all(Option::is_none) {
            *pieces.first_mut()? = Some(head[0].text);
        }
        let named = |token: &Token| Name { text: token.text.to_owned(), span: token.span };
        let messages = head.iter().zip(&pieces).filter(|pair| pair.1.is_none()).map(|pair| pair.0);
        let parameters = messages.chain(process).map(named).collect();
        let text = pieces.iter().map(|piece| piece.unwrap_or("…")).collect::<Vec<_>>().join(" ");
        let name = Name { text, span: whole[0].span.to(whole[whole.len() - 1].span) };
        Some((Self { name, parameters, pieces, reach }, body))
    }

    /// A use of the abbreviation, up to its process.
    pub fn read<'i>(&self, input: Tokens<'i>) -> Option<(Tokens<'i>, Head)> {
        let (mut rest, mut arguments) = (input, Vec::new());
        for (index, piece) in self.pieces.iter().enumerate() {
            let is_enclosed = index > 0 && matches!(self.pieces[index - 1], Some("<" | "("));
            let argument;
            match piece {
                Some(text) if rest.text(0) == *text => rest = rest.skip(1),
                Some(_) => return None,
                None => {
                    let one = |input| name.map(|name| vec![Step::bare(name)]).parse(input);
                    let read = if is_enclosed {
                        path(rest)
                    } else {
                        alt((one, bracketed("(", path))).parse(rest)
                    };
                    (rest, argument) = read.ok()?;
                    arguments.push(argument);
                }
            }
        }
        let span = input.span_until(rest);
        let (rest, reach) = match (self.reach, rest.text(0)) {
            (Reach::Bracket, "[") => (rest, Reach::Bracket),
            (Reach::Bracket, _) | (_, "[") => return None,
            (Reach::Tight, ".") => (rest.skip(1), Reach::Tight),
            _ => (rest, Reach::Nothing),
        };
        let name = Name { text: self.name.text.clone(), span };
        let form =
            Derived::Abbreviation { name, arguments, takes_body: self.reach != Reach::Nothing };
        Some((
            rest,
            Head::new(
                Process::Derived { form: form.into(), span, body: Process::Nil.into() },
                reach,
            ),
        ))
    }
}
