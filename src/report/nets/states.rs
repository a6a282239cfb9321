//! The states of a net as a table, with a column for each thread and all that it becomes.

use super::names::Names;
use crate::nets::{Place, State};
use crate::report::NetState;

const MOST_STATES: usize = 200;
const MOST_COLUMNS: usize = 12;
/// A place is listed once for each of its threads, up to this many.
const MOST_COPIES: u32 = 20;

/// Adds the places of the table to `mentioned`.
pub fn table(names: &Names, states: &[State], mentioned: &mut Vec<Place>) -> Vec<NetState> {
    let states = &states[..states.len().min(MOST_STATES)];
    let mut lineages = Lineages((0..names.net.meanings.len()).collect());
    for step in &names.net.steps {
        for (party, (&(place, point), heir)) in step.parties.iter().zip(&step.heirs).enumerate() {
            // What a resource launches goes on from the output that fetched it.
            let place = step
                .parties
                .get(party + 1)
                .filter(|_| names.program[point].resource)
                .map_or(place, |fetcher| fetcher.0);
            let goes_on = |heir: &Place| {
                !names
                    .net
                    .threads(*heir)
                    .iter()
                    .any(|thread| names.program[thread.offers[0]].auxiliary)
            };
            heir.filter(goes_on).inspect(|&heir| lineages.unite(place, heir));
        }
    }
    let mut columns = Vec::new();
    let mut column_of = |place: Place| {
        let root = lineages.root(place.index());
        let known = columns.iter().position(|&known| known == root);
        if known.is_none() && columns.len() < MOST_COLUMNS {
            columns.push(root);
        }
        known.unwrap_or(columns.len() - 1)
    };
    let mut rows = Vec::new();
    for State { tokens, most } in states {
        let mut columns = vec![Vec::new(); MOST_COLUMNS];
        for &(place, count) in tokens.iter().filter(|entry| names.net.net.target.at(entry.0) == 0) {
            mentioned.push(place);
            columns[column_of(place)]
                .extend((0..count.min(MOST_COPIES)).map(|_| names.place(place).name.clone()));
        }
        rows.push(NetState { columns, most: most.to_string() });
    }
    rows.iter_mut().for_each(|row| row.columns.truncate(columns.len()));
    rows
}

/// A union-find forest over places.
struct Lineages(Vec<usize>);

impl Lineages {
    fn root(&mut self, mut place: usize) -> usize {
        while self.0[place] != place {
            self.0[place] = self.0[self.0[place]];
            place = self.0[place];
        }
        place
    }

    fn unite(&mut self, a: Place, b: Place) {
        let (a, b) = (self.root(a.index()), self.root(b.index()));
        self.0[a] = b;
    }
}
