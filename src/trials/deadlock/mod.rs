//! Holds each way of deciding `never stuck` to an answer that shares no code with it.

mod oracle;
mod systems;
mod tampering;

use super::generator::{Language, system};
use super::support::{read, solve, systems as count};
use crate::analysis::fixpoint::Settings;
use crate::deadlock::certificate::{Age, Proof};
use crate::deadlock::net::StepNets;
use crate::deadlock::refutation::{Deadlock, Judge, at_random};
use crate::deadlock::{check, graph, prove, scoped};
use crate::explore::{Limits, PlainLimits, SmallScope};
use crate::meter;
use crate::program::Point;
use crate::properties::Model;
use crate::properties::kinds::NeverStuck;
use fastrand::Rng;
use oracle::{Oracle, Truth};

/// What each prover says of one claim.
struct Answers {
    /// Whether a whole state graph shows no stuck thread.
    by_graph: Vec<bool>,
    deadlocks: Vec<Deadlock>,
    is_refuted_by_runs: bool,
    proof: Option<Proof>,
    /// Whether a scope of 1 is found to have no stuck thread, if it is exhausted.
    in_scope: Option<bool>,
}

fn answers(model: &Model, watched: &NeverStuck, source: &str) -> Answers {
    let (judge, mut by_graph, mut deadlocks) = (Judge::new(model, watched), Vec::new(), Vec::new());
    let (states, bytes, sizes) = (600, usize::MAX, PlainLimits { threads: 30_000, moves: 2_000 });
    let packed = graph::packed((&judge, false), Limits { states, bytes, proceed: &mut |_| true });
    let plain =
        graph::plain((&judge, false), sizes, Limits { states, bytes, proceed: &mut |_| true });
    for graph in packed.into_iter().chain(plain) {
        if graph.exploration.exhaustive {
            assert_ne!(graph.is_free, graph.deadlock.is_some(), "a graph has no answer:\n{source}");
            by_graph.push(graph.is_free);
        }
        deadlocks.extend(graph.deadlock);
    }
    let (run, _) = meter::limit(3_000_000, || at_random(&judge, 6, 50_000, &mut |_| true));
    let is_refuted_by_runs = run.is_some();
    deadlocks.extend(run);
    let limits = &mut Limits { states: 100, bytes, proceed: &mut |_| !meter::is_over() };
    let (scope, _) = meter::limit(300_000, || scoped::within(&judge, 1, 50_000, limits));
    let in_scope = scope.as_ref().map(|scope| scope.free == 1);
    deadlocks.extend(scope.and_then(|scope| scope.deadlock));

    let is_open = model.program.context.is_some();
    let solutions = if is_open { solve(model, &Settings::default()) } else { Vec::new() };
    let invariants: Vec<_> = solutions.iter().filter_map(|it| it.known_invariant()).collect();
    let nets = StepNets::new(&model.program, watched, &invariants);
    let proof = meter::limit(2_000_000, || prove(&nets)).0.ok();
    if let Some(proof) = &proof {
        assert_eq!(check(&nets, proof), Ok(()), "{proof:?}\n{source}");
        assert!(
            deadlocks.is_empty(),
            "{:?} is both proved and refuted:\n{source}",
            watched.points()
        );
    }
    for deadlock in &deadlocks {
        Oracle::new(model).assert_never_moves(deadlock, source);
    }
    Answers { by_graph, deadlocks, is_refuted_by_runs, proof, in_scope }
}

/// `no deadlock`, and `never stuck` of a point where a thread was seen to be, and of one where none was.
fn claims(model: &Model, seen: &Truth, rng: &mut Rng) -> Vec<NeverStuck> {
    let is_stuck = |point: &Point| seen.stuck.iter().any(|offers| offers.contains(point));
    let (stuck, free): (Vec<_>, Vec<_>) = seen.reached.iter().copied().partition(is_stuck);
    let single = [stuck, free].into_iter().filter_map(|points| rng.choice(points));
    let single = single.map(|point| NeverStuck::only(vec![point]));
    single.chain([NeverStuck::all_but(&model.program, Vec::new())]).collect()
}

#[derive(Debug, Default)]
struct Tally {
    claims: usize,
    holding: usize,
    /// With no help from a state graph.
    decided: usize,
}

/// Asks the same of a finite system and of `wrap` of it, which adds to its text only at the end.
fn trial(seeds: u64, make: impl Fn(&mut Rng) -> String, wrap: impl Fn(&str) -> String) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let source = make(&mut rng);
        let model = read(&source, Some("nothing"));
        let Some(truth) = Oracle::new(&model).whole() else { continue };
        let wrapped = wrap(&source);
        let endless = read(&wrapped, None);
        for claim in claims(&model, &truth, &mut rng) {
            let holds = !truth.stuck.iter().any(|offers| claim.covers(offers));
            let same = |&point: &Point| {
                let label = &model.program[point].label;
                endless.program.all_points().find(|&it| endless.program[it].label == *label)
            };
            let mut points: Vec<_> = claim.points().iter().filter_map(same).collect();
            points.sort();
            let twin = NeverStuck::only(points);
            let (finite, other) =
                (answers(&model, &claim, &source), answers(&endless, &twin, &wrapped));
            for (answers, source) in [(&finite, &source), (&other, &wrapped)] {
                let context = format!("seed {seed}, points {:?}:\n{source}", claim.points());
                assert!(answers.by_graph.iter().all(|&is_free| is_free == holds), "{context}");
                assert!(answers.deadlocks.is_empty() || !holds, "falsely violated, {context}");
                assert!(answers.proof.is_none() || holds, "falsely proved, {context}");
                // One copy of such a system is all of it.
                if !SmallScope::applies_to(&model.program) {
                    assert!(answers.in_scope != Some(!holds), "wrong in a scope, {context}");
                }
            }
            assert!(!finite.by_graph.is_empty(), "a finite system is not decided:\n{source}");
            tally.claims += 1;
            tally.holding += usize::from(holds);
            tally.decided += usize::from(other.proof.is_some() || other.is_refuted_by_runs);
        }
    }
    println!("{tally:?}");
    let fewest = tally.claims / 10;
    assert!(tally.claims as u64 > seeds / 3, "too few systems are finite: {tally:?}");
    assert!(
        tally.holding > fewest && tally.claims - tally.holding > fewest,
        "one-sided: {tally:?}"
    );
    tally
}

/// The system, with `part` beside it.
fn beside(part: &'static str) -> impl Fn(&str) -> String {
    move |source| format!("{} | {part};\n", source.trim_end().trim_end_matches(';'))
}

const ENDLESS: &str = "*^endless (new e)(e!^send[] | e?^receive[])";

fn assert_mostly_decided(tally: Tally) {
    assert!(10 * tally.decided >= 9 * tally.claims, "{tally:?}");
}

#[test]
fn terms_of_the_pi_calculus_beside_an_endless_part() {
    assert_mostly_decided(trial(
        count(80),
        |rng| system(rng, Language::Whole).text,
        beside(ENDLESS),
    ));
}

#[test]
fn terms_of_dpi_beside_an_endless_part() {
    assert_mostly_decided(trial(count(80), |rng| system(rng, Language::Dpi).text, beside(ENDLESS)));
}

#[test]
fn open_terms_beside_an_endless_part() {
    assert_mostly_decided(trial(
        count(80),
        |rng| system(rng, Language::Open).text,
        beside(ENDLESS),
    ));
}

#[test]
fn users_of_locks_beside_an_endless_part() {
    assert_mostly_decided(trial(count(50), systems::locks, beside(ENDLESS)));
}

#[test]
fn any_number_of_copies_of_users_of_locks() {
    let copies = |source: &str| source.replace("\n(new", "\n*^copies (new");
    assert_mostly_decided(trial(count(50), systems::locks, copies));
}

/// Beside an endless part, these can only be refuted.
#[test]
fn ambients_beside_an_endless_part() {
    let parts = [
        (Language::Ambients, "!^endless (new e) e^room[]"),
        (Language::Paths, "!^endless (new e) e^room[]"),
        (Language::Bioambients, ENDLESS),
    ];
    for (language, part) in parts {
        let tally = trial(count(80), |rng| system(rng, language).text, beside(part));
        assert!(10 * tally.decided >= 9 * (tally.claims - tally.holding), "{tally:?}");
    }
}

/// These have no exact answer, so each prover is held to the others and to what a search can see.
#[test]
fn endless_terms_are_not_both_proved_and_refuted() {
    let (mut proved, mut refuted) = (0, 0);
    for language in
        [Language::Core, Language::Whole, Language::Dpi, Language::Open, Language::Protocols]
    {
        for seed in 0..count(20) {
            let mut rng = Rng::with_seed(seed);
            let source = system(&mut rng, language).text;
            let model = read(&source, Some("nothing"));
            let seen = Oracle::new(&model).sampled(&mut rng);
            for claim in claims(&model, &seen, &mut rng) {
                let answers = answers(&model, &claim, &source);
                let is_false = seen.stuck.iter().any(|offers| claim.covers(offers));
                assert!(answers.proof.is_none() || !is_false, "{:?}:\n{source}", claim.points());
                proved += usize::from(answers.proof.is_some());
                refuted += usize::from(answers.is_refuted_by_runs);
            }
        }
    }
    assert!(proved > 20 && refuted > 20, "{proved} proved, {refuted} refuted");
}

#[test]
fn induction_on_age_proves_no_chain_that_can_be_stuck() {
    let (mut older, mut younger, mut flawed) = (0, 0, 0);
    for seed in 0..count(80) {
        let mut rng = Rng::with_seed(seed);
        let source = systems::chain(&mut rng);
        let model = read(&source, None);
        let claim = NeverStuck::all_but(&model.program, Vec::new());
        let seen = Oracle::new(&model).sampled(&mut rng);
        let is_false = seen.stuck.iter().any(|offers| claim.covers(offers));
        flawed += usize::from(is_false);
        if let Some(proof) = answers(&model, &claim, &source).proof {
            assert!(!is_false, "seed {seed} is falsely proved:\n{source}");
            let uses = |age| proof.lemmas.iter().any(|it| it.method.induction == Some(age));
            older += usize::from(uses(Age::Older));
            younger += usize::from(uses(Age::Younger));
        }
    }
    println!("{older} on older names, {younger} on younger, {flawed} flawed");
    assert!(older >= 3 && younger >= 3 && flawed >= 10, "{older}, {younger}, {flawed}");
}
