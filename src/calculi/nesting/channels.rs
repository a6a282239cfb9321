//! The class of one channel in one ambient, in BioAmbients.
//!
//! Its threads go wherever their ambient does, so a move changes no such class. No launch declares
//! the pair: its class is born when a thread first enters it. A merge adds, for each name, the class
//! in the dissolved ambient to that in the other.

use super::{AmbientUpdate, Finder};
use crate::analysis::contents::{Change, Contents, Kind};
use crate::analysis::environment::{Location, Presence};
use crate::analysis::fixpoint::ClassEffects;
use crate::analysis::partition::cases::{self, Effect, Group, Value};
use crate::analysis::partition::{Place, Unit, threads};
use crate::program::Variable;
use crate::sorted::{SortDistinct, StableSort, merged};
use smallvec::{SmallVec, smallvec};

/// One way for the threads of a step to fall into a class.
struct Case {
    label: Variable,
    part: ClassEffects,
    /// The unit of the class before the step, or `None` if it is not born yet.
    from: Option<Unit>,
}

impl Finder<'_, '_> {
    /// Those of the threads at `location`, which is an ambient at `place`. It `is_new` if the step makes it.
    fn cases(&mut self, location: Location, place: Place, is_new: bool) -> Vec<Case> {
        let (program, reaction, outcome) = (self.problem.program, self.reaction, self.outcome);
        let molecule = &outcome.molecule;
        let own = reaction.standing(location);
        let effects = own.filter_map(|thread| {
            let name = reaction.name(thread.frame, program[thread.point].channel()?);
            let presence = Some(outcome.presence(thread.test)).filter(|it| *it != Presence::No)?;
            let (counter, certain) = (threads(thread.point), presence == Presence::Yes);
            let effects: SmallVec<[_; 4]> =
                smallvec![Effect { counter, role: thread.role, certain }];
            Some((molecule.representative(name), effects))
        });
        let mut by_name = merged(effects.collect(), |all, more| all.extend_from_slice(more));
        // A case is led by its first group, and the needs of a leader are always checked.
        by_name.stable_sort_by_key(|entry| !entry.1.iter().any(Effect::is_needed));
        let groups = by_name.iter().map(|(name, effects)| Group {
            value: Value::Names(smallvec![*name]),
            effects: effects.clone(),
            born: molecule.is_fresh(*name),
        });
        let groups: Vec<_> = groups.collect();
        let Some(listed) = cases::enumerate(&groups, molecule) else {
            self.context.post.overflows = true;
            return Vec::new();
        };
        let mut found = Vec::new();
        for case in listed {
            let Unit::Names(labels) = &case.unit else { continue };
            let members = || case.members.iter().map(|&group| &groups[group]);
            let part = ClassEffects {
                effects: members().flat_map(|group| group.effects.iter().copied()).collect(),
                undecided: case.undecided.iter().map(|&it| groups[it].effects.clone()).collect(),
            };
            let (label, needs) = (labels[0], part.needs());
            if !is_new
                && !members().any(|group| group.born)
                && self.context.state.sync(&Unit::On(label, place), &needs)
            {
                found.push(Case { label, part: part.clone(), from: Some(Unit::On(label, place)) });
            }
            if needs.is_empty() {
                found.push(Case { label, part, from: None });
            }
        }
        found
    }

    /// Records what the step does to the classes of the channels in one ambient.
    pub(super) fn on_channels(&mut self, location: Location, place: Place, is_new: bool) {
        if !self.problem.partition.has_channels_in_ambients() {
            return;
        }
        for Case { label, part, from } in self.cases(location, place, is_new) {
            let update =
                from.map_or(AmbientUpdate::Entered, |_| AmbientUpdate::Stays { took_part: true });
            self.updates.push((Unit::On(label, place), part, update));
        }
    }

    /// The same for both ambients of a merge: the `heir` is here, and the `dissolved` one there.
    pub fn merges_channels(&mut self, heir: Place, dissolved: Place) {
        if !self.problem.partition.has_channels_in_ambients() {
            return;
        }
        self.on_channels(Location::Here, heir, false);
        let (heirs, mut others) = (
            self.cases(Location::Here, heir, false),
            self.cases(Location::There, dissolved, false),
        );
        let state = self.context.state;
        let untouched = |label, place| {
            let from = Some(Unit::On(label, place)).filter(|unit| state.sync(unit, &[]));
            Case { label, part: ClassEffects::default(), from }
        };
        let known = state.units().filter_map(|unit| match *unit {
            Unit::On(label, place) if place == dissolved => Some(label),
            _ => None,
        });
        let mut labels: Vec<_> = known.chain(others.iter().map(|case| case.label)).collect();
        labels.sort_distinct();
        others.extend(labels.iter().map(|&label| untouched(label, dissolved)));
        for label in labels {
            let gained = others.iter().filter(|case| case.label == label && case.has_threads());
            let gained: Vec<_> = gained
                .filter_map(|it| Some(self.after(it)?.0.only(|one| one.kind() == Kind::Threads)))
                .collect();
            let unborn = Case { label, part: ClassEffects::default(), from: None };
            let idle = [untouched(label, heir), unborn];
            for case in heirs.iter().filter(|case| case.label == label).chain(&idle) {
                let Some((contents, change)) = self.after(case) else { continue };
                for gained in &gained {
                    let update = AmbientUpdate::Becomes(contents.sum(gained), change.clone());
                    self.updates.push((Unit::On(label, heir), case.part.clone(), update));
                }
            }
        }
    }

    /// The class of a case once it has played its part.
    fn after(&self, case: &Case) -> Option<(Contents, Change)> {
        let history = if case.part.effects.is_empty() { &[][..] } else { &self.history };
        let change = case.part.change(history, case.from.is_none());
        let contents = match &case.from {
            Some(unit) => self.context.state.carried(unit, &case.part.needs())?.apply(&change),
            None => self.context.unborn().apply(&change),
        };
        Some((contents, change))
    }
}

impl Case {
    fn has_threads(&self) -> bool {
        self.from.is_some() || !self.part.effects.is_empty()
    }
}
