//! One file a notation, with the signs that it is recognised by and the ways in which it differs.
//!
//! Nothing is decided by trial: a slip in one notation must stay an error, and not become a
//! model in another.

mod ambients;
pub mod applied;
mod ccs;
mod dialect;
pub mod dpi;
mod james_bound;
pub mod pifra;
mod pisa;
mod pitally;
mod places;
pub mod pseuco;
pub mod stargazer;
pub mod textbook;
mod workbench;

pub use ambients::has_flattened_labels;
pub use dialect::{Dialect, Sign};
pub use pitally::has_prefix as has_own_prefix;
pub use places::{Places, is_relabelling};

use super::ast::Calculus;
use super::given::Notation;
use super::statements;
use super::text::{self, Lexis, Plain, Token};
use super::tokens::Tokens;

/// For a text whose notation only its tokens will tell.
pub const ANY_LEXIS: Lexis = Lexis { globals: true, hash_restrictions: true, ..Lexis::PLAIN };

/// The surest come first.
const SIGNS: [fn(&Places) -> Option<Sign>; 9] = [
    pisa::restriction,
    james_bound::globals,
    pisa::dotless_prefix,
    pitally::sign,
    workbench::sign,
    pifra::sign,
    james_bound::sign,
    stargazer::sign,
    textbook::sign,
];

pub fn dialect(notation: Notation) -> &'static Dialect {
    match notation {
        Notation::Pitally => &pitally::DIALECT,
        Notation::Textbook => &textbook::DIALECT,
        Notation::Pifra => &pifra::DIALECT,
        Notation::JamesBound => &james_bound::DIALECT,
        Notation::Stargazer => &stargazer::DIALECT,
        Notation::Mwb => &workbench::DIALECT,
        Notation::Pisa => &pisa::DIALECT,
        Notation::Ccs => &ccs::DIALECT,
        Notation::Pseuco => &pseuco::DIALECT,
        Notation::Applied => &applied::DIALECT,
    }
}

/// The notation, if it is given or must be known before the text is cut into tokens for good.
pub fn before_tokens(source: &str, given: Option<Notation>) -> Option<Sign> {
    let Some(given) = given else { return recognise_text(source) };
    let variant = matches!(given, Notation::JamesBound | Notation::Ccs)
        .then(|| recognise_text(source))
        .flatten();
    let variant = variant.map(|sign| sign.dialect).filter(|variant| variant.notation == given);
    Some(Sign { names_tool: true, ..Sign::sure(variant.unwrap_or(dialect(given))) })
}

/// Looks at the text with the comments of all such notations left out.
fn recognise_text(source: &str) -> Option<Sign> {
    let has_agent = workbench::has_agent(source);
    if pitally::has_prefix(source) && !has_agent {
        return None;
    }
    let round_comments = source.contains("(*") && source.contains("*)");
    let plain = Plain::new(
        source,
        Lexis { round_comments, star_comments: true, set_minus: true, ..ANY_LEXIS },
    );
    let (mut tokens, comments) = text::tokens(&plain);
    let has_caret_names = ccs::has_caret_names(&tokens);
    join_words(&mut tokens, if has_caret_names { &["-", "^"] } else { &["-"] });
    let statements = statements::split(Tokens(&tokens), ccs::DIALECT.splitting);
    let places = Places::new(&statements);
    let spans = comments.iter().map(|comment| comment.span);
    let stars = spans.filter(|span| source[span.start..].starts_with('*')).collect();
    let is_workbench =
        has_agent && (round_comments || places.has_pair("(", "^") || places.has_pair("(", "\\"));
    let sign = match is_workbench {
        true => None,
        false => applied::sign(&places, &tokens)
            .or_else(|| pseuco::sign(&places))
            .or_else(|| {
                ccs::sign(
                    &places,
                    &ccs::Surroundings { source, stars, tokens: Tokens(&tokens), has_caret_names },
                )
            })
            .or_else(|| james_bound::primed_names(&places)),
    };
    sign.or_else(|| has_agent.then(|| workbench::agents(&places)))
}

/// Drops all but the first part of `Two-Slots`, so that it is one word as it would be in CCS.
fn join_words(tokens: &mut Vec<Token>, joints: &[&str]) {
    let is_joint = |at: usize| {
        matches!(tokens.get(at.wrapping_sub(1)..at + 2), Some([left, joint, right])
            if left.is_word && joints.contains(&joint.text) && joint.glued && right.is_word && right.glued)
    };
    let mut kept: Vec<Token> = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        match kept.last_mut() {
            Some(word) if is_joint(at) || is_joint(at - 1) => word.span.end = token.span.end,
            _ => kept.push(*token),
        }
    }
    *tokens = kept;
}

/// The calculus of a file that does not declare one.
pub fn calculus(places: &Places) -> Calculus {
    match () {
        () if dpi::is_used(places) => Calculus::Dpi,
        () if ambients::is_used(places) => Calculus::Ambients,
        () => Calculus::Pi,
    }
}

pub fn recognise(places: &Places, calculus: Calculus) -> Sign {
    let sign = match calculus {
        Calculus::Dpi => dpi::is_textbook(places).then(|| Sign::sure(&textbook::DIALECT)),
        Calculus::Bioambients => None,
        Calculus::Pi => SIGNS.iter().find_map(|sign| sign(places)),
        Calculus::Ambients => ambients::is_textbook(places).then(|| Sign::sure(&textbook::DIALECT)),
    };
    sign.unwrap_or(Sign::sure(&pitally::DIALECT))
}
