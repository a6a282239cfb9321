//! The pieces that a concrete step is made of, the paper's `launch` among them.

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
    configuration: Configuration,
    transition: Transition,
    /// What the first party binds, if that took a pattern or the context.
    received: Option<Values>,
}

type Values = Vec<(Variable, Name)>;

impl<'a> Firing<'a> {
    pub(super) fn new(
        program: &'a Program,
        markers: &'a mut Markers,
        configuration: Configuration,
    ) -> Self {
        Self { program, markers, configuration, transition: Transition::default(), received: None }
    }

    pub(super) fn start(&mut self) {
        for restriction in self.program.variables_of(BinderKind::Free) {
            let name = Name { restriction, marker: Marker::EMPTY };
            self.transition.names.push(name);
            self.transition.bound.push((restriction, name));
        }
        self.transition.markers.push((Marker::EMPTY, Scope::TOP));
        self.launch(Program::ROOT, Marker::EMPTY, Vec::new(), None);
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
        self.received =
            Some(receipt.values.iter().map(|&(variable, name)| (variable, made(name))).collect());
        self.transition.invented = real;
    }

    /// The ambient that this one stands in.
    pub fn parent(&self, ambient: Location) -> Location {
        self.configuration.thread(ambient?)?.location
    }

    pub(super) fn finish(self) -> (Configuration, Transition) {
        (self.configuration, self.transition)
    }

    /// An input and an output meet.
    pub fn communicate(&mut self, input: (&Thread, Point), output: (&Thread, Point)) {
        let received = self.received.take().unwrap_or_else(|| {
            let message = self.program[output.1]
                .message()
                .iter()
                .map(|&sent| output.0.value(self.program, sent));
            self.program[input.1].message().iter().copied().zip(message).collect()
        });
        self.take(input, Some((output.0.marker, output.1)), received);
        self.take(output, None, Vec::new());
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
        let (fetcher, received) = (code.resource.then(|| self.tick()), self.received.take());
        self.take((thread, point), fetcher, received.unwrap_or_default());
    }

    /// A thread takes a point and its continuation starts. A resource is fetched by its `partner`.
    pub fn take(
        &mut self,
        (thread, point): (&Thread, Point),
        partner: Option<(Marker, Point)>,
        mut values: Values,
    ) {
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
        values.extend(
            code.carried.iter().map(|&(inner, outer)| (inner, thread.value(self.program, outer))),
        );
        self.launch(code.launch, marker, values, thread.location);
    }

    pub fn remove(&mut self, id: ThreadId) {
        self.configuration.threads.retain(|thread| thread.id != id);
    }

    /// Moves the threads that `chosen` picks to `location`.
    pub fn relocate(&mut self, chosen: impl Fn(&Thread) -> bool, location: Location) {
        for thread in self.configuration.threads.iter_mut().filter(|thread| chosen(thread)) {
            Rc::make_mut(thread).location = location;
        }
    }

    pub fn witness(&mut self, ambients: &[Location]) {
        self.transition.witnesses.extend_from_slice(ambients);
    }

    /// Threads are numbered in reading order: an ambient, its contents, then what follows it.
    fn launch(&mut self, id: LaunchId, marker: Marker, values: Values, mut location: Location) {
        let program = self.program;
        let mut values = self.declare(id, marker, values);
        let mut sites = program[id].sites.iter();
        // The launches that wait for the contents of an ambient.
        let mut outer = Vec::new();
        loop {
            let Some(&site) = sites.next() else {
                let Some(waiting) = outer.pop() else { return };
                (sites, values, location) = waiting;
                continue;
            };
            let points = program[site].points.iter().copied();
            let offers: SmallVec<[Point; 2]> =
                points.filter(|&point| holds(program, &values, program[point].condition)).collect();
            let Some(code) = offers.first().map(|&point| &program[point]) else { continue };
            if let Action::Seal { name, key, ref fields } = code.action {
                let fields = fields.iter().map(|&field| value(&values, field)).collect();
                let seal = Seal { name: value(&values, name), key: value(&values, key), fields };
                Rc::make_mut(&mut self.configuration.ledger).seals.push(seal);
                continue;
            }
            let environment =
                program[site].interface.iter().map(|&variable| value(&values, variable)).collect();
            self.configuration.launched += 1;
            let id = ThreadId(self.configuration.launched);
            let thread = Rc::new(Thread { id, site, offers, marker, environment, location });
            self.configuration.threads.push(thread.clone());
            self.transition.launched.push(thread);
            if code.is_ambient() {
                let carried = code.carried.iter();
                let inherited =
                    carried.map(|&(inner, from)| (inner, value(&values, from))).collect();
                outer.push((sites, values, location));
                values = self.declare(code.launch, marker, inherited);
                (sites, location) = (program[code.launch].sites.iter(), Some(id));
            }
        }
    }

    /// Adds to `values` the names that a launch creates and the constants that it needs, in order.
    fn declare(&mut self, id: LaunchId, marker: Marker, mut values: Values) -> Values {
        let program = self.program;
        let launch = &program[id];
        self.transition.bound.extend(&values);
        let named = |restriction, marker| (restriction, Name { restriction, marker });
        values.extend(launch.declared.iter().map(|entry| named(entry.0, marker)));
        values.extend(launch.constants.iter().map(|&constant| named(constant, Marker::EMPTY)));
        values.stable_sort();
        #[cfg(test)]
        if program.is_protocol {
            let births =
                launch.declared.iter().map(|entry| (value(&values, entry.0), values.clone()));
            self.transition.births.extend(births);
        }

        for &(restriction, condition) in &launch.declared {
            if holds(program, &values, condition) {
                self.transition.names.push(value(&values, restriction));
                self.transition.bound.push((restriction, value(&values, restriction)));
            }
        }
        for &(parameter, argument, condition) in &launch.aliases {
            if holds(program, &values, condition) {
                self.transition.bound.push((parameter, value(&values, argument)));
            }
        }
        values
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
