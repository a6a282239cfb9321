//! Makes a place of each abstract thread, and transitions of each meeting.

use super::known_invariant::{Balance, KnownInvariant, KnownInvariants, settled};
use super::launch::{LaunchOutcome, Launcher};
use super::lights::Spotlight;
use super::net::{Meaning, Parties, Release, SpotlightNet, Step};
use super::objective::{Gain, Objective};
use super::question::Question;
use super::threads::{Ambient, Descent, Location, Name, Thread};
use crate::meter;
use crate::nets::{Net, Place, Tokens, Transition};
use crate::program::{Point, Program, StepKind};
use crate::properties::Claim;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;

/// The most names and arcs that a net may have.
const LARGEST_NET: usize = 3_000_000;
/// One step may raise this many `z`, each of which doubles its transitions.
const MOST_FLAGS: usize = 4;
/// Up to this many threads at a point, a dissolved ambient lets out no more than it can hold.
const MOST_RELEASED: u64 = 16;

/// Threads that can take a step together.
#[derive(Clone, Default)]
pub struct Meeting {
    pub parties: Parties,
    /// The tokens of the ambients that it needs, whether or not they are parties.
    pub ambients: SmallVec<[(Place, Fate); 2]>,
    /// The ambients in whose history it counts.
    pub witnesses: SmallVec<[Location; 3]>,
}

#[derive(Clone, Copy)]
pub enum Fate {
    Stays,
    MovesTo(Location),
    DissolvesInto(Location),
}

impl Meeting {
    pub fn of(parties: &[(Place, Point)]) -> Self {
        Self { parties: parties.into(), ..Self::default() }
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.parties.iter().map(|party| party.0).chain(self.ambients.iter().map(|token| token.0))
    }

    fn kind(&self) -> StepKind {
        self.parties.iter().map(|party| party.1).collect()
    }
}

/// What a token adds to the value and to the known equalities.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Facts {
    weight: Gain,
    balance: Balance,
    /// For a place that all such outputs share: the channel and the message, and their descent.
    message: Option<(Vec<Name>, Descent)>,
}

fn flag(number: usize, raised: bool) -> Place {
    Place(1 + 2 * number as u32 + u32::from(raised))
}

pub struct Builder<'a> {
    pub program: &'a Program,
    pub invariants: KnownInvariants<'a>,
    pub result: SpotlightNet,
    launcher: Launcher<'a>,
    objective: Objective<'a>,
    /// For each place.
    facts: Vec<Facts>,
    /// For each light.
    unlit: Vec<Place>,
    messages: FxHashMap<Facts, Place>,
    releases: FxHashMap<Release, Place>,
    known: FxHashSet<(Transition, StepKind)>,
    size: usize,
}

impl<'a> Builder<'a> {
    /// With the places of the start, and no transition.
    pub fn new(
        program: &'a Program,
        claim: &'a Claim,
        question: Question,
        spotlight: Spotlight,
        invariants: &'a [KnownInvariant<'a>],
    ) -> Option<Self> {
        let objective = Objective::new(program, claim, question, spotlight)?;
        let (transitions, initial, target) = Default::default();
        let (bound, natural, birth) = (objective.bound, objective.natural, objective.birth);
        let net = Net { places: 0, transitions, initial, target, value: 0, bound, natural };
        let (meanings, steps, places) = Default::default();
        let (facts, unlit, messages, releases, known) = Default::default();
        meter::spend(10 * program.points.len());
        // A net that is the system itself has nothing to learn.
        let is_exact = program.has_only_top_names() && !program.calculus.is_nested();
        let invariants = if is_exact { &[] } else { invariants };
        let mut builder = Self {
            program,
            invariants: KnownInvariants::new(program, spotlight, invariants),
            result: SpotlightNet { net, question, spotlight, birth, meanings, steps, places },
            launcher: Launcher::new(program, spotlight),
            objective,
            facts,
            unlit,
            messages,
            releases,
            known,
            size: 0,
        };
        builder.start()?;
        Some(builder)
    }

    fn add_place(&mut self, meaning: Meaning, facts: Facts) -> Place {
        self.result.meanings.push(meaning);
        self.facts.push(facts);
        Place(self.facts.len() as u32 - 1)
    }

    fn start(&mut self) -> Option<()> {
        let (first, mut initial) =
            (self.add_place(Meaning::Unlit(0), Facts::default()), Vec::new());
        for (number, weight) in self.objective.flags.clone().into_iter().enumerate() {
            initial.push(self.add_place(Meaning::Flag(number, false), Facts::default()));
            self.add_place(Meaning::Flag(number, true), Facts { weight, ..Facts::default() });
        }
        for tally in self.objective.tallies.clone() {
            let meaning = tally.goal.map_or(Meaning::Subject, Meaning::Tally);
            let least = Tokens::of(self.add_place(meaning, Facts::default()), tally.least);
            self.result.net.target = self.result.net.target.plus(&least);
        }
        for light in 0..self.result.spotlight.lights().count() {
            let place = match light {
                0 => first,
                _ => self.add_place(Meaning::Unlit(light), Facts::default()),
            };
            self.unlit.push(place);
            initial.push(place);
        }
        let outcome = self.launcher.start()?;
        for thread in &outcome.threads {
            initial.push(self.place(thread)?);
        }
        let weights = initial.iter().map(|place| self.facts[place.index()].weight);
        let gain = weights.sum::<Gain>().plus(1, self.objective.on_launch(&outcome));
        let start = self.transition(Tokens::default(), initial.into_iter().collect(), gain)?;
        (self.result.net.initial, self.result.net.value) = (start.gives, start.gain);
        Some(())
    }

    /// With the arcs that keep the tallies, which are the places of the target. `None` if one is too heavy.
    fn transition(&self, mut takes: Tokens, mut gives: Tokens, gain: Gain) -> Option<Transition> {
        for (place, &change) in self.result.net.target.places().zip(&gain.0[1..]) {
            let side = if change < 0 { &mut takes } else { &mut gives };
            *side = side.plus(&Tokens::of(place, u16::try_from(change.abs()).ok()?.into()));
        }
        Some(Transition { takes, gives, gain: gain.0[0] })
    }

    /// Without shared places for messages, n senders and m receivers would make n × m transitions.
    fn message(&self, thread: &Thread) -> Option<(Vec<Name>, Descent)> {
        if self.program.calculus.is_nested() {
            return None;
        }
        let variables = self
            .program
            .bare_message(&thread.offers)
            .filter(|_| !self.objective.names(thread.offers[0]))?;
        let names: Vec<_> = variables.map(|name| thread.value(self.program, name)).collect();
        names.iter().all(|name| name.is_unique()).then_some((names, thread.descent))
    }

    fn facts_of(&self, thread: &Thread) -> Facts {
        Facts {
            weight: self.objective.weight(thread),
            balance: self.invariants.balance(thread),
            message: self.message(thread),
        }
    }

    /// `None` if the thread never occurs.
    fn place(&mut self, thread: &Thread) -> Option<Place> {
        if let Some(&known) = self.result.places.get(thread) {
            return known;
        }
        let thread = Rc::new(thread.clone());
        meter::spend(60);
        self.size += 20 + thread.offers.len() + thread.environment.len();
        let place = self.invariants.allow_thread(&thread).then(|| {
            let facts = self.facts_of(&thread);
            let place = self.messages.get(&facts).copied().unwrap_or_else(|| {
                let place = self.add_place(Meaning::Threads(Vec::new()), facts.clone());
                if facts.message.is_some() {
                    self.messages.insert(facts, place);
                }
                place
            });
            if let Meaning::Threads(threads) = &mut self.result.meanings[place.index()] {
                threads.push(Rc::clone(&thread));
            }
            place
        });
        self.result.places.insert(thread, place);
        place
    }

    fn thread(&self, place: Place) -> Rc<Thread> {
        Rc::clone(&self.result.threads(place)[0])
    }

    /// The same thread somewhere else. `None` if it never stands there.
    fn moved(&mut self, thread: &Thread, location: Location) -> Option<Place> {
        let is_inside_itself = thread.marker.is_unique()
            && location.is_some()
            && thread.ambient(self.program) == location;
        if is_inside_itself { None } else { self.place(&Thread { location, ..thread.clone() }) }
    }

    /// Adds the transitions of a meeting. `None` if the net is too large, or if the meter is over.
    pub fn step(&mut self, meeting: &Meeting) -> Option<()> {
        meter::spend(20);
        let (parties, kind) = (&meeting.parties, meeting.kind());
        let is_shared = parties.iter().any(|party| self.facts[party.0.index()].message.is_some());
        if !is_shared && !self.invariants.allow_step(&kind) {
            return (!meter::is_over()).then_some(());
        }
        let threads: Vec<_> = parties.iter().map(|party| self.thread(party.0)).collect();
        let party = |index: usize| Some((&**threads.get(index)?, kind[index]));
        let candidates = |variable| self.invariants.candidates(variable);
        let take = |index: usize| {
            let partner = if index == 0 { party(1) } else { None };
            Some((index, self.launcher.take(party(index)?, partner, &candidates)?))
        };
        let actors = (0..kind.len()).filter(|&index| !self.program[kind[index]].is_ambient());
        let launches: SmallVec<[_; 2]> = actors.map(take).collect::<Option<_>>()?;
        let (actor, firsts) = &launches[0];
        for first in firsts {
            let Some((partner, seconds)) = launches.get(1) else {
                self.transitions(meeting, &[(*actor, first)])?;
                continue;
            };
            for second in seconds {
                if first.light.is_none() || first.light != second.light {
                    self.transitions(meeting, &[(*actor, first), (*partner, second)])?;
                }
            }
        }
        Some(())
    }

    /// Adds one outcome of a step, unless the invariants rule it out. `launches` has the position
    /// of each party that is no ambient, with what it starts.
    fn transitions(
        &mut self,
        meeting: &Meeting,
        launches: &[(usize, &LaunchOutcome)],
    ) -> Option<()> {
        if self.size > LARGEST_NET || meter::is_over() {
            return None;
        }
        let (parties, kind) = (&meeting.parties, meeting.kind());
        let outcomes = || launches.iter().map(|launch| launch.1);
        let launched = || outcomes().flat_map(|outcome| &outcome.threads);
        let actors = || launches.iter().map(|launch| parties[launch.0]);
        let consumed = actors().filter(|party| !self.program[party.1].resource);
        let dissolved =
            meeting.ambients.iter().filter(|token| matches!(token.1, Fate::DissolvesInto(_)));
        let lost = consumed.map(|party| party.0).chain(dissolved.map(|token| token.0));
        let lost = lost.flat_map(|place| &self.facts[place.index()].balance);
        let lost = lost.map(|term| (term.0, -term.1));
        let gained = launched().flat_map(|thread| self.invariants.balance(thread));
        let born = outcomes().flat_map(|outcome| self.invariants.births(outcome));
        meter::spend(100 + 20 * launched().count());
        if !settled(lost.chain(gained).chain(born).collect()).is_empty() {
            return Some(());
        }
        let Some((gives, step)) = self.results(meeting, launches) else { return Some(()) };
        let unlit = outcomes().filter_map(|outcome| Some(self.unlit[outcome.light?]));
        let ambients = meeting.ambients.iter().map(|token| token.0);
        let takes: Vec<_> = actors().map(|party| party.0).chain(ambients).chain(unlit).collect();
        let used = parties.iter().map(|party| &*self.result.threads(party.0)[0]);
        let (steps, flags) =
            self.objective.on_step(&kind, used.chain(launched()), &meeting.witnesses);
        let extra = outcomes().map(|outcome| self.objective.on_launch(outcome)).sum::<Gain>();
        if flags.len() > MOST_FLAGS {
            return None;
        }
        let flags = flags.to_vec();
        for raised in 0..1 << flags.len() {
            let before =
                flags.iter().enumerate().map(|(bit, &number)| flag(number, raised >> bit & 1 == 1));
            let after = flags.iter().map(|&number| flag(number, true));
            let takes = takes.iter().copied().chain(before).collect();
            let gives = gives.iter().copied().chain(after).collect();
            self.add(takes, gives, extra.plus(1, steps), &step)?;
        }
        Some(())
    }

    /// The tokens that one outcome of a step leaves. `None` if one of them never occurs.
    fn results(
        &mut self,
        Meeting { parties, ambients, .. }: &Meeting,
        launches: &[(usize, &LaunchOutcome)],
    ) -> Option<(Vec<Place>, Step)> {
        let heirs = parties.iter().map(|_| None).collect();
        let (mut gives, mut step) =
            (Vec::new(), Step { parties: parties.clone(), lights: [None; 2], heirs });
        for &(index, outcome) in launches {
            // What `merge-` launches goes straight to the ambient that is left.
            let merged = ambients.iter().find_map(|token| match token.1 {
                Fate::DissolvesInto(heir) if index == 1 => Some(heir),
                _ => None,
            });
            let place = |(position, thread)| match merged {
                Some(heir) if position < outcome.outermost => self.moved(thread, heir),
                _ => self.place(thread),
            };
            let places = outcome.threads.iter().enumerate().map(place);
            let places: Vec<_> = places.collect::<Option<_>>()?;
            if let [heir] = places[..] {
                step.heirs[index] = Some(heir);
            }
            if let Some(light) = outcome.light {
                step.lights[light] = Some(index);
            }
            gives.extend(places);
            if self.program[parties[index].1].resource {
                gives.push(parties[index].0);
            }
        }
        for &(place, fate) in ambients {
            let thread = self.thread(place);
            match fate {
                Fate::Stays => gives.push(place),
                Fate::MovesTo(location) => {
                    gives.push(self.moved(&thread, location)?);
                    if parties[0].0 == place {
                        step.heirs[0] = gives.last().copied();
                    }
                }
                Fate::DissolvesInto(heir) => {
                    gives.extend(self.release(thread.ambient(self.program)?, heir))
                }
            }
        }
        Some((gives, step))
    }

    /// How many threads at `point` the dissolving of one ambient lets out, if they are counted.
    /// Those of a unique ambient need not be, since they are all that stands in it.
    fn released(&self, dissolved: Ambient, point: Point) -> Option<u64> {
        let most = self.invariants.most_inside(Some(dissolved), point);
        (!dissolved.tag.is_unique() && most <= MOST_RELEASED).then_some(most)
    }

    /// The tokens that let the contents of an ambient follow into its heir.
    fn release(&mut self, dissolved: Ambient, heir: Location) -> Vec<Place> {
        if heir == Some(dissolved) {
            return Vec::new();
        }
        let (mut tokens, points) = (Vec::new(), self.invariants.points_inside(dissolved));
        let mut has_uncounted = points.is_none();
        for point in points.into_iter().flatten() {
            meter::spend(10);
            match self.released(dissolved, point) {
                Some(most) => tokens.extend((0..most).map(|_| Some(point))),
                None => has_uncounted = true,
            }
        }
        if has_uncounted {
            tokens.push(None);
        }
        let place = |point| {
            let release = Release { dissolved, heir, point };
            self.releases.get(&release).copied().unwrap_or_else(|| {
                let place = self.add_place(Meaning::Release(release), Facts::default());
                self.size += 20;
                self.releases.insert(release, place);
                place
            })
        };
        tokens.into_iter().map(place).collect()
    }

    /// Adds the transition by which a thread leaves a dissolved ambient, if `token` is the one for it.
    pub fn follow(&mut self, place: Place, (token, release): (Place, Release)) -> Option<()> {
        if self.size > LARGEST_NET || meter::is_over() {
            return None;
        }
        let thread = self.thread(place);
        let point = thread.offers[0];
        if release.point != self.released(release.dissolved, point).map(|_| point) {
            return Some(());
        }
        let Some(moved) = self.moved(&thread, release.heir) else { return Some(()) };
        meter::spend(100);
        let gives = if release.point.is_some() { &[moved][..] } else { &[moved, token] };
        let (takes, gives) = (Tokens::from_iter([place, token]), gives.iter().copied().collect());
        self.add(takes, gives, Gain::default(), &Step::default())
    }

    /// Adds a transition, unless it is known. It gains `extra` besides what its tokens weigh.
    fn add(&mut self, takes: Tokens, gives: Tokens, extra: Gain, step: &Step) -> Option<()> {
        let weigh = |tokens: &Tokens| {
            tokens.entries().iter().fold(Gain::default(), |sum, &(place, count)| {
                sum.plus(count.into(), self.facts[place.index()].weight)
            })
        };
        let gain = extra.plus(1, weigh(&gives)).plus(-1, weigh(&takes));
        let transition = self.transition(takes, gives, gain)?;
        let kind = step.parties.iter().map(|party| party.1).collect();
        if self.known.insert((transition.clone(), kind)) {
            self.size += 20 + transition.size();
            self.result.net.transitions.push(transition);
            self.result.steps.push(step.clone());
        }
        Some(())
    }
}
