//! Each assertion that a table or a finding offers, against concrete runs.

use super::generator::{self, Language};
use super::questions;
use super::support::{read, systems, visits};
use crate::analysis::partition::strategies;
use crate::properties::monitor::Monitor;
use crate::{Analysis, Options, Report};
use fastrand::Rng;
use std::collections::BTreeSet;

fn offered(report: Report) -> impl Iterator<Item = String> {
    let of_tables = report.classes.into_iter().flat_map(|class| {
        let rows = class.rows.into_iter().map(|row| row.assertion);
        rows.chain(class.equalities.into_iter().map(|equality| equality.assertion))
    });
    of_tables.chain(report.findings.into_iter().map(|finding| finding.assertion)).flatten()
}

/// Checks all that is offered under these partitions, and gives how many assertions that was.
fn check(source: &str, partitions: &[String], rng: &mut Rng) -> usize {
    let mut claims = BTreeSet::new();
    for partition in partitions {
        let options = Options { partition: Some(partition.clone()), ..Options::default() };
        claims.extend(offered(Analysis::new(source, &options).unwrap().report()));
    }
    let lines: String = claims.iter().flat_map(|claim| ["\n", claim, ";"]).collect();
    let model = read(&format!("{source}{lines}"), None);
    let visits = visits(&mut model.machine(), rng);
    for assertion in model.assertions.iter().filter(|each| claims.contains(&each.text)) {
        let mut monitors = Vec::<Monitor>::new();
        for visit in &visits {
            let mut monitor =
                visit.parent.map(|parent| monitors[parent].clone()).unwrap_or_default();
            let transition = visit.transitions.last().unwrap();
            let is_broken =
                monitor.advance(&model.program, &assertion.claim, transition, &visit.configuration);
            assert!(!is_broken, "`{}` is offered, and false:\n{source}", assertion.text);
            monitors.push(monitor);
        }
    }
    claims.len()
}

#[test]
fn what_is_offered_holds_in_every_calculus_and_partition() {
    use Language::{Ambients, Bioambients, Dpi, Open, Paths, Protocols, Whole};
    for language in [Whole, Open, Protocols, Dpi, Ambients, Paths, Bioambients] {
        let mut checked = 0;
        for seed in 0..systems(4) {
            let rng = &mut Rng::with_seed(seed);
            let system = generator::system(rng, language);
            let program = read(&system.text, None).program;
            let names = strategies(program.calculus).iter().map(|entry| entry.1).chain(["auto"]);
            let mut partitions: Vec<_> = names.map(String::from).collect();
            if !program.calculus.is_nested() {
                partitions.push(questions::keys(rng, &system, &program));
            }
            checked += check(&system.text, &partitions, rng);
        }
        assert!(checked > 10, "only {checked} assertions were offered");
    }
}

#[test]
fn a_pair_of_a_channel_and_a_place_may_have_no_class() {
    let source = include_str!("../../tests/fixtures/faults/offered-assertion.pi");
    assert!(check(source, &["channel and place".into()], &mut Rng::with_seed(0)) > 0);
}
