//! The abstract steps of the π-calculus (figures 2 and 3).

use super::context as outside;
use crate::analysis::environment::{Atom, Frame, NameNode, Reaction, Receiving, Set};
use crate::analysis::fixpoint::{Abstraction, Explorer, Problem, StepContext};
use crate::calculi::ports;
use crate::program::{Action, Point, StepKind};
use smallvec::SmallVec;

pub struct PiSteps;

/// With the names that it hands to the context.
type Handing<'a> = (Reaction<'a>, SmallVec<[NameNode; 4]>);

impl Abstraction for PiSteps {
    fn initial(&self, context: &mut StepContext) {
        react((Reaction::start(context.problem.program), SmallVec::new()), context);
        outside::start(context);
    }

    fn explorer<'a>(&self, problem: Problem<'a>) -> Explorer<'a> {
        ports::explorer(problem.program)
    }

    fn post(&self, step: &StepKind, context: &mut StepContext) {
        if !context.problem.program[step[0]].is_thread() {
            return outside::open(context, step[0]);
        }
        match reactions(step, context) {
            Some(all) => all.into_iter().for_each(|reaction| react(reaction, context)),
            None => context.post.overflows = true,
        }
    }
}

/// The threads of a step, and what their names must satisfy: once for each of their cases, and each
/// way to match. `None` if these are too many.
pub fn reactions<'a>(step: &StepKind, context: &StepContext<'a>) -> Option<Vec<Handing<'a>>> {
    let cases = |point| context.state.atom(point).map_or(&[][..], Atom::cases);
    let mut all = Vec::new();
    for first in cases(step[0]) {
        let begin = || {
            let mut reaction = Reaction::new(context.problem.program);
            let party = reaction.actor(step[0], first);
            (reaction, party)
        };
        let Some(&output) = step.get(1) else {
            let (reaction, party) = begin();
            let needed =
                reaction.channel(party).map(|channel| [Some(channel), reaction.place(party)]);
            let mut ways = vec![reaction];
            for name in needed.into_iter().flatten().flatten() {
                let knowing = |way: Reaction<'a>| {
                    way.knowing(name, false, &|point| context.state.atom(point))
                };
                ways = ways.into_iter().flat_map(knowing).collect();
            }
            ways.into_iter().try_for_each(|way| alone(way, party, context, &mut all))?;
            continue;
        };
        for second in cases(output) {
            let (mut reaction, party) = begin();
            let sender = reaction.actor(output, second);
            together(reaction, party, sender, context, &mut all)?;
        }
    }
    Some(all)
}

fn together<'a>(
    mut reaction: Reaction<'a>,
    input: (Frame, Point),
    output: (Frame, Point),
    context: &StepContext<'a>,
    all: &mut Vec<Handing<'a>>,
) -> Option<()> {
    let program = context.problem.program;
    if program[input.1].pattern.is_empty() {
        reaction.communicate(input, output);
        all.push((reaction, SmallVec::new()));
        return Some(());
    }
    reaction.meet(input, output);
    let sent: Vec<_> =
        program[output.1].message().iter().map(|&name| reaction.name(output.0, name)).collect();
    let ways =
        Receiving::all(reaction, input.0, &program[input.1].pattern, Some(&sent), &|point| {
            context.state.atom(point)
        })?;
    for Receiving { mut reaction, values, .. } in ways {
        reaction.take(input, Some(output), values);
        reaction.take(output, None, Vec::new());
        all.push((reaction, SmallVec::new()));
    }
    Some(())
}

/// A silent step, or one with the context, which knows its channel.
fn alone<'a>(
    mut reaction: Reaction<'a>,
    party: (Frame, Point),
    context: &StepContext<'a>,
    all: &mut Vec<Handing<'a>>,
) -> Option<()> {
    let (program, atoms) = (context.problem.program, |point| context.state.atom(point));
    let (code, mut handed, mut subject) = (&program[party.1], SmallVec::new(), None);
    let name = |variable| reaction.name(party.0, variable);
    match &code.action {
        Action::Output { arguments, .. } => handed.extend(arguments.iter().copied().map(name)),
        Action::Case { subject: variable, .. } => subject = Some([name(*variable)]),
        Action::Assume(fact) => {
            let fact = fact.map(name);
            reaction.molecule.assume(fact, Set::of(party.1.0));
        }
        _ => {}
    }
    let ways = Receiving::all(
        reaction,
        party.0,
        &code.patterns(),
        subject.as_ref().map(|one| &one[..]),
        &atoms,
    )?;
    for Receiving { mut reaction, values, .. } in ways {
        let fetcher = program.context.as_ref().filter(|_| code.resource);
        let fetcher = fetcher.map(|outside| reaction.stranger(outside.point));
        reaction.take(party, fetcher, values);
        all.push((reaction, handed.clone()));
    }
    Some(())
}

fn react<'a>((mut reaction, handed): Handing<'a>, context: &mut StepContext<'a>) {
    for mut world in context.worlds(&mut reaction) {
        let before = (!context.problem.settings.coalesced).then(|| world.molecule.clone());
        let happens = context.settle(&reaction, &mut world);
        if let Some(molecule) = before.as_ref().or(happens.then_some(&world.molecule)) {
            outside::learn(context, molecule, &handed);
        }
    }
}
