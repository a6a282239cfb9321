//! A spotlight net that also knows which steps are *sure*.
//!
//! A spotlight net says what may happen. To show that a thread can move, one needs steps that the
//! system really can take whenever their places are marked: silent ones, copies of a replication,
//! and those on a name that the net tells from all others. Any of a sure step's outcomes may follow.

mod births;
mod build;
mod nets;
mod step_net;

pub use nets::StepNets;
pub use step_net::{Kind, Lighting, Meaning, Meeting, Occupant, Shape, StepNet, UNLIT};
