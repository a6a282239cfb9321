//! The rules of the π-calculus (figure 1): communication, with or without a fetch, and silent steps.
//! The context of an open system takes and feeds what waits on a name that it knows.

use crate::calculi::ports;
use crate::program::{Point, Program};
use crate::semantics::{Configuration, Firing, Parties, Rules, Thread, Visit};
use std::ops::ControlFlow;

pub struct PiRules;

/// Whether the context knows the channel.
pub fn is_exposed(
    program: &Program,
    configuration: &Configuration,
    thread: &Thread,
    point: Point,
) -> bool {
    let known = &configuration.ledger.known;
    !known.is_empty() && thread.channel(program, point).is_some_and(|name| known.contains(&name))
}

impl Rules for PiRules {
    fn meetings(
        &self,
        program: &Program,
        configuration: &Configuration,
        visit: Visit<Parties>,
    ) -> ControlFlow<()> {
        let is_exposed = |thread: &Thread, point| is_exposed(program, configuration, thread, point);
        ports::meetings(program, configuration, |_, _| Some(()), is_exposed, visit)
    }

    fn fire(&self, firing: &mut Firing, parties: &[(&Thread, Point)]) {
        match *parties {
            [input, output] => firing.communicate(input, output),
            _ => firing.act(parties[0]),
        }
    }
}
