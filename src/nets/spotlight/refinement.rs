//! Chooses what else to light, when a net breaks the claim by a path that is no run.
//!
//! The candidates are the instances that an offending thread, or the subject, is tied to: those that
//! it descends from, and those whose names are in the variables around it. A scope comes first if
//! the failed path took two of its names for one.

use super::known_invariant::{KnownInvariant, KnownInvariants};
use super::lights::{Choice, Light, Spotlight, Witness};
use super::question::{Question, scopes_with_names, threads_to_miss};
use super::threads::Enclosing;
use crate::meter;
use crate::program::{BinderKind, Point, Program, Scope, Variable};
use crate::properties::{Claim, NetGoal};
use crate::sorted::SortDistinct;
use std::collections::VecDeque;

/// The most witnesses that are considered for one goal, and the most goals.
const MOST_WITNESSES: usize = 32;
const MOST_GOALS: usize = 4;

struct Candidate {
    light: Light,
    /// If it takes two threads to miss the goal, both lights go to it.
    is_double: bool,
}

/// The least is tried first: the blamed, then the fewest lights, then the nearest witnesses.
type Rank = (bool, usize, usize);

/// The spotlights that are left to try. Each adds lights to one of the question's own.
pub struct Refinements {
    candidates: Vec<Candidate>,
    pending: Vec<(Rank, Spotlight)>,
    tried: Vec<Spotlight>,
}

impl Refinements {
    pub fn new(
        program: &Program,
        claim: &Claim,
        question: Question,
        invariants: &[KnownInvariant],
    ) -> Self {
        let tried = question.spotlights(program, claim);
        let known = KnownInvariants::new(program, Spotlight::OFF, invariants);
        let mut candidates = Vec::new();
        let mut add = |points: Vec<Point>, choice: &dyn Fn(Witness) -> Choice, is_double| {
            let lights = witnesses(program, &known, points).into_iter();
            let lights = lights.map(|(scope, witness)| Light { scope, choice: choice(witness) });
            candidates.extend(lights.map(|light| Candidate { light, is_double }));
        };
        let owners =
            |of: &dyn Fn(Point) -> bool| program.all_points().filter(|&it| of(it)).collect();
        if let Some(subject) = tried[0].0[0] {
            let starts = |point: Point| {
                let code = &program[point];
                (code.resource || code.renews) && program[code.launch].scope == subject.scope
            };
            add(owners(&starts), &Choice::Maker, false);
        }
        let launching = |points: &mut dyn Iterator<Item = Point>| {
            let mut enclosing = Enclosing::new(program);
            points.flat_map(|point| enclosing.take_owners(program[point].site)).collect::<Vec<_>>()
        };
        if let Some(NetGoal::Never(forbidden)) = claim.for_nets() {
            let breaks = |&point: &Point| forbidden.may_break(point, &|_, _| None);
            let mut points = launching(&mut program.all_points().filter(breaks));
            points.extend(owners(&|point| {
                let carried = program[point].carried.iter().filter(|it| it.0 != it.1);
                let mut bound = program[point].parameters().iter().chain(carried.map(|it| &it.0));
                bound.any(|&variable| forbidden.watches(variable))
            }));
            add(points, &|witness| Choice::Thread(0, witness), false);
        }
        let goals = question.goals(claim).into_iter().enumerate();
        for (position, (count, goal)) in goals.take(MOST_GOALS) {
            if let Some(threads @ 1..=2) = threads_to_miss(count, goal) {
                let choice = |witness| Choice::Thread(position, witness);
                add(launching(&mut count.points()), &choice, threads == 2);
            }
        }
        Self { candidates, pending: Vec::new(), tried }
    }

    /// Takes in that the net under `failed` has a path that is no run, which confuses instances of
    /// the `blamed` scope.
    pub fn extend(&mut self, failed: Spotlight, blamed: Option<Scope>) {
        let position = |light| self.candidates.iter().position(|it| it.light == light);
        let distance: usize = failed.lights().filter_map(position).sum();
        for (own, &Candidate { light, is_double }) in self.candidates.iter().enumerate() {
            meter::spend(10);
            let more = match failed.with(light) {
                Some(once) if is_double => once.with(light),
                more if failed.0[0] != Some(light) => more,
                _ => None,
            };
            if let Some(more) = more {
                let is_unblamed = blamed != Some(light.scope);
                self.pending.push(((is_unblamed, more.lights().count(), distance + own), more));
            }
        }
    }

    /// The likeliest that has not been tried.
    pub fn pop(&mut self) -> Option<Spotlight> {
        let is_tried = |Spotlight([first, second]): Spotlight| {
            self.tried.iter().any(|it| it.0 == [first, second] || it.0 == [second, first])
        };
        meter::spend(self.pending.len() * self.tried.len());
        self.pending.retain(|entry| !is_tried(entry.1));
        let next = self.pending.iter().min_by_key(|entry| entry.0)?.1;
        self.tried.push(next);
        Some(next)
    }
}

/// What the threads that these points launch are tied to, the nearest first.
fn witnesses(
    program: &Program,
    known: &KnownInvariants,
    points: Vec<Point>,
) -> Vec<(Scope, Witness)> {
    meter::spend(20 * program.points.len());
    let mut is_worth = vec![false; program.scopes.len()];
    let ambients = program.points.iter().filter(|code| code.is_ambient());
    for scope in scopes_with_names(program).chain(ambients.map(|code| program[code.launch].scope)) {
        is_worth[scope.0 as usize] = scope != Scope::TOP;
    }
    let makers = |variable: Variable| {
        let names = known.candidates(variable).into_iter().map(|name| &program[name.restriction]);
        let written = names.filter(|it| it.kind == BinderKind::Restriction && !it.is_external);
        let mut scopes: Vec<_> = written.map(|binder| binder.scope).collect();
        scopes.sort_distinct();
        scopes.into_iter().map(move |scope| (scope, Witness::Variable(variable)))
    };
    let mut found = Vec::new();
    let mut add = |witness: (Scope, Witness)| {
        let has_room = found.len() < MOST_WITNESSES;
        if has_room && is_worth[witness.0.0 as usize] && !found.contains(&witness) {
            found.push(witness);
        }
    };
    let mut enclosing = Enclosing::new(program);
    // Each point, with whether its variables are still in scope where the walk began.
    let mut pending: VecDeque<_> = points.into_iter().map(|point| (point, true)).collect();
    while let Some((point, is_in_scope)) = pending.pop_front()
        && !meter::is_over()
    {
        let code = &program[point];
        if code.resource || code.renews {
            add((program[code.launch].scope, Witness::Ancestor));
        }
        if is_in_scope {
            let passed = code.carried.iter().filter(|it| code.renews && it.0 != it.1);
            let variables = code.parameters().iter().copied().chain(passed.map(|it| it.0));
            variables.flat_map(makers).for_each(&mut add);
        }
        let owners = enclosing.take_owners(code.site).into_iter();
        pending.extend(owners.map(|owner| (owner, is_in_scope && !code.renews)));
    }
    // What a resource launches may descend from any of its partners.
    scopes_with_names(program).for_each(|scope| add((scope, Witness::Ancestor)));
    found
}
