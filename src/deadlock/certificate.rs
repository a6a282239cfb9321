//! The evidence that no watched thread is ever stuck. It may come from a file.
//!
//! An *escape* is a set of tokens from which a waiting thread can surely come to move. A lemma
//! shows, case by case, that each marking with such a thread covers an escape.

use super::net::Lighting;
use crate::nets::{Certificate, Place};
use crate::program::Scope;
use serde::{Deserialize, Serialize};

/// Each lemma may use those before it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub lemmas: Vec<Lemma>,
    /// Lists of the markings of a net's bounded places, as `forward` certificates.
    pub listings: Vec<Certificate>,
}

/// Threads of some kinds are never stuck.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Lemma {
    pub method: Method,
    pub subjects: Vec<Subject>,
    /// One for each place of a subject whose name is lit, unless it can take a step alone.
    pub places: Vec<PlaceProof>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Method {
    /// The scope of which one instance is lit.
    pub scope: Option<u32>,
    /// The lemma is assumed of the threads whose name is of this age.
    pub induction: Option<Age>,
    /// The threads can move although no instance of this scope is born meanwhile.
    pub no_births: Option<u32>,
}

impl Method {
    pub fn lighting(self) -> Lighting {
        Lighting { scope: self.scope.map(Scope), ages: self.induction.is_some() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Age {
    Older,
    /// There are finitely many younger instances only as long as none is born.
    Younger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subject {
    /// A place of the net with nothing lit. It stands for its kind.
    pub kind: Place,
    /// The position of the name whose instance is lit.
    pub name: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PlaceProof {
    pub place: Place,
    pub escapes: Vec<Escape>,
    pub cases: Cases,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Escape {
    /// Besides the waiting thread.
    pub tokens: Vec<(Place, u32)>,
    pub by: Means,
    /// For each outcome, an earlier escape that it covers.
    pub then: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Means {
    /// The waiting thread takes part in this sure meeting.
    Own(u32),
    /// Other threads take this sure meeting.
    Step(u32),
    /// A thread at this place is never stuck, and takes any step of its own. Meanwhile all else may
    /// move, but for what lasts.
    Lemma(Place),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Cases {
    /// In prefix order.
    Tree(Vec<Case>),
    /// Each marking of this listing.
    Listing(u32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Case {
    /// The case in which the place has at least so many tokens follows, and then the other.
    Split(Place, u32),
    /// Its markings cover this escape.
    Escape(u32),
    /// It has no marking: this weighted sum of places and traps would be larger than at the start,
    /// and no transition raises it.
    Impossible { places: Vec<(Place, i32)>, traps: Vec<(Vec<Place>, u32)> },
}
