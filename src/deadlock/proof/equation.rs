//! The state equation of a net, with traps: is there a marking within some bounds that transitions
//! lead to, each fired some fractional number of times and in no order?

use crate::deadlock::certificate::Case;
use crate::deadlock::net::StepNet;
use crate::linear::{DualSimplex, Feasibility, Rational, Row, Variable};
use crate::meter;
use crate::nets::{Place, Tokens};
use crate::sorted::merged;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A solution's counts are cut off here. No escape needs more.
const MOST_TOKENS: u64 = 64;

#[derive(Clone)]
pub struct Bounds {
    pub least: Tokens,
    /// No place comes twice.
    pub most: Vec<(Place, u32)>,
}

impl Bounds {
    /// The same, with fewer than `count` tokens at `place`.
    pub fn below(&self, place: Place, count: u32) -> Self {
        let others = self.most.iter().copied().filter(|entry| entry.0 != place);
        Self { least: self.least.clone(), most: others.chain([(place, count - 1)]).collect() }
    }
}

pub enum Answer {
    Possible(Solution),
    Impossible(Case),
    Unknown,
}

pub struct Solution {
    /// Rounded up.
    pub marking: Tokens,
    /// The lasting places that its transitions read. The equation does not see that they are marked.
    pub read: Tokens,
    /// A place whose count was rounded, with that count.
    pub fraction: Option<(Place, u32)>,
}

/// Its variables are the firings of each column, then the change of each place and of each trap.
pub struct Equation {
    net: Rc<StepNet>,
    /// For each column, the lasting places that it reads.
    reads: Vec<Tokens>,
    traps: Vec<Vec<Place>>,
    simplex: DualSimplex,
    /// The variables whose bounds the last question set.
    asked: Vec<Variable>,
}

impl Equation {
    pub fn new(net: Rc<StepNet>) -> Self {
        meter::spend(12 * net.net.size());
        let (mut reads, mut rows) = (Vec::new(), vec![Vec::new(); net.net.places]);
        let mut columns = FxHashSet::default();
        for transition in &net.net.transitions {
            let signed = |tokens: &Tokens, sign: i64| -> Vec<_> {
                tokens.entries().iter().map(|it| (it.0, sign * i64::from(it.1))).collect()
            };
            let terms = [signed(&transition.takes, 1), signed(&transition.gives, -1)].concat();
            let mut terms = merged(terms, |sum, term| *sum += term);
            terms.retain(|term| term.1 != 0);
            let read = transition.takes.only(|place| net.lasting[place.index()]);
            if !terms.is_empty() && columns.insert((terms.clone(), read.clone())) {
                terms.iter().for_each(|term| rows[term.0.index()].push((reads.len(), term.1)));
                reads.push(read);
            }
        }
        let lines = (reads.len()..).zip(rows);
        let lines =
            lines.map(|(basic, terms)| (basic, terms.into_iter().chain([(basic, 1)]).collect()));
        let firings = (0..reads.len()).map(|column| (column, 1_i64)).collect();
        let simplex = DualSimplex::new(reads.len() + net.net.places, lines, firings);
        let asked = net.net.initial.places().map(|place| reads.len() + place.index()).collect();
        Self { net, reads, traps: Vec::new(), simplex, asked }
    }

    fn change(&self, place: Place, count: u32) -> Rational {
        (i64::from(count) - i64::from(self.net.net.initial.at(place))).into()
    }

    fn bound(&mut self, bounds: &Bounds) {
        let columns = self.reads.len();
        for variable in std::mem::take(&mut self.asked) {
            let place = variable.checked_sub(columns).map(|index| Place(index as u32));
            let floor = place.map_or(Rational::ZERO, |place| self.change(place, 0));
            self.simplex.set_bounds(variable, floor, None);
        }
        for place in bounds.least.places().chain(bounds.most.iter().map(|entry| entry.0)) {
            let most = bounds.most.iter().find(|entry| entry.0 == place);
            let ceiling = most.map(|entry| self.change(place, entry.1));
            self.asked.push(columns + place.index());
            let floor = self.change(place, bounds.least.at(place));
            self.simplex.set_bounds(columns + place.index(), floor, ceiling);
        }
        for &(place, _) in
            bounds.most.iter().filter(|it| it.1 == 0 && self.net.lasting[it.0.index()])
        {
            meter::spend(columns);
            for column in (0..columns).filter(|&column| self.reads[column].at(place) > 0) {
                self.asked.push(column);
                self.simplex.set_bounds(column, Rational::ZERO, Some(Rational::ZERO));
            }
        }
    }

    pub fn solve(&mut self, bounds: &Bounds) -> Answer {
        self.bound(bounds);
        match self.simplex.solve() {
            Feasibility::Feasible => Answer::Possible(self.solution()),
            Feasibility::Infeasible(line) => {
                self.weights(line).map_or(Answer::Unknown, Answer::Impossible)
            }
            Feasibility::Unknown => Answer::Unknown,
        }
    }

    fn solution(&self) -> Solution {
        meter::spend(2 * self.simplex.variables());
        let (mut marking, mut fraction) = (Vec::new(), None);
        for place in self.net.places() {
            let exact =
                self.simplex.value(self.reads.len() + place.index()) - &self.change(place, 0);
            let count = exact.ceil().to_u64().unwrap_or(MOST_TOKENS);
            if count < MOST_TOKENS && exact != exact.ceil() {
                fraction = fraction.or(Some((place, count as u32)));
            }
            marking.push((place, count.min(MOST_TOKENS) as u32));
        }
        let fired = (0..).zip(&self.reads).filter(|it| self.simplex.value(it.0).is_positive());
        let read = fired.fold(Tokens::default(), |all, (_, read)| all.union(read));
        let read = read.places().collect();
        Solution { marking: marking.into_iter().collect(), read, fraction }
    }

    /// The line says that a sum of changes is at most 0, and the bounds that it is more.
    fn weights(&self, line: usize) -> Option<Case> {
        let (row, columns) = (self.simplex.line(line), self.reads.len());
        let changes = row.terms().iter().filter(|term| term.0 >= columns);
        let changes: Vec<_> = changes.map(|term| (term.0 - columns, term.1.to_big())).collect();
        meter::spend(30 * changes.len());
        let mut multiple =
            changes.iter().fold(BigInt::one(), |lcm, change| lcm.lcm(change.1.denom()));
        if self.simplex.is_above_ceiling(line) {
            multiple = -multiple;
        }
        let (mut places, mut traps) = (Vec::new(), Vec::new());
        for (index, ratio) in changes {
            let weight = ratio.numer() * (&multiple / ratio.denom());
            match index.checked_sub(self.net.net.places) {
                None => places.push((Place(index as u32), weight.to_i32()?)),
                Some(trap) => traps.push((self.traps[trap].clone(), weight.to_u32()?)),
            }
        }
        Some(Case::Impossible { places, traps })
    }

    /// Rules out a marking that leaves empty a trap which is marked at the start, if there is one.
    pub fn add_trap(&mut self, marking: &Tokens) -> bool {
        let net = &self.net.net;
        let mut is_in: Vec<_> = self.net.places().map(|place| marking.at(place) == 0).collect();
        // A transition that gives nothing to the set must take nothing from it.
        meter::spend(2 * net.size());
        let (mut givers, mut gifts) =
            (vec![Vec::new(); net.places], vec![0; net.transitions.len()]);
        for (index, transition) in net.transitions.iter().enumerate() {
            for place in transition.gives.places().filter(|place| is_in[place.index()]) {
                givers[place.index()].push(index);
                gifts[index] += 1;
            }
        }
        let mut pending: Vec<_> = (0..gifts.len()).filter(|&index| gifts[index] == 0).collect();
        while let Some(index) = pending.pop() {
            for place in net.transitions[index].takes.places() {
                is_in[place.index()] = false;
                for giver in std::mem::take(&mut givers[place.index()]) {
                    gifts[giver] -= 1;
                    if gifts[giver] == 0 {
                        pending.push(giver);
                    }
                }
            }
        }
        let at_first = net.initial.only(|place| is_in[place.index()]).total();
        if at_first == 0 || meter::is_over() {
            return false;
        }
        let trap: Vec<_> = self.net.places().filter(|place| is_in[place.index()]).collect();
        let sum: Row = trap.iter().map(|place| (self.reads.len() + place.index(), 1_i64)).collect();
        let change = self.simplex.add_row(sum);
        self.simplex.set_bounds(change, (1 - at_first as i64).into(), None);
        self.traps.push(trap);
        true
    }
}
