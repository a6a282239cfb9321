//! Sparse vectors of rationals.

use super::rational::Rational;
use crate::meter;
use crate::sorted::merged;

/// The non-zero coordinates, sorted by key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Vector<K>(Vec<(K, Rational)>);

impl<K: Copy + Ord> Vector<K> {
    pub fn unit(key: K) -> Self {
        Self(vec![(key, Rational::ONE)])
    }

    /// The sum of `terms`, which may come in any order and repeat a key.
    pub fn new(terms: Vec<(K, Rational)>) -> Self {
        meter::spend(4 + 2 * terms.len());
        let is_merged = terms.is_sorted_by(|a, b| a.0 < b.0);
        let mut terms = if is_merged { terms } else { merged(terms, |sum, term| *sum += term) };
        terms.retain(|term| !term.1.is_zero());
        Self(terms)
    }

    pub fn terms(&self) -> &[(K, Rational)] {
        &self.0
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = K> + '_ {
        self.0.iter().map(|term| term.0)
    }

    pub fn highest(&self) -> Option<K> {
        self.0.last().map(|term| term.0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The coordinate at `key`, unless it is zero.
    pub fn get(&self, key: K) -> Option<&Rational> {
        self.0.binary_search_by_key(&key, |term| term.0).ok().map(|place| &self.0[place].1)
    }

    /// The vector with the other coordinates set to zero.
    pub fn only(&self, keep: impl Fn(K) -> bool) -> Self {
        Self(self.0.iter().filter(|term| keep(term.0)).cloned().collect())
    }

    /// Scales the vector so that its coordinate at `key`, unless it is zero, becomes 1.
    pub fn normalise(&mut self, key: K) {
        if let Some(divisor) = self.get(key).filter(|&value| *value != Rational::ONE).cloned() {
            for (_, value) in &mut self.0 {
                *value = &*value / &divisor;
            }
        }
    }

    /// `self + factor × other`.
    pub fn plus(&self, factor: &Rational, other: &Self) -> Self {
        meter::spend(4 + self.len() + other.len());
        let mut terms = Vec::with_capacity(self.len() + other.len());
        let mut ours = self.0.iter().peekable();
        for (key, theirs) in &other.0 {
            while let Some(term) = ours.next_if(|term| term.0 < *key) {
                terms.push(term.clone());
            }
            let same = ours.next_if(|term| term.0 == *key);
            let mut value = same.map_or(Rational::ZERO, |term| term.1.clone());
            value.add_product(factor, theirs);
            if !value.is_zero() {
                terms.push((*key, value));
            }
        }
        terms.extend(ours.cloned());
        Self(terms)
    }

    /// `self` minus the multiple of `row` that cancels `key`, where `row` is 1 at `key`. `None` if
    /// there is nothing to cancel.
    pub fn cancel(&self, key: K, row: &Self) -> Option<Self> {
        self.get(key).map(|value| self.plus(&-value, row))
    }
}

impl<K: Copy + Ord, N: Into<Rational>> FromIterator<(K, N)> for Vector<K> {
    fn from_iter<I: IntoIterator<Item = (K, N)>>(terms: I) -> Self {
        Self::new(terms.into_iter().map(|(key, value)| (key, value.into())).collect())
    }
}
