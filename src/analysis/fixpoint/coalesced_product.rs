//! The coalesced product (section 7.3), for classes that names and markers decide.
//!
//! The environments list the cases of a step, the counts strike some out, and what is left narrows
//! the molecule, until neither has more to say. Both analyses then take their results from that.

use super::ClassEffects;
use super::{CaseOutcome, Note, StepContext};
use crate::analysis::environment::{GuardOutcome, Molecule, Reaction};
use crate::analysis::partition::Unit;
use crate::analysis::partition::cases::{self, Case, Group, Value};
use crate::meter;
use crate::program::Variable;
use smallvec::SmallVec;

/// Past this many groups, the surviving cases narrow labels but not equalities.
const MOST_RELATED_GROUPS: usize = 12;

/// A case, and what the counts say of it.
#[derive(Clone)]
pub(super) struct CountedCase {
    pub case: Case,
    pub part: ClassEffects,
    /// Whether its class can be one that exists.
    old: bool,
    /// Whether it can be one that this step creates.
    new: bool,
}

impl CountedCase {
    pub fn survives(&self) -> bool {
        self.old || self.new
    }
}

impl<'a> StepContext<'a> {
    /// The outcomes of the guards of `reaction`. There is none if its threads cannot meet.
    pub fn guard_outcomes(&mut self, reaction: &mut Reaction<'a>) -> Vec<GuardOutcome<'a>> {
        let outcomes = reaction.guard_outcomes();
        if outcomes.is_empty() {
            self.note(|| Note {
                unit: None,
                threads: Vec::new(),
                outcome: CaseOutcome::CannotMeet,
            });
        }
        if !self.problem.settings.coalesced {
            outcomes.iter().for_each(|outcome| self.add_environments(reaction, outcome));
        }
        outcomes
    }

    /// The POST of the coalesced product, for one outcome of the guards. It is ⊥, and this is false,
    /// if either analysis rules out every case.
    pub fn coalesced_post(&mut self, reaction: &Reaction, outcome: &mut GuardOutcome) -> bool {
        let mut first = None;
        let survivors = loop {
            let groups =
                cases::groups(self.problem.program, self.problem.partition, reaction, outcome);
            let Some(cases) = cases::enumerate(&groups, &outcome.molecule) else {
                self.post.overflows = true;
                return false;
            };
            let cases = cases.into_iter().take_while(|_| !meter::is_over());
            let counted: Vec<_> = cases
                .map(|case| self.count_case(case, &groups, reaction, &outcome.molecule))
                .collect();
            if self.post.notes.is_some() && first.is_none() {
                self.note_discarded(&groups, &counted, &outcome.molecule);
                first = Some(counted.clone());
            }
            match narrow(&groups, &counted, &mut outcome.molecule) {
                Narrowing::Stable => break Some(counted),
                Narrowing::Changed if outcome.molecule.sync() => {}
                _ => break None,
            }
        };
        if let Some(first) = first {
            self.note_unmatched(&first, survivors.as_deref().unwrap_or_default());
        }
        let Some(survivors) = survivors else { return false };
        let history = self.history_in(reaction, outcome);
        survivors
            .iter()
            .take_while(|_| !meter::is_over())
            .for_each(|case| self.apply(case, &history));
        if self.problem.settings.coalesced {
            self.add_environments(reaction, outcome);
        }
        self.post.fired = true;
        true
    }

    /// The history counters that the step adds to in one outcome of the guards.
    pub fn history_in(&self, reaction: &Reaction, outcome: &GuardOutcome) -> SmallVec<[u32; 4]> {
        let omitted = self.omissions.iter().filter(|entry| !reaction.may_launch(outcome, entry.0));
        self.history.iter().copied().chain(omitted.map(|entry| entry.1)).collect()
    }

    fn add_environments(&mut self, reaction: &Reaction, outcome: &GuardOutcome) {
        let launched = reaction.launched(outcome, self.problem.settings.domain);
        self.post.environments.extend(launched.take_while(|_| !meter::is_over()));
        if let Some(bound) = &mut self.post.bound {
            bound.extend(
                reaction.bound(outcome).map(|(variable, labels)| (variable, labels.clone())),
            );
        }
    }

    /// The paper's `old(P)`: whether the class of a case can have held its threads before the step.
    fn count_case(
        &self,
        case: Case,
        groups: &[Group],
        reaction: &Reaction,
        molecule: &Molecule,
    ) -> CountedCase {
        let members = || case.members.iter().map(|&group| &groups[group]);
        let part = ClassEffects {
            effects: members().flat_map(|group| group.effects.iter().copied()).collect(),
            undecided: case.undecided.iter().map(|&group| groups[group].effects.clone()).collect(),
        };
        let needs = part.needs();
        let tuple = match &groups[case.members[0]].value {
            Value::Names(names) if names.len() > 1 => &names[..],
            _ => &[],
        };
        let fresh = reaction.is_start()
            || members().any(|group| group.born)
            || tuple.iter().any(|&name| molecule.is_fresh(name));
        let old = !fresh && self.state.sync(&case.unit, &needs);
        CountedCase {
            new: needs.is_empty() && (fresh || self.is_undeclared(&case.unit)),
            old,
            case,
            part,
        }
    }

    /// No launch declares a tuple of names, nor an external name. Such a class is born when a thread
    /// first enters it.
    fn is_undeclared(&self, unit: &Unit) -> bool {
        let program = self.problem.program;
        let is_external = |&label: &Variable| program[label].is_external;
        match unit {
            Unit::Names(labels) => labels.len() > 1 || labels.iter().any(is_external),
            Unit::Instance(scope) => {
                program.scopes[scope.0 as usize].first().is_some_and(is_external)
            }
            Unit::Inside(..) | Unit::On(..) => false,
        }
    }

    fn apply(&mut self, CountedCase { case, part, old, new }: &CountedCase, history: &[u32]) {
        // The step counts in the history of a class only if one of its threads is there.
        let certain = part.effects.iter().any(|effect| effect.certain);
        let possible = !part.effects.is_empty() || !part.undecided.is_empty();
        if *old {
            self.update(&case.unit, part, history);
        }
        if *new && possible {
            let is_tuple = matches!(&case.unit, Unit::Names(labels) if labels.len() > 1);
            let birth = if is_tuple { self.birth } else { None };
            let history: SmallVec<[u32; 4]> = history.iter().copied().chain(birth).collect();
            self.create(&case.unit, part, &history);
        }
        if *new && !certain && !self.is_undeclared(&case.unit) {
            self.create(&case.unit, &ClassEffects::default(), &[]);
        }
    }
}

enum Narrowing {
    Stable,
    Changed,
    /// Some thread of the step has no class left.
    Impossible,
}

/// Tells the molecule what all the surviving cases agree on.
fn narrow(groups: &[Group], counted: &[CountedCase], molecule: &mut Molecule) -> Narrowing {
    let mut left = vec![SmallVec::<[_; 4]>::new(); groups.len()];
    for CountedCase { case, .. } in counted.iter().filter(|case| case.survives()) {
        case.members.iter().chain(&case.undecided).for_each(|&group| left[group].push(case));
    }
    let certain = || (0..groups.len()).filter(|&group| groups[group].is_certain());
    if certain().any(|group| left[group].is_empty()) {
        return Narrowing::Impossible;
    }
    if counted.iter().all(CountedCase::survives) {
        return Narrowing::Stable;
    }
    let mut learnt = Vec::new();
    let related = if groups.len() <= MOST_RELATED_GROUPS { groups.len() } else { 0 };
    for a in certain().take(related) {
        for b in
            certain().filter(|&b| groups[a].value.compare(&groups[b].value, molecule).is_none())
        {
            let one_key = !matches!(&groups[a].value, Value::Names(names) if names.len() > 1);
            if left[a].iter().all(|case| case.members.contains(&b)) {
                learnt.push((a, b, true));
            } else if one_key && !left[a].iter().any(|case| case.admits(b)) {
                learnt.push((a, b, false));
            }
        }
    }
    let mut changed = !learnt.is_empty();
    for (a, b, same) in learnt {
        groups[a].value.assume(&groups[b].value, same, molecule);
    }
    for group in certain() {
        changed |= groups[group].value.confine(left[group].iter().map(|case| &case.unit), molecule);
    }
    if changed { Narrowing::Changed } else { Narrowing::Stable }
}
