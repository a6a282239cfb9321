//! How often the analysis gives the true maximum of outputs, and of inputs, on a channel.

use super::generator::{self, Language};
use super::support::{explore_in_full, read, solve, systems};
use crate::analysis::fixpoint::Settings;
use crate::meter;
use crate::nets::spotlight::questions;
use crate::program::Variable;
use crate::properties::{Claim, Count, Extent, Goal, Model, Solution, Subject};
use crate::provers::{NetAnswer, NetPortfolio};
use std::collections::BTreeMap;

/// The maxima that are not 0, by restriction and by whether they are of outputs. `None` if the
/// system is too large to explore in full, or too small to be a test.
fn maxima(model: &Model) -> Option<BTreeMap<(Variable, bool), u32>> {
    let (mut machine, program) = (model.machine(), &model.program);
    let start = machine.start().0;
    let mut maxima = BTreeMap::new();
    for configuration in explore_in_full(model, &mut machine, start, (2000, 40), |_| true)? {
        let mut counts = BTreeMap::<_, u32>::new();
        for thread in &configuration.threads {
            *counts
                .entry((
                    thread.channel(program, thread.offers[0])?,
                    program[thread.offers[0]].is_output(),
                ))
                .or_default() += 1;
        }
        for ((name, outputs), count) in counts {
            let most = maxima.entry((name.restriction, outputs)).or_default();
            *most = count.max(*most);
        }
    }
    Some(maxima)
}

#[test]
fn exactness_does_not_fall() {
    let models = (0..).map(|seed| {
        read(&generator::system(&mut fastrand::Rng::with_seed(seed), Language::Plain).text, None)
    });
    let (mut exact, mut total) = (BTreeMap::<String, u32>::new(), 0);
    for (maxima, model) in
        models.filter_map(|model| Some((maxima(&model)?, model))).take(systems(300) as usize)
    {
        let (program, solutions) = (&model.program, solve(&model, &Settings::default()));
        let informed = solve(&model, &Settings { informed: true, ..Settings::default() });
        for ((name, outputs), most) in maxima {
            let points =
                program.all_points().filter(|&point| program[point].is_output() == outputs);
            let count = Count::of_threads(program, Subject::Names(vec![name]), points);
            let is_exact = |solution: &Solution| {
                let extent = solution.question(&count, 1).subjects().next().unwrap().extent();
                assert!(extent >= Extent::AtMost(most.into()), "a bound is below the true maximum");
                extent == Extent::AtMost(most.into())
            };
            let mut note =
                |row: &str, is_exact| *exact.entry(row.into()).or_default() += u32::from(is_exact);
            solutions
                .iter()
                .for_each(|solution| note(&solution.partition.text, is_exact(solution)));
            note("auto, as in the paper", solutions.iter().any(is_exact));
            let without_net = informed.iter().any(is_exact);
            note("auto, without the net", without_net);

            let claim =
                Claim::Count(Count { goals: vec![Goal { sign: 1, bound: most.into() }], ..count });
            let invariants: Vec<_> =
                informed.iter().filter_map(Solution::known_invariant).collect();
            let portfolio = NetPortfolio {
                model: &model,
                claim: &claim,
                invariants: &invariants,
                work: 25_000_000,
            };
            let by_net = || {
                portfolio.answer(&questions(program, &claim).unwrap(), &mut |_| !meter::is_over())
            };
            note("auto, with the net", without_net || matches!(by_net(), NetAnswer::Holds(_)));
            total += 1;
        }
    }
    for (partition, count) in &exact {
        println!(
            "{partition}: {count} of {total} ({:.1}%)",
            100.0 * f64::from(*count) / f64::from(total)
        );
    }
    for (row, floor) in [("as in the paper", 94), ("without the net", 94), ("with the net", 99)] {
        assert!(
            exact[&format!("auto, {row}")] * 100 >= total * floor,
            "{row}: below docs/figures.md"
        );
    }
}
