//! Where it could matter that two seals with the same key and contents are different names.
//!
//! A real hash, or a deterministic cipher, would make them one. That changes nothing as long as
//! seals are only sent and opened. Nor does it where the attacker chose the seal: of two that would
//! be equal, it can always give the same one. So this looks for a seal that the system built, and
//! that reaches a comparison, a key, a channel or a fact without the attacker having chosen it.
//!
//! A message that passes directly between two threads on a public channel counts as chosen too,
//! since the attacker could as well have relayed it.

use super::receiving::{Inspection, Source};
use super::steps::{Way, ways};
use crate::analysis::contents::Components;
use crate::analysis::environment::{Molecule, NameNode, Reaction};
use crate::analysis::fixpoint::{Ending, Iterates, Problem, Reader, Settings, iterate};
use crate::analysis::partition::{Prior, StepId, Steps};
use crate::meter;
use crate::program::{Action, GuardId, Point, Program, StepKind, Variable};
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::iter::successors;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SealUse {
    pub point: Point,
    pub role: SealRole,
    /// The restriction that stands for the seal.
    pub seal: Variable,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SealRole {
    /// By the point's pattern, or by an assertion on its variables.
    Compared,
    /// By this guard, which stands before the point.
    Guarded(GuardId),
    Key,
    Channel,
    Argument,
}

#[derive(Clone, Copy)]
pub enum SealUses {
    None,
    First(SealUse),
    /// The search for one was cut short.
    Unknown,
}

/// The last of `iterates` must be an invariant, which allows only the `live` kinds of step.
pub fn seal_uses(problem: Problem, iterates: &Iterates, mut live: FxHashSet<StepKind>) -> SealUses {
    let (program, state) = (problem.program, Reader::new(iterates, iterates.last()));
    let relayed: FxHashSet<_> =
        kinds(iterates).filter(|kind| can_be_relayed(program, &state, kind)).cloned().collect();
    let uses = first_use(program, iterates, &relayed);
    if matches!(uses, SealUses::None) || relayed.is_empty() {
        return uses;
    }
    // The environments have seals from the steps that can be relayed, so find them again without.
    live.retain(|kind| !relayed.contains(kind));
    let steps = Steps::new(FxHashSet::default(), Prior::new(program, Some(live)));
    let settings = &Settings { components: Components::Intervals, ..Settings::default() };
    match iterate(Problem { settings, ..problem }, steps, 0, &mut |_| !meter::is_over()) {
        (iterates, Ending::Stationary) => first_use(program, &iterates, &relayed),
        _ => SealUses::Unknown,
    }
}

fn kinds(iterates: &Iterates) -> impl Iterator<Item = &StepKind> {
    (0..iterates.steps.len() as u32).map(|step| iterates.steps.kind(StepId(step)))
}

/// Whether it is a communication whose channel and place the attacker always knows.
fn can_be_relayed(program: &Program, state: &Reader, kind: &StepKind) -> bool {
    let (Some(attacker), [_, _]) = (&program.context, &kind[..]) else { return false };
    let is_heard = |point: Point, atom| {
        let mut molecule = Molecule::new(program);
        let names = molecule.add(atom).1;
        program[point].channel().into_iter().chain(program[point].place).all(|variable| {
            let hidden = molecule.hidden(names[program.slot(point, variable)]);
            hidden.iter().all(|label| attacker.public.binary_search(&Variable(label)).is_ok())
        })
    };
    meter::spend(100);
    kind.iter().any(|&point| state.atom(point).is_some_and(|atom| is_heard(point, atom)))
}

/// It looks at the steps that never happen too: a comparison may be what stops them.
fn first_use(program: &Program, iterates: &Iterates, relayed: &FxHashSet<StepKind>) -> SealUses {
    let state = &Reader::new(iterates, iterates.last());
    if let Some(found) = program.all_points().find_map(|point| held(program, state, point)) {
        return SealUses::First(found);
    }
    for kind in
        kinds(iterates).filter(|kind| program[kind[0]].is_thread() && !relayed.contains(*kind))
    {
        let found = Cell::new(None);
        let observer = &|molecule: &Molecule, inspection| {
            let seal = match inspection {
                Inspection::Key(key) => built(program, molecule, key).zip(Some(SealRole::Key)),
                Inspection::Comparison(a, b) => {
                    compared(program, molecule, a, b).zip(Some(SealRole::Compared))
                }
            };
            found.set(found.get().or(seal.map(|(seal, role)| SealUse {
                point: kind[0],
                role,
                seal,
            })));
        };
        let all = ways(program, kind, Source { state, observer });
        let guarded = |way: &Way| guarded(program, &way.reaction);
        if let Some(found) = found.get().or_else(|| all.iter().flatten().find_map(guarded)) {
            return SealUses::First(found);
        }
        if all.is_none() || meter::is_over() {
            return SealUses::Unknown;
        }
    }
    SealUses::None
}

/// The use that an assertion makes by comparing two variables of the threads at `point`.
pub fn seal_compared(
    program: &Program,
    iterates: &Iterates,
    point: Point,
    variables: [Variable; 2],
) -> Option<SealUse> {
    iterates.atom(point, iterates.last())?.1.alternatives().iter().find_map(|atom| {
        let mut molecule = Molecule::new(program);
        let names = molecule.add(atom).1;
        let [a, b] = variables.map(|variable| names[program.slot(point, variable)]);
        Some(SealUse {
            point,
            role: SealRole::Compared,
            seal: compared(program, &molecule, a, Some(b))?,
        })
    })
}

/// A use that shows in the environments of a point.
fn held(program: &Program, state: &Reader, point: Point) -> Option<SealUse> {
    let code = &program[point];
    let channels = code.channel().into_iter().chain(code.place);
    let mut uses: Vec<_> = channels.map(|channel| (channel, SealRole::Channel)).collect();
    match &code.action {
        Action::Seal { key, .. } => uses.push((*key, SealRole::Key)),
        Action::Assume(fact) | Action::Expect { fact, .. } => {
            uses.extend(fact.arguments.iter().map(|&argument| (argument, SealRole::Argument)))
        }
        _ => {}
    }
    state.atom(point)?.alternatives().iter().find_map(|atom| {
        meter::spend(atom.size());
        let mut molecule = Molecule::new(program);
        let names = molecule.add(atom).1;
        uses.iter().find_map(|&(variable, role)| {
            let seal = built(program, &molecule, names[program.slot(point, variable)])?;
            Some(SealUse { point, role, seal })
        })
    })
}

/// A use by a guard that a step decides.
fn guarded(program: &Program, reaction: &Reaction) -> Option<SealUse> {
    let uses = reaction.comparisons().filter_map(|(guard, a, b)| {
        let seal = compared(program, &reaction.molecule, a, Some(b))?;
        let is_under = |&point: &Point| {
            successors(program[point].condition, |&id| program[id].outer).any(|id| id == guard)
        };
        let point = reaction.threads.iter().map(|thread| thread.point).find(is_under)?;
        Some(SealUse { point, role: SealRole::Guarded(guard), seal })
    });
    uses.min()
}

/// A seal that a name may be, and that the attacker did not choose.
fn built(program: &Program, molecule: &Molecule, name: NameNode) -> Option<Variable> {
    molecule.hidden(name).iter().map(Variable).find(|&label| program[label].row.is_some())
}

/// Such a seal on one side, if the other may be a seal too, and is not that very one.
fn compared(
    program: &Program,
    molecule: &Molecule,
    a: NameNode,
    b: Option<NameNode>,
) -> Option<Variable> {
    let find = |molecule: &Molecule| {
        let Some(b) = b else { return built(program, molecule, a) };
        let may_be_seal = |name| {
            let mut labels = molecule.labels(name).iter().map(Variable);
            labels.any(|label| program[label].row.is_some() || program.is_invented(label))
        };
        let are_two = molecule.representative(a) != molecule.representative(b);
        if are_two && may_be_seal(a) && may_be_seal(b) {
            built(program, molecule, a).or_else(|| built(program, molecule, b))
        } else {
            None
        }
    };
    // The constraints so far may not have been drawn out, which is dear and only narrows the answer.
    find(molecule)?;
    let mut synced = molecule.clone();
    if synced.sync() { find(&synced) } else { None }
}
