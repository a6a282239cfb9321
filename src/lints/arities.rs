//! The warning that needs an invariant: messages of different lengths on one channel.

use crate::analysis::environment::Set;
use crate::program::{Point, Variable};
use crate::provers::Solution;
use crate::syntax::{Diagnostic, Notation, Severity};
use crate::wording::counted;
use rustc_hash::FxHashMap;

const MOST_WARNINGS: usize = 20;

/// Inputs and outputs that may meet on a channel, but with messages of different lengths.
pub fn warnings(solution: &Solution, notation: Notation) -> Vec<Diagnostic> {
    let program = &solution.program;
    let channels = |point: Point| {
        program[point]
            .channel()
            .and_then(|channel| solution.labels(point, channel))
            .into_iter()
            .flat_map(Set::iter)
    };
    let mut outputs = FxHashMap::<u32, Vec<(usize, Point)>>::default();
    for point in program.all_points().filter(|&point| program[point].is_output()) {
        for label in channels(point) {
            let (known, arity) = (outputs.entry(label).or_default(), program[point].arity());
            known.extend(known.iter().all(|entry| entry.0 != arity).then_some((arity, point)));
        }
    }
    let warning = |input: Point| {
        let expected = program[input].arity();
        let other = |label| {
            outputs
                .get(&label)?
                .iter()
                .find(|entry| entry.0 != expected)
                .map(|&(sent, output)| (label, sent, output))
        };
        // A public channel commonly carries messages of every length.
        let is_private = |label: &u32| solution.known().is_none_or(|known| !known.contains(*label));
        let (label, sent, output) = channels(input).filter(is_private).find_map(other)?;
        let channel = &program[Variable(label)].shown;
        // The ports of Stargazer are told apart by their lengths, which are not the user's.
        let has_port =
            |point: Point| notation == Notation::Stargazer && program[point].text.contains('@');
        if has_port(input) || has_port(output) {
            let mut sent = channels(input).filter_map(|label| outputs.get(&label)).flatten();
            let message =
                format!("no output on `{channel}` has the port of this input, with as many names");
            let warning = Diagnostic::new(Severity::Warning, program[input].span, message);
            return sent.all(|entry| entry.0 != expected).then_some(warning);
        }
        let message = format!(
            "this input takes {}, but an output on `{channel}` sends {sent}",
            counted(expected, "name")
        );
        let warning = Diagnostic::new(Severity::Warning, program[input].span, message)
            .with_help("the two never communicate".to_owned());
        let related = format!("this output sends {}", counted(sent, "name"));
        Some(Diagnostic { related: Some((program[output].span, related)), ..warning })
    };
    let written = program
        .all_points()
        .filter(|&point| program[point].is_input() && solution.invariant.is_some());
    let mut warnings: Vec<_> = written.filter_map(warning).take(MOST_WARNINGS).collect();
    warnings.sort_by_key(|warning| warning.span.start);
    warnings.dedup_by_key(|warning| warning.span);
    warnings
}
