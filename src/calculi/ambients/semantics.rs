//! The rules of mobile ambients (section 4.3): `in`, `out`, `open`, local communication and replication.

use crate::program::{Action, Point, Program};
use crate::semantics::{Configuration, Firing, Location, Name, Parties, Rules, Thread, Visit};
use crate::sorted::StableSort;
use crate::syntax::ast::Capability;
use smallvec::smallvec;
use std::ops::ControlFlow;

pub struct AmbientRules;

/// A place and a name, as numbers that are quick to compare.
fn key(location: Location, name: Option<Name>) -> (u32, u64) {
    (location.map_or(0, |ambient| ambient.0), name.map_or(u64::MAX, Name::number))
}

impl Rules for AmbientRules {
    fn meetings(
        &self,
        program: &Program,
        configuration: &Configuration,
        visit: Visit<Parties>,
    ) -> ControlFlow<()> {
        let threads = &configuration.threads;
        // There is no choice in this calculus: a thread offers one point.
        let party = |thread: &Thread| (thread.id, thread.offers[0]);
        let name = |thread: &Thread| thread.channel(program, thread.offers[0]);
        let ambient = |location: Location| Some(&**configuration.thread(location?)?);
        // Ambients by their name, and outputs under no name.
        let mut passive = Vec::with_capacity(threads.len());
        for thread in threads {
            let code = &program[thread.offers[0]];
            if matches!(code.action, Action::Ambient(_) | Action::Output { .. }) {
                passive.push((key(thread.location, name(thread)), &**thread));
            }
        }
        passive.stable_sort_by_key(|entry| entry.0);
        for thread in threads {
            let code = &program[thread.offers[0]];
            let partners = |location| {
                let wanted = key(location, name(thread));
                let first = passive.partition_point(|entry| entry.0 < wanted);
                passive[first..].iter().take_while(move |it| it.0 == wanted).map(|entry| entry.1)
            };
            match code.action {
                Action::Silent => visit(smallvec![party(thread)])?,
                Action::Input { .. } | Action::Capability(Capability::Open, _) => {
                    for partner in partners(thread.location) {
                        if program[partner.offers[0]].message().len() == code.message().len() {
                            visit(smallvec![party(thread), party(partner)])?;
                        }
                    }
                }
                Action::Capability(Capability::In, _) => {
                    let Some(mover) = ambient(thread.location) else { continue };
                    for target in partners(mover.location).filter(|target| target.id != mover.id) {
                        visit(smallvec![party(mover), party(target), party(thread)])?;
                    }
                }
                Action::Capability(Capability::Out, _) => {
                    let Some(mover) = ambient(thread.location) else { continue };
                    if let Some(left) =
                        ambient(mover.location).filter(|parent| name(parent) == name(thread))
                    {
                        visit(smallvec![party(mover), party(left), party(thread)])?;
                    }
                }
                _ => {}
            }
        }
        ControlFlow::Continue(())
    }

    fn fire(&self, firing: &mut Firing, parties: &[(&Thread, Point)]) {
        let program = firing.program;
        match *parties {
            [(mover, _), (target, _), capability] => {
                firing.witness(&[Some(mover.id), Some(target.id), target.location]);
                let enters =
                    matches!(program[capability.1].action, Action::Capability(Capability::In, _));
                let to = if enters { Some(target.id) } else { target.location };
                firing.move_ambient(Some(mover.id), to);
                return firing.take(capability, None);
            }
            [input, output] if program[input.1].is_input() => firing.communicate(input, output),
            [opener, opened] => {
                firing.dissolve(opened.0.id, opener.0.location);
                firing.take(opener, Some((opened.0.marker, opened.1)));
            }
            _ => firing.take(parties[0], None),
        }
        firing.witness(&[parties[0].0.location]);
    }
}
