//! How many tight true claims on an infinite system are left unknown.
//!
//! A finite random system is explored in full, which gives the true maximum of the threads at each
//! point and at all of them together, for each kind of subject. Replicated with all its names private, it has no end of
//! configurations and the same maxima. Those are put to the analysis and the nets.

use super::generator::{self, Language};
use super::support::{explore_in_full, read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::analysis::partition::Place;
use crate::meter;
use crate::nets::spotlight::questions;
use crate::program::{Point, Variable};
use crate::properties::{Claim, Count, Goal, Model, Solution, Subject};
use crate::provers::{NetAnswer, NetPortfolio};
use crate::semantics::{Location, Move, Name};
use crate::syntax::ast::Calculus;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

/// That of one solver, in the second of the default rounds.
const WORK: u64 = 25_000_000;

/// A subject with a channel, a place of D-π, an ambient, or two of these.
type Parts<N, A> = (Option<N>, Option<N>, Option<A>);

/// A subject, and the point whose threads are counted. With none, those of all points are.
type Sum<N, A> = (Parts<N, A>, Option<Point>);

/// The system under a replication. No two copies can meet.
fn replicated(rng: &mut Rng, language: Language) -> String {
    let text = generator::system(rng, language).text.replace("public *;\n", "");
    // Definitions use the free name, which each copy now makes for itself.
    let text = text.replace("D0(", "D0(g, ").replace("D1(", "D1(g, ");
    let (head, system) = text.split_at(text.find("(new a, b)").unwrap());
    let system = system.trim_end().trim_end_matches(';');
    match language {
        // Messages have no channel, so each copy needs an ambient to itself.
        Language::Ambients => format!("{head}!(new g, wall) wall[{system}];"),
        _ => format!("{head}*(new g) {system};"),
    }
}

/// Those that are not 0, in one copy. `None` if that is too large to explore, or too small to be a test.
fn maxima(model: &Model) -> Option<BTreeMap<Sum<Variable, Point>, u32>> {
    let (mut machine, program) = (model.machine(), &model.program);
    let start = machine.start().0;
    let copy = machine.moves(&start, 1).pop()?;
    let start = machine.fire(&start, &copy).0;
    let in_one_copy = |step: &Move| step[0].1 != copy[0].1;
    let mut maxima = BTreeMap::new();
    for configuration in explore_in_full(model, &mut machine, start, (300, 30), in_one_copy)? {
        let mut counts = BTreeMap::<Sum<Name, _>, u32>::new();
        for thread in &configuration.threads {
            let place = thread.place(program).filter(|it| Some(it.restriction) != program.home);
            let location: Location = thread.location;
            for &point in thread.offers.iter().filter(|&&point| !program[point].auxiliary) {
                let channel = thread.channel(program, point);
                let channel = channel.filter(|_| program.calculus != Calculus::Ambients);
                let subjects =
                    [(channel, None, None), (None, place, location), (channel, place, location)];
                for subject in
                    BTreeSet::from(subjects).into_iter().filter(|it| *it != (None, None, None))
                {
                    *counts.entry((subject, Some(point))).or_default() += 1;
                    *counts.entry((subject, None)).or_default() += 1;
                }
            }
        }
        for (((channel, place, location), point), count) in counts {
            let [channel, place] = [channel, place].map(|name| name.map(|it| it.restriction));
            let ambient = location.map(|id| configuration.thread(id).unwrap().offers[0]);
            let most = maxima.entry(((channel, place, ambient), point)).or_default();
            *most = count.max(*most);
        }
    }
    Some(maxima)
}

fn claim(model: &Model, (parts, point): Sum<Variable, Point>, bound: u32) -> Claim {
    let subject = match parts {
        (Some(channel), Some(place), _) => Subject::NamesAt(vec![channel], vec![place]),
        (Some(channel), _, Some(around)) => {
            Subject::NamesIn(vec![channel], vec![Place::Ambient(around)])
        }
        (Some(channel), ..) => Subject::Names(vec![channel]),
        (_, Some(place), _) => Subject::Places(vec![place]),
        (.., ambient) => Subject::Ambient(ambient.into_iter().map(Place::Ambient).collect(), None),
    };
    let program = &model.program;
    let is_counted = |&own: &Point| {
        point.map_or(!program[own].auxiliary, |point| point == own)
            && (parts.0.is_none() || program[own].channel().is_some())
    };
    let count = Count::of_threads(program, subject, program.all_points().filter(is_counted));
    Claim::Count(Count { goals: vec![Goal { sign: 1, bound: bound.into() }], ..count })
}

/// Fails if so many in a hundred, or more, are unknown.
fn measure(language: Language, ceiling: u32) {
    let models = (0..).map(|seed| {
        let source = replicated(&mut Rng::with_seed(seed), language);
        let model = read(&source, None);
        Some((maxima(&model)?, model, source))
    });
    let (mut claims, mut past_analysis, mut unknown) = (0, 0, 0);
    for (maxima, model, source) in models.flatten().take(systems(10) as usize) {
        let solutions = solve(&model, &Settings { informed: true, ..Settings::default() });
        let invariants: Vec<_> = solutions.iter().filter_map(Solution::known_invariant).collect();
        let by_nets = |claim: &Claim| {
            let portfolio =
                NetPortfolio { model: &model, claim, invariants: &invariants, work: WORK };
            let questions = questions(&model.program, claim).unwrap();
            let answer = || portfolio.answer(&questions, &mut |_| !meter::is_over());
            meter::limit(5 * WORK, answer).0
        };
        for (counter, most) in maxima {
            claims += 1;
            let tight = claim(&model, counter, most);
            if solutions.iter().any(|solution| solution.proves(&tight)) {
                continue;
            }
            past_analysis += 1;
            match by_nets(&tight) {
                NetAnswer::Holds(_) => {
                    let lower = by_nets(&claim(&model, counter, most - 1));
                    assert!(
                        !matches!(lower, NetAnswer::Holds(_)),
                        "{counter:?} < {most}\n{source}"
                    );
                }
                NetAnswer::Run(_) => panic!("{counter:?} > {most}\n{source}"),
                NetAnswer::Neither { .. } => {
                    unknown += 1;
                    println!("unknown: {counter:?} <= {most}\n{source}");
                }
            }
        }
    }
    let share =
        |count: u32| format!("{count} ({:.1}%)", 100.0 * f64::from(count) / f64::from(claims));
    println!(
        "{claims} claims: the analysis leaves {}, and the nets {}",
        share(past_analysis),
        share(unknown)
    );
    assert!(unknown * 100 < claims * ceiling, "{unknown} of {claims} are unknown");
}

#[test]
fn the_pi_calculus() {
    measure(Language::Whole, 5);
}

#[test]
fn distributed_pi() {
    measure(Language::Dpi, 5);
}

#[test]
fn ambients() {
    measure(Language::Ambients, 5);
}

#[test]
fn bioambients() {
    measure(Language::Bioambients, 5);
}
