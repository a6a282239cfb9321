//! What a net keeps apart, in words.

use crate::analysis::partition::Place;
use crate::nets::spotlight::{Choice, Light, Meaning, Question, SpotlightNet, Tag, Witness};
use crate::program::{BinderKind, Program, Scope};
use crate::properties::{Claim, Subject};

/// What follows a name or an ambient with this tag.
pub fn mark(tag: Tag) -> &'static str {
    match tag {
        Tag::Top => "",
        Tag::Lit => "★",
        Tag::Near => "☆",
        Tag::Second => "◆",
        Tag::NearSecond => "◇",
        Tag::NearBoth => "☆◇",
        Tag::Other | Tag::Older | Tag::Private(_) => "…",
    }
}

pub fn text(program: &Program, claim: &Claim, net: &SpotlightNet) -> String {
    let on = |index: usize, light: Light| target(program, claim, net.question, index, light);
    let is_nested = program.calculus.is_nested();
    let near = if is_nested { " or stood in a lit ambient" } else { "" };
    let lit = match net.spotlight.0 {
        [Some(first), Some(second)] => format!(
            "One light is on {} marked ★. Another is on {} marked ◆. Any breach would show with some such pair lit. The others are taken together: ☆ or ◇ if their maker held a lit name{near}, else ….",
            on(0, first),
            on(1, second)
        ),
        [Some(light), None] => format!(
            "The spotlight is on {} marked ★. It can be on any, so what holds of one holds of all. The others are taken together: ☆ if their maker held a lit name{near}, else ….",
            on(0, light)
        ),
        _ if is_nested => "Names and ambients that are made again and again are taken together (…).".into(),
        _ if program.has_only_top_names() => "Every name is made once, so the system is itself a Petri net, with a place for each thread and the names that it holds.".into(),
        _ => "The net has a place for each thread and the names that it holds. Those that one restriction makes again and again are taken together (…).".into(),
    };
    let dissolves = net.meanings.iter().any(|meaning| matches!(meaning, Meaning::Release(_)));
    match (is_nested, dissolves) {
        (false, _) => lit,
        (true, false) => format!("{TREE} {lit}"),
        (true, true) => {
            format!("{TREE} The contents of a dissolved ambient follow it one by one. {lit}")
        }
    }
}

const TREE: &str = "The net has a place for each thread or ambient in each ambient: `x3/a` counts point 3 inside `a`.";

/// What a light is on, as in "the names of one instance of `(new c)`".
fn target(
    program: &Program,
    claim: &Claim,
    question: Question,
    index: usize,
    Light { scope, choice }: Light,
) -> String {
    let instance = instance(program, scope);
    let (who, witness) = match choice {
        Choice::Subject => {
            let name = question.focus.filter(|&name| index == 0 && program[name].scope == scope);
            return match (name.or(question.place), question.ambient, claim.subject()) {
                (Some(name), _, Some(Subject::Names(_))) => {
                    format!("one name {}, with the names made beside it,", program[name].text)
                }
                (Some(name), ..) => {
                    format!("the names of one instance of `(new {})`", program[name].text)
                }
                (None, Some(Place::Ambient(point)), _) => {
                    format!(
                        "one ambient `{}`, with all that is made beside it,",
                        program[point].text
                    )
                }
                _ => instance,
            };
        }
        Choice::Thread(_, witness) => ("an offending thread", witness),
        Choice::Maker(witness) => ("the first", witness),
    };
    match witness {
        Witness::Ancestor => format!("{instance}, which {who} descends from,"),
        Witness::Variable(variable) if program[variable].text == "@" => {
            format!("{instance}, which made the place where {who} began,")
        }
        Witness::Variable(variable) => {
            format!("{instance}, which made the `{}` of {who},", program[variable].text)
        }
    }
}

/// By its first name, or else by its first ambient.
fn instance(program: &Program, scope: Scope) -> String {
    let names = program.scopes[scope.0 as usize].iter().map(|&name| &program[name]);
    let written = names.filter(|binder| binder.kind != BinderKind::Auxiliary);
    let ambients = program
        .points
        .iter()
        .filter(|code| code.is_ambient() && program[code.launch].scope == scope);
    let mut texts = (written.map(|binder| format!("(new {})", binder.text)))
        .chain(ambients.map(|code| code.text.clone()));
    format!("one instance of `{}`", texts.next().unwrap_or_default())
}
