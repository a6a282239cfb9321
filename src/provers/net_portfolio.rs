//! Climbs the ladder on each net of an assertion, and stops at the first rung that decides.

use super::Model;
use super::plan::{self, Confusion};
use crate::meter;
use crate::nets::solvers::{self, Answer, Proceed};
use crate::nets::spotlight::{KnownInvariant, Question, SpotlightNet};
use crate::nets::{Certificate, Net, Reduction, check};
use crate::properties::Claim;
use crate::semantics::Move;

/// Up to this size, a weighted sum is first sought on the net as it is, where it reads best.
const PLAIN_SIZE: usize = 3_000;

type Rung = fn(&Net, Proceed) -> Answer;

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

pub enum Finding {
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
    pub givens: &'a [KnownInvariant<'a>],
    /// The work that one rung may do.
    pub share: u64,
}

impl NetPortfolio<'_> {
    pub fn answer(&self, questions: &[Question], proceed: Proceed) -> Finding {
        let (mut proofs, mut worst, mut hopeful) = (Vec::new(), None::<Inconclusive>, false);
        'questions: for &question in questions {
            let spotlights = question.spotlights(&self.model.program, self.claim);
            let share = self.share / spotlights.len().min(3) as u64;
            let mut setbacks = Vec::new();
            for spotlight in spotlights {
                let build = || {
                    SpotlightNet::new(
                        &self.model.program,
                        self.claim,
                        question,
                        spotlight,
                        self.givens,
                    )
                };
                let found = match meter::limit(2 * share, build) {
                    (Some(net), _) => self.climb(net, share, proceed),
                    (None, true) => Err(Inconclusive::OutOfWork),
                    (None, false) => Err(Inconclusive::TooLarge),
                };
                match found {
                    Ok(Finding::Holds(proof)) => {
                        proofs.extend(proof);
                        continue 'questions;
                    }
                    Ok(other) => return other,
                    Err(inconclusive) => setbacks.push(inconclusive),
                }
            }
            hopeful |=
                setbacks.iter().any(|inconclusive| matches!(inconclusive, Inconclusive::OutOfWork));
            worst = setbacks.into_iter().chain(worst).max_by_key(Inconclusive::rank);
            if meter::is_over() {
                hopeful = true;
                break;
            }
        }
        worst.map_or(Finding::Holds(proofs), |inconclusive| Finding::Neither {
            inconclusive,
            hopeful,
        })
    }

    fn climb(
        &self,
        net: SpotlightNet,
        share: u64,
        proceed: Proceed,
    ) -> Result<Finding, Inconclusive> {
        let mut attempt =
            |rung: Rung, on: &Net, work: u64| match meter::limit(work, || rung(on, proceed)) {
                (Answer::Holds(certificate), false) => {
                    let (checked, cut) = meter::limit(2 * share, || check(on, &certificate));
                    debug_assert!(checked.is_ok() || cut, "{checked:?}: {certificate:?}");
                    checked.map_or(Answer::Neither, |()| Answer::Holds(certificate))
                }
                (Answer::Holds(_), true) => Answer::Neither,
                (other, _) => other,
            };
        if net.net.size() <= PLAIN_SIZE
            && let Answer::Holds(certificate) = attempt(solvers::linear, &net.net, share / 4)
        {
            return Ok(Finding::Holds(vec![NetProof { net, reduced: false, certificate }]));
        }
        // A certificate is checked again on a whole reduction, so one that was cut short is no use.
        let (reduction, false) = meter::limit(2 * share, || Reduction::new(&net.net)) else {
            return Err(Inconclusive::OutOfWork);
        };
        let rungs: [(Rung, u64); 4] = [
            (solvers::linear, share),
            (solvers::forward, share / 4),
            (solvers::hunt, share / 2),
            (solvers::backward, share),
        ];
        for (rung, work) in rungs {
            match attempt(rung, &reduction.net, work) {
                Answer::Neither => {}
                Answer::Holds(certificate) => {
                    return Ok(Finding::Holds(vec![NetProof { net, reduced: true, certificate }]));
                }
                Answer::Path(path) => {
                    let plan = reduction.expand(&net.net, &path).ok_or(Inconclusive::TooLarge)?;
                    return match meter::limit(2 * share, || {
                        plan::follow(self.model, self.claim, &net, &plan)
                    }) {
                        (Ok(run), _) => Ok(Finding::Run(run)),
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
