//! When one bound implies another, by their sums and subjects alone.

use super::{Count, Goal, Model, Quantity, Subject};
use crate::meter;
use crate::program::{Program, Variable};
use num_bigint::BigInt;
use num_traits::Signed;
use std::collections::BTreeMap;

impl Model {
    /// Whether every run that breaks the assertion `claim` breaks `premise` too.
    pub fn implies(&self, premise: usize, claim: usize) -> bool {
        let [premise, claim] = [premise, claim].map(|index| self.assertions[index].claim.count());
        premise.zip(claim).is_some_and(|(premise, claim)| premise.implies(&self.program, claim))
    }
}

/// How each subject of one claim lies in a subject of another.
#[derive(Clone, Copy, PartialEq)]
enum Inclusion {
    Same,
    /// A thread that counts for it counts for the other, by the same variable.
    ByVariable,
    /// The other is its place.
    ByPlace,
    /// The other is the whole system.
    Whole,
}

fn inclusion(part: &Subject, whole: &Subject) -> Option<Inclusion> {
    use Subject::{All, Instances, Names, NamesAt, NamesIn, Places};
    let within = |own: &[Variable], other: &[Variable]| own.iter().all(|it| other.contains(it));
    Some(match (part, whole) {
        (All, All) => Inclusion::Same,
        (_, All) => Inclusion::Whole,
        (Names(own), Names(other))
        | (Instances(own), Instances(other))
        | (Places(own), Places(other))
            if within(own, other) =>
        {
            Inclusion::Same
        }
        (Names(own) | NamesAt(own, _) | NamesIn(own, _), Names(other) | Instances(other))
            if within(own, other) =>
        {
            Inclusion::ByVariable
        }
        (NamesAt(_, own), Places(other)) if within(own, other) => Inclusion::ByPlace,
        _ => return None,
    })
}

impl Count {
    fn implies(&self, program: &Program, claim: &Count) -> bool {
        let Some(inclusion) = inclusion(&claim.subject, &self.subject) else { return false };
        claim.goals.iter().all(|goal| {
            let mut tighter = self.goals.iter().filter(|own| own.bound <= goal.bound);
            tighter.any(|own| self.dominates(own, program, (claim, goal), inclusion))
        })
    }

    /// Whether its signed sum is never less than that of `claim`. No quantity is ever negative.
    fn dominates(
        &self,
        own: &Goal,
        program: &Program,
        (claim, goal): (&Count, &Goal),
        inclusion: Inclusion,
    ) -> bool {
        meter::spend(20 * (self.terms.len() + claim.terms.len()));
        let terms =
            self.terms.iter().map(|(quantity, factor)| (quantity.clone(), factor * own.sign));
        let mut excess: BTreeMap<Quantity, BigInt> = terms.collect();
        for (quantity, factor) in claim.terms.iter() {
            let factor = factor * goal.sign;
            let wider = match (inclusion, quantity) {
                (Inclusion::Same, _) => quantity.clone(),
                // The larger subject may have more of it, so it is no help.
                _ if factor.is_negative() => continue,
                (Inclusion::ByVariable, Quantity::Threads(..)) => quantity.clone(),
                (Inclusion::ByPlace, &Quantity::Threads(at, _)) => {
                    Quantity::Threads(at, program[at].place)
                }
                (Inclusion::Whole, &Quantity::Threads(at, _)) => Quantity::Threads(at, None),
                _ => return false,
            };
            *excess.entry(wider).or_default() -= factor;
        }
        !excess.values().any(Signed::is_negative)
    }
}
