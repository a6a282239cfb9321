//! The evidence that a net's value never passes its bound while its target is covered. It may come from a file.

use super::Place;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Certificate {
    /// A sum that would have to grow for the value to pass the bound.
    Linear(WeightedSum),
    /// Every marking of some places, the others being taken as always full.
    Forward { places: Vec<Place>, states: Vec<State> },
    /// All that can lead past the bound, but for what the sums rule out. None of it holds at the start.
    Backward { sums: Vec<WeightedSum>, patterns: Vec<Pattern> },
}

/// A sum of tokens and of the value, each with a weight, that no transition raises.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WeightedSum {
    pub places: Vec<(Place, u32)>,
    pub value: u32,
}

/// These tokens exactly, with a value of at most `most`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct State {
    pub tokens: Vec<(Place, u32)>,
    pub most: i64,
}

/// At least these tokens, with a value of at least `least` if there is one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pattern {
    pub tokens: Vec<(Place, u32)>,
    pub least: Option<i64>,
}
