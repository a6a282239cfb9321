//! The steps of the π-calculus and of D-π: a thread alone, or two on one abstract channel.

use super::builder::{Builder, Meeting};
use super::threads::Name;
use crate::nets::Place;
use crate::program::Point;
use rustc_hash::FxHashMap;

/// The offers so far, by their channel, their place of D-π, their length, and whether they are inputs.
type Ports = FxHashMap<(Name, Option<Name>, usize, bool), Vec<(Place, Point)>>;

pub fn add_steps(builder: &mut Builder) -> Option<()> {
    let (mut ports, mut next) = (Ports::default(), 0);
    while next < builder.result.meanings.len() {
        explore(builder, &mut ports, Place(next as u32))?;
        next += 1;
    }
    Some(())
}

/// Adds the steps of a place, alone and with the places before it.
fn explore(builder: &mut Builder, ports: &mut Ports, place: Place) -> Option<()> {
    let Some(thread) = builder.result.threads(place).first().cloned() else { return Some(()) };
    let program = builder.program;
    for &point in &thread.offers {
        let (code, own) = (&program[point], (place, point));
        let (channel, place_name) = (thread.channel(program, point), thread.place(program));
        let is_known = |name: Name| builder.invariants.may_know(name.restriction);
        if code.is_solitary() || (channel.is_some_and(is_known) && place_name.is_none_or(is_known))
        {
            builder.step(&Meeting::of(&[own]))?;
        }
        let Some(channel) = channel else { continue };
        let port = |is_input| (channel, place_name, code.arity(), is_input);
        // Two threads of one place can meet too, on different branches of their choice.
        for &other in ports.get(&port(!code.is_input())).into_iter().flatten() {
            builder.step(&Meeting::of(&if code.is_input() {
                [own, other]
            } else {
                [other, own]
            }))?;
        }
        ports.entry(port(code.is_input())).or_default().push(own);
    }
    Some(())
}
