//! The spotlight nets and the search, against the concrete semantics.
//!
//! Whichever instances are lit, each step of a run is a transition, with those that empty a dissolved
//! ambient. The net's value is the subject's sum, each breach is one of the net for some choice of
//! the instances, and each configuration is a marking that the certificate allows.

use super::generator::{self, Language, System};
use super::soundness::Trial;
use super::support::{Visit, read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::analysis::partition::Place as Label;
use crate::budget::Budget;
use crate::meter;
use crate::nets::solvers::{self, Answer};
use crate::nets::spotlight::{Choice, Light, Meaning, Refinements, Release, RunProjection};
use crate::nets::spotlight::{Spotlight, SpotlightNet, Tag, Witness, questions};
use crate::nets::tests::allows;
use crate::nets::{Certificate, Net, Place, Reduction, Tokens, Transition, check};
use crate::program::Scope;
use crate::properties::monitor::{Monitor, Watched};
use crate::properties::{Assertion, Claim, Goal, Solution};
use crate::provers::{Decision, Methods, Verification};
use crate::semantics::{Configuration, Location, Marker, Name};
use fastrand::Rng;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

const WORK: u64 = 150_000;
/// Pairs of instances, and copies of ambients, multiply fast. A run is passed over if it has more
/// steps than this, summed over the choices of the lit instances.
const MOST_STEPS: usize = 60;

/// How often each thing that the trials are to cover was seen.
type Tally = BTreeMap<&'static str, u32>;

type State = (Tokens, i64);

/// The instance under each light.
type Lit = [Option<Marker>; 2];

/// Fires transitions that only follow out of dissolved ambients, until the threads are `wanted`.
fn settle(net: &SpotlightNet, (mut marking, mut value): State, wanted: &Tokens) -> Option<State> {
    let is_thread = |place: Place| !net.threads(place).is_empty();
    while marking.only(is_thread) != *wanted {
        let helps = |transition: &&Transition| {
            let (from, to) = (transition.takes.only(is_thread), transition.gives.only(is_thread));
            marking.covers(&transition.takes)
                && from.places().all(|place| marking.at(place) > wanted.at(place))
                && to.places().all(|place| marking.at(place) < wanted.at(place))
        };
        let all = net.net.transitions.iter().zip(&net.steps);
        let transition = all.filter(|it| it.1.parties.is_empty()).map(|it| it.0).find(helps)?;
        marking = marking.exchange(&transition.takes, &transition.gives);
        value += transition.gain;
    }
    Some((marking, value))
}

/// The markings and values that the net can be in after the run. Only flags, guards and ambients
/// that are taken together leave a choice. `None` if the second light does not go with the first.
fn simulate(
    trial: &Trial,
    net: &SpotlightNet,
    run: &[&Visit],
    lit: Lit,
) -> Option<BTreeSet<State>> {
    let start = &run[0].configuration;
    let mut projection = RunProjection::new(&trial.model.program, net.spotlight, &start.threads);
    let place = |projection: &RunProjection, thread| {
        net.place_of(&projection.thread(thread))
            .unwrap_or_else(|| trial.fail(&format!("{thread:?} has no place")))
    };
    let threads = |projection: &RunProjection, configuration: &Configuration| -> Option<Tokens> {
        configuration.threads.iter().map(|it| net.place_of(&projection.thread(it))).collect()
    };
    let is_thread = |place: Place| !net.threads(place).is_empty();
    assert_eq!(threads(&projection, start), Some(net.net.initial.only(is_thread)));
    let has_maker = net.spotlight.lights().any(|light| matches!(light.choice, Choice::Maker(_)));
    let mut states = BTreeSet::from([(net.net.initial.clone(), net.net.value)]);
    for visit in &run[1..] {
        let taken = visit.transitions.last().unwrap();
        let parties: Vec<_> = taken.used.iter().map(|thread| place(&projection, thread)).collect();
        projection.follow(taken, |_, marker| lit.iter().position(|&it| it == Some(marker)));
        let lights = lit.map(|lit| taken.markers.iter().any(|made| Some(made.0) == lit));
        let wanted = threads(&projection, &visit.configuration);
        let matching = net.net.transitions.iter().zip(&net.steps).filter(|(_, step)| {
            let is_taken = |(party, &(_, point)): (&(Place, _), &(_, _))| {
                party.1 == point || net.threads(party.0).len() > 1
            };
            // Two steps that differ only in which thread takes which branch are one transition.
            step.parties.iter().zip(taken.taken.iter()).all(is_taken)
                && step.parties.iter().map(|party| party.0).collect::<Tokens>()
                    == parties.iter().copied().collect()
                && step.lights.map(|party| party.is_some()) == lights
        });
        let next = matching.flat_map(|(transition, _)| {
            let enabled = states.iter().filter(|state| state.0.covers(&transition.takes));
            enabled.filter_map(|(marking, value)| {
                let marking = marking.exchange(&transition.takes, &transition.gives);
                settle(net, (marking, value + transition.gain), wanted.as_ref()?)
            })
        });
        states = next.collect();
        if states.is_empty() && has_maker && lights[0] {
            return None;
        }
        if states.is_empty() {
            let meaning = |place: &Place| net.threads(*place);
            trial.fail(&format!(
                "no transition stands for {:?} with {lit:?} lit under {:?}: it takes {:?} and leaves {wanted:?}",
                taken.taken,
                net.spotlight,
                parties.iter().map(meaning).collect::<Vec<_>>(),
            ));
        }
    }
    Some(states)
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

/// Whether the net, with these instances lit, speaks of this subject.
fn is_subject(
    trial: &Trial,
    net: &SpotlightNet,
    visit: &Visit,
    lit: Lit,
    watched: Watched,
) -> bool {
    let question = net.question;
    let [own, around] = question.tags(&trial.model.program).map(|tag| {
        Tag::LIGHTS.iter().position(|&it| it == tag).map_or(Some(Marker::EMPTY), |light| lit[light])
    });
    let is_own = |name: Name| Some(name.restriction) == question.focus && Some(name.marker) == own;
    let is_around = |location: Location| match location {
        None => question.ambient == Some(Label::Top),
        Some(id) => visit.configuration.thread(id).is_some_and(|ambient| {
            question.ambient == Some(Label::Ambient(ambient.offers[0]))
                && Some(ambient.marker) == around
        }),
    };
    match watched {
        Watched::Name(name) => is_own(name),
        Watched::At(channel, place) => {
            is_own(channel)
                && Some(place.restriction) == question.place
                && Some(place.marker) == around
        }
        Watched::Instance(marker) => {
            let mut names = visit.transitions.iter().flat_map(|transition| &transition.names);
            names.any(|&name| is_own(name) && name.marker == marker)
        }
        Watched::Inside(location) => is_around(location),
        Watched::In(channel, location) => is_own(channel) && is_around(location),
        Watched::All => true,
    }
}

/// Checks a run against the net with every choice of the instances, and gives the states that it ends in.
fn follow(
    trial: &Trial,
    claim: &Claim,
    net: &SpotlightNet,
    (visit, monitor, breaks): (&Visit, &Monitor, bool),
) -> BTreeSet<State> {
    let earlier = |visit: &&Visit| Some(&trial.visits[visit.parent?]);
    let mut run: Vec<_> = std::iter::successors(Some(visit), earlier).collect();
    run.reverse();
    let [firsts, seconds] = net.spotlight.0.map(|light| {
        let made = visit.transitions.iter().flat_map(|transition| &transition.markers);
        let own = made.filter(|made| light.is_some_and(|light| light.scope == made.1));
        own.map(|made| Some(made.0)).chain([None]).collect::<Vec<_>>()
    });
    let is_wide = net.spotlight.0[1].is_some() || trial.model.program.calculus.is_nested();
    if is_wide && firsts.len() * seconds.len() * run.len() > MOST_STEPS {
        return BTreeSet::new();
    }
    let counts_all = !net.spotlight.lights().any(|it| matches!(it.choice, Choice::Thread(..)));
    let goals = net.question.goals(claim);
    let sums: Vec<Vec<_>> = (goals.iter())
        .map(|goal| {
            let position = claim.counts().iter().position(|count| std::ptr::eq(count, goal.0));
            let sum = (position.unwrap(), goal.0);
            monitor.sums(&trial.model.program, sum, &visit.configuration).collect()
        })
        .collect();
    let (mut states, mut offenders, mut shown) = (BTreeSet::new(), Vec::new(), Vec::new());
    for &first in &firsts {
        let mut is_lit = false;
        for &second in seconds.iter().filter(|&&second| second.is_none() || second != first) {
            let lit = [first, second];
            let Some(reached) = simulate(trial, net, &run, lit) else { continue };
            let is_broken = reached.iter().any(|state| net.net.is_broken(&state.0, state.1));
            for (subject, (record, sum)) in sums.iter().take(1).flatten().enumerate() {
                if !is_subject(trial, net, visit, lit, record.watched) {
                    continue;
                }
                let is_missed = |((_, goal), sums): (&(_, &Goal), &Vec<(_, BigInt)>)| {
                    &sums[subject].1 * goal.sign > goal.bound
                };
                if goals.iter().zip(&sums).all(is_missed) {
                    offenders.push(record.watched);
                    shown.extend(is_broken.then_some(record.watched));
                }
                let value = sum * goals[0].1.sign + net.birth;
                let is_it = |state: &State| {
                    BigInt::from(state.1) == value && state.0.covers(&net.net.target)
                };
                if goals.len() == 1 && counts_all && !reached.iter().any(is_it) {
                    let text = &goals[0].0.sum;
                    trial.fail(&format!("`{text}` is {value}, but the net has {reached:?}"));
                }
            }
            if goals.is_empty() && breaks {
                offenders.push(Watched::All);
                shown.extend(is_broken.then_some(Watched::All));
            }
            is_lit = true;
            states.extend(reached);
        }
        if !is_lit {
            trial.fail(&format!("{first:?} cannot be lit under {:?}", net.spotlight));
        }
    }
    if let Some(missed) = offenders.iter().find(|offender| !shown.contains(offender)) {
        trial.fail(&format!("the net misses a breach by {missed:?} under {:?}", net.spotlight));
    }
    states
}

/// One of the question's own, or one with more lights.
fn any_spotlight(mut refinements: Refinements, own: Spotlight, rng: &mut Rng) -> Spotlight {
    let mut chosen = own;
    for _ in 0..rng.usize(..3) {
        refinements.extend(chosen, None);
        chosen =
            rng.choice(Vec::from_iter(std::iter::from_fn(|| refinements.pop()))).unwrap_or(chosen);
    }
    // A certificate may also give one light to a goal that takes two.
    if chosen.0[0] == chosen.0[1] && chosen != own && rng.bool() {
        chosen.0[1] = None;
    }
    chosen
}

/// What the trials are to cover, each with whether this net has it.
fn features(net: &SpotlightNet, states: &BTreeSet<State>) -> [(&'static str, bool); 11] {
    let has = |is_it: fn(Light) -> bool| net.spotlight.lights().any(is_it);
    let meanings = |marking: &Tokens| -> Vec<_> {
        marking.places().map(|place| &net.meanings[place.index()]).collect()
    };
    let holds = |is_it: fn(&Meaning) -> bool| {
        states.iter().any(|state| meanings(&state.0).into_iter().any(is_it))
    };
    let is_all_lit =
        |state: &State| !meanings(&state.0).iter().any(|it| matches!(it, Meaning::Unlit(_)));
    [
        ("nothing lit", net.spotlight == Spotlight::OFF),
        ("a lit subject", has(|light| light.choice == Choice::Subject)),
        ("descent", has(|light| light.witness() == Some(Witness::Ancestor))),
        ("a variable", has(|light| matches!(light.witness(), Some(Witness::Variable(_))))),
        ("a maker", has(|light| matches!(light.choice, Choice::Maker(_)))),
        ("two lit", net.spotlight.0[1].is_some() && states.iter().any(is_all_lit)),
        ("a birth", net.birth > 0),
        ("an ambient", holds(|meaning| matches!(meaning, Meaning::Subject))),
        ("a lower bound", !net.net.natural),
        ("a release", holds(|it| matches!(it, Meaning::Release(Release { point: None, .. })))),
        (
            "a counted release",
            holds(|it| matches!(it, Meaning::Release(Release { point: Some(_), .. }))),
        ),
    ]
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
    let own = rng.choice(question.spotlights(program, claim)).unwrap();
    let spotlight =
        any_spotlight(Refinements::new(program, claim, question, &invariants), own, rng);
    let build = || SpotlightNet::new(program, claim, question, spotlight, &invariants);
    let Some(net) = meter::limit(WORK, build).0 else { return };
    let mut states = BTreeSet::new();
    for (visit, (monitor, breaks)) in
        trial.visits.iter().zip(&monitors).filter(|_| rng.u32(..4) == 0)
    {
        states.extend(follow(trial, claim, &net, (visit, monitor, *breaks)));
    }
    for (feature, is_there) in features(&net, &states) {
        *tally.entry(feature).or_default() += u32::from(is_there);
    }
    let Some(highest) =
        states.iter().filter(|state| state.0.covers(&net.net.target)).map(|state| state.1).max()
    else {
        return;
    };
    for (net, certificate) in certificates(trial, &net.net, highest - 1, tally) {
        if !states.iter().all(|(marking, value)| {
            !net.is_broken(marking, *value) && allows(&net, &certificate, marking, *value)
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
        Methods {
            settings,
            extra: true,
            packed: 150,
            wants_tables: true,
            wants_fullest: false,
            configurations: 150,
        },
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
        let trial = Trial { model: read(&source, None), source, ..trial };
        let solutions = solve(&trial.model, &Settings { informed: true, ..Settings::default() });
        for assertion in &trial.model.assertions {
            nets_of(&trial, assertion, &solutions, rng, &mut tally);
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

const OF_AMBIENTS: [&str; 8] = [
    "linear",
    "forward",
    "backward",
    "a lit subject",
    "an ambient",
    "a lower bound",
    "a release",
    "proved by nets",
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
    trials_of(systems(20), |rng| generator::system(rng, Language::Ambients), &OF_AMBIENTS);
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
    trials_of(systems(20), |rng| generator::system(rng, Language::Bioambients), &OF_AMBIENTS);
}

#[test]
fn paths_of_capabilities() {
    trials_of(systems(12), |rng| generator::system(rng, Language::Paths), &["an ambient"]);
}

/// Random systems seldom make two scopes matter, or dissolve one of many ambients.
#[test]
fn systems_that_need_two_lights_or_a_counted_release() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/lights");
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let system = |rng: &mut Rng| {
        let source = std::fs::read_to_string(rng.choice(&paths).unwrap()).unwrap();
        // Random assertions speak of a restriction `a`.
        let text = source[..source.find(";\nassert").unwrap()].to_owned() + " | (new a) 0;\n";
        System { text, ..System::default() }
    };
    trials_of(systems(16), system, &["two lit", "a variable", "a maker", "a counted release"]);
}

/// A certificate may choose its lights as it likes.
#[test]
fn no_choice_of_lights_hides_a_breach_by_threads_of_two_instances() {
    let model = read("*(new a) a!^p[]; assert all: x[p] <= 1", None);
    let (program, claim) = (&model.program, &model.assertions[0].claim);
    let question = questions(program, claim).unwrap()[0];
    let light = Light { scope: Scope(1), choice: Choice::Thread(0, Witness::Ancestor) };
    for lights in [[Some(light), None], [Some(light); 2]] {
        let net = SpotlightNet::new(program, claim, question, Spotlight(lights), &[]).unwrap();
        assert!(
            matches!(solvers::backward(&net.net, &mut |_| true), Answer::Path(_)),
            "{lights:?}"
        );
    }
}
