//! Trials of the whole engine on seeded random systems, against the concrete semantics, and the
//! baselines that only they and the benchmark use.

mod literal;
#[cfg(feature = "bench")]
pub mod phases;

#[cfg(test)]
mod attacks;
#[cfg(test)]
mod caps;
#[cfg(test)]
mod ccs;
#[cfg(test)]
mod commuting;
#[cfg(test)]
mod conditions;
#[cfg(test)]
mod contexts;
#[cfg(test)]
mod deadlock;
#[cfg(test)]
mod exactness;
#[cfg(test)]
mod generator;
#[cfg(test)]
mod implication;
#[cfg(test)]
mod laws;
#[cfg(test)]
mod named_points;
#[cfg(test)]
mod names;
#[cfg(test)]
mod nets;
#[cfg(test)]
mod numbers;
#[cfg(test)]
mod offered;
#[cfg(test)]
mod oracle;
#[cfg(test)]
mod packed;
#[cfg(test)]
mod paths;
#[cfg(test)]
mod questions;
#[cfg(test)]
mod recall;
#[cfg(test)]
mod scopes;
#[cfg(test)]
mod shapes;
#[cfg(test)]
mod soundness;
#[cfg(test)]
mod support;
#[cfg(test)]
mod tightness;
