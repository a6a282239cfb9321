//! Coverability: from a violation back towards the start, nearest first by the state equation.

use super::equation::{Distance, Equation};
use super::walk::{Answer, MOST_TOKENS, Proceed, Trail};
use crate::meter;
use crate::nets::{Certificate, Net, Pattern, Tokens, WeightedSum};
use crate::sorted::SortDistinct;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The first question of [`backward`] alone.
pub fn linear(net: &Net, _: Proceed) -> Answer {
    let gain = net.bound + 1 - net.value;
    match Equation::new(net).distance(&net.initial, &net.target, Some(gain)) {
        Distance::Infinite(Some(sum)) => Answer::Holds(Certificate::Linear(sum)),
        _ => Answer::Neither,
    }
}

pub fn backward(net: &Net, proceed: Proceed) -> Answer {
    let fillers = net.fillers();
    let raisers: Vec<_> =
        (0..net.transitions.len()).filter(|&index| net.transitions[index].gain > 0).collect();
    let mut search = Search {
        net,
        equation: Equation::new(net),
        sums: Vec::new(),
        goals: Vec::new(),
        files: vec![Vec::new(); net.places + 1],
        trail: Trail::default(),
        queue: BinaryHeap::new(),
        stored: 0,
    };
    let least =
        Some(net.bound + 1).filter(|&least| least > 0 || !net.natural || net.target.is_empty());
    let mut found = search.offer(Goal::new(net.target.clone(), least), None);
    while found.is_none() {
        if !proceed(search.goals.len()) || search.stored > MOST_TOKENS {
            return Answer::Neither;
        }
        let Some((_, index)) = search.queue.pop() else { return search.certificate() };
        if search.is_subsumed(&search.goals[index], Some(index)) {
            continue;
        }
        let Goal { tokens, least, .. } = search.goals[index].clone();
        let mut useful: Vec<_> =
            tokens.places().flat_map(|place| &fillers[place.index()]).collect();
        useful.extend(least.iter().flat_map(|_| &raisers));
        useful.sort_distinct();
        found = useful.into_iter().find_map(|&by| {
            let transition = &net.transitions[by];
            let least = least.map(|least| least.saturating_sub(transition.gain));
            let least = least.filter(|&least| least > 0 || !net.natural);
            let before = Goal::new(tokens.exchange(&transition.gives, &transition.takes), least);
            search.offer(before, Some((index, by)))
        });
    }
    let back = found.into_iter().flat_map(|start| search.trail.back_from(start));
    Answer::Path(back.map(|link| link.1).collect())
}

#[derive(Clone)]
struct Goal {
    tokens: Tokens,
    least: Option<i64>,
    /// A bit for each place, modulo 64, which settles most comparisons.
    mask: u64,
}

impl Goal {
    fn new(tokens: Tokens, least: Option<i64>) -> Self {
        meter::spend(20 + tokens.entries().len());
        Self {
            mask: tokens.places().fold(0, |mask, place| mask | 1 << (place.0 % 64)),
            tokens,
            least,
        }
    }
}

struct Search<'a> {
    net: &'a Net,
    equation: Equation,
    /// Each with its total at the start.
    sums: Vec<(WeightedSum, i128)>,
    goals: Vec<Goal>,
    /// Each goal with its mask, under one of its places. The last file is for those with none.
    files: Vec<Vec<(u64, usize)>>,
    trail: Trail,
    queue: BinaryHeap<(Reverse<u64>, usize)>,
    stored: usize,
}

impl Search<'_> {
    /// Takes in a goal unless it is known or impossible, and gives its number if the start meets it.
    fn offer(&mut self, goal: Goal, from: Option<(usize, usize)>) -> Option<usize> {
        let net = self.net;
        if net.initial.covers(&goal.tokens) && goal.least <= Some(net.value) {
            return Some(self.trail.add(from));
        }
        if self.is_subsumed(&goal, None) || self.sums.iter().any(|sum| rules_out(sum, &goal)) {
            return None;
        }
        let gain = goal.least.map(|least| least.saturating_sub(net.value));
        let distance = match self.equation.distance(&net.initial, &goal.tokens, gain) {
            Distance::AtLeast(distance) => distance,
            Distance::Infinite(Some(sum)) => {
                let sum = (sum.clone(), total(&sum, &net.initial, net.value));
                if rules_out(&sum, &goal) {
                    self.stored += sum.0.places.len();
                    self.sums.push(sum);
                    return None;
                }
                u64::MAX
            }
            Distance::Infinite(None) | Distance::Unknown => u64::MAX,
        };
        let index = self.trail.add(from);
        let file = goal
            .tokens
            .places()
            .map(|place| place.index())
            .min_by_key(|&file| self.files[file].len());
        self.files[file.unwrap_or(net.places)].push((goal.mask, index));
        self.queue.push((Reverse(distance), index));
        self.stored += 12 + goal.tokens.entries().len();
        self.goals.push(goal);
        None
    }

    /// Whether a goal other than `own` asks for no more.
    fn is_subsumed(&self, goal: &Goal, own: Option<usize>) -> bool {
        let mut files = goal.tokens.places().map(|place| place.index()).chain([self.net.places]);
        files.any(|file| {
            meter::spend(1 + self.files[file].len() / 4);
            self.files[file].iter().any(|&(mask, index)| {
                mask & !goal.mask == 0
                    && Some(index) != own
                    && self.goals[index].least <= goal.least
                    && goal.tokens.covers(&self.goals[index].tokens)
            })
        })
    }

    fn certificate(self) -> Answer {
        let minimal = self.goals.iter().enumerate().take_while(|_| !meter::is_over());
        let minimal = minimal.filter(|&(index, goal)| !self.is_subsumed(goal, Some(index)));
        let pattern = |(_, goal): (_, &Goal)| Pattern {
            tokens: goal.tokens.entries().to_vec(),
            least: goal.least,
        };
        let patterns = minimal.map(pattern).collect();
        Answer::Holds(Certificate::Backward {
            patterns,
            sums: self.sums.into_iter().map(|sum| sum.0).collect(),
        })
    }
}

fn total(sum: &WeightedSum, tokens: &Tokens, value: i64) -> i128 {
    meter::spend(tokens.entries().len());
    let weighed = tokens.entries().iter().filter_map(|&(place, count)| {
        let index = sum.places.binary_search_by_key(&place, |entry| entry.0).ok()?;
        Some(i128::from(sum.places[index].1) * i128::from(count))
    });
    weighed.sum::<i128>() + i128::from(sum.value) * i128::from(value)
}

fn rules_out((sum, ceiling): &(WeightedSum, i128), goal: &Goal) -> bool {
    (sum.value == 0 || goal.least.is_some())
        && total(sum, &goal.tokens, goal.least.unwrap_or(0)) > *ceiling
}
