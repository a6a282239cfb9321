//! Assertions and the partition line, which are the same in every notation.

mod claims;
mod conditions;
mod names;
mod partition;
mod refusals;
mod sums;

pub use claims::assertion;
pub use partition::{STRATEGIES, STRATEGY_NAMES, partition};
