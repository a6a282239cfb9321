//! Unfolds the calls that stand as summands.
//!
//! Only the first prefixes of the definition are copied into the choice. Each copy shares the
//! continuation of its original, so recursion stays finite, and renews its marker when it is
//! taken, as a call would, so markers stay unambiguous.

use super::*;
use crate::syntax::Diagnostic;
use rustc_hash::FxHashMap;

/// A call that is a branch of the choice `site`.
pub struct Summand {
    pub label: String,
    pub launch: LaunchId,
    pub site: SiteId,
    pub condition: Condition,
    pub callee: LaunchId,
    /// Each parameter with its argument.
    pub passed: Vec<(Variable, Variable)>,
}

pub fn unfold(program: &mut Program, summands: &[Summand]) -> Result<(), Box<Diagnostic>> {
    let mut by_site = FxHashMap::<SiteId, Vec<&Summand>>::default();
    for summand in summands {
        by_site.entry(summand.site).or_default().push(summand);
    }
    // Copies are made of what was written alone, never of other copies.
    let written = Written {
        points: program.points.len() as u32,
        variables: program.variables.len() as u32,
        by_site,
    };
    for summand in summands {
        let mut pending = vec![Call {
            suffix: format!("@{}", summand.label),
            condition: summand.condition,
            callee: summand.callee,
            passed: summand.passed.clone(),
        }];
        while !program.is_too_large()
            && let Some(call) = pending.pop()
        {
            program.holdings += call.passed.len();
            pending.extend(copy(program, &written, summand, call).into_iter().rev());
            program.check_time()?;
        }
    }
    Ok(())
}

struct Written<'a> {
    points: u32,
    variables: u32,
    by_site: FxHashMap<SiteId, Vec<&'a Summand>>,
}

/// A call to unfold, in the variables of the outermost choice.
struct Call {
    suffix: String,
    condition: Condition,
    callee: LaunchId,
    passed: Vec<(Variable, Variable)>,
}

/// Copies the head of one definition into the choice, and gives the calls found there.
fn copy(program: &mut Program, written: &Written, into: &Summand, call: Call) -> Vec<Call> {
    let aliases =
        call.passed.iter().map(|&(parameter, argument)| (parameter, argument, call.condition));
    program[into.launch].aliases.extend(aliases);
    let mut renaming = Renaming {
        variables: call.passed.into_iter().collect(),
        guards: FxHashMap::default(),
        outer: call.condition,
    };

    let mut copies = Vec::new();
    let declared =
        program[call.callee].declared.iter().take_while(|entry| entry.0.0 < written.variables);
    for (original, condition) in declared.copied().collect::<Vec<_>>() {
        let condition = renaming.condition(program, condition);
        let variable = program.add_variable(Binder {
            scope: program[into.launch].scope,
            ..program[original].clone()
        });
        program[into.launch].declared.push((variable, condition));
        renaming.variables.insert(original, variable);
        copies.push(variable);
    }
    for copy in copies {
        program[copy].inverse = program[copy].inverse.map(|other| renaming.variable(other));
    }

    let mut calls = Vec::new();
    for site in program[call.callee].sites.clone() {
        let points = program[site].points.iter().take_while(|point| point.0 < written.points);
        for original in points.map(|&point| program[point].clone()).collect::<Vec<_>>() {
            let condition = renaming.condition(program, original.condition);
            let carried = renaming.values(&original.carried);
            if original.action == Action::Call {
                let suffix = format!("@{}{}", original.label, call.suffix);
                calls.push(Call { suffix, condition, callee: original.launch, passed: carried });
                continue;
            }
            // The row of a seal is no branch of the choice.
            let site = if original.is_thread() { into.site } else { program.add_site(into.launch) };
            let rename = |variable| renaming.variable(variable);
            program.add_point(ProgramPoint {
                pattern: original.pattern.iter().map(|part| part.renamed(&rename)).collect(),
                place: original.place.map(rename),
                label: format!("{}{}", original.label, call.suffix),
                action: renaming.action(&original.action),
                held: renaming.values(&original.held),
                renews: true,
                site,
                condition,
                carried,
                ..original
            });
        }
        for inner in written.by_site.get(&site).into_iter().flatten() {
            calls.push(Call {
                suffix: format!("@{}{}", inner.label, call.suffix),
                condition: renaming.condition(program, inner.condition),
                callee: inner.callee,
                passed: renaming.values(&inner.passed),
            });
        }
    }
    calls
}

/// From the variables and guards of a definition to those of the choice.
struct Renaming {
    variables: FxHashMap<Variable, Variable>,
    guards: FxHashMap<GuardId, Condition>,
    outer: Condition,
}

impl Renaming {
    fn variable(&self, variable: Variable) -> Variable {
        self.variables.get(&variable).copied().unwrap_or(variable)
    }

    fn values(&self, pairs: &[(Variable, Variable)]) -> Vec<(Variable, Variable)> {
        pairs.iter().map(|&(name, value)| (name, self.variable(value))).collect()
    }

    fn action(&self, action: &Action) -> Action {
        let rename = |channel: &Option<Variable>| channel.map(|channel| self.variable(channel));
        match action {
            Action::Input { channel, parameters } => {
                Action::Input { channel: rename(channel), parameters: parameters.clone() }
            }
            Action::Output { channel, arguments } => Action::Output {
                channel: rename(channel),
                arguments: arguments.iter().map(|&argument| self.variable(argument)).collect(),
            },
            Action::Go(place) => Action::Go(self.variable(*place)),
            Action::Gesture(gesture, name) => Action::Gesture(*gesture, self.variable(*name)),
            Action::Case { subject, parameters } => {
                Action::Case { subject: self.variable(*subject), parameters: parameters.clone() }
            }
            Action::Assume(fact) => Action::Assume(fact.map(|name| self.variable(name))),
            Action::Expect { fact, stays } => {
                Action::Expect { fact: fact.map(|name| self.variable(name)), stays: *stays }
            }
            Action::Seal { name, key, fields } => Action::Seal {
                name: self.variable(*name),
                key: self.variable(*key),
                fields: fields.iter().map(|&field| self.variable(field)).collect(),
            },
            other => other.clone(),
        }
    }

    fn condition(&mut self, program: &mut Program, condition: Condition) -> Condition {
        // Out to the first guard that has a copy, then back in.
        let (mut next, mut missing) = (condition, Vec::new());
        let mut copy = loop {
            let Some(original) = next else { break self.outer };
            if let Some(&copy) = self.guards.get(&original) {
                break copy;
            }
            missing.push(original);
            next = program[original].outer;
        };
        for original in missing.into_iter().rev() {
            let Guard { left, right, family, equal, .. } = program[original];
            let (left, right) = (self.variable(left), self.variable(right));
            copy = program.add_guard(Guard { left, right, family, equal, outer: copy });
            self.guards.insert(original, copy);
        }
        copy
    }
}
