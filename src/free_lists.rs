//! Keeps small blocks for their next use, in front of another allocator.
//!
//! The analysis makes and drops short lists all the time. In WebAssembly, splitting and merging
//! their blocks would take a sixth of its time.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr::{copy_nonoverlapping, null_mut};

/// Small sizes are rounded up to a multiple of this, which is also their alignment.
const GRAIN: usize = 8;
const SIZES: usize = 64;
/// Any more blocks of one size go back, or they could never serve another.
const MOST_BLOCKS: usize = 512;

pub struct FreeLists<Inner> {
    inner: Inner,
    /// For each size, its first free block, which points to the next, and how many there are.
    lists: [Cell<(*mut u8, usize)>; SIZES],
}

// SAFETY: the module has one thread.
#[cfg(all(target_arch = "wasm32", not(target_feature = "atomics")))]
unsafe impl<Inner> Sync for FreeLists<Inner> {}

impl<Inner> FreeLists<Inner> {
    pub const fn new(inner: Inner) -> Self {
        Self { inner, lists: [const { Cell::new((null_mut(), 0)) }; SIZES] }
    }
}

/// The position of the list for a small block.
#[inline(always)]
fn list_of(layout: Layout) -> Option<usize> {
    let list = layout.size().wrapping_sub(1) / GRAIN;
    (list < SIZES && layout.align() <= GRAIN).then_some(list)
}

/// What the inner allocator knows a block as.
fn rounded(layout: Layout) -> Layout {
    let small = list_of(layout).map(|list| Layout::from_size_align((list + 1) * GRAIN, GRAIN));
    small.and_then(Result::ok).unwrap_or(layout)
}

// SAFETY: each block comes from `inner` with its `rounded` layout, and goes back with the same. A
// block in a list is in no other use, and has the room and the alignment for a pointer.
unsafe impl<Inner: GlobalAlloc> GlobalAlloc for FreeLists<Inner> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(list) = list_of(layout)
            && let (block, count @ 1..) = self.lists[list].get()
        {
            self.lists[list].set((unsafe { block.cast::<*mut u8>().read() }, count - 1));
            return block;
        }
        unsafe { self.inner.alloc(rounded(layout)) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if let Some(list) = list_of(layout)
            && let (next, count @ ..MOST_BLOCKS) = self.lists[list].get()
        {
            unsafe { block.cast::<*mut u8>().write(next) };
            return self.lists[list].set((block, count + 1));
        }
        unsafe { self.inner.dealloc(block, rounded(layout)) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (list_of(layout), list_of(wanted)) {
            (None, None) => unsafe { self.inner.realloc(block, layout, size) },
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    copy_nonoverlapping(block, moved, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::alloc::System;

    #[test]
    fn blocks_keep_their_bytes_and_never_overlap() {
        let (heap, mut rng) = (FreeLists::new(System), fastrand::Rng::with_seed(1));
        let mut held = Vec::<(*mut u8, Layout, u8)>::new();
        let has = |block, size, byte| unsafe {
            std::slice::from_raw_parts::<u8>(block, size).iter().all(|&own| own == byte)
        };
        for round in 0..60_000 {
            let most = [2 * GRAIN, 2 * GRAIN * SIZES][rng.usize(..2)];
            let (size, byte) = (rng.usize(1..most), rng.u8(..));
            // The heap swells and drains, so that the lists both fill and run dry.
            let (block, layout) = if held.is_empty() || (round / 10_000) % 2 == 0 {
                let layout = Layout::from_size_align(size, 1 << rng.u32(..6)).unwrap();
                (unsafe { heap.alloc(layout) }, layout)
            } else {
                let (block, layout, old) = held.swap_remove(rng.usize(..held.len()));
                assert!(has(block, layout.size(), old));
                if rng.u32(..4) > 0 {
                    unsafe { heap.dealloc(block, layout) };
                    continue;
                }
                let block = unsafe { heap.realloc(block, layout, size) };
                assert!(has(block, size.min(layout.size()), old));
                (block, Layout::from_size_align(size, layout.align()).unwrap())
            };
            assert_eq!(block.addr() % layout.align(), 0);
            unsafe { block.write_bytes(byte, size) };
            held.push((block, layout, byte));
        }
        assert!(heap.lists.iter().any(|list| list.get().1 > MOST_BLOCKS / 2));
    }
}
