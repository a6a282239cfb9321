//! The configurations seen so far, in the order in which they came, at a few bytes each.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Where a configuration came from, by which meeting, and its own number.
const HEADER: usize = 12;

/// Each record is its header, its length, and the differences between its sorted sorts.
#[derive(Default)]
pub struct Store {
    bytes: Vec<u8>,
    starts: HashTable<u32>,
    key: Vec<u8>,
}

/// Seven bits to a byte, with the high bit set in all but the last.
#[inline]
pub fn write(text: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        text.push(number as u8 | 0x80);
        number >>= 7;
    }
    text.push(number as u8);
}

#[inline]
fn read(text: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = text.split_off_first() {
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    number
}

fn word_at(bytes: &[u8], at: u32) -> u32 {
    u32::from_le_bytes(*bytes[at as usize..].first_chunk().expect("a record has a header"))
}

/// The key of a record, and where the next one starts.
fn key_at(bytes: &[u8], start: u32) -> (&[u8], u32) {
    let mut rest = &bytes[start as usize + HEADER..];
    let length = read(&mut rest) as usize;
    (&rest[..length], (bytes.len() - rest.len() + length) as u32)
}

impl Store {
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Where the next record will start.
    pub fn end(&self) -> u32 {
        self.bytes.len() as u32
    }

    /// Adds a configuration, unless it is known: some threads, less two, and with more. Each list is sorted.
    /// Gives its number.
    pub fn add(
        &mut self,
        (threads, mut less, mut more): (&[u32], [u32; 2], &[u32]),
        origin: (u32, u32),
    ) -> u32 {
        let Self { bytes, starts, key } = self;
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
        let hash = |key: &[u8]| FxBuildHasher.hash_one(key);
        let is_same = |&start: &u32| key_at(bytes, start).0 == &key[..];
        let number = starts.len() as u32;
        match starts.entry(hash(key), is_same, |&start| hash(key_at(bytes, start).0)) {
            Entry::Occupied(known) => return word_at(bytes, known.get() + 8),
            Entry::Vacant(place) => place.insert(bytes.len() as u32),
        };
        // Doubling would waste up to half of it.
        if bytes.capacity() - bytes.len() < 2 * HEADER + key.len() {
            bytes.reserve_exact(bytes.len() / 4 + 2 * HEADER + key.len());
        }
        for word in [origin.0, origin.1, number] {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
        write(bytes, key.len() as u32);
        bytes.extend_from_slice(key);
        number
    }

    /// Where each record starts, in the order of their numbers.
    pub fn starts(&self) -> impl Iterator<Item = u32> {
        let next =
            |&start: &u32| Some(key_at(&self.bytes, start).1).filter(|&next| next < self.end());
        std::iter::successors(Some(0), next)
    }

    /// Unpacks the record at `start`, and gives the start of the next.
    pub fn unpack(&self, start: u32, sorts: &mut Vec<u32>) -> u32 {
        let ((mut key, next), mut sort) = (key_at(&self.bytes, start), 0);
        sorts.clear();
        while !key.is_empty() {
            sort += read(&mut key);
            sorts.push(sort);
        }
        next
    }

    /// The meetings that lead from the first configuration to the one at `start`.
    pub fn path_to(&self, mut start: u32) -> Vec<u32> {
        let word = |at| word_at(&self.bytes, at);
        let mut path = Vec::new();
        while start > 0 {
            path.push(word(start + 4));
            start = word(start);
        }
        path.reverse();
        path
    }
}
