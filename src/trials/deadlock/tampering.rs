//! A proof with a piece missing, or with a weaker excuse, is refused.

use crate::deadlock::certificate::{Age, Cases, Proof};
use crate::deadlock::net::StepNets;
use crate::deadlock::{check, prove};
use crate::nets::Certificate;
use crate::properties::kinds::NeverStuck;
use crate::trials::support::read;

/// Each with the kind of change.
fn tampered(proof: &Proof) -> Vec<(&'static str, Proof)> {
    // Each change costs a check of the whole proof.
    let most = if proof.listings.is_empty() { 12 } else { 1 };
    let mut all = Vec::new();
    let mut add = |kind, change: &dyn Fn(&mut Proof)| {
        let mut copy = proof.clone();
        change(&mut copy);
        all.push((kind, copy));
    };
    for (at, lemma) in proof.lemmas.iter().enumerate() {
        add("lemma", &|proof| drop(proof.lemmas.remove(at)));
        if let Some(age) = lemma.method.induction {
            let other = if age == Age::Older { Age::Younger } else { Age::Older };
            add("age", &|proof| proof.lemmas[at].method.induction = Some(other));
        }
        if lemma.method.induction == Some(Age::Younger) {
            add("births", &|proof| proof.lemmas[at].method.no_births = None);
        }
        for (position, place) in lemma.places.iter().enumerate() {
            add("place", &|proof| drop(proof.lemmas[at].places.remove(position)));
            for escape in 0..place.escapes.len().min(most) {
                add("escape", &|proof| {
                    drop(proof.lemmas[at].places[position].escapes.remove(escape))
                });
            }
            let Cases::Tree(cases) = &place.cases else { continue };
            for case in 0..cases.len().min(most) {
                let mut fewer = cases.clone();
                fewer.remove(case);
                add("case", &|proof| {
                    proof.lemmas[at].places[position].cases = Cases::Tree(fewer.clone())
                });
            }
        }
    }
    for at in 0..proof.listings.len() {
        add("marking", &|proof| {
            if let Certificate::Forward { states, .. } = &mut proof.listings[at] {
                states.pop();
            }
        });
    }
    all
}

#[test]
fn a_proof_with_a_piece_missing_is_refused() {
    let models = [
        include_str!("../../../tests/fixtures/deadlock/butler.pi"),
        include_str!("../../../tests/fixtures/deadlock/guarded-locks.pi"),
        include_str!("../../../tests/fixtures/deadlock/queue-lock.pi"),
        include_str!("../../../models/beyond/table-of-any-size.pi"),
    ];
    let mut kinds = Vec::new();
    for source in models {
        let model = read(source, None);
        let watched = NeverStuck::all_but(&model.program, Vec::new());
        let nets = StepNets::new(&model.program, &watched, &[]);
        let proof = prove(&nets).unwrap();
        assert_eq!(check(&nets, &proof), Ok(()));
        for (kind, proof) in tampered(&proof) {
            assert!(check(&nets, &proof).is_err(), "a changed {kind} is accepted:\n{source}");
            kinds.push(kind);
        }
    }
    for kind in ["lemma", "age", "births", "place", "escape", "case", "marking"] {
        assert!(kinds.contains(&kind), "no {kind} was changed");
    }
}
