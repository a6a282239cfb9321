//! The rules of BioAmbients: three pairs of moves, messages in four directions, and silent steps.

use crate::calculi::ports;
use crate::program::{Action, Point, Program, ProgramPoint};
use crate::semantics::{Configuration, Firing, Location, Parties, Rules, Thread, Visit};
use crate::syntax::ast::{Direction, Gesture};
use std::ops::ControlFlow;

pub struct BioRules;

/// Where the partner of a point stands.
pub fn direction(code: &ProgramPoint) -> Direction {
    match code.action {
        Action::Gesture(Gesture::Exit, _) => Direction::Parent,
        Action::Gesture(Gesture::Expel, _) => Direction::Child,
        Action::Gesture(..) => Direction::Sibling,
        _ => code.direction,
    }
}

impl Rules for BioRules {
    fn meetings(
        &self,
        program: &Program,
        configuration: &Configuration,
        visit: Visit<Parties>,
    ) -> ControlFlow<()> {
        let ambient = |location: Location| configuration.thread(location?);
        // The innermost ambient that is around both threads.
        let anchor = |thread: &Thread, point: Point| match direction(&program[point]) {
            Direction::Sibling | Direction::Parent => Some(ambient(thread.location)?.location),
            // Nothing leaves the top level.
            _ if thread.location.is_none()
                && matches!(program[point].action, Action::Gesture(..)) =>
            {
                None
            }
            Direction::Local | Direction::Child => Some(thread.location),
        };
        let location = |id| configuration.thread(id).and_then(|thread| thread.location);
        ports::meetings(program, configuration, anchor, |_, _| false, &mut |mut parties| {
            let code = &program[parties[0].1];
            if direction(code) == Direction::Sibling
                && location(parties[0].0) == location(parties[1].0)
            {
                return ControlFlow::Continue(());
            }
            if matches!(code.action, Action::Gesture(Gesture::Absorb, _)) {
                parties.extend(
                    ambient(location(parties[1].0)).map(|merged| (merged.id, merged.offers[0])),
                );
            }
            visit(parties)
        })
    }

    fn fire(&self, firing: &mut Firing, parties: &[(&Thread, Point)]) {
        let (first, here) = (parties[0], parties[0].0.location);
        let Some(&second) = parties.get(1) else {
            firing.witness(&[here]);
            return firing.act(first);
        };
        let there = second.0.location;
        let Action::Gesture(gesture, _) = firing.program[first.1].action else {
            firing.witness(&[here, there]);
            return firing.communicate(first, second);
        };
        let around = firing.parent(there);
        firing.take(first, None);
        firing.take(second, None);
        firing.witness(&[here, there, around]);
        match gesture {
            Gesture::Enter => firing.move_ambient(here, there),
            Gesture::Exit => firing.move_ambient(here, around),
            _ => firing.dissolve(parties[2].0.id, here),
        }
    }
}
