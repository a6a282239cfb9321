//! One file for each kind of assertion.

mod alias;
mod count;
mod expected;
mod never_stuck;
mod origin;
mod secret;
mod unreachable;

pub use alias::Alias;
pub use expected::Expected;
pub use never_stuck::NeverStuck;
pub use origin::Origin;
pub use secret::Secret;
pub use unreachable::Unreachable;
