//! Playing the context by hand: its message is put together one name at a time.

use super::Offer;
use super::trace::{Trace, step_id};
use crate::program::Pattern;
use crate::semantics::Move;
use std::ops::ControlFlow;

const MOST_OFFERS: usize = 200;

/// The inputs that the context can feed, or the names that can follow those of `partial`.
/// Each leads to at least one whole message.
pub fn offers(trace: &Trace, partial: Option<&Move>) -> Vec<Offer> {
    let (machine, configuration) = (&trace.machine, trace.configuration());
    let program = &machine.program;
    let mut candidates = Vec::new();
    match partial {
        None => machine.meetings(configuration, &mut |parties| {
            let (id, point) = parties[0];
            let is_fed = parties.len() == 1
                && (program[point].is_input() || !program[point].pattern.is_empty());
            let channel =
                configuration.thread(id).and_then(|thread| thread.channel(program, point));
            let on = channel.map(|name| format!(" on {}", trace.name(name))).unwrap_or_default();
            if is_fed {
                let text =
                    format!("{} {}{on} (t{})", program[point].label, program[point].text, id.0);
                candidates.push((Move::from(parties), text));
            }
            if candidates.len() < MOST_OFFERS {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        }),
        Some(partial) => machine.attempt(configuration, partial, |result| {
            let Err(Some(choice)) = result else { return };
            let known = configuration.ledger.known.len();
            for (position, &(gift, name)) in
                choice.options.iter().enumerate().rev().take(MOST_OFFERS)
            {
                let is_new = position + 1 == choice.options.len();
                let value = match (is_new, choice.pattern.is_seal()) {
                    (true, true) => "a seal of its own".to_owned(),
                    (true, false) => "a new name".to_owned(),
                    _ if gift as usize >= known => "the name that it has just invented".to_owned(),
                    _ => trace.name(name),
                };
                let text = match *choice.pattern {
                    Pattern::Bind(variable) => format!("{} = {value}", program[variable].text),
                    _ => value,
                };
                let mut longer = partial.clone();
                longer.gifts.push(gift);
                candidates.push((longer, text));
            }
        }),
    }
    let offer = |(step, text): (Move, String)| {
        let mut whole = None;
        machine.complete(configuration, step.clone(), &mut |_, _| {}, &mut |found| {
            whole = Some(found);
            ControlFlow::Break(())
        });
        // A `case` that needs nothing of the context is a step like any other.
        let whole =
            whole.filter(|whole| program[step[0].1].is_input() || !whole.gifts.is_empty())?;
        Some(Offer { id: step_id(program, &step), text, complete: whole == step })
    };
    candidates.into_iter().filter_map(offer).collect()
}
