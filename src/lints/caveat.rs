//! A doubt that a verdict carries, and what it is drawn from.

use super::stalls::Stalls;
use crate::properties::Assertion;
use crate::protocols::SealUses;
use crate::provers::{AssertionStatus, Verification};
use crate::syntax::Span;
use std::cell::OnceCell;

#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(dead_code)]
pub enum CaveatKind {
    Reading,
    Vacuous,
    Cryptography,
}

pub struct Caveat {
    pub kind: CaveatKind,
    /// A sentence that also reads well after "proved, but", with its first letter in lower case.
    pub text: String,
    pub span: Span,
}

/// An assertion, and all that is known of it.
pub struct Verdict<'a> {
    pub verification: &'a Verification,
    pub assertion: &'a Assertion,
    pub status: &'a AssertionStatus,
    pub stalls: &'a Stalls<'a>,
    /// The same for every assertion, and found when first needed.
    pub seal_uses: &'a OnceCell<SealUses>,
}
