//! The pieces that a concrete step is made of, the paper's `launch` among them.

use super::shapes::Shapes;
use super::{
    Configuration, Location, Marker, Markers, Name, Receipt, Seal, Thread, ThreadId, Transition,
};
use crate::program::{
    Action, BinderKind, Condition, LaunchId, Letter, Point, Program, Scope, Variable,
};
use crate::sorted::StableSort;
use smallvec::SmallVec;
use std::rc::Rc;

pub struct Firing<'a> {
    pub program: &'a Program,
    markers: &'a mut Markers,
    shapes: &'a mut Shapes,
    configuration: &'a mut Configuration,
    transition: &'a mut Transition,
    /// What the next launch starts with. The first party's is already here if it `has_received`.
    values: &'a mut Values,
    has_received: bool,
}

type Values = Vec<(Variable, Name)>;

/// What one step leaves to the next.
#[derive(Default)]
pub(super) struct Workspace {
    shapes: Shapes,
    /// Empty. It is kept for its memory.
    values: Values,
}

impl<'a> Firing<'a> {
    pub(super) fn new(
        program: &'a Program,
        markers: &'a mut Markers,
        Workspace { shapes, values }: &'a mut Workspace,
        configuration: &'a mut Configuration,
        transition: &'a mut Transition,
    ) -> Self {
        transition.clear();
        Self { program, markers, shapes, configuration, transition, values, has_received: false }
    }

    pub(super) fn start(&mut self) {
        for restriction in self.program.variables_of(BinderKind::Free) {
            let name = Name { restriction, marker: Marker::EMPTY };
            self.transition.names.push(name);
            self.transition.bound.push((restriction, name));
        }
        self.transition.markers.push((Marker::EMPTY, Scope::TOP));
        self.launch(Program::ROOT, Marker::EMPTY, None);
        let public = self.program.context.iter().flat_map(|context| &context.public);
        let public: Vec<_> =
            public.map(|&restriction| Name { restriction, marker: Marker::EMPTY }).collect();
        Rc::make_mut(&mut self.configuration.ledger).known = public;
    }

    /// A new marker of the context's own.
    fn tick(&mut self) -> (Marker, Point) {
        let point = self.program.context.as_ref().expect("the system is open").point;
        let clock = &mut Rc::make_mut(&mut self.configuration.ledger).clock;
        (
            *clock.insert(self.markers.extend(Letter::own(point), clock.unwrap_or(Marker::EMPTY))),
            point,
        )
    }

    /// Makes the names that the context invents for this step, and its seals.
    pub(super) fn accept(&mut self, receipt: Receipt) {
        let real: Vec<_> = receipt
            .invented
            .iter()
            .map(|entry| Name { marker: self.tick().0, ..entry.0 })
            .collect();
        let made = |name: Name| receipt.position(name).map_or(name, |position| real[position]);
        if !real.is_empty() || !receipt.seals.is_empty() || !receipt.inverses.is_empty() {
            let ledger = Rc::make_mut(&mut self.configuration.ledger);
            ledger.known.extend(&real);
            ledger
                .invented
                .extend(receipt.invented.iter().map(|&(name, basis)| (made(name), basis)));
            ledger.inverses.extend(receipt.inverses.iter().map(|&(a, b)| (made(a), made(b))));
            ledger.seals.extend(receipt.seals.iter().map(|seal| Seal {
                name: made(seal.name),
                key: made(seal.key),
                fields: seal.fields.iter().copied().map(made).collect(),
            }));
        }
        self.values.extend(receipt.values.iter().map(|&(variable, name)| (variable, made(name))));
        self.has_received = true;
        self.transition.invented = real;
    }

    /// The ambient that this one stands in.
    pub fn parent(&self, ambient: Location) -> Location {
        self.configuration.thread(ambient?)?.location
    }

    /// An input and an output meet.
    pub fn communicate(&mut self, input: (&Thread, Point), output: (&Thread, Point)) {
        let program = self.program;
        if !self.has_received {
            let message = program[output.1].message().iter().map(|&it| output.0.value(program, it));
            self.values.extend(program[input.1].message().iter().copied().zip(message));
        }
        self.take(input, Some((output.0.marker, output.1)));
        self.take(output, None);
    }

    /// A thread takes a point alone, or with the context.
    pub fn act(&mut self, (thread, point): (&Thread, Point)) {
        let (program, code) = (self.program, &self.program[point]);
        let value = |variable| thread.value(program, variable);
        match &code.action {
            Action::Assume(fact) => {
                Rc::make_mut(&mut self.configuration.ledger).assume(program, fact.map(value))
            }
            Action::Output { arguments, .. } => Rc::make_mut(&mut self.configuration.ledger)
                .learn(program, arguments.iter().copied().map(value)),
            _ => {}
        }
        let fetcher = code.resource.then(|| self.tick());
        self.take((thread, point), fetcher);
    }

    /// A thread takes a point and its continuation starts. A resource is fetched by its `partner`.
    pub fn take(&mut self, (thread, point): (&Thread, Point), partner: Option<(Marker, Point)>) {
        let code = &self.program[point];
        let word = match partner {
            Some((fetcher, at)) if code.resource => Some((Letter::fetch(at), fetcher)),
            _ => code.renews.then_some((Letter::own(point), thread.marker)),
        };
        let marker = word.map_or(thread.marker, |(letter, tail)| {
            let marker = self.markers.extend(letter, tail);
            self.transition.markers.push((marker, self.program[code.launch].scope));
            marker
        });
        if !code.resource {
            self.remove(thread.id);
        }
        self.values.extend(
            code.carried.iter().map(|&(inner, outer)| (inner, thread.value(self.program, outer))),
        );
        self.launch(code.launch, marker, thread.location);
    }

    fn remove(&mut self, id: ThreadId) {
        if let Some(position) = self.configuration.position(id) {
            self.configuration.size -= self.configuration.threads.remove(position).size();
        }
    }

    pub fn move_ambient(&mut self, ambient: Location, to: Location) {
        self.transition.displaced = ambient;
        if let Some(position) = ambient.and_then(|id| self.configuration.position(id)) {
            Rc::make_mut(&mut self.configuration.threads[position]).location = to;
        }
    }

    pub fn dissolve(&mut self, ambient: ThreadId, into: Location) {
        self.transition.displaced = Some(ambient);
        self.remove(ambient);
        for thread in
            self.configuration.threads.iter_mut().filter(|it| it.location == Some(ambient))
        {
            Rc::make_mut(thread).location = into;
        }
    }

    pub fn witness(&mut self, ambients: &[Location]) {
        self.transition.witnesses.extend_from_slice(ambients);
    }

    /// Threads are numbered in reading order: an ambient, its contents, then what follows it.
    fn launch(&mut self, id: LaunchId, marker: Marker, mut location: Location) {
        let (program, mut values) = (self.program, std::mem::take(self.values));
        self.declare(id, marker, &mut values);
        let mut sites = program[id].sites.iter();
        // The launches that wait for the contents of an ambient.
        let mut outer = Vec::new();
        loop {
            let Some(&site) = sites.next() else {
                let Some(waiting) = outer.pop() else { break };
                (sites, values, location) = waiting;
                continue;
            };
            let mut offers = SmallVec::<[Point; 2]>::new();
            for &point in &program[site].points {
                if holds(program, &values, program[point].condition) {
                    offers.push(point);
                }
            }
            let Some(code) = offers.first().map(|&point| &program[point]) else { continue };
            if let Action::Seal { name, key, ref fields } = code.action {
                let fields = fields.iter().map(|&field| value(&values, field)).collect();
                let seal = Seal { name: value(&values, name), key: value(&values, key), fields };
                Rc::make_mut(&mut self.configuration.ledger).seals.push(seal);
                continue;
            }
            let mut environment = SmallVec::with_capacity(program[site].interface.len());
            program[site].interface.iter().for_each(|&it| environment.push(value(&values, it)));
            self.configuration.launched += 1;
            let (id, shape) = (self.configuration.newest(), self.shapes.of(site, &environment));
            let thread = Rc::new(Thread { id, site, offers, marker, environment, location, shape });
            self.configuration.size += thread.size();
            self.configuration.threads.push(thread.clone());
            self.transition.launched.push(thread);
            if code.is_ambient() {
                let carried = code.carried.iter();
                let inherited =
                    carried.map(|&(inner, from)| (inner, value(&values, from))).collect();
                outer.push((sites, std::mem::replace(&mut values, inherited), location));
                self.declare(code.launch, marker, &mut values);
                (sites, location) = (program[code.launch].sites.iter(), Some(id));
            }
        }
        values.clear();
        *self.values = values;
    }

    /// Adds to `values` the names that a launch creates and the constants that it needs, in order.
    fn declare(&mut self, id: LaunchId, marker: Marker, values: &mut Values) {
        let program = self.program;
        let launch = &program[id];
        self.transition.bound.extend_from_slice(values);
        let named = |restriction, marker| (restriction, Name { restriction, marker });
        values.extend(launch.declared.iter().map(|entry| named(entry.0, marker)));
        values.extend(launch.constants.iter().map(|&constant| named(constant, Marker::EMPTY)));
        values.stable_sort();
        #[cfg(test)]
        if program.is_protocol {
            let births =
                launch.declared.iter().map(|entry| (value(values, entry.0), values.clone()));
            self.transition.births.extend(births);
        }

        for &(restriction, condition) in &launch.declared {
            if holds(program, values, condition) {
                self.transition.names.push(value(values, restriction));
                self.transition.bound.push((restriction, value(values, restriction)));
            }
        }
        for &(parameter, argument, condition) in &launch.aliases {
            if holds(program, values, condition) {
                self.transition.bound.push((parameter, value(values, argument)));
            }
        }
    }
}

fn value(sorted: &Values, variable: Variable) -> Name {
    let found = sorted.binary_search_by_key(&variable, |entry| entry.0);
    sorted[found.expect("a launch has a value for each variable that it uses")].1
}

fn holds(program: &Program, sorted: &Values, condition: Condition) -> bool {
    program.guards(condition).all(|guard| {
        let left = value(sorted, guard.left);
        guard.equal
            == match guard.family {
                Some(family) => program[family].has(left.restriction),
                None => left == value(sorted, guard.right),
            }
    })
}
