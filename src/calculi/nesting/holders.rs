//! The threads that hold an ambient's name, counted in that ambient's own class.
//!
//! An ambient that is created together with its name is the only one of its label to bear it, so
//! its class can also count the threads, wherever they stand, that hold the name. This relates
//! what happens far from a packet to the packet's own history: an answer addressed to it can
//! exist only once its request has left.

use crate::analysis::environment::{GuardOutcome, Molecule, NameNode, Presence, Reaction, Role};
use crate::analysis::fixpoint::{ClassEffects, Problem};
use crate::analysis::partition::cases::Effect;
use crate::meter;
use crate::program::Point;
use crate::sorted::merged;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// What one step does to the threads that hold names.
pub struct Holders {
    /// For each restriction, the threads that may hold one of its names: their point, and that name.
    by_label: FxHashMap<u32, Vec<(Point, NameNode, Effect)>>,
}

impl Holders {
    pub fn new(problem: Problem, reaction: &Reaction, outcome: &GuardOutcome) -> Self {
        let (mut by_label, molecule) = (FxHashMap::<_, Vec<_>>::default(), &outcome.molecule);
        let counted = if problem.partition.owners.is_empty() { &[] } else { &reaction.threads[..] };
        for thread in counted.iter().filter(|thread| thread.role != Role::Kept) {
            let presence = outcome.presence(thread.test);
            if presence == Presence::No {
                continue;
            }
            for (index, held) in problem.program[thread.point].held.iter().enumerate() {
                let name = molecule.representative(reaction.name(thread.frame, held.1));
                let counter = problem.partition.holding(thread.point, index);
                let effect =
                    Effect { counter, role: thread.role, certain: presence == Presence::Yes };
                for label in molecule.labels(name).iter() {
                    meter::spend(3);
                    by_label.entry(label).or_default().push((thread.point, name, effect));
                }
            }
        }
        Self { by_label }
    }

    /// The effects on the holders of each name that the ambient `owner` may bear.
    pub fn by_name(
        &self,
        problem: Problem,
        owner: Point,
    ) -> Vec<(NameNode, SmallVec<[Effect; 4]>)> {
        let own = problem.partition.owned_name(owner).and_then(|label| self.by_label.get(&label.0));
        let others = own.into_iter().flatten().filter(|entry| entry.0 != owner);
        let effects: Vec<_> = others.map(|&(_, name, effect)| (name, smallvec![effect])).collect();
        meter::spend(2 + 2 * effects.len());
        merged(effects, |all: &mut SmallVec<_>, more| all.extend_from_slice(more))
    }

    /// Adds to `part` the effects on the holders of `name`, which the ambient `owner` bears.
    /// `None` is a name that existed before the step, and of which nothing else is known.
    pub fn add_effects(
        &self,
        part: &mut ClassEffects,
        problem: Problem,
        molecule: &Molecule,
        owner: Point,
        name: Option<NameNode>,
    ) {
        for (held, effects) in self.by_name(problem, owner) {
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
}
