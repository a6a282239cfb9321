//! An abstract step as the environments see it (figure 2): the threads that it uses and launches,
//! and one molecule over all their names. It mirrors `semantics::Firing`.

use super::guard_outcome::Test;
use super::{Atom, Domain, GuardOutcome, MarkerNode, Molecule, NameNode, Presence, Set};
use crate::program::{
    BinderKind, Condition, GuardId, LaunchId, Letter, Point, Program, Scope, Variable,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// A new name remembers this many of the values of its launch.
const MOST_FIELDS: usize = 16;

/// The marker and the variables that some threads share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Consumed,
    /// Needed, and still there afterwards.
    Kept,
    Launched,
}

/// Where a thread stands, for a calculus with locations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Location {
    /// In the place where the step happens, or where its first thread stands.
    Here,
    /// Where the second stands, if that is elsewhere.
    There,
    /// Inside the new ambient at this index of `Reaction::threads`.
    Inside(usize),
}

/// One point of a thread that the step uses or launches: an element of the paper's T(l?, l!).
#[derive(Clone)]
pub struct Involved {
    pub point: Point,
    pub frame: Frame,
    pub role: Role,
    pub location: Location,
    pub test: Option<usize>,
}

#[derive(Clone)]
pub struct Reaction<'a> {
    pub molecule: Molecule<'a>,
    pub threads: Vec<Involved>,
    /// The names that the step creates, each under a test.
    pub names: Vec<(NameNode, Option<usize>)>,
    pub markers: Vec<(MarkerNode, Scope)>,
    program: &'a Program,
    frames: Vec<(MarkerNode, Vec<(Variable, NameNode)>)>,
    /// The values that variables receive, each under a test.
    bound: Vec<(Variable, NameNode, Option<usize>)>,
    tests: Vec<Test>,
    known_tests: FxHashMap<(Frame, GuardId), usize>,
}

impl<'a> Reaction<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (threads, names, markers, frames, bound, tests, known_tests) = Default::default();
        Self {
            molecule: Molecule::new(program),
            threads,
            names,
            markers,
            program,
            frames,
            bound,
            tests,
            known_tests,
        }
    }

    /// The launch of the whole system.
    pub fn start(program: &'a Program) -> Self {
        let mut reaction = Self::new(program);
        let constants = program
            .variables_of(BinderKind::Free)
            .map(|free| (free, reaction.molecule.constant(free)));
        let constants: Vec<_> = constants.collect();
        reaction.names.extend(constants.iter().map(|constant| (constant.1, None)));
        reaction.markers.push((MarkerNode::EMPTY, Scope::TOP));
        reaction.launch(Program::ROOT, MarkerNode::EMPTY, constants, Location::Here);
        reaction
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// Whether this is the launch of the system, which uses no thread.
    pub fn is_start(&self) -> bool {
        self.threads.first().is_none_or(|thread| thread.role == Role::Launched)
    }

    /// Adds a thread that takes `point`. The other branches of its choice share its fate.
    pub fn party(&mut self, point: Point, atom: &Atom, role: Role) -> (Frame, Point) {
        let program = self.program;
        let (marker, names) = self.molecule.add(atom);
        // Two threads with the same code have different markers.
        for twin in self.threads.iter().filter(|thread| thread.point == point) {
            self.molecule.separate_markers(self.frames[twin.frame.0].0, marker);
        }
        let frame = Frame(self.frames.len());
        self.frames.push((marker, program.interface(point).iter().copied().zip(names).collect()));
        for &branch in &program[program[point].site].points {
            let test =
                if branch == point { None } else { self.test(frame, program[branch].condition) };
            self.threads.push(Involved {
                point: branch,
                frame,
                role,
                location: Location::Here,
                test,
            });
        }
        (frame, point)
    }

    /// Adds a thread that acts: it is consumed, unless it is a resource.
    pub fn actor(&mut self, point: Point, atom: &Atom) -> (Frame, Point) {
        self.party(
            point,
            atom,
            if self.program[point].resource { Role::Kept } else { Role::Consumed },
        )
    }

    /// Adds a row that the step only reads.
    pub fn consult(&mut self, row: Point, atom: &Atom) -> Frame {
        let (marker, names) = self.molecule.add(atom);
        self.frames
            .push((marker, self.program.interface(row).iter().copied().zip(names).collect()));
        Frame(self.frames.len() - 1)
    }

    /// The context, as the partner that fetches a resource.
    pub fn stranger(&mut self, context: Point) -> (Frame, Point) {
        self.frames.push((self.molecule.tick(Letter::own(context)), Vec::new()));
        (Frame(self.frames.len() - 1), context)
    }

    /// Says that a party, and so what it launches, stands elsewhere than the first.
    pub fn set_apart(&mut self, party: Frame) {
        for thread in self.threads.iter_mut().filter(|thread| thread.frame == party) {
            thread.location = Location::There;
        }
    }

    pub fn name(&self, frame: Frame, variable: Variable) -> NameNode {
        let values = &self.frames[frame.0].1;
        let place = values.binary_search_by_key(&variable, |entry| entry.0);
        values[place.expect("a frame holds the variables of its threads")].1
    }

    pub fn channel(&self, (frame, point): (Frame, Point)) -> Option<NameNode> {
        self.program[point].channel().map(|channel| self.name(frame, channel))
    }

    pub fn place(&self, (frame, point): (Frame, Point)) -> Option<NameNode> {
        self.program[point].place.map(|place| self.name(frame, place))
    }

    /// Two threads act on the same name, and at the same place, if they have any.
    pub fn meet(&mut self, a: (Frame, Point), b: (Frame, Point)) {
        let pairs = [self.channel(a).zip(self.channel(b)), self.place(a).zip(self.place(b))];
        pairs.into_iter().flatten().for_each(|(a, b)| self.molecule.equate(a, b));
    }

    pub fn communicate(&mut self, input: (Frame, Point), output: (Frame, Point)) {
        self.meet(input, output);
        let message =
            self.program[output.1].message().iter().map(|&sent| self.name(output.0, sent));
        let received = self.program[input.1].message().iter().copied().zip(message).collect();
        self.take(input, Some(output), received);
        self.take(output, None, Vec::new());
    }

    /// Starts the continuation of a thread. A resource is fetched by its `partner`.
    pub fn take(
        &mut self,
        (frame, point): (Frame, Point),
        partner: Option<(Frame, Point)>,
        mut values: Vec<(Variable, NameNode)>,
    ) {
        let code = &self.program[point];
        let own = self.frames[frame.0].0;
        let word = match partner {
            Some((fetcher, at)) if code.resource => {
                Some((Letter::fetch(at), self.frames[fetcher.0].0))
            }
            _ => code.renews.then_some((Letter::own(point), own)),
        };
        let marker = word.map_or(own, |(letter, tail)| {
            let scope = self.program[code.launch].scope;
            let marker = self.molecule.fetch(letter, tail, scope);
            self.markers.push((marker, scope));
            marker
        });
        values.extend(self.carried(frame, point));
        let party = self.threads.iter().find(|thread| thread.frame == frame);
        self.launch(
            code.launch,
            marker,
            values,
            party.map_or(Location::Here, |party| party.location),
        );
    }

    /// Launches a continuation, with the contents of its ambients, each right after its ambient.
    fn launch(
        &mut self,
        id: LaunchId,
        marker: MarkerNode,
        values: Vec<(Variable, NameNode)>,
        location: Location,
    ) {
        let program = self.program;
        let points =
            |id: LaunchId| program[id].sites.iter().flat_map(|&site| &program[site].points);
        let mut open = SmallVec::<[_; 2]>::new();
        open.push((self.enter(id, marker, values), location, points(id)));
        while let Some(&mut (frame, location, ref mut rest)) = open.last_mut() {
            let Some(&point) = rest.next() else {
                open.pop();
                continue;
            };
            let code = &program[point];
            let test = self.test(frame, code.condition);
            self.threads.push(Involved { point, frame, role: Role::Launched, location, test });
            if code.is_ambient() {
                let inherited = self.carried(frame, point).collect();
                let inside = Location::Inside(self.threads.len() - 1);
                open.push((
                    self.enter(code.launch, marker, inherited),
                    inside,
                    points(code.launch),
                ));
            }
        }
    }

    fn carried(&self, frame: Frame, point: Point) -> impl Iterator<Item = (Variable, NameNode)> {
        let carried = self.program[point].carried.iter();
        carried.map(move |&(inner, outer)| (inner, self.name(frame, outer)))
    }

    /// Makes the frame of a launch, from the `values` that it is given and the names that it creates.
    fn enter(
        &mut self,
        id: LaunchId,
        marker: MarkerNode,
        mut values: Vec<(Variable, NameNode)>,
    ) -> Frame {
        let launch = &self.program[id];
        self.bound.extend(values.iter().map(|&(variable, name)| (variable, name, None)));
        values.extend(
            launch.declared.iter().map(|entry| (entry.0, self.molecule.declare(entry.0, marker))),
        );
        values.extend(launch.constants.iter().map(|&free| (free, self.molecule.constant(free))));
        values.sort();
        let frame = Frame(self.frames.len());
        self.frames.push((marker, values));
        for &(parameter, argument, condition) in &launch.aliases {
            let bound = (parameter, self.name(frame, argument), self.test(frame, condition));
            self.bound.push(bound);
        }
        for &(restriction, condition) in &launch.declared {
            let created = (self.name(frame, restriction), self.test(frame, condition));
            self.names.push(created);
            if self.program.is_protocol
                && (self.program[restriction].kind == BinderKind::Restriction
                    || self
                        .program
                        .context
                        .as_ref()
                        .is_some_and(|context| context.leak(restriction).is_some()))
            {
                self.remember_birth(frame, restriction);
            }
            self.bound.push((restriction, created.0, created.1));
        }
        frame
    }

    /// Gives a new name its fields. A written name of the top level needs none to be found again.
    fn remember_birth(&mut self, frame: Frame, restriction: Variable) {
        let is_field = |entry: &&(Variable, NameNode)| {
            let binder = &self.program[entry.0];
            let is_made = binder.kind == BinderKind::Restriction && binder.scope != Scope::TOP;
            entry.0 != restriction && (is_made || binder.kind == BinderKind::Parameter)
        };
        let owner = self.name(frame, restriction);
        for &(key, value) in
            self.frames[frame.0].1.iter().take(8 * MOST_FIELDS).filter(is_field).take(MOST_FIELDS)
        {
            self.molecule.set_field(owner, key, value);
        }
    }

    /// The test of a guard. It is added if need be, after those of the guards around it.
    fn test(&mut self, frame: Frame, condition: Condition) -> Option<usize> {
        let (program, innermost) = (self.program, condition?);
        let chain = std::iter::successors(condition, |&id| program[id].outer);
        let new: Vec<_> =
            chain.take_while(|&id| !self.known_tests.contains_key(&(frame, id))).collect();
        for &id in new.iter().rev() {
            let guard = &program[id];
            self.tests.push(Test {
                left: self.name(frame, guard.left),
                right: self.name(frame, guard.right),
                family: guard.family.map(|family| {
                    program[family].restrictions.iter().map(|label| label.0).collect()
                }),
                equal: guard.equal,
                outer: guard.outer.map(|outer| self.known_tests[&(frame, outer)]),
            });
            self.known_tests.insert((frame, id), self.tests.len() - 1);
        }
        Some(self.known_tests[&(frame, innermost)])
    }

    /// Closes the molecule and splits it on the guards. None is left if the threads cannot meet.
    pub fn worlds(&mut self) -> Vec<GuardOutcome<'a>> {
        GuardOutcome::split(self.molecule.take(), &self.tests)
    }

    pub fn may_launch(&self, world: &GuardOutcome, point: Point) -> bool {
        self.threads.iter().any(|thread| {
            (thread.role, thread.point) == (Role::Launched, point)
                && world.presence(thread.test) != Presence::No
        })
    }

    /// What is known of each thread that the step launches in `world`.
    pub fn launched(
        &self,
        world: &GuardOutcome,
        domain: Domain,
    ) -> impl Iterator<Item = (Point, Rc<Atom>)> {
        // The branches of a choice hold the same names.
        let mut last = None::<(_, Rc<Atom>)>;
        self.threads.iter().filter(|thread| thread.role == Role::Launched).filter_map(
            move |thread| {
                let project = |molecule: &Molecule| {
                    let names = self
                        .program
                        .interface(thread.point)
                        .iter()
                        .map(|&variable| self.name(thread.frame, variable));
                    (
                        thread.point,
                        Rc::new(molecule.project(domain, self.frames[thread.frame.0].0, names)),
                    )
                };
                match world.presence(thread.test) {
                    Presence::No => None,
                    Presence::Yes => {
                        let site = (thread.frame, self.program[thread.point].site);
                        last = last.take().filter(|last| last.0 == site);
                        let atom =
                            &last.get_or_insert_with(|| (site, project(&world.molecule).1)).1;
                        Some((thread.point, Rc::clone(atom)))
                    }
                    Presence::Maybe => {
                        let mut molecule = world.molecule.clone();
                        let mut tests =
                            std::iter::successors(thread.test, |&test| self.tests[test].outer);
                        tests
                            .all(|test| self.tests[test].assume(&mut molecule, true))
                            .then(|| project(&molecule))
                    }
                }
            },
        )
    }

    /// The variables that the step gives a value to, with the labels of that value.
    pub fn bound<'w>(&self, world: &'w GuardOutcome) -> impl Iterator<Item = (Variable, &'w Set)> {
        let present =
            self.bound.iter().filter(move |bound| world.presence(bound.2) != Presence::No);
        present.map(move |&(variable, name, _)| (variable, world.molecule.labels(name)))
    }
}
