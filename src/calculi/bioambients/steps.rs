//! The abstract steps of BioAmbients, and their situations.

use super::semantics::direction;
use crate::analysis::environment::{Location, Reaction, Role};
use crate::analysis::fixpoint::{Abstraction, MOST_STEPS, Problem, StepContext, StepLister};
use crate::analysis::partition::cases::Effect;
use crate::analysis::partition::{Place, Unit};
use crate::calculi::nesting::{self, Finder, Host, effect};
use crate::calculi::ports;
use crate::meter;
use crate::program::{Action, Point, StepKind};
use crate::syntax::ast::{Direction, Gesture};
use smallvec::{SmallVec, smallvec};

pub struct BioSteps;

impl Abstraction for BioSteps {
    fn initial(&self, context: &mut StepContext) {
        nesting::start(context);
    }

    /// A merge is one kind of step for each ambient that it may dissolve.
    fn step_lister<'a>(&self, Problem { program, .. }: Problem<'a>) -> StepLister<'a> {
        let ambients: Vec<_> =
            program.all_points().filter(|&point| program[point].is_ambient()).collect();
        let mut pairs = ports::step_lister(program);
        Box::new(move |state, changed| {
            let mut kinds = Vec::new();
            for kind in pairs(state, changed)? {
                match program[kind[0]].action {
                    Action::Gesture(Gesture::Absorb, _) => kinds
                        .extend(ambients.iter().map(|&merged| smallvec![kind[0], kind[1], merged])),
                    _ => kinds.push(kind),
                }
                if kinds.len() > MOST_STEPS {
                    return None;
                }
            }
            Some(kinds)
        })
    }

    fn post(&self, step: &StepKind, context: &mut StepContext) {
        let Problem { program, partition, settings, .. } = context.problem;
        // Most of the ambients that a merge was listed with never hold its thread.
        if let [_, offer, merged] = step[..]
            && partition.is_located()
            && settings.coalesced
            && !context.state.hosts(offer).iter().any(
                |unit| matches!(unit, Unit::Inside(place, _) if *place == Place::Ambient(merged)),
            )
        {
            return;
        }
        let mut reaction = Reaction::new(program);
        let mut parties = SmallVec::<[_; 3]>::new();
        for &point in step {
            let Some(atom) = context.state.atom(point) else { return };
            parties.push(reaction.actor(point, atom));
        }
        if direction(&program[step[0]]) != Direction::Local {
            reaction.set_apart(parties[1].frame);
        }
        match *parties {
            [input, output] if program[input.point].is_input() => {
                reaction.communicate(input, output)
            }
            [first, second, ..] => {
                reaction.meet(first, second);
                reaction.take(first, None, Vec::new());
                reaction.take(second, None, Vec::new());
            }
            _ => reaction.take(parties[0], None, Vec::new()),
        }
        nesting::react(reaction, context, |finder| find(finder, step));
    }
}

fn find(finder: &mut Finder, step: &StepKind) {
    if direction(&finder.problem.program[step[0]]) == Direction::Local {
        for host in finder.hosts(step[0]) {
            finder.local(host);
        }
        return;
    }
    let mut seconds = finder.hosts(step[1]);
    seconds.retain(|host| step.get(2).is_none_or(|&merged| host.1 == Place::Ambient(merged)));
    let firsts = if seconds.is_empty() { Vec::new() } else { finder.hosts(step[0]) };
    for (&first, &second) in
        firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
    {
        meter::spend(10);
        if meter::is_over() {
            return;
        }
        match (finder.problem.program[step[0]].direction, second.1) {
            (Direction::Child, _) => {
                finder.generations((first, Location::Here), (second, Location::There));
            }
            (Direction::Parent, _) => {
                finder.generations((second, Location::There), (first, Location::Here));
            }
            (_, Place::Ambient(other)) => {
                for around in finder.hosts(other) {
                    meter::spend(10);
                    finder.beside(step, first, second, around);
                }
            }
            (_, Place::Top) => {}
        }
    }
}

impl Finder<'_, '_> {
    /// The point of an ambient, if its unit is one of a child of `parent`.
    fn child_of(&self, (unit, place): Host, parent: Place) -> Option<Point> {
        let Place::Ambient(label) = place else { return None };
        (*unit == self.problem.partition.inside(place, parent)).then_some(label)
    }

    /// A message between a parent and its child.
    fn generations(
        &mut self,
        (parent, upper): (Host, Location),
        (child, lower): (Host, Location),
    ) -> Option<()> {
        let label = self.child_of(child, parent.1)?;
        let above = self.ready(
            parent.0.clone(),
            None,
            self.effects(upper).chain([effect(label, Role::Kept)]),
        )?;
        let below = self.ready(child.0.clone(), None, self.effects(lower))?;
        self.stays(above, true);
        self.stays(below, true);
        let (here, there) = if upper == Location::Here { (parent, child) } else { (child, parent) };
        self.happens_in(here.1, there.1);
        Some(())
    }

    /// A move, or a message between siblings. The ambient of the `second` thread stands in `around`.
    fn beside(&mut self, step: &StepKind, first: Host, second: Host, around: Host) -> Option<()> {
        use Role::{Consumed, Kept, Launched};
        let gesture = match self.problem.program[step[0]].action {
            Action::Gesture(gesture, _) => Some(gesture),
            _ => None,
        };
        let other = self.child_of(second, around.1)?;
        let own =
            self.child_of(first, if gesture == Some(Gesture::Exit) { second.1 } else { around.1 })?;
        // What becomes of the first ambient in the second, and of both in the one around.
        let (inside, beside) = match gesture {
            Some(Gesture::Enter) => (Some(Launched), [Consumed, Kept]),
            Some(Gesture::Exit) => (Some(Consumed), [Launched, Kept]),
            Some(_) => (None, [Kept, Consumed]),
            None => (None, [Kept, Kept]),
        };
        let merges = gesture == Some(Gesture::Absorb);
        let outer =
            self.ready(around.0.clone(), None, [effect(own, beside[0]), effect(other, beside[1])])?;
        let moves_over = move |effect: &Effect| merges && effect.role == Launched;
        let gained = self.effects(Location::There).filter(moves_over);
        let mine = self.ready(first.0.clone(), None, self.effects(Location::Here).chain(gained))?;
        let kept = self.effects(Location::There).filter(|effect| !moves_over(effect));
        let theirs =
            self.ready(second.0.clone(), None, kept.chain(inside.map(|role| effect(own, role))))?;
        if merges {
            self.absorbs((mine, first.1), (theirs, other));
        } else {
            match gesture {
                Some(Gesture::Enter) => {
                    self.becomes(mine, self.problem.partition.inside(first.1, second.1), true, None)
                }
                Some(_) => {
                    self.becomes(mine, self.problem.partition.inside(first.1, around.1), true, None)
                }
                None => self.stays(mine, true),
            }
            self.stays(theirs, true);
        }
        if gesture.is_some() {
            self.stays(outer, true);
        }
        if merges {
            self.merges_channels(first.1, second.1);
            self.launches_in(first.1, first.1);
        } else {
            self.happens_in(first.1, second.1);
        }
        Some(())
    }
}
