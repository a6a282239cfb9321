//! Relates what an assertion counts to the counters of whatever partition was used.
//!
//! Once a concrete subject is fixed, some abstract units stand for one concrete class each: the
//! subject's own, those of names that share its marker, and those of top-level names. A quantity
//! is spread over the counters of such classes, or escapes them.

use super::Solution;
use crate::analysis::contents::{Counter, Interval, Kind};
use crate::analysis::environment::{Molecule, Set};
use crate::analysis::partition::cases::label_tuples;
use crate::analysis::partition::{History, Key, Place, StepId, Unit, threads};
use crate::program::{Point, Program, Scope, StepKind, Variable};
use crate::properties::Quantity;
use crate::syntax::ast::Strategy;
use smallvec::smallvec;

/// The subjects of an assertion that one question can cover.
#[derive(Clone)]
pub enum Focus {
    Name(Variable),
    Instance(Variable),
    All,
    Ambient(Unit),
    Place(Variable),
    /// A channel at a place.
    At(Variable, Variable),
    In(Variable, Unit),
}

/// A part of a quantity.
pub enum Share {
    /// The counter itself if `exact`, or else anything from 0 up to it.
    Counter {
        unit: Unit,
        counter: Counter,
        exact: bool,
    },
    Unbounded,
}

impl Focus {
    /// The restrictions of the subject's names.
    pub fn labels<'a>(&'a self, program: &'a Program) -> &'a [Variable] {
        match self {
            Focus::Name(own) | Focus::Place(own) | Focus::At(own, _) | Focus::In(own, _) => {
                std::slice::from_ref(own)
            }
            Focus::Instance(restriction) => &program.scopes[program[*restriction].scope.0 as usize],
            Focus::All | Focus::Ambient(_) => &[],
        }
    }

    fn scope(&self, program: &Program) -> Option<Scope> {
        self.labels(program).first().map(|&label| program[label].scope)
    }

    /// Whether the class is born whenever the subject exists.
    pub fn implies_birth_of(&self, unit: &Unit, program: &Program) -> bool {
        match (self, unit) {
            (_, Unit::Names(labels)) if labels.is_empty() => true,
            (
                Focus::Name(own) | Focus::Instance(own) | Focus::Place(own) | Focus::In(own, _),
                Unit::Names(labels),
            ) => labels[..] == [*own],
            (Focus::At(channel, place), Unit::Names(labels)) => {
                labels[..] == [*channel] || labels[..] == [*place]
            }
            (_, Unit::Instance(scope)) => {
                *scope == Scope::TOP || self.scope(program) == Some(*scope)
            }
            (Focus::Ambient(own) | Focus::In(_, own), _) => own == unit,
            _ => false,
        }
    }
}

pub struct Shares<'a> {
    pub solution: &'a Solution,
    pub focus: &'a Focus,
}

/// How a key's name stands to the variable that a quantity counts.
#[derive(Clone, Copy, PartialEq)]
enum Tie {
    SameName,
    SameMarker,
    Unrelated,
}

/// Whether some of a quantity escapes, and how many of its shares are only bounds.
fn flaws(shares: &[Share]) -> (bool, usize) {
    let loose = shares.iter().filter(|share| !matches!(share, Share::Counter { exact: true, .. }));
    (shares.iter().any(|share| matches!(share, Share::Unbounded)), loose.count())
}

impl Shares<'_> {
    pub fn can_exist(&self) -> bool {
        let Some(invariant) = &self.solution.invariant else { return true };
        let is_made = |restriction: Variable| {
            invariant.origins[restriction.0 as usize].contains(restriction.0)
        };
        let is_launched = |unit: &Unit| !matches!(*unit, Unit::Inside(Place::Ambient(point), _) if self.solution.atom(point).is_none());
        match *self.focus {
            Focus::Name(own) | Focus::Instance(own) | Focus::Place(own) => is_made(own),
            Focus::At(channel, place) => is_made(channel) && is_made(place),
            Focus::In(channel, ref unit) => is_made(channel) && is_launched(unit),
            Focus::Ambient(ref unit) => is_launched(unit),
            Focus::All => true,
        }
    }

    pub fn of(&self, quantity: &Quantity) -> Vec<Share> {
        match quantity {
            Quantity::Threads(point, variable) => self.threads(*point, *variable),
            Quantity::Steps(kind) => self.history(kind, Kind::Steps),
            Quantity::Happened(kinds) => {
                let mut shares: Vec<_> =
                    kinds.iter().flat_map(|kind| self.history(kind, Kind::Happened)).collect();
                // The quantity is the greatest of its shares, which only one share is exactly.
                let alone = shares.len() == 1;
                for share in &mut shares {
                    if let Share::Counter { exact, .. } = share {
                        *exact &= alone;
                    }
                }
                shares
            }
        }
    }

    fn threads(&self, point: Point, variable: Option<Variable>) -> Vec<Share> {
        let partition = &self.solution.partition;
        match self.focus {
            _ if self.solution.atom(point).is_none() => Vec::new(),
            Focus::Ambient(unit) if partition.is_located() => {
                vec![Share::Counter { unit: unit.clone(), counter: threads(point), exact: true }]
            }
            Focus::At(channel, place) => self.at(point, variable, *channel, *place),
            &Focus::In(channel, Unit::Inside(place, _))
                if partition.has_channels_in_ambients()
                    && variable.is_some()
                    && variable == self.solution.program[point].channel() =>
            {
                let unit = Unit::On(channel, place);
                vec![Share::Counter { unit, counter: threads(point), exact: true }]
            }
            Focus::In(channel, unit) if partition.is_located() => {
                let exact = self.is_only(point, variable, *channel);
                vec![Share::Counter { unit: unit.clone(), counter: threads(point), exact }]
            }
            Focus::In(channel, _) => self.half(point, variable, *channel, false),
            _ => {
                let memberships = partition.memberships(point);
                let through =
                    |(counter, key): &(Counter, Key)| self.through(point, variable, *counter, key);
                let own = memberships.iter().find(|entry| {
                    variable.is_some_and(|variable| entry.1 == Key::Names(smallvec![variable]))
                });
                own.map(through)
                    .or_else(|| memberships.iter().map(through).min_by_key(|shares| flaws(shares)))
                    .unwrap_or_else(|| vec![Share::Unbounded])
            }
        }
    }

    /// Whether a variable always holds the one name of a restriction of the top level.
    fn is_only(&self, point: Point, variable: Option<Variable>, restriction: Variable) -> bool {
        let labels = variable.and_then(|variable| self.solution.labels(point, variable));
        self.solution.program[restriction].scope == Scope::TOP
            && labels.and_then(Set::single) == Some(restriction.0)
    }

    /// The shares of one half of a pair, which bound those of the pair. They are `exact` if the other half adds nothing.
    fn half(
        &self,
        point: Point,
        variable: Option<Variable>,
        restriction: Variable,
        exact: bool,
    ) -> Vec<Share> {
        let mut shares = Shares { solution: self.solution, focus: &Focus::Name(restriction) }
            .threads(point, variable);
        for share in &mut shares {
            if let Share::Counter { exact: own, .. } = share {
                *own &= exact;
            }
        }
        shares
    }

    /// The threads whose `variable` is a name of `channel`, and that stand at one of `place`.
    fn at(
        &self,
        point: Point,
        variable: Option<Variable>,
        channel: Variable,
        place: Variable,
    ) -> Vec<Share> {
        let location = self.solution.program[point].place;
        let labels = location.and_then(|location| self.solution.labels(point, location));
        if labels.is_some_and(|labels| !labels.contains(place.0)) {
            return Vec::new();
        }
        let both = Key::Names(variable.into_iter().chain(location).collect());
        if let Some(&(counter, _)) =
            self.solution.partition.memberships(point).iter().find(|entry| entry.1 == both)
        {
            return vec![Share::Counter {
                unit: Unit::Names(smallvec![channel, place]),
                counter,
                exact: true,
            }];
        }
        // The half that is made again and again tells more subjects apart.
        let mut halves = [
            self.half(point, location, place, self.is_only(point, variable, channel)),
            self.half(point, variable, channel, self.is_only(point, location, place)),
        ];
        if self.solution.program[place].scope == Scope::TOP {
            halves.reverse();
        }
        halves.into_iter().min_by_key(|shares| flaws(shares).0).unwrap_or_default()
    }

    /// The shares of the threads at `point`, each of which adds to `counter` in the class of `key`.
    fn through(
        &self,
        point: Point,
        variable: Option<Variable>,
        counter: Counter,
        key: &Key,
    ) -> Vec<Share> {
        let program = &*self.solution.program;
        let labels =
            |variable| self.solution.labels(point, variable).expect("the point is reached");
        let scope = |label: u32| program[Variable(label)].scope;
        let (own, home) = (self.focus.labels(program), self.focus.scope(program));
        let ours = |label: u32| own.contains(&Variable(label));
        // Whether every thread at the point is counted, and whether every one with the subject's marker is.
        let all_count = match variable {
            Some(variable) => home == Some(Scope::TOP) && labels(variable).iter().all(ours),
            None => matches!(self.focus, Focus::All),
        };
        let stamped_count = variable.is_some_and(|variable| {
            labels(variable).iter().all(|label| Some(scope(label)) != home || ours(label))
        });
        let counts = |tie: Tie| {
            all_count || tie == Tie::SameName || (tie == Tie::SameMarker && stamped_count)
        };
        let tie = |key: Variable| {
            variable.map_or(Tie::Unrelated, |variable| self.tie(point, variable, key))
        };
        let share = |unit: Unit, single: bool, exact: bool| {
            if single {
                return Some(Share::Counter { unit, counter, exact });
            }
            self.solution
                .contents(&unit, true)
                .filter(|contents| contents.interval(counter) != Interval::ZERO)
                .map(|_| Share::Unbounded)
        };
        match key {
            Key::MarkerOf(key) => match (tie(*key), home) {
                (Tie::SameName | Tie::SameMarker, Some(home)) => {
                    share(Unit::Instance(home), true, counts(Tie::SameMarker)).into_iter().collect()
                }
                _ => {
                    let scopes: Set = labels(*key).iter().map(|label| scope(label).0).collect();
                    scopes
                        .iter()
                        .map(Scope)
                        .filter_map(|scope| {
                            share(Unit::Instance(scope), scope == Scope::TOP, all_count)
                        })
                        .collect()
                }
            },
            Key::Names(keys) => {
                let ties: Vec<_> = keys.iter().map(|&key| tie(key)).collect();
                let possible = keys.iter().zip(&ties).map(|(&key, tie)| -> Set {
                    let fits = |&label: &u32| match tie {
                        Tie::SameName => ours(label),
                        Tie::SameMarker => Some(scope(label)) == home,
                        Tie::Unrelated => true,
                    };
                    labels(key).iter().filter(fits).collect()
                });
                let possible: Vec<_> = possible.collect();
                let exact = all_count || ties.iter().any(|&tie| counts(tie));
                let Some(tuples) = label_tuples(possible.iter()) else {
                    return vec![Share::Unbounded];
                };
                let shares = tuples.into_iter().filter_map(|tuple| {
                    let single = tuple
                        .iter()
                        .zip(&ties)
                        .all(|(label, &tie)| tie != Tie::Unrelated || scope(label.0) == Scope::TOP);
                    share(Unit::Names(tuple), single, exact)
                });
                shares.collect()
            }
        }
    }

    fn tie(&self, point: Point, variable: Variable, key: Variable) -> Tie {
        let program = &self.solution.program;
        let Some(atom) = self.solution.atom(point).filter(|_| variable != key) else {
            return Tie::SameName;
        };
        let mut molecule = Molecule::new(program);
        let names = molecule.add(atom).1;
        let (variable, key) =
            (names[program.slot(point, variable)], names[program.slot(point, key)]);
        match molecule.sync().then(|| molecule.compare(variable, key)) {
            Some(Some(true)) => Tie::SameName,
            Some(_) if molecule.marker_of(variable) == molecule.marker_of(key) => Tie::SameMarker,
            _ => Tie::Unrelated,
        }
    }

    fn history(&self, kind: &StepKind, which: Kind) -> Vec<Share> {
        let Solution { program, partition, iterates, invariant, .. } = self.solution;
        let fires = |step: &StepId| {
            invariant.as_ref().is_none_or(|invariant| invariant.fires[step.0 as usize])
        };
        let Some(step) = iterates.steps.id(kind).filter(fires) else { return Vec::new() };
        let index = iterates.steps.counted_by(step)[0];
        let own_counter = matches!(iterates.steps.history(index), History::Exact(_));
        let share = |unit, exact: bool| Share::Counter {
            unit,
            counter: Counter::new(which, index),
            exact: exact && own_counter,
        };
        let mut involved = kind.iter().flat_map(|&point| {
            program[program[point].site].points.iter().copied().chain(program.launched_by(point))
        });
        if involved.any(|point| partition.has_chosen_keys(point)) {
            return vec![Share::Unbounded];
        }
        match (self.focus, partition.strategy) {
            (Focus::Ambient(unit), _) if partition.is_located() => vec![share(unit.clone(), true)],
            (Focus::Place(place), Strategy::Place | Strategy::Holder) => {
                vec![share(Unit::Names(smallvec![*place]), partition.strategy == Strategy::Place)]
            }
            (Focus::At(channel, place), Strategy::ChannelAndPlace) => {
                vec![share(Unit::Names(smallvec![*channel, *place]), true)]
            }
            (&Focus::In(channel, Unit::Inside(place, _)), Strategy::ChannelAndAmbient) => {
                vec![share(Unit::On(channel, place), true)]
            }
            (Focus::All, _) if partition.is_located() => vec![share(Unit::GLOBAL, true)],
            (focus, Strategy::Nothing) => vec![share(Unit::GLOBAL, matches!(focus, Focus::All))],
            (Focus::Name(name) | Focus::Instance(name), Strategy::Instance) => {
                vec![share(
                    Unit::Instance(program[*name].scope),
                    matches!(self.focus, Focus::Instance(_)),
                )]
            }
            (Focus::Name(_) | Focus::Instance(_), Strategy::Channel | Strategy::Holder) => {
                let labels = self.focus.labels(program);
                let exact = labels.len() == 1 && partition.strategy == Strategy::Channel;
                labels.iter().map(|&label| share(Unit::Names(smallvec![label]), exact)).collect()
            }
            _ => vec![Share::Unbounded],
        }
    }
}
