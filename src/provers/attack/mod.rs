//! The search of an open system for an attack. It proves nothing.
//!
//! It goes by cost, not by length: a new session costs, and so does a name of the wrong sort.
//! What harms no attack, such as handing an output to the context, is done at once.

mod sorts;

use super::fingerprint::Fingerprinter;
use super::shorten::shorten;
use super::state::State;
use crate::program::{Action, Pattern, Point, Program};
use crate::properties::Claim;
use crate::semantics::{Configuration, Machine, Marker, Move, Name, Parties, Thread};
use rustc_hash::FxHashSet;
use sorts::Sorts;
use std::ops::ControlFlow;
use std::rc::Rc;

/// The most that one step may cost.
const DEAREST: usize = 5;
/// How often one point is taken at once in a row.
const MOST_REPEATS: usize = 4;
/// The most messages that are tried for one input, at one cost.
const MOST_MESSAGES: usize = 500;

struct Node {
    state: State,
    cost: usize,
    /// Its position among the histories.
    history: usize,
}

/// Gives up after `allowed` configurations, or once `proceed`, which is told how many, says so.
pub fn attack(
    machine: &mut Machine,
    claim: &Claim,
    allowed: usize,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Option<Vec<Move>> {
    let program = Rc::clone(&machine.program);
    let (sorts, mut fingerprinter, mut seen) =
        (Sorts::new(&program), Fingerprinter::default(), FxHashSet::default());
    // The steps to each node, from an earlier one.
    let mut histories = Vec::<(Option<usize>, Vec<Move>)>::new();
    // By cost: the nodes whose steps of that total are still to be tried.
    let mut queue = Vec::<Vec<Rc<Node>>>::new();
    let (mut level, mut tried) = (0, 0);
    let mut reached = vec![(State::initial(machine, claim), None, Vec::new())];
    loop {
        for (state, origin, mut steps) in reached.drain(..) {
            let state = hurry(machine, claim, state, &mut steps);
            tried += 1;
            if state.violation.is_some() {
                let earlier = std::iter::successors(origin, |&index: &usize| histories[index].0);
                let mut parts: Vec<_> = earlier.map(|index| &histories[index].1[..]).collect();
                parts.reverse();
                return Some(shorten(machine, claim, [parts.concat(), steps].concat()));
            }
            if tried > 4 * allowed || seen.len() >= allowed || !proceed(seen.len()) {
                return None;
            }
            if seen.insert(fingerprinter.of(&program, &state.configuration, &state.watch, false)) {
                queue.resize_with(queue.len().max(level + 1), Vec::new);
                queue[level].push(Rc::new(Node { state, cost: level, history: histories.len() }));
                histories.push((origin, steps));
            }
        }
        level = (level..queue.len()).find(|&level| !queue[level].is_empty())?;
        let node = queue[level].pop()?;
        for step in moves(machine, &sorts, &node.state.configuration, level - node.cost) {
            reached.push((
                node.state.after(machine, claim, &step).0,
                Some(node.history),
                vec![step],
            ));
        }
        if level - node.cost < DEAREST {
            queue.resize_with(queue.len().max(level + 2), Vec::new);
            queue[level + 1].push(node);
        }
    }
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
                found.extend((spent(&open) == left).then_some(open));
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

/// Takes the steps that can wait for nothing better, up to a violation.
fn hurry(machine: &mut Machine, claim: &Claim, mut state: State, steps: &mut Vec<Move>) -> State {
    let mut taken = Vec::<Point>::new();
    while state.violation.is_none() {
        let mut next = None;
        machine.meetings(&state.configuration, &mut |parties| {
            let is_due = taken.iter().filter(|&&point| point == parties[0].1).count()
                < MOST_REPEATS
                && is_harmless(&machine.program, &state.configuration, &parties);
            next = Some(Move::from(parties))
                .filter(|step| is_due && machine.allows(&state.configuration, step));
            if next.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let Some(step) = next else { break };
        taken.push(step[0].1);
        state = state.after(machine, claim, &step).0;
        steps.push(step);
    }
    state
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
