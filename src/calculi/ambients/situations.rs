//! The situations of each step of mobile ambients.

use crate::analysis::environment::{Location, Party, Role};
use crate::analysis::partition::{Place, Unit};
use crate::calculi::nesting::{Finder, effect};
use crate::meter;
use crate::program::{Action, Point};
use crate::syntax::ast::Capability;
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

/// `parties` are the step's threads, in the order of its kind.
pub fn find(finder: &mut Finder, parties: &[Party]) {
    let hosted = if let [_, target, _] = parties { target } else { &parties[0] };
    for (host, place) in finder.hosts(hosted.point) {
        match *parties {
            [mover, target, capability] => {
                finder.travel(host, place, mover, target, capability.point)
            }
            [_, opened] if finder.problem.program[opened.point].is_ambient() => {
                finder.open(host, place, opened.point)
            }
            _ => finder.local((host, place)),
        };
    }
    if finder.found {
        finder.bystanders(parties);
    }
}

impl Finder<'_, '_> {
    /// `in` and `out`. The host is the ambient around the target.
    fn travel(
        &mut self,
        host: &Unit,
        place: Place,
        mover: Party,
        target: Party,
        capability: Point,
    ) -> Option<()> {
        let partition = self.problem.partition;
        let enters = matches!(
            self.problem.program[capability].action,
            Action::Capability(Capability::In, _)
        );
        let (moving, targeted) = (Place::Ambient(mover.point), Place::Ambient(target.point));
        let (before, after) = if enters { (place, targeted) } else { (targeted, place) };
        let (in_host, in_target) = if enters {
            (Role::Consumed, Role::Launched)
        } else {
            (Role::Launched, Role::Consumed)
        };

        let inside =
            [effect(capability, Role::Consumed)].into_iter().chain(self.launched(Location::Here));
        let traveller =
            self.ready(partition.inside(moving, before), self.reaction.channel(mover), inside)?;
        let entered = self.ready(
            partition.inside(targeted, place),
            self.reaction.channel(target),
            [effect(mover.point, in_target)],
        )?;
        let around = self.ready(
            host.clone(),
            None,
            [effect(target.point, Role::Kept), effect(mover.point, in_host)],
        )?;
        self.becomes(traveller, partition.inside(moving, after), true, None);
        self.stays(entered, true);
        self.stays(around, true);
        self.happens_in(moving, moving);
        Some(())
    }

    fn open(&mut self, host: &Unit, place: Place, opened: Point) -> Option<()> {
        let mut effects: Vec<_> = self.effects(Location::Here).collect();
        effects.insert(1, effect(opened, Role::Consumed));
        let around = self.ready(host.clone(), None, effects)?;
        let dissolved = self.idle(self.problem.partition.inside(Place::Ambient(opened), place))?;
        self.absorbs((around, place), (dissolved, opened));
        self.happens_in(place, place);
        Some(())
    }

    /// Ambients that take no part in the step, but whose name one of its threads holds.
    fn bystanders(&mut self, parties: &[Party]) {
        let (reaction, molecule, state) =
            (self.reaction, &self.outcome.molecule, self.context.state);
        let by_label = LazyCell::new(|| {
            let mut units = FxHashMap::<_, Vec<_>>::default();
            for unit in state.units() {
                meter::spend(2);
                if let Unit::Inside(Place::Ambient(label), _) = *unit {
                    units.entry(label).or_default().push(unit);
                }
            }
            units
        });
        for &(owner, _) in &self.problem.partition.owners {
            for (name, _) in self.holders.by_name(self.problem, owner) {
                let bears = |party: &Party| {
                    party.point == owner
                        && reaction
                            .channel(*party)
                            .is_some_and(|own| molecule.compare(own, name) == Some(true))
                };
                if molecule.is_fresh(name) || parties.iter().any(bears) {
                    continue;
                }
                for &unit in by_label.get(&owner).into_iter().flatten() {
                    if let Some(ready) = self.ready(unit.clone(), Some(name), []) {
                        self.stays(ready, false);
                    }
                }
            }
        }
    }
}
