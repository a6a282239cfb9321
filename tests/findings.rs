//! What is found when nothing was asked, and the spellings that the tables share with assertions.

use pitally::report::{Finding, FindingKind, Verdict};
use pitally::{Options, check};

/// Those that the invariants give. The findings on deadlock come before them, and have tests of their own.
fn findings_with(source: &str, options: &Options) -> Vec<Finding> {
    let report = check(source, options).unwrap_or_else(|error| panic!("{source}\n{error}"));
    let is_of_runs = |it: &Finding| matches!(it.kind, FindingKind::Deadlock | FindingKind::Ending);
    report.findings.into_iter().skip_while(is_of_runs).collect()
}

fn findings(source: &str) -> Vec<Finding> {
    findings_with(source, &Options::default())
}

fn texts(source: &str) -> Vec<String> {
    findings(source).into_iter().map(|finding| finding.text).collect()
}

fn verdicts(source: &str) -> Vec<Verdict> {
    let report = check(source, &Options::default());
    let assertions = report.unwrap_or_else(|error| panic!("{source}\n{error}")).assertions;
    assertions.into_iter().map(|assertion| assertion.verdict).collect()
}

#[test]
fn each_finding_of_the_gallery_comes_with_an_assertion_that_is_proved() {
    let (mut found, mut stated) = (0, 0);
    for folder in ["models/paper", "models/classic"] {
        for file in std::fs::read_dir(folder).unwrap() {
            let source = std::fs::read_to_string(file.unwrap().path()).unwrap();
            let lines = source.lines().filter(|line| !line.starts_with("assert"));
            let bare: String = lines.flat_map(|line| [line, "\n"]).collect();
            let findings = findings(&bare);
            let assertions: Vec<_> =
                findings.iter().filter_map(|one| one.assertion.clone()).collect();
            let source = format!("{bare};{}", assertions.join(";\n"));
            assert_eq!(verdicts(&source), vec![Verdict::Proved; assertions.len()], "{source}");
            (found, stated) = (found + findings.len(), stated + assertions.len());
        }
    }
    assert!(found > 50 && stated * 10 >= found * 9, "{stated} of {found}");
}

#[test]
fn what_the_text_says_already_is_left_out() {
    let relay = "def Relay(src, dst) = src?[m].dst![m].Relay(src, dst);\n(new src, dst, v)(Relay(src, dst) | src![v]);";
    let texts = texts(relay);
    assert!(texts.contains(&"m only receives v.".to_owned()), "{texts:?}");
    assert_eq!(texts.iter().filter(|text| text.contains("receives")).count(), 1, "{texts:?}");
    assert_eq!(self::texts("(new a)(a![] | a?[])"), [""; 0]);
}

#[test]
fn two_binders_of_one_spelling_are_told_apart() {
    let source = "a![x] | b![z]\n| a?[y]\n| b?[y];";
    let found: Vec<_> =
        findings(source).into_iter().map(|one| (one.text, one.assertion.unwrap())).collect();
    let expected = [
        ("y in a?[y] (line 2) only receives x.", "assert y in {x} at 3"),
        ("y in b?[y] (line 3) only receives z.", "assert y in {z} at 4"),
    ];
    assert_eq!(found, expected.map(|(text, assertion)| (text.to_owned(), assertion.to_owned())));
    let asserted = format!("{source} assert y in {{x}} at 3; assert y in {{x}} at 4");
    assert_eq!(verdicts(&asserted), [Verdict::Proved, Verdict::Violated]);
    assert!(check(&format!("{source} assert y in {{x}} at 1"), &Options::default()).is_err());
}

#[test]
fn dead_code_is_named_where_it_starts_and_the_unused_definitions_in_one_line() {
    let source = "def Spare = p![].q![] + r![]; def Other = Spare;\n(new a) a?[].b![].c![].d![];";
    let expected = [
        "No thread ever reaches b![] (line 2), nor the 2 points after it.",
        "No thread ever runs Spare or Other.",
    ];
    assert_eq!(texts(source), expected);
    // A definition that only runs unfolded into a choice is not dead.
    assert_eq!(texts("def A = a![]; A + b![]"), [""; 0]);
}

#[test]
fn assertions_accept_what_the_tables_print() {
    let source = "(new a)(a![] | *a?[].a![]) | (new a)(a![] | a![]);
        assert a~1: x1 + x₃ = born;
        assert a~1: y2,1 + y2,3 = y2,*;
        assert a~2: 2·x4 ≤ 2·born;
        assert a~2: outputs ≤ 1;
        assert a~1: y*,3 ≤ 1";
    use Verdict::{Proved, Violated};
    assert_eq!(verdicts(source), [Proved, Proved, Proved, Violated, Violated]);
    assert!(check("(new a) a![]; assert a~2: x1 = 0", &Options::default()).is_err());
}

fn open_findings(source: &str) -> Vec<(String, Option<String>)> {
    let mut options = Options::default();
    options.auto_open = true;
    let findings = findings_with(source, &options);
    findings.into_iter().map(|finding| (finding.text, finding.assertion)).collect()
}

#[test]
fn exclusions_come_first_then_bounds_then_what_never_runs() {
    let source = r"User1 = 'p.enter1.exit1.'v.User1;
        User2 = 'p.enter2.exit2.'v.User2;
        Sem = p.v.Sem;
        Spec = enter1.exit1.Spec + enter2.exit2.Spec;
        Mutex = (User1 | Sem | User2) \ {p, v};";
    let expected = [
        (
            "exit1 (line 1) and exit2 (line 2) exclude each other.",
            Some("assert all: x[3] + x[8] <= 1"),
        ),
        ("The channel v has at most 1 output at a time.", Some("assert v: outputs <= 1")),
        ("No thread ever runs Spec.", None),
    ];
    assert_eq!(
        open_findings(source),
        expected.map(|(text, claim)| (text.into(), claim.map(Into::into)))
    );
    // With no lock, nothing is to be said: one thread is at one point at a time.
    assert_eq!(open_findings("A = enter1.exit1.A; B = 'enter2.'exit2.B; S = A | B;"), []);
}

#[test]
fn many_readers_exclude_one_writer() {
    let source =
        "(new permit, turn)(permit![] | permit![] | turn![] | *^4 permit?[].tau^read.permit![]
        | *^7 turn?[].permit?[].permit?[].tau^write.(permit![] | permit![] | turn![]));";
    let first = findings(source).remove(0);
    assert_eq!(first.text, "read (line 1) and write (line 2) exclude each other.");
    assert_eq!(first.assertion.unwrap(), "assert all: x[read] + 2*x[write] <= 2");
}

#[test]
fn nothing_is_suggested_that_holds_for_want_of_a_context() {
    let [finding] = &findings("go?[].done![];")[..] else { panic!() };
    assert_eq!(finding.text, "No thread ever reaches done![] (line 1): nothing answers on go.");
    assert_eq!(finding.assertion, None);
}
