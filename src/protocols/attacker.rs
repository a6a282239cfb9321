//! What the attacker, the context of an open system, knows and learns.
//!
//! Its knowledge is one growing atom, of any name that it knows. A protocol has one more for each
//! restriction, with the fields of the names that have leaked.

use crate::analysis::environment::{Atom, MarkerNode, Molecule, NameNode, Party, Reaction, Set};
use crate::analysis::fixpoint::{Reader, StepContext};
use crate::meter;
use crate::program::{Action, Letter, Point, Program, Variable};

/// Whether `[point]` is a kind of step because the attacker may feed, take or open what is there.
pub fn acts_with_attacker(program: &Program, point: Point) -> bool {
    let code = &program[point];
    program.context.is_some()
        && (code.channel().is_some() || matches!(code.action, Action::Seal { .. }))
}

/// At first it knows the public names, and can invent others.
pub fn start(context: &mut StepContext) {
    let program = context.problem.program;
    let Some(attacker) = &program.context else { return };
    for &name in attacker.public.iter().chain([&attacker.invented]) {
        let mut molecule = Molecule::new(program);
        let marker = match name == attacker.invented {
            true => molecule.marker_with(Letter::own(attacker.point)),
            false => MarkerNode::EMPTY,
        };
        let name = molecule.stamped(name, marker);
        if molecule.sync() {
            learn(context, &molecule, &[name]);
        }
    }
}

pub(super) fn learn(context: &mut StepContext, molecule: &Molecule, names: &[NameNode]) {
    let Some(attacker) = &context.problem.program.context else { return };
    let (domain, environments) = (context.problem.settings.domain, &mut context.post.environments);
    let atoms = names.iter().map(|&name| molecule.project_name(domain, name));
    environments.extend(atoms.map(|atom| (attacker.point, atom.into())));
    for &name in names {
        for label in molecule.hidden(name).iter() {
            let Some(leak) = attacker.leak(Variable(label)) else { continue };
            let mut leaked = molecule.clone();
            leaked.restrict(name, &Set::of(label));
            if leaked.sync() {
                let atom = leaked.project(domain, MarkerNode::EMPTY, [name].into_iter());
                environments.push((leak, atom.into()));
            }
        }
    }
}

/// It opens the seals of a row that it has, and has the key for.
pub(super) fn open(context: &mut StepContext, row: Point) {
    let (program, state) = (context.problem.program, context.state);
    let (Action::Seal { name, key, fields }, Some(atom)) = (&program[row].action, state.atom(row))
    else {
        return;
    };
    for alternative in atom.alternatives() {
        let mut reaction = Reaction::new(program);
        let frame = reaction.consult(row, alternative);
        let node = |&variable: &Variable| reaction.name(frame, variable);
        let (name, key, fields) =
            (node(name), node(key), fields.iter().map(node).collect::<Vec<_>>());
        let ways = knowing(reaction, Known::Name(name), state).into_iter();
        for way in ways.flat_map(|way| knowing(way, Known::InverseOf(key), state)) {
            learn(context, &way.molecule, &fields);
            context.post.fired = true;
        }
    }
}

/// The attacker, as the partner that fetches a resource.
pub(super) fn fetcher(reaction: &mut Reaction) -> Option<Party> {
    let point = reaction.program().context.as_ref()?.point;
    let marker = reaction.molecule.marker_with(Letter::own(point));
    Some(reaction.outsider(point, marker))
}

/// Adds any name that the attacker knows.
pub(super) fn any_known(reaction: &mut Reaction, state: &Reader) -> Option<NameNode> {
    let known = state.atom(reaction.program().context.as_ref()?.point)?;
    let name = reaction.molecule.add(known).1[0];
    reaction.molecule.expose(name);
    Some(name)
}

/// What the attacker must know for a step to happen.
#[derive(Clone, Copy)]
pub(super) enum Known {
    Name(NameNode),
    /// The other name of its key pair, or itself if it is in none.
    InverseOf(NameNode),
}

/// The ways in which it can know that.
pub(super) fn knowing<'a>(
    mut reaction: Reaction<'a>,
    needed: Known,
    state: &Reader,
) -> Vec<Reaction<'a>> {
    let program = reaction.program();
    let Some(attacker) = &program.context else { return Vec::new() };
    let Some(known) = state.atom(attacker.point) else { return Vec::new() };
    let (Known::Name(name) | Known::InverseOf(name)) = needed;
    let wanted = |label| match needed {
        Known::Name(_) => label,
        Known::InverseOf(_) => program.opener(Variable(label)).0,
    };
    let (mut ways, mut others) = (Vec::new(), Set::default());
    let has_fields = reaction.molecule.has_fields(name);
    if let Known::Name(name) = needed {
        reaction.molecule.expose(name);
    }
    let labels = reaction.molecule.labels(name).iter();
    for label in labels.filter(|&label| known.labels(0).contains(wanted(label))) {
        match attacker.leak(Variable(label)) {
            Some(leak) if has_fields && wanted(label) == label => {
                for alternative in state.atom(leak).map_or(&[][..], Atom::alternatives) {
                    meter::spend(200);
                    let mut way = reaction.clone();
                    let leaked = way.molecule.add(alternative).1[0];
                    way.molecule.equate(name, leaked);
                    ways.push(way);
                }
            }
            _ => others.insert(label),
        }
    }
    reaction.molecule.restrict(name, &others);
    ways.push(reaction);
    ways.retain_mut(|way| way.molecule.sync());
    ways
}
