//! Nets with a chosen light, with two lights, and of ambients.

use crate::*;
use Verdict::*;
use pitally::report::Method;

fn fixture(name: &str) -> String {
    model(&format!("../tests/fixtures/lights/{name}"))
}

fn certificate(source: &str) -> String {
    let mut analysis = analyse(source, &Options::default());
    analysis.refute(&mut |_| {});
    analysis.certificate()
}

/// For each assertion, whether the certificate proves it.
fn verifies(source: &str, certificate: &str) -> Vec<bool> {
    let audits = pitally::verify(source, &Options::default(), certificate).unwrap();
    audits.iter().map(|audit| audit.fault.is_none()).collect()
}

#[test]
fn each_model_is_decided_and_its_certificate_verifies() {
    let virus = (model("places/virus.pi"), "virus".into());
    for (source, name) in folder("../tests/fixtures/lights").into_iter().chain([virus]) {
        let mut analysis = analyse(&source, &Options::default());
        analysis.refute(&mut |_| {});
        let (report, holds) = (analysis.report(), !name.contains("flawed"));
        let expected = if holds { Proved } else { Violated };
        assert!(verdicts(&report).iter().all(|&verdict| verdict == expected), "{name}");
        assert!(verifies(&source, &analysis.certificate()).iter().all(|&it| it == holds), "{name}");
        assert_ne!(report.assertions.last().unwrap().method, Some(Method::Analysis), "{name}");
    }
}

#[test]
fn a_small_fault_in_each_is_found() {
    for (name, sound, faulty) in [
        ("amb-cab.amb", "<= 2", "<= 1"),
        ("bio-private-door.pi", "<= 2", "<= 1"),
        ("capsid.pi", "<= 2", "<= 1"),
        ("paths-key.pi", "<cell>^m", "(!<cell>^m)"),
        ("dpi-directory.pi", "ack?[].loc![l]", "loc![l]"),
        ("election.pi", "run?[d].Closed(run, ask, c)", "run?[d].Closed(run, ask, d)"),
        ("flags.pi", "lower![].*", "lower![] | *"),
        ("jobs.pi", "(tool![] |", "(tool![] | tool![] |"),
    ] {
        let source = fixture(name).replace(sound, faulty);
        assert!(verdicts(&check(&source)).iter().all(|&verdict| verdict == Violated), "{name}");
        assert!(!verifies(&source, &certificate(&fixture(name))).contains(&true), "{name}");
    }
}

#[test]
fn a_lower_bound_holds_only_while_its_ambient_exists_in_the_right_parent() {
    let system = "calculus ambients; !(new a, b)(a^host[] | b^guest[in a.in^stay a] | open a);";
    for (claim, verdict) in [
        ("guest in host: x[stay] = 1", Proved),
        ("guest in top: x[stay] = 0", Violated),
        ("guest: x[stay] >= 1", Violated),
    ] {
        assert_eq!(verdicts(&check(&format!("{system} assert {claim}"))), [verdict], "{claim}");
    }
}

#[test]
fn a_long_path_through_open_is_followed_as_a_run() {
    let source = "calculus ambients; !(new a)(a^pen[!open b] | !b[in a | <a>^m | !(new c) c[]]);
        assert pen: x[m] <= 11";
    let assertion = check(source).assertions.remove(0);
    assert_eq!(assertion.verdict, Violated);
}

#[test]
fn two_paths_with_one_text_are_not_taken_for_equal() {
    let source = "calculus ambients; (new a, b, c)(c[<a> | <b> | !(x).<in x>] | open c
        | (p).(q).<p>^both); assert p = q at both";
    assert_eq!(verdicts(&check(source)), [Violated]);
}

#[test]
fn a_certificate_cannot_add_a_light_that_hides_a_breach() {
    let source = fixture("dpi-directory.pi");
    let honest = certificate(&source);
    assert_eq!(verifies(&source, &honest), [true]);
    // With no first light, there is no maker to choose a second by.
    let forged = honest.replace("\": ", "\":").replace("\"goal\":0", "\"goal\":null");
    let audits = pitally::verify(&source, &Options::default(), &forged).unwrap();
    assert!(audits[0].fault.as_ref().unwrap().contains("could hide a breach"), "{audits:?}");
}
