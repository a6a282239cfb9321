//! Checks a proof against the nets, exactly, and trusts nothing that the prover did.
//!
//! Counts and weights fit in 32 bits, and their number in memory, so no sum overflows 128.

use super::certificate::{Age, Case, Cases, Escape, Lemma, Means, Method, PlaceProof, Proof};
use super::net::{Kind, Lighting, Meeting, Occupant, Shape, StepNet, StepNets, UNLIT};
use crate::meter;
use crate::nets::spotlight::Tag;
use crate::nets::{self, Certificate, Place, Tokens};
use crate::program::{Program, Scope, StepKind};
use rustc_hash::{FxHashMap, FxHashSet};

type Checked<T = ()> = Result<T, &'static str>;
/// A number for each place. One that is left out is 0.
type Counts = FxHashMap<Place, i128>;

/// Says why not, if the proof does not show that the watched threads are never stuck.
pub fn check(nets: &StepNets, proof: &Proof) -> Checked {
    let StepNets { program, watched, .. } = *nets;
    let net = |lighting| nets.get(lighting).ok_or("its net is too large");
    let scope = |number: Option<u32>| match number {
        Some(number) if number == 0 || number as usize >= program.scopes.len() => {
            Err("a lemma lights a scope that does not exist")
        }
        _ => Ok(number.map(Scope)),
    };
    let (plain, mut proved) = (net(Lighting::OFF)?, Proved::default());
    let mut listed = FxHashSet::default();
    for lemma in &proof.lemmas {
        let Method { induction, no_births, .. } = lemma.method;
        let lighting = Lighting { scope: scope(lemma.method.scope)?, ages: induction.is_some() };
        require(lighting.scope.is_some() || !lighting.ages, "an induction has no scope")?;
        let is_founded = induction != Some(Age::Younger) || no_births == lemma.method.scope;
        require(is_founded, "an induction on younger names allows births")?;
        let births = match scope(no_births)? {
            None => Vec::new(),
            scope => net(Lighting { scope, ages: true })?.births.clone(),
        };
        let (net, subjects) = (net(lighting)?, subjects(program, &plain, lemma)?);
        for place in &lemma.places {
            if let Cases::Listing(index) = place.cases
                && listed.insert((lighting, index))
            {
                let listing = proof.listings.get(index as usize).ok_or("a listing is missing")?;
                nets::check(&net.net, listing)?;
            }
        }
        let checker =
            Checker { proof, method: lemma.method, net: &net, births, subjects, proved: &proved };
        checker.lemma(lemma)?;
        let kinds = checker.subjects.into_keys();
        proved.extend(kinds.flat_map(|kind| [(kind.clone(), None), (kind, no_births)]));
    }
    for (place, Occupant { kind, .. }) in plain.occupants() {
        let is_watched = matches!(&kind.shape, Shape::Offers(offers) if watched.covers(offers));
        let is_proved = proved.contains(&(kind.clone(), None))
            || plain.meetings_of(place).any(|(_, meeting)| is_solitary(meeting));
        require(!is_watched || is_proved, "a waiting thread has no lemma")?;
    }
    Ok(())
}

/// Kinds that are never stuck, each with a scope of which no instance need be born, or with none.
type Proved = FxHashSet<(Kind, Option<u32>)>;

fn require(condition: bool, fault: &'static str) -> Checked {
    match meter::is_over() {
        true => Err("the budget ended before the check did"),
        false => condition.then_some(()).ok_or(fault),
    }
}

fn is_solitary(meeting: &Meeting) -> bool {
    meeting.is_sure && meeting.takes.total() == 1
}

fn counts<N: Copy + Into<i128>>(entries: &[(Place, N)]) -> Counts {
    meter::spend(4 + 4 * entries.len());
    let mut counts = Counts::default();
    for &(place, count) in entries {
        *counts.entry(place).or_default() += count.into();
    }
    counts
}

fn at(counts: &Counts, place: Place) -> i128 {
    counts.get(&place).copied().unwrap_or(0)
}

fn covers(marking: impl Fn(Place) -> i128, escape: &Escape) -> bool {
    counts(&escape.tokens).into_iter().all(|(place, count)| marking(place) >= count)
}

/// Each kind, with the position of its lit name. Any thread of it must be able to have that one lit.
fn subjects(
    program: &Program,
    plain: &StepNet,
    lemma: &Lemma,
) -> Checked<FxHashMap<Kind, Option<usize>>> {
    let mut subjects = FxHashMap::default();
    for subject in &lemma.subjects {
        let kind = &plain.occupant(subject.kind).ok_or("a lemma is about no thread")?.kind;
        let name = subject.name.map(|name| name as usize);
        let scope = name.map(|name| {
            let restriction = kind.restrictions.get(name).filter(|&&it| !program.is_invented(it));
            restriction.map(|&restriction| program[restriction].scope.0)
        });
        require(scope == lemma.method.scope.map(Some), "a lemma lights a name of another scope")?;
        subjects.insert(kind.clone(), name);
    }
    Ok(subjects)
}

struct Checker<'a> {
    proof: &'a Proof,
    method: Method,
    net: &'a StepNet,
    /// The kinds of meeting that this lemma does without.
    births: Vec<StepKind>,
    subjects: FxHashMap<Kind, Option<usize>>,
    proved: &'a Proved,
}

impl Checker<'_> {
    fn lemma(&self, lemma: &Lemma) -> Checked {
        let proofs: FxHashMap<_, _> = lemma.places.iter().map(|each| (each.place, each)).collect();
        for (place, occupant) in self.net.occupants() {
            meter::spend(10);
            let Some(name) = self.subjects.get(&occupant.kind) else { continue };
            if self.meetings_of(place).any(is_solitary) {
                continue;
            }
            match name.map(|name| occupant.names[name].tag) {
                None | Some(Tag::Lit) => {
                    self.place(proofs.get(&place).ok_or("a lemma leaves out a place")?)?;
                }
                Some(Tag::Private(_)) => return Err("a thread waits with a name that is not born"),
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn allows(&self, meeting: &Meeting) -> bool {
        self.births.binary_search(&meeting.kind).is_err()
    }

    fn meetings_of(&self, place: Place) -> impl Iterator<Item = &Meeting> {
        self.net.meetings_of(place).map(|each| each.1).filter(|meeting| self.allows(meeting))
    }

    fn is_never_stuck(&self, place: Place) -> bool {
        let Some(Occupant { kind, names, .. }) = self.net.occupant(place) else { return false };
        let tag = self.subjects.get(kind).copied().flatten().map(|name| names[name].tag);
        let is_assumed = matches!(
            (self.method.induction, tag),
            (Some(Age::Older), Some(Tag::Older))
                | (Some(Age::Younger), Some(Tag::Near | Tag::Other))
        );
        is_assumed || self.proved.contains(&(kind.clone(), self.method.no_births))
    }

    fn place(&self, proof: &PlaceProof) -> Checked {
        for (index, escape) in proof.escapes.iter().enumerate() {
            self.escape(proof.place, escape, &proof.escapes[..index])?;
        }
        match &proof.cases {
            Cases::Tree(cases) => self.tree(proof, cases),
            Cases::Listing(index) => self.listing(proof, &self.proof.listings[*index as usize]),
        }
    }

    fn escape(&self, waiting: Place, escape: &Escape, earlier: &[Escape]) -> Checked {
        let held = counts(&escape.tokens);
        let enabled = |index: u32, own: Option<Place>| {
            let meeting = self.net.meetings.get(index as usize).filter(|meeting| {
                let has = |&(place, count): &(Place, u32)| {
                    at(&held, place) + i128::from(own == Some(place)) >= count.into()
                };
                meeting.is_sure && self.allows(meeting) && meeting.takes.entries().iter().all(has)
            });
            meeting.ok_or("an escape takes a step that is not sure")
        };
        let mut then = escape.then.iter();
        let mut goes_on = |marking: &dyn Fn(Place) -> i128| {
            let next = then.next().and_then(|&index| earlier.get(index as usize));
            require(next.is_some_and(|next| covers(marking, next)), "an escape leads to none")
        };
        match escape.by {
            Means::Own(index) => {
                let is_party = enabled(index, Some(waiting))?.takes.at(waiting) > 0;
                require(is_party, "an escape ends without the waiting thread")
            }
            Means::Step(index) => {
                let Meeting { takes, outcomes, .. } = enabled(index, None)?;
                let left = |place| at(&held, place) - i128::from(takes.at(place));
                let after =
                    |gives: &Tokens| goes_on(&|place| left(place) + i128::from(gives.at(place)));
                outcomes.iter().try_for_each(after)
            }
            Means::Lemma(place) => {
                let is_there = at(&held, place) > 0 && self.is_never_stuck(place);
                require(is_there, "an escape relies on a lemma that is not proved")?;
                let lasts = |place: Place| self.net.lasting.get(place.index()) == Some(&true);
                let left = |place| if lasts(place) { at(&held, place) } else { 0 };
                // The waiting thread can take a sure step in the stead of another at its place.
                let others = self
                    .meetings_of(place)
                    .filter(|meeting| !meeting.is_sure || meeting.takes.at(waiting) == 0);
                let after =
                    |gives: &Tokens| goes_on(&|place| left(place).max(gives.at(place).into()));
                others.flat_map(|meeting| &meeting.outcomes).try_for_each(after)
            }
        }
    }

    fn listing(&self, proof: &PlaceProof, listing: &Certificate) -> Checked {
        let Certificate::Forward { places, states } = listing else {
            return Err("a listing lists no markings");
        };
        let own = i128::from(places.contains(&proof.place));
        for state in states {
            let tokens = counts(&state.tokens);
            let others = |place| at(&tokens, place) - if place == proof.place { own } else { 0 };
            let is_escaped = at(&tokens, UNLIT) > 0
                || others(proof.place) < 0
                || proof.escapes.iter().any(|escape| covers(others, escape));
            require(is_escaped, "a listed marking covers no escape")?;
        }
        Ok(())
    }

    fn tree(&self, proof: &PlaceProof, cases: &[Case]) -> Checked {
        // The lower and the upper bounds of each case that is yet to come.
        let mut pending = vec![(counts(&[(proof.place, 1)]), counts(&[(UNLIT, 0)]))];
        for case in cases {
            let next = pending.pop().filter(|_| !meter::is_over());
            let (mut least, most) = next.ok_or("a tree has too many cases")?;
            meter::spend(4 * (least.len() + most.len()));
            match case {
                &Case::Split(place, count) => {
                    let mut fewer = most.clone();
                    fewer.insert(place, i128::from(count) - 1);
                    pending.push((least.clone(), fewer));
                    least.insert(place, at(&least, place).max(count.into()));
                    pending.push((least, most));
                }
                &Case::Escape(index) => {
                    let others = |place| at(&least, place) - i128::from(place == proof.place);
                    let escape = proof.escapes.get(index as usize);
                    require(
                        escape.is_some_and(|it| covers(others, it)),
                        "a case covers no escape",
                    )?;
                }
                Case::Impossible { places, traps } => {
                    self.impossible(counts(places), traps, &least, &most)?;
                }
            }
        }
        require(pending.is_empty(), "a tree leaves out a case")
    }

    fn impossible(
        &self,
        mut weights: Counts,
        traps: &[(Vec<Place>, u32)],
        least: &Counts,
        most: &Counts,
    ) -> Checked {
        let net = &self.net.net;
        let mut lowest = 0;
        for (&place, &weight) in &weights {
            let bound = if weight < 0 { most.get(&place).copied() } else { Some(at(least, place)) };
            lowest += weight * bound.ok_or("a weighted sum has no lower bound")?;
        }
        for (places, weight) in traps {
            meter::spend(net.size() + places.len());
            let trap: FxHashSet<_> = places.iter().copied().collect();
            let meets = |tokens: &Tokens| tokens.places().any(|place| trap.contains(&place));
            let is_trap = net.transitions.iter().all(|it| !meets(&it.takes) || meets(&it.gives));
            require(is_trap && meets(&net.initial), "a set of places is no marked trap")?;
            lowest += i128::from(*weight);
            for &place in &trap {
                *weights.entry(place).or_default() += i128::from(*weight);
            }
        }
        meter::spend(2 * net.size());
        let weigh = |tokens: &Tokens| -> i128 {
            tokens.entries().iter().map(|entry| at(&weights, entry.0) * i128::from(entry.1)).sum()
        };
        // A lasting place that is empty always was, so no transition has read it.
        let was_empty =
            |place: Place| self.net.lasting[place.index()] && most.get(&place) == Some(&0);
        let mut fired = net.transitions.iter().filter(|it| !it.takes.places().any(was_empty));
        require(
            fired.all(|it| weigh(&it.gives) <= weigh(&it.takes)),
            "a step raises a weighted sum",
        )?;
        require(lowest > weigh(&net.initial), "a weighted sum rules out no case")
    }
}
