//! Tries the solvers in order on each net of an assertion, and stops at the first that decides.

use super::plan::{self, Confusion};
use crate::meter;
use crate::nets::solvers::{self, Answer, Proceed};
use crate::nets::spotlight::{KnownInvariant, Question, Refinements, Spotlight, SpotlightNet};
use crate::nets::{Certificate, Net, Reduction, check};
use crate::program::Scope;
use crate::properties::{Claim, Model};
use crate::provers::budgets::{self, NET_HANDLING};
use crate::semantics::Move;

type Solver = fn(&Net, Proceed) -> Answer;

/// The checked answer to one question.
pub struct NetProof {
    pub net: SpotlightNet,
    /// Whether the certificate is of the net's [`Reduction`].
    pub reduced: bool,
    pub certificate: Certificate,
}

/// Why the nets decided nothing, the least telling first.
pub enum Inconclusive {
    OutOfWork,
    /// A net, or one of the assertion's numbers, is past a cap.
    TooLarge,
    /// The net breaks the assertion by a path that is no run.
    Spurious(Option<Confusion>),
}

pub enum NetAnswer {
    Holds(Vec<NetProof>),
    /// It is yet to be replayed.
    Run(Vec<Move>),
    Neither {
        inconclusive: Inconclusive,
        /// Whether more work could change that.
        hopeful: bool,
    },
}

pub struct NetPortfolio<'a> {
    pub model: &'a Model,
    pub claim: &'a Claim,
    pub invariants: &'a [KnownInvariant<'a>],
    /// The work that one solver may do.
    pub work: u64,
}

impl NetPortfolio<'_> {
    pub fn answer(&self, questions: &[Question], proceed: Proceed) -> NetAnswer {
        let (mut proofs, mut worst, mut hopeful) = (Vec::new(), None::<Inconclusive>, false);
        for &question in questions {
            let spotlights = question.spotlights(&self.model.program, self.claim);
            let share = self.work / spotlights.len().min(budgets::SPOTLIGHTS_SHARING) as u64;
            let (mut causes, mut spurious) = (Vec::new(), Vec::new());
            let mut found = spotlights.into_iter().find_map(|spotlight| {
                let cause = match self.attempt(question, spotlight, share, proceed) {
                    Ok(answer) => return Some(answer),
                    Err(cause) => cause,
                };
                spurious.extend(self.blame(&cause).map(|blamed| (spotlight, blamed)));
                causes.push(cause);
                None
            });
            if found.is_none() && !spurious.is_empty() {
                let work = budgets::SOLVERS_PER_REFINING.saturating_mul(self.work);
                let work = work.min(budgets::REFINING_WORK);
                let mut is_cut = false;
                let refine = || self.refine(question, spurious, work, &mut is_cut, proceed);
                found = meter::limit(work, refine).0;
                hopeful |= found.is_none() && is_cut && work < budgets::REFINING_WORK;
            }
            match found {
                Some(NetAnswer::Holds(proof)) => {
                    proofs.extend(proof);
                    continue;
                }
                Some(run) => return run,
                None => {}
            }
            hopeful |=
                causes.iter().any(|inconclusive| matches!(inconclusive, Inconclusive::OutOfWork));
            worst = causes.into_iter().chain(worst).max_by_key(Inconclusive::rank);
            if meter::is_over() {
                hopeful = true;
                break;
            }
        }
        worst.map_or(NetAnswer::Holds(proofs), |inconclusive| NetAnswer::Neither {
            inconclusive,
            hopeful,
        })
    }

    /// If the net had a path that is no run, the scope whose names it confused, if any.
    fn blame(&self, cause: &Inconclusive) -> Option<Option<Scope>> {
        let Inconclusive::Spurious(confusion) = cause else { return None };
        Some(confusion.as_ref().map(|it| self.model.program[it.names.0.restriction].scope))
    }

    /// Tries more lights than the `spurious` spotlights have. `is_cut` is set if work was lacking.
    fn refine(
        &self,
        question: Question,
        spurious: Vec<(Spotlight, Option<Scope>)>,
        work: u64,
        is_cut: &mut bool,
        proceed: Proceed,
    ) -> Option<NetAnswer> {
        let mut refinements =
            Refinements::new(&self.model.program, self.claim, question, self.invariants);
        spurious.into_iter().for_each(|(failed, blamed)| refinements.extend(failed, blamed));
        let share = work / (budgets::SOLVERS_PER_REFINING * budgets::SPOTLIGHTS_SHARING as u64);
        for _ in (0..budgets::MOST_REFINEMENTS).take_while(|_| !meter::is_over()) {
            let Some(spotlight) = refinements.pop() else { break };
            match self.attempt(question, spotlight, share, proceed) {
                Ok(answer) => return Some(answer),
                Err(Inconclusive::OutOfWork) => *is_cut = true,
                Err(cause) => {
                    self.blame(&cause).inspect(|&blamed| refinements.extend(spotlight, blamed));
                }
            }
        }
        *is_cut |= meter::is_over();
        None
    }

    /// Builds one net and solves it. A solver may do a `share` of work.
    fn attempt(
        &self,
        question: Question,
        spotlight: Spotlight,
        share: u64,
        proceed: Proceed,
    ) -> Result<NetAnswer, Inconclusive> {
        let (program, invariants) = (&self.model.program, self.invariants);
        let build = || SpotlightNet::new(program, self.claim, question, spotlight, invariants);
        match meter::limit(NET_HANDLING * share, build) {
            (Some(net), _) => self.solve(net, share, proceed),
            (None, true) => Err(Inconclusive::OutOfWork),
            (None, false) => Err(Inconclusive::TooLarge),
        }
    }

    fn solve(
        &self,
        net: SpotlightNet,
        share: u64,
        proceed: Proceed,
    ) -> Result<NetAnswer, Inconclusive> {
        let mut attempt = |solver: Solver, on: &Net, work: u64| match meter::limit(work, || {
            solver(on, proceed)
        }) {
            (Answer::Holds(certificate), false) => {
                let (checked, cut) = meter::limit(NET_HANDLING * share, || check(on, &certificate));
                debug_assert!(checked.is_ok() || cut, "{checked:?}: {certificate:?}");
                checked.map_or(Answer::Neither, |()| Answer::Holds(certificate))
            }
            (Answer::Holds(_), true) => Answer::Neither,
            (other, _) => other,
        };
        if net.net.size() <= budgets::UNREDUCED_SIZE
            && let Answer::Holds(certificate) =
                attempt(solvers::linear, &net.net, share / budgets::UNREDUCED_DIVISOR)
        {
            return Ok(NetAnswer::Holds(vec![NetProof { net, reduced: false, certificate }]));
        }
        // A certificate is checked again on a whole reduction, so one that was cut short is no use.
        let (reduction, false) = meter::limit(NET_HANDLING * share, || Reduction::new(&net.net))
        else {
            return Err(Inconclusive::OutOfWork);
        };
        let order: [(Solver, u64); 4] = [
            (solvers::linear, share),
            (solvers::forward, share / budgets::FORWARD_DIVISOR),
            (solvers::best_first, share / budgets::BEST_FIRST_DIVISOR),
            (solvers::backward, share),
        ];
        for (solver, work) in order {
            match attempt(solver, &reduction.net, work) {
                Answer::Neither => {}
                Answer::Holds(certificate) => {
                    return Ok(NetAnswer::Holds(vec![NetProof {
                        net,
                        reduced: true,
                        certificate,
                    }]));
                }
                Answer::Path(path) => {
                    let plan = reduction.expand(&net.net, &path).ok_or(Inconclusive::TooLarge)?;
                    return match meter::limit(NET_HANDLING * share, || {
                        plan::follow(self.model, self.claim, &net, &plan)
                    }) {
                        (Ok(run), _) => Ok(NetAnswer::Run(run)),
                        (Err(_), true) => Err(Inconclusive::OutOfWork),
                        (Err(confusion), false) => Err(Inconclusive::Spurious(confusion)),
                    };
                }
            }
        }
        Err(Inconclusive::OutOfWork)
    }
}

impl Inconclusive {
    fn rank(&self) -> u8 {
        match self {
            Inconclusive::OutOfWork => 0,
            Inconclusive::TooLarge => 1,
            Inconclusive::Spurious(None) => 2,
            Inconclusive::Spurious(Some(_)) => 3,
        }
    }
}
