//! Our own notation, which is the paper's: `c![x]`, `c?[x].P`, `*P`, `def A = P;`.

use super::dialect::{Dialect, Prefixes, Sign, Words};
use super::places::Places;
use crate::syntax::given::Notation;
use crate::syntax::statements::{NextStatement, Splitting};

pub static DIALECT: Dialect = Dialect {
    notation: Notation::Pitally,
    title: "pitally",
    splitting: Splitting { next_statement: NextStatement::AfterSemicolon, ..Splitting::PLAIN },
    words: Words { numeric_names: true, ..Words::COMMON },
    prefixes: Prefixes { bare_inputs: false, ..Prefixes::COMMON },
    ..Dialect::COMMON
};

pub fn sign(places: &Places) -> Option<Sign> {
    places.has_own_prefix().then(|| Sign::sure(&DIALECT))
}

/// Whether the text has a prefix of ours, even in what another notation would take for a comment.
pub fn has_prefix(source: &str) -> bool {
    ["![", "?[", "!^", "?^"].iter().any(|sign| source.contains(sign))
}
