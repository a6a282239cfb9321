//! What to say of a text that could not be read, if it is in another language altogether.

use crate::syntax::diagnostic::{Diagnostic, DiagnosticKind};
use crate::syntax::draft::Draft;
use crate::syntax::notations::Places;
use crate::syntax::remarks::CO_CAPABILITY;
use crate::syntax::text::{Token, visible};
use crate::syntax::tokens::Tokens;
use crate::syntax::words::{capability, has_bar, has_moves, is_co_capability};
use rustc_hash::FxHashSet;

const OUR_SYNTAX: &str = "in pitally's notation, a model reads `(new a)(a![b] | a?[x].x![])`";

/// Each with words that all stand in it. The last is where the message points.
const LANGUAGES: [(&str, &[&str]); 17] = [
    ("Promela", &["proctype"]),
    ("LOTOS", &["endproc"]),
    ("Maude", &["endm"]),
    ("Maude", &["endfm"]),
    ("mCRL2", &["init", "act"]),
    ("Tamarin", &["begin", "rule", "theory"]),
    ("ProVerif with cryptography", &["(", "reduc"]),
    ("SPiM", &["run", "directive"]),
    ("Pict", &["^", "new", "run"]),
    ("Rholang", &["for", "<", "-", "{", "new"]),
    ("Go", &["chan", "func"]),
    ("the pseuCo programming language", &["mainAgent"]),
    ("CSP", &["-", ">", "channel"]),
    ("CSP", &["SKIP"]),
    ("PRISM", &["endmodule"]),
    ("HTML", &["<", "html"]),
    ("a whole LaTeX document", &["documentclass"]),
];

pub fn explain(draft: &mut Draft, places: &Places, tokens: Tokens) {
    let Some(first) = draft.errors.first() else { return };
    // Pict has our prefixes, and the type `:^T`.
    let is_ours = places.has_own_prefix() && !places.has_pair(":", "^");
    let all = || (0..tokens.0.len()).map(|at| tokens.skip(at));
    let has_moves = has_moves(tokens.0);
    let replacement =
        match all().find_map(|here| calculus(here, has_moves)).or_else(|| abc(draft, places)) {
            None if !is_ours => language(tokens).or_else(|| {
                is_prose(places).then(|| {
                    let help = format!(
                        "the nearest is {}, which stops here: {}. I{}",
                        draft.dialect.title,
                        first.message,
                        &OUR_SYNTAX[1..]
                    );
                    Diagnostic::error(first.span, "the text is in no notation that pitally reads")
                        .with_help(help)
                })
            }),
            found => found,
        };
    match replacement {
        Some(error) => (draft.errors, draft.stopped) = (vec![error], true),
        None if !draft.dialect.is_own()
            && first.help.is_none()
            && matches!(first.kind, DiagnosticKind::Unexpected(_)) =>
        {
            let help = format!("the text was taken for {}; {OUR_SYNTAX}", draft.dialect.title);
            draft.errors[0].help = Some(help);
        }
        None => {}
    }
}

/// The forms that ABC, Another Bisimilarity Checker, has and the Mobility Workbench does not.
fn abc(draft: &Draft, places: &Places) -> Option<Diagnostic> {
    let defined = places.defined();
    let stops_at =
        |token: &Token| draft.errors.iter().any(|error| error.span.start == token.span.start);
    let is_call = |here: Tokens| {
        defined.contains(here.text(0))
            && here.is_word(1)
            && here.skip(1).continues_line()
            && stops_at(&here.0[1])
    };
    let is_command = |here: Tokens| {
        matches!(here.text(0), "push" | "pop")
            && here.0[0].starts_line
            && here.is_word(1)
            && here.skip(1).continues_line()
            && places.has(&["agent"])
    };
    let (_, here) = places.all().find(|&(_, here)| is_call(here) || is_command(here))?;
    let (form, help) = match is_call(here) {
        true => {
            ("is given its arguments with no brackets, as in ABC", "write them as in `A(x, y)`")
        }
        false => (
            "is a command of ABC that gives names to every agent",
            "leave it out, with the other commands of ABC",
        ),
    };
    let word: String = here.text(0).chars().take(40).collect();
    let message = format!("`{word}` {form}, which pitally does not read");
    Some(Diagnostic::error(here.0[0].span, message).with_help(help.to_owned()))
}

/// A form that shows the text to be in a calculus that we do not have.
fn calculus(here: Tokens, has_moves: bool) -> Option<Diagnostic> {
    let (first, second) = (here.0.first()?, here.0.get(1)?);
    let is_move = |word| capability(word).is_some();
    let has_target = |at| here.is_word(at) && here.skip(at).continues_line();
    let (span, message) = match first.text {
        "'" | "~" if is_move(second.text) && (has_moves || has_target(2)) => {
            (first.span.to(second.span), CO_CAPABILITY)
        }
        "co" if second.text == "-" && is_move(here.text(2)) => {
            (first.span.to(here.0[2].span), CO_CAPABILITY)
        }
        word if is_co_capability(word) && (has_moves || has_target(1)) => {
            (first.span, CO_CAPABILITY)
        }
        "enter" | "accept" | "expel" if has_target(1) => {
            (first.span, "is a move of BioAmbients, which are read after `calculus bioambients;`")
        }
        "Σ" | "∑" | "Π" | "∏" => (first.span, INDEXED),
        word if word.starts_with("Σ_") || word.starts_with("Π_") => (first.span, INDEXED),
        "\\" if matches!(second.text.split('_').next(), Some("sum" | "prod")) => {
            (first.span.to(second.span), INDEXED)
        }
        _ => return None,
    };
    let parts = here.0.iter().take_while(|token| token.span.start < span.end).take(3);
    let written: String = parts.map(|token| visible(token.written)).collect();
    Some(Diagnostic::error(
        span,
        format!("`{}` {message}", written.chars().take(40).collect::<String>()),
    ))
}

const INDEXED: &str =
    "ranges over a family of terms, which pitally writes as `sum i in 1..3 P` or `par i in 1..3 P`";

fn language(tokens: Tokens) -> Option<Diagnostic> {
    let texts: FxHashSet<_> = tokens.0.iter().map(|token| token.text).collect();
    let (title, words) =
        LANGUAGES.iter().find(|(_, words)| words.iter().all(|word| texts.contains(word)))?;
    let token = tokens.0.iter().find(|token| Some(&token.text) == words.last())?;
    let message = format!("this looks like {title}, which pitally does not read");
    Some(Diagnostic::error(token.span, message).with_help(OUR_SYNTAX.to_owned()))
}

/// Whether words in a row, and signs that no notation has, are a good part of the text.
fn is_prose(places: &Places) -> bool {
    let is_keyword = |word: &str| {
        capability(word).is_some()
            || has_bar(word)
            || matches!(word, "ν" | "new" | "nu" | "def" | "agent" | "if" | "then" | "else")
    };
    let is_stray = |(_, here): &(&str, Tokens)| match here.is_word(0) {
        true => here.is_word(1) && !is_keyword(here.text(0)) && !is_keyword(here.text(1)),
        false => !"()[]{}<>|+.,;=!?*^'\\$@/-".contains(here.text(0)),
    };
    let strays = places.all().filter(is_stray).count();
    strays >= 3 && strays * 8 > places.all().count()
}
