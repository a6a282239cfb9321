//! A system that cannot move, which is how many a misreading shows.

use crate::explore::{Explorer, State};
use crate::program::{Action, Point, Program};
use crate::semantics::{Machine, ThreadId};
use crate::syntax::{Diagnostic, Severity};
use rustc_hash::FxHashMap;

/// Each step copies the configuration.
const MOST_STEPS: usize = 200;

/// A warning if nothing happens but the calls and the copies that set the system up.
pub fn warning(machine: Machine) -> Option<Diagnostic> {
    let program = std::rc::Rc::clone(&machine.program);
    let mut explorer = Explorer::new(machine, None);
    let (start, mut taken, mut is_idle) = (explorer.initial(), FxHashMap::default(), false);
    let (end, run) = explorer.walk(start, |explorer, State { configuration, .. }, run| {
        let moves = explorer.machine.some_moves(configuration, MOST_STEPS, 1);
        let goes_on = moves.iter().any(|open| !is_setup(&program, open[0].1));
        if goes_on || moves.len() == MOST_STEPS || run.len() == MOST_STEPS {
            return None;
        }
        let replication = |&(id, point): &(ThreadId, Point)| match program[point].resource {
            true => (point, Some(id)),
            false => (point, configuration.thread(id).and_then(|thread| thread.location)),
        };
        // Two copies of a replication show whether copies can meet.
        let is_due = |party: &(ThreadId, Point)| {
            program[party.1].action == Action::Call
                || taken.get(&replication(party)).is_none_or(|&count| count < 2)
        };
        let next = moves.into_iter().find(|open| is_due(&open[0]));
        is_idle = next.is_none();
        next.inspect(|open| *taken.entry(replication(&open[0])).or_insert(0) += 1)
    });
    if !is_idle {
        return None;
    }
    let points = end.configuration.threads.iter().flat_map(|thread| &thread.offers);
    let first = points.map(|&point| program[point].span).min_by_key(|span| span.start);
    let message = match run.is_empty() {
        true => "the system can take no step",
        false => {
            "the system can take no step, but to call its definitions and copy its replications"
        }
    };
    let help = "nothing outside the system acts on it. Check that each prefix has its partner, and that the text was read as you meant";
    Some(
        Diagnostic::new(Severity::Warning, first.unwrap_or_default(), message)
            .with_help(help.to_owned()),
    )
}

fn is_setup(program: &Program, point: Point) -> bool {
    let code = &program[point];
    // The replication of the ambient calculus is a silent step that launches its own thread again.
    code.action == Action::Call
        || code.auxiliary
        || program[code.launch].sites.contains(&code.site) && code.action == Action::Silent
}
