//! A set of texts in one block of memory, in the order in which they came, at a few bytes more each.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Each record is so many numbers that its owner `NOTES`, the length of its text, and that text.
#[derive(Default)]
pub struct Texts<const NOTES: usize> {
    bytes: Vec<u8>,
    starts: HashTable<u32>,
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
pub fn read(text: &mut &[u8]) -> u32 {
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

impl<const NOTES: usize> Texts<NOTES> {
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Where the next record will start.
    pub fn end(&self) -> u32 {
        self.bytes.len() as u32
    }

    /// The text of a record, and where the next one starts.
    pub fn text(&self, start: u32) -> (&[u8], u32) {
        Self::text_in(&self.bytes, start)
    }

    fn text_in(bytes: &[u8], start: u32) -> (&[u8], u32) {
        let mut rest = &bytes[start as usize + 4 * NOTES..];
        let length = read(&mut rest) as usize;
        (&rest[..length], (bytes.len() - rest.len() + length) as u32)
    }

    pub fn notes(&self, start: u32) -> [u32; NOTES] {
        let (words, _) = self.bytes[start as usize..].as_chunks();
        std::array::from_fn(|at| u32::from_le_bytes(words[at]))
    }

    /// The notes on a text, if it is there.
    pub fn find(&self, text: &[u8]) -> Option<[u32; NOTES]> {
        let start = self.starts.find(FxBuildHasher.hash_one(text), |&it| self.text(it).0 == text);
        start.map(|&start| self.notes(start))
    }

    /// Adds a text unless it is there, and gives the notes that it then has.
    #[inline]
    pub fn add(&mut self, text: &[u8], notes: [u32; NOTES]) -> [u32; NOTES] {
        let hash = |text: &[u8]| FxBuildHasher.hash_one(text);
        if self.starts.len() == self.starts.capacity() {
            self.grow();
        }
        let Self { bytes, starts } = self;
        let at = |&start: &u32| Self::text_in(bytes, start).0;
        match starts.entry(hash(text), |start| at(start) == text, |start| hash(at(start))) {
            Entry::Occupied(known) => {
                let start = *known.get();
                return self.notes(start);
            }
            Entry::Vacant(place) => place.insert(bytes.len() as u32),
        };
        // Doubling would waste up to half of it.
        let most = 4 * NOTES + 5 + text.len();
        if bytes.capacity() - bytes.len() < most {
            bytes.reserve_exact(bytes.len() / 4 + most);
        }
        notes.iter().for_each(|note| bytes.extend_from_slice(&note.to_le_bytes()));
        write(bytes, text.len() as u32);
        bytes.extend_from_slice(text);
        notes
    }

    /// The table would grow by itself, but would then read the records in no order, which is slow.
    fn grow(&mut self) {
        let hash = |&start: &u32| FxBuildHasher.hash_one(Self::text_in(&self.bytes, start).0);
        self.starts = HashTable::with_capacity(2 * self.starts.capacity().max(7));
        let mut start = 0;
        while start < self.bytes.len() as u32 {
            self.starts.insert_unique(hash(&start), start, hash);
            start = Self::text_in(&self.bytes, start).1;
        }
    }
}
