//! What every kind of finding is drawn from, and how it names a point.

use super::threads::Threads;
use crate::budget::Budget;
use crate::phrases::listed;
use crate::program::{Action, BinderKind, LaunchId, Point, Program, Scope, Variable};
use crate::properties::{Extent, Resolver, Solution};
use crate::syntax::{Span, parse_assertion};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub enum FindingKind {
    Exclusion,
    Bound,
    Dead,
    Origin,
}

pub struct Finding {
    pub kind: FindingKind,
    pub text: String,
    pub points: Vec<Point>,
    /// The assertion that states it, without its `;`.
    pub assertion: Option<String>,
}

/// The line of the source that a span starts on.
pub type Lines<'a> = &'a dyn Fn(Span) -> u32;

/// Findings of one kind. The heavier say more.
pub type Weighed = Vec<(usize, Finding)>;

pub struct Finder<'a> {
    pub program: &'a Program,
    /// Each has an invariant.
    pub solutions: Vec<&'a Solution>,
    pub threads: Threads<'a>,
    /// The points that are reached, and are of some [`interest`](Self::interest).
    pub notable: Vec<Point>,
    /// The free names on which the text has inputs only, or outputs only.
    observed: FxHashSet<Variable>,
    resolver: Resolver<'a>,
    lines: Lines<'a>,
    /// For each point, the code that it stands in.
    scopes: Vec<Scope>,
}

impl<'a> Finder<'a> {
    pub fn new(program: &'a Program, solutions: Vec<&'a Solution>, lines: Lines<'a>) -> Self {
        let is_live = |&point: &Point| solutions.iter().all(|each| each.atom(point).is_some());
        let live: Vec<_> = program.all_points().filter(is_live).collect();
        let mut finder = Self {
            program,
            threads: Threads::new(program, &live),
            notable: Vec::new(),
            observed: observed(solutions[0], &live),
            resolver: Resolver::new(program),
            solutions,
            lines,
            scopes: Vec::new(),
        };
        finder.notable = live.into_iter().filter(|&point| finder.interest(point) > 0).collect();
        let mut scopes = vec![Scope::TOP; program.points.len()];
        let launches = program.points.iter().filter(|code| code.action != Action::Call);
        let bodies = program.definitions.iter().map(|definition| definition.1);
        for launch in launches.map(|code| code.launch).chain(bodies) {
            for point in finder.first_points(launch) {
                scopes[point.0 as usize] = program[launch].scope;
            }
        }
        finder.scopes = scopes;
        finder
    }

    /// How likely it is that the author cares who stands at a point: most if it was given a name,
    /// then if it is a `tau`, or an action that only the outside can see.
    pub fn interest(&self, point: Point) -> usize {
        let code = &self.program[point];
        if code.auxiliary
            || code.resource
            || !code.is_thread()
            || code.label != code.written_label()
        {
            0
        } else if self.is_named(point) {
            3
        } else if code.action == Action::Silent && !self.program.calculus.is_nested() {
            2
        } else {
            usize::from(code.channel().is_some_and(|name| self.observed.contains(&name)))
        }
    }

    fn is_named(&self, point: Point) -> bool {
        self.program[point].label.starts_with(char::is_alphabetic)
    }

    /// Whether one of the solutions proves this assertion.
    pub fn proves(&self, assertion: &str, budget: &mut Budget) -> bool {
        let parsed = parse_assertion(assertion, self.program.calculus).ok();
        let Some(claim) = parsed.and_then(|parsed| self.resolver.claim(&parsed.claim).ok()) else {
            return false;
        };
        self.solutions.iter().any(|solution| {
            let Some(count) = claim.count() else { return solution.proves(&claim) };
            count.goals.iter().all(|goal| {
                solution.question(count, goal.sign).subjects().all(|subject| {
                    budget.allows(solution.activity())
                        && subject.extent_or(&goal.bound) <= Extent::AtMost(goal.bound.clone())
                })
            })
        })
    }

    pub fn scope(&self, point: Point) -> Scope {
        self.scopes[point.0 as usize]
    }

    pub fn first_points(&self, launch: LaunchId) -> impl Iterator<Item = Point> + use<'a> {
        let program = self.program;
        program[launch].sites.iter().flat_map(|&site| program[site].points.iter().copied())
    }

    pub fn is_live(&self, point: Point) -> bool {
        self.solutions.iter().all(|solution| solution.atom(point).is_some())
    }

    pub fn line(&self, span: Span) -> u32 {
        (self.lines)(span)
    }

    /// `a![x] (line 3)`, or `eat (line 3)` if that is its label.
    pub fn point(&self, point: Point) -> String {
        let code = &self.program[point];
        let name = if self.is_named(point) { code.written_label() } else { &code.text };
        format!("{name} (line {})", self.line(code.span))
    }

    /// The first few of these points, with their labels where nothing else tells them apart.
    pub fn list(&self, points: &[Point], conjunction: &str) -> String {
        const MOST_LISTED: usize = 4;
        let shown = if points.len() > MOST_LISTED + 1 { &points[..MOST_LISTED] } else { points };
        let texts: Vec<_> = shown.iter().map(|&point| self.point(point)).collect();
        let distinct = shown.iter().zip(&texts).map(|(&point, text)| {
            match texts.iter().filter(|other| *other == text).count() {
                1 => text.clone(),
                _ => format!("{}, point {})", &text[..text.len() - 1], self.program[point].label),
            }
        });
        let others = points.len() - shown.len();
        listed(distinct.chain((others > 0).then(|| format!("{others} other points"))), conjunction)
    }

    pub fn finding(
        &self,
        kind: FindingKind,
        text: String,
        points: &[Point],
        assertion: Option<String>,
    ) -> Finding {
        let assertion = assertion.map(|claim| format!("assert {claim}"));
        Finding { kind, text, points: points.to_vec(), assertion }
    }
}

fn observed(solution: &Solution, live: &[Point]) -> FxHashSet<Variable> {
    let program = &solution.program;
    let [mut sent, mut received] = [FxHashSet::default(), FxHashSet::default()];
    for &point in live {
        let labels = program[point].channel().and_then(|name| solution.labels(point, name));
        let names = labels.iter().flat_map(|labels| labels.iter()).map(Variable);
        let side = if program[point].is_output() { &mut sent } else { &mut received };
        side.extend(names.filter(|&name| program[name].kind == BinderKind::Free));
    }
    &sent ^ &received
}
