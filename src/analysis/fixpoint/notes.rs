//! The cases of a step and what became of them, for people. No result depends on this.

use super::ClassEffects;
use super::coalesced_product::CountedCase;
use super::partition_cases::{ClassOfCase, partition_cases};
use super::{CaseOutcome, Note, StepContext};
use crate::analysis::contents::Change;
use crate::analysis::environment::Molecule;
use crate::analysis::partition::Unit;
use crate::analysis::partition::cases::Group;

/// The cases that the environments rule out are too many to list. This many cases are shown with
/// their neighbours, each by this many threads.
const MOST_NEIGHBOURS: usize = 12;

impl StepContext<'_> {
    pub fn note(&mut self, note: impl FnOnce() -> Note) {
        if let Some(notes) = &mut self.post.notes {
            notes.push(note());
        }
    }

    pub fn note_kept(&mut self, unit: &Unit, part: &ClassEffects, change: &Change, born: bool) {
        self.note_case(unit, part, || CaseOutcome::Kept { change: change.clone(), born });
    }

    pub fn note_case(
        &mut self,
        unit: &Unit,
        part: &ClassEffects,
        outcome: impl FnOnce() -> CaseOutcome,
    ) {
        self.note(|| Note {
            unit: Some(unit.clone()),
            threads: part.counters(),
            outcome: outcome(),
        });
    }

    /// Notes the cases that the counts strike out, and those next to a listed case, by one thread,
    /// that the environments do.
    pub(super) fn note_discarded(
        &mut self,
        groups: &[Group],
        counted: &[CountedCase],
        molecule: &Molecule,
    ) {
        if let Some(noted) = &mut self.post.partition_cases {
            let class = |one: &CountedCase| ClassOfCase {
                unit: one.case.unit.clone(),
                part: one.part.clone(),
                survives: one.survives(),
            };
            let cases: Vec<_> = counted.iter().map(|one| (&one.case, class(one))).collect();
            noted.extend(partition_cases(groups, &cases, molecule));
        }
        for CountedCase { case, part, .. } in counted.iter().filter(|case| !case.survives()) {
            self.note_case(&case.unit, part, || CaseOutcome::Lacks(part.needs().to_vec()));
        }
        let mut note = |unit: &Unit, threads, outcome| {
            self.note(|| Note { unit: Some(unit.clone()), threads, outcome })
        };
        for CountedCase { case, part, .. } in
            counted.iter().filter(|case| !case.part.needs().is_empty()).take(MOST_NEIGHBOURS)
        {
            let threads = part.counters();
            for (index, group) in groups.iter().enumerate().take(MOST_NEIGHBOURS) {
                let Some(first) = group.effects.first().map(|effect| effect.counter) else {
                    continue;
                };
                if case.members.contains(&index) {
                    for other in group.effects[1..]
                        .iter()
                        .map(|effect| effect.counter)
                        .filter(|&other| other != first)
                        .take(MOST_NEIGHBOURS)
                    {
                        note(
                            &case.unit,
                            threads.iter().copied().filter(|&thread| thread != other).collect(),
                            CaseOutcome::Together(first, other),
                        );
                    }
                } else if groups[case.members[0]].value.compare(&group.value, molecule)
                    == Some(false)
                {
                    let added = group.effects.iter().map(|effect| effect.counter);
                    note(
                        &case.unit,
                        threads.iter().copied().chain(added).collect(),
                        CaseOutcome::Apart(threads[0], first),
                    );
                }
            }
        }
    }

    /// Notes the cases that survived the first round of a product, but not the last.
    pub(super) fn note_unmatched(&mut self, first: &[CountedCase], last: &[CountedCase]) {
        for CountedCase { case, part, .. } in first.iter().filter(|case| case.survives()) {
            let same = |other: &CountedCase| {
                other.survives()
                    && other.case.unit == case.unit
                    && other.part.counters() == part.counters()
            };
            if !last.iter().any(same) {
                self.note_case(&case.unit, part, || CaseOutcome::Unmatched);
            }
        }
    }
}
