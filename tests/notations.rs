//! The traps of each notation, pinned by the configurations that a model can reach.

use pitally::report::Verdict;
use pitally::{Analysis, Link, Notation, Options, Run, check, format};
use std::collections::BTreeSet;

/// Every model here stops, or repeats itself, within this many steps.
const DEPTH: usize = 5;

/// Each configuration is the labels of its threads, with `+` between the branches of a choice.
fn explore(run: &mut Run, depth: usize, found: &mut BTreeSet<String>) {
    let configuration = run.configuration(None);
    let mut threads: Vec<_> =
        configuration.threads.iter().map(|one| one.points.join("+")).collect();
    threads.sort();
    found.insert(threads.join(" "));
    for step in configuration.enabled.iter().filter(|_| depth > 0) {
        run.fire(&step.id).unwrap();
        explore(run, depth - 1, found);
        run.undo();
    }
}

fn reachable(source: &str, notation: Option<Notation>) -> (Notation, BTreeSet<String>) {
    let mut options = Options::default();
    options.notation = notation;
    let analysis =
        Analysis::new(source, &options).unwrap_or_else(|error| panic!("{source}\n{error}"));
    let mut found = BTreeSet::new();
    explore(&mut analysis.start(), DEPTH, &mut found);
    (analysis.report().notation, found)
}

/// The model is recognised, and reaches exactly these configurations, before and after `format`.
#[track_caller]
fn reaches(notation: Notation, source: &str, expected: &[&str]) {
    let expected: BTreeSet<_> = expected.iter().map(|&text| text.to_owned()).collect();
    assert_eq!(reachable(source, None), (notation, expected.clone()), "{source}");
    assert_eq!(reachable(&format(source, None, true).unwrap(), None).1, expected, "{source}");
}

#[test]
fn a_pifra_match_covers_what_follows() {
    // The false match also stops the exchange after the `|`, unless it is in brackets.
    let (open, closed) = ("[a=b]c'<c>.0 | d'<d>.0 | d(x).0", "([a=b]c'<c>.0) | d'<d>.0 | d(x).0");
    reaches(Notation::Pifra, open, &[""]);
    reaches(Notation::Pifra, closed, &["2 3", ""]);
    reaches(Notation::Pifra, "d'<d>.0 | [a=b]c(x).0 + d(x).0", &["1"]);
}

#[test]
fn a_free_name_is_the_same_inside_every_ambient() {
    reaches(Notation::Pitally, "a[b[]]", &["1 2"]);
    let source = "a[b[out a]] | c[] | g[m[out g.in b.e^inside[]]]; assert unreachable inside";
    let report = check(source, &Options::default()).unwrap();
    assert_eq!(report.assertions[0].verdict, Verdict::Violated);
}

#[test]
fn every_sample_can_be_analysed_and_run() {
    for file in std::fs::read_dir("tests/notations").unwrap() {
        let source = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let mut run = Analysis::new(&source, &Options::default()).unwrap().start();
        let steps = (0..20).take_while(|_| run.fire_random(1)).count();
        assert!(steps > 0, "{source}");
        assert!(run.configuration(None).classes.iter().all(|class| class.inside), "{source}");
    }
}

#[test]
fn the_notation_can_be_overridden() {
    let source = "[a=b]c<c>.0 | d<d>.0 | d(x).0";
    reaches(Notation::Textbook, source, &["2 3", ""]);
    assert_eq!(reachable(source, Some(Notation::Pifra)), (Notation::Pifra, [String::new()].into()));
}

#[test]
fn a_caller_does_not_capture_the_free_names_of_a_definition() {
    reaches(Notation::Pifra, "P = a'<a>.0\n$a.(P | a(x).0)", &["2 3", "1 3"]);
    reaches(Notation::Pifra, "P(a) = a'<a>.0\n$a.(P(a) | a(x).0)", &["2 3", "1 3", ""]);
    reaches(Notation::JamesBound, "#global a;\nνa.(P | a?)\nP := a!", &["1 2", "2 3"]);
}

#[test]
fn a_prime_is_an_output_only_in_pifra() {
    reaches(Notation::Pifra, "a'<b>.0 | a(x).0", &["1 2", ""]);
    reaches(Notation::Textbook, "(νa')(a'<b>.0 | a(x).0)", &["1 2"]);
}

#[test]
fn the_scope_of_a_restriction() {
    reaches(Notation::Textbook, "νa.ā | a.0", &["1 2"]);
    reaches(Notation::Textbook, "new a in ā | a.0", &["1 2", ""]);
    reaches(Notation::Pifra, "$a.a'<a>.0 | a(x).0", &["1 2"]);
    reaches(Notation::JamesBound, "νa.a!b | a?x", &["1 2"]);
}

#[test]
fn textbook_objects_and_replication() {
    reaches(Notation::Textbook, "āb.0 ∥ !a(x).x̄ ∥ b.0", &["1 2 4", "2 3 4", "2"]);
    reaches(Notation::Textbook, "a<b> | a(x).if x = c then x<> else x()", &["1 2", "4"]);
}

#[test]
fn an_undefined_process_does_nothing() {
    reaches(Notation::JamesBound, "a!b | a?x.Done[x]", &["1 2", "3", ""]);
    reaches(Notation::Stargazer, "new a,b.Done[a,b]@(0,-5)", &["1", ""]);
    // Elsewhere it is a placeholder, which stays.
    reaches(Notation::Textbook, "a<b>.Done(a) | a(x).(P + x.0)", &["1 3", "2 4+5"]);
    reaches(Notation::Textbook, "open n.P | n[Q]", &["1 3 4", "2 4"]);
    assert!(check("a![b].Done(a)", &Options::default()).is_err());
}

#[test]
fn only_messages_of_one_stargazer_port_meet() {
    reaches(
        Notation::Stargazer,
        "a@p<b> | a@q(x) | a(x) | a(x,y) | a@p(x)",
        &["1 2 3 4 5", "2 3 4"],
    );
}

#[test]
fn the_workbench() {
    reaches(Notation::Mwb, "(^a)(t.'a.[a]0 | a.(\\x)0)", &["1 3", "2 3", ""]);
    reaches(Notation::Textbook, "t.0 | t̄", &["1 2", ""]);
    // `|` binds tighter, so taking the first branch drops both of the others.
    reaches(Notation::Mwb, "(^a)(t.0 + 'a.0 | a.0)", &["1+4", "2 3", ""]);
    reaches(
        Notation::Mwb,
        "agent B = t.0\nagent A = t.B\nagent C = 0\nstep A",
        &["4", "2", "3", "1", ""],
    );
}

#[test]
fn choice_is_internal_only_in_pisa() {
    reaches(Notation::Pisa, "(# a)(# b)((a?[]b![] + b?[]) | a![])", &["4 5+6", "1 4", "3 4", "2"]);
    reaches(Notation::Pitally, "(new a, b)((a?[].b![] + b?[]) | a![])", &["1+3 4", "2"]);
}

#[test]
fn a_path_that_was_received_is_exercised() {
    let verdicts = |source: &str| -> Vec<_> {
        let report = check(source, &Options::default()).unwrap();
        report.assertions.iter().map(|assertion| assertion.verdict).collect()
    };
    let trip = "boat^boat[<in dock> | (x).<x.out dock> | (y).y^go.home^home[]] | dock^dock[] | reef^reef[]";
    let claims = "assert unreachable home; assert reef: x[boat] = 0; assert dock: x[boat] <= 1; assert boat: y[boat,dock,go] <= 1";
    use Verdict::{Proved, Violated};
    assert_eq!(verdicts(&format!("{trip}; {claims}")), [Violated, Proved, Proved, Violated]);
    // A name is no path, and a path is no name.
    assert_eq!(verdicts("<n> | (x).x.a^a[] | n[]; assert unreachable a"), [Proved]);
    assert_eq!(verdicts("<in n> | (x).x[a^a[]]; assert unreachable a"), [Proved]);
}

#[test]
fn a_system_that_cannot_move_is_reported() {
    let is_idle = |source| {
        let diagnostics = check(source, &Options::default()).unwrap().diagnostics;
        diagnostics.iter().any(|diagnostic| diagnostic.message.contains("can take no step"))
    };
    for source in ["a![] | b?[]", "def A = a![]; A | *A", "!n[in m]"] {
        assert!(is_idle(source), "{source}");
    }
    for source in
        ["tau", "*(a![] + a?[])", "!n[in n]", "def A(x) = *x![]; A(a) | A(b) | A(c) | c?[]"]
    {
        assert!(!is_idle(source), "{source}");
    }
}

#[test]
fn labels_out_of_a_pdf_are_not_names() {
    reaches(Notation::Pitally, "(ν a)(a!7[] | ∗a?4[].b!5[])", &["4 7", "4 5"]);
}

#[test]
fn assertions_are_proved_in_every_notation() {
    for (name, notation) in [
        ("pitally.pi", Notation::Pitally),
        ("ambients.amb", Notation::Pitally),
        ("pdf.pi", Notation::Pitally),
        ("textbook.pi", Notation::Textbook),
        ("latex.pi", Notation::Textbook),
        ("pifra.pi", Notation::Pifra),
        ("james-bound.pi", Notation::JamesBound),
        ("stargazer.pi", Notation::Stargazer),
        ("workbench.ag", Notation::Mwb),
        ("pisa.pi", Notation::Pisa),
        ("caal.ccs", Notation::Ccs),
        ("workbench.cwb", Notation::Ccs),
        ("pseuco.ccs", Notation::Pseuco),
        ("applied.pv", Notation::Applied),
        ("cardelli-gordon.amb", Notation::Textbook),
        ("wikipedia.pi", Notation::Textbook),
    ] {
        let source = std::fs::read_to_string(format!("tests/notations/{name}")).unwrap();
        let bare = format(&source, None, false).unwrap();
        for (text, notation) in [(source, notation), (bare, Notation::Pitally)] {
            let report =
                check(&text, &Options::default()).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(report.notation, notation, "{name}");
            assert!(!report.assertions.is_empty(), "{name}");
            for assertion in report.assertions {
                assert_eq!(assertion.verdict, Verdict::Proved, "{name}: {}", assertion.text);
            }
        }
    }
}

#[test]
fn pseuco_is_read_as_its_own_interpreter_runs_it() {
    let mut options = Options::default();
    (options.notation, options.verdicts_only) = (Some(Notation::Pseuco), Some(true));
    let cases: Vec<_> = include_str!("fixtures/pseuco.txt").split("\n\n").skip(1).collect();
    assert_eq!(cases.len(), 45);
    for case in cases {
        let (term, offered) = case.split_once("=>").unwrap();
        let outputs =
            ["ok1", "ok2", "ok3"].into_iter().filter(|ok| term.contains(&format!("{ok}!")));
        let claims: String =
            outputs.clone().map(|ok| format!("assert {ok}: outputs = 0\n")).collect();
        let report = check(&format!("{term}{claims}"), &options).unwrap();
        let verdicts: Vec<_> = report.assertions.iter().map(|one| one.verdict).collect();
        let expected = |ok| if offered.contains(ok) { Verdict::Violated } else { Verdict::Proved };
        assert_eq!(verdicts, outputs.map(expected).collect::<Vec<_>>(), "{case}");
    }
}

#[test]
fn an_alternative_of_the_report_is_the_options_that_select_it() {
    let source = "A = νx.x<> | x().done<>\nB = b.B\nassert done: outputs = 0";
    let mut link = Link::new(source);
    let report = check(source, &link.options).unwrap();
    assert_eq!(
        (report.reading.system.as_deref(), report.assertions[0].verdict),
        (Some("A"), Verdict::Proved)
    );
    let others: Vec<_> =
        report.reading.choices.iter().map(|one| &one.alternatives[0].options).collect();
    assert_eq!(serde_json::to_string(&others).unwrap(), r#"[{"system":"B"},{"scope":"wide"}]"#);

    (link.options.system, link.options.scope) = (Some("A".into()), others[1].scope);
    let options = Link::decode(&link.encode().unwrap()).unwrap().options;
    let report = check(source, &options).unwrap();
    assert_eq!(
        (report.reading.choices.len(), report.assertions[0].verdict),
        (0, Verdict::Violated)
    );
    assert!(
        pitally::rewrite(source, &options, false).unwrap().text.contains("(new x)(x![] | x?[]")
    );
    let binders = pitally::outline_with(source, &options).unwrap().binders;
    assert!(binders.iter().all(|binder| binder.name != "x" || !binder.free));
}

#[test]
fn a_certificate_does_not_choose_the_reading() {
    let source = "A = a.0\nB = 'bad.0 | A\nassert bad: outputs = 0";
    let mut options = Options::default();
    options.system = Some("A".into());
    let certificate = Analysis::new(source, &options).unwrap().certificate();
    let holds =
        |options| pitally::verify(source, options, &certificate).unwrap()[0].fault.is_none();
    assert_eq!([holds(&options), holds(&Options::default())], [true, false]);
}
