//! The turns on a claim that threads are never stuck, and the same question when nobody has asked.
//!
//! The paper's analysis does not answer it, so these decide whether or not the extra methods are on.

use super::prover::Prover;
use super::{Decision, Lemmas, Methods, SearchExtent, Survey, Verification, budgets};
use crate::budget::{Activity, Budget};
use crate::deadlock;
use crate::deadlock::graph::{self, Graph, Question};
use crate::deadlock::net::StepNets;
use crate::deadlock::refutation::{Deadlock, Judge, Pattern, at_random};
use crate::explore::{Limits, PlainLimits};
use crate::meter;
use crate::program::Point;
use crate::properties::Claim;
use crate::properties::kinds::NeverStuck;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    /// The state graph, which decides a finite system.
    Graph,
    /// Random runs, which can only refute.
    Runs,
    /// Lemmas on nets, which can only prove.
    Lemmas,
}

/// How much one turn may do.
#[derive(Clone, Copy)]
struct Allowance {
    configurations: usize,
    packed: usize,
    run_work: u64,
    lemma_work: u64,
}

impl Allowance {
    fn quick(methods: &Methods) -> Self {
        let configurations = methods.quick_configurations();
        let lemma_work = budgets::QUICK_LEMMA_WORK * configurations as u64;
        let run_work = budgets::QUICK_RUN_WORK * configurations as u64;
        Self { configurations, packed: configurations, run_work, lemma_work }
    }

    fn graph(self, question: Question, assertion: &str, budget: &mut Budget) -> Option<Graph> {
        let mut proceed = |configurations, most| {
            budget.allows(Activity::Searching { assertion, configurations, budget: most })
        };
        // The limits end the exploration before the meter does, so that the graph so far can be read.
        let exploring = budgets::GRAPH_WORK.saturating_mul(self.configurations as u64);
        let (work, end) = (exploring.saturating_mul(2), meter::work().saturating_add(exploring));
        let (packed, _) = meter::limit(work, || {
            let proceed = &mut |found| meter::work() < end && proceed(found, self.packed);
            graph::packed(
                question,
                Limits { states: self.packed, bytes: budgets::PACKED_BYTES, proceed },
            )
        });
        packed.or_else(|| {
            let is_open = question.0.model.program.context.is_some();
            let states = if is_open { self.configurations / 2 } else { self.configurations };
            let threads = states.saturating_mul(budgets::THREADS_PER_CONFIGURATION);
            let sizes = PlainLimits { threads, moves: budgets::MOVES_PER_CONFIGURATION };
            let proceed = &mut |found| proceed(found, states);
            let limits = Limits { states, bytes: budgets::PLAIN_BYTES, proceed };
            meter::limit(work, || graph::plain(question, sizes, limits)).0
        })
    }

    fn runs(self, judge: &Judge, assertion: &str, budget: &mut Budget) -> Option<Deadlock> {
        let (runs, end) =
            (self.configurations / budgets::CONFIGURATIONS_PER_RUN, meter::work() + self.run_work);
        let proceed = &mut |done| {
            let configurations = done * budgets::CONFIGURATIONS_PER_RUN;
            let activity =
                Activity::Searching { assertion, configurations, budget: self.configurations };
            meter::work() < end && budget.allows(activity)
        };
        // No run starts after `end`, which leaves work to shorten the best.
        let work = self.run_work.saturating_mul(2);
        meter::limit(work, || at_random(judge, runs, budgets::COUNT_WORK, proceed)).0
    }

    /// Fails with the points that have no lemma, and with whether the work ran out.
    fn lemmas(
        self,
        verification: &Verification,
        watched: &NeverStuck,
    ) -> Result<Lemmas, (Vec<Point>, bool)> {
        let program = &verification.model.program;
        // A net that is the system itself has nothing to learn.
        let is_exact = program.has_only_top_names() && program.context.is_none();
        let solutions = if is_exact { 0 } else { verification.solutions.len() };
        let invariants = verification.invariants(solutions);
        let nets = StepNets::new(program, watched, &invariants);
        let (proof, is_cut) = meter::limit(self.lemma_work, || deadlock::prove(&nets));
        let proof = proof.map_err(|points| (points, is_cut))?;
        let work = budgets::NET_HANDLING.saturating_mul(self.lemma_work);
        let (checked, is_cut) = meter::limit(work, || deadlock::check(&nets, &proof));
        debug_assert!(checked.is_ok() || is_cut, "{checked:?}: {proof:?}");
        checked.map_err(|_| (Vec::new(), is_cut))?;
        let nets =
            proof.lemmas.iter().filter_map(|lemma| nets.get(lemma.method.lighting())).collect();
        Ok(Lemmas { proof, nets, solutions })
    }
}

/// The state graph, within so many configurations.
#[cfg(any(test, feature = "bench"))]
pub fn whole_graph(judge: &Judge, configurations: usize, budget: &mut Budget) -> Option<Graph> {
    Allowance { configurations, packed: configurations, run_work: 0, lemma_work: 0 }.graph(
        (judge, false),
        "",
        budget,
    )
}

pub struct DeadlockProver {
    assertion: usize,
    task: Task,
    allowance: Allowance,
}

impl DeadlockProver {
    pub fn quick(assertion: usize, task: Task, methods: &Methods) -> Self {
        Self { assertion, task, allowance: Allowance::quick(methods) }
    }

    pub fn full(assertion: usize, task: Task, methods: &Methods) -> Self {
        let Methods { configurations, packed, .. } = *methods;
        let lemma_work = budgets::LEMMA_WORK.saturating_mul(configurations as u64);
        let run_work = budgets::RUN_WORK.saturating_mul(configurations as u64);
        Self {
            assertion,
            task,
            allowance: Allowance { configurations, packed, run_work, lemma_work },
        }
    }
}

impl Prover for DeadlockProver {
    /// Lemmas follow even a graph that has decided, since they give a reason and a certificate.
    fn is_due(&self, verification: &Verification) -> bool {
        let status = &verification.statuses[self.assertion];
        matches!(verification.model.assertions[self.assertion].claim, Claim::NeverStuck(_))
            && match self.task {
                Task::Lemmas => status.nets_spent != Some(verification.solutions.len()),
                Task::Graph | Task::Runs => !status.is_decided(),
            }
    }

    fn step(&mut self, verification: &mut Verification, budget: &mut Budget) {
        let (model, solutions) = (Rc::clone(&verification.model), verification.solutions.len());
        let assertion = &model.assertions[self.assertion];
        let Claim::NeverStuck(watched) = &assertion.claim else { return };
        let judge = Judge::new(&model, watched);
        let lemmas =
            (self.task == Task::Lemmas).then(|| self.allowance.lemmas(verification, watched));
        let status = &mut verification.statuses[self.assertion];
        let decision = match lemmas {
            Some(Ok(lemmas)) => Some(Decision::Lemmas(lemmas)),
            Some(Err((points, is_cut))) => {
                (status.unproved, status.nets_spent) = (points, (!is_cut).then_some(solutions));
                None
            }
            None if self.task == Task::Runs => {
                self.allowance.runs(&judge, &assertion.text, budget).map(Decision::Deadlock)
            }
            None => {
                self.allowance.graph((&judge, false), &assertion.text, budget).and_then(|graph| {
                    let (configurations, exhaustive) =
                        (graph.exploration.configurations, graph.is_free);
                    // A thread can be stuck after a short run for a reason that lies far ahead.
                    status.search = Some(SearchExtent { configurations, depth: 0, exhaustive });
                    graph
                        .deadlock
                        .map(Decision::Deadlock)
                        .or(exhaustive.then_some(Decision::Exhaustion))
                })
            }
        };
        status.has_doubtful_deadlock |= judge.has_doubt.get();
        if decision.is_some() {
            status.decision = decision;
        }
    }
}

impl Survey {
    pub(super) fn of(verification: &Verification, budget: &mut Budget) -> Self {
        const QUESTION: &str = "no deadlock";
        let (model, allowance) = (&*verification.model, Allowance::quick(&verification.methods));
        let watched = NeverStuck::all_but(&model.program, Vec::new());
        let (judge, mut survey) = (Judge::new(model, &watched), Self::default());
        if let Some(graph) = allowance.graph((&judge, true), QUESTION, budget) {
            let ends = graph.exploration.exhaustive.then_some((graph.ends, graph.end_count));
            survey = Self { is_free: graph.is_free, deadlock: graph.deadlock, ends };
        }
        let is_telling = |it: &Deadlock| it.pattern != Pattern::LeftWaiting;
        if survey.ends.is_none() && !survey.deadlock.as_ref().is_some_and(is_telling) {
            let found =
                survey.deadlock.take().into_iter().chain(allowance.runs(&judge, QUESTION, budget));
            survey.deadlock = found.max_by_key(Deadlock::merit);
            survey.is_free =
                survey.deadlock.is_none() && allowance.lemmas(verification, &watched).is_ok();
        }
        survey
    }
}
