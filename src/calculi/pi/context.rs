//! What the context of an open system learns. That is one growing atom, of any name that it knows,
//! and in a protocol one more for each restriction, with the fields of the names that have leaked.

use crate::analysis::environment::{MarkerNode, Molecule, NameNode, Reaction, Set};
use crate::analysis::fixpoint::StepContext;
use crate::program::{Action, Letter, Point, Variable};

/// At first it knows the public names, and can invent others.
pub fn start(context: &mut StepContext) {
    let program = context.problem.program;
    let Some(outside) = &program.context else { return };
    for &name in outside.public.iter().chain([&outside.invented]) {
        let mut molecule = Molecule::new(program);
        let marker = match name == outside.invented {
            true => molecule.tick(Letter::own(outside.point)),
            false => MarkerNode::EMPTY,
        };
        let name = molecule.stamped(name, marker);
        if molecule.sync() {
            learn(context, &molecule, &[name]);
        }
    }
}

pub fn learn(context: &mut StepContext, molecule: &Molecule, names: &[NameNode]) {
    let Some(outside) = &context.problem.program.context else { return };
    let atoms =
        names.iter().map(|&name| molecule.project_name(context.problem.settings.domain, name));
    context.post.environments.extend(atoms.map(|atom| (outside.point, atom.into())));
    for &name in names.iter().filter(|_| !outside.leaks.is_empty()) {
        for label in molecule.hidden(name).iter() {
            let Some(leak) = outside.leak(Variable(label)) else { continue };
            let mut case = molecule.clone();
            case.restrict(name, &Set::of(label));
            if case.sync() {
                let atom = case.project(
                    context.problem.settings.domain,
                    MarkerNode::EMPTY,
                    [name].into_iter(),
                );
                context.post.environments.push((leak, atom.into()));
            }
        }
    }
}

/// It opens the seals of a row that it has, and has the key for.
pub fn open(context: &mut StepContext, row: Point) {
    let (program, state) = (context.problem.program, context.state);
    let (Action::Seal { name, key, fields }, Some(atom)) = (&program[row].action, state.atom(row))
    else {
        return;
    };
    for case in atom.cases() {
        let mut reaction = Reaction::new(program);
        let frame = reaction.consult(row, case);
        let node = |&variable: &Variable| reaction.name(frame, variable);
        let (name, key, fields) =
            (node(name), node(key), fields.iter().map(node).collect::<Vec<_>>());
        let atoms = &|point| state.atom(point);
        for way in reaction
            .knowing(name, false, atoms)
            .into_iter()
            .flat_map(|way| way.knowing(key, true, atoms))
        {
            learn(context, &way.molecule, &fields);
            context.post.fired = true;
        }
    }
}
