//! The threads that hold an ambient's name, counted in that ambient's own class.
//!
//! An ambient that is created together with its name is the only one of its label to bear it, so
//! its class can also count the threads, wherever they stand, that hold the name. This relates
//! what happens far from a packet to the packet's own history: an answer addressed to it can
//! exist only once its request has left.

use crate::analysis::environment::{GuardOutcome, NameNode, Presence, Reaction, Role};
use crate::analysis::fixpoint::ClassEffects;
use crate::analysis::fixpoint::Problem;
use crate::analysis::partition::cases::Effect;
use crate::meter;
use crate::program::Point;
use crate::sorted::merged;
use smallvec::{SmallVec, smallvec};

/// The step's effects on the holders of each name that the ambient `owner` may bear.
pub fn effects_by_name(
    problem: Problem,
    reaction: &Reaction,
    outcome: &GuardOutcome,
    owner: Point,
) -> Vec<(NameNode, SmallVec<[Effect; 4]>)> {
    let (mut by_name, molecule) = (Vec::new(), &outcome.molecule);
    let Some(restriction) = problem.partition.owned_name(owner) else { return by_name };
    meter::spend(reaction.threads.len());
    for thread in
        reaction.threads.iter().filter(|thread| thread.role != Role::Kept && thread.point != owner)
    {
        let presence = outcome.presence(thread.test);
        if presence == Presence::No {
            continue;
        }
        for (index, held) in problem.program[thread.point].held.iter().enumerate() {
            let name = molecule.representative(reaction.name(thread.frame, held.1));
            if molecule.labels(name).contains(restriction.0) {
                let counter = problem.partition.holding(thread.point, index);
                by_name.push((
                    name,
                    smallvec![Effect {
                        counter,
                        role: thread.role,
                        certain: presence == Presence::Yes
                    }],
                ));
            }
        }
    }
    merged(by_name, |all, more| all.extend_from_slice(more))
}

/// Adds to `part` the effects on the holders of `name`, which the ambient `owner` bears.
/// `None` is a name that existed before the step, and of which nothing else is known.
pub fn add_effects(
    part: &mut ClassEffects,
    problem: Problem,
    reaction: &Reaction,
    outcome: &GuardOutcome,
    owner: Point,
    name: Option<NameNode>,
) {
    let molecule = &outcome.molecule;
    for (held, effects) in effects_by_name(problem, reaction, outcome, owner) {
        let same = match name {
            Some(name) => molecule.compare(name, held),
            None => molecule.is_fresh(held).then_some(false),
        };
        match same {
            Some(true) => part.effects.extend(effects),
            Some(false) => {}
            None => part.undecided.push(effects),
        }
    }
}
