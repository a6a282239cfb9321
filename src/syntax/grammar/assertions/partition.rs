//! The partition line.

use super::names::point;
use crate::syntax::ast::{Partition, Strategy};
use crate::syntax::tokens::{Read, Tokens, bracketed, commas, keyword, the, word};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

pub const STRATEGY_NAMES: [&str; 9] = [
    "auto",
    "channel",
    "instance",
    "holder",
    "nothing",
    "ambient",
    "parent",
    "place",
    "channel and place",
];
pub const STRATEGIES: [Strategy; 9] = [
    Strategy::Auto,
    Strategy::Channel,
    Strategy::Instance,
    Strategy::Holder,
    Strategy::Nothing,
    Strategy::Ambient,
    Strategy::Parent,
    Strategy::Place,
    Strategy::ChannelAndPlace,
];

pub fn partition<'t>(input: Tokens<'t>) -> Read<'t, Partition> {
    let what = "`channel`, `instance`, `holder`, `nothing`, `ambient`, `parent`, `place` or `auto`";
    let variable = word("a variable");
    let variables = alt((variable.map(|one| vec![one]), bracketed("(", commas(variable))));
    let keys = many0(preceded(the(","), cut((terminated(point, the("`by`")), variables))));
    let opening = (opt(the("partition")), opt(the("by")));
    let strategy = |input: Tokens<'t>| match (input.text(0), input.text(1)) {
        ("channel", "and") => value(STRATEGIES.len() - 1, the("`place`")).parse(input.skip(2)),
        _ => keyword(what, &STRATEGY_NAMES)(input),
    };
    let (rest, (_, index, keys)) = (opening, strategy, keys).parse(input)?;
    Ok((rest, Partition { span: input.span_until(rest), strategy: STRATEGIES[index], keys }))
}
