//! Local trace partitioning (section 6.2), one class at a time.
//!
//! Listing every pair (∼, A) costs a Bell number. The contents of one class depend only on which
//! threads share it, so a `Case` says just that: these groups of threads, and no other, are one
//! concrete class of this abstract unit.

use super::{Key, Partition, Unit};
use crate::analysis::contents::Counter;
use crate::analysis::environment::{
    GuardOutcome, MarkerNode, Molecule, NameNode, Presence, Reaction, Role, Set,
};
use crate::meter;
use crate::program::{Program, Scope, Variable};
use crate::sorted::StableSort;
use smallvec::{SmallVec, smallvec};

/// With more candidates than this for a unit, only those that the step needs are split on.
const MOST_CANDIDATES: usize = 5;
/// And of those, this many.
const MOST_SPLITS: usize = 3;

/// The most abstract classes that one analysis may have, and that one step may choose among.
pub const MOST_CLASSES: usize = 50_000;
/// The most pairs of a step's groups that may be one class, summed over the abstract classes.
const MOST_PAIRS: usize = 4_000_000;

/// The values of a thread's keys, in a molecule.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Names(SmallVec<[NameNode; 2]>),
    Marker(MarkerNode),
}

/// What a step does to one counter.
#[derive(Clone, Copy)]
pub struct Effect {
    pub counter: Counter,
    pub role: Role,
    /// False if it depends on a guard that was left undecided.
    pub certain: bool,
}

/// The threads of a step that are always in one class.
pub struct Group {
    pub value: Value,
    pub effects: SmallVec<[Effect; 4]>,
    /// Whether the step creates the class.
    pub born: bool,
}

#[derive(Clone)]
pub struct Case {
    pub unit: Unit,
    /// Indices of groups.
    pub members: SmallVec<[usize; 4]>,
    /// The groups that may be in the class or not, where splitting on them would cost too much.
    pub undecided: SmallVec<[usize; 2]>,
}

impl Effect {
    pub fn shift(&self) -> (Counter, i64) {
        let delta = match self.role {
            Role::Consumed => -1,
            Role::Kept => 0,
            Role::Launched => 1,
        };
        (self.counter, delta)
    }

    /// Whether the thread must be there before the step.
    pub fn is_needed(&self) -> bool {
        self.certain && self.role != Role::Launched
    }
}

impl Group {
    /// Whether the group has a class in every concrete step of this outcome of the guards.
    pub fn is_certain(&self) -> bool {
        self.effects.iter().any(|effect| effect.certain)
    }

    fn is_needed(&self) -> bool {
        self.effects.iter().any(Effect::is_needed)
    }
}

impl Case {
    pub fn admits(&self, group: usize) -> bool {
        self.members.contains(&group) || self.undecided.contains(&group)
    }
}

impl Value {
    /// Whether two classes are the same, if that shows without trying both answers.
    pub fn compare(&self, other: &Value, molecule: &Molecule) -> Option<bool> {
        match (self, other) {
            (Value::Marker(a), Value::Marker(b)) => molecule.compare_markers(*a, *b),
            (Value::Names(a), Value::Names(b)) if a.len() == b.len() => {
                let mut answer = Some(true);
                for (&a, &b) in a.iter().zip(b) {
                    match molecule.compare(a, b) {
                        Some(false) => return Some(false),
                        None => answer = None,
                        Some(true) => {}
                    }
                }
                answer
            }
            _ => Some(false),
        }
    }

    /// Adds the paper's `part=`, or its `part≠`. With several keys the latter is a disjunction,
    /// which tells something only when one key is left in doubt: that key is the paper's B_s.
    pub fn assume(&self, other: &Value, same: bool, molecule: &mut Molecule) {
        match (self, other) {
            (Value::Marker(a), Value::Marker(b)) if same => molecule.equate_markers(*a, *b),
            (Value::Marker(a), Value::Marker(b)) => molecule.separate_markers(*a, *b),
            (Value::Names(a), Value::Names(b)) if same => {
                a.iter().zip(b).for_each(|(&a, &b)| molecule.equate(a, b))
            }
            (Value::Names(a), Value::Names(b)) if a.len() == b.len() => {
                let mut doubtful =
                    a.iter().zip(b).filter(|&(&a, &b)| molecule.compare(a, b) != Some(true));
                let (first, second) = (doubtful.next(), doubtful.next());
                if second.is_none()
                    && let Some((&a, &b)) = first.or(a.first().zip(b.first()))
                {
                    molecule.separate(a, b);
                }
            }
            _ => {}
        }
    }

    /// Adds the paper's `part_lbl` for a choice of `units`, and says whether that is news.
    pub fn confine<'u>(
        &self,
        units: impl Iterator<Item = &'u Unit> + Clone,
        molecule: &mut Molecule,
    ) -> bool {
        let part = |index: usize| -> Set {
            let parts = units.clone().filter_map(|unit| match unit {
                Unit::Names(labels) => Some(labels[index].0),
                Unit::Instance(scope) => Some(scope.0),
                Unit::Inside(..) | Unit::On(..) => None,
            });
            parts.collect()
        };
        match self {
            Value::Marker(marker) => molecule.restrict_scopes(*marker, &part(0)),
            Value::Names(names) => names
                .iter()
                .enumerate()
                .fold(false, |news, (index, &name)| molecule.restrict(name, &part(index)) | news),
        }
    }

    /// The abstract units that the class may have, unless they are too many.
    pub fn units(&self, molecule: &Molecule) -> Option<SmallVec<[Unit; 2]>> {
        Some(match self {
            Value::Marker(marker) => {
                molecule.scopes(*marker).iter().map(|scope| Unit::Instance(Scope(scope))).collect()
            }
            Value::Names(names) => label_tuples(names.iter().map(|&name| molecule.labels(name)))?
                .into_iter()
                .map(Unit::Names)
                .collect(),
        })
    }
}

/// Every way of picking one label from each set, unless they are too many.
pub fn label_tuples<'s>(
    sets: impl Iterator<Item = &'s Set> + Clone,
) -> Option<SmallVec<[SmallVec<[Variable; 2]>; 2]>> {
    // A long tuple takes the memory of several short ones.
    let weight = 1 + sets.clone().count() / 16;
    let size = sets.clone().fold(weight, |size, labels| size.saturating_mul(labels.len()));
    if size == 0 || size > MOST_CLASSES {
        return (size == 0).then(SmallVec::new);
    }
    meter::spend(4 * size);
    Some(sets.fold(smallvec![smallvec![]], |tuples, labels| {
        let longer = |tuple: &SmallVec<[Variable; 2]>, label| {
            tuple.iter().copied().chain([Variable(label)]).collect()
        };
        tuples
            .iter()
            .flat_map(|tuple| labels.iter().map(move |label| longer(tuple, label)))
            .collect()
    }))
}

/// What a step does to each counter, with the value of the key that picks its class.
pub fn keyed_threads(
    partition: &Partition,
    reaction: &Reaction,
    outcome: &GuardOutcome,
) -> impl Iterator<Item = (Value, Effect)> {
    let molecule = &outcome.molecule;
    let present =
        reaction.threads.iter().filter(|thread| outcome.presence(thread.test) != Presence::No);
    present.flat_map(move |thread| {
        let certain = outcome.presence(thread.test) == Presence::Yes;
        let node = |variable| molecule.representative(reaction.name(thread.frame, variable));
        partition.memberships(thread.point).iter().map(move |&(counter, ref key)| {
            let value = match key {
                Key::Names(keys) => Value::Names(keys.iter().map(|&key| node(key)).collect()),
                Key::MarkerOf(key) => Value::Marker(molecule.marker_of(node(*key))),
            };
            (value, Effect { counter, role: thread.role, certain })
        })
    })
}

/// Gathers the threads of a step, and the classes that it creates, by the values of their keys.
pub fn groups(
    program: &Program,
    partition: &Partition,
    reaction: &Reaction,
    outcome: &GuardOutcome,
) -> Vec<Group> {
    let molecule = &outcome.molecule;
    let mut entries: Vec<(Value, Option<Effect>)> = Vec::with_capacity(8);
    entries.extend(
        keyed_threads(partition, reaction, outcome).map(|(key, effect)| (key, Some(effect))),
    );
    if partition.has_name_classes() {
        let created = reaction.names.iter().filter(|name| outcome.presence(name.1) != Presence::No);
        entries.extend(
            created.map(|name| (Value::Names(smallvec![molecule.representative(name.0)]), None)),
        );
    }
    let instances =
        reaction.markers.iter().filter(|marker| partition.has_instance_classes(program, marker.1));
    entries.extend(
        instances.map(|marker| (Value::Marker(molecule.marker_representative(marker.0)), None)),
    );
    if reaction.is_start() && partition.has_global_class() {
        entries.push((Value::Names(smallvec![]), None));
    }

    meter::spend(12 * entries.len());
    entries.stable_sort_by(|a, b| a.0.cmp(&b.0));
    let groups = entries.chunk_by(|a, b| a.0 == b.0).map(|run| Group {
        value: run[0].0.clone(),
        effects: run.iter().filter_map(|entry| entry.1).collect(),
        born: run.iter().any(|entry| entry.1.is_none()),
    });
    let mut groups: Vec<_> = groups.collect();
    // A case is led by its first group, and the needs of a leader are always checked.
    groups.stable_sort_by_key(|group| !group.is_needed());
    groups
}

/// The cases that the environments allow. Each class of each concrete step is described by one.
/// `None` if they are too many, or if the meter is over.
pub fn enumerate(groups: &[Group], molecule: &Molecule) -> Option<Vec<Case>> {
    let mut candidates = Vec::with_capacity(groups.len());
    for (index, group) in groups.iter().enumerate() {
        candidates.extend(group.value.units(molecule)?.into_iter().map(|unit| (unit, index)));
        if candidates.len() > 4 * MOST_CLASSES {
            return None;
        }
    }
    candidates.stable_sort();
    let mut search =
        Enumeration { groups, cases: Vec::with_capacity(candidates.len()), exhaustive: true };
    let mut pairs = 0_usize;
    for run in candidates.chunk_by(|a, b| a.0 == b.0) {
        pairs = pairs.saturating_add(run.len().saturating_mul(run.len()));
        let indices: SmallVec<[usize; 8]> = run.iter().map(|candidate| candidate.1).collect();
        search.exhaustive = run.len() <= MOST_CANDIDATES;
        for position in 0..indices.len() {
            meter::spend(30 + 2 * run.len());
            if pairs > MOST_PAIRS || meter::is_over() {
                return None;
            }
            search.lead(&run[0].0, &indices, position, molecule);
        }
    }
    Some(search.cases)
}

struct Enumeration<'a> {
    groups: &'a [Group],
    cases: Vec<Case>,
    exhaustive: bool,
}

impl Enumeration<'_> {
    /// Lists the cases of `unit` whose first member is `candidates[position]`.
    fn lead(&mut self, unit: &Unit, candidates: &[usize], position: usize, molecule: &Molecule) {
        let leader = candidates[position];
        let value = |group: usize| &self.groups[group].value;
        let case = Case { unit: unit.clone(), members: smallvec![leader], undecided: smallvec![] };
        let doubtful =
            |&group: &usize| value(leader).compare(value(group), molecule) != Some(false);
        if !candidates.iter().any(|group| *group != leader && doubtful(group)) {
            return self.cases.push(case);
        }
        let mut narrowed = molecule.clone();
        for &earlier in candidates[..position].iter().filter(|group| doubtful(group)) {
            value(leader).assume(value(earlier), false, &mut narrowed);
        }
        value(leader).confine([unit].into_iter(), &mut narrowed);
        if narrowed.sync() {
            self.complete(case, &candidates[position + 1..], narrowed, 0);
        }
    }

    fn complete(
        &mut self,
        mut case: Case,
        rest: &[usize],
        mut molecule: Molecule,
        mut splits: usize,
    ) {
        let leader = &self.groups[case.members[0]].value;
        for (index, &candidate) in rest.iter().enumerate() {
            let group = &self.groups[candidate];
            match leader.compare(&group.value, &molecule) {
                Some(true) => case.members.push(candidate),
                Some(false) => {}
                None if !self.exhaustive && (splits == MOST_SPLITS || !group.is_needed()) => {
                    case.undecided.push(candidate)
                }
                None => {
                    splits += 1;
                    let mut together = molecule.clone();
                    leader.assume(&group.value, true, &mut together);
                    if together.sync() {
                        let mut larger = case.clone();
                        larger.members.push(candidate);
                        self.complete(larger, &rest[index + 1..], together, splits);
                    }
                    leader.assume(&group.value, false, &mut molecule);
                    if !molecule.sync() {
                        return;
                    }
                }
            }
        }
        self.cases.push(case);
    }
}
