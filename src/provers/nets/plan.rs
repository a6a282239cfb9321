//! Follows a path of the spotlight net in the concrete semantics.

use crate::explore::{Explorer, State};
use crate::meter;
use crate::nets::spotlight::{RunProjection, SpotlightNet, Step};
use crate::nets::{Place, Tokens};
use crate::program::{Point, Program};
use crate::properties::{Claim, Model};
use crate::provers::budgets::{PLAN_MESSAGES, PLAN_THREADS, PLAN_TRIES};
use crate::semantics::{Machine, Move, Name, Thread, ThreadId, Transition};
use crate::sorted::StableSort;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// Where a path of the net stops being a run: it takes two names for one, or one for two.
pub struct Confusion {
    /// The steps that could be taken.
    pub run: Vec<Move>,
    /// The points of the next one.
    pub step: SmallVec<[Point; 2]>,
    pub names: (Name, Name),
    /// If so, the step ends `run`, and a guard of its continuation compares the names. Otherwise
    /// they are its two channels.
    pub in_guard: bool,
}

/// A run that breaks the claim, or else the furthest point at which the plan went wrong.
pub fn follow(
    model: &Model,
    claim: &Claim,
    net: &SpotlightNet,
    plan: &[usize],
) -> Result<Vec<Move>, Option<Confusion>> {
    let (mut explorer, program) = (Explorer::new(model.machine(), Some(claim)), &*model.program);
    let (initial, is_nested) = (explorer.initial(), program.calculus.is_nested());
    let mut projection = RunProjection::new(program, net.spotlight, &initial.configuration.threads);
    // In a run, the contents of a dissolved ambient follow at once.
    let plan: Vec<_> =
        plan.iter().copied().filter(|&it| !net.steps[it].parties.is_empty()).collect();
    let candidates = if is_nested { nested_candidates } else { candidates };
    let (mut run, mut confusion) = (Vec::<Move>::new(), None::<Confusion>);
    // Before each step so far and the next: the state, and the moves that are left to try.
    let mut stack = vec![(initial, None)];
    for _ in (0..=PLAN_TRIES * plan.len()).take_while(|_| !meter::is_over()) {
        let Some((state, untried)) = stack.last_mut() else { break };
        if state.is_broken {
            return Ok(explorer.shorten(run));
        }
        let planned =
            plan.get(run.len()).map(|&index| (&net.steps[index], &net.net.transitions[index]));
        let next = planned.and_then(|planned| {
            Some((
                planned,
                untried
                    .get_or_insert_with(|| {
                        candidates(&explorer.machine, net, &projection, state, planned.0)
                    })
                    .pop()?,
            ))
        });
        let Some(((step, transition), candidate)) = next else {
            stack.pop();
            run.pop();
            continue;
        };
        let mut note = |run: &[Move], names: Option<(Name, Name)>, in_guard| {
            if let Some(names) =
                names.filter(|_| confusion.as_ref().is_none_or(|known| known.run.len() < run.len()))
            {
                let step = candidate.iter().map(|party| party.1).collect();
                confusion = Some(Confusion { run: run.to_vec(), step, names, in_guard });
            }
        };
        if !explorer.machine.allows(&state.configuration, &candidate) {
            let names = |party: Option<&(_, Point)>| {
                let thread = state.configuration.thread(party?.0)?;
                Some(thread.channel(program, party?.1).into_iter().chain(thread.place(program)))
            };
            // The name of an ambient that moves is beside the point.
            let first = usize::from(program[candidate[0].1].is_ambient());
            let both = names(candidate.get(first)).zip(names(candidate.get(first + 1)));
            note(
                &run,
                both.and_then(|(first, second)| first.zip(second).find(|pair| pair.0 != pair.1)),
                false,
            );
            continue;
        }
        let (after, taken) = explorer.after(state, &candidate);
        projection.follow(&taken, |party, _| step.lights.iter().position(|&it| it == Some(party)));
        let kept = taken.used.iter().filter(|thread| program[thread.offers[0]].resource);
        let places = taken
            .launched
            .iter()
            .chain(kept)
            .map(|thread| net.place_of(&projection.thread(thread)));
        let expected = transition.gives.only(|place| !net.threads(place).is_empty());
        run.push(candidate.clone());
        if after.is_broken || is_nested || places.collect::<Option<Tokens>>() == Some(expected) {
            stack.push((after, None));
        } else {
            note(&run, doubtful_guard(program, &projection, &taken), true);
            run.pop();
        }
    }
    Err(confusion)
}

/// The threads that could be a step's parties, the likeliest last. Their channels may differ.
fn candidates(
    machine: &Machine,
    net: &SpotlightNet,
    projection: &RunProjection,
    state: &State,
    step: &Step,
) -> Vec<Move> {
    meter::spend(2 * state.configuration.threads.len());
    let choices = |(place, point): (Place, Point)| {
        let sites: FxHashSet<_> = net.threads(place).iter().map(|thread| thread.site).collect();
        let mut seen = FxHashSet::default();
        let fits = move |thread: &&std::rc::Rc<Thread>| {
            sites.contains(&thread.site)
                && net.place_of(&projection.thread(thread)) == Some(place)
                // Both parties may come from one place, so two alike are kept.
                && (seen.insert((thread.environment.clone(), 0)) || seen.insert((thread.environment.clone(), 1)))
        };
        let threads = state.configuration.threads.iter().filter(fits).take(PLAN_THREADS);
        // The outputs that share a place each have a point of their own.
        threads.map(move |thread| {
            (thread.id, if thread.offers.contains(&point) { point } else { thread.offers[0] })
        })
    };
    let mut moves = vec![Move::default()];
    for &party in &step.parties {
        let choices: Vec<_> = choices(party).collect();
        let longer = |known: &Move| {
            let others =
                choices.iter().filter(|choice| known.iter().all(|party| party.0 != choice.0));
            others
                .map(|&choice| known.iter().copied().chain([choice]).collect())
                .collect::<Vec<Move>>()
        };
        moves = moves.iter().flat_map(longer).collect();
    }
    let mut whole = Vec::new();
    for start in moves {
        if !machine.can_meet(&state.configuration, &start.parties) {
            whole.push(start);
            continue;
        }
        let last = whole.len() + PLAN_MESSAGES;
        machine.complete(&state.configuration, start, &mut |_, _| {}, &mut |open| {
            whole.push(open);
            if whole.len() < last { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    whole.reverse();
    whole
}

/// The same among ambients, where a thread of the net may not yet have left a dissolved one.
fn nested_candidates(
    machine: &Machine,
    net: &SpotlightNet,
    projection: &RunProjection,
    state: &State,
    step: &Step,
) -> Vec<Move> {
    meter::spend(10 * state.configuration.threads.len());
    // Whether it stands elsewhere than planned, if it is the planned thread at all.
    let strays = |(&(id, point), &(place, planned)): (&(ThreadId, Point), &(Place, Point))| {
        let thread = state.configuration.thread(id).filter(|_| point == planned)?;
        let (mut own, wanted) = (projection.thread(thread), &net.threads(place)[0]);
        let location = std::mem::replace(&mut own.location, wanted.location);
        (own == **wanted).then_some(usize::from(location != wanted.location))
    };
    let mut moves = Vec::<(usize, Move)>::new();
    machine.meetings(&state.configuration, &mut |parties| {
        meter::spend(10);
        if parties.len() == step.parties.len()
            && let Some(strays) = parties.iter().zip(&step.parties).map(strays).sum()
        {
            moves.push((strays, parties.into()));
        }
        if meter::is_over() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    if moves.is_empty() {
        // Threads that cannot meet, to show why.
        return candidates(machine, net, projection, state, step).pop().into_iter().collect();
    }
    moves.stable_sort_by_key(|entry| entry.0);
    moves.into_iter().take(PLAN_THREADS).rev().map(|entry| entry.1).collect()
}

/// Two names that a guard of the step's continuations compares, and that the net cannot.
fn doubtful_guard(
    program: &Program,
    projection: &RunProjection,
    taken: &Transition,
) -> Option<(Name, Name)> {
    let value =
        |variable| taken.bound.iter().find(|entry| entry.0 == variable).map(|entry| entry.1);
    let launched = taken.taken.iter().flat_map(|party| program.launched_by(party.1));
    let guards = launched.flat_map(|point| program.guards(program[point].condition));
    let mut compared = guards
        .filter(|guard| guard.family.is_none())
        .filter_map(|guard| value(guard.left).zip(value(guard.right)));
    compared.find(|&(left, right)| {
        projection.name(left) == projection.name(right) && !projection.name(left).is_unique()
    })
}
