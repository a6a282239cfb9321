//! The solvers, the reduction and the checker, on random nets against a plain search.

use super::solvers::{self, Answer, Proceed};
use super::*;
use crate::meter;
use fastrand::Rng;
use std::collections::BTreeSet;

type Solver = fn(&Net, Proceed) -> Answer;

/// Whether a certificate of `net`, which may be reduced, allows a marking of the original.
pub fn allows(net: &Net, certificate: &Certificate, marking: &Tokens, value: i64) -> bool {
    let total = |sum: &WeightedSum, tokens: &Tokens, value: i64| {
        let places = sum
            .places
            .iter()
            .map(|&(place, weight)| i64::from(weight) * i64::from(tokens.at(place)));
        places.sum::<i64>() + i64::from(sum.value) * value
    };
    let keeps =
        |sum: &WeightedSum| total(sum, marking, value) <= total(sum, &net.initial, net.value);
    match certificate {
        Certificate::Linear(sum) => keeps(sum),
        Certificate::Forward { places, states } => states.iter().any(|state| {
            let has = |place| {
                state.tokens.iter().find(|entry| entry.0 == place).map_or(0, |entry| entry.1)
            };
            value <= state.most && places.iter().all(|&place| marking.at(place) <= has(place))
        }),
        Certificate::Backward { sums, patterns } => {
            let matches = |pattern: &Pattern| {
                pattern.least <= Some(value)
                    && pattern.tokens.iter().all(|entry| marking.at(entry.0) >= entry.1)
            };
            sums.iter().all(keeps) && !patterns.iter().any(matches)
        }
    }
}

fn random_net(rng: &mut Rng) -> Net {
    let places = rng.u32(3..8);
    let weights: Vec<_> = (0..places).map(|_| [0, 0, 0, 0, 1, 1, -1][rng.usize(..7)]).collect();
    let weigh = |tokens: &Tokens| -> i64 {
        tokens.entries().iter().map(|entry| weights[entry.0.index()] * i64::from(entry.1)).sum()
    };
    let tokens = |rng: &mut Rng, sizes: &[u32]| {
        (0..*rng.choice(sizes).unwrap()).map(|_| Place(rng.u32(..places))).collect()
    };
    let transition = |_| {
        let (takes, gives) =
            (tokens(rng, &[0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3]), tokens(rng, &[0, 1, 1, 1, 2, 2]));
        Transition { gain: weigh(&gives) - weigh(&takes), takes, gives }
    };
    let transitions = (0..places + 1).map(transition).collect();
    let (initial, natural) =
        (tokens(rng, &[1, 2, 3, 4]), weights.iter().all(|&weight| weight >= 0));
    Net {
        places: places as usize,
        transitions,
        value: weigh(&initial),
        initial,
        bound: 0,
        target: Tokens::default(),
        natural,
    }
}

/// The nearest few hundred states.
fn reachable(net: &Net) -> Vec<(Tokens, i64)> {
    let (mut states, mut next) = (vec![(net.initial.clone(), net.value)], 0);
    let mut seen = BTreeSet::from_iter(states.clone());
    while let Some((marking, value)) = states.get(next).cloned().filter(|_| states.len() < 300) {
        let enabled = net.transitions.iter().filter(|transition| marking.covers(&transition.takes));
        let after =
            enabled.map(|each| (marking.exchange(&each.takes, &each.gives), value + each.gain));
        states.extend(after.filter(|state| seen.insert(state.clone())));
        next += 1;
    }
    states
}

fn solve(solver: Solver, net: &Net) -> Answer {
    match meter::limit(200_000, || solver(net, &mut |_| !meter::is_over())) {
        (answer, false) => answer,
        _ => Answer::Neither,
    }
}

#[test]
fn answers_agree_with_a_plain_search_with_and_without_reduction() {
    let (mut rng, mut proofs, mut paths) = (Rng::with_seed(3), [0; 4], [0; 4]);
    for _ in 0..1_500 {
        let mut net = random_net(&mut rng);
        let states = reachable(&net);
        if rng.bool() {
            net.target = (0..rng.u32(1..3)).map(|_| Place(rng.u32(..net.places as u32))).collect();
        }
        let covering = states.iter().filter(|state| state.0.covers(&net.target));
        let highest = covering.map(|state| state.1).max();
        let (is_covered, highest) = (highest.is_some(), highest.unwrap_or(0));
        net.bound = highest - rng.i64(0..=1);
        for reduction in [Reduction::none(&net), Reduction::new(&net)] {
            let solvers: [Solver; 4] =
                [solvers::linear, solvers::forward, solvers::backward, solvers::best_first];
            for (index, solver) in solvers.into_iter().enumerate() {
                match solve(solver, &reduction.net) {
                    Answer::Holds(certificate) => {
                        assert_eq!(check(&reduction.net, &certificate), Ok(()), "{net:?}");
                        assert!(!is_covered || highest <= net.bound, "{net:?}");
                        assert!(
                            states.iter().all(|state| allows(
                                &reduction.net,
                                &certificate,
                                &state.0,
                                state.1
                            )),
                            "{net:?}"
                        );
                        let stricter = Net { bound: highest - 1, ..reduction.net.clone() };
                        assert!(!is_covered || check(&stricter, &certificate).is_err(), "{net:?}");
                        proofs[index] += 1;
                    }
                    Answer::Path(path) => {
                        let Some(plan) = reduction.expand(&net, &path) else { continue };
                        let end = plan.iter().map(|&index| &net.transitions[index]).fold(
                            (net.initial.clone(), net.value),
                            |(marking, value), step| {
                                assert!(marking.covers(&step.takes), "{net:?}");
                                (marking.exchange(&step.takes, &step.gives), value + step.gain)
                            },
                        );
                        assert!(net.is_broken(&end.0, end.1), "{net:?}");
                        paths[index] += 1;
                    }
                    Answer::Neither => {}
                }
            }
        }
    }
    assert!(
        proofs[..3].iter().chain(&paths[1..]).all(|&count| count > 300),
        "{proofs:?} {paths:?}"
    );
}

/// A service that starts once `init` is gone. The value counts `init` and the users served.
fn ready_flag() -> Net {
    let [init, server, ready, once, used] = [0, 1, 2, 3, 4].map(Place);
    let step = |takes: &[Place], gives: &[Place], gain| Transition {
        takes: takes.iter().copied().collect(),
        gives: gives.iter().copied().collect(),
        gain,
    };
    let transitions = vec![
        step(&[init], &[server], -1),
        step(&[server], &[server, ready], 0),
        step(&[ready, once], &[used], 1),
    ];
    Net {
        places: 5,
        transitions,
        initial: [init, once].into_iter().collect(),
        value: 1,
        bound: 1,
        target: Tokens::default(),
        natural: true,
    }
}

fn certificate(solver: Solver, net: &Net) -> Certificate {
    let Answer::Holds(certificate) = solve(solver, net) else { panic!("it is not proved") };
    assert_eq!(check(net, &certificate), Ok(()));
    certificate
}

#[test]
fn a_changed_weight_is_refused() {
    let net = Net { bound: 2, ..ready_flag() };
    let Certificate::Linear(sum) = certificate(solvers::linear, &net) else { unreachable!() };
    assert!(!sum.places.is_empty());
    for (index, by) in (0..=sum.places.len()).flat_map(|index| [(index, -1), (index, 1)]) {
        let mut changed = sum.clone();
        let weight = changed.places.get_mut(index).map_or(&mut changed.value, |entry| &mut entry.1);
        *weight = weight.saturating_add_signed(by);
        assert!(check(&net, &Certificate::Linear(changed)).is_err(), "{index}, {by}");
    }
}

#[test]
fn a_dropped_or_lowered_marking_is_refused() {
    let net = Net { bound: 2, ..ready_flag() };
    let Certificate::Forward { places, states } = certificate(solvers::forward, &net) else {
        unreachable!()
    };
    assert!(states.len() > 2);
    for index in 0..states.len() {
        let (mut fewer, mut lower) = (states.clone(), states.clone());
        fewer.remove(index);
        lower[index].most -= 1;
        for states in [fewer, lower] {
            assert!(check(&net, &Certificate::Forward { places: places.clone(), states }).is_err());
        }
    }
}

#[test]
fn a_dropped_pattern_or_one_that_holds_at_the_start_is_refused() {
    let net = ready_flag();
    let Certificate::Backward { sums, patterns } = certificate(solvers::backward, &net) else {
        unreachable!()
    };
    assert!(patterns.len() > 1);
    let refuses =
        |patterns| check(&net, &Certificate::Backward { sums: sums.clone(), patterns }).is_err();
    for index in 0..patterns.len() {
        assert!(refuses([&patterns[..index], &patterns[index + 1..]].concat()), "{index}");
    }
    assert!(refuses(vec![Pattern { tokens: Vec::new(), least: None }]));
}
