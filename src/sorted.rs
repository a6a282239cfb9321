//! Sorted lists that serve as sets and as maps.

pub trait SortDistinct {
    /// Sorts, and drops repeats.
    fn sort_distinct(&mut self);
}

impl<T: Ord> SortDistinct for Vec<T> {
    fn sort_distinct(&mut self) {
        self.sort();
        self.dedup();
    }
}

/// Sorts `entries` by key, and makes one of those with equal keys by adding their values.
pub fn merged<Key: Ord, Value>(
    mut entries: Vec<(Key, Value)>,
    add: impl Fn(&mut Value, &Value),
) -> Vec<(Key, Value)> {
    entries.sort_by(|left, right| left.0.cmp(&right.0));
    entries.dedup_by(|next, kept| {
        let repeated = next.0 == kept.0;
        if repeated {
            add(&mut kept.1, &next.1);
        }
        repeated
    });
    entries
}
