//! Doubts about a model: caveats on its verdicts, and warnings and notices about its text.

mod arities;
mod caveat;
mod cryptography;
mod free_names;
mod idle;
mod reading;
mod stalls;
mod vacuity;

use crate::budget::Budget;
use crate::provers::Verification;
use crate::syntax::Diagnostic;
use caveat::Verdict;
use std::cell::OnceCell;

pub use caveat::{Caveat, CaveatKind};
pub use stalls::Stalls;

/// Each is asked about every assertion. A new source of caveats is a file, and an entry here.
const CAVEAT_SOURCES: &[fn(&Verdict, &mut Budget) -> Option<Caveat>] =
    &[reading::caveat, vacuity::caveat, cryptography::caveat];

pub struct Lints {
    /// For each assertion.
    pub caveats: Vec<Vec<Caveat>>,
    /// The reader's own come first.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the system is closed, and waits on a free name in vain.
    pub stalls: bool,
}

pub fn check(verification: &Verification, budget: &mut Budget) -> Lints {
    let (model, solution) = (&verification.model, verification.shown());
    let stalls = Stalls::new(solution);
    let seal_uses = OnceCell::new();
    let of_assertion = |(assertion, status)| {
        let verdict =
            Verdict { verification, assertion, status, stalls: &stalls, seal_uses: &seal_uses };
        CAVEAT_SOURCES.iter().filter_map(|source| source(&verdict, budget)).collect()
    };
    let caveats: Vec<Vec<Caveat>> =
        model.assertions.iter().zip(&verification.statuses).map(of_assertion).collect();

    let mut diagnostics = model.diagnostics.clone();
    diagnostics.extend(free_names::notice(&model.program));
    // A doubt is said once: as a caveat if it is one.
    let all = || caveats.iter().flatten();
    if all().any(|caveat| caveat.kind == CaveatKind::Reading) {
        diagnostics.retain(|diagnostic| !reading::repeats(model, diagnostic));
    }
    let is_stall_said = all().any(|caveat| stalls.is_at(caveat.span));
    let stall = stalls.notice();
    let is_stalled = is_stall_said || stall.is_some();
    if !is_stall_said {
        diagnostics.extend(idle::warning(model.machine()));
        diagnostics.extend(stall);
    }
    diagnostics.extend(arities::warnings(verification, budget));
    Lints { caveats, diagnostics, stalls: is_stalled }
}
