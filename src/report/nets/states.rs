//! The states of a net as a table, with a column for each thread and all that it becomes.

use super::names::Names;
use crate::nets::{Place, State};
use crate::report::NetState;

const MOST_STATES: usize = 200;
const MOST_COLUMNS: usize = 12;
/// A place is listed once for each of its threads, up to this many.
const MOST_COPIES: u32 = 20;

pub struct Column {
    pub heading: String,
    /// In the order in which the states first have them.
    pub places: Vec<Place>,
}

/// The places of these states, but for the target's, by the thread that goes through them.
pub fn columns(names: &Names, states: &[State]) -> Vec<Column> {
    let mut lineages = Lineages::of(names);
    let (mut roots, mut columns) = (Vec::new(), Vec::<Vec<Place>>::new());
    let mut is_placed = vec![false; names.net.meanings.len()];
    for &(place, _) in states.iter().take(MOST_STATES).flat_map(|state| &state.tokens) {
        if names.net.net.target.at(place) > 0
            || std::mem::replace(&mut is_placed[place.index()], true)
        {
            continue;
        }
        let root = lineages.root(place.index());
        let known = roots.iter().position(|&known| known == root);
        if known.is_none() && roots.len() < MOST_COLUMNS {
            roots.push(root);
            columns.push(Vec::new());
        }
        columns[known.unwrap_or(roots.len() - 1)].push(place);
    }
    let firsts: Vec<_> = columns.iter().map(|places| places[0]).collect();
    let headings = headings(names, &firsts).into_iter();
    headings.zip(columns).map(|(heading, places)| Column { heading, places }).collect()
}

/// A thread is called by where it starts. Several calls of one definition go by their names: by
/// the start that these share, as `b1` for `Bit(b1read, b1write)`, or else in full.
fn headings(names: &Names, firsts: &[Place]) -> Vec<String> {
    let start = |place| names.definition(place).unwrap_or(&names.place(place).title);
    let stem = |place| common_start(&names.held(place));
    let heading = |&place: &Place| {
        let alike: Vec<_> = firsts
            .iter()
            .filter(|&&other| other != place && start(other) == start(place))
            .collect();
        let (own, held) = (stem(place), names.held(place));
        if alike.is_empty() || held.is_empty() {
            start(place).to_owned()
        } else if !own.is_empty() && alike.iter().all(|&&other| stem(other) != own) {
            own
        } else {
            format!("{}({})", start(place), held.join(", "))
        }
    };
    firsts.iter().map(heading).collect()
}

fn common_start(words: &[String]) -> String {
    let Some(first) = words.first() else { return String::new() };
    let ends = first.char_indices().map(|(at, letter)| at + letter.len_utf8());
    let shared = ends.take_while(|&end| words.iter().all(|word| word.starts_with(&first[..end])));
    first[..shared.last().unwrap_or(0)].into()
}

pub fn rows(names: &Names, states: &[State], columns: &[Column]) -> Vec<NetState> {
    let row = |State { tokens, most }: &State| {
        let cell = |column: &Column| {
            let own = tokens.iter().filter(|entry| column.places.contains(&entry.0));
            let copies = own.flat_map(|&(place, count)| {
                (0..count.min(MOST_COPIES)).map(move |_| names.place(place).name.clone())
            });
            copies.collect()
        };
        NetState { columns: columns.iter().map(cell).collect(), most: most.to_string() }
    };
    states.iter().take(MOST_STATES).map(row).collect()
}

/// A union-find forest over places.
struct Lineages(Vec<usize>);

impl Lineages {
    fn of(names: &Names) -> Self {
        let mut lineages = Self((0..names.net.meanings.len()).collect());
        for step in &names.net.steps {
            for (party, (&(place, point), heir)) in step.parties.iter().zip(&step.heirs).enumerate()
            {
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
        lineages
    }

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
