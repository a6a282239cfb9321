//! A verdict carries its doubts, and a true model raises none.

use super::*;
use pitally::report::{CaveatKind, Severity};

fn fault(name: &str) -> String {
    std::fs::read_to_string(format!("tests/fixtures/faults/{name}")).unwrap()
}

fn caveats(report: &Report) -> Vec<&str> {
    let all = report.assertions.iter().flat_map(|assertion| &assertion.caveats);
    all.map(|caveat| caveat.text.as_str()).collect()
}

/// The model's one assertion is proved, with one caveat that has these words, at this text.
#[track_caller]
fn holds_for_want_of(source: &str, words: &str, at: &str) {
    let report = check(source);
    assert_eq!(verdicts(&report), [Verdict::Proved], "{source}");
    let [caveat] = &report.assertions[0].caveats[..] else { panic!("{:?}", caveats(&report)) };
    assert!(caveat.kind == CaveatKind::Vacuous && caveat.text.contains(words), "{caveat:?}");
    assert!(source[caveat.span.start as usize..].starts_with(at), "{caveat:?}");
}

#[test]
fn a_closed_system_that_waits_on_a_free_name_before_a_counted_point() {
    holds_for_want_of(&fault("no-lock.ccs"), "free name `enter1`", "enter1");
    for claim in ["unreachable bad", "all: x[bad] = 0", "all: x[bad] <= 1"] {
        for system in [
            "go?[].e!^bad[]",
            "go![].e!^bad[]",
            "(new k)(go?[].k![] | k?[].e!^bad[])",
            "def B = e!^bad[]; (new k)(*k?[].k![] | k![] | go?[].B)",
        ] {
            holds_for_want_of(&format!("{system}; assert {claim}"), "free name `go`", "go");
        }
    }
}

#[test]
fn a_subject_that_is_never_made() {
    holds_for_want_of(
        "(new c) c?[].(new a) a![]; assert a: outputs = 7",
        "never created",
        "assert",
    );
    holds_for_want_of("(new c, a) c?[x].x![]; assert x in {a}", "never receives", "assert");
    holds_for_want_of("(new s) net![s]; assert secret s", "closed", "assert");
}

#[test]
fn a_counted_point_that_is_never_reached() {
    let source = "(new l)(l?[].a!^one[] | b!^two[]); assert all: x[one] + x[two] <= 1";
    holds_for_want_of(source, "no thread ever gets there", "x[one]");
    holds_for_want_of(&fault("other-channel.pi"), "never on the subject", "x[");
}

#[test]
fn a_claim_that_nothing_happens_is_not_doubted_for_being_true() {
    for source in [
        "(new a, b, c)(c![b] | c?[v].v!^1[] | a![]); assert a: x[1] = 0",
        "(new k) k?[].e!^bad[]; assert all: x[bad] = 0; assert all: x[bad] < 1; assert unreachable bad",
        "c![a] | c?[x].[x != a] alarm![] | alarm?[].e!^bad[]; assert all: x[bad] = 0",
        "def Fail(f) = f![]; c![a] | c?[x].[x != a] Fail(alarm) | alarm?[].e!^bad[]; assert unreachable bad",
        "(new k)(k?[].a!^dead[] | b!^live[]); assert all: x[dead] + x[live] >= 1",
        // The stall is elsewhere.
        "(new k)(k?[].e!^bad[] | log?[].done![]); assert unreachable bad",
    ] {
        let report = check(source);
        assert!(verdicts(&report).iter().all(|&verdict| verdict == Verdict::Proved), "{source}");
        assert_eq!(caveats(&report), [""; 0], "{source}");
    }
}

#[test]
fn a_doubt_is_said_once() {
    let report = check("(new k)(k![] | k?[].go?[].e!^bad[]); assert unreachable bad");
    assert!(report.stalls && caveats(&report).len() == 1);
    assert!(report.diagnostics.iter().all(|each| !each.message.contains("stalls")));
    assert!(report.diagnostics.iter().all(|each| each.severity == Severity::Notice));
    let warnings = |source: &str| {
        check(source).diagnostics.iter().filter(|each| each.severity == Severity::Warning).count()
    };
    assert_eq!(warnings("go?[].e!^bad[]"), 1);
    assert_eq!(warnings("go?[].e!^bad[]; assert unreachable bad"), 0);
    let chosen = check("A = a.A;\nB = 'a.B;\nassert all: x[3] <= 1;");
    assert!(caveats(&chosen)[0].contains("taken as the system"));
    assert!(chosen.diagnostics.iter().all(|each| !each.message.contains("taken as the system")));
}

#[test]
fn lengths_that_never_wait_at_once_bring_no_warning() {
    let warns = |source: &str| {
        check(source).diagnostics.iter().any(|each| each.message.starts_with("this input takes"))
    };
    assert!(!warns(&fault("session-arity.pi")));
    assert!(!warns("(new k, a)(k![a].k![a, a] | k?[x].k?[y, z])"));
    assert!(warns("(new k, a)(k![a].k![a, a] | k?[x].k?[y])"));
    assert!(warns("*(new k, item)(k![item] | k?[] | k?[x].k![])"));
}

#[test]
fn no_true_model_of_the_gallery_has_a_caveat() {
    for name in ["paper", "classic", "beyond", "places", "protocols"] {
        for (source, name) in folder(name) {
            // An assertion that is left unknown can have no caveat, so it is not worth a long search.
            let mut options = Options::default();
            options.search_budget = (name.starts_with("places")).then_some(100);
            let report = pitally::check(&source, &options).unwrap();
            assert!(verdicts(&report).contains(&Verdict::Proved), "{name}");
            assert_eq!(caveats(&report), [""; 0], "{name}");
        }
    }
}
