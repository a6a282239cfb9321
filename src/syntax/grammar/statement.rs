//! Adding each kind of statement to the draft.

use super::context::Grammar;
use super::phrases::Phrase;
use super::{applied, assertions, postfix, prefixes, protocols, terms};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Assertion, Calculus, Definition, Name, Process};
use crate::syntax::diagnostic::suggest;
use crate::syntax::draft::{Draft, Stopped};
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::remarks::{self, Remark};
use crate::syntax::statements::{self, Kind, Statement};
use crate::syntax::text::Token;
use crate::syntax::tokens::{Expected, Read, Tokens, keyword, list, the, word};
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::preceded;

const LEFT_SIDE: Remark = Remark::warning(
    "only the process on the left is analysed: the text from here on is not read",
    Some("to analyse the other, write it alone"),
);

pub fn assertion(tokens: &[Token], calculus: Calculus) -> Result<Assertion, Diagnostic> {
    whole(Tokens(tokens), |input| assertions::assertion(input, calculus))
}

pub fn whole<'t, T>(
    input: Tokens<'t>,
    parser: impl FnOnce(Tokens<'t>) -> Read<'t, T>,
) -> Result<T, Diagnostic> {
    match parser(input) {
        Ok((rest, read)) if rest.0.is_empty() => Ok(read),
        Ok((rest, _)) => Err(rest.expected("`;`").explain(input)),
        Err(error) => Err(Expected::of(error).explain(input)),
    }
}

pub fn calculus(input: Tokens) -> Read<Calculus> {
    let words = &["pi", "ambients", "dpi", "bioambients", "π"];
    let name = keyword("`pi`, `ambients`, `dpi` or `bioambients`", words);
    preceded(the("calculus"), name).map(|index| Calculus::ALL[index % 4]).parse(input)
}

impl Draft {
    pub(super) fn add<'t>(
        &mut self,
        grammar: &Grammar<'t>,
        statement: Statement<'t>,
    ) -> Result<(), Stopped> {
        let tokens = statement.tokens;
        let span = tokens.span_until(Tokens(&[]));
        if let Some(unread) = statement.unread {
            self.remark(LEFT_SIDE, unread);
        }
        if matches!(statement.kind, Kind::Command | Kind::Globals | Kind::Set) {
            self.skipped.insert(span.end);
        }
        let read = match statement.kind {
            Kind::Term => match misspelt_keyword(tokens) {
                Some(error) => Err(error),
                None => Ok(self.add_system(grammar, tokens, tokens)?),
            },
            Kind::Definition if statements::has_unknown_keyword(tokens) => {
                self.unread.insert(tokens.text(1).to_owned());
                let message = format!("no statement starts with `{}`", tokens.text(0));
                Err(Diagnostic::error(tokens.0[0].span, message)
                    .with_help("a definition starts with `def`".to_owned()))
            }
            Kind::Definition => Ok(self.add_definition(grammar, tokens)?),
            Kind::Abbreviation => match Phrase::of(tokens) {
                _ if grammar.calculus != Calculus::Ambients => Err(Diagnostic::error(
                    span,
                    "only the ambient calculus has abbreviations that are phrases",
                )),
                Some((phrase, body))
                    if grammar.phrases.iter().any(|known| known.name.span == phrase.name.span) =>
                {
                    Ok(self.add_body(grammar, (phrase.name, phrase.parameters), tokens, body)?)
                }
                _ => Err(Diagnostic::error(
                    span,
                    "a model has at most 64 abbreviations that are phrases, each with a word before its process",
                )),
            },
            Kind::Set => whole(tokens, postfix::declaration).and_then(|(name, _)| {
                let error = || Diagnostic::error(span, format!("`{name}` is defined twice"));
                self.sets.insert(name.to_owned()).then_some(()).ok_or_else(error)
            }),
            Kind::Assertion => assertion(tokens.0, grammar.calculus)
                .map(|assertion| self.file.assertions.push(assertion)),
            Kind::Partition => {
                whole(tokens, assertions::partition).and_then(|partition| {
                    match self.file.partition.replace(partition) {
                        None => Ok(()),
                        Some(first) => {
                            Err(Diagnostic::error(span, "a model has one partition line")
                                .with_related(first.span, "the other is here"))
                        }
                    }
                })
            }
            Kind::Calculus => whole(tokens, calculus).and_then(|calculus| {
                let error = || Diagnostic::error(span, "a model is in one calculus");
                (calculus == grammar.calculus).then_some(()).ok_or_else(error)
            }),
            Kind::Public => {
                whole(tokens, protocols::public).map(|line| self.file.public.push(line))
            }
            Kind::Rule => whole(tokens, protocols::rule).map(|rule| self.file.rules.push(rule)),
            // Every free name is global already.
            Kind::Globals => Ok(()),
            Kind::Command => {
                self.mentioned.extend(tokens.0.iter().map(|token| token.text.to_owned()));
                if grammar.dialect.prefixes.sequences {
                    self.private.extend(applied::private_names(tokens));
                }
                self.remark(remarks::COMMANDS, span);
                Ok(())
            }
        };
        self.errors.extend(read.err());
        if self.errors.len() > MAX_ERRORS { Err(Stopped) } else { Ok(()) }
    }

    fn add_definition<'t>(
        &mut self,
        grammar: &Grammar<'t>,
        tokens: Tokens<'t>,
    ) -> Result<(), Stopped> {
        if let Ok((Tokens([]), (_, name, parameters))) =
            (the("def"), word(""), opt(list("("))).parse(tokens)
        {
            let parameters = parameters.unwrap_or_default();
            self.file.definitions.push(Definition {
                name,
                parameters,
                body: Process::Nil,
                is_placeholder: true,
            });
            return Ok(());
        }
        let (rest, ((name, mut parameters), abstracted)) =
            match (statements::definition_head, many0(prefixes::abstraction)).parse(tokens) {
                Ok(read) => read,
                Err(error) => {
                    self.errors.push(Expected::of(error).explain(tokens));
                    self.unread.insert(statements::defined_name(tokens).to_owned());
                    return Ok(());
                }
            };
        parameters.extend(abstracted.into_iter().flatten());
        self.add_body(grammar, (name, parameters), tokens, rest)
    }

    fn add_body<'t>(
        &mut self,
        grammar: &Grammar<'t>,
        (name, parameters): (Name, Vec<Name>),
        tokens: Tokens<'t>,
        rest: Tokens<'t>,
    ) -> Result<(), Stopped> {
        let (rest, body) = terms::term(grammar, self, tokens, rest)?;
        self.file.definitions.push(Definition { name, parameters, body, is_placeholder: false });
        self.add_system(grammar, tokens, rest)
    }

    fn add_system<'t>(
        &mut self,
        grammar: &Grammar<'t>,
        whole: Tokens<'t>,
        mut rest: Tokens<'t>,
    ) -> Result<(), Stopped> {
        while let Some(first) = rest.0.first() {
            let errors = self.errors.len();
            (rest, self.file.system) = terms::term(grammar, self, whole, rest)?;
            // After an error, a second term is more likely the rest of the first.
            if let Some(other) = self.system.replace(first.span).filter(|_| errors == 0) {
                self.errors.push(
                    Diagnostic::error(first.span, "a model has one system, and this is a second")
                        .with_help("keep one of them. Only if they run side by side, join them with `|`; a sequence is written with `.`".to_owned())
                        .with_related(other, "the first starts here"),
                );
            }
        }
        Ok(())
    }
}

/// A statement that starts with two words, the first of which is nearly a keyword.
fn misspelt_keyword(tokens: Tokens) -> Option<Diagnostic> {
    let first = tokens
        .0
        .first()
        .filter(|first| first.is_word && tokens.is_word(1) && tokens.skip(1).continues_line())?;
    let help = suggest(first.text, ["assert", "partition", "calculus", "def", "public"])
        .filter(|_| !matches!(first.text, "assume" | "accept"))?;
    Some(
        Diagnostic::error(first.span, format!("no statement starts with `{}`", first.text))
            .with_help(help),
    )
}
