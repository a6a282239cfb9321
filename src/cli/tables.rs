//! The invariants as text: a table for each class, and the environments.

use super::arguments::Check;
use super::terminal::{Page, inline};
use clap::builder::styling::Style;
use pitally::Notation;
use pitally::report::{
    Bounds, ClassTable, Constraint, CounterKind, Environment, Outcome, Report, Row,
};
use std::collections::{HashMap, HashSet};

pub const HEADING: Style = Style::new().bold();

/// The source text of each program point, by label.
type Actions<'a> = HashMap<&'a str, String>;

pub fn write(page: &mut Page, report: &Report, arguments: &Check) {
    if report.notation != Notation::Pitally {
        let name = serde_json::json!(report.notation);
        page.line(&format!("Read in the notation {name}."));
    }
    for choice in &report.reading.choices {
        for other in &choice.alternatives {
            let options = serde_json::json!(other.options);
            let flags = options.as_object().into_iter().flatten();
            let flags = flags
                .map(|(name, value)| format!("--{name} {}", value.as_str().unwrap_or_default()));
            let flags = flags.collect::<Vec<_>>().join(" ");
            page.line(&inline(&format!(
                "Line {} has another reading. {}: {flags}",
                choice.span.line, other.label
            )));
        }
    }
    if report.open {
        page.line("The system is open: what is proved holds against every context.");
    }
    let last = report.iterates.saturating_sub(1);
    page.line(&match report.outcome {
        Outcome::Fixpoint => {
            format!("Partition by {}: the fixpoint is iterate {last}.", report.partition)
        }
        _ => format!(
            "Partition by {}: no fixpoint at iterate {last}. {}",
            report.partition, report.outcome_text
        ),
    });

    let actions = report.points.iter().map(|point| (&*point.label, inline(&point.text))).collect();
    for class in report.classes.iter().filter(|class| arguments.auxiliary || !class.auxiliary) {
        class_table(page, class, &actions, arguments.history);
    }
    if arguments.environments {
        for environment in &report.environments {
            environment_table(page, environment, &actions);
        }
    }
}

fn class_table(page: &mut Page, class: &ClassTable, actions: &Actions, history: bool) {
    page.gap().styled(HEADING, &format!("Class {}", class.name));
    page.line(&format!(": {}", class.description));
    let (rows, equalities) = match history {
        true => (class.rows.iter().collect(), class.equalities.iter().collect()),
        false => without_history(class),
    };
    let cells: Vec<_> = rows.iter().map(|&row| (row, interval(&row.bounds))).collect();
    let (names, intervals) = cells.iter().fold((0, 0), |(names, intervals), (row, interval)| {
        (row.counter.chars().count().max(names), interval.chars().count().max(intervals))
    });
    for (row, interval) in &cells {
        let meaning = meaning(row, actions);
        page.line(&format!("  {:names$}  {interval:intervals$}  {meaning}", row.counter));
    }
    for equality in &equalities {
        page.line(&format!("  {}", equality.text));
    }
    let folded = class.rows.len() - rows.len() + class.equalities.len() - equalities.len();
    if folded > 0 {
        page.line(&format!("  --history prints {folded} more, on steps"));
    }
}

/// Leaves out the counters of steps, but for one that alone accounts for several threads.
fn without_history(class: &ClassTable) -> (Vec<&Row>, Vec<&Constraint>) {
    let is_history = |row: &Row| matches!(row.kind, CounterKind::Steps | CounterKind::Happened);
    let history: HashSet<_> =
        class.rows.iter().filter(|row| is_history(row)).map(|row| &row.counter).collect();
    let is_kept = |equality: &&Constraint| {
        let steps = equality.counters.iter().filter(|counter| history.contains(counter)).count();
        let others = equality.counters.iter().filter(|counter| *counter != "born").count() - steps;
        steps == 0 || steps == 1 && others > 1
    };
    let equalities: Vec<_> = class.equalities.iter().filter(is_kept).collect();
    let named: HashSet<_> = equalities.iter().flat_map(|equality| &equality.counters).collect();
    let rows = class.rows.iter().filter(|row| !is_history(row) || named.contains(&row.counter));
    (rows.collect(), equalities)
}

fn interval(bounds: &Bounds) -> String {
    match bounds.high {
        Some(high) => format!("[{}, {high}]", bounds.low),
        None => format!("[{}, ∞)", bounds.low),
    }
}

fn meaning(row: &Row, actions: &Actions) -> String {
    let texts: Vec<_> = row.points.iter().map(|label| action(label, actions)).collect();
    let points = texts.join(" with ");
    match row.kind {
        CounterKind::Steps => format!("steps of {points}"),
        CounterKind::Happened => format!("any step of {points}"),
        CounterKind::Born => "the class exists".into(),
        _ => points,
    }
}

fn action<'a>(label: &'a str, actions: &'a Actions) -> &'a str {
    actions.get(label).map_or(label, String::as_str)
}

fn environment_table(page: &mut Page, environment: &Environment, actions: &Actions) {
    page.gap().styled(HEADING, &format!("Point {}", environment.point));
    page.line(&format!(": {}", action(&environment.point, actions)));
    for binding in &environment.bindings {
        page.line(&format!("  {} in {{{}}}", binding.variable, binding.restrictions.join(", ")));
    }
    for relation in environment.relations.iter().chain(&environment.markers) {
        page.line(&format!("  {relation}"));
    }
}
