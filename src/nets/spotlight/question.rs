//! The parts of an assertion, each of which one net answers.

use super::Spotlight;
use crate::program::{BinderKind, Program, Scope, Variable};
use crate::properties::{Claim, Count, Goal, NetGoal, Subject};
use num_traits::{Signed, Zero};

/// For a claim with no subject, this many scopes are tried under the spotlight.
const MOST_SCOPES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Question {
    /// The restriction whose names are the subjects.
    pub focus: Option<Variable>,
    /// That of their places, if they are channels at a place.
    pub place: Option<Variable>,
    /// Which case of a claim on sums.
    pub goal: usize,
}

/// The claim holds if each of these does. `None` for a claim that no net answers.
pub fn questions(program: &Program, claim: &Claim) -> Option<Vec<Question>> {
    let subject = match claim.for_nets()? {
        _ if program.calculus.is_nested() => return None,
        NetGoal::Sums => claim.subject()?,
        NetGoal::Never(_) => return Some(vec![Question { focus: None, place: None, goal: 0 }]),
    };
    let foci: Vec<_> = match subject {
        Subject::Names(restrictions)
        | Subject::Instances(restrictions)
        | Subject::Places(restrictions) => {
            restrictions.iter().map(|&restriction| (Some(restriction), None)).collect()
        }
        Subject::NamesAt(channels, places) => {
            let pairs = channels
                .iter()
                .flat_map(|&channel| places.iter().map(move |&place| (channel, place)));
            // The spotlight shows one name of each only if one of them is the top level's.
            let is_seen = |(channel, place): (Variable, Variable)| {
                [channel, place].iter().any(|&name| program[name].scope == Scope::TOP)
            };
            let is_met_by_zero = claim
                .count()
                .is_none_or(|count| count.goals.iter().all(|goal| !goal.bound.is_negative()));
            if !is_met_by_zero || !pairs.clone().all(is_seen) {
                return None;
            }
            pairs.map(|(channel, place)| (Some(channel), Some(place))).collect()
        }
        Subject::All => vec![(None, None)],
        Subject::Ambient(..) | Subject::NamesIn(..) => return None,
    };
    let goals = 0..claim.cases().len();
    Some(
        goals
            .flat_map(|goal| {
                foci.iter().map(move |&(focus, place)| Question { focus, place, goal })
            })
            .collect(),
    )
}

impl Question {
    /// The goals that are all missed in its case.
    pub fn goals(self, claim: &Claim) -> Vec<(&Count, &Goal)> {
        let (counts, cases) = (claim.counts(), claim.cases());
        let case = cases.get(self.goal).into_iter().flatten();
        case.map(|&(count, goal)| (&counts[count], &counts[count].goals[goal])).collect()
    }

    /// A proof under any one of these answers the question.
    pub fn spotlights(self, program: &Program, claim: &Claim) -> Vec<Spotlight> {
        if let Some(focus) = self.focus {
            let mut scopes = [focus].into_iter().chain(self.place).map(|name| program[name].scope);
            let scope = scopes.find(|&scope| scope != Scope::TOP);
            return vec![Spotlight { scope, follows_descent: false }];
        }
        let written = |&name: &Variable| program[name].kind != BinderKind::Auxiliary;
        let scopes = (1..).zip(&program.scopes[1..]).filter(|scope| scope.1.iter().any(written));
        let lit =
            scopes.map(|scope| Spotlight { scope: Some(Scope(scope.0)), follows_descent: true });
        let local = match self.goals(claim)[..] {
            [] => true,
            [(count, goal)] => forbids_threads(count, goal),
            _ => false,
        };
        [Spotlight::OFF].into_iter().chain(lit.take(if local { MOST_SCOPES } else { 0 })).collect()
    }
}

/// Whether one thread breaks the goal, whatever the others do. Its instance can then be the lit one.
fn forbids_threads(count: &Count, goal: &Goal) -> bool {
    goal.bound.is_zero() && count.history_terms().is_empty() && count.is_natural(goal.sign)
}
