//! The shortcuts of the search for an attack: whatever they find is a run that a context can bring about.

use super::generator::{self, Language};
use super::nets::tightened;
use super::soundness::Trial;
use super::support::{read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::explore::{Breadth, Explorer, attack};
use crate::meter;
use crate::semantics::{Ledger, Name};
use fastrand::Rng;

/// Whether the context could have made its seals one after another, each from what it had before.
fn can_be_built(ledger: &Ledger) -> bool {
    let mut left: Vec<_> =
        ledger.invented.iter().filter_map(|it| Some((ledger.seal(it.0)?, it.1))).collect();
    loop {
        let unmade: Vec<Name> = left.iter().map(|entry| entry.0.name).collect();
        left.retain(|&(seal, basis)| {
            let is_at_hand = |name: &Name| {
                !unmade.contains(name)
                    && (ledger.known[..basis].contains(name)
                        || ledger.invented.contains(&(*name, basis)))
            };
            !seal.fields.iter().chain([&seal.key]).all(is_at_hand)
        });
        if left.len() == unmade.len() {
            return left.is_empty();
        }
    }
}

#[test]
fn each_breadth_finds_only_real_attacks() {
    let mut found = [0, 0];
    for seed in 0..systems(30) {
        let rng = &mut Rng::with_seed(seed);
        let system = generator::system(rng, Language::Protocols);
        let Some(trial) = Trial::new(rng, seed, &system) else { continue };
        if !trial.visits.iter().all(|visit| can_be_built(&visit.configuration.ledger)) {
            trial.fail("the context has a seal that it could not make");
        }
        let model = read(&tightened(&trial, rng).0, Some("holder"));
        let solutions = solve(&model, &Settings { informed: true, ..Settings::default() });
        for assertion in &model.assertions {
            for (breadth, found) in [Breadth::Wide, Breadth::Narrow].into_iter().zip(&mut found) {
                let (claim, proceed) = (&assertion.claim, &mut |_| !meter::is_over());
                let search = || attack(model.machine(), claim, breadth, 20, proceed);
                let Some(run) = meter::limit(50_000, search).0 else { continue };
                let end = Explorer::new(model.machine(), Some(claim)).replay(&run);
                if !end.is_some_and(|end| end.is_broken && can_be_built(&end.configuration.ledger))
                    || solutions[0].proves(claim)
                {
                    trial.fail(&format!("a false attack on `{}`", assertion.text));
                }
                *found += u64::from(!run.is_empty());
            }
        }
    }
    assert!(2 * found[1] > systems(30) && 10 * found[1] >= 8 * found[0], "{found:?}");
}
