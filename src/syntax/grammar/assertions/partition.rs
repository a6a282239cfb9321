//! The partition line.

use super::names::point;
use crate::syntax::ast::{Partition, Strategy};
use crate::syntax::tokens::{Read, Tokens, bracketed, commas, keyword, the, word};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

pub const STRATEGY_NAMES: [&str; 10] = [
    "auto",
    "channel",
    "instance",
    "holder",
    "nothing",
    "ambient",
    "parent",
    "place",
    "channel and place",
    "channel and ambient",
];
pub const STRATEGIES: [Strategy; 10] = [
    Strategy::Auto,
    Strategy::Channel,
    Strategy::Instance,
    Strategy::Holder,
    Strategy::Nothing,
    Strategy::Ambient,
    Strategy::Parent,
    Strategy::Place,
    Strategy::ChannelAndPlace,
    Strategy::ChannelAndAmbient,
];

pub fn partition<'t>(input: Tokens<'t>) -> Read<'t, Partition> {
    let what = "`channel`, `instance`, `holder`, `nothing`, `ambient`, `parent`, `place` or `auto`";
    let variable = word("a variable");
    let variables = alt((variable.map(|one| vec![one]), bracketed("(", commas(variable))));
    let keys = many0(preceded(the(","), cut((terminated(point, the("`by`")), variables))));
    let opening = (opt(the("partition")), opt(the("by")));
    let strategy = |input: Tokens<'t>| match (input.text(0), input.text(1)) {
        ("channel", "and") => {
            let second = keyword("`place` or `ambient`", &["place", "ambient"]);
            second.map(|index| STRATEGIES.len() - 2 + index).parse(input.skip(2))
        }
        _ => keyword(what, &STRATEGY_NAMES)(input),
    };
    let (rest, (_, index, keys)) = (opening, strategy, keys).parse(input)?;
    Ok((rest, Partition { span: input.span_until(rest), strategy: STRATEGIES[index], keys }))
}
