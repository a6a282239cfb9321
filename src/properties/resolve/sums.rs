//! Resolves a comparison of two sums of counters.

use super::resolver::{Resolved, Resolver, error};
use super::threads::Use;
use crate::program::{Action, Point, ProgramPoint, StepKind};
use crate::properties::{Count, Goal, Quantity, Subject, Terms, WrittenCounter};
use crate::sorted::merged;
use crate::syntax::Span;
use crate::syntax::ast::{Calculus, Capability, Comparison, Counter, Gesture, Name, Term};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use smallvec::smallvec;

impl Resolver<'_> {
    /// `!=` has the goals of `=`.
    pub fn count(
        &self,
        subject: Subject,
        left: &[Term],
        comparison: Comparison,
        right: &[Term],
    ) -> Resolved<Count> {
        // With counters on the right alone, as in `1 >= outputs`, those are the sum.
        let side: i32 = if left.iter().any(|term| term.counter.is_some()) { 1 } else { -1 };
        let (mut constant, mut sum, mut counted) = (BigInt::zero(), String::new(), Vec::new());
        for (term, sign) in
            left.iter().map(|term| (term, side)).chain(right.iter().map(|term| (term, -side)))
        {
            let coefficient = &term.coefficient * sign;
            match &term.counter {
                None => constant -= coefficient,
                Some(counter) => {
                    write_term(&mut sum, &coefficient, counter);
                    counted.push((counter, term.span, coefficient));
                }
            }
        }
        let terms = self.terms(&subject, &sum, &counted)?;
        let mut counters = Vec::new();
        for &(counter, span, _) in &counted {
            let mut text = String::new();
            write_term(&mut text, &BigInt::one(), counter);
            let terms = self.terms(&subject, &text, &[(counter, span, BigInt::one())])?;
            counters.push(WrittenCounter { text, span, terms });
        }
        let goal = |sign: i32, slack: i32| Goal {
            sign: sign * side,
            bound: &constant * (sign * side) - slack,
        };
        let goals = match comparison {
            Comparison::Less => vec![goal(1, 1)],
            Comparison::AtMost => vec![goal(1, 0)],
            Comparison::Equal | Comparison::NotEqual => vec![goal(1, 0), goal(-1, 0)],
            Comparison::AtLeast => vec![goal(-1, 0)],
            Comparison::Greater => vec![goal(-1, 1)],
        };
        let sum = if sum.is_empty() { "0".into() } else { sum };
        Ok(Count { subject, terms, goals, sum, counters })
    }

    /// That a thread stands at `point`.
    pub(super) fn presence(&self, subject: Subject, point: &Name) -> Resolved<Count> {
        let terms = self.threads(&subject, point, None, point.span, Use::Presence)?;
        let terms: Terms = merged(terms, |sum, term| *sum += term).into();
        let sum = format!("x[{}]", point.text);
        let counter =
            WrittenCounter { text: sum.clone(), span: point.span, terms: Terms::clone(&terms) };
        let goals = vec![Goal { sign: -1, bound: -BigInt::one() }];
        Ok(Count { subject, terms, goals, sum, counters: vec![counter] })
    }

    fn terms(
        &self,
        subject: &Subject,
        text: &str,
        counted: &[(&Counter, Span, BigInt)],
    ) -> Resolved<Terms> {
        let key = (text.to_owned(), std::mem::discriminant(subject));
        if let Some(known) = self.sums.borrow().get(&key) {
            return Ok(Terms::clone(known));
        }
        let mut terms = Vec::new();
        for (counter, span, coefficient) in counted {
            let quantities = self.quantities(subject, counter, *span)?;
            self.spend(quantities.iter().map(|term| 1 + term.0.kinds().len()).sum(), *span)?;
            terms.extend(
                quantities.into_iter().map(|(quantity, times)| (quantity, times * coefficient)),
            );
        }
        let terms = merged(terms, |sum, term| *sum += term);
        let terms: Terms = terms.into_iter().filter(|term| !term.1.is_zero()).collect();
        self.sums.borrow_mut().insert(key, Terms::clone(&terms));
        Ok(terms)
    }

    fn quantities(
        &self,
        subject: &Subject,
        counter: &Counter,
        span: Span,
    ) -> Resolved<Vec<(Quantity, BigInt)>> {
        let program = self.program;
        let ports = |wanted: fn(&ProgramPoint) -> bool| {
            program
                .all_points()
                .filter(|&point| wanted(&program[point]))
                .map(|point| subject.threads(program, point))
                .collect()
        };
        let quantities: Vec<_> = match counter {
            Counter::Outputs => Ok(ports(ProgramPoint::is_output)),
            Counter::Inputs => Ok(ports(ProgramPoint::is_input)),
            Counter::Steps(labels) => {
                Ok(self.steps(labels, span)?.into_iter().map(Quantity::Steps).collect())
            }
            Counter::Happened(labels) => {
                self.steps(labels, span).map(|kinds| vec![Quantity::Happened(kinds)])
            }
            Counter::Threads { point, variable } => {
                return self.threads(subject, point, variable.as_ref(), span, Use::Number);
            }
        }?;
        Ok(quantities.into_iter().map(|quantity| (quantity, BigInt::one())).collect())
    }

    /// What the `*` of `y[4,*]` or `y[*,5]` stands for.
    fn partners(&self, any: &Name, position: usize) -> Resolved<Vec<Point>> {
        let fits = [ProgramPoint::is_input, ProgramPoint::is_output][position.min(1)];
        let points: Vec<_> =
            self.program.all_points().filter(|&point| fits(&self.program[point])).collect();
        if points.is_empty() {
            return error(any.span, "the system has no such partner".into(), None);
        }
        Ok(points)
    }

    fn steps(&self, labels: &[Name], span: Span) -> Resolved<Vec<StepKind>> {
        const MOST_KINDS: usize = 100_000;
        let mut kinds: Vec<StepKind> = vec![smallvec![]];
        for (position, label) in labels.iter().enumerate() {
            let points = match &*label.text {
                "*" => self.partners(label, position)?,
                _ => self.points(label)?,
            };
            if kinds.len() * points.len() > MOST_KINDS {
                return error(
                    span,
                    format!("unfolding makes this more than {MOST_KINDS} kinds of step"),
                    None,
                );
            }
            kinds = kinds
                .iter()
                .flat_map(|kind| {
                    points.iter().map(|&point| kind.iter().copied().chain([point]).collect())
                })
                .collect();
        }
        // The copies of a point that exercises a path take steps of several sorts.
        let first = kinds[0].clone();
        kinds.retain(|kind| self.is_step(kind));
        if matches!(self.program[first[0]].action, Action::Gesture(Gesture::Absorb, _)) {
            kinds = self.merges(&kinds, span)?;
        }
        if !kinds.is_empty() {
            return Ok(kinds);
        }
        let texts: Vec<_> =
            first.iter().map(|&point| format!("`{}`", self.program[point].text)).collect();
        let help = match self.program.calculus {
            Calculus::Bioambients => {
                "a step is (input, output), (`enter`, `accept`), (`exit`, `expel`), (`merge+`, `merge-`), or one `tau` or call"
            }
            _ if self.program.context.is_some() => {
                "a step is an input then an output, as in `y[1,13]`, or one point that moves alone or with the context"
            }
            Calculus::Pi | Calculus::Dpi => {
                "a step is an input then an output, as in `y[1,13]`, or one `tau` or call"
            }
            Calculus::Ambients => {
                "a step is (mover, target, `in` or `out`), (`open`, ambient), (input, output) or one replication"
            }
        };
        error(span, format!("no step is made of {}", texts.join(" then ")), Some(help.into()))
    }

    /// A merge is one kind of step for each ambient that it may dissolve.
    fn merges(&self, pairs: &[StepKind], span: Span) -> Resolved<Vec<StepKind>> {
        let ambients: Vec<_> =
            self.program.all_points().filter(|&point| self.program[point].is_ambient()).collect();
        self.spend(pairs.len() * ambients.len(), span)?;
        let with = |pair: &StepKind| {
            ambients.iter().map(|&merged| smallvec![pair[0], pair[1], merged]).collect::<Vec<_>>()
        };
        Ok(pairs.iter().flat_map(with).collect())
    }

    fn is_step(&self, kind: &[Point]) -> bool {
        let actions: Vec<_> = kind.iter().map(|&point| &self.program[point].action).collect();
        match (kind, &actions[..]) {
            ([point], _) => {
                let code = &self.program[*point];
                return code.is_solitary()
                    || (self.program.context.is_some() && code.channel().is_some());
            }
            (_, [Action::Gesture(first, _), Action::Gesture(second, _)]) => {
                return first != second && *first == second.leader();
            }
            _ => {}
        }
        matches!(
            actions[..],
            [Action::Input { .. }, Action::Output { .. }]
                | [Action::Capability(Capability::Open, _), Action::Ambient(_)]
                | [
                    Action::Ambient(_),
                    Action::Ambient(_),
                    Action::Capability(Capability::In | Capability::Out, _)
                ]
        )
    }
}

fn write_term(sum: &mut String, coefficient: &BigInt, counter: &Counter) {
    let list = |labels: &[Name]| {
        labels.iter().map(|label| label.text.as_str()).collect::<Vec<_>>().join(",")
    };
    sum.push_str(match (sum.is_empty(), coefficient.is_negative()) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    });
    if !coefficient.abs().is_one() {
        sum.push_str(&format!("{}*", coefficient.abs()));
    }
    sum.push_str(&match counter {
        Counter::Threads { point, variable: None } => format!("x[{}]", point.text),
        Counter::Threads { point, variable: Some(variable) } => {
            format!("x[{}:{}]", point.text, variable.text)
        }
        Counter::Steps(labels) => format!("y[{}]", list(labels)),
        Counter::Happened(labels) => format!("z[{}]", list(labels)),
        Counter::Outputs => "outputs".into(),
        Counter::Inputs => "inputs".into(),
    });
}
