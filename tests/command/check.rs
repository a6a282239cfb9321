//! `check`, `fmt` and `completions` on good input.

use crate::*;

#[test]
fn a_proof_comes_with_its_tables() {
    let outcome = pitally(&["check", SEMAPHORE]);
    outcome.shows(0, &["Class a", "a!", "proved: assert a: outputs <= 2", "1 proved."]);
    assert_eq!(outcome.stderr, "");
}

#[test]
fn a_violation_comes_with_every_step_of_its_run() {
    let report = pitally(&["check", LEAK, "--format", "json"]).json();
    let run = report["assertions"][0]["run"].as_array().unwrap();
    let steps: Vec<_> = run.iter().map(|step| step["text"].as_str().unwrap()).collect();
    assert!(!steps.is_empty());
    pitally(&["check", LEAK]).shows(1, &steps);
}

#[test]
fn what_is_undecided_ends_with_3() {
    pitally(&["check", LEAK, "--search-budget", "0"]).shows(3, &["unknown: assert"]);
    pitally(&["check", SHARED_MEMORY, "--time-budget-ms", "0"]).shows(3, &["time budget ran out"]);
    // With no assertion to be unknown, the missing fixpoint alone decides.
    piped(without_assertions(SHARED_MEMORY), &["check", "-", "--max-iterates", "2"])
        .shows(3, &["no fixpoint"]);
}

#[test]
fn a_violation_outranks_a_missing_fixpoint() {
    pitally(&["check", LEAK, "--max-iterates", "2"]).shows(1, &["no fixpoint", "violated"]);
}

#[test]
fn a_model_with_no_assertion_gets_its_invariants_and_findings() {
    piped(without_assertions(SHARED_MEMORY), &["check", "-"])
        .shows(0, &["Class cell", "x2 + x6 + x10 = y1,13", "Findings", "no assertion"]);
}

#[test]
fn the_history_and_the_lesser_findings_are_on_request() {
    let source = without_assertions(SHARED_MEMORY);
    let plain = piped(&source, &["check", "-"]).stdout;
    assert!(plain.contains("--history prints") && !plain.contains("any step of"), "{plain}");
    piped(&source, &["check", "-", "--history"]).shows(0, &["any step of"]);
    let many: Vec<_> =
        (0..12).map(|index| format!("((new c{index}) c{index}?[].dead{index}![])")).collect();
    piped(many.join("|"), &["check", "-"]).shows(0, &["--all-findings prints 4 more"]);
    piped(many.join("|"), &["check", "-", "--all-findings"]).shows(0, &["assert unreachable 24;"]);
}

#[test]
fn auxiliary_classes_and_environments_are_on_request() {
    let plain = pitally(&["check", SEMAPHORE]).stdout;
    for (flag, heading) in [("--auxiliary", "Class rec_1"), ("--environments", "Point 4")] {
        assert!(!plain.contains(heading), "{plain}");
        pitally(&["check", SEMAPHORE, flag]).shows(0, &[heading]);
    }
}

#[test]
fn the_json_is_the_report_of_the_library() {
    let mut options = pitally::Options::default();
    options.partition = Some("holder".into());
    let report = pitally::check(&read(SEMAPHORE), &options).unwrap();
    let outcome = pitally(&["check", SEMAPHORE, "--partition", "holder", "--format", "json"]);
    assert_eq!(outcome.json(), serde_json::to_value(report).unwrap());
}

#[test]
fn notices_go_to_standard_error() {
    let outcome = piped("stray![]", &["check", "-"]);
    assert_eq!(outcome.status, 0);
    assert!(outcome.stderr.contains("stray"), "{outcome:?}");
}

#[test]
fn fmt_rewrites_another_notation_and_keeps_comments() {
    let source = "# one message\n(νa)(a<a>.0 | a(x).0)";
    let formatted = piped(source, &["fmt", "-"]);
    formatted.shows(0, &["# one message", "a![a]", "a?[x]"]);
    assert_eq!(piped(&formatted.stdout, &["fmt", "-"]).stdout, formatted.stdout);
    piped(source, &["fmt", "-", "--labels"]).shows(0, &["a!^1[a]", "a?^2[x]"]);
    piped("(new a", &["fmt", "-"]).shows(2, &["<stdin>:1:"]);
}

#[test]
fn it_describes_itself() {
    pitally(&["--version"]).shows(0, &[concat!("pitally ", env!("CARGO_PKG_VERSION"))]);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        pitally(&["completions", shell]).shows(0, &["time-budget-ms"]);
    }
    pitally(&[]).shows(2, &["Usage:"]);
}

#[test]
fn a_caveat_stands_on_the_line_of_its_verdict_and_leaves_the_status_alone() {
    let line = "proved, but the system is closed, so it waits for ever on the free name `enter1` \
        and never reaches `exit1` (line 1): assert all: x[2] + x[5] <= 1\n";
    pitally(&["check", "tests/fixtures/faults/no-lock.ccs"])
        .shows(0, &[line, "1 proved (1 with a caveat)."]);
}

#[test]
fn under_auto_a_system_is_open_if_it_is_in_its_own_tool() {
    const NO_LOCK: &str = "tests/fixtures/faults/no-lock.ccs";
    pitally(&["check", NO_LOCK, "--open=auto"]).shows(1, &["violated: assert all"]);
    for (source, flag, open) in [
        (&*read(NO_LOCK), "--open=false", false),
        (&read(NO_LOCK), "--search-budget=9", false),
        ("A = (a.0 | 'a.0) \\ {a};", "--open=auto", false),
        ("a![] | a?[]", "--open=auto", false),
        ("a![] | a?[]", "--open", true),
        ("public a; a![] | b?[]", "--open=auto", true),
    ] {
        let report = piped(source, &["check", "-", flag, "--format=json"]).json();
        assert_eq!(report["open"], open, "{source} {flag}");
    }
    let link = pitally(&["link", NO_LOCK, "--open=auto"]).stdout;
    let options = pitally::Link::decode(&link).unwrap().options;
    assert_eq!(serde_json::to_string(&options).unwrap(), r#"{"open":"auto"}"#);
    piped(&link, &["check", "-"]).shows(1, &["violated"]);
    piped(&link, &["check", "-", "--open=false"]).shows(0, &["proved, but"]);
    let error = serde_json::from_str::<pitally::Options>(r#"{"open":"yes"}"#).unwrap_err();
    assert!(error.to_string().contains(r#"true, false or "auto""#), "{error}");
}

#[test]
fn an_option_that_can_have_no_effect_gets_a_notice() {
    let (asked, unasked) = ("(new a) a![]; assert a: outputs <= 1", "public a; a![]");
    for (source, flags, notice) in [
        (asked, "--widening false --thresholds 2", "`thresholds` has no effect"),
        (asked, "--widening false --widening-delay 2", "`widening delay` has no effect"),
        (asked, "--numeric equalities --thresholds 2", "only intervals"),
        (asked, "--widening-delay 9 --max-iterates 8 --thresholds 2", "before widening starts"),
        (asked, "--partition channel --verdicts-only", "extra methods are off"),
        (asked, "--open", "no name is free"),
        (asked, "--all-findings", "--all-findings has no effect"),
        (asked, "--history --format json", "--history has no effect"),
        (unasked, "--open=false", "`public` line"),
        (unasked, "--scope wide", "every scope gives this text the same meaning"),
        (unasked, "--verdicts-only", "no assertion"),
        (asked, "--thresholds 2 --widening-delay 1 --search-budget 9 --history --open=auto", ""),
        (asked, "--verdicts-only", ""),
    ] {
        let words: Vec<_> = ["check", "-"].into_iter().chain(flags.split(' ')).collect();
        let said = piped(source, &words).stderr;
        assert_eq!(
            said.matches("has no effect").count(),
            usize::from(!notice.is_empty()),
            "{said}"
        );
        assert!(said.contains(notice), "{flags}: {said}");
    }
}

#[test]
fn a_verdict_is_printed_while_another_is_sought() {
    let source = "(new a)(*a![] | *a?[].(new b)(b![] | b?[]));
        assert all: outputs <= 100000; assert b: outputs <= 1;";
    let flags = ["--partition=channel", "--search-budget=4000000000", "--time-budget-ms=2000"];
    let outcome = run(Command::new(PITALLY).args(["check", "-"]).args(flags), source.as_bytes());
    outcome.shows(3, &["1 proved, 1 unknown."]);
    assert_eq!(outcome.stderr, "proved: assert b: outputs <= 1\n");
}
