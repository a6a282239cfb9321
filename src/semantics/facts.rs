//! What follows from facts by the rules of a program.

use crate::meter;
use crate::program::{Fact, Rule};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use std::hash::Hash;

/// How many facts one closure may compare with a premise.
const MOST_TRIES: usize = 200_000;

/// How a fact was found: the position of its rule, and those of its premises.
pub type Derivation = (usize, SmallVec<[usize; 4]>);

/// Adds to `facts` what follows from them, given that the first `closed` are closed under the rules.
/// Gives the derivation of each that it adds, and whether it got to the end.
pub fn derive<T: Copy + Eq + Hash>(
    rules: &[Rule],
    facts: &mut Vec<Fact<T>>,
    closed: usize,
) -> (Vec<Derivation>, bool) {
    let (mut derivations, mut tries) = (Vec::new(), 0);
    if rules.is_empty() {
        return (derivations, true);
    }
    let mut known: FxHashSet<_> = facts.iter().cloned().collect();
    let mut newest = closed;
    while newest < facts.len() {
        // Each derivation is found when the last of its premises has its turn.
        for (number, rule) in rules.iter().enumerate() {
            let uses = (0..rule.body.len())
                .filter(|&at| rule.body[at].predicate == facts[newest].predicate);
            let mut pending: Vec<_> =
                uses.map(|at| (at, smallvec![], vec![None; rule.variables])).collect();
            while let Some((pinned, premises, values)) = pending.pop() {
                let premises: SmallVec<[usize; 4]> = premises;
                let Some(premise) = rule.body.get(premises.len()) else {
                    let head = rule
                        .head
                        .map(|variable| values[variable].expect("the body binds the head"));
                    if known.insert(head.clone()) {
                        facts.push(head);
                        derivations.push((number, premises));
                    }
                    continue;
                };
                let candidates = if premises.len() == pinned { newest } else { 0 }..newest + 1;
                tries += candidates.len();
                meter::spend(4 * candidates.len());
                if tries > MOST_TRIES {
                    return (derivations, false);
                }
                for index in candidates.filter(|&index| facts[index].predicate == premise.predicate)
                {
                    let mut values = values.clone();
                    let mut pairs = premise.arguments.iter().zip(&facts[index].arguments);
                    if pairs
                        .all(|(&variable, &value)| *values[variable].get_or_insert(value) == value)
                    {
                        pending.push((
                            pinned,
                            premises.iter().copied().chain([index]).collect(),
                            values,
                        ));
                    }
                }
            }
        }
        newest += 1;
    }
    (derivations, true)
}
