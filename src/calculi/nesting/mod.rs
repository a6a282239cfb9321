//! What a step does to the classes of the ambients around it, in any calculus that has ambients.
//!
//! A class counts what stands directly in an ambient, child ambients included. A situation is one
//! choice of abstract units for the ambients that a step involves, all of which can play their part.

mod channels;
mod holders;

use crate::analysis::contents::{Change, Contents, Counter, Kind};
use crate::analysis::environment::{
    GuardOutcome, Location, NameNode, Party, Presence, Reaction, Role,
};
use crate::analysis::fixpoint::ClassEffects;
use crate::analysis::fixpoint::{CaseOutcome, Problem, StepContext, Update};
use crate::analysis::partition::cases::Effect;
use crate::analysis::partition::{Place, Unit, threads};
use crate::meter;
use crate::program::Point;
use crate::protocols;
use holders::Holders;
use smallvec::SmallVec;

/// What becomes of the class of one ambient.
enum AmbientUpdate {
    /// The ambient keeps its unit. The step counts in its history if it took part.
    Stays {
        took_part: bool,
    },
    /// It comes from another unit, with its history, or has taken in another's threads.
    Becomes(Contents, Change),
    Born,
    /// The class of a channel is born, and the step counts in its history.
    Entered,
}

/// An abstract ambient, or the top level.
pub type Host<'u> = (&'u Unit, Place);

/// An ambient that can play its part.
pub struct Ready {
    unit: Unit,
    part: ClassEffects,
}

/// Gathers the updates of every situation of one step, in one outcome of the guards.
pub struct Finder<'a, 'c> {
    pub context: &'a mut StepContext<'c>,
    pub problem: Problem<'c>,
    pub reaction: &'a Reaction<'a>,
    pub outcome: &'a GuardOutcome<'a>,
    pub holders: Holders,
    /// Whether there is a situation.
    pub found: bool,
    history: SmallVec<[u32; 4]>,
    updates: Vec<(Unit, ClassEffects, AmbientUpdate)>,
}

pub fn effect(point: Point, role: Role) -> Effect {
    Effect { counter: threads(point), role, certain: true }
}

/// Launches the system.
pub fn start(context: &mut StepContext) {
    let program = context.problem.program;
    react(Reaction::start(program, protocols::extension(program)), context, |finder| {
        let part = ClassEffects {
            effects: finder.launched(Location::Here).collect(),
            ..ClassEffects::default()
        };
        finder.updates.push((Unit::Inside(Place::Top, None), part, AmbientUpdate::Born));
        finder.happens_in(Place::Top, Place::Top);
    });
}

/// Applies a step, whose situations `find` gives if the partition has a class for each ambient.
pub fn react<'a>(
    mut reaction: Reaction<'a>,
    context: &mut StepContext<'a>,
    find: impl Fn(&mut Finder),
) {
    for mut outcome in context.guard_outcomes(&mut reaction) {
        let (problem, history) = (context.problem, context.history_in(&reaction, &outcome));
        let mut finder = Finder {
            context,
            problem,
            reaction: &reaction,
            outcome: &outcome,
            holders: Holders::new(problem, &reaction, &outcome),
            found: false,
            history,
            updates: Vec::new(),
        };
        match problem.partition.is_located() {
            true => find(&mut finder),
            false => finder.found = true,
        }
        let Finder { found, history, updates, .. } = finder;
        // The global class, if there is one, has its say too.
        if !found || !context.coalesced_post(&reaction, &mut outcome) {
            continue;
        }
        for (unit, part, update) in updates {
            match update {
                AmbientUpdate::Stays { took_part } => {
                    context.update(&unit, &part, if took_part { &history } else { &[] })
                }
                AmbientUpdate::Born => context.create(&unit, &part, &[]),
                AmbientUpdate::Entered => context.create(&unit, &part, &history),
                AmbientUpdate::Becomes(contents, change) => {
                    context.note_kept(&unit, &part, &change, false);
                    context.post.contents.push((unit, Update::Arrival(contents)));
                }
            }
        }
    }
}

impl<'a, 'c> Finder<'a, 'c> {
    /// Records that the step can take and launch its threads, `here` and `there`.
    pub fn happens_in(&mut self, here: Place, there: Place) {
        self.on_channels(Location::Here, here, self.reaction.is_start());
        self.on_channels(Location::There, there, false);
        self.launches_in(here, there);
    }

    /// The part of that in which each new ambient starts its classes.
    pub fn launches_in(&mut self, here: Place, there: Place) {
        self.found = true;
        let (program, reaction) = (self.problem.program, self.reaction);
        for (index, ambient) in
            reaction.threads.iter().enumerate().take_while(|_| !meter::is_over())
        {
            if ambient.role != Role::Launched
                || !program[ambient.point].is_ambient()
                || self.outcome.presence(ambient.test) == Presence::No
            {
                continue;
            }
            let parent = match ambient.location {
                Location::Here => here,
                Location::There => there,
                Location::Inside(outer) => Place::Ambient(reaction.threads[outer].point),
            };
            let mut part = ClassEffects {
                effects: self.launched(Location::Inside(index)).collect(),
                ..ClassEffects::default()
            };
            let name = reaction.channel(Party { frame: ambient.frame, point: ambient.point });
            let molecule = &self.outcome.molecule;
            self.holders.add_effects(&mut part, self.problem, molecule, ambient.point, name);
            self.updates.push((
                self.problem.partition.inside(Place::Ambient(ambient.point), parent),
                part,
                AmbientUpdate::Born,
            ));
            self.on_channels(Location::Inside(index), Place::Ambient(ambient.point), true);
        }
    }

    /// The effects on the threads that stand there, but for the ambients that the step needs.
    pub fn effects(&self, location: Location) -> impl Iterator<Item = Effect> + use<'a> {
        let (program, outcome) = (self.reaction.program(), self.outcome);
        let own = self.reaction.standing(location);
        let own = own.filter(move |thread| {
            thread.role == Role::Launched || !program[thread.point].is_ambient()
        });
        own.filter_map(move |thread| {
            let presence = outcome.presence(thread.test);
            let certain = presence == Presence::Yes;
            (presence != Presence::No)
                .then_some(Effect { certain, ..effect(thread.point, thread.role) })
        })
    }

    pub fn launched(&self, location: Location) -> impl Iterator<Item = Effect> + use<'a> {
        self.effects(location).filter(|effect| effect.role == Role::Launched)
    }

    /// A step whose threads all stand in `host`.
    pub fn local(&mut self, (host, place): Host) -> Option<()> {
        let around = self.ready(host.clone(), None, self.effects(Location::Here))?;
        self.stays(around, true);
        self.happens_in(place, place);
        Some(())
    }

    /// The ambient `heir`, in `place`, takes in what is left in the one at `label` after its part.
    pub fn absorbs(&mut self, (heir, place): (Ready, Place), (dissolved, label): (Ready, Point)) {
        let (partition, state) = (self.problem.partition, self.context.state);
        let direct = |counter: Counter| {
            counter.kind() == Kind::Threads && partition.counted(counter).1.is_none()
        };
        let Some(from) = state.carried(&dissolved.unit, &dissolved.part.needs()) else { return };
        let released = from.apply(&dissolved.part.change(&[], false)).only(direct);
        for counter in released.counters() {
            let child = Place::Ambient(partition.counted(counter).0);
            let (old, new) =
                (partition.inside(child, Place::Ambient(label)), partition.inside(child, place));
            if old != new
                && state.sync(&old, &[])
                && state.sync(&dissolved.unit, &[counter])
                && let Some(ready) = self.ready(old, None, [])
            {
                self.becomes(ready, new, false, None);
            }
        }
        let unit = heir.unit.clone();
        self.becomes(heir, unit, true, Some(released));
    }

    /// An ambient that need only exist.
    pub fn idle(&self, unit: Unit) -> Option<Ready> {
        self.context.state.sync(&unit, &[]).then(|| Ready { unit, part: ClassEffects::default() })
    }

    /// Where a thread at `point` may stand. The other units have nothing to do with the step, and get no note.
    pub fn hosts(&self, point: Point) -> Vec<Host<'c>> {
        let state = self.context.state;
        let hosts = state.hosts(point).into_iter().filter_map(|unit| match *unit {
            Unit::Inside(place, _) if state.sync(unit, &[threads(point)]) => Some((unit, place)),
            _ => None,
        });
        hosts.collect()
    }

    pub fn ready(
        &mut self,
        unit: Unit,
        name: Option<NameNode>,
        effects: impl IntoIterator<Item = Effect>,
    ) -> Option<Ready> {
        let mut part =
            ClassEffects { effects: effects.into_iter().collect(), ..ClassEffects::default() };
        if let Unit::Inside(Place::Ambient(owner), _) = unit {
            self.holders.add_effects(&mut part, self.problem, &self.outcome.molecule, owner, name);
        }
        if !self.context.state.sync(&unit, &part.needs()) {
            self.context.note_case(&unit, &part, || CaseOutcome::Lacks(part.needs().to_vec()));
            return None;
        }
        Some(Ready { unit, part })
    }

    pub fn stays(&mut self, Ready { unit, part }: Ready, took_part: bool) {
        self.updates.push((unit, part, AmbientUpdate::Stays { took_part }));
    }

    pub fn becomes(&mut self, ready: Ready, unit: Unit, took_part: bool, gained: Option<Contents>) {
        let change = ready.part.change(if took_part { &self.history } else { &[] }, false);
        let Some(from) = self.context.state.carried(&ready.unit, &ready.part.needs()) else {
            return;
        };
        let contents = from.apply(&change);
        let contents = gained.map(|gained| contents.sum(&gained)).unwrap_or(contents);
        self.updates.push((unit, ready.part, AmbientUpdate::Becomes(contents, change)));
    }
}
