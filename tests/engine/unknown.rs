//! Small scopes, deep attacks, one claim from another, and what an unknown verdict says.

use crate::*;
use Verdict::*;
use pitally::report::{AssertionReport, Method};

fn hard(name: &str) -> String {
    model(&format!("../tests/fixtures/hard/{name}.pi"))
}

fn with_budget(source: &str, budget: u32) -> Vec<AssertionReport> {
    let mut options = Options::default();
    options.search_budget = Some(budget);
    pitally::check(source, &options).unwrap_or_else(|error| panic!("{error}\n{source}")).assertions
}

#[test]
fn a_scope_that_favours_one_replication_finds_the_aba_bug() {
    assert_eq!(verdicts(&check(&hard("treiber-aba-flawed"))), [Violated]);
}

#[test]
fn deep_attacks_are_found_and_the_repairs_are_proved() {
    for (name, expected) in [
        ("woo-lam-pi-flawed", &[Violated, Proved][..]),
        ("invented-key-flawed", &[Violated]),
        ("iso-9798-3-three-pass", &[Proved; 3]),
        ("woo-lam-pi-gordon-jeffrey", &[Proved; 3]),
    ] {
        assert_eq!(verdicts(&check(&hard(name))), expected, "{name}");
    }
}

#[test]
fn a_nonce_can_be_signed_in_advance_if_it_is_made_in_advance() {
    let early = hard("iso-9798-3-three-pass").replace(
        "*net?^claimant[b, rb].(new Ra) assume",
        "*(new Ra) net![Ra].net?^claimant[b, rb].assume",
    );
    assert_eq!(check(&early).assertions[0].verdict, Violated);
}

#[test]
fn the_context_seals_with_any_name_of_the_same_message_but_puts_no_seal_inside_itself() {
    for (system, verdict) in [
        ("c?[k, {x}k].[k != c] c![s]", Violated),
        ("c?[a, {=a}c].[a != c] c![s]", Violated),
        ("c?[m, k].[k != c] case m of {x}k in c![s]", Violated),
        ("c?[a, b].case a of {=b}c in case b of {=a}c in c![s]", Unknown),
        ("c?[a].case a of {x}a in c![s]", Unknown),
    ] {
        let source = format!("public c; (new s) {system}; assert secret s");
        assert_eq!(with_budget(&source, 3_000)[0].verdict, verdict, "{system}");
    }
}

#[test]
fn a_linked_structure_gets_a_scope_one_cause_and_no_advice() {
    for name in ["echo-tree", "elastic-buffer", "ticket-lock"] {
        let source = model(&format!("unproved/{name}.pi"));
        let lines = source.lines().filter(|line| line.starts_with("assert"));
        for (line, assertion) in lines.zip(with_budget(&source, 1_000)) {
            if !line.ends_with("not yet proved") {
                assert_eq!(assertion.verdict, Proved, "{line}");
                continue;
            }
            let scope = assertion.exhausted_scope.unwrap_or_else(|| panic!("{assertion:?}"));
            assert!(assertion.verdict == Unknown && scope >= 3, "{assertion:?}");
            assert!(assertion.summary.starts_with(&format!("It holds with up to {scope} copies")));
            assert!(
                matches!(&assertion.losses[..], [cause] if cause.text.contains("a list or a tree")),
                "{assertion:?}"
            );
            assert!(assertion.remedies.is_empty());
        }
    }
}

#[test]
fn each_kind_of_assertion_has_scopes() {
    let lock = without(&model("unproved/ticket-lock.pi"), "assert") + "\n";
    for (claim, start) in [
        ("reachable x[critical] >= 2", "No run gets there with up to"),
        ("never x[critical] >= 2 and Spin", "It holds with up to"),
    ] {
        let assertion = with_budget(&format!("{lock}assert {claim};"), 1_000).remove(0);
        assert!(assertion.summary.starts_with(start), "{assertion:?}");
    }
}

#[test]
fn a_bound_on_copies_makes_no_thread_stuck() {
    // Each visitor needs two copies of the key, so a scope of n serves only n / 2 of them.
    let source = "calculus ambients; !key[] | !open key.open^second key; assert never stuck second";
    let assertion = with_budget(source, 3_000).remove(0);
    assert!(assertion.verdict != Violated, "{assertion:?}");
    let source = "calculus ambients; !(new k)(k[] | open^wait k); assert never stuck wait";
    let assertion = with_budget(source, 3_000).remove(0);
    assert!(assertion.verdict == Proved || assertion.exhausted_scope >= Some(2), "{assertion:?}");
}

#[test]
fn an_implied_claim_is_verified_only_beside_its_premise() {
    let source = hard("dpi-ping-pong");
    // With any work to do it in, the net would prove the claim first.
    let mut options = Options::default();
    options.search_budget = Some(1);
    let mut analysis = analyse(&source, &options);
    analysis.refute(&mut |_| {});
    let report = analysis.report();
    assert_eq!(verdicts(&report), [Proved; 2]);
    assert_eq!(report.assertions[0].method, Some(Method::Implication));
    let faults = |source: &str| -> Vec<bool> {
        let audits = pitally::verify(source, &Options::default(), &analysis.certificate());
        audits.unwrap().iter().map(|audit| audit.fault.is_some()).collect()
    };
    assert_eq!(faults(&source), [false, false]);
    assert_eq!(faults(&without(&source, "assert tok:")), [true]);
    assert_eq!(faults(&source.replace("(tok![] |", "(tok![] | tok![] |")), [true, true]);
}
