//! Which names an input receives.

use super::finder::{Finder, FindingKind, Weighed};
use crate::phrases::{listed, restrictions};
use crate::program::{BinderKind, Point, Scope, Variable};
use rustc_hash::FxHashMap;

/// A longer list rules little out.
const MOST_ORIGINS: usize = 4;

/// The parameters of definitions are left out: what they are given is written in the calls.
pub fn find(finder: &Finder) -> Weighed {
    let program = finder.program;
    let mut spellings = FxHashMap::<&str, usize>::default();
    for binder in &program.variables {
        *spellings.entry(&binder.text).or_default() += 1;
    }
    let finding = |(input, variable): (Point, Variable)| {
        let invariants = finder.solutions.iter().filter_map(|solution| solution.invariant.as_ref());
        let origins = invariants.map(|invariant| invariant.origins[variable.0 as usize].clone());
        let common = origins.reduce(|mut common, labels| {
            common.intersect(&labels);
            common
        })?;
        let binders: Vec<_> = common.iter().map(|label| &program[Variable(label)]).collect();
        let (name, code) = (&program[variable].text, &program[input]);
        if binders.len() > MOST_ORIGINS
            || binders.iter().all(|binder| binder.text == *name)
            || binders.iter().any(|binder| binder.kind == BinderKind::Auxiliary)
            // Such a variable holds a name inside a path.
|| name.contains('.')
        {
            return None;
        }
        let is_fresh = binders.iter().any(|binder| binder.scope != Scope::TOP);
        let (place, at) = match spellings[&**name] {
            1 => (String::new(), String::new()),
            _ => (format!(" in {}", finder.point(input)), format!(" at {}", code.label)),
        };
        let shown = restrictions(program, &common);
        let assertion = format!("{name} in {{{}}}{at}", shown.join(", "));
        let of = if is_fresh { "names of " } else { "" };
        let text = format!("{name}{place} only receives {of}{}.", listed(shown, "or"));
        // Where a name made on the way ends up is harder to see than where a constant does.
        let weight = 2 * usize::from(is_fresh) + usize::from(binders.len() > 1);
        Some((weight, finder.finding(FindingKind::Origin, text, &[input], Some(assertion))))
    };
    let inputs = program.all_points().filter(|&point| {
        program[point].is_input() && program[point].label == program[point].written_label()
    });
    let bound =
        |input: Point| program[input].message().iter().map(move |&variable| (input, variable));
    inputs.flat_map(bound).filter_map(finding).collect()
}
