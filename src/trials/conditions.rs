//! Random conditions, against their truth tables.
//!
//! Each sum is measured on its own, and the connectives are applied here. The monitor must agree in
//! every configuration that is visited, and no prover may rule out what one of them shows.

use super::generator::{self, Language};
use super::named_points;
use super::questions::Sums;
use super::support::{Visit, read, solve, systems, visits};
use crate::analysis::fixpoint::Settings;
use crate::budget::Budget;
use crate::explore::Explorer;
use crate::meter;
use crate::nets::spotlight::questions;
use crate::properties::monitor::Monitor;
use crate::properties::{Claim, Model, Solution};
use crate::provers::{NetAnswer, NetPortfolio, search, search_packed};
use fastrand::Rng;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

const WORK: u64 = 150_000;

/// Something that a condition speaks of, and its value for each subject in each visit.
struct Measure {
    /// `None` if it could count a thread twice, and so is refused.
    sum: Option<String>,
    point: Option<String>,
    values: Vec<Vec<i64>>,
}

/// A condition as text, and its truth for each subject in each visit.
struct Formula {
    text: String,
    truths: Vec<Vec<bool>>,
}

fn atom(rng: &mut Rng, measure: &Measure) -> Formula {
    let of = |text: String, holds: &dyn Fn(i64) -> bool| Formula {
        text,
        truths: measure
            .values
            .iter()
            .map(|each| each.iter().map(|&value| holds(value)).collect())
            .collect(),
    };
    let sum = measure.sum.as_ref().filter(|_| measure.point.is_none() || rng.bool());
    let Some(sum) = sum else { return of(measure.point.clone().unwrap(), &|value| value > 0) };
    let seen = rng.choice(measure.values.concat()).unwrap_or(0);
    let (sign, mirrored, orders) = [
        ("<", ">", [true, false, false]),
        ("<=", ">=", [true, true, false]),
        ("=", "=", [false, true, false]),
        ("!=", "!=", [true, false, true]),
        (">=", "<=", [false, true, true]),
        (">", "<", [false, false, true]),
    ][rng.usize(..6)];
    let text = if rng.bool() {
        format!("{sum} {sign} {seen}")
    } else {
        format!("{seen} {mirrored} {sum}")
    };
    of(text, &|value| orders[((value - seen).signum() + 1) as usize])
}

fn formula(rng: &mut Rng, measures: &[Measure], depth: usize) -> Formula {
    let part = |rng: &mut Rng| match rng.usize(..depth) {
        0 => {
            let measure = &measures[rng.usize(..measures.len())];
            atom(rng, measure)
        }
        depth => {
            let Formula { text, truths } = formula(rng, measures, depth);
            Formula { text: format!("({text})"), truths }
        }
    };
    let (left, right) = (part(rng), part(rng));
    let (before, word, join): (_, _, fn(bool, bool) -> bool) = match rng.u32(..5) {
        0 | 1 => ("", "and", |a, b| a && b),
        2 => ("", "or", |a, b| a || b),
        3 => ("", "implies", |a, b| !a || b),
        _ => ("not ", "and", |a, b| !a && b),
    };
    let of_visit =
        |(a, b): (&Vec<bool>, &Vec<bool>)| a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect();
    Formula {
        text: format!("{before}{} {word} {}", left.text, right.text),
        truths: left.truths.iter().zip(&right.truths).map(of_visit).collect(),
    }
}

/// For each visit, the monitor and whether the claim is broken. Points are numbered alike whatever is asserted.
fn monitored(model: &Model, claim: &Claim, visits: &[Visit]) -> Vec<(Monitor, bool)> {
    let mut all = Vec::<(Monitor, bool)>::new();
    for Visit { parent, configuration, transitions } in visits {
        let mut monitor = parent.map(|parent| all[parent].0.clone()).unwrap_or_default();
        let is_broken =
            monitor.advance(&model.program, claim, transitions.last().unwrap(), configuration);
        all.push((monitor, is_broken));
    }
    all
}

/// The system with one assertion for each sum, the subject, and the sums.
fn measures(rng: &mut Rng, language: Language) -> Option<(String, String, Rng, Vec<Measure>)> {
    let mut system = generator::system(rng, language);
    // Fewer restrictions are then made again and again, so that more systems can be packed.
    system.text = system.text.replace("*(new unused) ", "");
    let (bare, walk) = (read(&system.text, None), rng.fork());
    bare.program.points.iter().find(|code| code.is_thread())?;
    let seen = visits(&mut bare.machine(), &mut walk.clone());
    if language == Language::Whole && rng.bool() {
        let file = crate::syntax::parse(&system.text, None).unwrap().file;
        let words = named_points::words(&file);
        let reads = |claim: String| {
            crate::api::read_model(&format!("{}{claim}", system.text), None, None, false).is_ok()
        };
        let of_word = |word: String| {
            let count = |visit: &Visit| {
                named_points::count(&file, &bare.program, &word, &visit.configuration)
            };
            let values = seen.iter().map(|visit| vec![count(visit) as i64]).collect();
            let sum = Some(format!("x[{word}]")).filter(|sum| reads(format!("assert {sum} = 0;")));
            reads(format!("assert never {word};")).then_some(Measure {
                sum,
                point: Some(word),
                values,
            })
        };
        let measures: Vec<_> =
            (0..4).filter_map(|_| rng.choice(&words).cloned().and_then(of_word)).collect();
        return (!measures.is_empty()).then_some((system.text, "all".into(), walk, measures));
    }
    let steps: Vec<_> =
        seen[1..].iter().map(|visit| visit.transitions.last().unwrap().kind().to_vec()).collect();
    let sums = Sums::new(rng, &system, &bare.program);
    let sum = |rng: &mut Rng| {
        if rng.u32(..4) == 0 { sums.sum(rng, &steps) } else { sums.counter(rng, &steps) }
    };
    let texts: Vec<_> = (0..4).map(|_| sum(rng)).collect();
    let claims: String =
        texts.iter().map(|sum| format!("assert {}: {sum} <= 0;\n", sums.subject)).collect();
    let source = system.text.clone() + &claims;
    let model = read(&source, None);
    let seen = visits(&mut model.machine(), &mut walk.clone());
    let counts = model.assertions.iter().filter_map(|it| Some((&it.claim, it.claim.count()?)));
    let measures = counts.zip(texts).map(|((claim, count), sum)| {
        let of_visit = |((monitor, _), visit): (&(Monitor, bool), &Visit)| {
            let sums = monitor.sums(&model.program, (0, count), &visit.configuration);
            sums.map(|sum| sum.1.to_i64().unwrap()).collect()
        };
        let values = monitored(&model, claim, &seen).iter().zip(&seen).map(of_visit).collect();
        Measure { sum: Some(sum), point: None, values }
    });
    Some((source, sums.subject.clone(), walk, measures.collect()))
}

fn trial(language: Language, seed: u64, tally: &mut BTreeMap<&'static str, u32>) {
    let rng = &mut Rng::with_seed(seed);
    let Some((mut source, subject, mut walk, measures)) = measures(rng, language) else { return };
    // The visits that break each assertion. Those that few break are the hardest to tell from true ones.
    let mut claims: Vec<(String, Vec<bool>)> = (0..24)
        .map(|_| {
            let Formula { text, truths } = formula(rng, &measures, 2);
            let (mode, breaking) =
                [("", false), ("never ", true), ("reachable ", true)][rng.usize(..3)];
            let about =
                if subject == "all" && rng.bool() { String::new() } else { format!("{subject}: ") };
            (
                format!("assert {mode}{about}{text};\n"),
                truths.iter().map(|each| each.contains(&breaking)).collect(),
            )
        })
        .collect();
    claims.sort_by_key(|claim| claim.1.iter().filter(|&&is_broken| is_broken).count());
    let unbroken = claims.iter().take_while(|claim| !claim.1.contains(&true)).count();
    claims.drain(..unbroken.saturating_sub(3));
    source.extend(claims.iter().map(|claim| claim.0.as_str()));
    let model = read(&source, None);
    let seen = visits(&mut model.machine(), &mut walk);
    let settings = Settings { informed: rng.bool(), ..Settings::default() };
    let solutions = meter::limit(20 * WORK, || solve(&model, &settings));
    let solutions = if solutions.1 { Vec::new() } else { solutions.0 };
    let invariants: Vec<_> =
        solutions.iter().filter_map(Solution::known_invariant).filter(|_| rng.bool()).collect();

    let assertions = &model.assertions[model.assertions.len() - claims.len()..];
    for (position, (assertion, (text, expected))) in assertions.iter().zip(&claims).enumerate() {
        let (claim, fault) =
            (&assertion.claim, |what: &str| format!("seed {seed}: {what}: {text}\n{source}"));
        let found: Vec<_> = monitored(&model, claim, &seen).iter().map(|each| each.1).collect();
        assert!(found == *expected, "{}", fault("the monitor disagrees"));
        *tally.entry("named").or_default() += u32::from(measures[0].point.is_some());
        if position >= 6 {
            continue;
        }
        let explorer = || Explorer::new(model.machine(), Some(claim));
        let by_nets = questions(&model.program, claim).map(|questions| {
            let portfolio =
                NetPortfolio { model: &model, claim, invariants: &invariants, work: WORK };
            meter::limit(3 * WORK, || portfolio.answer(&questions, &mut |_| !meter::is_over())).0
        });
        let plain = search(&model, assertion, 30, None, &mut Budget::new(None, &mut |_| {}));
        let packed = search_packed(&mut explorer(), 300, &mut |_| true);
        let proofs = [
            ("analysis", solutions.iter().any(|solution| solution.proves(claim))),
            ("nets", matches!(by_nets, Some(NetAnswer::Holds(_)))),
            ("plain", plain.0.exhaustive),
            ("packed", packed.as_ref().is_some_and(|packed| packed.0.exhaustive)),
        ];
        let planned = if let Some(NetAnswer::Run(run)) = by_nets { Some(run) } else { None };
        *tally.entry("planned").or_default() += u32::from(planned.is_some());
        let runs: Vec<_> =
            [planned, plain.1, packed.and_then(|packed| packed.1)].into_iter().flatten().collect();
        for run in &runs {
            assert!(
                explorer().replay(run).is_some_and(|end| end.is_broken),
                "{}",
                fault("a run is wrong")
            );
        }
        for (prover, _) in proofs.into_iter().filter(|proof| proof.1) {
            assert!(!expected.contains(&true) && runs.is_empty(), "{}", fault(prover));
            *tally.entry(prover).or_default() +=
                u32::from(claim.cases().iter().any(|case| case.len() > 1));
        }
    }
}

fn trials(languages: &[Language], expected: &[&str]) {
    let mut tally = BTreeMap::new();
    for (seed, &language) in (0..systems(60)).zip(languages.iter().cycle()) {
        trial(language, seed, &mut tally);
    }
    println!("{tally:?}");
    for thing in expected {
        assert!(tally.get(thing) >= Some(&3), "the trials hardly saw {thing}: {tally:?}");
    }
}

#[test]
fn on_channels() {
    use Language::{Core, Dpi, Open, Whole};
    trials(
        &[Whole, Core, Whole, Dpi, Whole, Open],
        &["named", "analysis", "nets", "planned", "plain", "packed"],
    );
}

#[test]
fn on_ambients() {
    trials(&[Language::Ambients, Language::Bioambients], &["analysis", "plain"]);
}
