//! Finds a run after which a watched thread can never move, in any calculus.

mod future;
mod history;
mod judge;
mod later;
mod meetings;
mod runs;
mod waits;

pub use judge::{Grounds, Judge};
pub use runs::at_random;
pub use waits::{Deadlock, Pattern, Wait};
