//! The threads that a run leaves stuck: what each waits for, and what it holds.

use crate::deadlock::refutation::{self, Pattern};
use crate::phrases::{counted, listed};
use crate::program::{Action, BinderKind, Point, Program};
use crate::properties::kinds::NeverStuck;
use crate::properties::{Claim, Model};
use crate::report::trace::Trace;
use crate::report::{Deadlock, DeadlockKind, Step, StuckThread, Wait};
use crate::semantics::{Thread, ThreadId};
use crate::sorted::{SortDistinct, StableSort};

const MOST_THREADS: usize = 40;
const MOST_FREE_NAMES: usize = 4;

pub fn view(
    model: &Model,
    claim: &Claim,
    deadlock: &refutation::Deadlock,
) -> (Deadlock, Vec<Step>) {
    let watched = if let Claim::NeverStuck(watched) = claim { Some(watched) } else { None };
    describe(model, watched.filter(|watched| watched.is_general), deadlock)
}

/// With the steps of its run. An `except` is offered for a claim that can take one.
pub fn describe(
    model: &Model,
    general: Option<&NeverStuck>,
    deadlock: &refutation::Deadlock,
) -> (Deadlock, Vec<Step>) {
    let (program, trace) = (&*model.program, Trace::along(model, &deadlock.run));
    let end = trace.configuration();
    let waiting =
        deadlock.waits.iter().filter_map(|wait| Some((&**end.thread(wait.thread)?, wait)));
    let waiting: Vec<_> = waiting.collect();
    let waits_of = |(thread, wait): &(&Thread, &refutation::Wait)| -> Vec<_> {
        let each = |&(point, holder): &(Point, Option<ThreadId>)| {
            let name = thread.channel(program, point).map(|name| trace.name(name));
            Wait {
                point: program[point].label.clone(),
                action: action(program, point, name.as_deref()),
                name,
                holder: holder.map(|id| id.0),
            }
        };
        wait.offers.iter().map(each).collect()
    };
    let shown = &waiting[..waiting.len().min(MOST_THREADS)];
    let waits: Vec<_> = shown.iter().map(waits_of).collect();
    let threads = shown.iter().zip(&waits).map(|((thread, _), own)| {
        let held = waits.iter().flatten().filter(|wait| wait.holder == Some(thread.id.0));
        let mut holds: Vec<_> = held.filter_map(|wait| wait.name.clone()).collect();
        holds.sort_distinct();
        let definition = definition_of(program, thread.offers[0]);
        let text = sentence(thread, definition.as_deref(), own, &holds);
        StuckThread { id: thread.id.0, definition, waits: own.clone(), holds, text }
    });
    let threads: Vec<_> = threads.collect();

    let when = match deadlock.run.len() {
        0 => "From the start".into(),
        steps => format!("After {}", counted(steps, "step")),
    };
    let (cycle, stuck) = (counted(deadlock.cycle, "thread"), counted(waiting.len(), "thread"));
    let is = if waiting.len() == 1 { "is" } else { "are" };
    let (kind, what) = match (deadlock.pattern, deadlock.cycle) {
        (Pattern::WholeSystem, 0) => (
            DeadlockKind::WholeSystem,
            format!("the whole system is at a standstill, and {stuck} {is} still waiting"),
        ),
        (Pattern::WholeSystem, _) => (
            DeadlockKind::WholeSystem,
            format!("the whole system is at a standstill: {cycle} wait for each other"),
        ),
        (Pattern::Cycle, _) => (
            DeadlockKind::Cycle,
            format!("{cycle} wait for each other, and none of them can ever move"),
        ),
        (Pattern::LeftWaiting, _) => {
            (DeadlockKind::LeftWaiting, format!("{stuck} {is} left waiting, with nobody to answer"))
        }
    };
    let view = Deadlock {
        kind,
        text: format!("{when}, {what}.{}", free_names(program, &trace, &waiting)),
        cycle: deadlock.cycle as u32,
        omitted: (waiting.len() - threads.len()) as u32,
        threads,
        except: general
            .filter(|_| deadlock.cycle == 0)
            .map(|claim| except(program, claim, &waiting)),
    };
    (view, trace.steps())
}

/// The definition in whose text a point, or its original, is written.
fn definition_of(program: &Program, point: Point) -> Option<String> {
    let start = program[point].span.start;
    let (name, _) = program.definitions.iter().rfind(|(name, body)| {
        let mut pending = Vec::from_iter((name.span.start <= start).then_some(*body));
        while let Some(launch) = pending.pop() {
            let points = program[launch].sites.iter().flat_map(|&site| &program[site].points);
            for code in points.map(|&point| &program[point]).filter(|code| !code.renews) {
                if code.span.start == start {
                    return true;
                }
                pending.push(code.launch);
            }
        }
        false
    })?;
    Some(crate::syntax::copies::written(&name.text).to_owned())
}

fn action(program: &Program, point: Point, name: Option<&str>) -> String {
    let code = &program[point];
    match (&code.action, name) {
        (Action::Input { .. }, Some(name)) => format!("receive on {name}"),
        (Action::Output { .. }, Some(name)) => format!("send on {name}"),
        _ => format!("do `{}`", code.text),
    }
}

fn sentence(thread: &Thread, definition: Option<&str>, waits: &[Wait], holds: &[String]) -> String {
    let within = definition.map(|name| format!(" ({name})")).unwrap_or_default();
    let holding = match holds {
        [] => String::new(),
        _ => format!(" holds {}, and", listed(holds, "and")),
    };
    let wish = |wait: &Wait| match wait.holder {
        Some(holder) => format!("{} (held by t{holder})", wait.action),
        None => wait.action.clone(),
    };
    let wishes = listed(waits.iter().map(wish), "or");
    format!("Thread t{}{within}{holding} waits at {} to {wishes}.", thread.id.0, waits[0].point)
}

/// A closed system that waits on a free name may be meant to have a context.
fn free_names(
    program: &Program,
    trace: &Trace,
    waiting: &[(&Thread, &refutation::Wait)],
) -> String {
    let mut names = Vec::new();
    for (thread, wait) in
        waiting.iter().filter(|_| program.context.is_none() && !program.calculus.is_nested())
    {
        let unanswered = wait.offers.iter().filter(|offer| offer.1.is_none());
        let channels = unanswered.filter_map(|offer| thread.channel(program, offer.0));
        let free = channels.filter(|name| program[name.restriction].kind == BinderKind::Free);
        names.extend(free.map(|name| format!("`{}`", trace.name(name))));
    }
    names.sort_distinct();
    names.truncate(MOST_FREE_NAMES);
    match &names[..] {
        [] => String::new(),
        _ => format!(
            " The system is closed, so nothing outside it answers on {}.",
            listed(names, "or")
        ),
    }
}

fn except(
    program: &Program,
    claim: &NeverStuck,
    waiting: &[(&Thread, &refutation::Wait)],
) -> String {
    let stuck = waiting.iter().filter(|it| claim.covers(&it.0.offers)).map(|it| it.0.offers[0]);
    let mut points: Vec<_> = claim.excused().iter().copied().chain(stuck).collect();
    points.stable_sort_by_key(|&point| program[point].span.start);
    let mut labels: Vec<_> =
        points.into_iter().map(|point| program[point].written_label()).collect();
    labels.dedup();
    format!("assert no deadlock except {}", labels.join(", "))
}
