//! The ways to answer a net. Each stops when the meter is over, and none is trusted.

mod backward;
mod best_first;
mod equation;
mod forward;
mod walk;

pub use backward::{backward, linear};
pub use best_first::best_first;
pub use forward::forward;
pub use walk::{Answer, Proceed};
