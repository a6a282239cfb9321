//! The configurations seen so far, in the order in which they came, at a few bytes each.

use crate::explore::texts::{Texts, read, write};

/// Each text is the differences between the sorted sorts. Its notes are where the configuration came
/// from, by which meeting, and its own number.
#[derive(Default)]
pub struct Store {
    texts: Texts<3>,
    key: Vec<u8>,
}

impl Store {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn bytes(&self) -> usize {
        self.texts.end() as usize
    }

    /// Adds a configuration, unless it is known: some threads, less two, and with more. Each list is sorted.
    /// Gives its number.
    pub fn add(
        &mut self,
        (threads, mut less, mut more): (&[u32], [u32; 2], &[u32]),
        origin: (u32, u32),
    ) -> u32 {
        let Self { texts, key } = self;
        key.clear();
        let mut last = 0;
        let mut push = |sort: u32| write(key, sort - std::mem::replace(&mut last, sort));
        for &sort in threads {
            if sort == less[0] {
                less = [less[1], u32::MAX];
                continue;
            }
            while let [earlier, rest @ ..] = more
                && *earlier < sort
            {
                push(*earlier);
                more = rest;
            }
            push(sort);
        }
        more.iter().copied().for_each(push);
        texts.add(key, [origin.0, origin.1, texts.len() as u32])[2]
    }

    /// Where each record starts, in the order of their numbers.
    pub fn starts(&self) -> impl Iterator<Item = u32> {
        let next =
            |&start: &u32| Some(self.texts.text(start).1).filter(|&next| next < self.texts.end());
        std::iter::successors(Some(0), next)
    }

    /// Unpacks the record at `start`, and gives the start of the next.
    pub fn unpack(&self, start: u32, sorts: &mut Vec<u32>) -> u32 {
        let ((mut key, next), mut sort) = (self.texts.text(start), 0);
        sorts.clear();
        while !key.is_empty() {
            sort += read(&mut key);
            sorts.push(sort);
        }
        next
    }

    /// The meetings that lead from the first configuration to the one at `start`.
    pub fn path_to(&self, mut start: u32) -> Vec<u32> {
        let mut path = Vec::new();
        while start > 0 {
            let [earlier, meeting, _] = self.texts.notes(start);
            path.push(meeting);
            start = earlier;
        }
        path.reverse();
        path
    }
}
