//! Plain data. Points are named by their labels, classes and counters by the names shown for them.

mod deadlocks;
mod iterates;
mod notation;
mod options;
mod proofs;
mod reading;
mod runs;
mod source;
mod verdicts;

pub use deadlocks::*;
pub use iterates::*;
pub use notation::*;
pub use options::*;
pub use proofs::*;
pub use reading::*;
pub use runs::*;
pub use source::*;
pub use verdicts::*;
