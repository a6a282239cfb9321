//! Steps and threads, in words.

use super::stages::Trace;
use crate::phrases::labels;
use crate::program::{Action, Program, ProgramPoint, Variable};
use crate::report::wording::step_text;
use crate::report::{Event, EventKind, Step, Thread, Value};
use crate::semantics::{self, Configuration, Move};
use crate::sorted::SortDistinct;
use crate::syntax::ast::Gesture;

/// Each thread's number and point, then the gifts.
pub fn step_id(program: &Program, step: &Move) -> String {
    let parties = step.iter().map(|&(id, point)| format!("{}:{}", id.0, program[point].label));
    let gifts: Vec<_> = step.gifts.iter().map(u32::to_string).collect();
    parties
        .chain((!gifts.is_empty()).then(|| format!("={}", gifts.join(","))))
        .collect::<Vec<_>>()
        .join(" ")
}

impl Trace {
    pub fn step(&self, step: &Move, configuration: &Configuration) -> Step {
        let program = &self.machine.program;
        let points: Vec<_> = step.iter().map(|party| party.1).collect();
        let mut text =
            step_text(program, &points, |index| self.ambient(step[index].0, configuration));
        let (code, event) = (&program[points[0]], self.event(step, configuration));
        let thread = |index: usize| configuration.thread(step[index].0);
        let channel =
            thread(0).and_then(|thread| self.channel(thread, points[0])).unwrap_or_default();
        let around = |index| {
            thread(index)
                .and_then(|thread| thread.location)
                .map(|id| format!("{} (t{})", self.ambient(id, configuration), id.0))
        };
        match (&code.action, &event) {
            (Action::Gesture(gesture, _), _) => {
                let verb = match gesture {
                    Gesture::Enter => "enters",
                    Gesture::Exit => "leaves",
                    _ => "merges with",
                };
                text = format!(
                    "{} {verb} {} on {channel}",
                    around(0).unwrap_or_default(),
                    around(1).unwrap_or_default()
                );
            }
            (Action::Go(place), _) => {
                text = format!(
                    "go {}",
                    thread(0)
                        .map(|thread| self.name(thread.value(program, *place)))
                        .unwrap_or_default()
                )
            }
            (_, Some(Event { kind: EventKind::Given, text: message, .. })) => {
                text = format!("{} ← the context sends {message}", code.text)
            }
            (_, Some(Event { kind: EventKind::Taken, text: message, .. })) => {
                text = format!("the context takes {message}")
            }
            (_, Some(Event { kind: EventKind::Fact, text: fact, .. })) => text.clone_from(fact),
            _ if code.is_input() && !code.auxiliary && !channel.is_empty() => {
                text = format!("{text} on {channel}")
            }
            _ => {}
        }
        if !code.pattern.is_empty()
            && let Some(receipt) = self.machine.attempt(configuration, step, |result| result.ok())
        {
            for &(key, opener) in receipt.inverses.iter().filter(|pair| pair.0 != pair.1) {
                let [key, opener] = [key, opener].map(|name| self.name_in(name, &receipt));
                text = format!("{text}, where {key}/{opener} is a key pair of the context");
            }
        }
        if let Some(place) = thread(0)
            .and_then(|thread| thread.place(program))
            .filter(|place| Some(place.restriction) != program.home)
        {
            text = format!("{text}, at {}", self.name(place));
        }
        Step {
            id: step_id(program, step),
            threads: step.iter().map(|party| party.0.0).collect(),
            points: labels(program, &points),
            text,
            event,
        }
    }

    pub fn thread(&self, thread: &semantics::Thread) -> Thread {
        let program = &self.machine.program;
        let mut held: Vec<_> =
            thread.offers.iter().flat_map(|&point| &program[point].held).collect();
        held.sort_distinct();
        let value = |&(written, holder): &(Variable, Variable)| {
            let name = thread.value(program, holder);
            Value {
                variable: program[written].text.clone(),
                restriction: program[name.restriction].shown.clone(),
                marker: self.marker(name.marker),
                name: self.name(name),
            }
        };
        let ports = |wanted: fn(&ProgramPoint) -> bool| {
            let points = thread.offers.iter().filter(|&&point| wanted(&program[point]));
            let mut names: Vec<_> = points.filter_map(|&at| self.channel(thread, at)).collect();
            names.sort_distinct();
            names
        };
        Thread {
            id: thread.id.0,
            points: labels(program, &thread.offers),
            marker: self.marker(thread.marker),
            environment: held.into_iter().map(value).collect(),
            parent: thread.location.map(|id| id.0),
            place: thread.place(program).map(|place| self.name(place)),
            ambient: self.title(thread),
            sends: ports(ProgramPoint::is_output),
            receives: ports(ProgramPoint::is_input),
            auxiliary: program[thread.offers[0]].auxiliary,
            touched: self.touched(thread.id),
        }
    }
}
