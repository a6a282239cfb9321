//! What the names and labels in an assertion stand for, and the warnings where that may surprise.

use crate::*;
use Verdict::*;
use pitally::report::Severity;

fn fault(name: &str) -> Report {
    check(&model(&format!("../tests/fixtures/faults/{name}.pi")))
}

fn warnings(report: &Report) -> Vec<&str> {
    let warnings = report.diagnostics.iter().filter(|each| each.severity == Severity::Warning);
    warnings.map(|warning| warning.message.as_str()).collect()
}

#[test]
fn a_name_is_its_innermost_binder() {
    assert_eq!(verdicts(&fault("shadowed-guard")), [Violated, Proved]);
    assert_eq!(verdicts(&fault("shadowed-count")), [Proved]);
    for (system, equal) in [
        ("c![y] | c?[x].[x = y](new x) tau^9", false),
        ("(new z) c![z] | [y != c] c?[x].(new y) [x != y] d![y] | c![y] | (new x) tau^9", false),
        ("(new x)([x != y] d![y] | d?[x].tau^9)", true),
        ("def A(x) = [x = y](new x) c!^9[]; A(y) + d![]", false),
        ("def A(x) = c!^9[]; (new x)([x != y] A(y) + d![])", true),
    ] {
        let report = check(&format!("{system}; assert x = y at 9; assert x != y at 9"));
        let expected = if equal { [Proved, Violated] } else { [Violated, Proved] };
        assert_eq!(verdicts(&report), expected, "{system}");
    }
}

#[test]
fn a_key_is_its_innermost_binder() {
    let report = analyse("[a = a](new a) c!^1[]", &by("channel, 1 by a")).report();
    let has_thread =
        |class: &&pitally::report::ClassTable| class.rows.iter().any(|row| row.counter == "x1");
    let classes: Vec<_> =
        report.classes.iter().filter(has_thread).map(|class| &class.name).collect();
    assert_eq!(classes, ["a~2"]);
}

#[test]
fn a_label_covers_the_copies_of_its_copies() {
    assert_eq!(verdicts(&fault("nested-copy")), [Violated]);
    let system = "def B(q) = q?^9[]; def A(p) = B^8(p) + B^80(b); A^3(a) + c?[];";
    let report = check(&format!("{system} assert all: x[9@8] = 1; assert all: x[9] = 2"));
    assert_eq!(verdicts(&report), [Proved, Proved]);
}

#[test]
fn any_variable_in_scope_can_be_named() {
    let echo = "(new s)(*s?[m, r].r![m] | *(new q, k) s![q, k].k?[a].tau^got.q![]);";
    assert_eq!(verdicts(&check(&format!("{echo} assert a = q at got"))), [Proved]);
    let late = "(new a) tau^1 | b![]; assert a != b at 1; assert a: x[1:a] <= 1";
    assert_eq!(verdicts(&check(late)), [Proved, Proved]);
    let ambients =
        "calculus ambients; (new a, b)(!^1 c[] | d^2[]); assert a != b at 1; assert a = b at 2";
    assert_eq!(verdicts(&check(ambients)), [Proved, Violated]);

    let error = pitally::check("c?^1[x] | (new y) 0; assert y = c at 1", &Options::default());
    assert!(error.unwrap_err().to_string().contains("`y` is not in scope at point 1"));
}

#[test]
fn a_name_that_is_also_a_keyword_brings_a_warning() {
    let says =
        |report: Report, words: &str| warnings(&report).iter().any(|text| text.contains(words));
    assert!(says(fault("name-all"), "`all` means the whole system"));
    assert!(says(
        check("calculus ambients; top^1[]; assert top: x[1] = 1"),
        "`top` means the top level"
    ));
    assert!(says(check("top![]; assert top: outputs = 1"), "`top` means the name"));
    assert!(says(check("instance![]; assert instance: outputs = 1"), "`instance` means the name"));
    assert!(!says(check("a![]; assert all: outputs = 1"), "means"));
}
