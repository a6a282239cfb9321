//! The caveat on a proof that may rest on two equal seals being different names.

use super::caveat::{Caveat, CaveatKind, Verdict};
use crate::analysis::fixpoint::Settings;
use crate::budget::Budget;
use crate::program::Program;
use crate::properties::Claim;
use crate::protocols::{SealRole, SealUse, SealUses, seal_compared, seal_uses};
use crate::provers::Verification;

const REASON: &str = "and two seals that are built apart differ here, where real hashes would not";

pub fn caveat(verdict: &Verdict, _: &mut Budget) -> Option<Caveat> {
    let (verification, program) = (verdict.verification, &*verdict.verification.model.program);
    if !verdict.status.is_proved() || !program.is_protocol {
        return None;
    }
    let first_seal = program.variables.iter().find(|binder| binder.row.is_some())?;
    match *verdict.seal_uses.get_or_init(|| in_system(verification)) {
        SealUses::First(found) => Some(describe(program, found)),
        SealUses::None => Some(describe(program, in_assertion(verdict)?)),
        SealUses::Unknown => {
            let text = format!(
                "The analysis stopped before it could rule out that a seal such as `{}` is compared, or used as a key, a channel or a fact's argument.",
                first_seal.text
            );
            Some(Caveat { kind: CaveatKind::Cryptography, text, span: first_seal.span })
        }
    }
}

fn in_system(verification: &Verification) -> SealUses {
    let Some(solution) = verification.confirmed().next() else { return SealUses::Unknown };
    let settings = Settings::default();
    let problem = verification.model.problem(&solution.partition, &settings);
    seal_uses(problem, &solution.iterates, solution.live_steps())
}

fn in_assertion(verdict: &Verdict) -> Option<SealUse> {
    let Claim::Alias(alias) = &verdict.assertion.claim else { return None };
    let solution = verdict.verification.confirmed().last()?;
    alias.pairs.iter().find_map(|&(point, left, right)| {
        seal_compared(&solution.program, &solution.iterates, point, [left, right])
    })
}

fn describe(program: &Program, SealUse { point, role, seal }: SealUse) -> Caveat {
    let code = &program[point];
    let place = match role {
        SealRole::Compared => format!("compared at `{}`", code.text),
        SealRole::Guarded(guard) => {
            let guard = &program[guard];
            let (left, right) = (&program[guard.left].text, &program[guard.right].text);
            format!("compared in `[{left} {} {right}]`", if guard.equal { "=" } else { "!=" })
        }
        SealRole::Key => format!("used as a key in `{}`", code.text),
        SealRole::Channel => format!("used as a channel or a place in `{}`", code.text),
        SealRole::Argument => format!("used as an argument in `{}`", code.text),
    };
    let text = format!("The seal `{}` may be {place}, {REASON}.", program[seal].text);
    Caveat { kind: CaveatKind::Cryptography, text, span: code.span }
}
