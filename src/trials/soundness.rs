//! Every configuration visited, with its history counters, lies inside the result of every
//! partition, domain and switch, and no answer to an assertion contradicts it.

use super::generator::{self, Language, System};
use super::support::{Visit, read, solve, systems, visits};
use super::{names, questions};
use crate::analysis::contents::Components;
use crate::analysis::environment::Domain;
use crate::analysis::fixpoint::{Ending, Settings};
use crate::analysis::partition::census::census;
use crate::meter;
use crate::program::{Action, Pattern, Point, Program};
use crate::properties::monitor::Monitor;
use crate::properties::{Extent, Model, Solution};
use crate::protocols::Past;
use crate::semantics::{Machine, Marker, Name, Transition};
use crate::syntax::ast::{Calculus, Direction};
use fastrand::Rng;
use num_bigint::BigInt;
use std::collections::BTreeSet;

fn switches(rng: &mut Rng) -> Settings {
    let mut settings = Settings {
        domain: if rng.bool() { Domain::Labels } else { Domain::Markers },
        informed: rng.bool(),
        ..Settings::default()
    };
    match rng.u32(..6) {
        0 => settings.components = Components::Intervals,
        1 => settings.components = Components::Equalities,
        2 => settings.coalesced = false,
        3 => (settings.widening_delay, settings.max_iterates) = (None, Some(15)),
        4 => settings.widening_delay = Some(rng.usize(1..5)),
        _ => settings.thresholds = (0..5).filter(|_| rng.bool()).collect(),
    }
    settings
}

fn enclosed(solution: &Solution, machine: &Machine, visit: &Visit) -> Result<(), String> {
    let Solution { program, partition, iterates, .. } = solution;
    let ledger = &*visit.configuration.ledger;
    let births: Vec<_> =
        visit.transitions.iter().flat_map(|step| step.births.iter().cloned()).collect();
    let past = Past { markers: &machine.markers, births: &births, ledger };
    let allows = |point: Point, marker, names: &[Name]| {
        solution.atom(point).is_some_and(|atom| past.allows(atom, marker, names))
    };
    for thread in &visit.configuration.threads {
        if !thread.offers.iter().all(|&point| allows(point, thread.marker, &thread.environment)) {
            return Err(format!("the environments miss {thread:?}"));
        }
    }
    for (context, &name) in program.context.iter().cycle().zip(&ledger.known) {
        if !context
            .leak(name.restriction)
            .into_iter()
            .chain([context.point])
            .all(|point| allows(point, Marker::EMPTY, &[name]))
        {
            return Err(format!("the context knows {name:?}"));
        }
    }
    for class in census(
        program,
        partition,
        &iterates.steps,
        visit.transitions.iter().map(|step| &**step),
        &visit.configuration,
    ) {
        if class.unforeseen
            || !iterates
                .class(&class.unit, iterates.last())
                .is_some_and(|version| version.contents().contains(&class.counts))
        {
            return Err(format!("the contents of {:?} miss {:?}", class.unit, class.counts));
        }
    }
    Ok(())
}

fn observe(model: &Model, visits: &[Visit]) -> Vec<(bool, BTreeSet<BigInt>)> {
    let observed = model.assertions.iter().map(|assertion| {
        let (mut monitors, mut failed, mut sums) = (Vec::<Monitor>::new(), false, BTreeSet::new());
        for Visit { parent, configuration, transitions } in visits {
            let mut monitor = parent.map(|parent| monitors[parent].clone()).unwrap_or_default();
            failed |= monitor.advance(
                &model.program,
                &assertion.claim,
                transitions.last().unwrap(),
                configuration,
            );
            if let Some(count) = assertion.claim.count() {
                sums.extend(
                    monitor.sums(&model.program, (0, count), configuration).map(|sum| sum.1),
                );
            }
            monitors.push(monitor);
        }
        (failed, sums)
    });
    observed.collect()
}

fn rule(program: &Program, transition: &Transition) -> String {
    let step = transition.kind();
    let code = &program
        [step[if step.len() == 3 && program.calculus == Calculus::Ambients { 2 } else { 0 }]];
    let name = match &code.action {
        Action::Gesture(gesture, _) => return format!("{gesture:?}"),
        Action::Input { .. } if code.direction != Direction::Local => {
            return format!("from {:?}", code.direction);
        }
        Action::Go(_) => return "Go".into(),
        Action::Assume(_) => return "Assume".into(),
        Action::Expect { .. } => return "Expect".into(),
        Action::Case { .. } => return "Case".into(),
        Action::Output { .. } => return "taken".into(),
        _ if code.pattern.iter().any(Pattern::is_seal) => {
            return if step.len() == 1 { "given a seal" } else { "sent a seal" }.into();
        }
        Action::Input { .. } if step.len() == 1 => "given".into(),
        Action::Capability(capability, _) if code.label.contains('@') => {
            return format!("received {capability:?}");
        }
        _ if step.iter().any(|&point| program[point].label.contains('@')) => {
            return "unfolded".into();
        }
        _ if step.iter().any(|&point| program[point].condition.is_some()) => {
            return "guarded".into();
        }
        _ if program[code.site].points.len() > 1 => return "choice".into(),
        Action::Capability(capability, _) => format!("{capability:?}"),
        Action::Silent => "Silent".into(),
        Action::Call => "Call".into(),
        _ => "Input".into(),
    };
    format!("{}{name}", if code.resource { "*" } else { "" })
}

/// A system with random assertions, and what some of its runs show of them.
pub struct Trial {
    pub seed: u64,
    /// With its names hiding each other.
    pub source: String,
    pub model: Model,
    pub machine: Machine,
    pub visits: Vec<Visit>,
    /// For each assertion: whether it was seen to fail, and the values that its sum was seen to take.
    pub observed: Vec<(bool, BTreeSet<BigInt>)>,
}

impl Trial {
    /// `None` if the system has no point.
    pub fn new(rng: &mut Rng, seed: u64, system: &System) -> Option<Self> {
        let bare = Some(read(&system.text, None))
            .filter(|bare| bare.program.points.iter().any(|code| code.is_thread()))?;
        let steps = visits(&mut bare.machine(), &mut rng.clone());
        let steps: Vec<_> = steps[1..]
            .iter()
            .map(|visit| visit.transitions.last().unwrap().kind().to_vec())
            .collect();
        let mut walk = rng.clone();
        let plain =
            system.text.clone() + &questions::assertions(rng, system, &bare.program, &steps);
        let source = system.shadowed(&plain);
        let model = read(&source, None);
        if let Some(misread) = names::misread(&read(&plain, None), &model) {
            panic!("seed {seed}: `{misread}` is misread\n{source}");
        }
        let mut machine = model.machine();
        let visits = visits(&mut machine, &mut walk);
        Some(Self { seed, source, observed: observe(&model, &visits), model, machine, visits })
    }

    pub fn fail(&self, fault: &str) -> ! {
        panic!("seed {}: {fault}\n{}", self.seed, self.source)
    }

    pub fn check(&self, solution: &Solution, settings: &Settings) {
        let fail = |fault: &str| {
            self.fail(&format!("by {}, {settings:?}: {fault}", solution.partition.text))
        };
        if solution.invariant.is_none() {
            fail("the fixpoint is not confirmed");
        }
        let enclosed =
            self.visits.iter().try_for_each(|visit| enclosed(solution, &self.machine, visit));
        enclosed.unwrap_or_else(|fault| fail(&fault));
        for (assertion, (failed, sums)) in self.model.assertions.iter().zip(&self.observed) {
            let exceeds = |sign: i32| {
                let Some((count, seen)) =
                    assertion.claim.count().zip(sums.iter().map(|sum| sum * sign).max())
                else {
                    return false;
                };
                let question = solution.question(count, sign);
                let exact = question.subjects().map(|subject| subject.extent()).max();
                let hasty = question.subjects().map(|subject| subject.extent_or(&(&seen - 1)));
                exact.min(hasty.max()) < Some(Extent::AtMost(seen))
            };
            if (*failed && solution.proves(&assertion.claim)) || exceeds(1) || exceeds(-1) {
                fail(&format!("wrong about `{}`", assertion.text));
            }
        }
    }
}

/// A few systems that send paths would take minutes.
const MOST_WORK: u64 = 150_000_000;

fn trial(language: Language, seed: u64, rules: &mut BTreeSet<String>, given_up: &mut u64) {
    let rng = &mut Rng::with_seed(seed);
    let system = generator::system(rng, language);
    let Some(mut trial) = Trial::new(rng, seed, &system) else { return };
    let steps = trial.visits[1..].iter().map(|visit| visit.transitions.last().unwrap());
    rules.extend(steps.map(|step| rule(&trial.model.program, step)));
    let mut inverses = trial.visits.iter().flat_map(|visit| &visit.configuration.ledger.inverses);
    if inverses.any(|pair| pair.0 != pair.1) {
        rules.insert("made a key pair".into());
    }

    let informed = Settings { informed: true, ..Settings::default() };
    let all = [informed, Settings { domain: Domain::Labels, ..Settings::default() }, switches(rng)];
    let mut check = |trial: &Trial| {
        for settings in &all {
            let (solutions, cut) = meter::limit(MOST_WORK, || solve(&trial.model, settings));
            if cut {
                return *given_up += 1;
            }
            solutions
                .into_iter()
                .filter(|each| each.ending != Ending::OutOfIterates)
                .for_each(|each| trial.check(&each, settings));
        }
    };
    check(&trial);
    if !trial.model.program.calculus.is_nested() {
        // Keys can make a thread hold more names, so the runs are taken again.
        let keys = questions::keys(rng, &system, &read(&system.text, None).program);
        trial.model = read(&trial.source, Some(&system.shadowed(&keys)));
        if names::keys(&read(&system.text, Some(&keys))) != names::keys(&trial.model) {
            trial.fail(&format!("the keys `{keys}` are misread"));
        }
        trial.machine = trial.model.machine();
        trial.visits = visits(&mut trial.machine, rng);
        trial.observed = observe(&trial.model, &trial.visits);
        check(&trial);
    }
}

fn trials(language: Language, expected_rules: &[&str]) {
    let (mut rules, mut given_up) = (BTreeSet::new(), 0);
    (0..systems(60)).for_each(|seed| trial(language, seed, &mut rules, &mut given_up));
    println!("{given_up} systems took too long");
    assert!(10 * given_up < systems(60));
    assert_eq!(
        rules,
        expected_rules.iter().map(|&rule| rule.to_owned()).collect(),
        "the rules seen to fire"
    );
}

#[test]
fn the_core_calculus() {
    trials(Language::Core, &["Input", "*Input"]);
}

const WHOLE: [&str; 7] = ["Input", "*Input", "Silent", "Call", "choice", "guarded", "unfolded"];
const OPEN: [&str; 3] = ["given", "*given", "taken"];

#[test]
fn the_whole_language() {
    trials(Language::Whole, &WHOLE);
}

#[test]
fn open_systems() {
    trials(Language::Open, &[&WHOLE[..], &OPEN].concat());
}

#[test]
fn seals_and_facts() {
    let own =
        ["Input", "*Input", "guarded", "Assume", "Expect", "Case", "given a seal", "sent a seal"];
    trials(Language::Protocols, &[&own[..], &OPEN, &["made a key pair"]].concat());
}

#[test]
fn distributed_pi() {
    trials(Language::Dpi, &[&WHOLE[..], &OPEN, &["Go"]].concat());
}

#[test]
fn bioambients() {
    let own = ["Enter", "Exit", "Absorb", "from Sibling", "from Parent", "from Child"];
    trials(Language::Bioambients, &[&WHOLE[..], &own].concat());
}

#[test]
fn ambients() {
    trials(Language::Ambients, &["In", "Out", "Open", "*Open", "Input", "*Input", "Silent"]);
}

#[test]
fn capabilities_as_messages() {
    let rules = ["In", "Out", "Open", "Input", "*Input", "Silent", "guarded", "unfolded"];
    trials(
        Language::Paths,
        &[&rules[..], &["received In", "received Out", "received Open"]].concat(),
    );
}
