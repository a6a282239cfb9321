//! Finds the places and the meetings: first those before an instance is lit, then the rest.
//!
//! A replication is one place here. Its loop always holds one message, so its resource acts alone.

use super::births::{self, PRIVATE, Time, private_tags, retag};
use super::{Kind, Lighting, Meaning, Meeting, Occupant, Shape, StepNet, UNLIT};
use crate::meter;
use crate::nets::spotlight::{
    KnownInvariant, KnownInvariants, Launcher, Name, Spotlight, Tag, Thread,
};
use crate::nets::{Net, Place, Tokens, Transition};
use crate::program::{Action, Operand, Pattern, Point, Program, StepKind, Variable};
use crate::properties::kinds::NeverStuck;
use crate::sorted::SortDistinct;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// The most names and arcs that a net may have, which bounds its memory.
const LARGEST_NET: usize = 1_000_000;

/// Those that may take a step together.
#[derive(Clone)]
struct Parties {
    threads: SmallVec<[(Place, Point); 2]>,
    /// For a sure step with the context, what it must have been sent. It answers with new names.
    sent: Option<Tokens>,
}

/// A channel, a place of D-π, a length, and whether it is that of an input.
type Port = (Name, Option<Name>, usize, bool);

struct Builder<'a> {
    program: &'a Program,
    watched: &'a NeverStuck,
    lighting: Lighting,
    launcher: Launcher<'a>,
    invariants: KnownInvariants<'a>,
    /// Whether a name can be kept outside all threads: by the context, or in a seal.
    has_stores: bool,
    meanings: Vec<Meaning>,
    places: FxHashMap<(Shape, SmallVec<[Name; 4]>, Tag), Place>,
    known: FxHashMap<Name, Place>,
    ports: FxHashMap<Port, Vec<(Place, Point)>>,
    /// How many places have had their steps listed.
    explored: usize,
    parties: Vec<Parties>,
    transitions: Vec<Transition>,
    seen: FxHashSet<Transition>,
    births: Vec<StepKind>,
    size: usize,
}

/// `None` if the net is too large, or if the meter is over. The calculus must have no ambients.
pub fn build(
    program: &Program,
    watched: &NeverStuck,
    lighting: Lighting,
    invariants: &[KnownInvariant],
) -> Option<StepNet> {
    let spotlight = Spotlight::on(lighting.scope);
    let (places, known, ports, parties, transitions, seen, births) = Default::default();
    meter::spend(10 * program.points.len());
    let mut builder = Builder {
        program,
        watched,
        lighting,
        launcher: Launcher::new(program, spotlight),
        invariants: KnownInvariants::new(program, spotlight, invariants),
        has_stores: program.points.iter().any(|code| !code.is_thread()),
        meanings: vec![Meaning::Unlit],
        places,
        known,
        ports,
        explored: 0,
        parties,
        transitions,
        seen,
        births,
        size: 0,
    };
    let start = builder.launcher.start()?.threads;
    let mut initial = builder.places_of(&start)?;
    if lighting.scope.is_some() {
        initial.push(UNLIT);
        builder.saturate(Time::Before)?;
        for parties in builder.parties.clone() {
            builder.meet(&parties, Time::During)?;
        }
    }
    let meetings = builder.saturate(Time::After)?;
    (!meter::is_over()).then(|| builder.finish(initial.into_iter().collect(), meetings))
}

impl Builder<'_> {
    fn finish(mut self, initial: Tokens, meetings: Vec<Meeting>) -> StepNet {
        let places = self.meanings.len();
        let (mut lasting, mut takers) = (vec![true; places], vec![Vec::new(); places]);
        for Transition { takes, gives, .. } in &self.transitions {
            for &(place, count) in takes.entries() {
                lasting[place.index()] &= gives.at(place) >= count;
            }
        }
        for (index, meeting) in meetings.iter().enumerate() {
            meeting.takes.places().for_each(|place| takers[place.index()].push(index));
        }
        self.births.sort_distinct();
        let transitions = self.transitions;
        StepNet {
            net: Net {
                places,
                transitions,
                initial,
                value: 0,
                bound: 0,
                target: Tokens::default(),
                natural: true,
            },
            meanings: self.meanings,
            lasting,
            meetings,
            takers,
            births: self.births,
        }
    }

    /// Takes every step at `time`, and those of the places that this adds.
    fn saturate(&mut self, time: Time) -> Option<Vec<Meeting>> {
        let (mut meetings, mut next) = (Vec::new(), 0);
        loop {
            while self.explored < self.meanings.len() {
                self.explored += 1;
                self.explore(Place(self.explored as u32 - 1));
            }
            let Some(parties) = self.parties.get(next).cloned() else { return Some(meetings) };
            let meeting = self.meet(&parties, time)?;
            if !meeting.outcomes.is_empty() {
                meetings.push(meeting);
            }
            next += 1;
        }
    }

    fn occupant(&self, place: Place) -> &Occupant {
        match &self.meanings[place.index()] {
            Meaning::Threads(occupant) => occupant,
            _ => unreachable!("only threads take steps"),
        }
    }

    /// `None` if one of the threads never occurs.
    fn places_of(&mut self, threads: &[Thread]) -> Option<Vec<Place>> {
        if !threads.iter().all(|thread| self.invariants.allow_thread(thread)) {
            return None;
        }
        let program = self.program;
        let is_loop = |point: Point| program[point].auxiliary && program[point].is_output();
        let kept = threads.iter().filter(|thread| !is_loop(thread.offers[0]));
        Some(kept.map(|thread| self.place(thread)).collect())
    }

    /// The variables of a message that acts as any other with the same names does.
    fn plain_message(&self, thread: &Thread) -> Option<Vec<Variable>> {
        let variables: Vec<_> = self.program.bare_message(&thread.offers)?.collect();
        // A receiver can tell that a variable which comes twice holds one name.
        let mut distinct = variables.clone();
        distinct.sort_distinct();
        let is_plain = distinct.len() == variables.len() && !self.watched.covers(&thread.offers);
        is_plain.then_some(variables)
    }

    fn place(&mut self, thread: &Thread) -> Place {
        meter::spend(30 + 3 * thread.environment.len());
        let (shape, names): (_, SmallVec<_>) = match self.plain_message(thread) {
            Some(variables) => {
                let names = variables.iter().map(|&variable| thread.value(self.program, variable));
                (Shape::Message, names.collect())
            }
            None => (Shape::Offers(thread.offers.clone()), thread.environment.clone()),
        };
        *self.places.entry((shape.clone(), names.clone(), thread.marker)).or_insert_with(|| {
            self.size += 20 + thread.offers.len() + names.len();
            let restrictions = names.iter().map(|name| name.restriction).collect();
            let kind = Kind { shape, restrictions };
            self.meanings.push(Meaning::Threads(Occupant { thread: thread.clone(), kind, names }));
            Place(self.meanings.len() as u32 - 1)
        })
    }

    /// The tokens that show that the context knows those of `names` that it does not start with.
    fn knowledge(&mut self, names: impl Iterator<Item = Name>) -> Vec<Option<Place>> {
        let program = self.program;
        let is_public = |name: &Name| {
            let mut public = program.context.iter().flat_map(|context| &context.public);
            program.is_invented(name.restriction) || public.any(|&own| own == name.restriction)
        };
        let mut place = |name: Name| {
            *self.known.entry(name).or_insert_with(|| {
                self.meanings.push(Meaning::Known);
                Place(self.meanings.len() as u32 - 1)
            })
        };
        let others = names.filter(|name| !is_public(name));
        others.map(|name| name.is_unique().then(|| place(name))).collect()
    }

    /// Lists the steps of a place: alone, with the context, and with the places before it.
    fn explore(&mut self, place: Place) {
        let Meaning::Threads(Occupant { thread, .. }) = &self.meanings[place.index()] else {
            return;
        };
        let (program, thread) = (self.program, thread.clone());
        for &point in &thread.offers {
            let (code, alone) = (&program[point], smallvec![(place, point)]);
            let Some(channel) = code.channel().filter(|_| !code.auxiliary) else {
                if code.is_solitary() || code.auxiliary {
                    self.parties.push(Parties { threads: alone, sent: None });
                }
                continue;
            };
            let (channel, site) = (thread.value(program, channel), thread.place(program));
            let address = || [channel].into_iter().chain(site);
            if address().any(|name| name.tag == PRIVATE) {
                continue;
            }
            if address().all(|name| self.invariants.may_know(name.restriction)) {
                let sent: Option<Tokens> = self.knowledge(address()).into_iter().collect();
                if sent.is_some() && code.pattern.is_empty() {
                    self.parties.push(Parties { threads: alone.clone(), sent });
                }
                self.parties.push(Parties { threads: alone, sent: None });
            }
            let port = |is_input| (channel, site, code.arity(), is_input);
            for &other in self.ports.get(&port(!code.is_input())).into_iter().flatten() {
                let (input, output) =
                    if code.is_input() { ((place, point), other) } else { (other, (place, point)) };
                self.parties.push(Parties { threads: smallvec![input, output], sent: None });
                self.size += 4;
            }
            self.ports.entry(port(code.is_input())).or_default().push((place, point));
        }
    }

    /// Whether any threads at these places can take the step.
    fn is_sure(&self, parties: &Parties) -> bool {
        let (program, (place, point)) = (self.program, parties.threads[0]);
        let (code, thread) = (&program[point], &self.occupant(place).thread);
        if parties.threads.len() == 1 {
            let is_case = matches!(code.action, Action::Case { .. });
            return parties.sent.is_some() || code.auxiliary || (code.is_solitary() && !is_case);
        }
        let is_unique = |variable: Variable| thread.value(program, variable).is_unique();
        let is_decided = |pattern: &Pattern| match *pattern {
            Pattern::Bind(_) => true,
            Pattern::Equal(Operand::Held(variable)) => is_unique(variable),
            _ => false,
        };
        code.channel().into_iter().chain(code.place).all(is_unique)
            && code.pattern.iter().all(is_decided)
    }

    /// Adds the transitions of a step at `time`.
    fn meet(&mut self, parties: &Parties, time: Time) -> Option<Meeting> {
        meter::spend(100);
        if self.size > LARGEST_NET || meter::is_over() {
            return None;
        }
        let program = self.program;
        let is_message = |place| self.occupant(place).kind.shape == Shape::Message;
        let written = parties.threads.iter().filter(|party| !is_message(party.0));
        let kind: StepKind = written.map(|party| party.1).collect();
        let read: Vec<_> = parties.sent.iter().flat_map(Tokens::places).collect();
        let takes: Tokens =
            parties.threads.iter().map(|party| party.0).chain(read.clone()).collect();
        let is_sure = self.is_sure(parties);
        let mut meeting = Meeting { takes, kind, is_sure, outcomes: Vec::new() };
        let (place, first) = parties.threads[0];
        let is_whole = meeting.kind.len() == parties.threads.len() && !program[first].auxiliary;
        if is_whole && !self.invariants.allow_step(&meeting.kind) {
            return Some(meeting);
        }

        let mut kept = read;
        if program[first].resource {
            kept.push(place);
        }
        if program[first].is_output() {
            let thread = self.occupant(place).thread.clone();
            let sent = program[first].message().iter().map(|&sent| thread.value(program, sent));
            kept.extend(self.knowledge(sent).into_iter().flatten());
        }
        for (mut threads, instances) in self.launches(parties, time)? {
            let may_wait =
                |holder: &Thread| self.lighting.ages && !program[holder.offers[0]].resource;
            let born = match self.has_stores {
                true => instances,
                false => births::born(&mut threads, &instances, may_wait),
            };
            if !born.is_empty() {
                self.births.push(meeting.kind.clone());
            }
            for threads in births::tagged(&threads, &born, self.lighting, time) {
                let Some(launched) = self.places_of(&threads) else { continue };
                let gives: Tokens = launched.into_iter().chain(kept.iter().copied()).collect();
                let is_early = time == Time::Before && self.lighting.ages && !born.is_empty();
                self.add(&meeting.takes, &gives, (is_early || time == Time::During, is_early));
                meeting.outcomes.push(gives);
            }
        }
        meeting.outcomes.sort_distinct();
        Some(meeting)
    }

    /// `unlit` says whether the transition takes that token, and whether it gives it back.
    fn add(&mut self, takes: &Tokens, gives: &Tokens, unlit: (bool, bool)) {
        let with = |tokens: &Tokens, has_unlit: bool| match has_unlit {
            true => tokens.exchange(&Tokens::default(), &[UNLIT].into_iter().collect()),
            false => tokens.clone(),
        };
        let transition =
            Transition { takes: with(takes, unlit.0), gives: with(gives, unlit.1), gain: 0 };
        self.size += 20 + transition.size();
        if self.seen.insert(transition.clone()) {
            self.transitions.push(transition);
        }
    }

    /// The threads that a step can launch, each time with the instances that are not yet born.
    fn launches(&self, parties: &Parties, time: Time) -> Option<Vec<(Vec<Thread>, Vec<Tag>)>> {
        let (program, mut instances, mut threads) = (self.program, Vec::new(), Vec::new());
        for (party, &(place, point)) in parties.threads.iter().enumerate() {
            let (mut thread, (own, new)) =
                (self.occupant(place).thread.clone(), private_tags(party));
            if births::carries(&thread, PRIVATE) {
                retag(&mut thread, PRIVATE, own);
                instances.push(own);
            }
            let code = &program[point];
            if (code.resource || code.renews)
                && self.lighting.scope == Some(program[code.launch].scope)
            {
                instances.push(new);
            }
            threads.push((thread, point));
        }
        let candidates = |variable| self.candidates(variable, parties.sent.is_some(), time);
        let party = |index: usize| threads.get(index).map(|(thread, point)| (thread, *point));
        let take = |index: usize, partner| {
            self.launcher.take_as(party(index)?, partner, &candidates, Some(private_tags(index).1))
        };
        let seconds = match party(1) {
            Some(_) => take(1, None)?.into_iter().map(|outcome| outcome.threads).collect(),
            None => vec![Vec::new()],
        };
        let firsts = take(0, party(1))?;
        meter::spend(40 * firsts.len() * seconds.len());
        let both = firsts.iter().flat_map(|first| {
            seconds.iter().map(|second| ([&first.threads[..], second].concat(), instances.clone()))
        });
        Some(both.collect())
    }

    /// The names that a variable may receive from the context, or out of a seal.
    fn candidates(&self, variable: Variable, is_invented: bool, time: Time) -> Vec<Name> {
        if let Some(context) = self.program.context.as_ref().filter(|_| is_invented) {
            return vec![Name { restriction: context.invented, tag: Tag::Other }];
        }
        let mut names = Vec::new();
        for name in self.invariants.candidates(variable) {
            let has_age = self.lighting.ages && name.tag == Tag::Lit;
            if has_age {
                names.push(Name { tag: Tag::Older, ..name });
            }
            if time == Time::After || matches!(name.tag, Tag::Top | Tag::Other) {
                names.push(name);
            }
        }
        names
    }
}
