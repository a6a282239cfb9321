//! Cutting the tokens into statements, before their notation is known. An error stays in its own.

mod arrows;
mod heads;

pub use heads::{abbreviation_sign, defined_name, definition_head, has_unknown_keyword};

use super::Span;
use super::tokens::{Tokens, bracketed, commas, list, loose_names, name, the, word};
use super::words::{has_moves, is_capitalised};
use nom::combinator::opt;
use nom::{Input, Parser};
use rustc_hash::FxHashSet;

/// How notations differ in their statements.
#[derive(Clone, Copy)]
pub struct Splitting {
    /// The words that start a command to the tool, which is skipped.
    pub commands: &'static [&'static str],
    /// Whether a command ends at its `;`, and not at the end of its line.
    pub terminated: bool,
    /// `set L = {a, b}` and `relabel R = [a/b]`.
    pub sets: bool,
    pub next_statement: NextStatement,
}

/// Where a term may be followed by another statement.
#[derive(Clone, Copy)]
pub enum NextStatement {
    AfterSemicolon,
    OnNewLine,
    Anywhere,
}

impl Splitting {
    pub const PLAIN: Self = Self {
        commands: &[],
        terminated: false,
        sets: false,
        next_statement: NextStatement::OnNewLine,
    };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Term,
    Definition,
    Assertion,
    Partition,
    Calculus,
    Public,
    Rule,
    Globals,
    Command,
    /// A definition of the ambient calculus whose head is a phrase, as in `acquire n.P ≜ open n.P`.
    Abbreviation,
    /// A set of actions or a relabelling, with its name.
    Set,
}

#[derive(Clone, Copy)]
pub struct Statement<'t> {
    pub kind: Kind,
    /// Never empty, and without the `;`.
    pub tokens: Tokens<'t>,
    /// What follows the tokens and is not read: the other side of an arrow or of `WITH`.
    pub unread: Option<Span>,
}

impl Kind {
    pub fn has_term(self) -> bool {
        matches!(self, Self::Term | Self::Definition | Self::Abbreviation)
    }
}

struct Splitter {
    rules: Splitting,
    has_moves: bool,
    has_test: bool,
}

pub fn split(mut rest: Tokens, rules: Splitting) -> Vec<Statement> {
    let has_test = has_test(rest);
    let splitter = Splitter { rules, has_moves: has_moves(rest.0), has_test };
    let mut statements: Vec<Statement> = Vec::new();
    let agents = rest.0.windows(2).filter(|two| two[0].text == "agent");
    let agents: FxHashSet<_> = agents.map(|two| two[1].text).collect();
    while !rest.0.is_empty() {
        if rest.text(0) == ";" || joins_definitions(rest) || splitter.starts_test(rest) {
            rest = rest.skip(1);
            continue;
        }
        let follows_command = statements.last().is_some_and(|last| last.kind == Kind::Command);
        if follows_command
            && !agents.is_empty()
            && !agents.contains(rest.text(0))
            && is_answer(rest)
        {
            statements.push(Statement { kind: Kind::Command, tokens: rest.take(1), unread: None });
            rest = rest.skip(1);
            continue;
        }
        let kind = splitter.keyword(rest).unwrap_or(match definition_head(rest) {
            Ok((body, _)) if rules.sets && is_set(body) => Kind::Set,
            Ok(_) => Kind::Definition,
            Err(_) => Kind::Term,
        });
        let length = splitter.length(rest, kind);
        let (tokens, after) = (rest.take(length), rest.skip(length));
        let unread = match after.text(0) {
            _ if !kind.has_term() => 0,
            "WITH" if has_test => splitter.length(after, Kind::Term),
            _ if arrows::is_arrow(after) => arrows::right_side(after),
            _ => 0,
        };
        rest = after.skip(unread);
        statements.push(Statement {
            kind,
            tokens,
            unread: (unread > 0).then(|| after.span_until(rest)),
        });
    }
    statements
}

/// Whether `TEST` and `WITH` are keywords: each stands apart before a term, with nothing of ours about.
fn has_test(input: Tokens) -> bool {
    let leads_term = |word| {
        input.0.windows(2).any(|two| {
            let starts_term = two[1].is_word || matches!(two[1].text, "(" | "$");
            two[0].text == word && !two[1].glued && starts_term
        })
    };
    leads_term("TEST") && leads_term("WITH") && !input.0.iter().any(|token| token.text == "def")
}

/// The `y`, `true` or `0` that answers a command of a Workbench, alone on its line.
fn is_answer(input: Tokens) -> bool {
    let goes_on = input.skip(1).continues_line() || matches!(input.text(1), "." | "|" | "+" | "=");
    let is_keyword = matches!(input.text(0), "assert" | "partition" | "agent");
    input.is_word(0) && !is_capitalised(input.text(0)) && !is_keyword && !goes_on
}

/// The body of `L = {a, b}`.
fn is_set(body: Tokens) -> bool {
    bracketed("{", commas(name))(body).is_ok()
}

/// `public a, b` or `public *`, on one line.
fn is_public(input: Tokens) -> bool {
    let ends = matches!(input.text(2), "" | "," | ";") || !input.skip(2).continues_line();
    let is_listed = input.is_word(1)
        && (input.text(1) != "in" || matches!(input.text(2), "," | ";"))
        || input.text(1) == "*";
    input.skip(1).continues_line() && is_listed && ends
}

/// Whether what follows `assert` is a claim that starts with a sign, and not a message on a channel of that name.
fn starts_claim(input: Tokens) -> bool {
    let is_condition = |bracket: Tokens| {
        let inside = bracket.0.iter().take_while(|token| !matches!(token.text, ")" | ";"));
        let is_sign =
            |text| matches!(text, "and" | "or" | "not" | "implies" | "[" | "<" | ">" | "&");
        list("(")(bracket).is_err() && inside.take(50).any(|token| is_sign(token.text))
    };
    match (input.text(0), input.text(1)) {
        ("(", _) => is_condition(input),
        ("!", "(") => is_condition(input.skip(1)),
        ("[", "]") | ("<", ">") => {
            !input.0[0].glued
                && input.skip(2).continues_line()
                && !matches!(input.text(2), "." | "|" | "+" | ";" | ")")
        }
        ("-", next) => next != ">",
        ("'", _) => !input.0[0].glued && input.continues_line(),
        (sign, _) => matches!(sign, "¬" | "□" | "◇" | "◊"),
    }
}

/// `rule F(x) if`, or what is meant for it.
fn is_rule(input: Tokens) -> bool {
    let head = (word(""), word(""), opt(list("("))).parse(input);
    input.skip(1).continues_line()
        && head.is_ok_and(|(rest, _)| matches!(rest.text(0), "if" | ";" | ":" | "<" | ""))
}

/// The word or comma in `P where A = Q, B = R`.
fn joins_definitions(input: Tokens) -> bool {
    matches!(input.text(0), "," | "where" | "and" | "let") && definition_head(input.skip(1)).is_ok()
}

impl Splitter {
    /// `TEST P WITH Q` names the system `P`.
    fn starts_test(&self, input: Tokens) -> bool {
        self.has_test && input.text(0) == "TEST" && definition_head(input).is_err()
    }

    fn keyword(&self, input: Tokens) -> Option<Kind> {
        let alone = input.is_word(1) || matches!(input.text(1), "" | ";");
        let has_head = || input.skip(1).continues_line() && definition_head(input).is_ok();
        match input.text(0) {
            "assert" if alone || starts_claim(input.skip(1)) => Some(Kind::Assertion),
            "partition" if alone => Some(Kind::Partition),
            "calculus" if alone => Some(Kind::Calculus),
            "def" | "agent" if input.is_word(1) => Some(Kind::Definition),
            "proc" | "process" | "define" if input.is_word(1) && has_head() => {
                Some(Kind::Definition)
            }
            "public" if is_public(input) => Some(Kind::Public),
            "rule" if is_rule(input) => Some(Kind::Rule),
            "#global" => Some(Kind::Globals),
            "set" | "relabel" if self.rules.sets && input.is_word(1) => Some(Kind::Set),
            command if self.rules.commands.contains(&command) => {
                let is_prefix = (word(""), opt(list("(")), the(".")).parse(input).is_ok();
                let is_operand = self.rules.terminated && matches!(input.text(1), "|" | "+");
                (!is_prefix && !is_operand).then_some(Kind::Command)
            }
            _ if self.has_moves && abbreviation_sign(input).is_some() => Some(Kind::Abbreviation),
            _ => has_unknown_keyword(input).then_some(Kind::Definition),
        }
    }

    fn length(&self, input: Tokens, kind: Kind) -> usize {
        let head = |skipped| definition_head(input.skip(skipped)).ok();
        let mut at = match kind {
            Kind::Definition => head(has_unknown_keyword(input).into())
                .map_or(2, |(body, _)| input.0.len() - body.0.len()),
            Kind::Abbreviation => abbreviation_sign(input).map_or(1, |sign| sign.end),
            _ => 0,
        };
        // A command goes on past its line while a bracket is open.
        let mut open = 0_isize;
        let mut left = arrows::LeftSide::default();
        while let Some(token) = input.0.get(at) {
            let rest = input.skip(at);
            let ends = at > 0
                && match kind {
                    _ if token.text == ";" => true,
                    _ if kind.has_term() => {
                        open == 0 && left.ends_at(rest, kind == Kind::Term)
                            || self.ends_term(input, at)
                    }
                    Kind::Set if matches!(input.text(at - 1), "}" | "]") => token.starts_line,
                    _ => token.starts_line && self.ends_line(rest, kind, open),
                };
            if ends {
                break;
            }
            left.add(token);
            // The semicolons of πSA's `[a;b]` and `(# a;b)` end nothing.
            match bracketed("[(", (opt(the("#")), loose_names))(rest) {
                Ok((after, _)) if kind.has_term() => at = input.0.len() - after.0.len(),
                _ => {
                    open += isize::from(token.text == "(") - isize::from(token.text == ")");
                    at += 1;
                }
            }
        }
        at.min(input.0.len())
    }

    fn ends_term(&self, input: Tokens, at: usize) -> bool {
        let (rest, previous) = (input.skip(at), input.text(at - 1));
        let starts_line = rest.0[0].starts_line;
        let after_term = input.is_word(at - 1) && previous != "if" || ")]>".contains(previous);
        let is_keyword = |kind| match kind {
            Kind::Command => starts_line && !self.rules.terminated,
            Kind::Abbreviation | Kind::Public | Kind::Rule => starts_line,
            _ => starts_line || after_term && rest.is_word(1),
        };
        // Inside a line, the `≡` of `(νx)P ≡ P` is a congruence.
        let is_head = |(body, _): (Tokens, _)| {
            let sign = rest.skip(rest.0.len() - body.0.len() - 1);
            starts_line && !matches!(previous, "[" | "if") || after_term && !arrows::is_arrow(sign)
        };
        // In `case def of {x}k` and `at agent P`, the word is a name.
        let is_name =
            rest.text(1) == "of" && rest.text(2) == "{" || previous == "at" && !starts_line;
        !is_name && self.keyword(rest).is_some_and(is_keyword)
            || self.has_test && (rest.text(0) == "WITH" || self.starts_test(rest))
            || joins_definitions(rest)
            || definition_head(rest).is_ok_and(is_head)
    }

    /// Whether a statement with no term ends before the line that `rest` starts.
    fn ends_line(&self, rest: Tokens, kind: Kind, open: isize) -> bool {
        match (kind, self.keyword(rest)) {
            (Kind::Command, next) if self.rules.terminated => {
                next.is_some_and(|next| next != Kind::Command)
            }
            (Kind::Command, _) if open <= 0 => true,
            // The second line of an assertion can look like a phrase and its `=`.
            (_, Some(Kind::Abbreviation)) => abbreviation_sign(rest)
                .is_some_and(|sign| sign.len() > 1 || rest.0[sign.start].written != "="),
            (_, next) => {
                next.is_some()
                    || rest.text(0).starts_with(char::is_uppercase) && definition_head(rest).is_ok()
            }
        }
    }
}
