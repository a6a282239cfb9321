//! The searches that leave out the steps that commute, against one that takes every step.

use super::generator::{self, Language};
use super::nets::tightened;
use super::soundness::Trial;
use super::support::{read, systems};
use crate::explore::{Detail, Explorer, Independent, Limits, Plain, PlainLimits, breadth_first};
use crate::properties::{Claim, Model};
use crate::semantics::{Move, ThreadId};
use fastrand::Rng;
use std::ops::ControlFlow;

const MOST_STATES: usize = 250;

#[derive(Default)]
struct Found {
    /// For each state: its run, and the sites of its threads with those of the ambients around them.
    states: Vec<(Vec<Move>, Vec<[u32; 2]>)>,
    violation: Option<Vec<Move>>,
    /// Those of each state, if the search followed them to its end.
    idle: Option<Vec<Vec<ThreadId>>>,
    is_whole: bool,
    steps_taken: usize,
}

fn find(model: &Model, claim: Option<&Claim>, is_reduced: bool, detail: Detail) -> Found {
    let independent = Independent::new(&model.program, claim);
    let mut explorer = Explorer::new(model.machine(), claim);
    if is_reduced {
        explorer.policy = Some(&independent);
    }
    let mut space =
        Plain::new(&mut explorer, PlainLimits { threads: usize::MAX, moves: 200 }, detail);
    let (mut outlines, mut steps_taken) = (vec![Vec::new()], 0);
    let limits = Limits { states: MOST_STATES, bytes: usize::MAX, proceed: &mut |_| true };
    let exploration = breadth_first(&mut space, limits, |edge, step| {
        let configuration = &step.state.configuration;
        let around = |location: Option<_>| Some(configuration.thread(location?)?.site.0);
        let threads = configuration.threads.iter();
        let mut outline: Vec<_> =
            threads.map(|it| [it.site.0, around(it.location).unwrap_or(u32::MAX)]).collect();
        outline.sort();
        if edge.is_new {
            outlines.push(outline);
        }
        steps_taken += 1;
        ControlFlow::Continue(())
    });
    let (count, is_whole) = (outlines.len(), exploration.stop.is_none());
    let idle =
        space.thread_graph().filter(|_| is_whole).and_then(|graph| graph.idle(count, |_| true));
    let idle = idle
        .map(|idle| (0..count as u32).map(|at| idle.of(at).map(|it| it.id).collect()).collect());
    let states = (0..).zip(outlines).map(|(at, outline)| (space.run_to(at), outline)).collect();
    Found { states, violation: space.violation, idle, is_whole, steps_taken }
}

#[derive(Debug, Default)]
struct Tally {
    searches: usize,
    /// Those that differ because one state had two fingerprints.
    excused: usize,
    left_out: usize,
}

impl Tally {
    fn compare(&mut self, source: &str, model: &Model, claim: Option<&Claim>, is_reduced: bool) {
        let all = find(model, claim, is_reduced, Detail::Steps);
        for detail in [Detail::States, Detail::Threads] {
            let some = find(model, claim, is_reduced, detail);
            self.searches += 1;
            match (0..all.states.len()).find(|&at| some.states.get(at) != Some(&all.states[at])) {
                Some(at) => {
                    let is_like = |earlier: &(_, _)| earlier.1 == all.states[at].1;
                    assert!(all.states[..at].iter().any(is_like), "a state is missed:\n{source}");
                    self.excused += 1;
                }
                None if all.is_whole || all.violation.is_some() => {
                    assert_eq!(some.violation, all.violation, "{source}");
                    assert_eq!(some.is_whole, all.is_whole, "{source}");
                    assert!(detail == Detail::States || some.idle == all.idle, "{source}");
                    self.left_out += all.steps_taken - some.steps_taken;
                }
                None => {}
            }
        }
    }
}

fn trials(languages: &[Language]) {
    let mut tally = Tally::default();
    for (seed, &language) in (0..systems(60)).zip(languages.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let system = generator::system(rng, language);
        let Some(trial) = Trial::new(rng, seed, &system) else { continue };
        let source = tightened(&trial, rng).0;
        let model = read(&source, None);
        let claim = rng.choice(&model.assertions).map(|assertion| &assertion.claim);
        for (claim, is_reduced) in [(None, false), (None, true), (claim, rng.bool())] {
            tally.compare(&source, &model, claim, is_reduced);
        }
    }
    assert!(
        tally.left_out > tally.searches / 4 && 20 * tally.excused < tally.searches,
        "{tally:?}"
    );
}

#[test]
fn channels_and_places() {
    trials(&[Language::Whole, Language::Plain, Language::Dpi]);
}

#[test]
fn ambients() {
    trials(&[Language::Ambients, Language::Bioambients, Language::Paths]);
}

/// In each, two steps are open before and after each other, and their order matters.
#[test]
fn moves_of_one_ambient() {
    for source in [
        "calculus ambients; a[in b | in c] | b[in c] | c[in b] | open a | open b",
        "calculus ambients; a[b[out a | in c] | c[out a] | in d | in e] | d[in e] | e[] | open d",
        "calculus ambients; r[a[in b.out b | out r] | b[out r.in a]] | open r | (new k) k[in r.in a]",
    ] {
        let mut tally = Tally::default();
        tally.compare(source, &read(source, None), None, false);
        assert!(tally.left_out > 0 && tally.excused == 0, "{tally:?}: {source}");
    }
}
