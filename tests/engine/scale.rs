//! Large models: classes with too many equalities for the dearer reductions, and work that must stop.

use crate::*;

const SEATS: usize = 14;

fn table(assertions: &str) -> String {
    let seat = |seat: usize| {
        let (left, right) = (format!("f{seat}"), format!("f{}", (seat + 1) % SEATS));
        format!(
            "{left}![] | t{seat}![] | *t{seat}?[].{left}?[].{right}?[].tau^eat{seat}.({left}![] | {right}![] | t{seat}![])"
        )
    };
    format!("{};{assertions}", (0..SEATS).map(seat).collect::<Vec<_>>().join(" | "))
}

#[test]
fn a_large_table_is_bounded_exactly_near_and_far() {
    let eaters: Vec<_> = (0..SEATS).map(|seat| format!("x[eat{seat}]")).collect();
    let claims = [
        ("f3: inputs".to_owned(), 2),
        ("all: x[eat0] + x[eat1]".to_owned(), 1),
        ("all: x[eat0] + x[eat2]".to_owned(), 2),
        (format!("all: {}", eaters.join(" + ")), SEATS / 2),
    ];
    for (sum, most) in claims {
        let source = table(&format!("assert {sum} <= {most}; assert {sum} < {most};"));
        let report = analyse(&source, &by("nothing")).report();
        assert!(report.classes.iter().any(|class| class.equalities.len() > 64));
        assert_eq!(verdicts(&report), [Verdict::Proved, Verdict::Unknown], "{sum}");
    }
}

#[test]
fn a_class_that_is_born_says_so_rather_than_name_a_resource() {
    let report = analyse(&table(""), &by("nothing")).report();
    let equalities = &report.classes[0].equalities;
    let resource = |text: &str| equalities.iter().any(|row| row.text == format!("{text} = born"));
    for row in equalities.iter().filter(|row| row.counters.len() > 2) {
        assert!(!row.counters.iter().any(|counter| resource(counter)), "{}", row.text);
    }
}

#[test]
fn a_model_with_too_many_kinds_of_step_is_left_unproved() {
    for (calculus, pair) in [("pi", "a![] | a?[]"), ("ambients", "<a> | (x).0")] {
        let threads = vec![pair; 2_000].join(" | ");
        let source = format!("calculus {calculus}; {threads}; assert all: x[1] <= 1");
        let report = analyse(&source, &by("nothing")).report();
        assert_eq!(report.outcome, pitally::report::Outcome::TooManySteps);
        assert_eq!(verdicts(&report), [Verdict::Unknown]);
    }
}

#[test]
fn once_time_is_up_no_other_search_starts() {
    let mut options = Options::default();
    options.time_budget_ms = Some(0);
    let source = "*a![]; assert a: outputs <= 1; assert a: outputs <= 2";
    let report = pitally::check(source, &options).unwrap();
    assert!(report.out_of_time && report.assertions[1].search.is_none());
}

#[test]
fn reading_a_large_model_heeds_the_time_budget() {
    let mut options = Options::default();
    options.time_budget_ms = Some(0);
    let doubling = |between: &str| -> String {
        (0..15).map(|at| format!("def A{} = A{at} {between} A{at};", at + 1)).collect()
    };
    for source in [
        "a![] | ".repeat(30_000) + "a?[]",
        "0 | ".repeat(200_000) + "0",
        format!("def A0 = a![]; {} A15", doubling("+")),
        format!("calculus ambients; def A0 = n[]; {} A15", doubling("|")),
        "a![];".to_owned() + &"assert a: outputs <= 1;".repeat(21_000),
    ] {
        let error = pitally::check(&source, &options).unwrap_err().to_string();
        assert!(error.contains("the time budget ran out while the model was read"), "{error:.200}");
    }
    assert!(pitally::check(&("a![] | ".repeat(2_000) + "a?[]"), &options).unwrap().out_of_time);
}

#[test]
fn copies_that_share_definitions_keep_their_long_invariant() {
    let phones = without(&model("classic/mobile-phones.pi"), "assert");
    let (definitions, system) = phones.split_at(phones.find("(new").unwrap());
    let copies = [system.trim_end().trim_end_matches(';'); 8].join(" | ");
    let report = analyse(&format!("{definitions}{copies}"), &by("nothing")).report();
    let threads = report.classes[0].rows.iter().filter(|row| row.counter.starts_with('x'));
    let unbounded: Vec<_> = threads.filter(|row| row.bounds.high.is_none()).collect();
    assert!(unbounded.is_empty(), "{unbounded:?}");
}

#[test]
fn an_earlier_iterate_of_a_large_class_is_what_it_was_when_it_was_the_last() {
    let (source, mut options) = (table(""), by("nothing"));
    let whole = analyse(&source, &options);
    for index in 2..whole.report().iterates - 1 {
        options.max_iterates = Some(index);
        assert!(analyse(&source, &options).iterate(index) == whole.iterate(index), "{index}");
    }
}

#[test]
fn a_large_model_with_ambients_has_the_tables_of_its_ambients_and_a_certificate() {
    let visits: Vec<_> = (0..20).map(|room| format!("in r{room}.out r{room}")).collect();
    let rooms: Vec<_> = (0..20).map(|room| format!("r{room}[]")).collect();
    let (visits, rooms) = (visits.join("."), rooms.join(" | "));
    let source = format!("calculus ambients; !m^m[{visits}] | {rooms}; assert m: x[m] = 0;");
    let analysis = analyse(&source, &Options::default());
    assert_eq!(analysis.report().assertions[0].partition.as_deref(), Some("parent"));
    let audits = pitally::verify(&source, &Options::default(), &analysis.certificate()).unwrap();
    assert_eq!(audits[0].fault, None);
}
