//! Proofs for a file, and the check of those that come from one. That builds their nets again, and searches for nothing.

use super::budgets::{EXPORT_WORK, REPLAY_WORK};
use super::{AssertionStatus, Decision, Lemmas, Verification};
use crate::budget::Budget;
use crate::deadlock::{self, certificate::Proof, net::StepNets};
use crate::explore::Explorer;
use crate::meter;
use crate::nets::spotlight::{Choice, Light, Question, SpotlightNet, Witness, questions};
use crate::nets::{Certificate, Reduction, check};
use crate::program::{Point, Scope, Variable};
use crate::properties::{Claim, Model};
use crate::semantics::{Move, ThreadId};
use serde::{Deserialize, Serialize};

/// Why one assertion holds.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Evidence {
    /// How many of the partitions it needs, in the order in which they are tried.
    pub partitions: usize,
    /// For what those leave unproved.
    pub nets: Vec<NetEvidence>,
    /// For a claim that threads are never stuck.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub progress: Option<Proof>,
    /// For an assertion that something is reachable, a run that gets there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub run: Option<Vec<StepEvidence>>,
    /// Whether it follows from another assertion, which has a proof of its own.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub implied: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StepEvidence {
    /// The number of each thread, and that of its point.
    pub parties: Vec<(u32, u32)>,
    pub gifts: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetEvidence {
    /// Positions among the assertion's questions, and among that question's spotlights.
    pub question: usize,
    pub spotlight: usize,
    /// Those that are added to that spotlight.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lights: Vec<LightEvidence>,
    pub reduced: bool,
    pub proof: Certificate,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LightEvidence {
    pub scope: u32,
    /// The position of the goal whose threads it is chosen by. With none, it is chosen by the subject's maker.
    pub goal: Option<usize>,
    /// The variable that holds one of its names. With none, it is an ancestor.
    pub variable: Option<u32>,
}

impl LightEvidence {
    fn of(light: Light) -> Self {
        let goal = if let Choice::Thread(goal, _) = light.choice { Some(goal) } else { None };
        let variable = match light.witness() {
            Some(Witness::Variable(variable)) => Some(variable.0),
            _ => None,
        };
        Self { scope: light.scope.0, goal, variable }
    }

    fn light(&self) -> Light {
        let witness = self.variable.map_or(Witness::Ancestor, |it| Witness::Variable(Variable(it)));
        let choice = self.goal.map_or(Choice::Maker(witness), |goal| Choice::Thread(goal, witness));
        Light { scope: Scope(self.scope), choice }
    }
}

impl Verification {
    /// The nets that proved the assertion, or else one for each of its questions.
    pub fn nets(&self, index: usize) -> Result<Vec<SpotlightNet>, &'static str> {
        let (program, claim) = (&self.model.program, &self.model.assertions[index].claim);
        let all = questions(program, claim);
        let first = |question: Question| (question, question.spotlights(program, claim)[0]);
        let (parts, solutions): (Vec<_>, _) = match &self.statuses[index].decision {
            Some(Decision::Nets(proofs, solutions)) => (
                proofs.iter().map(|proof| (proof.net.question, proof.net.spotlight)).collect(),
                *solutions,
            ),
            _ => (
                all.ok_or(
                    "secrets, facts, equalities of paths and lower bounds on a channel at a place have none",
                )?
                .into_iter()
                .map(first)
                .collect(),
                self.solutions.len(),
            ),
        };
        let invariants = self.invariants(solutions);
        let nets = parts.into_iter().map(|(question, spotlight)| {
            SpotlightNet::new(program, claim, question, spotlight, &invariants)
        });
        let (nets, _) = meter::limit(EXPORT_WORK, || nets.collect::<Option<_>>());
        nets.ok_or("it is too large")
    }

    /// `None` unless the paper's analysis, the nets or a run proved the assertion.
    pub fn evidence(&self, index: usize) -> Option<Evidence> {
        let (status, claim) = (&self.statuses[index], &self.model.assertions[index].claim);
        if claim.wants_run() {
            let Some(Decision::Run { moves, .. }) = &status.decision else { return None };
            let step = |step: &Move| StepEvidence {
                parties: step.iter().map(|party| (party.0.0, party.1.0)).collect(),
                gifts: step.gifts.to_vec(),
            };
            let run = Some(moves.iter().map(step).collect());
            return Some(Evidence { run, ..Evidence::default() });
        }
        if let Some(solution) = status.proof {
            return Some(Evidence { partitions: solution + 1, ..Evidence::default() });
        }
        if let Some(Decision::Implied(premise)) = status.decision {
            return self
                .evidence(premise)
                .map(|_| Evidence { implied: true, ..Evidence::default() });
        }
        if let Some(Decision::Lemmas(Lemmas { proof, solutions, .. })) = &status.decision {
            let progress = Some(proof.clone());
            return Some(Evidence { partitions: *solutions, progress, ..Evidence::default() });
        }
        let Some(Decision::Nets(proofs, solutions)) = &status.decision else { return None };
        let all = questions(&self.model.program, claim)?;
        let nets = proofs.iter().map(|proof| {
            let SpotlightNet { question, spotlight, .. } = proof.net;
            let own = question.spotlights(&self.model.program, claim);
            // The lights of the first are among those of every other.
            let position = own.iter().position(|each| *each == spotlight).unwrap_or(0);
            let added = spotlight.lights().skip(own[position].lights().count());
            Some(NetEvidence {
                question: all.iter().position(|each| *each == question)?,
                spotlight: position,
                lights: added.map(LightEvidence::of).collect(),
                reduced: proof.reduced,
                proof: proof.certificate.clone(),
            })
        });
        Some(Evidence {
            partitions: *solutions,
            nets: nets.collect::<Option<_>>()?,
            ..Evidence::default()
        })
    }
}

/// For each assertion, why its evidence does not prove it. `verification` must have tried nothing.
pub fn audit(
    mut verification: Verification,
    evidence: &[Option<Evidence>],
    in_own_order: bool,
    budget: &mut Budget,
) -> Vec<Result<(), &'static str>> {
    let partitions = evidence.iter().flatten().map(|evidence| evidence.partitions).max();
    verification.analyse_alone(partitions.unwrap_or(0), in_own_order, budget);
    let each = verification.statuses.iter().enumerate().map(|(index, status)| {
        let evidence = evidence.get(index).and_then(Option::as_ref);
        audit_one(
            &verification,
            index,
            status,
            evidence.ok_or("the certificate has no proof of it")?,
        )
    });
    let own: Vec<_> = each.collect();
    let by_implication = |(index, result): (usize, &Result<(), &'static str>)| {
        if result.is_ok() || !matches!(evidence.get(index), Some(Some(it)) if it.implied) {
            return *result;
        }
        let mut verified = (0..own.len()).filter(|&premise| own[premise].is_ok());
        match verified.any(|premise| verification.model.implies(premise, index)) {
            true => Ok(()),
            false => Err("no verified assertion implies it"),
        }
    };
    own.iter().enumerate().map(by_implication).collect()
}

fn audit_one(
    verification: &Verification,
    index: usize,
    status: &AssertionStatus,
    evidence: &Evidence,
) -> Result<(), &'static str> {
    const MISSING: &str = "a part of the assertion has no proof";
    let (program, claim) =
        (&verification.model.program, &verification.model.assertions[index].claim);
    if claim.wants_run() {
        return audit_run(&verification.model, claim, evidence.run.as_deref().ok_or(MISSING)?);
    }
    if status.proof.is_some() {
        return Ok(());
    }
    let invariants = verification.invariants(evidence.partitions);
    if let Claim::NeverStuck(watched) = claim {
        let nets = StepNets::new(program, watched, &invariants);
        return deadlock::check(&nets, evidence.progress.as_ref().ok_or(MISSING)?);
    }
    let all = questions(program, claim).ok_or(MISSING)?;
    let is_open = |(_, question): &(usize, Question)| !status.meets(claim, question.goal);
    for (position, question) in all.into_iter().enumerate().filter(is_open) {
        let part = evidence.nets.iter().find(|part| part.question == position).ok_or(MISSING)?;
        let spotlight = *question.spotlights(program, claim).get(part.spotlight).ok_or(MISSING)?;
        let spotlight = part.lights.iter().try_fold(spotlight, |lit, more| lit.with(more.light()));
        let spotlight = spotlight.ok_or("its lights could hide a breach")?;
        let net = SpotlightNet::new(program, claim, question, spotlight, &invariants)
            .ok_or("its net is too large")?
            .net;
        check(&if part.reduced { Reduction::new(&net).net } else { net }, &part.proof)?;
    }
    Ok(())
}

fn audit_run(model: &Model, claim: &Claim, run: &[StepEvidence]) -> Result<(), &'static str> {
    let mut explorer = Explorer::new(model.machine(), Some(claim));
    let start = explorer.initial();
    let ((end, _), is_cut) = meter::limit(REPLAY_WORK, || {
        explorer.walk(start, |explorer, state, taken| {
            let StepEvidence { parties, gifts } =
                run.get(taken.len()).filter(|_| !meter::is_over())?;
            let parties = parties.iter().map(|&(thread, point)| (ThreadId(thread), Point(point)));
            let step = Move { parties: parties.collect(), gifts: gifts[..].into() };
            explorer.machine.allows(&state.configuration, &step).then_some(step)
        })
    });
    match end.is_broken {
        true => Ok(()),
        false if is_cut => Err("its run is too long"),
        false => Err("its run does not get there"),
    }
}
