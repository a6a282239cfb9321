//! Proofs for single places of one net, and what is remembered from one try to the next.

use super::cases::{Effort, by_listing, by_tree, trimmed, without};
use super::equation::Equation;
use super::escapes::{Escapes, Rules};
use crate::deadlock::certificate::{Cases, Means, Method, PlaceProof};
use crate::deadlock::net::StepNet;
use crate::meter;
use crate::nets::solvers::{self, Answer};
use crate::nets::{Certificate, Place, Tokens};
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
    /// For a place, the last marking with a token there in which a hasty lemma found no escape.
    pub hard_markings: FxHashMap<Place, Rc<Tokens>>,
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
        let (proofs, failures, hard_markings) = Default::default();
        Self { net, equation: None, listing: Err(0), proofs, failures, hard_markings }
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
        let mut found = self.tree(&mut escapes, place, effort).map(|tree| (tree, Vec::new()));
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

    fn tree(&mut self, escapes: &mut Escapes, place: Place, effort: Effort) -> Option<Cases> {
        if let Some(hard) = self.hard_markings.get(&place).filter(|_| effort.is_hasty) {
            escapes.find(&without(hard, place), effort.markings)?;
        }
        let equation = self.equation.get_or_insert_with(|| Equation::new(Rc::clone(&self.net)));
        let tree = by_tree(equation, escapes, place, effort);
        if let (Err(Some(marking)), true) = (&tree, effort.is_hasty) {
            let marking = Rc::new(marking.clone());
            self.hard_markings.extend(marking.places().map(|place| (place, Rc::clone(&marking))));
        }
        tree.ok()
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
