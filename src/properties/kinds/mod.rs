//! One file for each kind of assertion.

mod alias;
mod condition;
mod count;
mod equality;
mod expected;
mod never_stuck;
mod origin;
mod reachable;
mod secret;
mod unreachable;

pub use alias::Alias;
pub use condition::Condition;
pub use expected::Expected;
pub use never_stuck::NeverStuck;
pub use origin::Origin;
pub use reachable::Reachable;
pub use secret::Secret;
pub use unreachable::Unreachable;
