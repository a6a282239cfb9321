//! Exact linear algebra: rationals, sparse rows, echelon forms and the simplex method.
//!
//! It knows nothing of counters or processes.

mod basis;
mod dual;
mod echelon;
mod interval;
mod rational;
mod row;
mod simplex;
mod span;
mod tableau;
#[cfg(test)]
mod tests;
mod vector;

pub use basis::Feasibility;
pub use dual::DualSimplex;
pub use echelon::Echelon;
pub use interval::Interval;
pub use rational::Rational;
pub use row::{Row, Uses, Variable, uses};
pub use simplex::{Optimum, Simplex};
pub use span::Span;
pub use tableau::Tableau;
pub use vector::Vector;
