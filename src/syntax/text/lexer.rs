//! Words, one-character symbols and comments.

use super::assertions::InAssertion;
use super::characters::{SOFT_BREAK, is_line_end};
use super::lexis::Lexis;
use super::math;
use super::plain::Plain;
use super::token::{Comment, Token};
use crate::sorted::StableSort;
use crate::syntax::Span;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{anychar, char, multispace0, multispace1, one_of, satisfy, space0};
use nom::combinator::{cond, map_opt, not, opt, peek, recognize, value, verify};
use nom::multi::{many0_count, many1_count};
use nom::sequence::terminated;
use nom::{IResult, Parser};
use unicode_ident::is_xid_continue;

/// What opens and closes each kind of block comment.
const BLOCKS: [[&str; 2]; 2] = [["/*", "*/"], ["(*", "*)"]];

#[derive(Clone, Copy)]
enum Lexeme {
    Blank,
    /// A backslash and the line end after it.
    Continuation,
    Comment,
    Word,
    Symbol,
}

pub fn tokens<'t>(plain: &'t Plain) -> (Vec<Token<'t>>, Vec<Comment>) {
    let (mut tokens, mut comments) = (Vec::<Token>::new(), Vec::new());
    let (mut starts_line, mut glued) = (true, false);
    let mut rest = plain.text.as_str();
    // Comments nest, as in James Bound and ProVerif, where one that did not would leave its end behind.
    let nests =
        BLOCKS.map(|[open, close]| rest.matches(open).count() == rest.matches(close).count());
    let mut lexis = plain.lexis;
    let mut assertion = InAssertion::default();
    while let Ok((after, lexeme)) = lexeme(lexis, nests, rest, &tokens, starts_line) {
        let start = plain.text.len() - rest.len();
        let text = &rest[..rest.len() - after.len()];
        let span = plain.span(start..start + text.len());
        rest = after;
        if let Lexeme::Word | Lexeme::Symbol = lexeme {
            let is_word = matches!(lexeme, Lexeme::Word);
            let written = &plain.source[span.start..span.end];
            tokens.push(Token { text, written, span, is_word, starts_line, glued });
            lexis = assertion.lexis_after(text, starts_line, plain.lexis);
            (starts_line, glued) = (false, true);
            if matches!(text, "/*" | "(*") {
                break;
            }
        } else {
            if let Lexeme::Comment = lexeme {
                let is_block = text.starts_with("/*") || text.starts_with("(*");
                let span = if is_block { span } else { to_line_end(span, plain.source) };
                comments.push(Comment { span, trailing: !starts_line });
            }
            starts_line |=
                text.contains(['\n', SOFT_BREAK]) && !matches!(lexeme, Lexeme::Continuation);
            if starts_line {
                lexis = plain.lexis;
            }
            glued = false;
        }
    }
    comments.extend(plain.prose.iter().map(|&span| Comment { span, trailing: false }));
    comments.stable_sort_by_key(|comment| comment.span.start);
    math::drop_signs(&mut tokens);
    (tokens, comments)
}

/// A comment can end in LaTeX that stands for no text.
fn to_line_end(span: Span, source: &str) -> Span {
    let rest = &source[span.end..];
    let ends = |next: char| next.is_control() || is_line_end(next) || next == '`';
    Span { end: span.end + rest.find(ends).unwrap_or(rest.len()), ..span }
}

fn lexeme<'t>(
    lexis: Lexis,
    nests: [bool; 2],
    input: &'t str,
    before: &[Token],
    starts_line: bool,
) -> IResult<&'t str, Lexeme> {
    let when = |condition, parser: fn(&'t str) -> IResult<&'t str, &'t str>| {
        map_opt(cond(condition, parser), |text| text)
    };

    let previous = before.last().map_or("", |token| token.text);
    let after_bracket = previous == "(";
    let in_guard = matches!(before, [.., open, left] if open.text == "[" && left.is_word);

    let line = || take_till(|character| character == '\n');
    alt((
        value(Lexeme::Blank, multispace1),
        value(Lexeme::Comment, when(starts_line, rule)),
        value(
            Lexeme::Word,
            map_opt(cond(lexis.long_words, |i| long_word(i, lexis.caret_names)), |text| text),
        ),
        value(Lexeme::Word, word),
        value(Lexeme::Symbol, when(in_guard, mismatch)),
        value(Lexeme::Symbol, when(lexis.globals, globals)),
        value(Lexeme::Symbol, when(after_bracket && lexis.hash_restrictions, hash_restriction)),
        value(Lexeme::Comment, (alt((tag("#"), tag("//"))), line())),
        value(
            Lexeme::Comment,
            (when(starts_line, |i| alt((tag("%"), tag("--"))).parse(i)), line()),
        ),
        value(
            Lexeme::Comment,
            (
                when(lexis.star_comments && !matches!(previous, "{" | "public"), |i| tag("*")(i)),
                line(),
            ),
        ),
        value(Lexeme::Comment, block_comment(BLOCKS[0], nests[0])),
        value(
            Lexeme::Comment,
            map_opt(cond(lexis.round_comments, block_comment(BLOCKS[1], nests[1])), |text| text),
        ),
        value(
            Lexeme::Continuation,
            when(!lexis.latex, |i| {
                recognize((char('\\'), space0, char('\n'), multispace0)).parse(i)
            }),
        ),
        // A comment that is never closed.
        value(Lexeme::Symbol, alt((tag("/*"), when(lexis.round_comments, |i| tag("(*")(i))))),
        value(Lexeme::Symbol, anychar),
    ))
    .parse(input)
}

/// `νx`, `να` and `νxνy` are restrictions, and `νερό` is a name.
pub fn word(input: &str) -> IResult<&str, &str> {
    let greek = || satisfy(|c| matches!(c, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}'));
    let other = || satisfy(|letter| is_xid_continue(letter) && letter != 'ν');
    let primes = || take_while(|character| character == '\'');
    alt((
        terminated(tag("ν"), not((greek(), greek()))),
        recognize((greek(), take_while(is_xid_continue), primes())),
        recognize((
            peek(satisfy(|c| c.is_alphanumeric() || c == '_')),
            many1_count(other()),
            primes(),
        )),
    ))
    .parse(input)
}

/// A name of CAAL.
fn long_word(input: &str, has_carets: bool) -> IResult<&str, &str> {
    let sign = alt((
        terminated(one_of("-!"), not(one_of(">="))),
        one_of(if has_carets { "?#'^" } else { "?#'" }),
    ));
    let more = many0_count((sign, take_while(is_xid_continue)));
    recognize((not(char('ν')), word, more)).parse(input)
}

/// The sign of `[a#b]`.
fn mismatch(input: &str) -> IResult<&str, &str> {
    terminated(tag("#"), peek((space0, word, space0, char(']')))).parse(input)
}

fn block_comment([opener, closer]: [&str; 2], nests: bool) -> impl Fn(&str) -> IResult<&str, ()> {
    move |input| {
        let (mut rest, mut open) = (tag(opener)(input)?.0, 1);
        while open > 0 {
            let inner = verify(value(1, tag(opener)), |_| nests);
            let step;
            (rest, step) = alt((inner, value(-1, tag(closer)), value(0, anychar))).parse(rest)?;
            open += step;
        }
        Ok((rest, ()))
    }
}

/// A line that is ruled across the page: `=====`, `=== Title ===` or `_____`.
fn rule(input: &str) -> IResult<&str, &str> {
    peek(one_of("=_─━═")).parse(input)?;
    let is_rule = |line: &str| {
        let line = line.trim_end();
        let is_plain = line.chars().all(|sign| "=_─━═- ".contains(sign));
        is_plain && line.chars().count() > 2 || line.starts_with("===") && line.ends_with("===")
    };
    verify(take_till(|character| matches!(character, '\n' | SOFT_BREAK)), is_rule).parse(input)
}

/// The keyword of James Bound's `#global a b;`.
fn globals(input: &str) -> IResult<&str, &str> {
    let names = many0_count((multispace1, word, opt(char(','))));
    terminated(tag("#global"), peek((names, multispace0, char(';')))).parse(input)
}

/// The sign of πSA's `(# x)`.
fn hash_restriction(input: &str) -> IResult<&str, &str> {
    let names = many1_count((space0, word, space0, one_of(",;")));
    terminated(tag("#"), peek((opt(names), space0, word, space0, char(')')))).parse(input)
}
