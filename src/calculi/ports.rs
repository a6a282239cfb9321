//! Pairs of prefixes on one name: among the threads of a configuration, and among points.

use crate::analysis::environment::Set;
use crate::analysis::fixpoint::{MOST_STEPS, StepLister};
use crate::program::{Action, Point, Program, ProgramPoint, StepKind};
use crate::protocols;
use crate::semantics::{Configuration, Name, Parties, Thread, Visit};
use crate::sorted::{SortDistinct, StableSort};
use crate::syntax::ast::{Direction, Gesture};
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::ops::ControlFlow;

/// What the two of a pair have in common, besides their name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Port {
    /// With the direction of the input.
    Message(usize, Direction),
    Move(Gesture),
}

/// With whether the point comes first in its steps.
pub fn port(code: &ProgramPoint) -> Option<(Port, bool)> {
    match code.action {
        Action::Input { .. } => Some((Port::Message(code.arity(), code.direction), true)),
        Action::Output { .. } => {
            Some((Port::Message(code.arity(), code.direction.opposite()), false))
        }
        Action::Gesture(gesture, _) => {
            Some((Port::Move(gesture.leader()), gesture == gesture.leader()))
        }
        _ => None,
    }
}

/// Visits each thread that needs no partner or `is_exposed` to the context, and each pair that has one `anchor`.
pub fn meetings<Anchor: Ord>(
    program: &Program,
    configuration: &Configuration,
    anchor: impl Fn(&Thread, Point) -> Option<Anchor>,
    is_exposed: impl Fn(&Thread, Point) -> bool,
    visit: Visit<Parties>,
) -> ControlFlow<()> {
    /// Up to so many partners are looked through one by one, which is quicker than sorting them.
    const FEW: usize = 24;
    let threads = &configuration.threads;
    let (mut firsts, mut seconds) =
        (Vec::with_capacity(threads.len()), Vec::with_capacity(threads.len()));
    for thread in threads {
        for &point in &thread.offers {
            let (code, party) = (&program[point], (thread.id, point));
            let is_alone = code.is_solitary() || is_exposed(thread, point);
            let mut key = None;
            if let Some((port, is_first)) = port(code)
                && let Some(anchor) = anchor(thread, point)
            {
                let name = thread.channel(program, point).map_or(u64::MAX, Name::number);
                if is_first {
                    key = Some((name, port, anchor));
                } else {
                    seconds.push(((name, port, anchor), party));
                }
            }
            if is_alone || key.is_some() {
                firsts.push((key, party, is_alone));
            }
        }
    }
    if seconds.len() > FEW {
        seconds.stable_sort();
    }
    for (key, party, is_alone) in firsts {
        if let Some(key) = key {
            let mut partners = &seconds[..];
            if partners.len() > FEW {
                partners = &partners[partners.partition_point(|second| second.0 < key)..];
                partners = &partners[..partners.partition_point(|second| second.0 == key)];
            }
            for (_, partner) in partners.iter().filter(|it| it.0 == key && it.1.0 != party.0) {
                visit(smallvec![party, *partner])?;
            }
        }
        if is_alone {
            visit(smallvec![party])?;
        }
    }
    ControlFlow::Continue(())
}

/// Lists the steps of one point, and the pairs whose names can have the same label.
pub fn step_lister(program: &Program) -> StepLister<'_> {
    let mut ports = FxHashMap::<(u32, Port, bool), Vec<Point>>::default();
    let mut listed = vec![Set::default(); program.points.len()];
    Box::new(move |state, changed| {
        let mut kinds = Vec::<StepKind>::new();
        for &point in changed {
            let (code, listed) = (&program[point], &mut listed[point.0 as usize]);
            if code.is_solitary() || protocols::acts_with_attacker(program, point) {
                kinds.push(smallvec![point]);
            }
            let (Some(channel), Some((port, is_first)), Some(atom)) =
                (code.channel(), port(code), state.atom(point))
            else {
                continue;
            };
            let labels = atom.labels(program.slot(point, channel));
            let mut partners = Vec::<Point>::new();
            for label in labels.iter().filter(|&label| !listed.contains(label)) {
                partners.extend(ports.get(&(label, port, !is_first)).into_iter().flatten());
                ports.entry((label, port, is_first)).or_default().push(point);
            }
            *listed = labels.clone();
            partners.sort_distinct();
            let pair = |partner| {
                if is_first { smallvec![point, partner] } else { smallvec![partner, point] }
            };
            kinds.extend(partners.into_iter().map(pair));
            if kinds.len() > MOST_STEPS {
                return None;
            }
        }
        Some(kinds)
    })
}
