//! A proof that threads are never stuck, read aloud, and what is known where there is none.

use crate::deadlock::certificate::{Age, Case, Cases, Escape, Means, PlaceProof};
use crate::deadlock::net::{Meeting, Occupant, Shape, StepNet};
use crate::nets::Place;
use crate::phrases::{counted, labels, listed};
use crate::program::{Action, Point, Program};
use crate::properties::Model;
use crate::provers::{AssertionStatus, Lemmas};
use crate::report::places::Places;
use crate::report::reasons::{MOST_REASONS, plain};
use crate::report::{Loss, Reason};
use rustc_hash::FxHashMap;

/// So many threads are named in one clause.
const MOST_NAMED: usize = 3;

/// A thread by the point of it that is among `taken`, or else its first.
fn thread_text(
    program: &Program,
    Occupant { thread, kind, .. }: &Occupant,
    taken: &[Point],
) -> String {
    let point = thread.offers.iter().find(|point| taken.contains(point));
    let code = &program[*point.unwrap_or(&thread.offers[0])];
    let name = |variable| program[thread.value(program, variable).restriction].shown.as_str();
    let more = if thread.offers.len() > 1 && point.is_none() { " + …" } else { "" };
    match (&kind.shape, code.channel()) {
        (Shape::Message, Some(channel)) => format!("a message on `{}`", name(channel)),
        _ if code.auxiliary => format!("the replication at {}", code.label.trim_end_matches('\'')),
        (_, Some(channel)) if program[channel].text != name(channel) => {
            format!("`{}{more}` on `{}`", code.text, name(channel))
        }
        _ if code.action == Action::Silent => format!("`tau` at {}", code.written_label()),
        _ => format!("`{}{more}`", code.text),
    }
}

fn some_of(texts: Vec<String>) -> String {
    let mut distinct = Vec::new();
    for text in texts {
        if distinct.len() <= MOST_NAMED && !distinct.contains(&text) {
            distinct.push(text);
        }
    }
    if let Some(last) = distinct.get_mut(MOST_NAMED) {
        *last = "the like".into();
    }
    listed(distinct, "or")
}

/// The escapes that the cases end in.
fn leaves(proof: &PlaceProof) -> Vec<&Escape> {
    let Cases::Tree(cases) = &proof.cases else { return proof.escapes.iter().collect() };
    let escape = |case: &Case| match case {
        Case::Escape(index) => proof.escapes.get(*index as usize),
        _ => None,
    };
    cases.iter().filter_map(escape).collect()
}

/// What the threads at one point find, in all the lemmas about them.
#[derive(Default)]
struct Prospects {
    who: String,
    points: Vec<Point>,
    partners: Vec<String>,
    /// Threads with a sure step that leads to a partner.
    movers: Vec<String>,
    /// Threads that lead to one too, and have a lemma.
    waiters: Vec<String>,
    induction: Option<Age>,
}

impl Prospects {
    fn add(&mut self, program: &Program, net: &StepNet, escape: &Escape) {
        let text = |place, taken: &[Point]| Some(thread_text(program, net.occupant(place)?, taken));
        match escape.by {
            Means::Own(meeting) => {
                let taken = &net.meetings[meeting as usize].kind;
                let partner = escape.tokens.iter().find_map(|token| text(token.0, taken));
                self.partners.push(partner.unwrap_or("the context".into()));
            }
            Means::Step(meeting) => {
                let Meeting { takes, kind, .. } = &net.meetings[meeting as usize];
                let is_first = |place: &Place| {
                    net.occupant(*place)
                        .zip(kind.first())
                        .is_some_and(|(it, first)| it.thread.offers.contains(first))
                };
                let mover = takes.places().find(is_first).or(takes.places().next());
                self.movers.extend(mover.and_then(|place| text(place, kind)));
            }
            Means::Lemma(place) => self.waiters.extend(text(place, &[])),
        }
    }

    /// `None` if no thread ever stands there.
    fn sentence(self) -> Option<String> {
        let mut clauses = Vec::new();
        let gets = if self.partners.is_empty() { "gets a partner" } else { "gets one" };
        if !self.partners.is_empty() {
            clauses.push(format!("finds {}", some_of(self.partners)));
        }
        if !self.movers.is_empty() {
            clauses.push(format!("{gets} after {} moves, as it can at once", some_of(self.movers)));
        }
        if !self.waiters.is_empty() {
            clauses.push(format!(
                "{gets} after {} moves, which is never stuck",
                some_of(self.waiters)
            ));
        }
        let induction = match self.induction {
            Some(Age::Older) => {
                " That is no circle, since each waits on an older name than the last."
            }
            Some(Age::Younger) => {
                " That is no circle, since each waits on a younger name than the last, and none need be made meanwhile."
            }
            None => "",
        };
        (!clauses.is_empty()).then(|| format!("{} {}.{induction}", self.who, clauses.join("; or ")))
    }
}

/// One for each point and channel, in the order of the proof.
pub fn reasons(program: &Program, lemmas: &Lemmas) -> Vec<Reason> {
    let (mut all, mut positions) = (Vec::<Prospects>::new(), FxHashMap::default());
    for (lemma, net) in lemmas.proof.lemmas.iter().zip(&lemmas.nets) {
        for proof in &lemma.places {
            let Some(occupant) = net.occupant(proof.place) else { continue };
            let (text, points) =
                (thread_text(program, occupant, &[]), occupant.thread.offers.to_vec());
            let who = match occupant.kind.shape {
                Shape::Message => format!("Each {}", text.trim_start_matches("a ")),
                Shape::Offers(_) => {
                    format!("Whoever waits at {text} ({})", program[points[0]].written_label())
                }
            };
            let position = *positions.entry(who.clone()).or_insert_with(|| {
                all.push(Prospects { who, points, ..Prospects::default() });
                all.len() - 1
            });
            let prospects = &mut all[position];
            prospects.induction = prospects.induction.or(lemma.method.induction);
            leaves(proof).into_iter().for_each(|escape| prospects.add(program, net, escape));
        }
    }
    let reason = |prospects: Prospects| {
        let points = labels(program, &prospects.points);
        Some(plain(format!("never stuck {}", points[0]), prospects.sentence()?, points))
    };
    let mut reasons: Vec<_> = all.into_iter().filter_map(reason).collect();
    if reasons.is_empty() {
        let sentence =
            "Each of these threads that can come to exist has a step that needs no partner.";
        reasons.push(plain("no thread waits".into(), sentence.into(), Vec::new()));
    }
    if let Some(rest) = reasons.len().checked_sub(MOST_REASONS).filter(|&rest| rest > 1) {
        reasons.truncate(MOST_REASONS);
        let sentence = "They are of the same form, and the certificate has them all.";
        reasons.push(plain(counted(rest, "more lemma"), sentence.into(), Vec::new()));
    }
    reasons
}

/// The summary of an unknown verdict, and its causes.
pub fn shortfall(model: &Model, places: &Places, status: &AssertionStatus) -> (String, Vec<Loss>) {
    let program = &*model.program;
    let loss = |text: String, points: &[Point]| Loss {
        text,
        span: points.first().map(|&point| places.span(program[point].span)),
        points: labels(program, points),
    };
    if status.has_doubtful_deadlock {
        let text = "A branch that is no prefix was read with `tau.` before it, and a thread is stuck only after that silent step. Put a prefix before the branch to say what you mean.";
        let summary = "A deadlock was found, but it may come from how a choice was read.";
        return (summary.into(), vec![loss(text.into(), &model.inserted_steps())]);
    }
    let cause = match &status.unproved[..] {
        _ if program.calculus.is_nested() => {
            loss("With ambients, this is proved only of a finite system.".into(), &[])
        }
        [] => {
            return ("No deadlock was found, and no proof that there is none.".into(), Vec::new());
        }
        points => {
            let waits =
                some_of(points.iter().map(|&point| format!("`{}`", program[point].text)).collect());
            loss(
                format!("Nothing shows that whoever waits at {waits} can always get a partner."),
                points,
            )
        }
    };
    ("No deadlock was found, and no proof that there is none.".into(), vec![cause])
}
