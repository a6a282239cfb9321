//! The parts of an assertion, each of which one net answers.

use super::lights::{Choice, Light, Spotlight, Witness};
use super::threads::Tag;
use crate::analysis::partition::Place;
use crate::program::{BinderKind, Program, Scope, Variable};
use crate::properties::{Claim, Count, Goal, NetGoal, Subject};
use num_traits::{Signed, ToPrimitive};

/// For a claim with no subject, this many scopes are tried under the spotlight.
const MOST_SCOPES: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Question {
    /// The restriction whose names are the subjects.
    pub focus: Option<Variable>,
    /// That of their places, if they are channels at a place.
    pub place: Option<Variable>,
    /// The ambients that are the subjects, or that the names are counted in.
    pub ambient: Option<Place>,
    /// Whether the name and its place or ambient come from two instances, neither the top level.
    pub is_apart: bool,
    /// Which case of a claim on sums.
    pub goal: usize,
}

/// The claim holds if each of these does. `None` for a claim that no net answers.
pub fn questions(program: &Program, claim: &Claim) -> Option<Vec<Question>> {
    let subject = match claim.for_nets()? {
        NetGoal::Sums => claim.subject()?,
        NetGoal::Never(forbidden) => {
            return forbidden.is_seen_by_nets(program).then(|| vec![Question::default()]);
        }
    };
    let of_name = |&name: &Variable| Question { focus: Some(name), ..Question::default() };
    let subjects: Vec<_> = match subject {
        Subject::All => vec![Question::default()],
        Subject::Names(names) | Subject::Instances(names) | Subject::Places(names) => {
            names.iter().map(of_name).collect()
        }
        Subject::Ambient(ambients, _) => {
            let inside = |&ambient| Question { ambient: Some(ambient), ..Question::default() };
            ambients.iter().map(inside).collect()
        }
        Subject::NamesAt(channels, places) => {
            let goals = claim.count().into_iter().flat_map(|count| &count.goals);
            if goals.into_iter().any(|goal| goal.bound.is_negative()) {
                return None;
            }
            let at =
                |name: Question| places.iter().map(move |&at| Question { place: Some(at), ..name });
            channels.iter().map(of_name).flat_map(at).collect()
        }
        Subject::NamesIn(channels, ambients) => {
            let inside = |name: Question| {
                ambients.iter().map(move |&ambient| Question { ambient: Some(ambient), ..name })
            };
            channels.iter().map(of_name).flat_map(inside).collect()
        }
    };
    let arrangements = |question: Question| {
        let apart: &[bool] = match question.scopes(program) {
            [Some(own), Some(around)] if own == around => &[false, true],
            [Some(_), Some(_)] => &[true],
            _ => &[false],
        };
        apart.iter().map(move |&is_apart| Question { is_apart, ..question })
    };
    let subjects: Vec<_> = subjects.into_iter().flat_map(arrangements).collect();
    let of_goal = |goal| subjects.iter().map(move |&subject| Question { goal, ..subject });
    Some((0..claim.cases().len()).flat_map(of_goal).collect())
}

impl Question {
    /// The goals that are all missed in its case.
    pub fn goals(self, claim: &Claim) -> Vec<(&Count, &Goal)> {
        let (counts, cases) = (claim.counts(), claim.cases());
        let case = cases.get(self.goal).into_iter().flatten();
        case.map(|&(count, goal)| (&counts[count], &counts[count].goals[goal])).collect()
    }

    /// The scopes that make the subject's name and its place or ambient, but for the top level.
    fn scopes(self, program: &Program) -> [Option<Scope>; 2] {
        let of_name = |name: Option<Variable>| name.map(|name| program[name].scope);
        let around = match self.ambient {
            Some(Place::Ambient(point)) => Some(program[program[point].launch].scope),
            _ => of_name(self.place),
        };
        [of_name(self.focus), around].map(|scope| scope.filter(|&scope| scope != Scope::TOP))
    }

    /// The tag of the subject's name, and that of its place or ambient.
    pub fn tags(self, program: &Program) -> [Tag; 2] {
        let [own, around] = self.scopes(program).map(|scope| scope.map_or(Tag::Top, |_| Tag::Lit));
        [own, if self.is_apart { Tag::Second } else { around }]
    }

    /// A proof under any one of these answers the question, and so does one with more lights.
    /// Certificates give their positions.
    pub fn spotlights(self, program: &Program, claim: &Claim) -> Vec<Spotlight> {
        if self.focus.is_some() || self.ambient.is_some() {
            let [own, around] = self.scopes(program);
            let lit = if self.is_apart { [own, around] } else { [own.or(around), None] };
            let light = |scope| Light { scope, choice: Choice::Subject };
            return vec![Spotlight(lit.map(|scope| scope.map(light)))];
        }
        let choice = Choice::Thread(0, Witness::Ancestor);
        let lit = scopes_with_names(program).map(|scope| Light { scope, choice });
        let lit = lit.filter_map(|light| Spotlight::OFF.with(light));
        let local = match self.goals(claim)[..] {
            [] => true,
            [(count, goal)] => threads_to_miss(count, goal) == Some(1),
            _ => false,
        };
        [Spotlight::OFF].into_iter().chain(lit.take(if local { MOST_SCOPES } else { 0 })).collect()
    }
}

/// But for the top level.
pub fn scopes_with_names(program: &Program) -> impl Iterator<Item = Scope> {
    let written = |&name: &Variable| program[name].kind != BinderKind::Auxiliary;
    let scopes = (1..).zip(&program.scopes[1..]).filter(move |scope| scope.1.iter().any(written));
    scopes.map(|scope| Scope(scope.0))
}

/// Whenever the goal is missed, so many of the threads would miss it on their own.
pub fn threads_to_miss(count: &Count, goal: &Goal) -> Option<usize> {
    let counts_threads = count.history_terms().is_empty() && count.is_natural(goal.sign);
    goal.bound.to_usize().filter(|_| counts_threads)?.checked_add(1)
}
