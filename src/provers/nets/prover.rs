//! One turn of the nets on one assertion.

use super::portfolio::{NetAnswer, NetPortfolio};
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::provers::prover::Prover;
use crate::provers::{Decision, Methods, Verification, budgets};
use std::rc::Rc;

pub struct NetProver {
    assertion: usize,
    /// That of one solver.
    work: u64,
    /// A quick turn is taken even with the extra methods off, to see whether they would help.
    is_quick: bool,
}

impl NetProver {
    pub fn quick(assertion: usize, methods: &Methods) -> Self {
        let work = budgets::QUICK_NET_WORK * methods.quick_configurations() as u64;
        Self { assertion, work, is_quick: true }
    }

    /// `work` is for the default search budget.
    pub fn full(assertion: usize, work: u64, methods: &Methods) -> Self {
        let work =
            work.saturating_mul(methods.configurations as u64) / budgets::CONFIGURATIONS as u64;
        Self { assertion, work, is_quick: false }
    }
}

impl Prover for NetProver {
    fn is_due(&self, verification: &Verification) -> bool {
        let spent = verification.statuses[self.assertion].nets_spent;
        verification.model.assertions[self.assertion].claim.for_nets().is_some()
            && (self.is_quick
                || (verification.methods.extra && spent != Some(verification.solutions.len())))
    }

    fn step(&mut self, verification: &mut Verification, budget: &mut Budget) {
        let (model, index) = (Rc::clone(&verification.model), self.assertion);
        let (claim, assertion) = (&model.assertions[index].claim, &model.assertions[index].text);
        let solutions = verification.solutions.len();
        let Some(questions) = verification.statuses[index].open_questions(&model.program, claim)
        else {
            verification.statuses[index].nets_spent = Some(solutions);
            return;
        };
        let invariants = &verification.invariants(solutions);
        let portfolio = NetPortfolio { model: &model, claim, invariants, work: self.work };
        let proceed = &mut |states| budget.allows(Activity::Solving { assertion, states });
        let work = budgets::SOLVERS_PER_TURN.saturating_mul(self.work);
        match meter::limit(work, || portfolio.answer(&questions, proceed)).0 {
            NetAnswer::Holds(proofs) => {
                verification.record(index, Decision::Nets(proofs, solutions))
            }
            NetAnswer::Run(moves) => verification.record_run(index, moves, true),
            NetAnswer::Neither { inconclusive, hopeful } if verification.methods.extra => {
                verification.statuses[index].inconclusive = Some(inconclusive);
                verification.statuses[index].nets_spent = (!hopeful).then_some(solutions);
            }
            NetAnswer::Neither { .. } => {}
        }
    }
}
