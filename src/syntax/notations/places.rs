//! What the signs of a notation are looked for in.

use crate::syntax::Span;
use crate::syntax::statements::{Kind, Statement, defined_name};
use crate::syntax::tokens::{Tokens, loose_label};
use crate::syntax::words::{has_bar, is_capitalised};
use rustc_hash::FxHashSet;

/// The places in the terms and definitions of a file.
pub struct Places<'s, 't> {
    pub statements: &'s [Statement<'t>],
    texts: FxHashSet<&'t str>,
}

impl<'s, 't> Places<'s, 't> {
    pub fn new(statements: &'s [Statement<'t>]) -> Self {
        let mut places = Self { statements, texts: FxHashSet::default() };
        places.texts = places.all().map(|(_, here)| here.text(0)).collect();
        places
    }

    /// Each place, with the text of the token before it.
    pub fn all(&self) -> impl Iterator<Item = (&'t str, Tokens<'t>)> {
        let is_term = |one: &&Statement| one.kind.has_term();
        self.statements.iter().filter(is_term).flat_map(|&Statement { tokens, .. }| {
            let before = move |at: usize| at.checked_sub(1).map_or("", |at| tokens.text(at));
            (0..tokens.0.len()).map(move |at| (before(at), tokens.skip(at)))
        })
    }

    pub fn find(&self, test: impl Fn(Tokens) -> bool) -> Option<Span> {
        self.all().find(|&(_, here)| test(here)).map(|(_, here)| here.0[0].span)
    }

    pub fn any(&self, test: impl Fn(Tokens) -> bool) -> bool {
        self.find(test).is_some()
    }

    pub fn has(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.texts.contains(text))
    }

    pub fn has_pair(&self, first: &str, second: &str) -> bool {
        self.has(&[first])
            && self.has(&[second])
            && self.any(|here| here.text(0) == first && here.text(1) == second)
    }

    /// Whether `'word`, `word<` or `word!` stands here.
    pub fn sends_on(&self, word: &str) -> bool {
        self.has_pair("'", word) || self.has_pair(word, "<") || self.has_pair(word, "!")
    }

    pub fn has_statement(&self, kind: Kind) -> bool {
        self.statements.iter().any(|statement| statement.kind == kind)
    }

    /// The names of the processes that are defined.
    pub fn defined(&self) -> FxHashSet<&'t str> {
        let definitions = self.statements.iter().filter(|one| one.kind == Kind::Definition);
        definitions.map(|definition| defined_name(definition.tokens)).collect()
    }

    /// Whether a form of the π-calculus stands here that CCS does not have.
    pub fn has_mobility(&self) -> bool {
        self.has(&["ν", "$", "#global"])
            || ["^", "~", "\\", "#"].iter().any(|sign| self.has_pair("(", sign))
            || self.any(|here| here.text(0) == "new" && (here.is_word(1) || here.text(1) == "("))
    }

    /// Whether a capital letter stands for a process that is left unsaid, with nothing of ours about.
    pub fn has_placeholder(&self) -> bool {
        let defined = self.defined();
        let is_placeholder = |(before, here): (&str, Tokens)| {
            matches!(before, "" | "(" | "[" | "|" | "+" | "." | "!" | "*" | ")" | "]" | "=")
                && is_capitalised(here.text(0))
                && !defined.contains(here.text(0))
                && after_label(here.skip(1)).text(0) != "["
        };
        !self.has_own_statement() && self.texts.len() > 1 && self.all().any(is_placeholder)
    }

    pub fn has_own_prefix(&self) -> bool {
        self.any(is_action)
    }

    pub fn has_own_statement(&self) -> bool {
        self.statements.iter().any(|one| one.kind == Kind::Calculus || one.tokens.text(0) == "def")
    }

    pub fn has_bars(&self) -> bool {
        self.texts.iter().any(|text| has_bar(text))
    }
}

pub fn after_label(input: Tokens) -> Tokens {
    loose_label(|_| true)(input).map_or(input, |(rest, _)| rest)
}

/// The `c![` or `c?^1[` of our notation and of πSA.
pub fn is_action(here: Tokens) -> bool {
    here.is_word(0) && matches!(here.text(1), "!" | "?") && after_label(here.skip(2)).text(0) == "["
}

/// `c!x`, `c?(x, y)` or `c!.P`, and not what is left of a prefix of ours that was cut short.
pub fn is_hoare_prefix(here: Tokens) -> bool {
    let goes_on = here.is_word(2) || matches!(here.text(2), "(" | "<" | "." | "|" | "+" | ")");
    here.is_word(0) && matches!(here.text(1), "!" | "?") && goes_on
}

/// The `\ {a}`, `\ L` or `[b/a]` of CCS. A word must be a name of the file, or it is a macro of LaTeX.
pub fn has_postfix(places: &Places) -> bool {
    let names: FxHashSet<_> =
        places.all().filter(|(before, _)| *before != "\\").map(|(_, here)| here.text(0)).collect();
    places.all().any(|(before, here)| {
        let is_set = here.is_word(1)
            && here.skip(1).continues_line()
            && (names.contains(here.text(1))
                || here.text(1).len() == 1
                || places.has_statement(Kind::Set));
        match here.text(0) {
            "\\" => !matches!(before, "" | "(") && (here.text(1) == "{" || is_set),
            _ => is_relabelling(here),
        }
    })
}

pub fn is_relabelling(here: Tokens) -> bool {
    let new = here.skip(1 + usize::from(here.text(1) == "'"));
    here.text(0) == "[" && new.is_word(0) && new.text(1) == "/" && new.text(2) != "="
}
