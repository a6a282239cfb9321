//! Every thread that could ever come after a configuration, and every step between them.
//!
//! The list ignores how many threads there are, so a thread that has no step in it is stuck. Where
//! counts matter, the list is a Petri net, and the solvers of nets are asked.

use super::later::{Area, LaterThread, Value};
use super::meetings::{Meeting, Meetings};
use crate::meter;
use crate::nets::solvers::{self, Answer};
use crate::nets::{Net, Place, Transition, check};
use crate::program::{Action, Pattern, Point, Program, Variable};
use crate::semantics::{Configuration, Ledger};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The most steps that are listed, which bounds the memory.
const MOST_STEPS: usize = 100_000;

struct Step {
    parties: SmallVec<[Place; 3]>,
    transition: Transition,
}

pub struct Future {
    /// The place of each thread of the configuration.
    now: Vec<Place>,
    places: usize,
    steps: Vec<Step>,
    /// A thread at the first place can be carried to the second, with or out of an ambient.
    carried: Vec<(Place, Place)>,
    /// Whether its steps do nothing but copy replications.
    pub only_copies: bool,
}

struct Lister<'a> {
    program: &'a Program,
    threads: Vec<LaterThread>,
    numbers: FxHashMap<LaterThread, Place>,
    /// What the context may come to know.
    known: FxHashSet<Value>,
    /// The contents of the first ambient can end up in the second.
    dissolved: Vec<(Area, Area)>,
    future: Future,
}

impl Future {
    /// `None` if the list is too long, or if the meter is over.
    pub fn of(program: &Program, configuration: &Configuration) -> Option<Self> {
        let (now, steps, carried, threads, numbers, dissolved) = Default::default();
        let future = Future { now, places: 0, steps, carried, only_copies: true };
        let known = configuration.ledger.known.iter().copied().map(Value::Exact).collect();
        let mut lister = Lister { program, threads, numbers, known, dissolved, future };
        for thread in &configuration.threads {
            let place = lister.place(LaterThread::of(program, thread));
            lister.future.now.push(place);
        }
        let (mut seen, mut spilt) = (FxHashSet::default(), FxHashSet::default());
        loop {
            let sizes = |lister: &Lister| (lister.future.steps.len(), lister.known.len());
            let before = sizes(&lister);
            for meeting in Meetings::new(program, &lister.threads, &lister.known).all()? {
                if seen.insert(meeting.clone()) {
                    lister.take(&meeting);
                }
            }
            lister.spill(&mut spilt);
            lister.open_seals(&configuration.ledger);
            if meter::is_over() || lister.future.steps.len() > MOST_STEPS {
                return None;
            }
            if sizes(&lister) == before {
                return Some(Future { places: lister.threads.len(), ..lister.future });
            }
        }
    }

    /// The places that the thread at this position of the configuration can come to without a step.
    fn places_of(&self, position: usize) -> Vec<Place> {
        let (mut places, mut next) = (vec![self.now[position]], 0);
        while let Some(&place) = places.get(next) {
            meter::spend(1 + self.carried.len());
            for &(_, to) in self.carried.iter().filter(|carried| carried.0 == place) {
                if !places.contains(&to) {
                    places.push(to);
                }
            }
            next += 1;
        }
        places
    }

    /// For each thread of the configuration, whether the list has no step of it.
    pub fn stuck(&self) -> Vec<bool> {
        let mut moves = vec![false; self.places];
        self.steps
            .iter()
            .flat_map(|step| &step.parties)
            .for_each(|place| moves[place.index()] = true);
        let is_stuck =
            |position| self.places_of(position).iter().all(|place| !moves[place.index()]);
        (0..self.now.len()).map(is_stuck).collect()
    }

    /// Whether there are never enough threads at once for a step of this one, by a checked certificate.
    pub fn is_stuck_by_counts(&self, position: usize, work: u64) -> bool {
        let own = self.places_of(position);
        let transition = |step: &Step| {
            let is_own = step.parties.iter().any(|party| own.contains(party));
            Transition { gain: is_own.into(), ..step.transition.clone() }
        };
        let (transitions, initial) =
            (self.steps.iter().map(transition).collect(), self.now.iter().copied().collect());
        let net = Net {
            places: self.places,
            transitions,
            initial,
            value: 0,
            bound: 0,
            target: Default::default(),
            natural: true,
        };
        for solver in [solvers::forward, solvers::backward] {
            match meter::limit(work, || solver(&net, &mut |_| !meter::is_over())).0 {
                Answer::Holds(certificate) => return check(&net, &certificate).is_ok(),
                Answer::Path(_) => break,
                Answer::Neither => {}
            }
        }
        false
    }
}

impl Lister<'_> {
    fn place(&mut self, thread: LaterThread) -> Place {
        meter::spend(20 + 2 * thread.environment.len());
        *self.numbers.entry(thread).or_insert_with_key(|thread| {
            self.threads.push(thread.clone());
            Place(self.threads.len() as u32 - 1)
        })
    }

    fn carry(&mut self, from: Place, area: Area) -> Place {
        let to = self.place(LaterThread { area, ..self.threads[from.index()].clone() });
        self.future.carried.push((from, to));
        to
    }

    fn add(&mut self, parties: SmallVec<[Place; 3]>, takes: Vec<Place>, gives: Vec<Place>) {
        let (takes, gives) = (takes.into_iter().collect(), gives.into_iter().collect());
        self.future.steps.push(Step { parties, transition: Transition { takes, gives, gain: 0 } });
    }

    /// What `point` binds. Nothing is known of a name that comes out of a seal.
    fn received(&self, point: Point, sender: Option<(Place, Point)>) -> Vec<(Variable, Value)> {
        let (program, code) = (self.program, &self.program[point]);
        let sent: Vec<_> = match sender {
            Some((place, at)) => self.threads[place.index()].message(program, at).collect(),
            None if code.is_input() => vec![Value::Public; code.arity()],
            None => Vec::new(),
        };
        let patterns = code.patterns();
        let value = |parameter| {
            let position = patterns.iter().position(|it| *it == Pattern::Bind(parameter));
            position.and_then(|position| sent.get(position)).copied().unwrap_or(Value::Any)
        };
        code.parameters().iter().map(|&parameter| (parameter, value(parameter))).collect()
    }

    fn take(&mut self, meeting: &Meeting) {
        let program = self.program;
        let (mut takes, mut gives) = (Vec::new(), Vec::new());
        for (index, &(place, point)) in meeting.actors.iter().enumerate() {
            let sender = meeting.actors.get(1).copied().filter(|_| index == 0);
            let thread = &self.threads[place.index()];
            if program[point].is_output() && meeting.actors.len() == 1 {
                self.known.extend(thread.message(program, point));
            }
            let launched = thread.continuation(program, point, self.received(point, sender));
            gives.extend(launched.into_iter().map(|thread| self.place(thread)));
            takes.push(place);
            if program[point].resource {
                gives.push(place);
            }
        }
        if let Some((ambient, area)) = meeting.moved {
            takes.push(ambient);
            gives.push(self.carry(ambient, area));
        }
        if let Some((ambient, area)) = meeting.dissolved {
            takes.push(ambient);
            self.dissolved
                .extend(self.threads[ambient.index()].inside.map(|inside| (inside, area)));
        }
        self.future.only_copies &= program.is_copy(meeting.actors[0].1);
        let actors = meeting.actors.iter().map(|actor| actor.0);
        self.add(actors.chain(meeting.ambients.iter().copied()).collect(), takes, gives);
    }

    /// Lets the contents of a dissolved ambient follow one by one.
    fn spill(&mut self, spilt: &mut FxHashSet<(Place, Area)>) {
        meter::spend(self.dissolved.len() * self.threads.len());
        for (from, to) in self.dissolved.clone() {
            for place in (0..self.threads.len() as u32).map(Place) {
                if self.threads[place.index()].area == from && spilt.insert((place, to)) {
                    let moved = self.carry(place, to);
                    self.add(SmallVec::new(), vec![place], vec![moved]);
                }
            }
        }
    }

    /// The context may open any seal that it knows: its keys are not minded here.
    fn open_seals(&mut self, ledger: &Ledger) {
        for seal in &ledger.seals {
            if self.known.contains(&Value::Exact(seal.name)) {
                self.known.extend(seal.fields.iter().copied().map(Value::Exact));
            }
        }
        for row in &self.threads {
            if let Action::Seal { name, fields, .. } = &self.program[row.offers[0]].action
                && self.known.contains(&row.value(self.program, *name))
            {
                self.known.extend(fields.iter().map(|&field| row.value(self.program, field)));
            }
        }
    }
}
