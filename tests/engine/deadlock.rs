//! Deadlock, as a user asks about it. The answers to the fixtures are model-labelled.

use pitally::report::{AssertionReport, DeadlockKind, FindingKind, Method, Verdict};
use pitally::{Analysis, Options};

fn asked(source: &str) -> AssertionReport {
    pitally::check(source, &Options::default()).unwrap().assertions.remove(0)
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("tests/fixtures/deadlock/{name}.pi")).unwrap()
}

const CCS_PHILOSOPHERS: &str = "
    F1 = up1.down1.F1; F2 = up2.down2.F2; F3 = up3.down3.F3;
    P1 = 'up1.'up2.tau.'down1.'down2.P1;
    P2 = 'up2.'up3.tau.'down2.'down3.P2;
    P3 = 'up3.'up1.tau.'down3.'down1.P3;
    Table = (F1 | F2 | F3 | P1 | P2 | P3) \\ {up1, up2, up3, down1, down2, down3};";

#[test]
fn each_flawed_model_has_a_run_and_each_other_a_certificate() {
    let mut count = 0;
    for entry in std::fs::read_dir("tests/fixtures/deadlock").unwrap() {
        let path = entry.unwrap().path();
        let source = std::fs::read_to_string(&path).unwrap();
        let mut analysis = Analysis::new(&source, &Options::default()).unwrap();
        analysis.refute(&mut |_| {});
        let assertion = analysis.report().assertions.remove(0);
        count += 1;
        if !path.to_str().unwrap().contains("flawed") {
            assert_eq!(assertion.method, Some(Method::Lemmas), "{path:?}");
            assert!(assertion.caveats.is_empty(), "{path:?}");
            let audits = pitally::verify(&source, &Options::default(), &analysis.certificate());
            assert_eq!(audits.unwrap()[0].fault, None, "{path:?}");
            continue;
        }
        assert_eq!(assertion.verdict, Verdict::Violated, "{path:?}");
        let mut run = analysis.start();
        assertion.run.unwrap().iter().for_each(|step| run.fire(&step.id).unwrap());
    }
    assert_eq!(count, 27);
}

#[test]
fn the_certificate_of_a_table_does_not_fit_its_flawed_twin() {
    let mut analysis =
        Analysis::new(&super::model("beyond/table-of-any-size.pi"), &Options::default()).unwrap();
    analysis.refute(&mut |_| {});
    let own = pitally::verify(
        &super::model("beyond/table-of-any-size.pi"),
        &Options::default(),
        &analysis.certificate(),
    );
    assert_eq!(own.unwrap()[0].fault, None);
    let flawed = super::model("faulty/left-handed-table.pi");
    let audits = pitally::verify(&flawed, &Options::default(), &analysis.certificate()).unwrap();
    assert!(audits[0].fault.is_some());
}

#[test]
fn a_violation_says_who_holds_what() {
    let deadlock = asked(&fixture("philosophers-flawed")).deadlock.unwrap();
    assert_eq!((deadlock.kind, deadlock.cycle), (DeadlockKind::WholeSystem, 3));
    for (thread, next) in deadlock.threads.iter().zip(deadlock.threads.iter().cycle().skip(1)) {
        assert_eq!(thread.definition.as_deref(), Some("Phil"));
        assert_eq!(thread.waits[0].holder, Some(next.id));
        assert_eq!(next.holds, [thread.waits[0].name.clone().unwrap()]);
    }
    let deadlock = asked(&fixture("ordered-locks-flawed")).deadlock.unwrap();
    assert_eq!((deadlock.kind, deadlock.except), (DeadlockKind::Cycle, None));
}

#[test]
fn the_excuse_that_is_offered_is_proved() {
    let source = fixture("dropped-reply-flawed");
    let deadlock = asked(&source).deadlock.unwrap();
    assert_eq!(deadlock.kind, DeadlockKind::LeftWaiting);
    let excused = source.replace("assert no deadlock", &deadlock.except.unwrap());
    assert_eq!(asked(&excused).verdict, Verdict::Proved);
}

#[test]
fn a_thread_is_stuck_if_there_are_never_enough_tokens_for_its_partner() {
    let barrier = |tokens| {
        format!(
            "(new p, go)({tokens} | *tau.p?[].(p![] + p?[].(go![] | p![] | p![])) | go?^w[]); assert never stuck w"
        )
    };
    assert_eq!(asked(&barrier("p![]")).verdict, Verdict::Violated);
    assert_eq!(asked(&barrier("p![] | p![]")).verdict, Verdict::Proved);
}

#[test]
fn finite_systems_are_decided_in_every_calculus() {
    let pairs = [
        ("n[in m.out m] | m[]", "n[in m.in m] | m[]"),
        ("calculus dpi; at k c?[] | at l go k.c![]", "calculus dpi; at k c?[] | at l c![]"),
        (
            "calculus bioambients; a[enter c] | b[accept c]",
            "calculus bioambients; a[enter c | accept c]",
        ),
        ("public c; (new r) c![r].r?[x].x?[]", "public c; (new r) c?[x].r?[]"),
    ];
    for (free, stuck) in pairs {
        assert_eq!(
            asked(&format!("{free}; assert no deadlock")).verdict,
            Verdict::Proved,
            "{free}"
        );
        assert_eq!(
            asked(&format!("{stuck}; assert no deadlock")).verdict,
            Verdict::Violated,
            "{stuck}"
        );
    }
}

#[test]
fn a_deadlock_that_rests_on_an_inserted_silent_step_is_not_reported() {
    let assertion = asked("S = (a.0 + (b.0 | c.0) | 'a.0) \\ {a, b, c};\nassert no deadlock");
    assert_eq!(assertion.verdict, Verdict::Unknown);
    assert!(assertion.losses[0].text.contains("`tau.`"));
    let chosen = asked("S = (a.0 + (b.0 | c.0) | 'b.0) \\ {a, b, c};\nassert no deadlock");
    assert_eq!(chosen.verdict, Verdict::Violated);
}

#[test]
fn with_no_assertion_deadlock_and_ends_come_first() {
    let findings = |source: &str| pitally::check(source, &Options::default()).unwrap().findings;
    let first = findings(CCS_PHILOSOPHERS).remove(0);
    assert!(first.text.starts_with("It can deadlock."), "{}", first.text);
    assert_eq!(first.deadlock.unwrap().cycle, 6);

    let first = findings(&CCS_PHILOSOPHERS.replace("'up3.'up1", "'up1.'up3")).remove(0);
    assert_eq!(first.assertion.as_deref(), Some("assert no deadlock"));

    let ends = findings("(new c)(c![a] + c![b] | c?[x].x![])");
    let ends = ends.iter().filter(|finding| finding.kind == FindingKind::Ending);
    let ends: Vec<_> = ends.map(|finding| finding.text.as_str()).collect();
    assert_eq!(ends, ["It can end as `a![]`.", "It can also end as `b![]`."]);
}
