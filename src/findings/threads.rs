//! What the text alone says of threads. A finding that says no more than that is left out.

use crate::program::{LaunchId, Point, Program, SiteId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// The code that one thread runs through before it forks or ends, known by one of its sites.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sequence(usize);

pub struct Threads<'a> {
    program: &'a Program,
    /// For each site.
    sequences: Vec<Sequence>,
    /// How many threads can ever enter each sequence, if the text bounds that.
    entries: Vec<Option<usize>>,
    /// The names that are made once at most.
    made_once: FxHashSet<Variable>,
}

impl<'a> Threads<'a> {
    /// Only the `live` points launch anything.
    pub fn new(program: &'a Program, live: &[Point]) -> Self {
        let (steps, forks): (Vec<Point>, Vec<Point>) = live.iter().partition(|&&point| {
            let code = &program[point];
            !code.resource && !code.is_ambient() && program[code.launch].sites.len() == 1
        });
        let sequences = sequences(program, &steps);
        let mut threads =
            Self { program, sequences, entries: Vec::new(), made_once: FxHashSet::default() };
        threads.entries = threads.count_entries(&forks);

        let mut launchers = FxHashMap::<LaunchId, usize>::default();
        for &point in live {
            *launchers.entry(program[point].launch).or_default() += 1;
        }
        let once = forks.iter().filter(|&&fork| {
            !program[fork].resource
                && threads.entries[threads.sequence(fork).0] == Some(1)
                && launchers[&program[fork].launch] == 1
        });
        let launches = once.map(|&fork| program[fork].launch);
        let made = launches.flat_map(|launch| &program[launch].declared).map(|entry| entry.0);
        threads.made_once = made.chain(program.scopes[0].iter().copied()).collect();
        threads
    }

    pub fn sequence(&self, point: Point) -> Sequence {
        self.sequences[self.program[point].site.0 as usize]
    }

    pub fn is_made_once(&self, name: Variable) -> bool {
        self.made_once.contains(&name)
    }

    /// The most threads that the text allows at these points, if it sets a bound.
    pub fn most_at(&self, points: &[Point]) -> Option<usize> {
        let sequences: FxHashSet<_> = points.iter().map(|&point| self.sequence(point)).collect();
        sequences.iter().try_fold(0, |sum: usize, each| sum.checked_add(self.entries[each.0]?))
    }

    /// Adds up the entries in the order of the forks. What a cycle of forks leads to has no bound.
    fn count_entries(&self, forks: &[Point]) -> Vec<Option<usize>> {
        let (program, size) = (self.program, self.sequences.len());
        let entered = |launch: LaunchId| {
            program[launch].sites.iter().map(|site| self.sequences[site.0 as usize].0)
        };
        let (mut entries, mut uncounted) = (vec![Some(0_usize); size], vec![0; size]);
        let mut forks_of = vec![Vec::new(); size];
        for sequence in entered(Program::ROOT) {
            entries[sequence] = entries[sequence].map(|count| count + 1);
        }
        for &fork in forks {
            forks_of[self.sequence(fork).0].push(fork);
            entered(program[fork].launch).for_each(|sequence| uncounted[sequence] += 1);
        }
        let mut ready: Vec<_> = (0..size).filter(|&sequence| uncounted[sequence] == 0).collect();
        while let Some(sequence) = ready.pop() {
            for &fork in &forks_of[sequence] {
                let times = if program[fork].resource { None } else { entries[sequence] };
                for next in entered(program[fork].launch) {
                    entries[next] = entries[next].zip(times).and_then(|(a, b)| a.checked_add(b));
                    uncounted[next] -= 1;
                    if uncounted[next] == 0 {
                        ready.push(next);
                    }
                }
            }
        }
        let counted = |(entries, uncounted)| if uncounted == 0 { entries } else { None };
        entries.into_iter().zip(uncounted).map(counted).collect()
    }

    /// The points that can come after this one, in its thread or in one that it starts.
    pub fn after(&self, point: Point) -> FxHashSet<Point> {
        let (mut later, mut pending) = (FxHashSet::default(), vec![point]);
        while let Some(point) = pending.pop() {
            pending.extend(self.program.launched_by(point).filter(|&next| later.insert(next)));
        }
        later
    }
}

/// The connected parts of the graph in which each of the `steps` leads to the one site that it launches.
fn sequences(program: &Program, steps: &[Point]) -> Vec<Sequence> {
    let mut neighbours: Vec<Vec<SiteId>> = program.all_sites().map(|_| Vec::new()).collect();
    for code in steps.iter().map(|&point| &program[point]) {
        let next = program[code.launch].sites[0];
        neighbours[code.site.0 as usize].push(next);
        neighbours[next.0 as usize].push(code.site);
    }
    let mut sequences = vec![None; neighbours.len()];
    for first in program.all_sites() {
        let mut pending = vec![first];
        while let Some(SiteId(site)) = pending.pop() {
            sequences[site as usize].get_or_insert(Sequence(first.0 as usize));
            pending.append(&mut neighbours[site as usize]);
        }
    }
    sequences.into_iter().flatten().collect()
}
