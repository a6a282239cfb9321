//! Where a run stands, with its classes measured against an iterate.

use super::trace::Trace;
use super::wording::Wording;
use super::{ConcreteClass, Configuration, Count};
use crate::analysis::contents::{Counter, Interval};
use crate::analysis::partition::census::{self, ComputationUnit, census};
use crate::phrases::fact_text;
use crate::properties::Solution;
use crate::semantics::Name;
use crate::sorted::StableSort;
use crate::syntax::ast::Strategy;
use rustc_hash::FxHashMap;

const MOST_SHOWN_STEPS: usize = 200;
/// Of those that the context can send to one input. It can compose the others.
const MOST_MESSAGES: usize = 6;
const MOST_FACTS: usize = 500;
/// No more steps than this are counted, or drawn from at random.
pub const MOST_STEPS: usize = 100_000;

pub fn configuration(solution: &Solution, trace: &Trace, iterate: Option<u32>) -> Configuration {
    let (configuration, ledger) = (trace.configuration(), &trace.configuration().ledger);
    let iterate = iterate.map_or(solution.iterates.last(), |iterate| iterate as usize);
    let classes = census(
        &solution.program,
        &solution.partition,
        &solution.iterates.steps,
        trace.transitions(),
        configuration,
    );
    let enabled = trace.machine.some_moves(configuration, MOST_STEPS, MOST_MESSAGES);
    let mut reductions = FxHashMap::default();
    let classes = classes.iter().map(|class| {
        let version = solution.iterates.class(&class.unit, iterate);
        let inside = !class.unforeseen
            && version.is_some_and(|version| version.contents().contains(&class.counts));
        let mut broken = Vec::new();
        if !inside {
            let constraints = || {
                version
                    .map(|version| {
                        (version.contents().reduce(&[]), version.contents().equalities())
                    })
                    .unwrap_or_default()
            };
            let (reduced, equalities) = reductions.entry(&class.unit).or_insert_with(constraints);
            let allowed = |counter: Counter| {
                reduced.as_ref().map_or(Interval::ZERO, |reduced| reduced.interval(counter))
            };
            let counters = class.counts.iter().filter(|count| !allowed(count.0).contains(count.1));
            broken.extend(counters.map(|count| Wording(solution).counter(count.0)));
            let failing = equalities.iter().filter(|equality| !equality.holds(&class.counts));
            broken.extend(failing.map(|equality| Wording(solution).equality(equality).text));
        }
        concrete_class(solution, trace, class, inside, broken)
    });
    Configuration {
        trace: trace.steps(),
        threads: configuration.threads.iter().map(|thread| trace.thread(thread)).collect(),
        classes: classes.collect(),
        known: solution.program.context.as_ref().map(|_| {
            // A seal that it made itself says nothing new.
            let told = |name: &&Name| {
                !solution.program.is_invented(name.restriction) || ledger.seal(**name).is_none()
            };
            ledger.known.iter().filter(told).map(|&name| trace.name(name)).collect()
        }),
        facts: (ledger.facts.iter().take(MOST_FACTS))
            .map(|fact| fact_text(&solution.program, fact, |name| trace.name(name)))
            .collect(),
        enabled: enabled
            .iter()
            .take(MOST_SHOWN_STEPS)
            .map(|step| trace.step(step, configuration))
            .collect(),
        enabled_count: enabled.len() as u32,
        violated: trace.violated(),
    }
}

fn concrete_class(
    solution: &Solution,
    trace: &Trace,
    class: &census::ConcreteClass,
    inside: bool,
    broken: Vec<String>,
) -> ConcreteClass {
    let wording = Wording(solution);
    let name = match &class.identity {
        ComputationUnit::Names(names) if names.len() == 1 => trace.short(names[0]),
        ComputationUnit::Names(names)
            if names.len() == 2 && solution.partition.strategy == Strategy::ChannelAndPlace =>
        {
            format!("{} at {}", trace.short(names[0]), trace.short(names[1]))
        }
        ComputationUnit::Names(names) if names.len() > 1 => {
            format!(
                "({})",
                names.iter().map(|&name| trace.short(name)).collect::<Vec<_>>().join(", ")
            )
        }
        ComputationUnit::Instance(marker, _) => {
            format!("{}{}", wording.class(&class.unit), trace.instance_suffix(*marker))
        }
        ComputationUnit::Inside(Some(id)) => {
            format!("{} (t{})", trace.ambient(*id, trace.configuration()), id.0)
        }
        ComputationUnit::On(name, Some(id)) => {
            let ambient = trace.ambient(*id, trace.configuration());
            format!("{} in {ambient} (t{})", trace.short(*name), id.0)
        }
        ComputationUnit::On(name, None) => format!("{} in top", trace.short(*name)),
        _ => wording.class(&class.unit),
    };
    let mut counts = class.counts.clone();
    counts.stable_sort_by_cached_key(|count| wording.order(count.0));
    ConcreteClass {
        name,
        class: wording.class(&class.unit),
        threads: class.threads.iter().map(|id| id.0).collect(),
        counts: counts
            .iter()
            .map(|&(counter, value)| Count {
                counter: wording.counter(counter),
                value: value as u32,
            })
            .collect(),
        inside,
        broken,
    }
}
