//! The domains against their meaning, on a grid of valuations that is small enough to list.

mod laws;
mod nets;
mod numbers;
mod optimum;
mod readable;
mod reduction;
mod steps;

use super::counter::lookup;
use super::{Components, Contents, Counter, Interval, Kind};
use crate::lattice::Lattice;
use fastrand::Rng;
use std::sync::LazyLock;

type Counts = Vec<(Counter, u64)>;

const BORN: Counter = Counter::BORN;
const COMPONENTS: [Components; 3] =
    [Components::Product, Components::Intervals, Components::Equalities];
const COUNTERS: [Counter; 8] = [BORN, x(0), x(1), x(7), z(2), z(900), y(2), y(900)];
/// The largest count on the grid.
const TOP: u64 = 3;

const fn x(index: u32) -> Counter {
    Counter::new(Kind::Threads, index)
}

const fn y(index: u32) -> Counter {
    Counter::new(Kind::Steps, index)
}

const fn z(index: u32) -> Counter {
    Counter::new(Kind::Happened, index)
}

fn count(counts: &[(Counter, u64)], counter: Counter) -> u64 {
    lookup(counts, counter).unwrap_or(0)
}

fn valuation(born: u64, [x0, x1, x7, y2, y900]: [u64; 5]) -> Counts {
    let counts = [born, x0, x1, x7, y2.min(1), y900.min(1), y2, y900];
    COUNTERS.into_iter().zip(counts).filter(|&(_, count)| count > 0).collect()
}

/// Every valuation of `COUNTERS` up to `TOP` in which each `z` agrees with its `y`.
static GRID: LazyLock<Vec<Counts>> = LazyLock::new(|| {
    let digit = |number: u64, place: u32| number / (TOP + 1).pow(place) % (TOP + 1);
    let numbers = 0..2 * (TOP + 1).pow(5);
    numbers
        .map(|number| {
            valuation(digit(number, 5), [0, 1, 2, 3, 4].map(|place| digit(number, place)))
        })
        .collect()
});

fn random_points(rng: &mut Rng) -> Vec<Counts> {
    let top = rng.u64(1..=TOP);
    let points = 0..rng.usize(1..=7);
    points.map(|_| valuation(rng.u64(0..=1), [(); 5].map(|()| rng.u64(0..=top)))).collect()
}

fn hull(components: Components, points: &[Counts]) -> Contents {
    let elements = points.iter().map(|counts| Contents::point(components, counts));
    elements.reduce(|joined, next| joined.join(&next)).unwrap()
}

/// The hull of a few points of the grid, now and then widened.
fn random_element(rng: &mut Rng, components: Components) -> Contents {
    let points = random_points(rng);
    let joined = hull(components, &points);
    if rng.u8(..3) == 0 { hull(components, &points[..1]).widen(&joined, &[1]) } else { joined }
}

fn random_assumptions(rng: &mut Rng) -> Vec<(Counter, Interval)> {
    let assumption = |_| {
        let low = rng.u64(0..=1);
        let high = rng.bool().then(|| low + rng.u64(0..=1));
        (COUNTERS[rng.usize(..COUNTERS.len())], Interval { low, high })
    };
    let mut assumptions: Vec<_> = (0..3).map(assumption).collect();
    assumptions.truncate(rng.usize(0..=3));
    assumptions
}

fn satisfies(counts: &[(Counter, u64)], assumptions: &[(Counter, Interval)]) -> bool {
    assumptions.iter().all(|&(counter, interval)| interval.contains(count(counts, counter)))
}

/// The points of the grid that lie in `contents` and satisfy the `assumptions`.
fn meaning(contents: &Contents, assumptions: &[(Counter, Interval)]) -> Vec<&'static Counts> {
    GRID.iter()
        .filter(|counts| satisfies(counts, assumptions) && contents.contains(counts))
        .collect()
}

/// Runs a seeded trial many times with each choice of components.
fn for_random_trials(mut trial: impl FnMut(&mut Rng, Components)) {
    let mut rng = Rng::with_seed(1);
    for components in COMPONENTS {
        (0..400).for_each(|_| trial(&mut rng, components));
    }
}

/// With a hundred more counters, which only repeat sums of the others, and make a class large.
fn padded(counts: &Counts) -> Counts {
    let term = |index: u32| count(counts, COUNTERS[index as usize % COUNTERS.len()]);
    let mut padded = counts.clone();
    padded.extend((100..200).map(|index| (x(index), term(index) + term(index / 8))));
    padded.sort_unstable();
    padded
}
