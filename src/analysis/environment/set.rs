//! Sets of indices, as sparse bit sets: small whether they hold a few of many, or most of a few.

use smallvec::SmallVec;

/// Blocks of 32 indices, in order, none of them empty.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(SmallVec<[(u32, u32); 2]>);

impl Clone for Set {
    #[inline]
    fn clone(&self) -> Self {
        // Nearly all have one block, and a copy of unknown length is a call.
        match *self.0 {
            [block] => Set(SmallVec::from_buf_and_len([block, (0, 0)], 1)),
            _ => Set(SmallVec::from_slice(&self.0)),
        }
    }
}

impl Set {
    pub fn of(index: u32) -> Set {
        Set(SmallVec::from_buf_and_len([(index / 32, 1 << (index % 32)), (0, 0)], 1))
    }

    #[inline]
    fn block(&self, number: u32) -> u32 {
        if let [(own, bits)] = *self.0 {
            return if own == number { bits } else { 0 };
        }
        self.0.binary_search_by_key(&number, |block| block.0).map_or(0, |at| self.0[at].1)
    }

    fn add_block(&mut self, number: u32, bits: u32) {
        match self.0.binary_search_by_key(&number, |block| block.0) {
            Err(at) if at == self.0.len() => self.0.push((number, bits)),
            Ok(at) => self.0[at].1 |= bits,
            Err(at) => self.0.insert(at, (number, bits)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|block| block.1.count_ones() as usize).sum()
    }

    pub fn blocks(&self) -> usize {
        self.0.len()
    }

    /// Its member, if it has exactly one.
    pub fn single(&self) -> Option<u32> {
        match *self.0 {
            [(number, bits)] if bits.is_power_of_two() => Some(number * 32 + bits.trailing_zeros()),
            _ => None,
        }
    }

    pub fn contains(&self, index: u32) -> bool {
        self.block(index / 32) & (1 << (index % 32)) != 0
    }

    pub fn includes(&self, other: &Set) -> bool {
        other.0.iter().all(|&(number, bits)| bits & !self.block(number) == 0)
    }

    pub fn meets(&self, other: &Set) -> bool {
        other.0.iter().any(|&(number, bits)| bits & self.block(number) != 0)
    }

    pub fn insert(&mut self, index: u32) {
        self.add_block(index / 32, 1 << (index % 32));
    }

    /// Says whether it was there.
    pub fn remove(&mut self, index: u32) -> bool {
        let present = self.contains(index);
        if present {
            *self = self.iter().filter(|&member| member != index).collect();
        }
        present
    }

    pub fn union(&self, other: &Set) -> Set {
        let mut union = self.clone();
        union.unite(other);
        union
    }

    pub fn unite(&mut self, other: &Set) {
        other.0.iter().for_each(|&(number, bits)| self.add_block(number, bits));
    }

    /// Keeps the members of `other` alone, and says whether any was lost.
    pub fn intersect(&mut self, other: &Set) -> bool {
        let shrinks = !other.includes(self);
        if shrinks {
            self.0.retain(|(number, bits)| {
                *bits &= other.block(*number);
                *bits != 0
            });
        }
        shrinks
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + Clone {
        self.0.iter().flat_map(|&(number, bits)| {
            let rests = std::iter::successors(Some(bits), |&rest| {
                Some(rest & (rest - 1)).filter(|&rest| rest != 0)
            });
            rests.map(move |rest| number * 32 + rest.trailing_zeros())
        })
    }
}

impl FromIterator<u32> for Set {
    fn from_iter<I: IntoIterator<Item = u32>>(indices: I) -> Set {
        let mut set = Set::default();
        indices.into_iter().for_each(|index| set.insert(index));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::Set;
    use std::collections::BTreeSet;

    #[test]
    fn agrees_with_a_tree_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut draw =
                || (0..rng.usize(..6)).map(|_| rng.u32(..5) * 31).collect::<BTreeSet<_>>();
            let (a, b) = (draw(), draw());
            let (mut left, right): (Set, Set) =
                (a.iter().copied().collect(), b.iter().copied().collect());
            assert!(left.union(&right).iter().eq(a.union(&b).copied()));
            assert_eq!(left.includes(&right), a.is_superset(&b));
            assert_eq!(left.meets(&right), !a.is_disjoint(&b));
            assert_eq!(left.single(), a.first().copied().filter(|_| a.len() == 1));
            assert_eq!(left.clone().remove(31), a.contains(&31));
            assert_eq!(left.intersect(&right), !a.is_subset(&b));
            assert_eq!(left, a.intersection(&b).copied().collect());
        }
    }
}
