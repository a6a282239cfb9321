//! Walks the configurations of the concrete semantics.
//!
//! An [`Explorer`] takes steps, and keeps a claim's monitor beside each configuration. It can go
//! [`breadth_first`] through a space of [`Plain`] or [`Packed`] states, handing each edge to a
//! visitor. It can also go [by cost](Explorer::by_cost), or along [one run](Explorer::walk) that is
//! chosen step by step, as [at random](Explorer::at_random). An endless system is searched within a
//! [`SmallScope`], and [`Independent`] steps need no state of their own. Of two steps that commute, `edges`
//! has only one order be taken, and a [`ThreadGraph`] follows each thread along all of them.

mod attack;
mod breadth_first;
mod by_cost;
mod edges;
mod explorer;
mod fingerprint;
mod independent;
mod packed;
mod plain;
mod scoped;
mod shorten;
mod texts;
mod thread_graph;
mod visited;

pub use attack::{Breadth, attack};
pub use breadth_first::{Edge, Exploration, Limits, Proceed, Space, Stop, breadth_first};
pub use explorer::{Explorer, Policy, State};
#[cfg(test)]
pub use fingerprint::Fingerprinter;
pub use independent::Independent;
pub use packed::{Packed, Packing};
pub use plain::{Detail, Plain, PlainLimits, PlainStep};
pub use scoped::{ScopeOutcome, Scoped, SmallScope};
pub use thread_graph::ThreadGraph;
