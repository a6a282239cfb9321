//! The searches that take steps at once, against searches that take none, on claims that are barely
//! true or barely false.

use super::generator::{self, Language};
use super::nets::tightened;
use super::soundness::Trial;
use super::support::{read, systems};
use crate::explore::{
    Explorer, Fingerprinter, Independent, Limits, ScopeOutcome, Scoped, SmallScope,
};
use crate::meter;
use crate::program::{BinderKind, Scope};
use crate::properties::{Claim, Model};
use crate::provers::search_reduced;
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, VecDeque};

const MOST_STATES: usize = 60;
const WORK: u64 = 150_000;

/// Whether a run within the scope, if there is one, breaks the claim. `None` if there are too many.
fn is_broken(model: &Model, claim: &Claim, size: Option<u8>) -> Option<bool> {
    let (program, mut explorer) = (&*model.program, Explorer::new(model.machine(), Some(claim)));
    let mut queue = VecDeque::from([(explorer.initial(), BTreeMap::<(bool, u32), u8>::new())]);
    let (mut seen, mut fingerprinter) = (FxHashSet::default(), Fingerprinter::default());
    fingerprinter.keeps_instances = true;
    while let Some((state, spent)) = queue.pop_front() {
        if state.is_broken {
            return Some(true);
        }
        let key = fingerprinter.of(program, &state.configuration, &state.monitor).to_vec();
        if !seen.insert((key, spent.clone())) {
            continue;
        }
        let moves = explorer.machine.moves(&state.configuration, 100);
        if seen.len() > MOST_STATES || moves.len() == 100 || meter::is_over() {
            return None;
        }
        for step in moves {
            let ((next, transition), mut spent) = (explorer.after(&state, &step), spent.clone());
            let points = step.iter().map(|party| party.1);
            let copies = points.filter(|&it| program[it].resource || program[it].text == "!…");
            let names = transition.names.iter().map(|name| name.restriction).filter(|&it| {
                program[it].kind == BinderKind::Restriction && program[it].scope != Scope::TOP
            });
            let used = copies.map(|it| (true, it.0)).chain(names.map(|it| (false, it.0)));
            used.filter(|_| size.is_some()).for_each(|key| *spent.entry(key).or_default() += 1);
            if spent.values().all(|&count| Some(count) <= size) {
                queue.push_back((next, spent));
            }
        }
    }
    (!program.context_may_seal()).then_some(false)
}

/// The same by the search under trial, and whether it saw the whole system.
fn is_broken_in_scope(model: &Model, claim: &Claim, size: u8) -> Option<(bool, bool)> {
    let program = &*model.program;
    let independent = Independent::new(program, Some(claim)).without_new_names(program);
    let mut explorer = Explorer::new(model.machine(), Some(claim));
    let mut space = Scoped::new(&mut explorer, &independent, SmallScope::uniform(size), false);
    let proceed = &mut |_| !meter::is_over();
    match space.explore(&mut Limits { states: MOST_STATES, bytes: usize::MAX, proceed }) {
        ScopeOutcome::Unfinished => None,
        ScopeOutcome::Exhausted => Some((false, !space.is_bounded)),
        ScopeOutcome::Violation(run) => {
            assert!(explorer.replay(&run).is_some_and(|end| end.is_broken));
            Some((true, false))
        }
    }
}

fn trials(languages: &[Language]) {
    let (mut held, mut broken) = (0, 0);
    for (seed, &language) in (0..systems(40)).zip(languages.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let system = generator::system(rng, language);
        let Some(trial) = Trial::new(rng, seed, &system) else { continue };
        let (source, false_ones) = tightened(&trial, rng);
        let model = read(&source, None);
        for (assertion, &is_false) in model.assertions.iter().zip(&false_ones) {
            let (claim, size) = (&assertion.claim, rng.u8(1..3));
            let fail = |fault: &str| trial.fail(&format!("`{}` {fault}", assertion.text));
            let (found, _) = meter::limit(WORK, || is_broken_in_scope(&model, claim, size));
            if let Some((found, is_whole)) = found {
                let (truth, _) = meter::limit(WORK, || is_broken(&model, claim, Some(size)));
                if truth == Some(!found) || (is_whole && is_false) {
                    fail(&format!("is misjudged in a scope of {size}"));
                }
                held += u64::from(truth == Some(false) && !is_whole);
                broken += u64::from(truth == Some(true));
            }
            let proceed = &mut |_| !meter::is_over();
            let ((extent, run), _) =
                meter::limit(WORK, || search_reduced(&model, claim, 30, proceed));
            if extent.exhaustive || run.is_some() {
                let (truth, _) = meter::limit(WORK, || is_broken(&model, claim, None));
                if truth == Some(extent.exhaustive) || (extent.exhaustive && is_false) {
                    fail("is misjudged with independent steps taken at once");
                }
            }
        }
    }
    assert!(2 * held.min(broken) > systems(40), "{held} held and {broken} were broken");
}

#[test]
fn channels_and_places() {
    trials(&[Language::Whole, Language::Core, Language::Dpi]);
}

#[test]
fn ambients() {
    trials(&[Language::Ambients, Language::Bioambients, Language::Paths]);
}

#[test]
fn open_systems() {
    trials(&[Language::Open, Language::Protocols]);
}
