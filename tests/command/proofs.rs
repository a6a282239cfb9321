//! Nets, certificates and their check.

use crate::*;

const PETERSON: &str = "models/beyond/peterson.pi";

#[test]
fn a_certificate_verifies_until_it_is_changed() {
    let certified = pitally(&["certify", PETERSON]);
    certified.shows(0, &["forward"]);
    let path = format!("{}/peterson.json", env!("CARGO_TARGET_TMPDIR"));
    let verify = |text: &str| {
        std::fs::write(&path, text).unwrap();
        pitally(&["verify", PETERSON, &path])
    };
    verify(&certified.stdout).shows(0, &["verified: assert all"]);
    let mut changed = certified.json();
    let states = &mut changed["assertions"][0]["evidence"]["nets"][0]["proof"]["forward"]["states"];
    states.as_array_mut().unwrap().pop();
    verify(&changed.to_string()).shows(3, &["not verified", "leaves the listed states"]);
    verify("{\"version\": 1").shows(2, &["invalid certificate"]);
}

#[test]
fn a_net_is_written_in_pnml_with_its_text_escaped() {
    let net = piped("a<b>.0 | a(x).0\nassert a: outputs < 2", &["net", "-"]);
    net.shows(
        0,
        &["grammar/ptnet", "outputs &lt; 2", "a&lt;b&gt;", "<initialMarking>", "<gain>-1</gain>"],
    );
    assert_eq!(net.stdout.matches("<transition ").count(), 1);
    pitally(&["net", PETERSON, "--assertion", "2"]).shows(2, &["no such assertion"]);
    pitally(&["net", "models/places/virus.pi"]).shows(0, &["inside cell★", "dissolved ambient"]);
    piped("public c; (new s) c![c]; assert secret s", &["net", "-"])
        .shows(2, &["there is no net", "secrets"]);
}

#[test]
fn advice_comes_with_its_flags() {
    pitally(&["check", PETERSON, "--partition", "channel"]).shows(3, &["(--extra-methods true)"]);
}

#[test]
fn a_certificate_cannot_ask_for_endless_work() {
    let [model, certificate] =
        ["pi", "json"].map(|ending| format!("tests/fixtures/faults/slow-certificate.{ending}"));
    pitally(&["verify", &model, &certificate]).shows(3, &["not verified", "too much work"]);
    pitally(&["verify", &model, &certificate, "--time-budget-ms", "20"])
        .shows(3, &["time ran out"]);
    let endless = r#""widening":false,"maxIterates":4294967295"#;
    let other = read(&certificate).replace(r#""wideningDelay":4294967295"#, endless);
    let audits = pitally::verify(&read(&model), &Default::default(), &other).unwrap();
    assert!(audits[0].fault.as_ref().unwrap().contains("too much work"));
}

#[test]
fn a_certificate_names_its_release() {
    assert_eq!(pitally(&["certify", SEMAPHORE]).json()["release"], env!("CARGO_PKG_VERSION"));
    let package: Value = serde_json::from_str(&read("package.json")).unwrap();
    assert_eq!(package["version"], env!("CARGO_PKG_VERSION"));
}
