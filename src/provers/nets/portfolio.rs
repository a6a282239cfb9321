//! Tries the solvers in order on each net of an assertion, and stops at the first that decides.

use super::plan::{self, Confusion};
use crate::meter;
use crate::nets::solvers::{self, Answer, Proceed};
use crate::nets::spotlight::{KnownInvariant, Question, SpotlightNet};
use crate::nets::{Certificate, Net, Reduction, check};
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
        'questions: for &question in questions {
            let spotlights = question.spotlights(&self.model.program, self.claim);
            let share = self.work / spotlights.len().min(budgets::SPOTLIGHTS_SHARING) as u64;
            let mut causes = Vec::new();
            for spotlight in spotlights {
                let build = || {
                    SpotlightNet::new(
                        &self.model.program,
                        self.claim,
                        question,
                        spotlight,
                        self.invariants,
                    )
                };
                let found = match meter::limit(NET_HANDLING * share, build) {
                    (Some(net), _) => self.solve(net, share, proceed),
                    (None, true) => Err(Inconclusive::OutOfWork),
                    (None, false) => Err(Inconclusive::TooLarge),
                };
                match found {
                    Ok(NetAnswer::Holds(proof)) => {
                        proofs.extend(proof);
                        continue 'questions;
                    }
                    Ok(other) => return other,
                    Err(inconclusive) => causes.push(inconclusive),
                }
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
