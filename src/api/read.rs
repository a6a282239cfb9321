//! From text to a model: its program, its resolved assertions and the partitions to try.

use super::openness::{Openness, opens_by_notation};
use crate::analysis::partition::{Partition, strategies};
use crate::calculi;
use crate::program::{Mentions, Program, lower};
use crate::properties::kinds::Expected;
use crate::properties::{Assertion, Claim, Model, Resolver, Subject};
use crate::sorted::StableSort;
use crate::syntax::ast::{self, Strategy};
use crate::syntax::{self, Diagnostic, DiagnosticKind, Given, Span};
use std::rc::Rc;

const MOST_ERRORS: usize = 20;

/// `partition` replaces the file's own line. If it is `open`, every free name is public.
pub fn read_model(
    source: &str,
    given: impl Into<Given>,
    partition: Option<&str>,
    open: impl Into<Openness>,
) -> Result<Model, Vec<Diagnostic>> {
    let syntax::Parsed { file, notation, reading, mut diagnostics } = syntax::parse(source, given)?;
    let chosen = partition.map(|text| (text, syntax::parse_partition(text)));
    let lines = file.partition.iter().chain(chosen.iter().flat_map(|chosen| &chosen.1));
    let mentions = Mentions::new(&file, lines);
    let lower =
        |open| lower(&file, source, notation, &mentions, open).map_err(|error| vec![*error]);
    let openness = open.into();
    let mut open = openness == Openness::Open;
    let mut program = lower(open)?;
    if openness == Openness::Auto
        && let Some(notice) = opens_by_notation(&program, notation)
    {
        diagnostics.push(notice);
        (open, program) = (true, lower(true)?);
    }
    let resolver = Resolver::new(&program);
    let (mut assertions, mut errors) = (Vec::new(), Vec::new());
    for &ast::Assertion { span, ref claim } in &file.assertions {
        syntax::check_time(assertions.len(), span).map_err(|error| vec![error])?;
        match resolver.claim(claim) {
            Ok(claim) => assertions.push(Assertion {
                text: syntax::clean(&source[span.start..span.end]),
                span,
                claim,
            }),
            Err(error) => errors.push(*error),
        }
        if errors.len() == MOST_ERRORS {
            break;
        }
    }
    assertions.extend(expectations(&program));
    assertions.stable_sort_by_key(|assertion| assertion.span.start);
    // They come last, so that a constant does not change the position of a written one.
    for ast::RangeCheck { text, label } in file.numbers.iter().flat_map(|numbers| &numbers.checks) {
        let claim = resolver
            .claim(&ast::Claim::Unreachable(label.clone()))
            .map_err(|error| vec![*error])?;
        assertions.push(Assertion { text: text.clone(), span: label.span, claim });
    }
    let own = partitions(&program, &resolver, file.partition.as_ref(), &assertions);
    let partitions = match (own, chosen) {
        (Ok(_), Some((text, chosen))) => chosen
            .and_then(|chosen| partitions(&program, &resolver, Some(&chosen), &assertions))
            .map_err(|errors| errors.into_iter().map(|error| about_option(text, error)).collect()),
        (own, _) => own,
    };
    let partitions = partitions.unwrap_or_else(|more| {
        errors.extend(more);
        Vec::new()
    });
    if !errors.is_empty() {
        errors.stable_sort_by_key(|error| error.span.start);
        return Err(errors);
    }
    let ambiguities = file.assertions.iter().filter_map(|assertion| resolver.ambiguity(assertion));
    diagnostics.extend(ambiguities.take(MOST_ERRORS));
    diagnostics.retain(|diagnostic| !open || diagnostic.kind != DiagnosticKind::ClosedSystem);
    let (rules, steps) = calculi::of(program.calculus);
    let program = Rc::new(program);
    Ok(Model { program, notation, reading, assertions, partitions, diagnostics, steps, rules })
}

fn expectations(program: &Program) -> impl Iterator<Item = Assertion> {
    Expected::all(program).into_iter().map(|expected| {
        let code = &program[expected.0[0]];
        Assertion { text: code.text.clone(), span: code.span, claim: Claim::Expected(expected) }
    })
}

fn partitions(
    program: &Program,
    resolver: &Resolver,
    line: Option<&ast::Partition>,
    assertions: &[Assertion],
) -> Result<Vec<Rc<Partition>>, Vec<Diagnostic>> {
    let (wanted, keys, span) = line.map_or((Strategy::Auto, &[][..], Span::default()), |line| {
        (line.strategy, &line.keys[..], line.span)
    });
    let known = strategies(program.calculus);
    let mut chosen: Vec<_> =
        known.iter().filter(|entry| wanted == Strategy::Auto || wanted == entry.0).collect();
    if chosen.is_empty() || (program.calculus.is_nested() && !keys.is_empty()) {
        let names: Vec<_> = known.iter().map(|entry| format!("`{}`", entry.1)).collect();
        let help = format!("use {} or `auto`", names.join(", "));
        return Err(vec![
            Diagnostic::error(span, "this partition is not one of the model's calculus")
                .with_help(help),
        ]);
    }
    let subjects = || assertions.iter().filter_map(|assertion| assertion.claim.subject());
    // The partition whose classes are the first subject is the likeliest to settle it.
    let likeliest = match subjects().next() {
        Some(Subject::Names(_)) => Strategy::Channel,
        Some(Subject::Instances(_)) => Strategy::Instance,
        Some(Subject::NamesAt(..)) => Strategy::ChannelAndPlace,
        Some(Subject::All) if !program.calculus.is_nested() => Strategy::Nothing,
        _ => known[0].0,
    };
    chosen.stable_sort_by_key(|entry| entry.0 != likeliest);
    let variables = resolver.keys(keys).map_err(|error| vec![*error])?;
    let written = keys.iter().map(|(label, names)| match &names[..] {
        [name] => format!(", {} by {}", label.text, name.text),
        _ => format!(
            ", {} by ({})",
            label.text,
            names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(", ")
        ),
    });
    let written: String = written.collect();
    let totals = assertions.iter().any(Assertion::is_total);
    let partition = |&(strategy, name): &(Strategy, &str)| {
        Rc::new(Partition::new(
            program,
            strategy,
            variables.clone(),
            format!("{name}{written}"),
            totals,
        ))
    };
    Ok(chosen.into_iter().map(partition).collect())
}

/// The spans of an error in the option are no places in the source.
fn about_option(text: &str, error: Diagnostic) -> Diagnostic {
    Diagnostic::error(
        Span::default(),
        format!("in the partition `{}`: {}", syntax::clean(text), error.message),
    )
    .with_help(error.help)
}
