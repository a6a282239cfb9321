//! Constants, ranges and families.

use super::*;
use Verdict::{Proved, Violated};

const COUNTER: &str = "
    def Count(n: 0..3) = [n < 3] inc?[].Count(n + 1) + [n > 0] dec?[].Count(n - 1) + get![n].Count(n);
    Count(0) | *inc![] | *dec![] | *get?[v: 0..3].([v = 3] tau^full | [v > 3] tau^beyond);";

fn with_n(value: i32) -> Options {
    let mut options = Options::default();
    options.constants = Some([("N".to_owned(), value)].into());
    options
}

fn answers(source: &str) -> Vec<Verdict> {
    verdicts(&check(source))
}

#[test]
fn a_counter_keeps_to_its_range_or_is_caught_leaving_it() {
    let report = check(&format!("{COUNTER} assert reachable full; assert unreachable beyond"));
    assert_eq!(verdicts(&report), [Proved; 3]);
    assert_eq!(report.assertions[2].text, "v stays in 0..3");

    let report = check("def Count(n: 0..3) = inc?[].Count(n + 1); Count(0) | *inc![]");
    let [assertion] = &report.assertions[..] else { panic!() };
    assert_eq!((&*assertion.text, assertion.verdict), ("n stays in 0..3", Violated));
    let steps = assertion.run.iter().flatten().map(|step| &*step.text);
    let calls: Vec<_> = steps.filter(|text| text.starts_with("Count")).collect();
    assert_eq!(calls, ["Count(0)", "Count(1)", "Count(2)", "Count(3)"]);
    let shown = report.classes.iter().filter(|class| !class.auxiliary);
    assert_eq!(shown.map(|class| &*class.name).collect::<Vec<_>>(), ["no key", "inc"]);
}

#[test]
fn no_number_is_dropped_in_silence() {
    for source in [
        "c![4] | c?[v: 0..3]",
        "c![a] | c?[v: 0..3]",
        "public c; c?[v: 0..3]",
        "def A(n: 0..3) = 0; A(-1)",
        "def A(n: 0..3) = 0; a![] + A(4)",
        "def A(n: 0..3) = 0; c![4] | c?[x].A(x)",
        "def A(n: 0..3) = c![6 / n]; A(0)",
        "def A(n: 0..3) = c![2147483647 + n]; A(1)",
        "(new f_{1..2})(c![0] | c?[v: 0..2].f_{v}![])",
    ] {
        assert!(answers(source).contains(&Violated), "{source}");
    }
    assert_eq!(answers("c![2] | c?[v: 0..3].d![6 / v]"), [Proved; 2]);
}

#[test]
fn a_number_is_the_name_that_is_spelt_like_it() {
    let compared = "const N = 1; c![N + 2] | c?[x].([x = 3] tau^yes | [x = N + 1] tau^no);";
    assert_eq!(answers(&format!("{compared} assert reachable yes; assert never no")), [Proved; 2]);
    // Every context knows the numbers.
    assert_eq!(
        answers("const N = 1; public c; c?[x].[x = N] tau^one; assert reachable one"),
        [Proved]
    );
    // With no number about, these are names as they always were.
    let names = "(new 3, c_{1})(3![c_{i}] | 3?[0].[0 = c_i] c_1!^sent[]); assert reachable sent";
    assert_eq!(answers(names), [Proved]);
    assert_eq!(answers("const![par] | const?[sum].sum!^l[]; assert reachable l"), [Proved]);
}

#[test]
fn a_word_covers_all_its_copies_and_one_can_be_picked() {
    let system =
        "const N = 3; def P(i: 1..N) = [i < N] a_{i}?[].tau^e.P(i); P(1) | P(2) | *a_{1}![];";
    for (claim, verdict) in [
        ("never e", Violated),
        ("never e@i=1", Violated),
        ("never e@i=2", Proved),
        ("never e@i=N", Proved),
        ("never P(N)", Proved),
        ("x[P] <= N - 1", Proved),
        ("x[P] <= N / 2", Violated),
        ("x[P(2)] = 1", Proved),
        ("x[a?] <= 1", Violated),
        ("a: outputs = 0", Violated),
        ("a_{N - 1}: outputs = 0", Proved),
        ("never stuck P(2)", Violated),
        ("never stuck P(1)", Proved),
    ] {
        assert_eq!(answers(&format!("{system} assert {claim}")), [verdict], "{claim}");
    }
    let none = "(new f_{1..0}) par i in 1..0 f_{i}!^l[]; assert never l; assert f: outputs = 0; assert never f!";
    assert_eq!(answers(none), [Proved; 3]);
    assert_eq!(answers("par i in 1..2 *^r a![]; assert x[r] <= 2; assert x[r'] = 2"), [Proved; 2]);
    let indexed = "par i in 1..2 c_{i}?[].tau^e_{i} | c_2![]; assert never e_1; assert never e";
    assert_eq!(answers(indexed), [Proved, Violated]);
}

#[test]
fn every_calculus_has_them() {
    for source in [
        "calculus ambients; def C(n) = n^client[in s]; s^server[] | par i in 1..2 C(c_{i}) | par i in 1..0 z^none[];
         assert never none; assert server: x[client] <= 1",
        "calculus dpi; (new l_{1..3}) par i in 1..3 at l_{i} go l_{i % 3 + 1}.c!^there[i];
         assert at l: x[there] <= 1; assert never there@i=2",
        "calculus bioambients; par i in 1..2 cell[s2s c![i] | s2s c?[v].([v = i] tau^own | [v != i] tau^other)];
         assert never own; assert never other",
    ] {
        assert_eq!(answers(source), [Proved, Violated], "{source}");
    }
}

#[test]
fn an_option_replaces_a_constant() {
    let source =
        model("classic/dining-philosophers.pi") + "assert x[eat] <= 1; assert no deadlock;";
    for (value, alone) in [(3, Proved), (4, Violated)] {
        let report = pitally::check(&source, &with_n(value)).unwrap();
        assert_eq!(verdicts(&report), [Proved, Proved, Proved, alone, Violated]);
    }
    let outline =
        pitally::outline_with("const N = 2, M = 2 * N; par i in 1..M a![]", &with_n(5)).unwrap();
    let constants = outline.constants.iter().map(|one| (&*one.name, one.value, one.written));
    assert_eq!(constants.collect::<Vec<_>>(), [("N", 5, 2), ("M", 10, 10)]);
    assert_eq!(outline.labels.len(), 1);
    let error = pitally::check("a![]", &with_n(1)).unwrap_err();
    assert!(error.to_string().contains("no such constant"), "{error}");
}

#[test]
fn a_certificate_holds_for_one_value() {
    let source = "const N = 1; par i in 1..N a!^l[]; assert x[l] <= 2";
    let certificate = analyse(source, &with_n(2)).certificate();
    let holds =
        |value| pitally::verify(source, &with_n(value), &certificate).unwrap()[0].fault.is_none();
    assert!(holds(2) && !holds(3));
}

#[test]
fn petersons_algorithm_needs_its_turn() {
    let source = model("beyond/numbered-peterson.pi");
    assert!(answers(&source).iter().all(|&verdict| verdict == Proved));
    assert_eq!(answers(&source.replace("setTurn![1 - i]", "setTurn![i]"))[0], Violated);
}

#[test]
fn the_short_form_is_kept_or_expanded() {
    let source = "const N = 1;\n\npar i in 1..N c_{i}![i + 1];\n\nassert c: outputs <= N;\n";
    let short = |options: &Options| pitally::rewrite(source, options, false).unwrap().text;
    assert_eq!(short(&Options::default()), source);
    let two = with_n(2);
    assert_eq!(short(&two), source.replace("N = 1", "N = 2"));
    let expanded = pitally::expand(source, &two, false).unwrap();
    assert_eq!(expanded, "c_1![2] | c_2![3];\n\nassert c: outputs <= 2;\n");
    assert_eq!(answers(&expanded), [Proved]);
}

#[test]
fn errors_name_the_cause() {
    for (source, words) in [
        ("c?[x].d![x+1]", "`x` is used as a number, but has no range"),
        ("def A(n) = [n < 3] a![]; A(0)", "`n` is used as a number, but has no range"),
        ("par i in 1..N a![]", "`N` is used as a number, but is neither"),
        ("par i in 1..3 c_{j}![]", "`j` is used as a number, but is neither"),
        ("(new f_{1..3}) par i in 1..3 f_{i + 1}![]", "f_4 is outside the family f"),
        ("const N = 3; c?[3].0", "`3` is a number, and cannot be bound"),
        ("const N = 3; (new N) N![]", "`N` is a constant, and cannot be bound"),
        ("const N = 1 / 0; a![]", "divides by 0"),
        ("const N = 1; const N = 2; a![]", "defined twice"),
        ("c?[v: 0..].0", "this is no range"),
        ("c![v: 0..3]", "gives a range to what is no parameter"),
        ("c?[v: 0..500]", "the limit is 500"),
        ("def A(n: 0..3) = 0; A(0); assert never A(4)", "outside the ranges of `A`"),
        ("par i in 1..2 a!^l[]; assert never l@i=3", "no program point has the label `l@i=3`"),
        ("def A(n: 0..3) = A(n); A(0)", "`A` calls itself"),
        ("par i in 1..1000000000 a![]", "the model is too large"),
        ("(new f_{1..100000, 1..100000}) 0 | a![]", "the model is too large"),
        ("P[n] := a!.P[n]\nc!1.0 | c?x.d!x+1.0", "nothing bounds the numbers"),
    ] {
        let error = pitally::check(source, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(words), "{source}\n{error}");
    }
}

#[test]
fn expansion_heeds_the_budget() {
    let mut options = Options::default();
    options.time_budget_ms = Some(0);
    let error = pitally::check("def A(n: 0..90000) = tau.A(n + 1); A(0)", &options).unwrap_err();
    assert!(error.to_string().contains("the time budget ran out"), "{error}");
}
