//! The spotlight nets and the search, against the concrete semantics.
//!
//! Whichever instance is lit, each step of a run is a transition, the net's value is the subject's
//! sum, and each configuration is a marking that the certificate allows.

use super::generator::{self, Language, System};
use super::soundness::Trial;
use super::support::{Visit, read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::budget::Budget;
use crate::meter;
use crate::nets::solvers::{self, Answer};
use crate::nets::spotlight::{Meaning, RunProjection, SpotlightNet, questions};
use crate::nets::tests::allows;
use crate::nets::{Certificate, Net, Place, Reduction, Tokens, check};
use crate::properties::monitor::{Monitor, Watched};
use crate::properties::{Assertion, Claim, Solution};
use crate::provers::{Decision, Methods, Verification};
use crate::semantics::Marker;
use fastrand::Rng;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

const WORK: u64 = 150_000;

/// How often each thing that the trials are to cover was seen.
type Tally = BTreeMap<&'static str, u32>;

/// The markings and values that the net can be in after the run. Only flags and guards leave a choice.
fn simulate(
    trial: &Trial,
    net: &SpotlightNet,
    visit: &Visit,
    lit: Option<Marker>,
) -> BTreeSet<(Tokens, i64)> {
    let mut projection = RunProjection::new(&trial.model.program, net.spotlight);
    let is_thread = |place: Place| matches!(net.meanings[place.index()], Meaning::Threads(_));
    let place = |projection: &RunProjection, thread| {
        net.place_of(&projection.thread(thread))
            .unwrap_or_else(|| trial.fail(&format!("{thread:?} has no place")))
    };
    let start: Tokens =
        visit.transitions[0].launched.iter().map(|thread| place(&projection, thread)).collect();
    assert_eq!(start, net.net.initial.only(is_thread));
    let mut states = BTreeSet::from([(net.net.initial.clone(), net.net.value)]);
    for taken in &visit.transitions[1..] {
        let parties: Vec<_> = taken.used.iter().map(|thread| place(&projection, thread)).collect();
        projection.follow(taken, |_, marker| Some(marker) == lit);
        let kept =
            taken.used.iter().filter(|thread| trial.model.program[thread.offers[0]].resource);
        let gives: Tokens =
            taken.launched.iter().chain(kept).map(|thread| place(&projection, thread)).collect();
        let lights = taken.markers.iter().any(|made| Some(made.0) == lit);
        let matching = net.net.transitions.iter().zip(&net.steps).filter(|(transition, step)| {
            let is_taken = |(party, &(_, point)): (&(Place, _), &(_, _))| {
                party.1 == point || net.threads(party.0).len() > 1
            };
            // Two steps that differ only in which thread takes which branch are one transition.
            step.parties.iter().map(|party| party.0).collect::<Tokens>()
                == parties.iter().copied().collect()
                && step.parties.iter().zip(taken.taken.iter()).all(is_taken)
                && step.lights.is_some() == lights
                && transition.gives.only(is_thread) == gives
        });
        let next = matching.flat_map(|(transition, _)| {
            let enabled = states.iter().filter(|state| state.0.covers(&transition.takes));
            enabled.map(|(marking, value)| {
                (marking.exchange(&transition.takes, &transition.gives), value + transition.gain)
            })
        });
        states = next.collect();
        if states.is_empty() {
            let meaning = |place: &Place| net.threads(*place);
            trial.fail(&format!(
                "no transition stands for {:?} with {lit:?} lit under {:?}: it takes {:?} and gives {gives:?}",
                taken.taken,
                net.spotlight,
                parties.iter().map(meaning).collect::<Vec<_>>(),
            ));
        }
    }
    states
}

/// The least bound, from `from` up, that each solver proves of a net, with its certificate.
fn certificates(trial: &Trial, net: &Net, from: i64, tally: &mut Tally) -> Vec<(Net, Certificate)> {
    let mut found = Vec::new();
    for net in [net.clone(), Reduction::new(net).net] {
        for (name, solver) in [
            ("linear", solvers::linear as fn(&Net, solvers::Proceed) -> Answer),
            ("forward", solvers::forward),
            ("backward", solvers::backward),
        ] {
            for bound in from..from + 2 {
                let net = Net { bound, ..net.clone() };
                if let (Answer::Holds(certificate), false) =
                    meter::limit(WORK, || solver(&net, &mut |_| !meter::is_over()))
                {
                    check(&net, &certificate)
                        .unwrap_or_else(|fault| trial.fail(&format!("{name}: {fault}")));
                    *tally.entry(name).or_default() += 1;
                    found.push((net, certificate));
                    break;
                }
            }
        }
    }
    found
}

/// Gives the highest value that the run can have in the net.
fn follow(
    trial: &Trial,
    claim: &Claim,
    net: &SpotlightNet,
    (visit, monitor): (&Visit, &Monitor),
    states: &mut BTreeSet<(Tokens, i64)>,
) -> i64 {
    let program = &trial.model.program;
    let made = visit.transitions.iter().flat_map(|transition| &transition.markers);
    let instances =
        made.filter(|made| Some(made.1) == net.spotlight.scope).map(|made| Some(made.0));
    let mut highest = i64::MIN;
    for lit in instances.chain([None]) {
        let reached = simulate(trial, net, visit, lit);
        highest = reached.iter().map(|state| state.1).fold(highest, i64::max);
        let stamp = if net.spotlight.scope.is_some() { lit } else { Some(Marker::EMPTY) };
        let made_here = |name: &crate::semantics::Name| {
            Some(name.restriction) == net.question.focus && Some(name.marker) == stamp
        };
        let exists =
            visit.transitions.iter().flat_map(|transition| &transition.names).any(made_here);
        for count in claim.count().into_iter().filter(|_| !net.spotlight.follows_descent) {
            let is_lit = |watched| match watched {
                Watched::Name(name) => made_here(&name),
                Watched::At(channel, place) => {
                    [(channel, net.question.focus), (place, net.question.place)].iter().all(
                        |&(name, asked)| {
                            Some(name.restriction) == asked
                                && (name.marker == Marker::EMPTY || Some(name.marker) == stamp)
                        },
                    )
                }
                Watched::Instance(marker) => exists && Some(marker) == stamp,
                _ => true,
            };
            for (_, sum) in monitor
                .sums(program, (0, count), &visit.configuration)
                .filter(|sum| is_lit(sum.0.watched))
            {
                let value = sum * count.goals[net.question.goal].sign + net.birth;
                if !reached.iter().any(|state| BigInt::from(state.1) == value) {
                    trial.fail(&format!(
                        "the value of `{}` is {value}, but the net has {reached:?}",
                        count.sum
                    ));
                }
            }
        }
        states.extend(reached);
    }
    highest
}

fn nets_of(
    trial: &Trial,
    Assertion { claim, text, .. }: &Assertion,
    solutions: &[Solution],
    rng: &mut Rng,
    tally: &mut Tally,
) {
    let program = &trial.model.program;
    let mut monitors = Vec::<(Monitor, bool)>::new();
    for Visit { parent, configuration, transitions } in &trial.visits {
        let mut monitor = parent.map(|parent| monitors[parent].0.clone()).unwrap_or_default();
        let breaks = monitor.advance(program, claim, transitions.last().unwrap(), configuration);
        monitors.push((monitor, breaks));
    }
    let invariants: Vec<_> =
        solutions.iter().filter_map(Solution::known_invariant).filter(|_| rng.bool()).collect();
    let Some(question) = questions(program, claim).and_then(|all| rng.choice(all)) else { return };
    let spotlight = rng.choice(question.spotlights(program, claim)).unwrap();
    let Some(net) =
        meter::limit(WORK, || SpotlightNet::new(program, claim, question, spotlight, &invariants))
            .0
    else {
        return;
    };
    let kind = match (spotlight.scope, spotlight.follows_descent) {
        (None, _) => "nothing lit",
        (_, false) => "a lit subject",
        (_, true) => "descent",
    };
    *tally.entry(kind).or_default() += 1;
    *tally.entry("a birth").or_default() += u32::from(net.birth > 0);

    let mut states = BTreeSet::new();
    for (visit, (monitor, breaks)) in
        trial.visits.iter().zip(&monitors).filter(|_| rng.u32(..4) == 0)
    {
        let highest = follow(trial, claim, &net, (visit, monitor), &mut states);
        if *breaks && question.focus.is_none() && highest <= net.net.bound {
            trial.fail(&format!("the net misses a violation of `{text}` under {spotlight:?}"));
        }
    }
    let Some(highest) = states.iter().map(|state| state.1).max() else { return };
    for (net, certificate) in certificates(trial, &net.net, highest - 1, tally) {
        if !states.iter().all(|(marking, value)| {
            *value <= net.bound && allows(&net, &certificate, marking, *value)
        }) {
            trial.fail(&format!("a run leaves the certificate of `{text}`: {certificate:?}"));
        }
    }
}

/// The trial with each count's bound moved to the last value that was seen, or just short of it.
pub fn tightened(trial: &Trial, rng: &mut Rng) -> (String, Vec<bool>) {
    let is_written = |assertion: &&Assertion| !matches!(assertion.claim, Claim::Expected(_));
    let first = trial.model.assertions.iter().find(is_written).unwrap();
    let (mut source, mut false_ones) = (trial.source[..first.span.start].to_owned(), Vec::new());
    for (assertion, (failed, sums)) in trial.model.assertions.iter().zip(&trial.observed) {
        let (short, sum) = (i32::from(rng.bool()), assertion.text.trim_end_matches("<= 0"));
        let number = |value: BigInt| {
            if value < BigInt::ZERO { format!("0 - {}", -value) } else { value.to_string() }
        };
        source += &match sums.first().zip(sums.last()) {
            Some((_, most)) if rng.bool() => format!("{sum} <= {};\n", number(most - short)),
            Some((least, _)) => format!("{sum} >= {};\n", number(least + short)),
            None if is_written(&assertion) => format!("{};\n", assertion.text),
            None => String::new(),
        };
        false_ones.push(if sums.is_empty() { *failed } else { short == 1 });
    }
    (source, false_ones)
}

/// Every method at once, as `check` has them, on claims that are barely true or barely false.
fn verdicts(trial: &Trial, source: &str, false_ones: &[bool], tally: &mut Tally) {
    let settings = Settings { informed: true, ..Settings::default() };
    let mut verification = Verification::new(
        read(source, None),
        Methods { settings, extra: true, packed: 150, wants_tables: true, configurations: 150 },
    );
    // With no solution to lean on, the nets and the search have all of it to do.
    for _ in false_ones {
        meter::limit(4 * WORK, || verification.take_turn(&mut Budget::new(None, &mut |_| {})));
    }
    for ((status, assertion), &is_false) in
        verification.statuses.iter().zip(&verification.model.assertions).zip(false_ones)
    {
        if status.is_proved() && is_false {
            trial.fail(&format!("`{}` is proved", assertion.text));
        }
        let method = match status.decision {
            Some(Decision::Nets(..)) => "proved by nets",
            Some(Decision::Exhaustion) => "proved by exhaustion",
            Some(Decision::Run { planned: true, .. }) => "a planned run",
            _ => continue,
        };
        *tally.entry(method).or_default() += 1;
    }
}

fn trials(language: Language, expected: &[&str]) {
    trials_of(systems(60), |rng| generator::system(rng, language), expected);
}

fn trials_of(count: u64, system: impl Fn(&mut Rng) -> System, expected: &[&str]) {
    let mut tally = Tally::new();
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let system = system(rng);
        let Some(trial) = Trial::new(rng, seed, &system) else { continue };
        let (source, false_ones) = tightened(&trial, rng);
        verdicts(&trial, &source, &false_ones, &mut tally);
        if !trial.model.program.calculus.is_nested() {
            let trial = Trial { model: read(&source, None), source, ..trial };
            let solutions =
                solve(&trial.model, &Settings { informed: true, ..Settings::default() });
            trial
                .model
                .assertions
                .iter()
                .for_each(|assertion| nets_of(&trial, assertion, &solutions, rng, &mut tally));
        }
    }
    println!("{tally:?}");
    for thing in expected {
        assert!(tally.get(thing) >= Some(&3), "the trials hardly saw {thing}: {tally:?}");
    }
}

const OF_NETS: [&str; 9] = [
    "linear",
    "forward",
    "backward",
    "nothing lit",
    "a lit subject",
    "descent",
    "a birth",
    "proved by nets",
    "a planned run",
];

#[test]
fn the_core_calculus() {
    trials(Language::Core, &OF_NETS);
}

#[test]
fn the_whole_language() {
    trials(Language::Whole, &OF_NETS);
}

#[test]
fn guards_on_names_that_the_net_cannot_tell_apart() {
    trials_of(6, super::shapes::doubts, &["nothing lit"]);
}

#[test]
fn ambients() {
    trials(Language::Ambients, &["proved by exhaustion"]);
}

#[test]
fn open_systems() {
    trials(Language::Open, &OF_NETS[..8]);
}

#[test]
fn seals_and_facts() {
    trials(Language::Protocols, &["linear", "a lit subject", "proved by nets"]);
}

#[test]
fn distributed_pi() {
    trials(Language::Dpi, &OF_NETS);
}

#[test]
fn bioambients() {
    trials(Language::Bioambients, &["proved by exhaustion"]);
}
