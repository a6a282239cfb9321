//! Which lemmas to try, and under which spotlight.
//!
//! A lemma that fails names the threads that stood in its way, and those are tried in turn. When no
//! more is proved so, induction on age is tried, and then all of it again with more effort.
//!
//! A large net first gets a hasty effort, in which a lemma is tried again as soon as one of the threads
//! nearest in its way has one. So a chain is proved from its end, in whatever order it is written.

use super::cases::Effort;
use super::escapes::Rules;
use super::places::{PlaceProver, relied_on};
use crate::deadlock::certificate::{Age, Cases, Lemma, Method, PlaceProof, Proof, Subject};
use crate::deadlock::net::{Kind, Lighting, Shape, StepNet, StepNets};
use crate::meter;
use crate::nets::spotlight::Tag;
use crate::nets::{Certificate, Place};
use crate::program::{BinderKind, Point, Program, Scope};
use crate::sorted::SortDistinct;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Small trees come first, since a lemma about a neighbour often saves a large one.
const EFFORTS: [Effort; 3] = [
    Effort { cases: 24, markings: 150, listed: 0, is_hasty: false },
    Effort { cases: 120, markings: 2_000, listed: 5_000, is_hasty: false },
    Effort { cases: 3_000, markings: 20_000, listed: 100_000, is_hasty: false },
];
/// A net of more than so many places is large.
const LARGE_NET: usize = 100;
const HASTY: Effort = Effort { cases: 16, markings: 12, listed: 0, is_hasty: true };
/// So many places in the way of a lemma are near. It waits for so many of the nearest, and for as many
/// of those that were marked where it failed.
const NEAR: usize = 16;
const NEAREST: usize = 2;
/// So many of a thread's names are tried under the spotlight.
const MOST_NAMES: usize = 4;

/// A kind of thread, by its first place in the net with nothing lit.
type KindId = Place;
/// For each place of a net.
type PlaceKinds = Rc<[Option<KindId>]>;

struct Search<'a> {
    program: &'a Program,
    nets: &'a StepNets<'a>,
    plain: Rc<StepNet>,
    kinds: FxHashMap<Kind, KindId>,
    provers: FxHashMap<Lighting, Option<(PlaceProver, PlaceKinds)>>,
    /// Each with the earlier ones that it uses.
    lemmas: Vec<(Lemma, Vec<usize>)>,
    listings: Vec<Certificate>,
    /// The lemma of a kind, under a `no_births`.
    proved: FxHashMap<(KindId, Option<u32>), usize>,
    /// The kinds that are worth a lemma, under a `no_births`.
    wanted: FxHashMap<Option<u32>, Vec<KindId>>,
    is_wanted: FxHashSet<(KindId, Option<u32>)>,
    /// The kinds that have failed with this one among the nearest in their way.
    hindered: FxHashMap<(KindId, Option<u32>), Vec<KindId>>,
    effort: Effort,
}

/// Fails with the points of the threads that are not proved, or with none if there is no net.
pub fn prove(nets: &StepNets) -> Result<Proof, Vec<Point>> {
    let StepNets { program, watched, .. } = *nets;
    let plain = nets.get(Lighting::OFF).ok_or(Vec::new())?;
    let (mut kinds, mut goals) = (FxHashMap::default(), Vec::new());
    for (place, occupant) in plain.occupants() {
        let kind = *kinds.entry(occupant.kind.clone()).or_insert(place);
        if matches!(&occupant.kind.shape, Shape::Offers(offers) if watched.covers(offers))
            && !plain.meetings_of(place).any(|it| it.1.is_sure && it.1.takes.total() == 1)
        {
            goals.push(kind);
        }
    }
    goals.sort_distinct();
    let (provers, lemmas, listings, proved, hindered) = Default::default();
    let hasty = (plain.meanings.len() > LARGE_NET).then_some(HASTY);
    let (wanted, effort) = (FxHashMap::from_iter([(None, goals.clone())]), EFFORTS[0]);
    let is_wanted = goals.iter().map(|&goal| (goal, None)).collect();
    let mut search = Search {
        program,
        nets,
        plain,
        kinds,
        provers,
        lemmas,
        listings,
        proved,
        wanted,
        is_wanted,
        hindered,
        effort,
    };
    for effort in hasty.into_iter().chain(EFFORTS) {
        search.effort = effort;
        while !search.unproved(&goals, None).is_empty() && search.advance(&goals) {}
    }
    match &search.unproved(&goals, None)[..] {
        [] => Ok(search.finish(&goals)),
        left => {
            let threads = left.iter().filter_map(|&kind| search.plain.occupant(kind));
            Err(threads.map(|occupant| occupant.thread.offers[0]).collect())
        }
    }
}

impl Search<'_> {
    fn unproved(&self, kinds: &[KindId], no_births: Option<u32>) -> Vec<KindId> {
        meter::spend(2 * kinds.len());
        let is_open = |kind: &KindId| !self.proved.contains_key(&(*kind, no_births));
        kinds.iter().copied().filter(is_open).collect()
    }

    /// Proves some more, or says that it cannot.
    fn advance(&mut self, goals: &[KindId]) -> bool {
        if self.directly(goals, None) {
            return true;
        }
        let open = self.unproved(&self.wanted[&None], None);
        let mut scopes: Vec<_> =
            open.iter().flat_map(|&kind| self.addresses(kind)).map(|it| it.1).collect();
        scopes.sort_distinct();
        if scopes.iter().any(|&scope| self.by_induction(scope, Age::Older, None)) {
            return true;
        }
        scopes.into_iter().any(|scope| {
            let waits_there = |&kind: &KindId| self.addresses(kind).iter().any(|it| it.1 == scope);
            let group: Vec<_> = open.iter().copied().filter(waits_there).collect();
            group.iter().for_each(|&kind| self.want(kind, Some(scope)));
            while self.directly(&group, Some(scope))
                || self.by_induction(scope, Age::Younger, Some(scope))
            {}
            self.unproved(&open, None).len() < open.len()
        })
    }

    fn want(&mut self, kind: KindId, no_births: Option<u32>) {
        meter::spend(1);
        if self.is_wanted.insert((kind, no_births)) {
            self.wanted.entry(no_births).or_default().push(kind);
        }
    }

    /// Tries each wanted kind once with no induction, or until the `goals` are proved.
    fn directly(&mut self, goals: &[KindId], no_births: Option<u32>) -> bool {
        let (before, mut next) = (self.lemmas.len(), 0);
        while let Some(&kind) = self.wanted.get(&no_births).and_then(|wanted| wanted.get(next)) {
            next += 1;
            // A goal that is proved may be all that the others lacked.
            let is_rewarding = next > goals.len() && self.lemmas.len() > before;
            if is_rewarding || meter::is_over() {
                break;
            }
            let mut pending = vec![kind];
            while let Some(kind) = pending.pop() {
                if !self.proved.contains_key(&(kind, no_births)) && self.try_kind(kind, no_births) {
                    pending.extend(self.hindered.remove(&(kind, no_births)).into_iter().flatten());
                }
            }
        }
        self.lemmas.len() > before
    }

    fn try_kind(&mut self, kind: KindId, no_births: Option<u32>) -> bool {
        self.lightings(kind).into_iter().take_while(|_| !meter::is_over()).any(|(name, scope)| {
            let (method, subject) =
                (Method { scope, induction: None, no_births }, Subject { kind, name });
            let places = self.try_subject(method, subject, &[]);
            places
                .map(|places| self.record(Lemma { method, subjects: vec![subject], places }))
                .is_some()
        })
    }

    /// Assumes all the open kinds that wait on a name of `scope`, and drops those that then fail.
    fn by_induction(&mut self, scope: u32, age: Age, no_births: Option<u32>) -> bool {
        let method = Method { scope: Some(scope), induction: Some(age), no_births };
        let subject = |kind| {
            let name = self.addresses(kind).into_iter().find(|address| address.1 == scope)?.0;
            Some(Subject { kind, name: Some(name) })
        };
        let open = self.unproved(&self.wanted[&no_births], no_births);
        let mut subjects: Vec<_> = open.into_iter().filter_map(subject).collect();
        let (mut places, mut next) = (Vec::new(), 0);
        while next < subjects.len() {
            match self.try_subject(method, subjects[next], &subjects) {
                Some(more) => {
                    places.extend(more);
                    next += 1;
                }
                None => {
                    subjects.remove(next);
                    (places, next) = (Vec::new(), 0);
                }
            }
        }
        let has_proved = !subjects.is_empty();
        if has_proved {
            self.record(Lemma { method, subjects, places });
        }
        has_proved
    }

    /// The scope of a name, if one of its instances can be lit.
    fn scope_of(&self, kind: KindId, name: usize) -> Option<(u32, u32)> {
        let restriction = self.plain.occupant(kind)?.kind.restrictions[name];
        let binder = &self.program[restriction];
        let is_written =
            binder.kind == BinderKind::Restriction && !self.program.is_invented(restriction);
        (is_written && binder.scope != Scope::TOP).then_some((name as u32, binder.scope.0))
    }

    /// The positions of the channels and of the place that a kind waits on, each with its scope.
    fn addresses(&self, kind: KindId) -> Vec<(u32, u32)> {
        let Some(occupant) = self.plain.occupant(kind) else { return Vec::new() };
        let (program, offers) = (self.program, &occupant.thread.offers);
        let place = program[offers[0]].place;
        let names: Vec<_> = match occupant.kind.shape {
            Shape::Message => {
                [0].into_iter().chain(place.map(|_| occupant.names.len() - 1)).collect()
            }
            Shape::Offers(_) => {
                let variables = offers.iter().filter_map(|&point| program[point].channel());
                variables.chain(place).map(|variable| program.slot(offers[0], variable)).collect()
            }
        };
        names.into_iter().filter_map(|name| self.scope_of(kind, name)).collect()
    }

    /// The names to light for a kind, each with its scope, the likeliest first.
    fn lightings(&self, kind: KindId) -> Vec<(Option<u32>, Option<u32>)> {
        let count = self.plain.occupant(kind).map_or(0, |occupant| occupant.names.len());
        let mut names = self.addresses(kind);
        let position_of_none = if names.is_empty() { 0 } else { usize::MAX };
        for name in (0..count).filter_map(|name| self.scope_of(kind, name)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let lit = names.into_iter().take(MOST_NAMES);
        let mut lightings: Vec<_> = lit.map(|(name, scope)| (Some(name), Some(scope))).collect();
        lightings.insert(position_of_none.min(lightings.len()), (None, None));
        lightings
    }

    /// The proofs of a subject's places. The `group` is assumed at the age of the induction.
    fn try_subject(
        &mut self,
        method: Method,
        subject: Subject,
        group: &[Subject],
    ) -> Option<Vec<PlaceProof>> {
        let births = match method.no_births {
            Some(scope) => {
                self.nets.get(Lighting { scope: Some(Scope(scope)), ages: true })?.births.clone()
            }
            None => Vec::new(),
        };
        let lighting = method.lighting();
        let (prover, kinds) = self
            .provers
            .entry(lighting)
            .or_insert_with(|| {
                let net = self.nets.get(lighting)?;
                let kind = |place| self.kinds.get(&net.occupant(place)?.kind).copied();
                let kinds = net.places().map(kind).collect();
                Some((PlaceProver::new(net), kinds))
            })
            .as_mut()?;
        let (net, kinds) = (Rc::clone(&prover.net), Rc::clone(kinds));
        meter::spend(4 * (net.meetings.len() + kinds.len()));
        let tag =
            |place, subject: &Subject| Some(net.occupant(place)?.names[subject.name? as usize].tag);
        let is_never_stuck = |place: Place| {
            let Some(kind) = kinds[place.index()] else { return false };
            let assumed = group.iter().find(|subject| subject.kind == kind);
            match (method.induction, assumed.and_then(|subject| tag(place, subject))) {
                (Some(Age::Older), Some(Tag::Older)) => true,
                (Some(Age::Younger), Some(Tag::Near | Tag::Other)) => true,
                _ => self.proved.contains_key(&(kind, method.no_births)),
            }
        };
        let never_stuck: Vec<_> = net.places().map(is_never_stuck).collect();
        let allowed: Vec<_> =
            net.meetings.iter().map(|it| births.binary_search(&it.kind).is_err()).collect();
        let rules = Rules { net: &net, allowed: &allowed, never_stuck: &never_stuck };
        let is_free = |place| {
            net.meetings_of(place)
                .any(|(at, it)| allowed[at] && it.is_sure && it.takes.total() == 1)
        };

        let mut proofs = Vec::new();
        for place in net
            .places()
            .filter(|&place| kinds[place.index()] == Some(subject.kind) && !is_free(place))
        {
            match tag(place, &subject) {
                None | Some(Tag::Lit) => {}
                Some(Tag::Private(_)) => return None,
                Some(_) => continue,
            }
            match prover.prove((method, place), &rules, self.effort, &mut self.listings) {
                Ok(proof) => proofs.push(proof),
                Err(in_the_way) => {
                    let hard = prover.hard_markings.get(&place).cloned();
                    let waiting = |place: Place| {
                        kinds[place.index()]
                            .filter(|_| !net.lasting[place.index()] && !is_free(place))
                    };
                    for kind in in_the_way.iter().copied().filter_map(waiting) {
                        self.want(kind, method.no_births);
                    }
                    if !self.effort.is_hasty {
                        return None;
                    }
                    let in_the_way: FxHashSet<_> = in_the_way.into_iter().collect();
                    let behind = net.behind(place).filter(|it| in_the_way.contains(it));
                    let behind: Vec<_> =
                        behind.filter(|&it| waiting(it).is_some()).take(NEAR).collect();
                    let is_marked =
                        |it: &&Place| hard.as_ref().is_none_or(|hard| hard.at(**it) > 0);
                    let nearest = behind
                        .iter()
                        .take(NEAREST)
                        .chain(behind.iter().filter(is_marked).take(NEAREST));
                    for kind in nearest.filter_map(|&place| waiting(place)) {
                        let hindered = self.hindered.entry((kind, method.no_births)).or_default();
                        if !hindered.contains(&subject.kind) {
                            hindered.push(subject.kind);
                        }
                    }
                    return None;
                }
            }
        }
        Some(proofs)
    }

    fn record(&mut self, lemma: Lemma) {
        let no_births = lemma.method.no_births;
        let kinds = self.provers[&lemma.method.lighting()].as_ref().map(|prover| &prover.1);
        let earlier = |place: Place| self.proved.get(&(kinds?[place.index()]?, no_births)).copied();
        let used = lemma.places.iter().flat_map(relied_on).filter_map(earlier).collect();
        for subject in &lemma.subjects {
            for key in [(subject.kind, no_births), (subject.kind, None)] {
                self.proved.entry(key).or_insert(self.lemmas.len());
            }
        }
        self.lemmas.push((lemma, used));
    }

    /// Keeps only the lemmas and the listings that the goals need.
    fn finish(self, goals: &[KindId]) -> Proof {
        let mut needed: FxHashSet<_> =
            goals.iter().map(|&goal| self.proved[&(goal, None)]).collect();
        let mut proof = Proof::default();
        let mut numbers = FxHashMap::default();
        for (index, (mut lemma, used)) in self.lemmas.into_iter().enumerate().rev() {
            if !needed.contains(&index) {
                continue;
            }
            needed.extend(used);
            for place in &mut lemma.places {
                if let Cases::Listing(index) = &mut place.cases {
                    *index = *numbers.entry(*index).or_insert_with(|| {
                        proof.listings.push(self.listings[*index as usize].clone());
                        proof.listings.len() as u32 - 1
                    });
                }
            }
            proof.lemmas.push(lemma);
        }
        proof.lemmas.reverse();
        proof
    }
}
