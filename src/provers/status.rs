//! What is known of one assertion's claim. If it [wants a run](crate::properties::Property::wants_run),
//! its verdict is the opposite.

use super::nets::{Inconclusive, NetProof};
use crate::analysis::fixpoint::Settings;
use crate::deadlock::certificate::Proof;
use crate::deadlock::net::StepNet;
use crate::deadlock::refutation::Deadlock;
use crate::nets::spotlight::{Question, questions};
use crate::program::{Point, Program};
use crate::properties::Claim;
use crate::semantics::Move;
use num_bigint::BigInt;
use std::rc::Rc;

#[derive(Default)]
pub struct AssertionStatus {
    /// The solution that proves the assertion.
    pub proof: Option<usize>,
    /// The claim's note of the best that the solutions have shown.
    pub bounds: Vec<Option<BigInt>>,
    /// What another method made of it.
    pub decision: Option<Decision>,
    pub search: Option<SearchExtent>,
    /// The largest [`SmallScope`](crate::explore::SmallScope) in which the claim is known to hold.
    pub scope: Option<u8>,
    /// Whether each scope had a larger configuration than the last, so that no search is likely to end.
    pub keeps_growing: bool,
    pub inconclusive: Option<Inconclusive>,
    /// If more work on the nets is of no use, how many solutions they have drawn on.
    pub nets_spent: Option<usize>,
    pub remedies: Vec<Remedy>,
    /// The points of the waiting threads for which no lemma was found.
    pub unproved: Vec<Point>,
    /// Whether a deadlock was set aside, because it rests on a `tau.` that the author did not write.
    pub has_doubtful_deadlock: bool,
}

/// How far a search went.
#[derive(Clone, Copy)]
pub struct SearchExtent {
    pub configurations: usize,
    /// No shorter run violates the assertion.
    pub depth: usize,
    /// Whether it visited every reachable configuration, and none breaks the assertion.
    pub exhaustive: bool,
}

pub enum Decision {
    /// With the number of solutions that it draws on.
    Nets(Vec<NetProof>, usize),
    /// The search visited every configuration.
    Exhaustion,
    /// The assertion at this position is proved by another method, and implies it.
    Implied(usize),
    /// It was replayed. It comes from a net if it was `planned`, and otherwise from the search.
    Run { moves: Vec<Move>, planned: bool },
    /// They were checked.
    Lemmas(Lemmas),
    /// Its run was replayed.
    Deadlock(Deadlock),
}

/// A checked proof that threads are never stuck.
pub struct Lemmas {
    pub proof: Proof,
    /// That of each lemma.
    pub nets: Vec<Rc<StepNet>>,
    /// How many solutions these draw on.
    pub solutions: usize,
}

/// What one quick turn finds of a model that has no assertion.
#[derive(Default)]
pub struct Survey {
    /// Whether `no deadlock` is proved.
    pub is_free: bool,
    pub deadlock: Option<Deadlock>,
    /// If the system is finite: runs to the first configurations with no step, and how many there are.
    pub ends: Option<(Vec<Vec<Move>>, usize)>,
}

/// A change that was seen to decide the assertion.
#[derive(Clone, PartialEq)]
pub enum Remedy {
    Partition(&'static str),
    /// The same partition under other settings.
    Settings(Settings),
    /// Both at once, with the default settings.
    Defaults(&'static str),
    ExtraMethods,
}

impl AssertionStatus {
    pub fn is_decided(&self) -> bool {
        self.proof.is_some() || self.decision.is_some()
    }

    pub fn is_violated(&self) -> bool {
        matches!(self.decision, Some(Decision::Run { .. } | Decision::Deadlock(_)))
    }

    pub fn is_proved(&self) -> bool {
        self.is_decided() && !self.is_violated()
    }

    /// Whether the solutions so far rule out one case of a claim on sums.
    pub fn meets(&self, claim: &Claim, case: usize) -> bool {
        claim.for_analysis().is_some_and(|claim| claim.rules_out(case, &self.bounds))
    }

    /// What the nets have left to answer: all of it, if the goals are met but by several solutions.
    pub fn open_questions(&self, program: &Program, claim: &Claim) -> Option<Vec<Question>> {
        let all = questions(program, claim)?;
        let open: Vec<_> =
            all.iter().copied().filter(|each| !self.meets(claim, each.goal)).collect();
        Some(if open.is_empty() { all } else { open })
    }
}
