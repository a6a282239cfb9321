//! Assertions and the partition line as text.

use super::names::names;
use crate::syntax::ast::{
    Claim, Comparison, Condition, Counter, File, Mode, Partition, Process, Strategy, Subject, Term,
};
use crate::syntax::grammar::{STRATEGIES, STRATEGY_NAMES};
use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

pub fn partition(partition: &Partition) -> String {
    let by = if partition.strategy == Strategy::Auto { "" } else { "by " };
    let mut strategies = STRATEGIES.iter().zip(STRATEGY_NAMES);
    let strategy =
        strategies.find(|(known, _)| **known == partition.strategy).map_or("", |(_, name)| name);
    let keys = partition.keys.iter().map(|(point, variables)| match &variables[..] {
        [one] => format!(", {} by {}", point.text, one.text),
        _ => format!(", {} by ({})", point.text, names(variables)),
    });
    format!("partition {by}{strategy}{}", keys.collect::<String>())
}

pub fn assertion(claim: &Claim) -> String {
    match claim {
        Claim::Unreachable(point) => format!("assert unreachable {}", point.text),
        Claim::Secret(secrets) => format!("assert secret {}", names(secrets)),
        Claim::Origin { variable, restrictions, input } => {
            let at = input.as_ref().map_or(String::new(), |input| format!(" at {}", input.text));
            format!("assert {} in {{{}}}{at}", variable.text, names(restrictions))
        }
        Claim::Alias { left, right, equal, point } => {
            format!("assert {} {} {} at {}", left.text, equality(*equal), right.text, point.text)
        }
        Claim::NoDeadlock { except } if except.is_empty() => "assert no deadlock".to_owned(),
        Claim::NoDeadlock { except } => format!("assert no deadlock except {}", names(except)),
        Claim::NeverStuck(points) => format!("assert never stuck {}", names(points)),
        // `never at s` could be a channel at a place.
        Claim::Condition {
            mode: Mode::Never,
            subject: Some(Subject::Place { channel: None, place }),
            condition,
        } => {
            format!("assert at {}: never {}", place.text, condition_text(condition))
        }
        Claim::Condition { mode, subject: about, condition } => {
            let mode = match mode {
                Mode::Always => "",
                Mode::Never => "never ",
                Mode::Reachable => "reachable ",
            };
            let about = about.as_ref().map_or(String::new(), |about| subject(about) + ": ");
            format!("assert {mode}{about}{}", condition_text(condition))
        }
    }
}

fn subject(subject: &Subject) -> String {
    match subject {
        Subject::All => "all".to_owned(),
        Subject::Name(name) | Subject::Ambient { label: name, parent: None } => name.text.clone(),
        Subject::Place { channel: None, place } => format!("at {}", place.text),
        Subject::Place { channel: Some(channel), place } => {
            format!("{} at {}", channel.text, place.text)
        }
        Subject::Instance(name) => format!("instance of {}", name.text),
        Subject::Ambient { label, parent: Some(parent) } => {
            format!("{} in {}", label.text, parent.text)
        }
    }
}

/// How tightly its outermost connective binds.
fn tightness(condition: &Condition) -> u8 {
    match condition {
        Condition::Implies(_) => 0,
        Condition::Or(_) => 1,
        Condition::And(_) => 2,
        _ => 3,
    }
}

fn condition_text(condition: &Condition) -> String {
    /// A point of one of these spellings is put in brackets, where it can be nothing else.
    const WORDS: &str =
        "not NOT and AND or OR implies never reachable unreachable always stuck both";
    let part = |part: &Condition, least: u8| match tightness(part) < least {
        true => format!("({})", condition_text(part)),
        false => condition_text(part),
    };
    let joined = |parts: &[Condition], word: &str| {
        parts.iter().map(|each| part(each, tightness(condition) + 1)).collect::<Vec<_>>().join(word)
    };
    match condition {
        Condition::Point(point) if WORDS.split(' ').any(|word| word == point.text) => {
            format!("({})", point.text)
        }
        Condition::Point(point) => point.text.clone(),
        Condition::Compare { left, comparison, right } => {
            let comparison = match comparison {
                Comparison::Less => "<",
                Comparison::AtMost => "<=",
                Comparison::Equal => "=",
                Comparison::NotEqual => "!=",
                Comparison::AtLeast => ">=",
                Comparison::Greater => ">",
            };
            format!("{} {comparison} {}", sum(left), sum(right))
        }
        Condition::Not(inner) => format!("not {}", part(inner, 3)),
        Condition::And(parts) => joined(parts, " and "),
        Condition::Or(parts) => joined(parts, " or "),
        Condition::Implies(parts) => {
            format!("{} implies {}", part(&parts[0], 1), part(&parts[1], 0))
        }
    }
}

pub fn equality(equal: bool) -> &'static str {
    if equal { "=" } else { "!=" }
}

fn sum(terms: &[Term]) -> String {
    let term = |(index, term): (usize, &Term)| {
        let sign = match (index, term.coefficient.is_negative()) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        };
        match (term.coefficient.magnitude(), term.counter.as_ref().map(counter)) {
            (size, None) => format!("{sign}{size}"),
            (size, Some(counter)) if size.is_one() => format!("{sign}{counter}"),
            (size, Some(counter)) => format!("{sign}{size}*{counter}"),
        }
    };
    terms.iter().enumerate().map(term).collect()
}

fn counter(counter: &Counter) -> String {
    match counter {
        Counter::Threads { point, variable: None } => format!("x[{}]", point.text),
        Counter::Threads { point, variable: Some(variable) } => {
            format!("x[{}:{}]", point.text, variable.text)
        }
        Counter::Steps(points) => format!("y[{}]", names(points).replace(' ', "")),
        Counter::Happened(points) => format!("z[{}]", names(points).replace(' ', "")),
        Counter::Outputs => "outputs".to_owned(),
        Counter::Inputs => "inputs".to_owned(),
    }
}

/// The labels that assertions and the partition line depend on.
///
/// All are needed if a number is mentioned that is no label: numbering again could make it one.
pub fn needed_labels(file: &File) -> Option<FxHashSet<&str>> {
    let mut mentioned = mentioned_labels(file);
    if file.numbers.is_some() {
        let is_number = |label: &&str| label.starts_with(|first: char| first.is_ascii_digit());
        let labels = file.terms().flat_map(Process::nodes).filter_map(Process::label);
        let written = labels.filter(|label| label.written).map(|label| &*label.text);
        return (!mentioned.iter().any(is_number)).then(|| written.collect());
    }
    let mut needed = FxHashSet::default();
    for node in file.terms().flat_map(Process::nodes) {
        let Some(label) = node.label() else { continue };
        for primes in node.primes(file.calculus) {
            if mentioned.remove(&*format!("{}{primes}", label.text)) {
                needed.insert(&*label.text);
            }
        }
    }
    let is_number = |label: &&str| label.trim_end_matches('\'').parse::<usize>().is_ok();
    (!mentioned.iter().any(is_number)).then_some(needed)
}

fn mentioned_labels(file: &File) -> FxHashSet<&str> {
    let restrictions = file.assertions.iter().flat_map(|assertion| match &assertion.claim {
        Claim::Origin { restrictions, .. } => &restrictions[..],
        Claim::Condition {
            subject: Some(Subject::Name(name) | Subject::Instance(name)), ..
        } => std::slice::from_ref(name),
        _ => &[],
    });
    // The replication `*^l` restricts the name `rec_l`.
    let replications = restrictions.filter_map(|name| name.text.strip_prefix("rec_"));
    let labels = file.mentions().into_iter().flat_map(|point| point.text.split('@'));
    labels.chain(replications).collect()
}
