//! When two variables are equal, given that in mobile ambients they may hold paths of capabilities.
//!
//! Two paths are equal if they have the same capabilities on the same names. A path is never a name.

use crate::meter;
use crate::program::{Point, Program, Variable};
use crate::properties::Solution;
use crate::semantics::Thread;

/// The slots of both, side by side, if both can hold a path and they are not one variable.
pub fn path_slots(
    program: &Program,
    left: Variable,
    right: Variable,
) -> Option<impl Iterator<Item = (Variable, Variable)>> {
    let (mine, theirs) = (program.paths.slots(left)?, program.paths.slots(right)?);
    (left != right).then(|| mine.iter().copied().zip(theirs.iter().copied()))
}

/// `None` if the answer lies in a path under a capability, whose names no thread keeps.
pub fn in_thread(
    program: &Program,
    thread: &Thread,
    left: Variable,
    right: Variable,
) -> Option<bool> {
    let value = |variable| thread.value(program, variable);
    let shape = |variable| program.paths.shape(value(variable).restriction);
    let (Some(slots), Some(steps)) = (path_slots(program, left, right), shape(left)) else {
        return Some(value(left) == value(right));
    };
    if shape(right) != Some(steps) {
        return Some(false);
    }
    let mut answer = Some(true);
    for (left, right) in slots.take(steps.len()) {
        match (shape(left), shape(right)) {
            (Some(mine), Some(theirs)) if mine == theirs && mine.is_empty() => {}
            (Some(mine), Some(theirs)) if mine == theirs => answer = None,
            _ if value(left) == value(right) => {}
            _ => return Some(false),
        }
    }
    answer
}

/// Whether the invariant shows them to be equal, or to differ, in every thread at `point`.
pub fn always(
    solution: &Solution,
    point: Point,
    left: Variable,
    equal: bool,
    right: Variable,
) -> bool {
    let paths = &solution.program.paths;
    let names = |left, right| solution.always(point, left, equal, right);
    let Some(mut slots) = path_slots(&solution.program, left, right) else {
        return names(left, right);
    };
    let labels = |variable| {
        solution.labels(point, variable).into_iter().flat_map(|set| set.iter()).map(Variable)
    };
    let may_nest = |slot| paths.may_nest && labels(slot).any(|label| paths.shape(label).is_some());
    let decides = |(left, right)| !(may_nest(left) && may_nest(right)) && names(left, right);
    let tags = |variable| labels(variable).filter_map(|label| Some((label, paths.shape(label)?)));
    if equal {
        let longest = tags(left).map(|tag| tag.1.len()).max().unwrap_or(0);
        return names(left, right) && slots.take(longest).all(decides);
    }
    let heads_differ = names(left, right);
    let is_shared_name =
        |label| paths.shape(label).is_none() && labels(right).any(|other| other == label);
    // The first step at which the names always differ.
    let parting = slots.position(decides).unwrap_or(usize::MAX);
    (heads_differ || !labels(left).any(is_shared_name))
        && tags(left).all(|(tag, shape)| {
            meter::spend(32);
            let may_be_same = |(other, theirs)| theirs == shape && !(heads_differ && other == tag);
            parting < shape.len() || !tags(right).any(may_be_same)
        })
}
