//! Strips a violating run of the steps that it does not need.

use super::{Explorer, State};
use crate::meter;
use crate::program::Point;
use crate::semantics::{Configuration, Marker, Move, Name};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Past this much work, the run keeps the steps that are left to try.
const MOST_WORK: u64 = 30_000_000;

/// Is told the end of a run, and can ask for its steps.
type Serves<'a> = &'a mut dyn FnMut(&State, &dyn Fn() -> Vec<Move>) -> bool;

/// A step with its threads and gifts named by their markers, which other steps mostly leave as they are.
struct Marked {
    step: Move,
    parties: SmallVec<[(Marker, Point); 3]>,
    gifts: SmallVec<[Name; 4]>,
    /// The markers of the instances that it starts. Those that the context starts do shift.
    made: SmallVec<[Marker; 2]>,
}

fn take(explorer: &mut Explorer, state: &State, step: Move) -> (State, Marked) {
    let (next, transition) = explorer.after(state, &step);
    let parties = transition
        .used
        .iter()
        .zip(step.iter())
        .map(|(thread, party)| (thread.marker, party.1))
        .collect();
    let gifts =
        step.gifts.iter().map(|&gift| next.configuration.ledger.known[gift as usize]).collect();
    (
        next,
        Marked {
            step,
            parties,
            gifts,
            made: transition.markers.iter().map(|made| made.0).collect(),
        },
    )
}

impl Explorer<'_> {
    /// Each step of `run` must be open in its turn.
    pub fn shorten(&mut self, run: Vec<Move>) -> Vec<Move> {
        self.shorten_while(run, &mut |end, _| end.is_broken)
    }

    /// Drops a step if the rest of the run, up to any violation, still `serves`.
    pub fn shorten_while(&mut self, run: Vec<Move>, serves: Serves) -> Vec<Move> {
        // The state before each step.
        let (mut states, mut steps) = (vec![self.initial()], Vec::new());
        for step in run {
            let (next, marked) = take(self, &states[steps.len()], step);
            states.push(next);
            steps.push(marked);
        }
        meter::limit(MOST_WORK, || {
            for index in (0..steps.len()).rev() {
                let (end, rest) = follow(self, &states[index], &steps[index + 1..]);
                let run = || steps[..index].iter().chain(&rest).map(|it| it.step.clone()).collect();
                if !meter::is_over() && serves(&end, &run) {
                    steps.splice(index.., rest);
                }
            }
        });
        steps.into_iter().map(|marked| marked.step).collect()
    }
}

/// Takes those of `steps` that can be taken, up to a violation.
fn follow(explorer: &mut Explorer, from: &State, steps: &[Marked]) -> (State, Vec<Marked>) {
    let (mut state, mut taken, mut shifted) = (None, Vec::new(), FxHashMap::default());
    for marked in steps.iter().take_while(|_| !meter::is_over()) {
        let current: &State = state.as_ref().unwrap_or(from);
        let step = find(&current.configuration, marked, &shifted);
        let Some(step) = step.filter(|step| explorer.machine.allows(&current.configuration, step))
        else {
            continue;
        };
        let (next, again) = take(explorer, current, step);
        let gifts = marked
            .gifts
            .iter()
            .zip(&again.gifts)
            .filter(|pair| explorer.machine.program.is_invented(pair.1.restriction));
        shifted.extend(gifts.map(|(old, new)| (old.marker, new.marker)));
        shifted.extend(marked.made.iter().copied().zip(again.made.iter().copied()));
        taken.push(again);
        if next.is_broken {
            return (next, taken);
        }
        state = Some(next);
    }
    (state.unwrap_or_else(|| from.clone()), taken)
}

/// A gift that the context does not know becomes one that it invents.
fn find(
    configuration: &Configuration,
    marked: &Marked,
    shifted: &FxHashMap<Marker, Marker>,
) -> Option<Move> {
    meter::spend(configuration.threads.len());
    let now = |marker: Marker| shifted.get(&marker).copied().unwrap_or(marker);
    let party = |&(marker, point): &(Marker, Point)| {
        let mut threads = configuration.threads.iter();
        let thread = threads
            .find(|thread| thread.marker == now(marker) && thread.offers.contains(&point))?;
        Some((thread.id, point))
    };
    let (known, mut invented) = (&configuration.ledger.known, Vec::new());
    let gift = |&name: &Name| {
        let name = Name { marker: now(name.marker), ..name };
        let position = known.iter().chain(&invented).position(|&other| other == name);
        position.unwrap_or_else(|| {
            invented.push(name);
            known.len() + invented.len() - 1
        }) as u32
    };
    Some(Move {
        parties: marked.parties.iter().map(party).collect::<Option<_>>()?,
        gifts: marked.gifts.iter().map(gift).collect(),
    })
}
