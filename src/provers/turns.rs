//! The turns of the search and the nets: in rounds of growing work, each over all the assertions.

use super::net_portfolio::{Finding, NetPortfolio};
use super::search::search;
use super::state::replays;
use super::{Decision, Methods, Remedy, Verification};
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::semantics::Move;
use std::rc::Rc;

#[derive(Clone, Copy)]
enum Round {
    /// A short search, then the nets with little work. Most assertions end here.
    QuickPass,
    /// With the work of one rung, under the default search budget.
    Nets(u64),
    Search,
}

const ROUNDS: [Round; 4] =
    [Round::QuickPass, Round::Nets(25_000_000), Round::Search, Round::Nets(200_000_000)];
const GLANCE_CONFIGURATIONS: usize = 3_000;
/// The work of one rung in a glance, for each configuration that its search may visit.
const WORK_PER_GLANCED: u64 = 1_000;
/// All the nets of an assertion together may do the work of this many rungs.
const RUNGS_PER_TURN: u64 = 5;

impl Verification {
    fn next_turn(&self) -> Option<(usize, Round)> {
        let count = self.statuses.len();
        let mut turns = (self.turns..ROUNDS.len() * count).map(|turn| (turn, ROUNDS[turn / count]));
        let is_due = |&(turn, round): &(usize, Round)| {
            let standing = &self.statuses[turn % count];
            !standing.is_decided()
                && match round {
                    Round::QuickPass => true,
                    Round::Nets(_) => {
                        self.methods.extra && standing.nets_spent != Some(self.solutions.len())
                    }
                    Round::Search => !standing.search.is_some_and(|search| search.exhaustive),
                }
        };
        turns.find(is_due)
    }

    /// Whether every method has had all its turns.
    pub fn is_finished(&self) -> bool {
        self.next_turn().is_none()
    }

    /// Does the next piece of work on an undecided assertion. False if there is none, or no time.
    pub fn take_turn(&mut self, budget: &mut Budget) -> bool {
        let Some((turn, round)) = self.next_turn() else { return false };
        let (index, allowed) = (turn % self.statuses.len(), self.methods.configurations);
        let assertion = &self.model.assertions[index].text;
        if !budget.allows(Activity::Searching { assertion, configurations: 0, budget: allowed }) {
            return false;
        }
        match round {
            Round::QuickPass => {
                self.search(index, allowed.min(GLANCE_CONFIGURATIONS), None, budget);
                // A net gives a reason where the search can only give a count.
                if !self.statuses[index].is_violated() {
                    let share = WORK_PER_GLANCED * allowed.min(GLANCE_CONFIGURATIONS) as u64;
                    self.climb(index, share, budget);
                }
            }
            Round::Nets(work) => {
                let scaled =
                    work.saturating_mul(allowed as u64) / Methods::DEFAULT_CONFIGURATIONS as u64;
                self.climb(index, scaled, budget);
            }
            Round::Search => self.search(index, allowed, Some(self.methods.packed), budget),
        }
        // A turn that ran out of time is taken again if there is more.
        self.turns = turn + usize::from(!meter::is_late());
        true
    }

    fn search(
        &mut self,
        index: usize,
        configurations: usize,
        thorough: Option<usize>,
        budget: &mut Budget,
    ) {
        let (extent, run) =
            search(&self.model, &self.model.assertions[index], configurations, thorough, budget);
        let known = &mut self.statuses[index].search;
        *known = known
            .filter(|known| run.is_none() && known.configurations > extent.configurations)
            .or(Some(extent));
        if let Some(moves) = run {
            self.record_run(index, moves, false);
        } else if extent.exhaustive {
            self.record(index, Decision::Exhaustion);
        }
    }

    fn climb(&mut self, index: usize, share: u64, budget: &mut Budget) {
        let (model, solutions) = (Rc::clone(&self.model), self.solutions.len());
        let (claim, assertion) = (&model.assertions[index].claim, &model.assertions[index].text);
        let Some(questions) = self.statuses[index].open_questions(&model.program, claim) else {
            return self.statuses[index].nets_spent = Some(solutions);
        };
        let ladder = NetPortfolio { model: &model, claim, givens: &self.givens(solutions), share };
        let proceed = &mut |states| budget.allows(Activity::Solving { assertion, states });
        match meter::limit(RUNGS_PER_TURN.saturating_mul(share), || {
            ladder.answer(&questions, proceed)
        })
        .0
        {
            Finding::Holds(proofs) => self.record(index, Decision::Nets(proofs, solutions)),
            Finding::Run(moves) => self.record_run(index, moves, true),
            Finding::Neither { inconclusive, hopeful } if self.methods.extra => {
                self.statuses[index].inconclusive = Some(inconclusive);
                self.statuses[index].nets_spent = (!hopeful).then_some(solutions);
            }
            Finding::Neither { .. } => {}
        }
    }

    fn record_run(&mut self, index: usize, moves: Vec<Move>, planned: bool) {
        if replays(&self.model, &self.model.assertions[index].claim, &moves) {
            self.record(index, Decision::Run { moves, planned });
        }
    }

    /// With the extra methods off, what they find only shows that they would help.
    fn record(&mut self, index: usize, decision: Decision) {
        let standing = &mut self.statuses[index];
        if self.methods.extra || matches!(decision, Decision::Run { planned: false, .. }) {
            standing.decision = Some(decision);
        } else if !standing.remedies.contains(&Remedy::ExtraMethods) {
            standing.remedies.push(Remedy::ExtraMethods);
        }
    }
}
