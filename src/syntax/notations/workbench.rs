//! The Mobility Workbench: `agent A(x) = (^y)'x<y>.t.A<x>`.

use super::dialect::{Dialect, Operators, Prefixes, Restrictions, Sign, Words};
use super::places::Places;
use crate::syntax::Span;
use crate::syntax::given::Notation;
use crate::syntax::remarks::{ADD_BRACKETS, Remark, Rival};
use crate::syntax::statements::Splitting;
use crate::syntax::text::{Lexis, is_line_end, visible, word};
use crate::syntax::tokens::Tokens;
use nom::Parser;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::one_of;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Mwb,
    title: "the Mobility Workbench",
    lexis: Lexis { latex: false, round_comments: true, ..Lexis::PLAIN },
    splitting: Splitting { commands: &COMMANDS, ..Splitting::PLAIN },
    words: Words { silent: Some("t"), ..Words::COMMON },
    prefixes: Prefixes { abstractions: true, ..Prefixes::COMMON },
    restrictions: Restrictions { new_takes_list: false, ..Restrictions::COMMON },
    operators: Operators { weak_choice: true, mixed: Some(WEAK_CHOICE), ..Operators::COMMON },
    ..Dialect::COMMON
};

const SILENT: Remark = Remark::choice(
    Rival::Notation(Notation::Ccs),
    "`t` is read as a silent step, as in the Mobility Workbench, and not as an input on `t`",
    "if it is an action, choose the notation `ccs`",
);
const WEAK_CHOICE: Remark = Remark::choice(
    Rival::Authors,
    "`|` is read as binding tighter than `+`, as in the Mobility Workbench",
    ADD_BRACKETS,
);

/// What the Mobility Workbench can be told to do, besides defining an agent.
const COMMANDS: [&str; 23] = [
    "eq",
    "eqd",
    "weq",
    "weqd",
    "step",
    "ztep",
    "check",
    "prove",
    "deadlocks",
    "size",
    "sort",
    "env",
    "input",
    "clear",
    "set",
    "show",
    "time",
    "quit",
    "help",
    "transitions",
    "wtransitions",
    "traces",
    "formula",
];

/// Whether a line starts as a definition of the Mobility Workbench does.
pub fn has_agent(source: &str) -> bool {
    source.split(is_line_end).flat_map(|line| line.split("*)")).any(|line| {
        let line = visible(line);
        let blank = || take_while(char::is_whitespace);
        let mut head =
            (tag("agent"), take_while1(char::is_whitespace), word, blank(), one_of("(<="));
        line.contains('=') && head.parse(line.trim_start()).is_ok()
    })
}

/// `agent`, and a doubt about `t` unless names are restricted or passed as only this tool does.
pub fn agents(places: &Places) -> Sign {
    match silent_step(places).filter(|_| !places.has_mobility() && !places.has(&["<"])) {
        Some(span) => Sign::doubtful(&DIALECT, SILENT, span),
        None => Sign::sure(&DIALECT),
    }
}

pub fn sign(places: &Places) -> Option<Sign> {
    if places.has_pair("(", "^") || places.has_pair("(", "~") {
        return Some(Sign::sure(&DIALECT));
    }
    let fits =
        places.has(&["'"]) && !places.has_pair("'", "t") && !places.has(&["ν", "new", "τ", "tau"]);
    silent_step(places).filter(|_| fits).map(|span| Sign::doubtful(&DIALECT, SILENT, span))
}

/// The first `t.`.
pub fn silent_step(places: &Places) -> Option<Span> {
    let is_step = |(before, here): &(&str, Tokens)| {
        *before != "'" && (here.text(0), here.text(1)) == ("t", ".")
    };
    places.all().find(is_step).map(|(_, here)| here.0[0].span)
}
