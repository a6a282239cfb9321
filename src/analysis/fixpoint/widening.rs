//! The widening ∇ of section 7.2, pointwise.
//!
//! Environments have no infinite chain, so they are only joined. Nor have affine spaces. What is
//! left is the intervals: see `Contents::widen` and `Interval::widen`.

use super::image::Increase;
use super::iterates::Difference;
use super::{ClassVersion, Iterates, Settings};
use crate::lattice::Lattice;
use crate::meter;

/// F(n) ∇ `image`, where it differs from F(n).
pub(super) fn widen(settings: &Settings, iterates: &Iterates, image: Increase) -> Difference {
    let since = iterates.last() + 1;
    let is_due = settings.widening_delay.is_some_and(|delay| since > delay.saturating_add(1));
    let classes = image.classes.into_iter().map(|(unit, joined)| {
        meter::spend(2 * joined.counters().count());
        let (contents, widened) = match iterates.contents(&unit) {
            Some(old) if is_due => {
                let wide = old.widen(&joined, &settings.thresholds);
                let moved = wide.moved_from(&joined);
                (wide, moved)
            }
            _ => (joined, Vec::new()),
        };
        (unit, ClassVersion::new(since, contents, widened))
    });
    Difference { atoms: image.atoms, classes: classes.collect(), size: image.size }
}
