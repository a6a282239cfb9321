//! The search of an open system for an attack. It proves nothing.
//!
//! It goes by cost, not by length: a new session costs, and so does a name of the wrong sort.
//! What harms no attack, such as handing an output to the context, is done at once.
//! A narrow search goes much deeper, by dropping the states that show nothing new.

mod novelty;
mod sorts;

use super::{Explorer, Policy, Proceed, State};
use crate::meter;
use crate::program::{Action, Pattern, Program};
use crate::properties::Claim;
use crate::semantics::{Configuration, Machine, Marker, Move, Name, Parties, Thread};
use novelty::Novelty;
use sorts::Sorts;
use std::ops::ControlFlow;
use std::rc::Rc;

/// The most that one step may cost.
const DEAREST: usize = 5;
/// How often one point is taken at once in a row.
const MOST_REPEATS: usize = 4;
/// The most messages that are tried for one input, at one cost.
const MOST_MESSAGES: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Breadth {
    /// Every state, the cheapest first.
    Wide,
    /// Only the states that are [new](Novelty), and a look-up in a table is done at once.
    Narrow,
}

/// Gives up after `allowed` configurations, or once `proceed` says so.
pub fn attack(
    machine: Machine,
    claim: &Claim,
    breadth: Breadth,
    allowed: usize,
    proceed: Proceed,
) -> Option<Vec<Move>> {
    let (sorts, policy) = (Sorts::new(&machine.program), HarmlessFirst(breadth));
    let mut explorer = Explorer { machine, claim: Some(claim), policy: Some(&policy) };
    let priced =
        |machine: &Machine, from: &State, cost| moves(machine, &sorts, &from.configuration, cost);
    let mut novelty = Novelty::default();
    let keeps = |machine: &Machine, State { configuration, .. }: &State| {
        let matters = |thread: &Thread| !is_rejecting(machine, configuration, thread);
        breadth == Breadth::Wide || novelty.is_new(&machine.program, configuration, matters)
    };
    let run = explorer.by_cost(priced, DEAREST, keeps, allowed, proceed)?;
    Some(explorer.shorten(run))
}

/// If the thread looks a name up on a channel that the context does not know, the entries that match.
fn entries(machine: &Machine, configuration: &Configuration, thread: &Thread) -> Option<Vec<Move>> {
    let (program, &[point]) = (&*machine.program, &thread.offers[..]) else { return None };
    let (code, channel) = (&program[point], thread.channel(program, point)?);
    let has_key = code.pattern.iter().any(|part| matches!(part, Pattern::Equal(_)));
    if !has_key || code.resource || configuration.ledger.knows(channel) {
        return None;
    }
    let outputs = configuration.threads.iter().filter(|other| {
        program[other.offers[0]].is_output()
            && other.channel(program, other.offers[0]) == Some(channel)
    });
    let steps = outputs
        .map(|other| [(thread.id, point), (other.id, other.offers[0])].into_iter().collect());
    Some(steps.filter(|step| machine.allows(configuration, step)).collect())
}

/// Whether the thread has been given what it cannot open, or cannot find in a table.
fn is_rejecting(machine: &Machine, configuration: &Configuration, thread: &Thread) -> bool {
    let &[point] = &thread.offers[..] else { return false };
    if !matches!(machine.program[point].action, Action::Case { .. }) {
        return entries(machine, configuration, thread).is_some_and(|found| found.is_empty());
    }
    let (step, mut opens) = ([(thread.id, point)].into_iter().collect(), false);
    machine.complete(configuration, step, &mut |_, _| {}, &mut |_| {
        opens = true;
        ControlFlow::Break(())
    });
    !opens
}

/// The moves that cost exactly so much.
fn moves(
    machine: &Machine,
    sorts: &Sorts,
    configuration: &Configuration,
    cost: usize,
) -> Vec<Move> {
    let (program, mut found) = (&*machine.program, Vec::new());
    machine.meetings(configuration, &mut |parties| {
        let code = &program[parties[0].1];
        let is_heard = |thread: &Rc<Thread>| {
            thread
                .channel(program, parties[0].1)
                .is_some_and(|name| configuration.ledger.knows(name))
        };
        // The context can pass on such a message itself, unless it is at a place that it does not know.
        let is_direct =
            parties.len() == 2 && configuration.thread(parties[0].0).is_some_and(is_heard);
        let own = usize::from(code.resource || code.renews) + usize::from(is_direct);
        let Some(left) = cost.checked_sub(own) else { return ControlFlow::Continue(()) };
        // What each gift so far has cost. The choices are made depth first.
        let prices = std::cell::RefCell::new(Vec::<Vec<(u32, usize)>>::new());
        let spent = |partial: &Move| -> usize {
            let prices = prices.borrow();
            let price = |(gift, options): (&u32, &Vec<(u32, usize)>)| {
                options.iter().find(|option| option.0 == *gift).map_or(0, |option| option.1)
            };
            partial.gifts.iter().zip(prices.iter()).map(price).sum()
        };
        let last = found.len() + MOST_MESSAGES;
        machine.complete(
            configuration,
            parties.into(),
            &mut |partial, choice| {
                let (before, count) = (spent(partial), choice.options.len());
                let mut blanks = 0;
                let priced = choice.options.iter().enumerate().map(|(position, &(gift, name))| {
                    let is_blank = program.is_invented(name.restriction)
                        && configuration.ledger.seal(name).is_none();
                    blanks += usize::from(is_blank);
                    (
                        gift,
                        price(
                            program,
                            sorts,
                            choice.pattern,
                            name,
                            is_blank.then_some((blanks, position + 1 == count)),
                        ),
                    )
                });
                let priced: Vec<_> = priced.filter(|option| before + option.1 <= left).collect();
                choice.options.retain(|option| priced.iter().any(|kept| kept.0 == option.0));
                let mut prices = prices.borrow_mut();
                prices.truncate(partial.gifts.len());
                prices.push(priced);
            },
            &mut |open| {
                if spent(&open) == left {
                    found.push(open);
                }
                if found.len() < last { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        );
        ControlFlow::Continue(())
    });
    found
}

/// For a name that the context invented and has not sealed, `blank` is its rank among those, and whether it is new.
fn price(
    program: &Program,
    sorts: &Sorts,
    pattern: &Pattern,
    name: Name,
    blank: Option<(usize, bool)>,
) -> usize {
    let Pattern::Bind(variable) = *pattern else { return 0 };
    match blank {
        Some((_, true)) if sorts.is_opened(variable) => 0,
        Some((1, _)) => 0,
        _ if !sorts.is_read(variable) => DEAREST + 1,
        Some(_) => 2,
        None => sorts.price(program, variable, name.restriction),
    }
}

/// Takes at once the steps that can wait for nothing better.
struct HarmlessFirst(Breadth);

impl Policy for HarmlessFirst {
    fn at_once(&self, machine: &Machine, from: &State, taken: &[Move]) -> Option<Move> {
        let mut next = None;
        meter::spend(4 * from.configuration.threads.len());
        machine.meetings(&from.configuration, &mut |parties| {
            let repeats = taken.iter().filter(|step| step[0].1 == parties[0].1).count();
            let is_due = repeats < MOST_REPEATS
                && is_harmless(&machine.program, &from.configuration, &parties);
            next = Some(Move::from(parties))
                .filter(|step| is_due && machine.allows(&from.configuration, step));
            if next.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if next.is_some() || self.0 == Breadth::Wide {
            return next;
        }
        from.configuration.threads.iter().find_map(|thread| {
            let repeats = taken.iter().filter(|step| step[0].1 == thread.offers[0]).count();
            let mut found = entries(machine, &from.configuration, thread)?;
            found.pop().filter(|_| found.is_empty() && repeats < MOST_REPEATS)
        })
    }
}

fn is_harmless(program: &Program, configuration: &Configuration, parties: &Parties) -> bool {
    let (Some(thread), code) = (configuration.thread(parties[0].0), &program[parties[0].1]) else {
        return false;
    };
    if !code.auxiliary {
        // A definition that calls itself is a session like any other.
        let is_session = code.action == Action::Call
            && thread.marker != Marker::EMPTY
            && !program[code.launch].declared.is_empty();
        return parties.len() == 1 && thread.offers.len() == 1 && !code.is_input() && !is_session;
    }
    // A replicated output is a table. One copy is kept ready, or handed to the context.
    let (Some(&(_, trigger)), &[first, second]) = (parties.get(1), &program[code.launch].sites[..])
    else {
        return false;
    };
    let entry =
        [first, second].into_iter().find(|&site| !program[program[site].points[0]].auxiliary);
    let Some(&[entry]) = entry.map(|site| &program[site].points[..]) else { return false };
    if !program[entry].is_output() || !program[code.launch].declared.is_empty() {
        return false;
    }
    let is_own = |copy: &Rc<Thread>| {
        copy.offers[0] == entry
            && copy.environment.iter().all(|name| thread.environment.contains(name))
    };
    let is_heard = program[entry]
        .channel()
        .is_some_and(|name| configuration.ledger.knows(thread.value(program, name)));
    let is_first = !program[code.launch].sites.contains(&program[trigger].site);
    is_first || (!is_heard && !configuration.threads.iter().any(is_own))
}
