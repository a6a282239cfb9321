//! The state equation: can transitions, each fired some fractional number of times and in no order,
//! change the tokens and the value by at least so much?
//!
//! The solvers ask this thousands of times, and only the amounts differ. The dual simplex method
//! resumes from its last basis, stops with the meter, and when the answer is no, the row that shows
//! it is a weighted sum that no transition raises.

use crate::linear::{DualSimplex, Feasibility, Rational, Variable};
use crate::meter;
use crate::nets::{Net, Place, Tokens, WeightedSum};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The value's floor when nothing is asked of it. A sum that relies on this rules nothing out.
const NO_FLOOR: i64 = -1_000_000;

pub enum Distance {
    /// The least number of firings, in sixteenths.
    AtLeast(u64),
    /// The sum that shows it, unless its weights are too large.
    Infinite(Option<WeightedSum>),
    Unknown,
}

/// Its variables are the firings of each transition, then the change of each place and of the value.
pub struct Equation {
    transitions: usize,
    simplex: DualSimplex,
    /// The floors that the last question set.
    asked: Vec<Variable>,
}

impl Equation {
    pub fn new(net: &Net) -> Self {
        meter::spend(8 * net.size());
        let transitions = net.transitions.len();
        let mut rows = vec![Vec::new(); net.places + 1];
        for (index, transition) in net.transitions.iter().enumerate() {
            for (tokens, sign) in [(&transition.takes, 1), (&transition.gives, -1)] {
                for &(place, count) in tokens.entries() {
                    rows[place.index()].push((index, sign * i64::from(count)));
                }
            }
            rows[net.places].push((index, -transition.gain));
        }
        // Reduction leaves many places unused, and no question speaks of those.
        let rows = (transitions..)
            .zip(rows)
            .filter(|row| !row.1.is_empty() || row.0 == transitions + net.places);
        let lines =
            rows.map(|(basic, terms)| (basic, terms.into_iter().chain([(basic, 1)]).collect()));
        let firings = (0..transitions).map(|index| (index, 1_i64)).collect();
        let simplex = DualSimplex::new(transitions + net.places + 1, lines, firings);
        Self { transitions, simplex, asked: Vec::new() }
    }

    /// From the marking `from` to one that covers `to`, with the value raised by at least `gain`.
    pub fn distance(&mut self, from: &Tokens, to: &Tokens, gain: Option<i64>) -> Distance {
        let change = |place: Place| i64::from(to.at(place)) - i64::from(from.at(place));
        let places = from.places().chain(to.places().filter(|&place| from.at(place) == 0));
        let floors = places.map(|place| (self.transitions + place.index(), change(place)));
        let floors: Vec<_> =
            floors.chain([(self.simplex.variables() - 1, gain.unwrap_or(NO_FLOOR))]).collect();
        let earlier =
            std::mem::replace(&mut self.asked, floors.iter().map(|floor| floor.0).collect());
        for (variable, floor) in earlier.iter().map(|&variable| (variable, 0)).chain(floors) {
            self.simplex.set_bounds(variable, floor.into(), None);
        }
        match self.simplex.solve() {
            Feasibility::Feasible => self.optimum(),
            Feasibility::Infeasible(position) => Distance::Infinite(self.weighted_sum(position)),
            Feasibility::Unknown => Distance::Unknown,
        }
    }

    /// Whether the last optimum fires the transition.
    pub fn fires(&self, transition: usize) -> bool {
        self.simplex.value(transition).is_positive()
    }

    fn optimum(&self) -> Distance {
        let mut sum = Rational::ZERO;
        for &variable in &self.asked {
            sum.add_product(self.simplex.cost(variable), self.simplex.value(variable));
        }
        Distance::AtLeast((&sum * &16_i64.into()).floor().to_u64().unwrap_or(u64::MAX))
    }

    /// A line with no negative coefficient says that its changes sum to minus its firings.
    fn weighted_sum(&self, position: usize) -> Option<WeightedSum> {
        let terms = self.simplex.line(position).terms().iter();
        let changes =
            terms.filter_map(|term| Some((term.0.checked_sub(self.transitions)?, term.1.to_big())));
        let changes: Vec<_> = changes.collect();
        meter::spend(30 * changes.len());
        let multiple = changes.iter().fold(BigInt::one(), |lcm, change| lcm.lcm(change.1.denom()));
        let mut sum = WeightedSum { places: Vec::new(), value: 0 };
        for (index, ratio) in changes {
            let weight = (ratio.numer() * (&multiple / ratio.denom())).to_u32()?;
            match self.transitions + index + 1 == self.simplex.variables() {
                true => sum.value = weight,
                false => sum.places.push((Place(index as u32), weight)),
            }
        }
        Some(sum)
    }
}
