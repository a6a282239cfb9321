//! The methods beside the paper's: when they run, what they decide, and what they say.

use crate::*;
use Verdict::*;
use pitally::report::{AssertionReport, Method, Outcome};

fn first(source: &str, options: &Options) -> AssertionReport {
    pitally::check(source, options).unwrap().assertions.remove(0)
}

fn classroom(name: &str) -> String {
    model(&format!("../tests/fixtures/classroom/{name}"))
}

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[test]
fn models_as_lecturers_write_them_are_decided_and_their_certificates_verify() {
    for (source, name) in [folder("beyond"), folder("../tests/fixtures/classroom")].concat() {
        let mut analysis = analyse(&source, &Options::default());
        analysis.refute(&mut |_| {});
        let audits =
            pitally::verify(&source, &Options::default(), &analysis.certificate()).unwrap();
        for (assertion, audit) in analysis.report().assertions.iter().zip(audits) {
            let expected = if name.contains("flawed") { Violated } else { Proved };
            assert_eq!(assertion.verdict, expected, "{name}");
            let certified = expected == Proved && assertion.method != Some(Method::Exhaustive);
            assert_eq!(audit.fault.is_none(), certified, "{name}: {audit:?}");
        }
    }
}

#[test]
fn each_verdict_names_its_method_and_what_the_paper_gives() {
    for (source, method, alone) in [
        (model("paper/semaphore.pi"), Method::Analysis, "proves it"),
        (model("beyond/many-locks.pi"), Method::Linear, "no known upper bound"),
        (model("beyond/peterson.pi"), Method::Forward, "at most 2"),
        (model("beyond/ready-flag.pi"), Method::Backward, "at most 2"),
        (classroom("ambient-order.amb"), Method::Forward, "at least 0"),
        // No net takes so large a number.
        (
            classroom("ambient-order.amb").replace("x[4] = 1", "2000000*x[4] = 2000000"),
            Method::Exhaustive,
            "at least 0",
        ),
        (model("faulty/swapped-peterson.pi"), Method::Search, "at most 2"),
    ] {
        let assertion = first(&source, &Options::default());
        assert_eq!(assertion.method, Some(method), "{source}");
        assert!(assertion.analysis.contains(alone), "{}", assertion.analysis);
        assert_eq!(assertion.reasons.is_empty(), method == Method::Search);
    }
}

#[test]
fn every_kind_of_claim_is_proved_of_an_infinite_system() {
    let system = "def Lock(a, r) = a?^free[].r?^held[].Lock^again(a, r);
        def User(a, r, c) = a!^ask[].c!^in[].r!^rel[];
        def Tell(c, v) = c![v];
        *(new a, r, c, p, q)(Lock^init(a, r) | *User(a, r, c) | *c?^leave[]
            | Tell(p, a) | Tell(q, r) | p?[u].[u != a] tau^wrong | q?[w].tau^got);";
    for claim in [
        "c: outputs <= 1",
        "a: x[free] + x[held:a] + x[again:a] + x[init:a] = 1",
        "instance of a: x[free] + x[held] + x[again:a] + x[init:a] >= 1",
        "instance of c: y[leave,in] <= y[free,ask]",
        "instance of c: z[leave,in] <= z[free,ask]",
        "unreachable wrong",
        "w in {r}",
        "w = r at got",
    ] {
        let assertion = first(&format!("{system} assert {claim}"), &Options::default());
        assert_eq!(assertion.verdict, Proved, "{claim}: {assertion:#?}");
    }
}

#[test]
fn a_violation_too_deep_for_the_search_is_planned_on_the_net() {
    let stages: String = (0..6).map(|n| format!("*c{n}?[].c{n}?[].c{}![] | ", n + 1)).collect();
    let source = format!("{stages} *c0![] | c6?[].tau^deep; assert unreachable deep");
    let assertion = first(&source, &with(|options| options.search_budget = Some(2_000)));
    assert_eq!(assertion.method, Some(Method::Plan));
    let mut run = analyse(&source, &Options::default()).start();
    assertion.run.iter().flatten().for_each(|step| run.fire(&step.id).unwrap());
    assert!(assertion.run.unwrap().len() > 150 && run.configuration(None).violated == [0]);
}

#[test]
fn the_search_tells_apart_the_histories_of_a_name_that_no_thread_holds() {
    let source =
        "def Loop = a!^out[].Loop; def Sink = a?^in[].Sink; Loop | Sink; assert a: y[in,out] <= 3";
    assert_eq!(first(source, &Options::default()).method, Some(Method::Search));
}

#[test]
fn a_partition_or_a_switch_leaves_the_paper_alone_unless_the_option_says_otherwise() {
    let source = model("beyond/peterson.pi");
    for mut options in [
        by("channel"),
        with(|options| options.numeric = Some(pitally::Numeric::Intervals)),
        with(|options| options.extra_methods = Some(false)),
    ] {
        let assertion = first(&source, &options);
        assert_eq!((assertion.verdict, assertion.method), (Unknown, None));
        assert_eq!(assertion.remedies[0].options.extra_methods, Some(true));
        options.extra_methods = Some(true);
        assert_eq!(first(&source, &options).verdict, Proved);
    }
}

#[test]
fn advice_that_is_given_before_any_search_does_prove() {
    let source = without(&model("paper/semaphore.pi"), "partition");
    for options in [
        by("nothing"),
        with(|options| options.numeric = Some(pitally::Numeric::Intervals)),
        with(|options| options.widening = Some(false)),
    ] {
        let assertion = analyse(&source, &options).report().assertions.remove(0);
        assert!(assertion.verdict == Unknown && !assertion.remedies.is_empty(), "{options:?}");
        for remedy in assertion.remedies {
            let mut merged = serde_json::json!(options);
            merged
                .as_object_mut()
                .unwrap()
                .extend(serde_json::json!(remedy.options).as_object().unwrap().clone());
            assert!(proves(&source, &serde_json::from_value(merged).unwrap()), "{remedy:?}");
        }
    }
}

#[test]
fn an_unknown_names_the_step_and_the_restriction_whose_names_were_confused() {
    // Two lights are too few for this.
    let source = "def Make(c) = (new k) *c![k];
        def A(c) = (new m)(Make(m) | *m?[k].c![k]);
        def B(c) = (new n)(A(n) | *n?[k].c![k]);
        *(new c, d)(B(c) | B(d) | c?[x].d?[y].(x![] | y?[].tau^bad));
        assert unreachable bad";
    let assertion = first(source, &with(|options| options.search_budget = Some(1_000)));
    assert_eq!(assertion.verdict, Unknown);
    let [loss] = &assertion.losses[..] else { panic!("{assertion:?}") };
    assert!(loss.text.contains("`(new m)`") && loss.text.contains("*m?[k] ← c![k]"), "{loss:?}");
    assert_eq!(loss.span.as_ref().unwrap().line, 2);
}

#[test]
fn code_that_runs_once_is_bounded_in_the_tables() {
    let wikipedia = "(new x)(x![z] | x?[y].y![x].x?[y]) | z?[v].v![v]";
    let rows = |options| {
        analyse(wikipedia, &options).report().classes.into_iter().flat_map(|class| class.rows)
    };
    assert!(rows(Options::default()).all(|row| row.bounds.high == Some(1)));
    assert!(rows(by("channel")).any(|row| row.bounds.high.is_none()));
}

#[test]
fn the_analysis_counts_each_outcome_of_a_guard() {
    let source = classroom("guard-without-else.pi");
    assert!(proves(&source, &Options::default()));
    assert!(!proves(&source, &with(|options| options.extra_methods = Some(false))));
}

#[test]
fn a_bound_on_the_whole_system_bounds_each_class() {
    assert!(proves(
        "t![] | *t?[].(new a)(a![] | a?[].t![]); assert a: outputs <= 1",
        &by("nothing")
    ));
}

#[test]
fn a_key_with_too_many_values_stops_at_a_stated_cap() {
    let source = model("../tests/fixtures/faults/wide-key.pi");
    let report = analyse(&source, &Options::default()).report();
    assert_eq!(report.outcome, Outcome::TooLarge);
    assert!(report.outcome_text.contains("50,000"));
}

#[test]
fn a_certificate_proves_nothing_of_another_model() {
    let mut analysis = analyse(&model("beyond/peterson.pi"), &Options::default());
    analysis.refute(&mut |_| {});
    let audits = pitally::verify(
        &model("faulty/swapped-peterson.pi"),
        &Options::default(),
        &analysis.certificate(),
    );
    assert!(audits.unwrap()[0].fault.is_some());
    let empty = r#"{"version":1,"options":{},"assertions":[{"text":"assert a: outputs <= 0","evidence":{"partitions":9,"nets":[]}}]}"#;
    assert!(
        pitally::verify("a![]; assert a: outputs <= 0", &Options::default(), empty).unwrap()[0]
            .fault
            .is_some()
    );
}
