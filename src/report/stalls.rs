//! A closed system that waits for something outside it.

use crate::analysis::environment::Set;
use crate::analysis::partition::StepId;
use crate::program::{BinderKind, Point, Variable};
use crate::provers::Solution;
use crate::syntax::{Diagnostic, Severity};

/// The first prefix that is reached, is on a free name, has something to go on with, and is never taken.
pub fn notice(solution: &Solution) -> Option<Diagnostic> {
    let (program, invariant) = (&solution.program, solution.invariant.as_ref()?);
    if program.context.is_some() || program.calculus.is_nested() {
        return None;
    }
    let fired = (0..).zip(&invariant.fires).filter(|step| *step.1);
    let taken: Set = fired
        .flat_map(|step| solution.iterates.steps.kind(StepId(step.0)))
        // The other branches of a choice may well be the ones that are meant.
        .map(|&point| program[point].site.0)
        .collect();
    let waits = |point: Point| {
        let code = &program[point];
        let name = Variable(solution.labels(point, code.channel()?)?.single()?);
        let goes_on = code.is_input() || !program[code.launch].sites.is_empty();
        (goes_on && program[name].kind == BinderKind::Free && !taken.contains(code.site.0))
            .then_some((code, name))
    };
    let (code, name) = program.all_points().find_map(waits)?;
    let message = format!(
        "the system stalls here: nothing in it answers on the free name `{}`",
        program[name].text
    );
    let help = "to let any context use the free names, add `public *;` or choose the option `open`";
    Some(Diagnostic::new(Severity::Notice, code.span, message).with_help(help.to_owned()))
}
