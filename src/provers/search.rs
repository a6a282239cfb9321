//! The search of the concrete semantics: for a run that violates an assertion, or else to the end.
//!
//! In an open system it first looks for an attack. Then it goes breadth first, so that the run is a
//! shortest one. A full search packs the configurations if it can, or else takes independent steps at once.
//! It ends with a few long random runs.

use super::prover::Prover;
use super::{Decision, Methods, SearchExtent, Verification, budgets};
use crate::budget::{Activity, Budget};
use crate::explore::{Breadth, Detail, Independent, Packed, Packing, Plain, PlainLimits};
use crate::explore::{Exploration, Explorer, Limits, Proceed, Stop, attack, breadth_first};
use crate::meter;
use crate::properties::{Assertion, Claim, Model};
use crate::semantics::Move;
use std::ops::ControlFlow;

pub struct SearchProver {
    assertion: usize,
    configurations: usize,
    /// For a full search, how many configurations it may visit if it can pack them.
    packed: Option<usize>,
}

impl SearchProver {
    pub fn quick(assertion: usize, methods: &Methods) -> Self {
        Self { assertion, configurations: methods.quick_configurations(), packed: None }
    }

    pub fn full(assertion: usize, methods: &Methods) -> Self {
        Self { assertion, configurations: methods.configurations, packed: Some(methods.packed) }
    }
}

impl Prover for SearchProver {
    fn is_due(&self, verification: &Verification) -> bool {
        verification.model.assertions[self.assertion].claim.for_search().is_some()
            && !verification.statuses[self.assertion].search.is_some_and(|search| search.exhaustive)
    }

    fn step(&mut self, verification: &mut Verification, budget: &mut Budget) {
        let (model, index) = (&verification.model, self.assertion);
        let (assertion, status) = (&model.assertions[index], &verification.statuses[index]);
        let allowed =
            self.configurations / if status.keeps_growing { budgets::GROWING_DIVISOR } else { 1 };
        let (extent, mut run) = search(model, assertion, allowed, self.packed, budget);
        if run.is_none() && self.packed.is_some() && !extent.exhaustive {
            let (configurations, most) = (extent.configurations, self.configurations);
            let activity = Activity::Searching {
                assertion: &assertion.text,
                configurations,
                budget: most.max(configurations),
            };
            let share = if model.program.context.is_some() { budgets::OPEN_DIVISOR } else { 1 };
            let mut explorer = Explorer::new(model.machine(), Some(&assertion.claim));
            run = search_at_random(
                &mut explorer,
                most / share / budgets::RANDOM_DIVISOR,
                &mut || budget.allows(activity),
            );
        }
        let known = &mut verification.statuses[index].search;
        if run.is_some() || known.is_none_or(|known| known.configurations <= extent.configurations)
        {
            *known = Some(extent);
        }
        if let Some(moves) = run {
            verification.record_run(index, moves, false);
        } else if extent.exhaustive {
            verification.record(index, Decision::Exhaustion);
        }
    }
}

/// How far a search went, and the violating run if it found one.
type Searched = (SearchExtent, Option<Vec<Move>>);

/// A full search says how many configurations it may visit if they are `packed`.
pub fn search(
    model: &Model,
    assertion: &Assertion,
    mut allowed: usize,
    packed: Option<usize>,
    budget: &mut Budget,
) -> Searched {
    let (claim, text) = (&assertion.claim, &*assertion.text);
    let mut proceed = |configurations, most| {
        budget.allows(Activity::Searching { assertion: text, configurations, budget: most })
    };
    let is_large = model.program.points.len() > budgets::MOST_UNPACKED_POINTS;
    let most_packed = packed.or(is_large.then_some(allowed));
    if model.program.context.is_some() {
        let mut configurations = 1;
        let proceed = &mut |visited| {
            configurations = visited;
            proceed(visited, allowed)
        };
        let work = budgets::ATTACK_WORK.saturating_mul(allowed as u64);
        let most = allowed / budgets::ATTACK_DIVISOR;
        let breadths =
            if packed.is_some() { &[Breadth::Narrow, Breadth::Wide][..] } else { &[Breadth::Wide] };
        let run = breadths.iter().find_map(|&breadth| {
            meter::limit(work, || attack(model.machine(), claim, breadth, most, proceed)).0
        });
        if run.is_some() {
            return (SearchExtent { configurations, depth: 1, exhaustive: false }, run);
        }
        allowed /= budgets::OPEN_DIVISOR;
    }
    let mut explorer = Explorer::new(model.machine(), Some(claim));
    let (mut extent, run) = most_packed
        .and_then(|most| search_packed(&mut explorer, most, &mut |found| proceed(found, most)))
        .unwrap_or_else(|| {
            let proceed = &mut |found| proceed(found, allowed);
            match packed {
                Some(_) => search_reduced(model, claim, allowed, proceed),
                None => search_plain(&mut explorer, allowed, proceed),
            }
        });
    extent.exhaustive &= !claim.may_break_unseen(&model.program);
    (extent, run)
}

fn extent(Exploration { configurations, depth, exhaustive, .. }: Exploration) -> SearchExtent {
    SearchExtent { configurations, depth, exhaustive }
}

/// `None` if the system or the claim cannot be packed.
pub fn search_packed(explorer: &mut Explorer, states: usize, proceed: Proceed) -> Option<Searched> {
    let work = budgets::WORK_PER_PACKED.saturating_mul(states as u64);
    let packing = Packing { silent_at_once: true, apart: &[] };
    let limits = Limits { states, bytes: budgets::PACKED_BYTES, proceed };
    let (explored, _) = meter::limit(work, || {
        let mut space = Packed::new(explorer, packing)?;
        let exploration = breadth_first(&mut space, limits, |_, _| ControlFlow::Continue(()));
        (exploration.stop != Some(Stop::Unpackable)).then_some((space, exploration))
    });
    let (mut space, exploration) = explored?;
    let run = space.violation();
    Some((extent(exploration), run.map(|run| explorer.shorten(run))))
}

fn search_plain(explorer: &mut Explorer, states: usize, proceed: Proceed) -> Searched {
    let threads = states.saturating_mul(budgets::THREADS_PER_CONFIGURATION);
    let sizes = PlainLimits { threads, moves: budgets::MOVES_PER_CONFIGURATION };
    let mut space = Plain::new(explorer, sizes, Detail::States);
    let starts_broken = space.violation.is_some();
    let limits = Limits { states, bytes: budgets::PLAIN_BYTES, proceed };
    let mut extent = extent(breadth_first(&mut space, limits, |_, _| ControlFlow::Continue(())));
    if starts_broken {
        extent.depth = 0;
    }
    (extent, space.violation)
}

/// Takes the independent steps at once. Its run need not be a shortest one.
pub fn search_reduced(model: &Model, claim: &Claim, states: usize, proceed: Proceed) -> Searched {
    let independent = Independent::new(&model.program, Some(claim));
    let mut explorer =
        Explorer { policy: Some(&independent), ..Explorer::new(model.machine(), Some(claim)) };
    let (extent, run) = search_plain(&mut explorer, states, proceed);
    (extent, run.map(|run| explorer.shorten(run)))
}

fn search_at_random(
    explorer: &mut Explorer,
    steps: usize,
    proceed: &mut dyn FnMut() -> bool,
) -> Option<Vec<Move>> {
    let (mut taken, mut copied) = (0, 0_usize);
    let run = explorer.at_random(budgets::LONGEST_RANDOM_RUN, &mut |state| {
        (taken, copied) = (taken + 1, copied.saturating_add(state.size()));
        taken <= steps
            && copied <= steps.saturating_mul(budgets::THREADS_PER_CONFIGURATION)
            && proceed()
    })?;
    Some(explorer.shorten(run))
}
