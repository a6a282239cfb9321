//! Random runs, each of which copies every replication only a few times and so tends to a standstill.

use super::judge::{Grounds, Judge};
use super::waits::{Deadlock, Pattern};
use crate::explore::{Explorer, State};
use crate::meter;
use crate::semantics::{Move, ThreadId, Transition};
use fastrand::Rng;
use rustc_hash::FxHashMap;

/// A step is drawn from so many for each thread, and so many messages of the context for each input.
const CHOICES: usize = 4;
/// A run takes so many steps for each copy that it allows, and some more for each thread of the start.
const STEPS_PER_COPY: usize = 40;
const STEPS_PER_THREAD: usize = 6;
/// After a thread that is left waiting, so many more runs look for a real deadlock.
const PATIENCE: usize = 12;

#[derive(Clone, Copy)]
enum Scheduler {
    /// The threads mostly take turns. That is how philosophers all come to hold one fork.
    Oldest,
    Uniform,
    /// Of a few steps, the one that leaves the fewest.
    Narrowest,
}

/// The most telling deadlock that `runs` runs end in. A solver has `solver_work` for each where counts matter.
pub fn at_random(
    judge: &Judge,
    runs: usize,
    solver_work: u64,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Option<Deadlock> {
    let (mut best, mut last) = (None::<(Deadlock, Grounds)>, runs);
    for attempt in 0..runs {
        if attempt >= last || !proceed(attempt) {
            break;
        }
        let (mut rng, mut explorer) = (Rng::with_seed(attempt as u64), judge.explorer());
        let scheduler = [Scheduler::Oldest, Scheduler::Uniform, Scheduler::Narrowest][attempt % 3];
        let copies = 1 + (attempt / 3) % (2 + attempt / 24).min(5);
        let (end, run, halfway) = walk(&mut explorer, &mut rng, scheduler, copies);
        // A thread that has not moved for half of the run may be one for which there are never enough.
        let threads =
            end.configuration.threads.iter().filter(|it| judge.watched.covers(&it.offers));
        let idle: Vec<_> = threads.filter(|it| it.id <= halfway).map(|it| it.offers[0]).collect();
        let grounds = match idle.len() as u32 {
            0 => Grounds::NoPartner,
            count => Grounds::Counts(idle[rng.u32(..count) as usize], solver_work),
        };
        let Some(deadlock) = judge.judge(run, grounds) else { continue };
        last =
            last.min(attempt + if deadlock.pattern == Pattern::LeftWaiting { PATIENCE } else { 3 });
        if best.as_ref().is_none_or(|best| best.0.merit() < deadlock.merit()) {
            best = Some((deadlock, grounds));
        }
    }
    best.map(|(deadlock, grounds)| {
        let is_plain = judge.judge(deadlock.run.clone(), Grounds::NoPartner).is_some();
        judge.shortened(deadlock, if is_plain { Grounds::NoPartner } else { grounds })
    })
}

/// Also gives the newest thread that there was halfway, or at the end if the run stopped by itself.
fn walk(
    explorer: &mut Explorer,
    rng: &mut Rng,
    scheduler: Scheduler,
    copies: usize,
) -> (State, Vec<Move>, ThreadId) {
    let (program, mut state) = (explorer.machine.program.clone(), explorer.initial());
    let longest = STEPS_PER_COPY * copies + STEPS_PER_THREAD * state.configuration.threads.len();
    // A replication of ambients is a new thread after each copy, so those of one point count together.
    let replication = |step: &Move| {
        let (thread, point) = step[0];
        let is_fetched = program[point].resource && step.len() == 1;
        (program.is_copy(point) || is_fetched)
            .then(|| (program[point].resource.then_some(thread), point))
    };
    let (mut run, mut copied, mut halfway) = (Vec::new(), FxHashMap::default(), ThreadId(u32::MAX));
    let mut transition = Transition::default();
    while run.len() < longest && !meter::is_over() {
        let moves_of = |explorer: &Explorer, state: &State| {
            let most = CHOICES * (1 + state.configuration.threads.len());
            let mut moves = explorer.machine.some_moves(&state.configuration, most, CHOICES);
            meter::spend(10 + 3 * (state.size() + moves.len()));
            moves.retain(|step| replication(step).is_none_or(|it| copied.get(&it) < Some(&copies)));
            moves
        };
        let moves = moves_of(explorer, &state);
        if moves.is_empty() {
            return (state, run, ThreadId(u32::MAX));
        }
        // Drawn as a `u32`, so that wasm and 64-bit machines agree.
        let drawn: [_; CHOICES] =
            std::array::from_fn(|_| &moves[rng.u32(..moves.len() as u32) as usize]);
        let newest = |step: &Move| step.iter().map(|party| party.0).max();
        let step = match scheduler {
            Scheduler::Oldest if rng.u32(..32) > 0 => {
                let oldest = moves.iter().map(newest).min().flatten();
                let turns: Vec<_> = moves.iter().filter(|step| newest(step) == oldest).collect();
                turns[rng.u32(..turns.len() as u32) as usize]
            }
            Scheduler::Narrowest => {
                let left = |step: &&Move| {
                    let after = explorer.after(&state, step).0;
                    moves_of(explorer, &after).len()
                };
                drawn.into_iter().min_by_key(left).unwrap_or(drawn[0])
            }
            _ => drawn[0],
        };
        let step = step.clone();
        if let Some(replication) = replication(&step) {
            *copied.entry(replication).or_insert(0) += 1;
        }
        explorer.advance(&mut state, &step, &mut transition);
        run.push(step);
        if run.len() == longest / 2 {
            halfway = state.configuration.threads.last().map_or(halfway, |thread| thread.id);
        }
    }
    (state, run, halfway)
}
