//! What a protocol adds to the π-calculus: `public`, facts and rules, seals, patterns and key pairs.

use super::context::Grammar;
use super::head::{Head, Reach, point};
use crate::syntax::ast::{Action, Fact, Item, Name, Process, Public, Rule};
use crate::syntax::remarks::Remark;
use crate::syntax::tokens::{Read, Tokens, bracketed, commas, label, list, name, the, word};
use crate::syntax::words::{has_bar, unbar};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::sequence::preceded;

const DEEPEST_SEAL: usize = 8;
const TOO_DEEP: Remark = Remark::error("seals are nested too deeply: the limit is 8", None);
const SEALED_KEY: Remark = Remark::error(
    "a key must be a name, and this is a seal",
    Some("send the seal, and use the variable that receives it"),
);

pub fn public(input: Tokens) -> Read<Public> {
    let (rest, names) =
        alt((the("*").map(|_| None), commas(name).map(Some))).parse(input.skip(1))?;
    Ok((rest, Public { span: input.span_until(rest), names }))
}

pub fn rule(input: Tokens) -> Read<Rule> {
    let sign = the("`if`, as in `rule F(x) if G(x, y), H(y)`");
    let (rest, (head, _, body)) = (fact, sign, commas(fact)).parse(input.skip(1))?;
    Ok((rest, Rule { span: input.span_until(rest), head, body }))
}

fn fact(input: Tokens) -> Read<Fact> {
    let (rest, predicate) = word("a fact, as in `F(x, y)`")(input)?;
    let has_list = rest.text(0) == "(" && rest.continues_line();
    let (rest, arguments) = if has_list { cut(list("(")).parse(rest)? } else { (rest, Vec::new()) };
    Ok((rest, Fact { predicate, arguments }))
}

/// `assume`, `expect`, `case`, `[x in {a}]`, or a restriction with a key pair.
pub fn head<'t>(grammar: &Grammar, input: Tokens<'t>) -> Option<Read<'t, Head>> {
    // The restrictions of CCS know nothing of these forms.
    if grammar.dialect.is_ccs() {
        return None;
    }
    Some(match (input.text(0), input.text(1), input.text(2)) {
        (keyword @ ("assume" | "expect"), ..) => {
            let (rest, written) = label(input.skip(1)).ok()?;
            (rest.is_word(0) && rest.continues_line() && rest.text(0) != "else").then_some(())?;
            let action = if keyword == "assume" { Action::Assume } else { Action::Expect };
            cut(fact)
                .parse(rest)
                .and_then(|(rest, fact)| Head::prefix(input, rest, written, action(fact)))
        }
        ("case", ..) => {
            let (rest, (written, subject, _)) =
                (label, name, the("of")).parse(input.skip(1)).ok()?;
            cut(|rest| case(input, rest, &written, &subject)).parse(rest)
        }
        ("[" | "if", _, "in" | "not" | "∈" | "∉") if input.is_word(1) => {
            cut(origin).parse(input)
        }
        ("(", "new" | "ν", _) => {
            let listed = input.0[2..].iter().take_while(|token| token.is_word || token.text == ",");
            (input.text(2 + listed.count()) == "/").then(|| cut(key_pairs).parse(input))?
        }
        _ => return None,
    })
}

/// `{y}k in`.
fn case<'t>(
    start: Tokens<'t>,
    input: Tokens<'t>,
    written: &Option<String>,
    subject: &Name,
) -> Read<'t, Head> {
    the("`{`: only a seal can be taken apart")(input)?;
    let mut parameters = Vec::new();
    let (rest, seal) = item(input, Some(&mut parameters), 0)?;
    let action = Action::Matching {
        subject: subject.clone(),
        is_case: true,
        pattern: vec![seal],
        parameters,
    };
    let node =
        Process::prefix(point(written.clone(), start.span_until(rest)), action, Process::Nil);
    Ok((the("`in`")(rest)?.0, Head::new(node, Reach::Tight)))
}

/// `[x in {a, b}]`, `[x not in {a}]` or `if x in {a} then`.
fn origin(input: Tokens) -> Read<Head> {
    let sign = alt((
        the("`in`").map(|_| true),
        the("∈").map(|_| true),
        the("∉").map(|_| false),
        (the("not"), the("`in`")).map(|_| false),
    ));
    let (rest, (left, equal, among)) =
        (name, sign, bracketed("{", commas(name))).parse(input.skip(1))?;
    let (rest, reach) = match input.text(0) {
        "if" => (the("`then`")(rest)?.0, Reach::Then),
        _ => ((the("`]`"), opt(the("."))).parse(rest)?.0, Reach::Tight),
    };
    let node = Process::Guard {
        right: left.clone(),
        left,
        among: Some(among),
        equal,
        body: Process::Nil.into(),
    };
    Ok((rest, Head::new(node, reach)))
}

/// `(new a, pk/sk)`.
fn key_pairs(input: Tokens) -> Read<Head> {
    let entry = |input| (name, opt(preceded(the("/"), cut(name)))).parse(input);
    let (rest, entries) =
        bracketed("(", preceded(alt((the("new"), the("ν"))), commas(entry)))(input)?;
    let (mut names, mut pairs) = (Vec::new(), Vec::new());
    for (first, second) in entries {
        pairs.extend(second.is_some().then_some(names.len()));
        names.extend([first].into_iter().chain(second));
    }
    let node = Process::Restriction { names, pairs, body: Process::Nil.into() };
    Ok((opt(the(".")).parse(rest)?.0, Head::new(node, Reach::Tight)))
}

/// An input or an output that holds a seal or a `=`. `input` follows its `channel`.
pub fn prefix<'t>(
    grammar: &Grammar,
    start: Tokens<'t>,
    channel: &Name,
    written: &Option<String>,
    input: Tokens<'t>,
) -> Option<Read<'t, Head>> {
    if grammar.dialect.is_ccs() || grammar.calculus.is_nested() {
        return None;
    }
    let sign = Some(input.text(0)).filter(|sign| matches!(*sign, "!" | "?"));
    let (rest, own) = if sign.is_some() { label(input.skip(1)).ok()? } else { (input, None) };
    let inside = rest.0.iter().skip(1).find(|token| !token.is_word && token.text != ",")?;
    let is_barred = start.text(0) == "'" || has_bar(&channel.text) && !grammar.dialect.is_own();
    let is_call =
        sign.is_none() && (grammar.dialect.is_own() || grammar.defined.contains(&*channel.text));
    let opens = matches!(rest.text(0), "(" | "<") && rest.continues_line()
        || rest.text(0) == "[" && sign.is_some();
    if is_call || !opens || !matches!(inside.text, "{" | "=") {
        return None;
    }
    let mut channel = channel.clone();
    if is_barred {
        unbar(&mut channel, true);
    } else if grammar.dialect.prefixes.primed_outputs
        && rest.text(0) == "<"
        && channel.text.ends_with('\'')
    {
        channel.text.pop();
    }
    let is_output = sign.map_or(is_barred || rest.text(0) == "<", |sign| sign == "!");
    let mut parameters = Vec::new();
    let read =
        cut(bracketed("[(<", |input| items(input, (!is_output).then_some(&mut parameters), 0)))
            .parse(rest);
    Some(read.and_then(|(rest, items)| {
        let action = match is_output {
            true => Action::Sealing { channel, message: items },
            false => {
                Action::Matching { subject: channel, is_case: false, pattern: items, parameters }
            }
        };
        Head::prefix(start, rest, own.or(written.clone()), action)
    }))
}

/// Those of a pattern, if there are `parameters` to add to.
pub fn items<'t>(
    mut input: Tokens<'t>,
    mut parameters: Option<&mut Vec<Name>>,
    depth: usize,
) -> Read<'t, Vec<Item>> {
    let mut items = Vec::new();
    while input.text(0) != "}" || !items.is_empty() {
        let (rest, next) = item(input, parameters.as_deref_mut(), depth)?;
        items.push(next);
        if rest.text(0) != "," {
            return Ok((rest, items));
        }
        input = rest.skip(1);
    }
    Ok((input, items))
}

fn item<'t>(
    input: Tokens<'t>,
    mut parameters: Option<&mut Vec<Name>>,
    depth: usize,
) -> Read<'t, Item> {
    match (input.text(0), &mut parameters) {
        ("{", _) if depth == DEEPEST_SEAL => input.unsupported(&TOO_DEEP),
        ("{", _) => {
            let (rest, fields) =
                bracketed("{", |input| items(input, parameters.as_deref_mut(), depth + 1))(input)?;
            let (rest, key) = key(rest)?;
            Ok((rest, Item::Seal { fields, key, span: input.span_until(rest) }))
        }
        ("=", Some(_)) => name.map(Item::Name).parse(input.skip(1)),
        (_, Some(parameters)) => name(input).map(|(rest, bound)| {
            parameters.push(bound);
            (rest, Item::Parameter)
        }),
        (_, None) => name.map(Item::Name).parse(input),
    }
}

/// `k`, or as a subscript, `_k` or `_{k}`.
fn key(input: Tokens) -> Read<Name> {
    match (input.text(0), input.text(1)) {
        ("{", _) => input.unsupported(&SEALED_KEY),
        ("_", "{") => bracketed("{", name)(input.skip(1)),
        _ => word("the key of the seal, as in `{x}k`")(input).map(|(rest, mut key)| {
            if key.text.len() > 1 && key.text.starts_with('_') {
                key.text.remove(0);
            }
            (rest, key)
        }),
    }
}
