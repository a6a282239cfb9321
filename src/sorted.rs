//! Sorting, and sorted lists that serve as sets and as maps.
//!
//! The standard library compiles its whole sort again for each type and comparison, which would be a
//! seventh of the WebAssembly module. Here all of them share one, which sorts positions.

use std::cmp::Ordering;

/// A list of up to this length is sorted by insertion.
const SHORT: usize = 20;

pub trait StableSort<T> {
    fn stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn stable_sort_by_cached_key<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key);

    fn stable_sort_by_key<Key: Ord>(&mut self, key: impl Fn(&T) -> Key) {
        self.stable_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn stable_sort(&mut self)
    where
        T: Ord,
    {
        self.stable_sort_by(T::cmp);
    }
}

impl<T> StableSort<T> for [T] {
    fn stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let order = sorted_positions(self.len(), &|a, b| compare(&self[a], &self[b]));
            return permute(self, order);
        }
        for mut place in 1..self.len() {
            while place > 0 && compare(&self[place - 1], &self[place]).is_gt() {
                self.swap(place - 1, place);
                place -= 1;
            }
        }
    }

    fn stable_sort_by_cached_key<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key) {
        let keys: Vec<_> = self.iter().map(key).collect();
        permute(self, sorted_positions(keys.len(), &|a, b| keys[a].cmp(&keys[b])));
    }
}

fn sorted_positions(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..length).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings to each place the item at `sources[place]`, one cycle at a time.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

pub trait SortDistinct {
    /// Sorts, and drops repeats.
    fn sort_distinct(&mut self);
}

impl<T: Ord> SortDistinct for Vec<T> {
    fn sort_distinct(&mut self) {
        self.stable_sort();
        self.dedup();
    }
}

/// Sorts `entries` by key, and makes one of those with equal keys by adding their values.
pub fn merged<Key: Ord, Value>(
    mut entries: Vec<(Key, Value)>,
    add: impl Fn(&mut Value, &Value),
) -> Vec<(Key, Value)> {
    entries.stable_sort_by(|left, right| left.0.cmp(&right.0));
    entries.dedup_by(|next, kept| {
        let repeated = next.0 == kept.0;
        if repeated {
            add(&mut kept.1, &next.1);
        }
        repeated
    });
    entries
}

/// Each key of two sorted maps, with its value in each.
pub fn aligned<'a, Key: Copy + Ord, Value>(
    mut left: &'a [(Key, Value)],
    mut right: &'a [(Key, Value)],
) -> impl Iterator<Item = (Key, Option<&'a Value>, Option<&'a Value>)> {
    std::iter::from_fn(move || {
        let key = match (left.first(), right.first()) {
            (Some(left), Some(right)) => left.0.min(right.0),
            (left, right) => left.or(right)?.0,
        };
        let take = |map: &mut &'a [(Key, Value)]| {
            let (first, rest) = map.split_first().filter(|split| split.0.0 == key)?;
            *map = rest;
            Some(&first.1)
        };
        Some((key, take(&mut left), take(&mut right)))
    })
}

/// The keys at which two sorted maps differ, each with its value in the `new` one.
pub fn differences<Key: Copy + Ord, Value: Clone + PartialEq>(
    old: &[(Key, Value)],
    new: &[(Key, Value)],
) -> Vec<(Key, Option<Value>)> {
    let differing = aligned(old, new).filter(|(_, old, new)| old != new);
    differing.map(|(key, _, new)| (key, new.cloned())).collect()
}

/// The map that has these [`differences`] from `old`.
pub fn patched<Key: Copy + Ord, Value: Clone>(
    old: &[(Key, Value)],
    differences: &[(Key, Option<Value>)],
) -> Vec<(Key, Value)> {
    let (mut new, mut rest) = (Vec::with_capacity(old.len() + differences.len()), old);
    for (key, value) in differences {
        let (before, after) = rest.split_at(rest.partition_point(|entry| entry.0 < *key));
        new.extend_from_slice(before);
        new.extend(value.clone().map(|value| (*key, value)));
        rest = &after[usize::from(after.first().is_some_and(|entry| entry.0 == *key))..];
    }
    new.extend_from_slice(rest);
    new
}

#[cfg(test)]
mod tests {
    use super::{SHORT, StableSort, differences, patched};

    #[test]
    fn differences_make_one_map_into_another() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut draw = || {
                let all = (0..8).map(|key| (key, rng.u8(..4)));
                all.filter(|entry| entry.1 > 1).collect::<Vec<_>>()
            };
            let (old, new) = (draw(), draw());
            assert_eq!(patched(&old, &differences(&old, &new)), new);
            assert!(differences(&new, &new).is_empty());
        }
    }

    #[test]
    fn agrees_with_the_standard_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in (0..4 * SHORT).cycle().take(800) {
            let items: Vec<_> = (0..length).map(|place| (rng.u8(..9), place)).collect();
            let [mut expected, mut by_key, mut cached] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            by_key.stable_sort_by_key(|item| item.0);
            cached.stable_sort_by_cached_key(|item| item.0);
            assert_eq!((&by_key, &cached), (&expected, &expected));
        }
    }
}
