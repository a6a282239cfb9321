//! The space of a closed system whose names are all made at the top level.
//!
//! Markers then tell nothing apart, so a configuration is a multiset of finitely many sorts of
//! thread. It is packed into a few bytes, and a step is looked up and not computed.

mod sorts;
mod space;
mod store;

pub use sorts::Packing;
pub use space::Packed;
