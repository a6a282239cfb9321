//! Shows that each marking with a thread at one place covers an escape.

use super::equation::{Answer, Bounds, Equation};
use super::escapes::Escapes;
use crate::deadlock::certificate::{Case, Cases, PlaceProof};
use crate::deadlock::net::UNLIT;
use crate::nets::{Certificate, Place, Tokens};

/// How hard to try.
#[derive(Clone, Copy, PartialEq)]
pub struct Effort {
    /// The most cases in one tree.
    pub cases: usize,
    /// The most markings in one search for an escape.
    pub markings: usize,
    /// The most markings of the bounded places that are listed.
    pub listed: usize,
    /// Whether a marking that had no escape is put first to each lemma on one of its places, before the
    /// state equation is asked. A trap that was found since may have ruled it out.
    pub is_hasty: bool,
}

pub fn without(marking: &Tokens, waiting: Place) -> Tokens {
    marking.exchange(&[waiting].into_iter().collect(), &Tokens::default())
}

/// Asks the state equation for a marking, finds an escape there, and splits on what that needs.
/// Fails with a marking that has no escape, if that is why.
pub fn by_tree(
    equation: &mut Equation,
    escapes: &mut Escapes,
    waiting: Place,
    effort: Effort,
) -> Result<Cases, Option<Tokens>> {
    let root = Bounds { least: [waiting].into_iter().collect(), most: vec![(UNLIT, 0)] };
    let (mut cases, mut pending) = (Vec::new(), vec![root]);
    for _ in 0..effort.cases {
        let Some(mut bounds) = pending.pop() else { break };
        let solution = match equation.solve(&bounds) {
            Answer::Unknown => return Err(None),
            Answer::Impossible(case) => {
                cases.push(case);
                continue;
            }
            Answer::Possible(solution) => solution,
        };
        let marking = solution.marking.union(&solution.read);
        let mut split = |bounds: &mut Bounds, place: Place, count: u32| {
            if bounds.least.at(place) < count {
                cases.push(Case::Split(place, count));
                pending.push(bounds.below(place, count));
                bounds.least = bounds.least.union(&[(place, count)].into_iter().collect());
            }
        };
        if let Some(escape) = escapes.find(&without(&marking, waiting), effort.markings) {
            for &(place, count) in escapes.found[escape as usize].0.entries() {
                split(&mut bounds, place, count + u32::from(place == waiting));
            }
            cases.push(Case::Escape(escape));
            continue;
        }
        if !equation.add_trap(&solution.marking) {
            let unread = solution.read.places().find(|&place| solution.marking.at(place) == 0);
            let doubt = unread.map(|place| (place, 1)).or(solution.fraction);
            let (place, count) = doubt.ok_or(Some(marking))?;
            split(&mut bounds, place, count);
        }
        pending.push(bounds);
    }
    pending.is_empty().then_some(Cases::Tree(cases)).ok_or(None)
}

/// Finds an escape in each listed marking, and gives those that it used.
pub fn by_listing(
    listing: &Certificate,
    escapes: &mut Escapes,
    waiting: Place,
    effort: Effort,
) -> Option<Vec<u32>> {
    let Certificate::Forward { places, states } = listing else { return None };
    let (is_listed, mut used) = (places.contains(&waiting), Vec::new());
    for state in states {
        let marking: Tokens = state.tokens.iter().copied().collect();
        if marking.at(UNLIT) == 0 && (!is_listed || marking.at(waiting) > 0) {
            used.push(escapes.find(&without(&marking, waiting), effort.markings)?);
        }
    }
    Some(used)
}

/// Keeps only the escapes that the cases, or those that are `used`, come to.
pub fn trimmed(place: Place, escapes: Escapes, mut cases: Cases, used: &[u32]) -> PlaceProof {
    let mut leaves: Vec<&mut u32> = Vec::new();
    if let Cases::Tree(tree) = &mut cases {
        for case in tree {
            if let Case::Escape(index) = case {
                leaves.push(index);
            }
        }
    }
    let mut is_kept = vec![false; escapes.found.len()];
    for index in leaves.iter().map(|leaf| **leaf).chain(used.iter().copied()) {
        is_kept[index as usize] = true;
    }
    for (index, (_, escape)) in escapes.found.iter().enumerate().rev() {
        if is_kept[index] {
            escape.then.iter().for_each(|&next| is_kept[next as usize] = true);
        }
    }
    let (mut numbers, mut kept) = (Vec::new(), Vec::new());
    for ((_, mut escape), is_kept) in escapes.found.into_iter().zip(is_kept) {
        numbers.push(kept.len() as u32);
        if is_kept {
            escape.then.iter_mut().for_each(|next| *next = numbers[*next as usize]);
            kept.push(escape);
        }
    }
    leaves.into_iter().for_each(|leaf| *leaf = numbers[*leaf as usize]);
    PlaceProof { place, escapes: kept, cases }
}
