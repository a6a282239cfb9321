//! Lists, numbers, points and facts in words.

use crate::analysis::environment::Set;
use crate::program::{self, Point, Program, Variable};

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: impl IntoIterator<Item = impl Into<String>>, last: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    match items.pop() {
        Some(end) if !items.is_empty() => format!("{} {last} {end}", items.join(", ")),
        end => end.unwrap_or_default(),
    }
}

/// `1 step`, `1,000 steps`. The count must not be negative.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let mut count = count.to_string();
    for comma in (1..count.len()).rev().skip(2).step_by(3) {
        count.insert(comma, ',');
    }
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn labels(program: &Program, points: &[Point]) -> Vec<String> {
    points.iter().map(|&point| program[point].label.clone()).collect()
}

pub fn restrictions(program: &Program, labels: &Set) -> Vec<String> {
    labels.iter().map(|label| program[Variable(label)].shown.clone()).collect()
}

pub fn fact_text<Argument: Copy>(
    program: &Program,
    fact: &program::Fact<Argument>,
    name: impl FnMut(Argument) -> String,
) -> String {
    format!(
        "{}({})",
        program.predicates[fact.predicate as usize],
        fact.map(name).arguments.join(", ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_by_thousands() {
        let texts = [1, 999, 1000, 100_000, 1_234_567].map(|count| counted(count, "step"));
        assert_eq!(
            texts,
            ["1 step", "999 steps", "1,000 steps", "100,000 steps", "1,234,567 steps"]
        );
    }
}
