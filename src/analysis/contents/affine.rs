//! Karr's domain of affine equalities (section 9.1 of the paper).
//!
//! An element is a point and the directions in which one may leave it, which makes joins, shifts and
//! sums cheap. Counters that it does not mention are 0.

use super::{Counter, Kind};
use crate::lattice::Lattice;
use crate::linear::{Rational, Span, Vector};
use crate::sorted::{differences, patched};

/// A counter, in the order in which a space chooses its pivots: `born` comes after the threads.
///
/// A birth adds to `born` and to every thread of a launch. If one of those threads were its pivot,
/// each step of that thread would be stored with all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Axis(Counter);

const LAST_OF_THREADS: Counter = Counter::new(Kind::Threads, Counter::LAST_INDEX);

impl Axis {
    pub fn of(counter: Counter) -> Self {
        Self(if counter == Counter::BORN { LAST_OF_THREADS } else { counter })
    }

    pub fn counter(self) -> Counter {
        if self.0 == LAST_OF_THREADS { Counter::BORN } else { self.0 }
    }
}

pub fn vector<N: Into<Rational>>(terms: impl IntoIterator<Item = (Counter, N)>) -> Vector<Axis> {
    terms.into_iter().map(|(counter, value)| (Axis::of(counter), value)).collect()
}

/// A non-empty affine space. The origin is 0 at the pivot of each direction, so equal spaces have
/// equal fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Space {
    origin: Vector<Axis>,
    directions: Span<Axis>,
}

/// Where one space differs from another.
pub struct SpacePatch {
    origin: Vector<Axis>,
    rows: Vec<(Axis, Option<Vector<Axis>>)>,
}

impl SpacePatch {
    pub fn size(&self) -> usize {
        self.origin.len() + self.rows.iter().flat_map(|row| &row.1).map(Vector::len).sum::<usize>()
    }
}

impl Space {
    pub fn patch_from(&self, base: &Self) -> SpacePatch {
        let rows = differences(base.directions.rows(), self.directions.rows());
        SpacePatch { origin: self.origin.clone(), rows }
    }

    pub fn patched(&self, patch: &SpacePatch) -> Self {
        let directions = Span::with_basis(patched(self.directions.rows(), &patch.rows));
        Self { origin: patch.origin.clone(), directions }
    }

    fn new(through: &Vector<Axis>, directions: Span<Axis>) -> Self {
        Self { origin: directions.remainder(through), directions }
    }

    pub fn point(origin: Vector<Axis>) -> Self {
        Self { origin, directions: Span::new([]) }
    }

    pub fn origin(&self) -> &Vector<Axis> {
        &self.origin
    }

    pub fn directions(&self) -> &Span<Axis> {
        &self.directions
    }

    pub fn contains(&self, point: &Vector<Axis>) -> bool {
        self.directions.remainder(point) == self.origin
    }

    /// The counters that are not 0 throughout, in no order and with repeats.
    pub fn counters(&self) -> impl Iterator<Item = Counter> + '_ {
        self.directions.vectors().chain([&self.origin]).flat_map(Vector::keys).map(Axis::counter)
    }

    /// Whether a point stays in the space when only this counter changes.
    pub fn is_free(&self, counter: Counter) -> bool {
        self.directions.is_free(Axis::of(counter))
    }

    /// Lets every point move freely along `direction`.
    pub fn extend(&mut self, direction: &Vector<Axis>) {
        if self.directions.insert(direction) {
            self.origin = self.directions.remainder(&self.origin);
        }
    }

    /// Grows into the least space that also includes `other`.
    pub fn absorb(&mut self, other: &Self) {
        for direction in other.directions.vectors() {
            self.extend(direction);
        }
        self.extend(&other.origin.plus(&-&Rational::ONE, &self.origin));
    }

    pub fn translate(&mut self, shift: &Vector<Axis>) {
        self.origin = self.origin.plus(&Rational::ONE, &self.directions.remainder(shift));
    }

    /// Keeps the points where `counter` is `value`. If there are none any space is sound, and this
    /// one stays as it is.
    pub fn fix(&mut self, counter: Counter, value: u64) {
        let axis = Axis::of(counter);
        if let Some(lost) = self.directions.restrict(axis) {
            let gap = &Rational::from(value) - self.origin.get(axis).unwrap_or(&Rational::ZERO);
            if !gap.is_zero() {
                self.origin = self.origin.plus(&gap, &lost);
            }
        }
    }

    /// The sums of a point of each space.
    pub fn sum(&self, other: &Self) -> Self {
        let mut directions = self.directions.clone();
        for direction in other.directions.vectors() {
            directions.insert(direction);
        }
        Self::new(&self.origin.plus(&Rational::ONE, &other.origin), directions)
    }

    /// The image of the space when the other counters are set to 0.
    pub fn only(&self, keep: impl Fn(Counter) -> bool) -> Self {
        let keep = |axis: Axis| keep(axis.counter());
        let directions = self.directions.vectors().map(|direction| direction.only(keep));
        Self::new(&self.origin.only(keep), Span::new(directions))
    }
}

impl Lattice for Space {
    fn includes(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self.contains(&other.origin)
                && other.directions.vectors().all(|direction| self.directions.contains(direction))
    }

    fn join(&self, other: &Self) -> Self {
        let mut joined = self.clone();
        joined.absorb(other);
        joined
    }
}
