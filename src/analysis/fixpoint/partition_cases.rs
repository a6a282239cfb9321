//! The cases of a step as the paper lists them: pairs (∼, A). No result depends on this.
//!
//! The analysis looks at one class at a time. A whole case is a choice of such classes that has each
//! thread of the step in one of them, and that the environments allow together.

use super::ClassEffects;
use crate::analysis::environment::Molecule;
use crate::analysis::partition::Unit;
use crate::analysis::partition::cases::{Case, Group};
use crate::sorted::StableSort;

/// There is a Bell number of them.
const MOST_CASES: usize = 60;
const MOST_TRIES: usize = 3000;

/// One class of a whole case.
#[derive(Clone)]
pub struct ClassOfCase {
    pub unit: Unit,
    pub part: ClassEffects,
    /// Whether the counts allow it.
    pub survives: bool,
}

/// A pair (∼, A).
pub type PartitionCase = Vec<ClassOfCase>;

/// The first whole cases, those that the counts allow before the others as far as may be.
pub fn partition_cases(
    groups: &[Group],
    cases: &[(&Case, ClassOfCase)],
    molecule: &Molecule,
) -> Vec<PartitionCase> {
    let leader = |case: &Case| &groups[case.members[0]].value;
    let mut order: Vec<_> = cases.iter().collect();
    order.stable_sort_by_key(|entry| entry.1.survives);
    let mut found = Vec::new();
    let mut pending = vec![(Vec::<&(&Case, ClassOfCase)>::new(), molecule.clone())];
    for _ in 0..MOST_TRIES {
        if found.len() == MOST_CASES {
            break;
        }
        let Some((chosen, molecule)) = pending.pop() else { break };
        let placed = |group: &usize| chosen.iter().any(|entry| entry.0.members.contains(group));
        let Some(next) = (0..groups.len()).find(|group| !placed(group)) else {
            found.push(chosen.iter().map(|entry| entry.1.clone()).collect());
            continue;
        };
        for &entry in order.iter().filter(|entry| entry.0.members[0] == next) {
            let (case, mut narrowed) = (entry.0, molecule.clone());
            if case.members.iter().any(placed) {
                continue;
            }
            leader(case).confine([&case.unit].into_iter(), &mut narrowed);
            for &member in &case.members[1..] {
                leader(case).assume(&groups[member].value, true, &mut narrowed);
            }
            for (other, _) in chosen.iter().filter(|other| !other.0.admits(next)) {
                leader(case).assume(leader(other), false, &mut narrowed);
            }
            if narrowed.sync() {
                pending.push(([&chosen[..], &[entry]].concat(), narrowed));
            }
        }
    }
    found
}
