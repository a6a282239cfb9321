//! CCS as CAAL and the Edinburgh Concurrency Workbench write it: `Sys = (a.A | 'a.B[b/c]) \ {a};`.

use super::dialect::{Dialect, Operators, Restrictions, Sign, Words};
use super::places::{Places, has_postfix, is_hoare_prefix};
use super::workbench;
use crate::syntax::Span;
use crate::syntax::given::{Notation, Scope};
use crate::syntax::remarks::{ADD_BRACKETS, Remark, Rival};
use crate::syntax::statements::{Kind, Splitting};
use crate::syntax::text::{Lexis, Token};
use crate::syntax::tokens::{Tokens, list, starts_term};
use rustc_hash::FxHashSet;

pub static DIALECT: Dialect = PLAIN;

/// The same, in a file where `^` cannot be the sign of a label.
static CARETS: Dialect = Dialect { lexis: Lexis { caret_names: true, ..PLAIN.lexis }, ..PLAIN };

const PLAIN: Dialect = Dialect {
    notation: Notation::Ccs,
    title: "CCS",
    lexis: Lexis { star_comments: true, set_minus: true, long_words: true, ..Lexis::PLAIN },
    splitting: Splitting { commands: &COMMANDS, terminated: true, sets: true, ..Splitting::PLAIN },
    words: Words { nils: &["nil", "Nil", "NIL", "stop", "STOP", "skip"], ..Words::COMMON },
    restrictions: Restrictions { postfix: Some(Scope::Narrow), ..Restrictions::COMMON },
    operators: Operators { weak_choice: true, mixed: Some(WEAK_CHOICE), ..Operators::COMMON },
    ..Dialect::COMMON
};

const WEAK_CHOICE: Remark = Remark::choice(
    Rival::Authors,
    "`|` is read as binding tighter than `+`, as in CCS",
    ADD_BRACKETS,
);
const ACTION: Remark = Remark::choice(
    Rival::Notation(Notation::Mwb),
    "`t` is read as an action, as in CAAL and the Concurrency Workbench, and not as a silent step",
    "write `tau` for a silent step, or choose the notation `mwb`",
);
const COMMENT: Remark = Remark::choice(
    Rival::Notation(Notation::Textbook),
    "as in CCS, what follows a `*` is read as a comment, and not as a replication",
    "write `!P` for a replication",
);

/// What the Concurrency Workbench can be told to do, besides defining agents and sets.
#[rustfmt::skip]
const COMMANDS: [&str; 56] = [
    "branchingeq", "checkprop", "clear", "closure", "cong", "contraction", "cp", "deadlocks",
    "deadlocksobs", "derivatives", "dfstrong", "dftrace", "dfweak", "diveq", "diverges", "echo",
    "eq", "exit", "findinit", "findinitobs", "freevars", "game", "graph", "help", "init", "input",
    "mayeq", "maypre", "min", "musteq", "mustpre", "normalform", "obs", "output", "pb", "pre",
    "precong", "prefixform", "print", "prop", "quit", "random", "save", "sim", "size", "sort",
    "stable", "states", "statesexp", "statesobs", "strongeq", "strongpre", "testeq", "testpre",
    "transitions", "vs",
];

/// What the text shows besides its statements.
pub struct Surroundings<'s> {
    pub source: &'s str,
    /// What would be comments here.
    pub stars: Vec<Span>,
    pub tokens: Tokens<'s>,
    pub has_caret_names: bool,
}

impl Surroundings<'_> {
    /// Whether a star and the rest of its line could be a replication.
    fn is_like_term(&self, star: Span) -> bool {
        let line = &self.source[star.start..star.end];
        line.contains(['|', '.']) && !line.contains(['=', ';']) && !has_two_words(line)
    }

    /// Whether a statement goes on after a star, and is whole without the rest of that line.
    fn is_inside_statement(&self, star: Span) -> bool {
        let after = self.after(star);
        let Some(before) = self.tokens.0[..self.tokens.0.len() - after.0.len()].last() else {
            return false;
        };
        let is_glued = !self.source[star.start + 1..].starts_with([' ', '\t', '*']);
        let is_whole = match before.text {
            "." | "|" | "+" | "=" | "(" => starts_term(after),
            _ => matches!(after.text(0), "." | "|" | "+" | ")" | ";" | "="),
        };
        is_whole && !(is_glued && self.is_like_term(star))
    }

    fn after(&self, span: Span) -> Tokens<'_> {
        self.tokens.skip(self.tokens.0.partition_point(|token| token.span.start < span.end))
    }
}

pub fn sign(places: &Places, around: &Surroundings) -> Option<Sign> {
    let is_sure = has_postfix(places) || places.has_statement(Kind::Set);
    if !is_sure && !is_tool_file(places, around) {
        return None;
    }
    let replication =
        around.stars.iter().find(|&&star| around.is_like_term(star)).filter(|_| !is_sure);
    let action = workbench::silent_step(places).filter(|_| !places.has_pair("'", "t"));
    let doubt = replication.map(|&span| (COMMENT, span)).or(action.map(|span| (ACTION, span)));
    // pseuCo's `:=`, or a term out of a book, leaves open whose rules hold.
    let is_file =
        places.has_statement(Kind::Set) || has_agents(places) || are_ended(places, around);
    let names_tool = is_file && doubt.is_none() && !places.has_pair(":", "=");
    Some(Sign {
        dialect: if around.has_caret_names { &CARETS } else { &DIALECT },
        names_tool,
        doubt,
    })
}

/// Whether some `c^1` is a name, as in CAAL: it is there twice, or where no label could be.
pub fn has_caret_names(tokens: &[Token]) -> bool {
    let mut seen = FxHashSet::default();
    tokens.windows(4).any(|four| {
        let [word, caret, suffix, next] = four else { return false };
        let is_joined =
            word.is_word && caret.text == "^" && caret.glued && suffix.is_word && suffix.glued;
        is_joined
            && (matches!(next.text, "=" | "," | "}" | "/" | "]")
                || !seen.insert((word.text, suffix.text)))
    })
}

fn has_two_words(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    words
        .windows(2)
        .any(|two| two[0].ends_with(char::is_alphabetic) && two[1].starts_with(char::is_alphabetic))
}

/// Definitions with no name passed, among comments of CCS or each ended by its `;`.
fn is_tool_file(places: &Places, around: &Surroundings) -> bool {
    let source = around.source;
    let defined = places.defined();
    let passes_names = |(before, here): (&str, Tokens)| match list("(")(here) {
        Ok((rest, _)) if !defined.contains(before) => {
            before.starts_with(char::is_lowercase) || rest.continues_line() && starts_term(rest)
        }
        _ => false,
    };
    // A `!` is a replication, unless it ends a name as CAAL allows.
    let is_foreign_sign = |(before, here): (&str, Tokens)| {
        here.text(0) == "!" && !(here.0[0].glued && before.starts_with(char::is_alphabetic))
    };
    let is_comment = |star: &Span| {
        let before = source[..star.start].trim_end_matches([' ', '\t', '\u{feff}']);
        before.is_empty() || before.ends_with([';', '\n', '\r'])
    };
    let (is_ended, has_agents) = (are_ended(places, around), has_agents(places));
    !defined.is_empty()
        && !places.has_own_statement()
        && !places.has_mobility()
        && !places.has(&["<", "[", ":"])
        && (!places.has(&["^"])
            || around.stars.iter().any(|star| has_two_words(&source[star.start..star.end])))
        && !places.has_bars()
        && !places.all().any(|place| passes_names(place) || is_foreign_sign(place))
        && (places.has(&["'"]) || !places.any(is_hoare_prefix))
        && (is_ended
            && (has_agents
                || around
                    .stars
                    .iter()
                    .all(|star| is_comment(star) || around.is_inside_statement(*star)))
            || around.stars.first().is_some_and(is_comment)
            || has_agents && places.has_pair("'", "t"))
}

fn has_agents(places: &Places) -> bool {
    places.statements.iter().any(|one| one.tokens.text(0) == "agent")
}

/// Whether there are definitions, and a `;` ends each.
fn are_ended(places: &Places, around: &Surroundings) -> bool {
    let mut definitions = places.statements.iter().filter(|one| one.kind == Kind::Definition);
    places.has_statement(Kind::Definition)
        && definitions.all(|one| {
            let last = one.tokens.0[one.tokens.0.len() - 1].span;
            around.after(last).text(0) == ";"
        })
}
