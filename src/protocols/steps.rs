//! The abstract steps of a protocol: those of the π-calculus, with patterns, facts and the attacker.

use super::attacker::{self, Known};
use super::receiving::{Receiving, Source};
use crate::analysis::environment::{Atom, NameNode, Party, Reaction, Set};
use crate::analysis::fixpoint::StepContext;
use crate::program::{Action, Program, StepKind};
use smallvec::SmallVec;

/// One way to take a step.
pub struct Way<'a> {
    pub reaction: Reaction<'a>,
    /// The names that it hands to the attacker.
    handed: SmallVec<[NameNode; 4]>,
}

/// Whether a step needs more than the π-calculus's own POST.
pub fn is_needed(program: &Program, step: &StepKind) -> bool {
    program.is_protocol || program.context.is_some() || !program[step[0]].pattern.is_empty()
}

pub fn post(step: &StepKind, context: &mut StepContext) {
    let program = context.problem.program;
    if !program[step[0]].is_thread() {
        return attacker::open(context, step[0]);
    }
    let Some(ways) = ways(program, step, Source { state: context.state, observer: &|_, _| {} })
    else {
        context.post.overflows = true;
        return;
    };
    for Way { mut reaction, handed } in ways {
        for mut outcome in context.guard_outcomes(&mut reaction) {
            // Unless the product is coalesced, the counts have no say in what the attacker learns.
            let before = (!context.problem.settings.coalesced).then(|| outcome.molecule.clone());
            let happens = context.coalesced_post(&reaction, &mut outcome);
            match before {
                Some(molecule) => attacker::learn(context, &molecule, &handed),
                None if happens => attacker::learn(context, &outcome.molecule, &handed),
                None => {}
            }
        }
    }
}

/// One for each alternative of each thread, and each way to match. `None` if these are too many.
pub fn ways<'a>(program: &'a Program, step: &StepKind, source: Source) -> Option<Vec<Way<'a>>> {
    let alternatives = |point| source.state.atom(point).map_or(&[][..], Atom::alternatives);
    let mut all = Vec::new();
    for first in alternatives(step[0]) {
        let begin = || {
            let mut reaction = Reaction::new(program);
            let party = reaction.actor(step[0], first);
            (reaction, party)
        };
        if let Some(&output) = step.get(1) {
            for second in alternatives(output) {
                let (mut reaction, party) = begin();
                let sender = reaction.actor(output, second);
                together(reaction, party, sender, source, &mut all)?;
            }
            continue;
        }
        let (reaction, party) = begin();
        let needed = reaction.channel(party).map(|channel| [Some(channel), reaction.place(party)]);
        let mut ways = vec![reaction];
        for name in needed.into_iter().flatten().flatten() {
            let knowing = |way| attacker::knowing(way, Known::Name(name), source.state);
            ways = ways.into_iter().flat_map(knowing).collect();
        }
        ways.into_iter().try_for_each(|way| alone(way, party, source, &mut all))?;
    }
    Some(all)
}

fn together<'a>(
    mut reaction: Reaction<'a>,
    input: Party,
    output: Party,
    source: Source,
    all: &mut Vec<Way<'a>>,
) -> Option<()> {
    let program = reaction.program();
    let (pattern, message) = (&program[input.point].pattern, program[output.point].message());
    if pattern.is_empty() {
        reaction.communicate(input, output);
        all.push(Way { reaction, handed: SmallVec::new() });
        return Some(());
    }
    reaction.meet(input, output);
    let sent: Vec<_> = message.iter().map(|&name| reaction.name(output.frame, name)).collect();
    for Receiving { mut reaction, values, .. } in
        Receiving::all(reaction, input.frame, pattern, Some(&sent), source)?
    {
        reaction.take(input, Some(output), values);
        reaction.take(output, None, Vec::new());
        all.push(Way { reaction, handed: SmallVec::new() });
    }
    Some(())
}

/// A silent step, or one with the attacker, which knows its channel.
fn alone<'a>(
    mut reaction: Reaction<'a>,
    party: Party,
    source: Source,
    all: &mut Vec<Way<'a>>,
) -> Option<()> {
    let (code, mut handed, mut subject) = (&reaction.program()[party.point], SmallVec::new(), None);
    let name = |variable| reaction.name(party.frame, variable);
    match &code.action {
        Action::Output { arguments, .. } => handed.extend(arguments.iter().copied().map(name)),
        Action::Case { subject: variable, .. } => subject = Some([name(*variable)]),
        Action::Assume(fact) => {
            let fact = fact.map(name);
            reaction.molecule.assume(fact, Set::of(party.point.0));
        }
        _ => {}
    }
    let sent = subject.as_ref().map(|one| &one[..]);
    for Receiving { mut reaction, values, .. } in
        Receiving::all(reaction, party.frame, &code.patterns(), sent, source)?
    {
        let fetcher = if code.resource { attacker::fetcher(&mut reaction) } else { None };
        reaction.take(party, fetcher, values);
        all.push(Way { reaction, handed: handed.clone() });
    }
    Some(())
}
