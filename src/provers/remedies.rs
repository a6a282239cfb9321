//! Finds the settings under which the paper's analysis would prove what it has not, by trying them.

use super::Remedy;
use super::budgets::{LONG_DELAY, REMEDY_WORK};
use crate::analysis::fixpoint::{Iterates, Settings};
use crate::analysis::partition::{ChosenKeys, Partition, Prior, strategies};
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::properties::{Model, Solution};
use std::rc::Rc;

/// For each claim that `is_open`: at most one partition, and one change of the settings.
pub fn find(
    model: &Model,
    settings: &Settings,
    is_open: impl Fn(usize) -> bool,
    budget: &mut Budget,
) -> Vec<Vec<Remedy>> {
    let defaults = Settings::default();
    let others = strategies(model.program.calculus).iter().map(|&(strategy, name)| {
        (
            name,
            Partition::new(
                &model.program,
                strategy,
                ChosenKeys::default(),
                name.into(),
                model.has_totals(),
            ),
        )
    });
    let others: Vec<_> = others.map(|(name, partition)| (name, Rc::new(partition))).collect();
    let untried =
        others.iter().filter(|other| model.partitions.iter().all(|own| own.text != other.0));
    let by_partition =
        untried.map(|(name, partition)| (Remedy::Partition(name), partition, settings.clone()));

    let mut changes = vec![
        Settings { domain: defaults.domain, ..settings.clone() },
        Settings { components: defaults.components, ..settings.clone() },
        Settings { coalesced: true, ..settings.clone() },
        Settings {
            widening_delay: settings.widening_delay.or(Some(0)),
            max_iterates: None,
            ..settings.clone()
        },
        Settings { thresholds: defaults.thresholds.clone(), ..settings.clone() },
        Settings {
            widening_delay: settings.widening_delay.map(|delay| delay.max(LONG_DELAY)),
            ..settings.clone()
        },
    ];
    changes.retain(|changed| changed != settings);
    let by_settings = changes.iter().flat_map(|changed| {
        model
            .partitions
            .iter()
            .map(|partition| (Remedy::Settings(changed.clone()), partition, changed.clone()))
    });
    let by_both = others.iter().filter(|_| *settings != defaults);
    let by_both =
        by_both.map(|(name, partition)| (Remedy::Defaults(name), partition, defaults.clone()));

    let mut found = vec![Vec::<Remedy>::new(); model.assertions.len()];
    for (remedy, partition, settings) in by_partition.chain(by_settings).chain(by_both) {
        let adds = |known: &[Remedy]| match remedy {
            Remedy::Settings(_) => !known.iter().any(|known| matches!(known, Remedy::Settings(_))),
            _ => known.is_empty(),
        };
        let wanting: Vec<_> =
            (0..found.len()).filter(|&index| is_open(index) && adds(&found[index])).collect();
        if wanting.is_empty() || meter::is_over() {
            continue;
        }
        meter::limit(REMEDY_WORK, || {
            let proceed = &mut |iterates: &Iterates| {
                let iterates = iterates.last();
                budget.allows(Activity::Iterating { partition: &partition.text, iterates })
            };
            let solution =
                Solution::new(model, partition, &settings, (Prior::default(), 0), proceed);
            for index in wanting {
                if budget.allows(solution.activity())
                    && solution.proves(&model.assertions[index].claim)
                {
                    found[index].push(remedy.clone());
                }
            }
        });
    }
    found
}
