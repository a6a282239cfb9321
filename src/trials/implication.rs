//! Where one claim is said to imply another, no run breaks the second alone.

use super::support::read;
use crate::explore::Explorer;
use fastrand::Rng;

const SYSTEM: &str = "calculus dpi;
    *(new s, o, t, u)(at s (t!^a[] | u![] | *t?^b[].go o.(t![] | u![])) | at o (t![] | *t?[].go s.t![] | u?[].u![]));";

#[test]
fn a_run_that_breaks_a_claim_breaks_its_premise() {
    let mut source = SYSTEM.to_owned();
    for subject in ["t", "u", "t at s", "t at o", "at s", "at o", "instance of t", "all"] {
        for sum in ["outputs", "inputs", "outputs + inputs", "outputs - inputs", "x[a] + y[b,a]"] {
            for bound in ["<= 1", "<= 2", ">= 1", "= 2"] {
                source += &format!("assert {subject}: {sum} {bound};\n");
            }
        }
    }
    let model = read(&source, None);
    let broken = model.assertions.iter().map(|assertion| {
        let (mut explorer, mut seen) =
            (Explorer::new(model.machine(), Some(&assertion.claim)), Vec::new());
        for seed in 0..3 {
            let (mut rng, mut state) = (Rng::with_seed(seed), explorer.initial());
            for _ in 0..12 {
                let step = rng.choice(explorer.machine.moves(&state.configuration, 100)).unwrap();
                state = explorer.after(&state, &step).0;
                seen.push(state.is_broken);
            }
        }
        seen
    });
    let (broken, mut across): (Vec<_>, _) = (broken.collect(), 0);
    for (premise, first) in model.assertions.iter().enumerate() {
        for (claim, second) in model.assertions.iter().enumerate() {
            if model.implies(premise, claim) {
                let mut pairs = broken[premise].iter().zip(&broken[claim]);
                assert!(
                    pairs.all(|(premise, claim)| premise >= claim),
                    "{} / {}",
                    first.text,
                    second.text
                );
                across += usize::from(premise / 20 != claim / 20);
            }
        }
    }
    assert!(across > 100, "{across}");
}
