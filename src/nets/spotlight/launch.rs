//! The paper's `launch`, on abstract names. A guard that these leave in doubt goes both ways.

use super::threads::{descent, sites_that_declare};
use super::{Name, Spotlight, Tag, Thread};
use crate::meter;
use crate::program::{
    BinderKind, Condition, Guard, LaunchId, Operand, Pattern, Point, Program, Variable,
};
use crate::sorted::SortDistinct;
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
    pub names: Vec<Name>,
    /// Every variable that is given a value.
    pub bound: Vec<(Variable, Name)>,
    pub descent: Tag,
    /// Whether it starts the lit instance.
    pub lit: bool,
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
        let mut outcome =
            self.launch(Program::ROOT, (Tag::Top, Tag::Top), false, Vec::new())?.pop()?;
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
        let (program, code) = (self.program, &self.program[point]);
        let inherited =
            descent(program, point, thread.descent, partner.map(|partner| partner.0.descent));
        let (scope, mut outcomes) = (program[code.launch].scope, Vec::new());
        for values in self.receipts((thread, point), partner, candidates)? {
            let marker = match code.resource || code.renews {
                true => tag.filter(|_| self.spotlight.scope == Some(scope)),
                false => Some(thread.marker),
            };
            if let Some(marker) = marker {
                outcomes.extend(self.launch(code.launch, (marker, inherited), false, values)?);
                continue;
            }
            for lit in
                [false, true].into_iter().filter(|&lit| !lit || self.spotlight.scope == Some(scope))
            {
                let tags = self.spotlight.instance(
                    (scope, lit),
                    values.iter().map(|value| value.1.0),
                    inherited,
                );
                outcomes.extend(self.launch(code.launch, tags, lit, values.clone())?);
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

    fn launch(
        &self,
        id: LaunchId,
        (marker, descent): (Tag, Tag),
        lit: bool,
        mut values: Values,
    ) -> Option<Vec<LaunchOutcome>> {
        let (program, launch) = (self.program, &self.program[id]);
        let passed: Vec<_> = values.iter().map(|value| (value.0, value.1.0)).collect();
        let made = |restriction, tag| {
            (restriction, (Name { restriction, tag }, Source::Fresh(restriction)))
        };
        values.extend(launch.declared.iter().map(|entry| made(entry.0, marker)));
        values.extend(launch.constants.iter().map(|&constant| made(constant, Tag::Top)));
        values.sort_by_key(|value| value.0);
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

        let points = launch.sites.iter().flat_map(|&site| &program[site].points);
        let conditions = points.map(|&point| program[point].condition);
        let conditions = conditions.chain(launch.declared.iter().map(|entry| entry.1));
        let conditions = conditions.chain(launch.aliases.iter().map(|entry| entry.2));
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
            let threads = launch.sites.iter().filter_map(|&site| {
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
                })
            });
            meter::spend(20 + 2 * values.len());
            let declared = launch.declared.iter().filter(|entry| holds(entry.1));
            let names: Vec<_> = declared.map(|entry| value(entry.0).0).collect();
            let aliases = launch.aliases.iter().filter(|entry| holds(entry.2));
            let mut bound = passed.clone();
            bound.extend(names.iter().map(|&name| (name.restriction, name)));
            bound.extend(aliases.map(|entry| (entry.0, value(entry.1).0)));
            LaunchOutcome { threads: threads.collect(), names, bound, descent, lit }
        };
        (0..1 << doubts.len())
            .map(|equalities| (!meter::is_over()).then(|| outcome(equalities)))
            .collect()
    }
}
