//! The few facts that carry a proof by a list of states.
//!
//! Working back from a breach gives the combinations of threads that lead to one. Each is cut down
//! to a least part that no listed state has. So every fact is true of the list, and together they
//! are inductive. The verdict rests on the list alone.

use super::names::Names;
use super::states::Column;
use crate::nets::{Net, Place, State, Tokens};
use crate::phrases::listed;
use crate::sorted::StableSort;
use std::collections::BTreeMap;

const MOST_STATES: usize = 200;
const MOST_TRANSITIONS: usize = 500;
const MOST_PATTERNS: usize = 100;
const LARGEST_PATTERN: u64 = 8;
const MOST_FACTS: usize = 8;

/// None, if they would be many, or if the places do not tell the value.
pub fn sentences(
    names: &Names,
    net: &Net,
    places: &[Place],
    states: &[State],
    columns: &[Column],
) -> Vec<String> {
    if states.len() > MOST_STATES || net.transitions.len() > MOST_TRANSITIONS {
        return Vec::new();
    }
    let markings = states.iter().map(|state| state.tokens.iter().copied().collect()).collect();
    let list = List { net, places, states, markings };
    let writer = Writer { names, columns, markings: &list.markings };
    let facts = merged(list.patterns().iter().flatten().filter_map(|it| writer.fact(it)).collect());
    if facts.len() > MOST_FACTS {
        return Vec::new();
    }
    let mut sentences: Vec<_> =
        facts.iter().map(|fact| (fact.len(), writer.sentence(fact))).collect();
    sentences.stable_sort();
    sentences.into_iter().map(|entry| entry.1).collect()
}

struct List<'a> {
    net: &'a Net,
    /// The others are taken as always full.
    places: &'a [Place],
    states: &'a [State],
    markings: Vec<Tokens>,
}

impl List<'_> {
    fn own(&self, tokens: &Tokens) -> Tokens {
        tokens.only(|place| self.places.contains(&place))
    }

    fn occurs(&self, pattern: &Tokens) -> bool {
        self.markings.iter().any(|marking| marking.covers(pattern))
    }

    /// The least markings that break the claim, and what the steps take that the weights miscount.
    fn breaches(&self) -> Option<Vec<Tokens>> {
        // A place weighs the least value that it is seen with.
        let mut weights = BTreeMap::<Place, i64>::new();
        for State { tokens, most } in self.states {
            for &(place, _) in tokens {
                weights.entry(place).and_modify(|it| *it = *most.min(it)).or_insert(*most);
            }
        }
        weights.retain(|_, weight| *weight > 0);
        let value = |tokens: &Tokens| -> i128 {
            let weigh = |(&place, &weight)| i128::from(weight) * i128::from(tokens.at(place));
            weights.iter().map(weigh).sum()
        };
        if value(&self.net.initial) != self.net.value.into() {
            return None;
        }
        let steps = self.net.transitions.iter();
        let miscounted = steps.filter(|it| value(&it.gives) - value(&it.takes) < it.gain.into());
        let mut breaches: Vec<_> = miscounted.map(|step| self.own(&step.takes)).collect();
        let mut pending = vec![(self.own(&self.net.target), Place(0))];
        while let Some((tokens, from)) = pending.pop() {
            if breaches.len() > MOST_PATTERNS || tokens.total() > LARGEST_PATTERN {
                return None;
            } else if value(&tokens) > self.net.bound.into() {
                breaches.push(tokens);
            } else {
                let more = weights.range(from..).map(|entry| *entry.0);
                pending.extend(more.map(|place| (tokens.plus(&Tokens::of(place, 1)), place)));
            }
        }
        Some(breaches)
    }

    /// A smallest part of `pattern` that occurs in no state.
    fn least_part(&self, pattern: &Tokens) -> Option<Tokens> {
        let entries = Some(pattern.entries()).filter(|_| pattern.total() <= LARGEST_PATTERN)?;
        let mut subsets: Vec<u32> = (1..1 << entries.len()).collect();
        subsets.stable_sort_by_key(|subset| subset.count_ones());
        let part = |subset: u32| -> Tokens {
            (0..).zip(entries).filter(|it| subset >> it.0 & 1 == 1).map(|it| *it.1).collect()
        };
        subsets.into_iter().map(part).find(|part| !self.occurs(part))
    }

    /// What must never occur, beside the breaches themselves.
    fn patterns(&self) -> Option<Vec<Tokens>> {
        let breaches = self.breaches()?;
        let mut patterns: Vec<_> =
            breaches.iter().map(|it| self.least_part(it)).collect::<Option<_>>()?;
        let mut done = 0;
        while let Some(pattern) = patterns.get(done).cloned() {
            for step in &self.net.transitions {
                let before = self.own(&pattern.exchange(&step.gives, &step.takes));
                if !patterns.iter().any(|known| before.covers(known)) {
                    patterns.push(self.least_part(&before)?);
                }
                if patterns.len() > MOST_PATTERNS {
                    return None;
                }
            }
            done += 1;
        }
        let is_least = |it: &Tokens| patterns.iter().all(|other| other == it || !it.covers(other));
        Some(patterns.iter().filter(|it| is_least(it) && !breaches.contains(it)).cloned().collect())
    }
}

/// A column of the table, or so many tokens on a place where that is not one thread's position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Column(usize),
    Count(Place, u32),
}

/// It never happens that each of these subjects is at one of its places.
type Fact = BTreeMap<Subject, Vec<Place>>;

/// Two facts that differ in the places of one subject become one.
fn merged(mut facts: Vec<Fact>) -> Vec<Fact> {
    let are_close = |a: &Fact, b: &Fact| {
        a.keys().eq(b.keys()) && a.values().zip(b.values()).filter(|it| it.0 != it.1).count() <= 1
    };
    loop {
        let mut pairs = (0..facts.len()).flat_map(|later| (0..later).map(move |it| (it, later)));
        let Some((first, later)) = pairs.find(|it| are_close(&facts[it.0], &facts[it.1])) else {
            return facts;
        };
        let other = facts.remove(later);
        for (places, more) in facts[first].values_mut().zip(other.into_values()) {
            places.extend(more);
            places.stable_sort();
            places.dedup();
        }
    }
}

struct Writer<'a> {
    names: &'a Names<'a>,
    columns: &'a [Column],
    markings: &'a [Tokens],
}

impl Writer<'_> {
    /// Whether every state has exactly one thread there.
    fn is_one_thread(&self, column: &Column) -> bool {
        let count = |marking: &Tokens| marking.only(|it| column.places.contains(&it)).total();
        self.markings.iter().all(|marking| count(marking) == 1)
    }

    /// `None` if it goes without saying: the table has no such place, or one thread is at two.
    fn fact(&self, pattern: &Tokens) -> Option<Fact> {
        let mut fact = Fact::new();
        for &(place, count) in pattern.entries() {
            self.markings.iter().find(|marking| marking.at(place) > 0)?;
            let is_own = |it: &Column| it.places.contains(&place) && self.is_one_thread(it);
            let subject = match self.columns.iter().position(is_own) {
                Some(_) if count > 1 => return None,
                Some(column) => Subject::Column(column),
                None => Subject::Count(place, count),
            };
            if fact.insert(subject, vec![place]).is_some() {
                return None;
            }
        }
        Some(fact)
    }

    fn clause(&self, subject: Subject, places: &[Place]) -> String {
        match subject {
            Subject::Count(place, count) => match self.names.place(place) {
                place if place.points.is_empty() => format!("`{}` ≥ {count}", place.name),
                place if count == 1 => format!("a thread is at `{}`", place.text),
                place => format!("{count} threads are at `{}`", place.text),
            },
            Subject::Column(column) => {
                let Column { heading, places: all } = &self.columns[column];
                let title = |place| match self.names.title_among(place, all) {
                    title if title == *heading => "its start".into(),
                    title => format!("`{title}`"),
                };
                let titles = |are_among: bool| {
                    let chosen = all.iter().filter(|it| places.contains(it) == are_among);
                    listed(chosen.map(|&it| title(it)), "or")
                };
                match places.len() > 2 * (all.len() - places.len()) && places.len() < all.len() {
                    true => format!("`{heading}` is not at {}", titles(false)),
                    false => format!("`{heading}` is at {}", titles(true)),
                }
            }
        }
    }

    /// As an implication, whose conclusion is the column that is left the fewest places.
    fn sentence(&self, fact: &Fact) -> String {
        let left = |(&subject, places): (&Subject, &Vec<Place>)| {
            let Subject::Column(column) = subject else { return None };
            let all = self.columns[column].places.iter().copied();
            let others: Vec<_> = all.filter(|it| !places.contains(it)).collect();
            (!others.is_empty()).then_some((subject, others))
        };
        let conclusion = fact.iter().filter_map(left).rev().min_by_key(|it| it.1.len());
        let conclusion = conclusion.filter(|_| fact.len() > 1);
        let premises =
            fact.iter().filter(|it| conclusion.as_ref().is_none_or(|end| end.0 != *it.0));
        let premises: Vec<_> = premises.map(|it| self.clause(*it.0, it.1)).collect();
        let premises = premises.join(", and ");
        match conclusion {
            Some((subject, places)) => {
                format!("While {premises}, {}.", self.clause(subject, &places))
            }
            None => format!("It never happens that {premises}."),
        }
    }
}
