//! An assertion or a key means the same whether or not the binders around its point hide each other.

use crate::analysis::partition::Key;
use crate::program::{Point, Variable};
use crate::properties::kinds::{Alias, Unreachable};
use crate::properties::{Claim, Model, Quantity};

/// The first assertion whose points or variables differ between two spellings of one model.
pub fn misread<'a>(plain: &Model, shadowed: &'a Model) -> Option<&'a str> {
    let meaning = |claim: &Claim| -> Vec<(Point, Option<Variable>)> {
        match claim {
            Claim::Alias(Alias { pairs, .. }) => pairs
                .iter()
                .flat_map(|&(point, a, b)| [(point, Some(a)), (point, Some(b))])
                .collect(),
            Claim::Count(count) => {
                let threads = count.terms.iter().filter_map(|term| match term.0 {
                    Quantity::Threads(point, variable) => Some((point, variable)),
                    _ => None,
                });
                threads.collect()
            }
            _ => Vec::new(),
        }
    };
    let covers = |text: &str, claim: &Claim| {
        let (Claim::Unreachable(Unreachable { points, .. }), Some(label)) =
            (claim, text.rsplit(' ').next())
        else {
            return true;
        };
        let wanted: Vec<_> = label.split('@').collect();
        let is_copy = |&point: &Point| {
            shadowed.program[point].label.split('@').collect::<Vec<_>>().starts_with(&wanted)
        };
        shadowed.program.all_points().filter(is_copy).eq(points.iter().copied())
    };
    let mut pairs = plain.assertions.iter().zip(&shadowed.assertions);
    let wrong = pairs.find(|(plain, own)| {
        meaning(&plain.claim) != meaning(&own.claim) || !covers(&own.text, &own.claim)
    });
    wrong.map(|pair| pair.1.text.as_str())
}

/// Those that the partition gives to single points.
pub fn keys(model: &Model) -> Vec<&Key> {
    let partition = &model.partitions[0];
    let chosen = model.program.all_points().filter(|&point| partition.has_chosen_keys(point));
    chosen.map(|point| &partition.memberships(point)[0].1).collect()
}
