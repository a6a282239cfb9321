//! What every kind of finding is drawn from, and how it names a point.

use crate::program::{Action, LaunchId, Point, Program, Scope};
use crate::provers::Solution;
use crate::syntax::Span;
use crate::wording::listed;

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
    pub solutions: &'a [&'a Solution],
    lines: Lines<'a>,
    /// For each point, the code that it stands in.
    scopes: Vec<Scope>,
}

impl<'a> Finder<'a> {
    pub fn new(program: &'a Program, solutions: &'a [&'a Solution], lines: Lines<'a>) -> Self {
        let mut finder = Self { program, solutions, lines, scopes: Vec::new() };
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

    /// `a![x] (line 3)`.
    pub fn point(&self, point: Point) -> String {
        let code = &self.program[point];
        format!("{} (line {})", code.text, self.line(code.span))
    }

    /// The first few of these points, with their labels where nothing else tells them apart.
    pub fn any_of(&self, points: &[Point]) -> String {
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
        listed(distinct.chain((others > 0).then(|| format!("{others} other points"))), "or")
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
