//! The paper's `launch`, on abstract names. A guard that these leave in doubt goes both ways.

use super::lights::Spotlight;
use super::threads::{Descent, Location, Name, Tag, Thread, sites_that_declare};
use crate::meter;
use crate::program::{
    BinderKind, Condition, Guard, Launch, LaunchId, Operand, Pattern, Point, Program, SiteId,
    Variable,
};
use crate::sorted::{SortDistinct, StableSort};
use smallvec::SmallVec;

/// One launch may compare this many pairs of names that could be equal or not.
const MOST_DOUBTS: usize = 8;

/// The most ways to fill the variables of one input that no thread sends a name for.
const MOST_RECEIPTS: usize = 4_096;

/// The names that such a variable may receive.
pub type Candidates<'a> = &'a dyn Fn(Variable) -> Vec<Name>;

/// Where a name comes from. Two with one source are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Own(Variable),
    Partner(Variable),
    /// The context gives it, or a seal holds it.
    Loose(Variable),
    /// The launch makes it, so it differs from every other.
    Fresh(Variable),
}

type Values = Vec<(Variable, (Name, Source))>;

/// One way for a continuation to start.
#[derive(Clone)]
pub struct LaunchOutcome {
    pub threads: Vec<Thread>,
    /// So many of them come first, and stand in none of the new ambients.
    pub outermost: usize,
    pub names: Vec<Name>,
    /// Every variable that is given a value.
    pub bound: Vec<(Variable, Name)>,
    pub descent: Descent,
    /// The light whose instance it starts.
    pub light: Option<usize>,
}

/// What all the threads of a launch start with.
#[derive(Clone, Copy)]
struct Start {
    marker: Tag,
    descent: Descent,
    location: Location,
    light: Option<usize>,
}

pub struct Launcher<'a> {
    program: &'a Program,
    spotlight: Spotlight,
    declares: Vec<bool>,
}

impl<'a> Launcher<'a> {
    pub fn new(program: &'a Program, spotlight: Spotlight) -> Self {
        Self { program, spotlight, declares: sites_that_declare(program) }
    }

    /// Every name is unique at the start, so it has one outcome.
    pub fn start(&self) -> Option<LaunchOutcome> {
        let start = Start { marker: Tag::Top, descent: [Tag::Top; 2], location: None, light: None };
        let mut outcome = self.launch(Program::ROOT, start, Vec::new())?.pop()?;
        for restriction in self.program.variables_of(BinderKind::Free) {
            let name = Name { restriction, tag: Tag::Top };
            outcome.names.push(name);
            outcome.bound.push((restriction, name));
        }
        Some(outcome)
    }

    /// A thread takes a point, and receives from its `partner` if it is an input. `None` if the
    /// outcomes are too many.
    pub fn take(
        &self,
        party: (&Thread, Point),
        partner: Option<(&Thread, Point)>,
        candidates: Candidates,
    ) -> Option<Vec<LaunchOutcome>> {
        self.take_as(party, partner, candidates, None)
    }

    /// The same. With a `tag`, a new instance of the spotlight's scope gets that one, and is not lit.
    pub fn take_as(
        &self,
        (thread, point): (&Thread, Point),
        partner: Option<(&Thread, Point)>,
        candidates: Candidates,
        tag: Option<Tag>,
    ) -> Option<Vec<LaunchOutcome>> {
        let (program, code, spotlight) = (self.program, &self.program[point], self.spotlight);
        let descents = (thread.descent, partner.map(|partner| partner.0.descent));
        let (scope, location, mut outcomes) =
            (program[code.launch].scope, thread.location, Vec::new());
        for values in self.receipts((thread, point), partner, candidates)? {
            let passed: Vec<_> = values.iter().map(|value| (value.0, value.1.0)).collect();
            let descent = spotlight.descent((program, point), descents, &passed);
            let marker = match code.resource || code.renews {
                true => tag.filter(|_| spotlight.lights_on(scope).next().is_some()),
                false => Some(thread.marker),
            };
            if let Some(marker) = marker {
                let start = Start { marker, descent, location, light: None };
                outcomes.extend(self.launch(code.launch, start, values)?);
                continue;
            }
            let lights =
                spotlight.lights_on(scope).filter(|&light| spotlight.may_light(light, descent));
            for light in [None].into_iter().chain(lights.map(Some)) {
                let (marker, descent) =
                    spotlight.instance((scope, light), (location, &passed), descent);
                let start = Start { marker, descent, location, light };
                outcomes.extend(self.launch(code.launch, start, values.clone())?);
            }
        }
        Some(outcomes)
    }

    /// The values that a continuation can start with. The net knows nothing of what a seal holds.
    fn receipts(
        &self,
        (thread, point): (&Thread, Point),
        partner: Option<(&Thread, Point)>,
        candidates: Candidates,
    ) -> Option<Vec<Values>> {
        let (program, code) = (self.program, &self.program[point]);
        let carried = code.carried.iter();
        let mut values: Values = carried
            .map(|&(inner, outer)| (inner, (thread.value(program, outer), Source::Own(outer))))
            .collect();
        let mut loose = code.parameters().to_vec();
        if let Some((sender, at)) = partner {
            loose.truncate(if code.pattern.is_empty() { 0 } else { loose.len() });
            for (pattern, &sent) in code.patterns().iter().zip(program[at].message()) {
                let (name, channel) = (
                    sender.value(program, sent),
                    code.channel().filter(|_| program[at].channel() == Some(sent)),
                );
                match *pattern {
                    Pattern::Bind(variable) => {
                        loose.retain(|&other| other != variable);
                        values.push((
                            variable,
                            (name, channel.map_or(Source::Partner(sent), Source::Own)),
                        ));
                    }
                    Pattern::Equal(Operand::Held(other))
                        if thread.value(program, other) != name =>
                    {
                        return Some(Vec::new());
                    }
                    _ => {}
                }
            }
        }
        loose.into_iter().try_fold(vec![values], |all, variable| {
            let names = candidates(variable);
            let longer = |values: &Values, &name| {
                [&values[..], &[(variable, (name, Source::Loose(variable)))]].concat()
            };
            (all.len() * names.len() <= MOST_RECEIPTS).then(|| {
                all.iter()
                    .flat_map(|values| names.iter().map(move |name| longer(values, name)))
                    .collect()
            })
        })
    }

    /// A launch, and then those of the contents of its ambients, each after the one around it.
    fn with_contents(&self, id: LaunchId) -> SmallVec<[&'a Launch; 1]> {
        let program = self.program;
        let (mut launches, mut next) = (SmallVec::from([&program[id]]), 0);
        while program.calculus.is_nested() && next < launches.len() {
            let launch: &Launch = launches[next];
            let points = launch.sites.iter().flat_map(|&site| &program[site].points);
            let ambients = points.map(|&point| &program[point]).filter(|code| code.is_ambient());
            launches.extend(ambients.map(|code| &program[code.launch]));
            meter::spend(4 + launch.sites.len());
            next += 1;
        }
        launches
    }

    /// The contents of an ambient use the very variables of the launch around it, and repeat its guards.
    fn launch(&self, id: LaunchId, start: Start, mut values: Values) -> Option<Vec<LaunchOutcome>> {
        let Start { marker, descent, location, light } = start;
        let (program, launches) = (self.program, self.with_contents(id));
        let declared = || launches.iter().flat_map(|launch| &launch.declared);
        let aliases = || launches.iter().flat_map(|launch| &launch.aliases);
        let passed: Vec<_> = values.iter().map(|value| (value.0, value.1.0)).collect();
        let made = |restriction, tag| {
            (restriction, (Name { restriction, tag }, Source::Fresh(restriction)))
        };
        values.extend(declared().map(|entry| made(entry.0, marker)));
        let constants = launches.iter().flat_map(|launch| &launch.constants);
        values.extend(constants.map(|&constant| made(constant, Tag::Top)));
        values.stable_sort_by_key(|value| value.0);
        let value = |variable| {
            let found = values.binary_search_by_key(&variable, |value| value.0);
            values[found.expect("a launch has a value for each variable that it uses")].1
        };
        // Whether two variables are equal, or else the pair of sources that this depends on.
        let compare = |guard: &Guard| match (value(guard.left), value(guard.right)) {
            ((name, _), _) if guard.family.is_some() => {
                Ok(guard.family.is_some_and(|family| program[family].has(name.restriction)))
            }
            ((a, _), (b, _)) if a != b || a.is_unique() => Ok(a == b),
            ((_, a), (_, b)) if a == b || matches!(a.max(b), Source::Fresh(_)) => Ok(a == b),
            ((_, a), (_, b)) => Err((a.min(b), a.max(b))),
        };

        let sites = launches.iter().flat_map(|launch| &launch.sites);
        let points = sites.flat_map(|&site| &program[site].points);
        let conditions = points.map(|&point| program[point].condition);
        let conditions = conditions.chain(declared().map(|entry| entry.1));
        let conditions = conditions.chain(aliases().map(|entry| entry.2));
        let guards =
            conditions.flat_map(|condition| program.guards(condition)).inspect(|_| meter::spend(4));
        let guards = guards.take_while(|_| !meter::is_over());
        let mut doubts: Vec<_> = guards.filter_map(|guard| compare(guard).err()).collect();
        doubts.sort_distinct();
        if doubts.len() > MOST_DOUBTS {
            return None;
        }

        let outcome = |equalities: u32| {
            let holds = |condition: Condition| {
                program.guards(condition).all(|guard| {
                    meter::spend(4);
                    let assumed = |pair| {
                        doubts.binary_search(&pair).is_ok_and(|bit| equalities >> bit & 1 == 1)
                    };
                    compare(guard).unwrap_or_else(assumed) == guard.equal
                })
            };
            let thread = |site: SiteId, location| {
                let code = &program[site];
                meter::spend(20 + code.points.len() + 3 * code.interface.len());
                let offers: SmallVec<_> = code
                    .points
                    .iter()
                    .copied()
                    .filter(|&point| program[point].is_thread() && holds(program[point].condition))
                    .collect();
                let environment =
                    code.interface.iter().map(|&variable| value(variable).0).collect();
                let marker = if self.declares[site.0 as usize] { marker } else { Tag::Other };
                (!offers.is_empty()).then_some(Thread {
                    site,
                    offers,
                    environment,
                    marker,
                    descent,
                    location,
                })
            };
            let started = |launch: LaunchId, location: Location| {
                program[launch].sites.iter().filter_map(move |&site| thread(site, location))
            };
            let mut threads: Vec<_> = started(id, location).collect();
            let (outermost, mut next) = (threads.len(), 0);
            while next < threads.len() {
                if let Some(ambient) = threads[next].ambient(program) {
                    threads.extend(started(program[ambient.point].launch, Some(ambient)));
                }
                next += 1;
            }
            meter::spend(20 + 2 * values.len());
            let declared = declared().filter(|entry| holds(entry.1));
            let names: Vec<_> = declared.map(|entry| value(entry.0).0).collect();
            let aliases = aliases().filter(|entry| holds(entry.2));
            let mut bound = passed.clone();
            bound.extend(names.iter().map(|&name| (name.restriction, name)));
            bound.extend(aliases.map(|entry| (entry.0, value(entry.1).0)));
            LaunchOutcome { threads, outermost, names, bound, descent, light }
        };
        (0..1 << doubts.len())
            .map(|equalities| (!meter::is_over()).then(|| outcome(equalities)))
            .collect()
    }
}
