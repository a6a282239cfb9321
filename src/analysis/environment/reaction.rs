//! An abstract step as the environments see it (figure 2): the threads that it uses and launches,
//! and one molecule over all their names. It mirrors `semantics::Firing`.
//!
//! A calculus adds the threads with [`Reaction::actor`] (INPUT₀ and OUTPUT₀), and lets them
//! [`communicate`](Reaction::communicate) (FETCH, ν♯ and `com`). The coalesced product adds the
//! constraints of the partition, and [`Reaction::launched`] reads off the new atoms (GC).

use super::guard_outcome::Test;
use super::{
    Atom, Domain, GuardOutcome, MarkerNode, Molecule, MoleculeExtension, NameNode, Presence, Set,
};
use crate::program::{
    BinderKind, Condition, GuardId, LaunchId, Letter, Point, Program, Scope, Variable,
};
use crate::sorted::StableSort;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// The marker and the variables that some threads share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame(usize);

/// A thread that takes part in a step, and the point that it takes.
#[derive(Clone, Copy)]
pub struct Party {
    pub frame: Frame,
    pub point: Point,
}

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

/// What a [`Frame`] stands for.
#[derive(Clone)]
struct Environment {
    marker: MarkerNode,
    /// Sorted.
    values: Vec<(Variable, NameNode)>,
}

/// A value that a variable receives, if a test succeeds.
#[derive(Clone)]
struct Binding {
    variable: Variable,
    name: NameNode,
    test: Option<usize>,
}

#[derive(Clone)]
pub struct Reaction<'a> {
    pub molecule: Molecule<'a>,
    pub threads: Vec<Involved>,
    /// The names that the step creates, each under a test.
    pub names: Vec<(NameNode, Option<usize>)>,
    pub markers: Vec<(MarkerNode, Scope)>,
    program: &'a Program,
    frames: Vec<Environment>,
    bound: Vec<Binding>,
    tests: Vec<Test>,
    known_tests: FxHashMap<(Frame, GuardId), usize>,
}

impl<'a> Reaction<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (names, markers, tests, known_tests) = Default::default();
        let (threads, frames, bound) =
            (Vec::with_capacity(8), Vec::with_capacity(4), Vec::with_capacity(12));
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
    pub fn start(program: &'a Program, extension: Option<Box<dyn MoleculeExtension>>) -> Self {
        let mut reaction = Self::new(program);
        reaction.molecule.extension = extension;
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

    /// Adds a thread that takes `point`. The other branches of its choice go with it.
    pub fn party(&mut self, point: Point, atom: &Atom, role: Role) -> Party {
        let program = self.program;
        let (marker, names) = self.molecule.add(atom);
        // Two threads with the same code have different markers.
        for twin in self.threads.iter().filter(|thread| thread.point == point) {
            self.molecule.separate_markers(self.frames[twin.frame.0].marker, marker);
        }
        let frame =
            self.frame(marker, program.interface(point).iter().copied().zip(names).collect());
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
        Party { frame, point }
    }

    /// Adds a thread that acts: it is consumed, unless it is a resource.
    pub fn actor(&mut self, point: Point, atom: &Atom) -> Party {
        self.party(
            point,
            atom,
            if self.program[point].resource { Role::Kept } else { Role::Consumed },
        )
    }

    /// Adds an environment that the step only reads, and that is no thread.
    pub fn consult(&mut self, point: Point, atom: &Atom) -> Frame {
        let (marker, names) = self.molecule.add(atom);
        self.frame(marker, self.program.interface(point).iter().copied().zip(names).collect())
    }

    fn frame(&mut self, marker: MarkerNode, values: Vec<(Variable, NameNode)>) -> Frame {
        self.frames.push(Environment { marker, values });
        Frame(self.frames.len() - 1)
    }

    /// A partner that is no thread of the system, but can fetch a resource from `point`.
    pub fn outsider(&mut self, point: Point, marker: MarkerNode) -> Party {
        Party { frame: self.frame(marker, Vec::new()), point }
    }

    /// Says that a party, and so what it launches, stands elsewhere than the first.
    pub fn set_apart(&mut self, party: Frame) {
        for thread in self.threads.iter_mut().filter(|thread| thread.frame == party) {
            thread.location = Location::There;
        }
    }

    /// The threads that stand directly there.
    pub fn standing(&self, location: Location) -> impl Iterator<Item = &Involved> {
        // All that a new ambient holds, at any depth, comes right after it.
        let ambient = if let Location::Inside(index) = location { Some(index) } else { None };
        let near =
            self.threads[ambient.map_or(0, |index| index + 1)..].iter().take_while(move |thread| {
                ambient
                    .is_none_or(|own| matches!(thread.location, Location::Inside(it) if it >= own))
            });
        near.filter(move |thread| thread.location == location)
    }

    pub fn name(&self, frame: Frame, variable: Variable) -> NameNode {
        let values = &self.frames[frame.0].values;
        let place = values.binary_search_by_key(&variable, |entry| entry.0);
        values[place.expect("a frame holds the variables of its threads")].1
    }

    pub fn channel(&self, Party { frame, point }: Party) -> Option<NameNode> {
        self.program[point].channel().map(|channel| self.name(frame, channel))
    }

    pub fn place(&self, Party { frame, point }: Party) -> Option<NameNode> {
        self.program[point].place.map(|place| self.name(frame, place))
    }

    /// Two threads act on the same name, and at the same place, if they have any.
    pub fn meet(&mut self, a: Party, b: Party) {
        let pairs = [self.channel(a).zip(self.channel(b)), self.place(a).zip(self.place(b))];
        pairs.into_iter().flatten().for_each(|(a, b)| self.molecule.equate(a, b));
    }

    /// The paper's `com`, then both continuations.
    pub fn communicate(&mut self, input: Party, output: Party) {
        self.meet(input, output);
        let message =
            self.program[output.point].message().iter().map(|&sent| self.name(output.frame, sent));
        let received = self.program[input.point].message().iter().copied().zip(message).collect();
        self.take(input, Some(output), received);
        self.take(output, None, Vec::new());
    }

    /// Starts the continuation of a thread. A resource is fetched by its `partner`.
    pub fn take(
        &mut self,
        Party { frame, point }: Party,
        partner: Option<Party>,
        mut values: Vec<(Variable, NameNode)>,
    ) {
        let code = &self.program[point];
        let own = self.frames[frame.0].marker;
        let word = match partner {
            Some(fetcher) if code.resource => {
                Some((Letter::fetch(fetcher.point), self.frames[fetcher.frame.0].marker))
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
        self.bound.extend(values.iter().map(|&(variable, name)| Binding {
            variable,
            name,
            test: None,
        }));
        values.extend(
            launch.declared.iter().map(|entry| (entry.0, self.molecule.declare(entry.0, marker))),
        );
        values.extend(launch.constants.iter().map(|&free| (free, self.molecule.constant(free))));
        values.stable_sort();
        let frame = self.frame(marker, values);
        for &(parameter, argument, condition) in &launch.aliases {
            let (name, test) = (self.name(frame, argument), self.test(frame, condition));
            self.bound.push(Binding { variable: parameter, name, test });
        }
        for &(restriction, condition) in &launch.declared {
            let (name, test) = (self.name(frame, restriction), self.test(frame, condition));
            self.names.push((name, test));
            if let Some(extension) = &mut self.molecule.extension {
                extension.declare(self.program, restriction, name, &self.frames[frame.0].values);
            }
            self.bound.push(Binding { variable: restriction, name, test });
        }
        frame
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

    /// SYNC, then a split on the guards. None is left if the threads cannot meet.
    pub fn guard_outcomes(&mut self) -> Vec<GuardOutcome<'a>> {
        GuardOutcome::split(self.molecule.take(), &self.tests)
    }

    /// The guards that compare two names, each with those names, in no order.
    pub fn comparisons(&self) -> impl Iterator<Item = (GuardId, NameNode, NameNode)> {
        let tests = self.known_tests.iter().map(|(key, &test)| (key.1, &self.tests[test]));
        let between_names = tests.filter(|(_, test)| test.family.is_none());
        between_names.map(|(guard, test)| (guard, test.left, test.right))
    }

    pub fn may_launch(&self, outcome: &GuardOutcome, point: Point) -> bool {
        self.threads.iter().any(|thread| {
            (thread.role, thread.point) == (Role::Launched, point)
                && outcome.presence(thread.test) != Presence::No
        })
    }

    /// What is known of each thread that the step launches in `outcome`.
    pub fn launched(
        &self,
        outcome: &GuardOutcome,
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
                        Rc::new(molecule.project(
                            domain,
                            self.frames[thread.frame.0].marker,
                            names,
                        )),
                    )
                };
                match outcome.presence(thread.test) {
                    Presence::No => None,
                    Presence::Yes => {
                        let site = (thread.frame, self.program[thread.point].site);
                        last = last.take().filter(|last| last.0 == site);
                        let atom =
                            &last.get_or_insert_with(|| (site, project(&outcome.molecule).1)).1;
                        Some((thread.point, Rc::clone(atom)))
                    }
                    Presence::Maybe => {
                        let mut molecule = outcome.molecule.clone();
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
    pub fn bound<'w>(
        &self,
        outcome: &'w GuardOutcome,
    ) -> impl Iterator<Item = (Variable, &'w Set)> {
        let present =
            self.bound.iter().filter(move |bound| outcome.presence(bound.test) != Presence::No);
        present.map(move |bound| (bound.variable, outcome.molecule.labels(bound.name)))
    }
}
