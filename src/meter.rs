//! Counts the engine's work, and tells even its innermost loops when to stop.
//!
//! A count of work, unlike a time, is the same on every machine. A unit is about one term of a row,
//! and takes ten to twenty nanoseconds. The meter belongs to the thread, so that linear algebra need not
//! be handed a budget. Once it [`is_over`], it stays so until the limit is lifted: whoever sees that
//! after some work must either drop the result or know that a result cut short is still sound.

use crate::clock::now_ms;
use std::cell::Cell;

/// The clock is dear to read, and is read only after this much work.
const CLOCK_EVERY: u64 = 4_000;

thread_local! {
    static WORK: Cell<u64> = const { Cell::new(0) };
    static MOST_WORK: Cell<u64> = const { Cell::new(u64::MAX) };
    static DEADLINE: Cell<f64> = const { Cell::new(f64::INFINITY) };
    /// The last reading of the clock, and the work done by then.
    static READING: Cell<(f64, u64)> = const { Cell::new((0.0, 0)) };
}

#[inline]
pub fn spend(work: usize) {
    WORK.set(WORK.get() + work as u64);
}

pub fn work() -> u64 {
    WORK.get()
}

pub fn read_clock() -> f64 {
    let now = now_ms();
    READING.set((now, work()));
    now
}

pub fn is_late() -> bool {
    let (deadline, (then, done)) = (DEADLINE.get(), READING.get());
    deadline.is_finite()
        && deadline <= if work() - done < CLOCK_EVERY { then } else { read_clock() }
}

/// The same for work that is not counted. It reads the clock.
pub fn is_late_now() -> bool {
    DEADLINE.get().is_finite() && DEADLINE.get() <= read_clock()
}

pub fn is_over() -> bool {
    work() >= MOST_WORK.get() || is_late()
}

/// Gives the deadline that it replaces.
pub fn set_deadline(deadline: f64) -> f64 {
    DEADLINE.replace(deadline)
}

/// Lets `task` do only so much work, and says whether it was cut short.
pub fn limit<T>(allowed: u64, task: impl FnOnce() -> T) -> (T, bool) {
    let outer = MOST_WORK.get();
    MOST_WORK.set(outer.min(work().saturating_add(allowed)));
    let result = (task(), is_over());
    MOST_WORK.set(outer);
    result
}
