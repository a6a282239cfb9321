//! Who waits for whom, among the stuck threads at the end of a run. No verdict depends on this.

use super::history::History;
use super::later::{LaterThread, Value};
use super::meetings::answers;
use crate::meter;
use crate::program::{Point, Program};
use crate::properties::kinds::NeverStuck;
use crate::semantics::{Move, Name, Thread, ThreadId};
use crate::sorted::StableSort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// So many of the threads that a stuck one would become are looked at, the nearest first.
const MOST_CONTINUATIONS: usize = 200;

/// A run after which a watched thread is stuck.
#[derive(Clone)]
pub struct Deadlock {
    pub run: Vec<Move>,
    pub pattern: Pattern,
    /// The stuck threads that are watched, and those that they wait for. A cycle comes first, in order.
    pub waits: Vec<Wait>,
    /// How many of them the cycle has, if there is one.
    pub cycle: usize,
}

/// The least telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pattern {
    /// Nobody is left to answer a thread.
    LeftWaiting,
    /// Some threads wait for each other.
    Cycle,
    /// The system can take no step, but to copy replications.
    WholeSystem,
}

#[derive(Clone)]
pub struct Wait {
    pub thread: ThreadId,
    /// Each of its points, with the stuck thread that would answer it if that could move.
    pub offers: Vec<(Point, Option<ThreadId>)>,
}

/// For each name, the points at which a stuck thread would act on it, and after how many steps.
type Prospects = FxHashMap<Name, Vec<(ThreadId, Point, usize)>>;

fn add_prospects(program: &Program, thread: &Thread, prospects: &mut Prospects) {
    let first = LaterThread::of(program, thread);
    let (mut seen, mut found, mut next) =
        (FxHashSet::from_iter([first.clone()]), vec![(first, 0)], 0);
    while let Some((later, distance)) =
        found.get(next).cloned().filter(|_| next < MOST_CONTINUATIONS)
    {
        for &point in &later.offers {
            if let Some(Value::Exact(name)) = later.channel(program, point) {
                prospects.entry(name).or_default().push((thread.id, point, distance));
            }
            if program[point].is_ambient() {
                continue;
            }
            let received = program[point].parameters().iter().map(|&it| (it, Value::Any)).collect();
            for launched in later.continuation(program, point, received) {
                if seen.insert(launched.clone()) {
                    found.push((launched, distance + 1));
                }
            }
        }
        next += 1;
    }
}

/// `None` unless one of the `stuck` threads is watched.
pub fn diagnose(
    program: &Program,
    watched: &NeverStuck,
    history: &History,
    stuck: &[ThreadId],
    is_whole: bool,
) -> Option<Deadlock> {
    let threads = stuck.iter().filter_map(|&id| history.end.thread(id));
    let threads: Vec<_> = threads.filter(|it| watched.concerns(program, &it.offers)).collect();
    let mut listed: Vec<_> =
        threads.iter().filter(|it| watched.covers(&it.offers)).map(|it| it.id).collect();
    if listed.is_empty() {
        return None;
    }
    let mut prospects = Prospects::default();
    for thread in threads.iter().take_while(|_| !meter::is_over()) {
        add_prospects(program, thread, &mut prospects);
    }
    let holder = |thread: &Thread, point: Point| {
        let (name, code) = (thread.channel(program, point)?, &program[point]);
        let able = prospects.get(&name)?.iter().take_while(|_| !meter::is_over()).filter(
            |&&(id, at, _)| {
                meter::spend(4);
                id != thread.id && (answers(code, &program[at]) || answers(&program[at], code))
            },
        );
        let best =
            able.min_by_key(|it| (Reverse(history.last_dealing(it.0, name, thread.id)), it.2));
        best.map(|prospect| prospect.0)
    };
    let (mut waits, mut is_listed) = (Vec::<Wait>::new(), FxHashSet::from_iter(listed.clone()));
    while let Some(thread) = listed.get(waits.len()).and_then(|&id| history.end.thread(id)) {
        let offers: Vec<_> =
            thread.offers.iter().map(|&point| (point, holder(thread, point))).collect();
        listed.extend(offers.iter().filter_map(|offer| offer.1).filter(|&id| is_listed.insert(id)));
        waits.push(Wait { thread: thread.id, offers });
    }
    let cycle = find_cycle(&waits);
    waits.stable_sort_by_cached_key(|wait| {
        cycle.iter().position(|&id| id == wait.thread).unwrap_or(usize::MAX)
    });
    let pattern = match (is_whole, cycle.len()) {
        (true, _) => Pattern::WholeSystem,
        (_, 0) => Pattern::LeftWaiting,
        _ => Pattern::Cycle,
    };
    Some(Deadlock { run: history.run.clone(), pattern, waits, cycle: cycle.len() })
}

/// Threads each of which waits for the next, and the last for the first.
fn find_cycle(waits: &[Wait]) -> Vec<ThreadId> {
    let holders = |wait: &Wait| wait.offers.iter().filter_map(|offer| offer.1).collect();
    let mut untried: FxHashMap<_, Vec<_>> =
        waits.iter().map(|it| (it.thread, holders(it))).collect();
    for wait in waits {
        let mut path = vec![wait.thread];
        while let Some(last) = path.last() {
            meter::spend(path.len());
            let Some(next) = untried.get_mut(last).and_then(Vec::pop) else {
                path.pop();
                continue;
            };
            if let Some(start) = path.iter().position(|&id| id == next) {
                return path.split_off(start);
            }
            path.push(next);
        }
    }
    Vec::new()
}
