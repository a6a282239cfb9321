//! Stargazer, which agrees with James Bound on every file that both can read.
//!
//! Its `a@port<x>` meets only an input with the same port and as many names. Messages of
//! different lengths never meet, so each port is given a length of its own.

use super::dialect::{Dialect, Prefixes, Restrictions, Sign, Tool, Words};
use super::james_bound;
use super::places::Places;
use crate::syntax::ast::Name;
use crate::syntax::given::Notation;
use crate::syntax::remarks::Remark;
use crate::syntax::tokens::{Read, Tokens, list};
use rustc_hash::FxHashMap;

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Stargazer,
    title: "Stargazer",
    words: Words { nils: &["zero"], ..Words::COMMON },
    prefixes: Prefixes { ports: true, ..Prefixes::COMMON },
    restrictions: Restrictions { tight: true, ..Restrictions::COMMON },
    tool: Tool { inert_calls: true, ..Tool::COMMON },
    ..Dialect::COMMON
};

pub const PORTS: Remark = Remark::notice(
    "messages are padded to one length for each port, so that only those of one port meet",
    None,
);

pub fn sign(places: &Places) -> Option<Sign> {
    let is_used = places.has(&["@"]) || james_bound::has_calls(places);
    (is_used && james_bound::fits(places)).then(|| Sign::sure(&DIALECT))
}

/// Padding is written out, so it must stay small.
const MAX_LENGTH: usize = 64;

/// The padded length of the messages of each port and true length.
#[derive(Default)]
pub struct Ports<'t>(FxHashMap<(&'t str, usize), usize>);

impl<'t> Ports<'t> {
    pub fn new(places: &Places<'_, 't>) -> Self {
        let ports: Vec<_> = places.all().filter_map(|(_, here)| port(here)).collect();
        let lengths = places.all().filter_map(|(_, here)| list("(<")(here).ok());
        let longest = lengths.map(|(_, names)| names.len()).max().unwrap_or(0).max(1);
        let mut padded = FxHashMap::default();
        for (_, port, names) in ports {
            let next = longest + 1 + padded.len();
            padded.entry((port, names.len())).or_insert(next);
        }
        Self(padded)
    }

    /// From the `@` on, if this is a port: whether it is an output, and its names with the padding.
    pub fn read<'i>(&self, input: Tokens<'i>) -> Option<Read<'i, (bool, Vec<Name>)>> {
        let (rest, port, mut names) = port(input)?;
        let length = *self.0.get(&(port, names.len()))?;
        if length > MAX_LENGTH {
            return Some(input.fail("fewer ports (their messages are padded to at most 64 names)"));
        }
        let is_output = input.text(2) == "<";
        // Stargazer's own names start with a letter.
        let padding = |index| if is_output { format!("_{port}") } else { format!("_{index}") };
        let span = input.0[1].span;
        names.extend((names.len()..length).map(|index| Name { text: padding(index + 1), span }));
        Some(Ok((rest, (is_output, names))))
    }
}

fn port(input: Tokens<'_>) -> Option<(Tokens<'_>, &str, Vec<Name>)> {
    let message = (input.text(0) == "@" && input.is_word(1)).then(|| input.skip(2))?;
    list("(<")(message).ok().map(|(rest, names)| (rest, input.text(1), names))
}
