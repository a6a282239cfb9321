//! What plain LaTeX stands for.

use super::characters::is_line_end;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while_m_n};
use nom::character::complete::{alpha1, anychar, char, one_of, space0};
use nom::combinator::{map_opt, opt, peek, recognize, value, verify};
use nom::multi::many_m_n;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

#[derive(Clone, Copy)]
pub enum Markup {
    Text(&'static str),
    Letter(char),
    /// A command up to its opening brace. It stands for this text, and its closing brace for nothing.
    Group(&'static str),
    /// The start of a formula of Wikipedia, which a brace ends.
    Display,
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

/// Whether the text has a command that we know, so that `&`, `~` and `$` are LaTeX's too.
pub fn is_used(source: &str) -> bool {
    let code =
        source.split(is_line_end).filter_map(|line| line.split('#').next()?.split("//").next());
    code.flat_map(|line| line.match_indices('\\').map(|(at, _)| &line[at..]))
        .any(|rest| command(rest).is_ok())
}

pub fn markup(input: &str) -> IResult<&str, Markup> {
    alt((
        value(Markup::Text("'"), alt((tag("^\\prime"), tag("^{\\prime}")))),
        value(Markup::Text("''"), tag("^{\\prime\\prime}")),
        value(Markup::Group("_"), tag("_{")),
        value(Markup::Display, alt((tag("{\\displaystyle"), tag("{\\textstyle")))),
        delimited(char('{'), one_of("!?.+|="), char('}')).map(Markup::Letter),
        wrapper,
        command,
        preceded(char('\\'), escape),
    ))
    .parse(input)
}

/// The brace around one command and its arguments, as in `{\overline {x}}`, which groups nothing.
fn wrapper(input: &str) -> IResult<&str, Markup> {
    let (rest, _) = tag("{")(input)?;
    let (after, name) = preceded(char('\\'), alpha1).parse(rest)?;
    if name != "begin" {
        let letters = take_while_m_n(1, 40, char::is_alphanumeric);
        let arguments = many_m_n(1, 2, preceded(space0, alt((braced, letters))));
        (arguments, space0, char('}')).parse(after)?;
    }
    Ok((rest, if name == "begin" { Markup::Display } else { Markup::Group("") }))
}

/// A short argument with the braces around it, and any inside it.
fn braced(input: &str) -> IResult<&str, &str> {
    peek(char('{')).parse(input)?;
    let mut open = 0;
    let close = input.char_indices().take(120).find(|&(_, character)| {
        open += i32::from(character == '{') - i32::from(character == '}');
        open == 0
    });
    let end = map_opt(tag(""), |_| close).parse(input)?.1.0 + 1;
    Ok((&input[end..], &input[..end]))
}

fn escape(input: &str) -> IResult<&str, Markup> {
    alt((
        value(Markup::Text("\n"), char('\\')),
        value(Markup::Text("|"), char('|')),
        value(Markup::Text(" "), one_of(",;:! >=[]()")),
        one_of("{}_").map(Markup::Letter),
    ))
    .parse(input)
}

fn command(input: &str) -> IResult<&str, Markup> {
    let (rest, name) = preceded(char('\\'), alpha1).parse(input)?;
    let group = |text| value(Markup::Group(text), (space0, char('{')));
    let short = || {
        take_while_m_n(0, 40, |character| {
            !matches!(character, '{' | '}') && !is_line_end(character)
        })
    };
    let argument = || delimited(char('{'), short(), char('}'));
    match name {
        "overline" | "bar" => alt((group(" '"), value(Markup::Text(" '"), space0))).parse(rest),
        "mathrm" | "mathit" | "mathbf" | "mathsf" | "mathtt" | "mathcal" | "text" | "textit"
        | "textrm" | "textbf" | "textsf" | "texttt" | "textsc" | "textsl" | "textnormal"
        | "emph" | "mbox" | "operatorname" | "boldsymbol" | "bm" | "mathbin" | "mathrel"
        | "mathop" => group("").parse(rest),
        "stackrel" | "overset" => {
            let above =
                take_while_m_n(0, 40, |character| character != '=' && !is_line_end(character));
            let is_arrow = |below: &str| below.contains("arrow") || below.contains("\\to");
            let arrow = (space0, braced, space0, verify(braced, is_arrow));
            let command = || recognize((char('\\'), alpha1));
            let over = || (space0, alt((braced, command(), recognize(anychar))), space0);
            let bare_arrow = (over(), verify(command(), is_arrow));
            let sign = || alt((tag("="), tag(":="), tag("\\equiv")));
            let below = alt((sign(), delimited((char('{'), space0), sign(), (space0, char('}')))));
            alt((
                value(Markup::Text("→"), arrow),
                value(Markup::Text("→"), bare_arrow),
                value(Markup::Text("="), (over(), below)),
                value(Markup::Text("="), (above, tag("=}"))),
            ))
            .parse(rest)
        }
        "xrightarrow" => value(Markup::Text("→"), (space0, braced)).parse(rest),
        "begin" | "end" | "hspace" | "vspace" | "label" => {
            let columns = opt(delimited(char('{'), take_till(|c| !"lcr".contains(c)), char('}')));
            value(Markup::Text(" "), (opt(char('*')), argument(), columns)).parse(rest)
        }
        "left" | "right" => value(Markup::Text(""), opt(char('.'))).parse(rest),
        _ => map_opt(tag(""), |_| symbol(name)).parse(rest),
    }
}

fn symbol(name: &str) -> Option<Markup> {
    Some(Markup::Text(match name {
        "nu" | "upnu" => " ν ",
        "mid" | "parallel" | "vert" | "Vert" => "|",
        "llbracket" => "[",
        "rrbracket" => "]",
        "langle" | "lt" => "<",
        "rangle" | "gt" => ">",
        "lbrack" => "[",
        "rbrack" => "]",
        "ast" | "star" | "times" => "*",
        "cdot" | "ldotp" => ".",
        "le" | "leq" | "leqslant" => "<=",
        "ge" | "geq" | "geqslant" => ">=",
        "ne" | "neq" => "!=",
        "not" => "!",
        "in" => " in ",
        "prime" => "'",
        "triangleq" | "equiv" | "doteq" | "eqdef" | "defeq" => "=",
        "coloneqq" => ":=",
        "to" | "rightarrow" | "longrightarrow" | "Rightarrow" | "Longrightarrow" | "mapsto"
        | "longmapsto" | "sim" | "approx" | "simeq" | "cong" => "→",
        "setminus" | "smallsetminus" | "backslash" => "\\",
        "varepsilon" => "ε",
        "lbrace" => "{",
        "rbrace" => "}",
        "colon" => ":",
        "emptyset" | "varnothing" => "0",
        "cr" | "newline" => "\n",
        "quad" | "qquad" | "displaystyle" | "nonumber" | "big" | "Big" | "bigl" | "bigr"
        | "Bigl" | "Bigr" | "bigm" | "bigg" | "biggl" | "biggr" | "bf" | "it" | "rm" => " ",
        _ => {
            let index = GREEK.split(' ').position(|letter| letter == name)?;
            return ('α'..='ω').nth(index).map(Markup::Letter);
        }
    }))
}
