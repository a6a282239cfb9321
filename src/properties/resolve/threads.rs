//! What `x[p]` counts. For a label it is each copy of the point. For a definition or an action it is
//! threads, each once, however many of its branches are named.

use super::resolver::{Resolved, Resolver, error};
use crate::program::{Action, Guard, LaunchId, Point, Variable};
use crate::properties::{Quantity, Subject};
use crate::sorted::StableSort;
use crate::syntax::Span;
use crate::syntax::ast::Name;
use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::{FxHashMap, FxHashSet};

/// So many guards of one choice are compared with each other.
const MOST_COMPARED: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Number,
    /// It only matters whether the sum is 0, so a thread may count twice.
    Presence,
}

/// A point, with the variable by way of which its threads count.
type Counted = (Point, Option<Variable>);

impl Resolver<'_> {
    pub(super) fn threads(
        &self,
        subject: &Subject,
        name: &Name,
        variable: Option<&Name>,
        span: Span,
        purpose: Use,
    ) -> Resolved<Vec<(Quantity, BigInt)>> {
        if let Some(variable) = variable
            && self.program.calculus.is_nested()
            && !subject.is_made_of_names()
        {
            let message =
                "an assertion on ambients counts threads by their place, not by a variable";
            return error(variable.span, message.into(), None);
        }
        let points = self.points(name)?;
        let counted = points
            .iter()
            .map(|&point| Ok((point, self.anchor(subject, name, point, variable, span)?)));
        let mut counted = counted.collect::<Resolved<Vec<Counted>>>()?;
        let mut earlier = Vec::new();
        if !self.is_label(&name.text) {
            counted = self.once_each(counted, name, purpose)?;
            if !subject.is_made_of_names() && !self.bodies(&name.text).is_empty() {
                self.spend(self.program.points.len() / 16, span)?;
                earlier = self.earlier_calls(&points);
            }
        }
        let own = counted
            .into_iter()
            .map(|(point, anchor)| (Quantity::Threads(point, anchor), BigInt::one()));
        let earlier =
            earlier.into_iter().map(|(call, times)| (Quantity::Threads(call, None), times));
        Ok(own.chain(earlier).collect())
    }

    /// The variable that must hold the subject, if the subject is made of names.
    fn anchor(
        &self,
        subject: &Subject,
        name: &Name,
        point: Point,
        variable: Option<&Name>,
        span: Span,
    ) -> Resolved<Option<Variable>> {
        let named = variable.map(|variable| self.held(name, point, variable)).transpose()?;
        if !subject.is_made_of_names() {
            return Ok(None);
        }
        let own = named
            .or(subject.anchor(self.program, point))
            .or_else(|| self.coming_channel(name, point));
        if own.is_some() {
            return Ok(own);
        }
        let message = match self.is_pending_call(name, point) {
            true => {
                format!("`{}` does not start by acting on just one of its parameters", name.text)
            }
            false => format!(
                "point {} is `{}`, which acts on no channel",
                name.text, self.program[point].text
            ),
        };
        error(span, message, Some(by_variable(name)))
    }

    /// For a pending call, the argument that every prefix at the head of the body will act on.
    fn coming_channel(&self, name: &Name, point: Point) -> Option<Variable> {
        let (program, code) = (self.program, &self.program[point]);
        let mut heads = program.launched_by(point).map(|head| program[head].channel());
        let channel = heads.next()??;
        if !self.is_pending_call(name, point) || heads.any(|other| other != Some(channel)) {
            return None;
        }
        code.carried.iter().find(|entry| entry.0 == channel).map(|entry| entry.1)
    }

    /// Of the branches of each choice, keeps some of which a thread offers exactly one if it offers any.
    fn once_each(
        &self,
        mut counted: Vec<Counted>,
        name: &Name,
        purpose: Use,
    ) -> Resolved<Vec<Counted>> {
        let program = self.program;
        let guards = |point: Point| program.guards(program[point].condition).take(MOST_COMPARED);
        let is_same =
            |a: &Guard, b: &Guard| (a.left, a.right, a.family) == (b.left, b.right, b.family);
        let has = |point, guard: &Guard, equal| {
            guards(point).any(|own| is_same(own, guard) && own.equal == equal)
        };
        let implies = |point: Point, other: Point| {
            program[point].condition == program[other].condition
                || guards(other).count() < MOST_COMPARED
                    && guards(other).all(|guard| has(point, guard, guard.equal))
        };
        let excludes = |point, other| guards(other).any(|guard| has(point, guard, !guard.equal));
        counted.stable_sort_by_key(|&(point, _)| (program[point].site, guards(point).count()));
        let mut all = Vec::new();
        for branches in counted.chunk_by(|a, b| program[a.0].site == program[b.0].site) {
            let mut kept = Vec::<Counted>::new();
            for &(point, anchor) in branches {
                self.spend(kept.len(), name.span)?;
                if kept.iter().any(|other| other.1 == anchor && implies(point, other.0)) {
                    continue;
                }
                if let Some(other) =
                    kept.iter().find(|other| purpose == Use::Number && !excludes(point, other.0))
                {
                    let message = format!(
                        "`x[{}]` could count one thread twice, at `{}` and at `{}`",
                        name.text, program[other.0].text, program[point].text
                    );
                    let help = match other.1 == anchor {
                        true => "count each branch by a label".into(),
                        false => by_variable(name),
                    };
                    return error(name.span, message, Some(help));
                }
                kept.push((point, anchor));
            }
            all.extend(kept);
        }
        Ok(all)
    }

    /// The other calls that put threads at `points` by calls alone, each with how many. With
    /// `def Two = P | P`, a pending call of `Two` counts as two of `P`.
    fn earlier_calls(&self, points: &[Point]) -> Vec<(Point, BigInt)> {
        let program = self.program;
        let is_named = |point: &Point| points.binary_search(point).is_ok();
        let mut threads = FxHashMap::<LaunchId, BigInt>::default();
        let mut callers = FxHashMap::<LaunchId, Vec<LaunchId>>::default();
        let mut waiting = FxHashMap::<LaunchId, usize>::default();
        for &(_, body) in &program.definitions {
            let (own, callees) =
                (threads.entry(body).or_default(), waiting.entry(body).or_default());
            for &site in &program[body].sites {
                let mut certain = program[site]
                    .points
                    .iter()
                    .filter(|&&point| program[point].condition.is_none());
                if certain.clone().any(is_named) {
                    *own += 1;
                } else if let Some(&call) =
                    certain.find(|&&point| program[point].action == Action::Call)
                {
                    callers.entry(program[call].launch).or_default().push(body);
                    *callees += 1;
                }
            }
        }
        // Callees first. A definition that leads to a circle of calls is never settled, and adds nothing.
        let mut ready: Vec<_> =
            waiting.iter().filter(|entry| *entry.1 == 0).map(|entry| *entry.0).collect();
        let mut settled = FxHashSet::default();
        while let Some(body) = ready.pop() {
            settled.insert(body);
            for caller in callers.remove(&body).unwrap_or_default() {
                let more = threads[&body].clone();
                *threads.entry(caller).or_default() += more;
                let left = waiting.entry(caller).or_default();
                *left -= 1;
                if *left == 0 {
                    ready.push(caller);
                }
            }
        }
        let is_earlier = |point: &Point| {
            let code = &program[*point];
            code.action == Action::Call && !is_named(point) && settled.contains(&code.launch)
        };
        let calls = program.all_points().filter(is_earlier);
        let calls = calls.map(|call| (call, threads[&program[call].launch].clone()));
        calls.filter(|call| call.1 != BigInt::ZERO).collect()
    }
}

fn by_variable(name: &Name) -> String {
    format!("`x[{}:v]` counts the threads there whose variable `v` is the name", name.text)
}
