//! Proofs for single places of one net, and what is remembered from one try to the next.

use super::cases::{Effort, by_listing, by_tree, trimmed};
use super::equation::Equation;
use super::escapes::{Escapes, Rules};
use crate::deadlock::certificate::{Cases, Means, Method, PlaceProof};
use crate::deadlock::net::StepNet;
use crate::meter;
use crate::nets::solvers::{self, Answer};
use crate::nets::{Certificate, Place};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct PlaceProver {
    pub net: Rc<StepNet>,
    equation: Option<Equation>,
    /// Its position among the proof's listings, or how many markings were too few for it.
    listing: Result<u32, usize>,
    proofs: FxHashMap<(Method, Place), PlaceProof>,
    /// With the places of which a lemma might have helped.
    failures: FxHashMap<(Method, Place), (Effort, Vec<Place>)>,
}

/// The places whose lemmas a proof uses.
pub fn relied_on(proof: &PlaceProof) -> impl Iterator<Item = Place> {
    proof.escapes.iter().filter_map(|escape| match escape.by {
        Means::Lemma(place) => Some(place),
        _ => None,
    })
}

impl PlaceProver {
    pub fn new(net: Rc<StepNet>) -> Self {
        let (proofs, failures) = Default::default();
        Self { net, equation: None, listing: Err(0), proofs, failures }
    }

    /// Fails with the places of which a lemma might help.
    pub fn prove(
        &mut self,
        (method, place): (Method, Place),
        rules: &Rules,
        effort: Effort,
        listings: &mut Vec<Certificate>,
    ) -> Result<PlaceProof, Vec<Place>> {
        let has_lemma = |place: Place| rules.never_stuck[place.index()];
        if let Some(proof) = self.proofs.get(&(method, place))
            && relied_on(proof).all(has_lemma)
        {
            return Ok(proof.clone());
        }
        if let Some((tried, wanted)) = self.failures.get(&(method, place))
            && *tried == effort
            && !wanted.iter().copied().any(has_lemma)
        {
            return Err(wanted.clone());
        }
        let mut escapes = Escapes::new(rules, place);
        let equation = self.equation.get_or_insert_with(|| Equation::new(Rc::clone(&self.net)));
        let mut found =
            by_tree(equation, &mut escapes, place, effort).map(|tree| (tree, Vec::new()));
        if found.is_none()
            && let Some(index) = self.listing(effort.listed, listings)
        {
            let used = by_listing(&listings[index as usize], &mut escapes, place, effort);
            found = used.map(|used| (Cases::Listing(index), used));
        }
        let Some((cases, used)) = found else {
            let wanted: Vec<_> = escapes.reached.into_iter().filter(|&it| !has_lemma(it)).collect();
            self.failures.insert((method, place), (effort, wanted.clone()));
            return Err(wanted);
        };
        let proof = trimmed(place, escapes, cases, &used);
        self.proofs.insert((method, place), proof.clone());
        Ok(proof)
    }

    fn listing(&mut self, most: usize, listings: &mut Vec<Certificate>) -> Option<u32> {
        if self.listing.is_err_and(|too_few| too_few < most) {
            self.listing = match solvers::forward(&self.net.net, &mut |listed| listed <= most) {
                // A list that the meter cut short lacks markings.
                Answer::Holds(listing) if !meter::is_over() => {
                    listings.push(listing);
                    Ok(listings.len() as u32 - 1)
                }
                _ => Err(most),
            };
        }
        self.listing.ok()
    }
}
