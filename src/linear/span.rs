//! Linear subspaces, by a basis in reduced echelon form.

use super::vector::Vector;
use crate::meter;

/// The linear combinations of some vectors.
///
/// Each row is 1 at its highest key, its pivot, where all other rows are 0. Rows are sorted by pivot.
/// A subspace has only one such basis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span<K> {
    rows: Vec<(K, Vector<K>)>,
    /// How many terms the rows have.
    size: usize,
}

impl<K: Copy + Ord> Span<K> {
    pub fn new(vectors: impl IntoIterator<Item = Vector<K>>) -> Self {
        let mut span = Self { rows: Vec::new(), size: 0 };
        for vector in vectors {
            span.insert(&vector);
        }
        span
    }

    /// `rows` must be the [`rows`](Self::rows) of a span.
    pub fn with_basis(rows: Vec<(K, Vector<K>)>) -> Self {
        Self { size: rows.iter().map(|row| row.1.len()).sum(), rows }
    }

    /// The basis: each row after its pivot.
    pub fn rows(&self) -> &[(K, Vector<K>)] {
        &self.rows
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn vectors(&self) -> impl Iterator<Item = &Vector<K>> {
        self.rows.iter().map(|(_, row)| row)
    }

    fn place(&self, pivot: K) -> Result<usize, usize> {
        self.rows.binary_search_by_key(&pivot, |row| row.0)
    }

    /// What is left of `vector` once the rows have cancelled all their pivots in it.
    pub fn remainder(&self, vector: &Vector<K>) -> Vector<K> {
        let mut terms = Vec::with_capacity(4 * vector.len());
        for (key, value) in vector.terms() {
            match self.place(*key) {
                Ok(place) => {
                    let (row, factor) = (&self.rows[place].1, -value);
                    let below_pivot = &row.terms()[..row.len() - 1];
                    terms.extend(below_pivot.iter().map(|(key, value)| (*key, &factor * value)));
                }
                Err(_) => terms.push((*key, value.clone())),
            }
        }
        Vector::new(terms)
    }

    pub fn contains(&self, vector: &Vector<K>) -> bool {
        self.remainder(vector).is_zero()
    }

    /// Whether the span contains the vector that is 1 at `key` alone.
    pub fn is_free(&self, key: K) -> bool {
        self.place(key).is_ok_and(|place| self.rows[place].1.len() == 1)
    }

    /// Adds a vector, and says whether the span grew. Once the meter is over, it adds nothing.
    pub fn insert(&mut self, vector: &Vector<K>) -> bool {
        if meter::is_over() {
            return false;
        }
        let mut row = self.remainder(vector);
        let Some(pivot) = row.highest() else { return false };
        row.normalise(pivot);
        let place = self.rows.partition_point(|row| row.0 < pivot);
        self.cancel_from(place, pivot, &row);
        self.size += row.len();
        self.rows.insert(place, (pivot, row));
        true
    }

    /// Keeps the vectors that are 0 at `key`. If that loses a dimension, returns a lost vector that is
    /// 1 at `key` and 0 at the remaining pivots.
    pub fn restrict(&mut self, key: K) -> Option<Vector<K>> {
        let first = match self.place(key) {
            Ok(place) => return Some(self.remove(place)),
            Err(first) => first,
        };
        // Cancelling with the lowest row leaves the others' pivots where they are.
        let place =
            (first..self.rows.len()).find(|&place| self.rows[place].1.get(key).is_some())?;
        let mut lost = self.remove(place);
        lost.normalise(key);
        self.cancel_from(place, key, &lost);
        Some(lost)
    }

    fn remove(&mut self, place: usize) -> Vector<K> {
        let (_, row) = self.rows.remove(place);
        self.size -= row.len();
        row
    }

    fn cancel_from(&mut self, first: usize, key: K, with: &Vector<K>) {
        meter::spend(self.rows.len() - first);
        for (_, row) in &mut self.rows[first..] {
            if let Some(cancelled) = row.cancel(key, with) {
                self.size = self.size + cancelled.len() - row.len();
                *row = cancelled;
            }
        }
    }
}
