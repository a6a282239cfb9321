//! Finds the places and transitions of a spotlight net, from the start onwards.

use super::known_invariant::{Balance, KnownInvariants, settled};
use super::launch::{LaunchOutcome, Launcher};
use super::objective::{Gain, Objective};
use super::{KnownInvariant, Name, Question, Spotlight, Tag, Thread};
use crate::meter;
use crate::nets::{Net, Place, Tokens, Transition};
use crate::program::{Point, Program, StepKind};
use crate::properties::Claim;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// The most names and arcs that a net may have.
const LARGEST_NET: usize = 3_000_000;
/// One step may raise this many `z`, each of which doubles its transitions.
const MOST_FLAGS: usize = 4;

pub struct SpotlightNet {
    pub net: Net,
    pub question: Question,
    pub spotlight: Spotlight,
    /// What the value gains when the subject is made.
    pub birth: i64,
    /// For each place.
    pub meanings: Vec<Meaning>,
    /// For each transition.
    pub steps: Vec<Step>,
    /// `None` for a thread that never occurs.
    places: FxHashMap<Rc<Thread>, Option<Place>>,
}

pub enum Meaning {
    /// One thread, or several outputs with no continuation that nothing tells apart.
    Threads(Vec<Rc<Thread>>),
    /// No instance is lit yet.
    Unlit,
    /// Whether the `z` with this number is 1.
    Flag(usize, bool),
    /// The sum of the question's goal at this position.
    Tally(usize),
}

pub struct Step {
    /// In the order of its kind.
    pub parties: SmallVec<[(Place, Point); 2]>,
    /// The party that starts the lit instance.
    pub lights: Option<usize>,
    /// For each party, the thread that it launches, if that is just one.
    pub heirs: SmallVec<[Option<Place>; 2]>,
}

impl SpotlightNet {
    /// `None` if the net is too large, or if the meter is over.
    pub fn new(
        program: &Program,
        claim: &Claim,
        question: Question,
        spotlight: Spotlight,
        invariants: &[KnownInvariant],
    ) -> Option<Self> {
        let objective = Objective::new(program, claim, question)?;
        let (transitions, initial, target) = Default::default();
        let net = Net {
            places: 0,
            transitions,
            initial,
            target,
            value: 0,
            bound: objective.bound,
            natural: objective.natural,
        };
        let (meanings, steps, places) = Default::default();
        let (facts, messages, ports, known) = Default::default();
        meter::spend(10 * program.points.len());
        let mut builder = Builder {
            program,
            launcher: Launcher::new(program, spotlight),
            // A net that is the system itself has nothing to learn.
            invariants: KnownInvariants::new(
                program,
                spotlight,
                if program.has_only_top_names() { &[] } else { invariants },
            ),
            result: Self {
                net,
                question,
                spotlight,
                birth: objective.birth,
                meanings,
                steps,
                places,
            },
            objective,
            facts,
            messages,
            ports,
            known,
            size: 0,
        };
        builder.start()?;
        let mut next = 0;
        while next < builder.result.meanings.len() {
            builder.explore(Place(next as u32))?;
            next += 1;
        }
        builder.result.net.places = next;
        (!meter::is_over()).then_some(builder.result)
    }

    pub fn place_of(&self, thread: &Thread) -> Option<Place> {
        *self.places.get(thread)?
    }

    /// Those that a place stands for. The first acts for them all.
    pub fn threads(&self, place: Place) -> &[Rc<Thread>] {
        match &self.meanings[place.index()] {
            Meaning::Threads(threads) => threads,
            _ => &[],
        }
    }
}

/// What a token adds to the value and to the known equalities.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Facts {
    weight: Gain,
    balance: Balance,
    /// For a place that all such outputs share: the channel and the message, and their descent.
    message: Option<(Vec<Name>, Tag)>,
}

/// A channel, a place of D-π, a length, and whether it is that of an input.
type Port = (Name, Option<Name>, usize, bool);

const UNLIT: Place = Place(0);

fn flag(number: usize, raised: bool) -> Place {
    Place(1 + 2 * number as u32 + u32::from(raised))
}

struct Builder<'a> {
    program: &'a Program,
    launcher: Launcher<'a>,
    objective: Objective<'a>,
    invariants: KnownInvariants<'a>,
    result: SpotlightNet,
    /// For each place.
    facts: Vec<Facts>,
    messages: FxHashMap<Facts, Place>,
    /// The offers so far.
    ports: FxHashMap<Port, Vec<(Place, Point)>>,
    known: FxHashSet<(Transition, StepKind)>,
    size: usize,
}

impl Builder<'_> {
    fn add_place(&mut self, meaning: Meaning, facts: Facts) -> Place {
        self.result.meanings.push(meaning);
        self.facts.push(facts);
        Place(self.facts.len() as u32 - 1)
    }

    fn start(&mut self) -> Option<()> {
        self.add_place(Meaning::Unlit, Facts::default());
        let mut initial: Vec<_> = self.result.spotlight.scope.map(|_| UNLIT).into_iter().collect();
        for (number, weight) in self.objective.flags.clone().into_iter().enumerate() {
            initial.push(self.add_place(Meaning::Flag(number, false), Facts::default()));
            self.add_place(Meaning::Flag(number, true), Facts { weight, ..Facts::default() });
        }
        for position in 0..self.objective.tallies.len() {
            let place = self
                .add_place(Meaning::Tally(self.objective.tallies[position].goal), Facts::default());
            let least = Tokens::of(place, self.objective.tallies[position].least);
            self.result.net.target = self.result.net.target.plus(&least);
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
    fn message(&self, thread: &Thread) -> Option<(Vec<Name>, Tag)> {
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

    /// Adds the steps of a place, alone and with the places before it.
    fn explore(&mut self, place: Place) -> Option<()> {
        let Some(thread) = self.result.threads(place).first().cloned() else { return Some(()) };
        for &point in &thread.offers {
            let code = &self.program[point];
            let (channel, place_name) = (
                code.channel().map(|name| thread.value(self.program, name)),
                thread.place(self.program),
            );
            let is_known = |name: Name| self.invariants.may_know(name.restriction);
            if code.is_solitary()
                || (channel.is_some_and(is_known) && place_name.is_none_or(is_known))
            {
                self.step(smallvec![(place, point)])?;
            }
            let Some(channel) = channel else { continue };
            let port = |is_input| (channel, place_name, code.arity(), is_input);
            // Two threads of one place can meet too, on different branches of their choice.
            for other in self.ports.get(&port(!code.is_input())).cloned().unwrap_or_default() {
                self.step(if code.is_input() {
                    smallvec![(place, point), other]
                } else {
                    smallvec![other, (place, point)]
                })?;
            }
            self.ports.entry(port(code.is_input())).or_default().push((place, point));
        }
        Some(())
    }

    fn step(&mut self, parties: SmallVec<[(Place, Point); 2]>) -> Option<()> {
        meter::spend(20);
        let kind: StepKind = parties.iter().map(|party| party.1).collect();
        let is_shared = parties.iter().any(|party| self.facts[party.0.index()].message.is_some());
        if !is_shared && !self.invariants.allow_step(&kind) {
            return (!meter::is_over()).then_some(());
        }
        let threads: Vec<_> =
            parties.iter().map(|party| Rc::clone(&self.result.threads(party.0)[0])).collect();
        let party = |index: usize| Some((&**threads.get(index)?, kind[index]));
        let candidates = |variable| self.invariants.candidates(variable);
        let seconds = match party(1) {
            Some(output) => Some(self.launcher.take(output, None, &candidates)?),
            None => None,
        };
        for first in &self.launcher.take(party(0)?, party(1), &candidates)? {
            match &seconds {
                None => self.transitions(&parties, &[first])?,
                Some(seconds) => {
                    for second in seconds.iter().filter(|second| !(first.lit && second.lit)) {
                        self.transitions(&parties, &[first, second])?;
                    }
                }
            }
        }
        Some(())
    }

    /// Adds one outcome of a step, unless the invariants rule it out.
    fn transitions(
        &mut self,
        parties: &[(Place, Point)],
        outcomes: &[&LaunchOutcome],
    ) -> Option<()> {
        if self.size > LARGEST_NET || meter::is_over() {
            return None;
        }
        let kind: StepKind = parties.iter().map(|party| party.1).collect();
        let launched = || outcomes.iter().flat_map(|outcome| &outcome.threads);
        let consumed = parties.iter().filter(|party| !self.program[party.1].resource);
        let lost = consumed
            .flat_map(|party| &self.facts[party.0.index()].balance)
            .map(|term| (term.0, -term.1));
        let gained = launched().flat_map(|thread| self.invariants.balance(thread));
        let born = outcomes.iter().flat_map(|outcome| self.invariants.births(outcome));
        meter::spend(100 + 20 * launched().count());
        if !settled(lost.chain(gained).chain(born).collect()).is_empty() {
            return Some(());
        }
        let (mut gives, mut heirs) = (Vec::new(), SmallVec::new());
        for (party, outcome) in parties.iter().zip(outcomes) {
            let places: Option<Vec<_>> =
                outcome.threads.iter().map(|thread| self.place(thread)).collect();
            let Some(places) = places else { return Some(()) };
            heirs.push(places.first().copied().filter(|_| places.len() == 1));
            gives.extend(
                places.into_iter().chain(self.program[party.1].resource.then_some(party.0)),
            );
        }
        let lights = outcomes.iter().position(|outcome| outcome.lit);
        let takes: Vec<_> =
            parties.iter().map(|party| party.0).chain(lights.map(|_| UNLIT)).collect();
        let used = parties.iter().map(|party| &*self.result.threads(party.0)[0]);
        let (steps, flags) = self.objective.on_step(&kind, used.chain(launched()));
        let extra = outcomes
            .iter()
            .map(|outcome| self.objective.on_launch(outcome))
            .sum::<Gain>()
            .plus(1, steps);
        if flags.len() > MOST_FLAGS {
            return None;
        }
        for raised in 0..1 << flags.len() {
            let before =
                flags.iter().enumerate().map(|(bit, &number)| flag(number, raised >> bit & 1 == 1));
            let takes: Tokens = takes.iter().copied().chain(before).collect();
            let gives: Tokens = gives
                .iter()
                .copied()
                .chain(flags.iter().map(|&number| flag(number, true)))
                .collect();
            let weigh = |tokens: &Tokens| {
                tokens.entries().iter().fold(Gain::default(), |sum, &(place, count)| {
                    sum.plus(count.into(), self.facts[place.index()].weight)
                })
            };
            let gain = extra.plus(1, weigh(&gives)).plus(-1, weigh(&takes));
            let transition = self.transition(takes, gives, gain)?;
            if self.known.insert((transition.clone(), kind.clone())) {
                self.size += 20 + transition.size();
                self.result.net.transitions.push(transition);
                self.result.steps.push(Step {
                    parties: parties.into(),
                    lights,
                    heirs: heirs.clone(),
                });
            }
        }
        Some(())
    }
}
