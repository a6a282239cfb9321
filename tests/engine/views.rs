//! What the page asks for beside the report: outlines, changes, whole cases, terms and states.

use super::*;
use pitally::Run;
use pitally::report::{Fate, Span};

/// The term after taking the first enabled step so many times, with `>` before touched threads.
fn term_after(source: &str, steps: usize) -> String {
    let mut run = analyse(source, &Options::default()).start();
    for _ in 0..steps {
        run.fire(&run.configuration(None).enabled[0].id).unwrap();
    }
    let term = run.term();
    let mark = |touched| if touched { ">" } else { "" };
    let lines = term.lines.iter().map(|line| format!("{}{}", mark(line.touched), line.text.trim()));
    format!("{}{}", term.restrictions, lines.collect::<Vec<_>>().join(" "))
}

#[test]
fn a_term_is_written_in_the_notation_of_the_model() {
    let wikipedia = "(νx)(x̄⟨z⟩.0 | x(y).ȳ⟨x⟩.x(y).0) | z(v).v̄⟨v⟩.0";
    for (source, steps, term) in [
        (wikipedia, 0, "(νx)x̄⟨z⟩.0 | x(y).ȳ⟨x⟩.x(y).0 | z(v).v̄⟨v⟩.0"),
        (wikipedia, 1, "(νx)z(v).v̄⟨v⟩.0 >| z̄⟨x⟩.x(y).0"),
        ("(new a)(a![b] | *a?[x].(x![] + tau))", 1, "(new a) >*a?[x].(x![] + tau) >| b![] + tau"),
        ("*(new a) a![a]", 1, "(new a#1) >*(new a) a![a] >| a#1![a#1]"),
        ("$a.(a'<b>.0 | a(x).x'<x>.0)", 1, ">b'<b>.0"),
        ("a![y] | a?[x].a?[y].x![y]", 1, ">a?[y'].y![y']"),
        ("a![a] | a?[x].x?[x].[x != a] x![]", 1, ">a?[x].[x != a] x![]"),
        ("def A(x) = x![].(A(x) + tau); A(b)", 1, ">b![].(tau + b![].…)"),
        ("def A(x) = x![].A(x); A(b) + tau", 0, "tau + b![].A(b)"),
        ("n[in m.<n>] | m[!(x).x[]] | !k[]", 0, "n[ in m.<n>] | m[ !(x).x[]] | !k[]"),
        ("n[in m.<n>] | m[]", 1, ">m[ >n[ ><n>]]"),
    ] {
        assert_eq!(term_after(source, steps), term, "{source}");
    }
}

#[test]
fn a_long_thread_is_cut_short() {
    let term = term_after(&["a![]"; 900].join("."), 0);
    assert!(term.len() < 500 && term.ends_with('…'), "{term}");
}

#[test]
fn every_assertion_that_a_table_offers_is_proved() {
    let twins = "def A(x) = x![]; (new a)(a![] | A(a) + a?[] | A(a)) | (new a)(a![] | a![])";
    let mut sources = vec![twins.to_owned()];
    sources.extend(
        ["paper/semaphore.pi", "paper/synchronous.pi", "paper/linked-list.pi", "classic/taxi.amb"]
            .map(|name| without(&model(name), "assert")),
    );
    let mut offered = 0;
    for source in &sources {
        for partition in ["", "channel", "instance", "holder", "nothing", "parent", "ambient"] {
            let options = if partition.is_empty() { Options::default() } else { by(partition) };
            let Ok(analysis) = Analysis::new(source, &options) else { continue };
            let report = analysis.report();
            let lines = report.classes.iter().flat_map(|table| {
                let rows = table.rows.iter().map(|row| &row.assertion);
                rows.chain(table.equalities.iter().map(|equality| &equality.assertion)).flatten()
            });
            let lines: Vec<_> = lines.map(|line| format!("\n{line};")).collect();
            offered += lines.len();
            let asserting = format!("{source}\n{}", lines.concat());
            for assertion in analyse(&asserting, &options).report().assertions {
                assert_eq!(assertion.verdict, Verdict::Proved, "{}: {source}", assertion.text);
            }
        }
    }
    assert!(offered > 200, "{offered}");
}

#[test]
fn an_outline_numbers_a_text_whose_assertions_are_wrong() {
    let source = "def A(x) = x!^go[];\n(new é)(é?[v].A(v) | b![]);\nassert é: y[1,9] <= 1";
    let outline = pitally::outline(source, None).unwrap();
    let units: Vec<_> = source.encode_utf16().collect();
    let text = |span: &Span| String::from_utf16_lossy(&units[span.start as _..span.end as _]);
    let labels: Vec<_> = outline.labels.iter().map(|one| (&*one.label, text(&one.span))).collect();
    let expected = [("go", "x!^go[]"), ("1", "é?[v]"), ("2", "A(v)"), ("3", "b![]")];
    assert_eq!(labels, expected.map(|(label, text)| (label, text.to_owned())));
    assert!(outline.labels[0].written && !outline.labels[1].written);
    assert_eq!(outline.labels[0].definition, outline.labels[2].calls);
    assert_eq!(outline.mentions.iter().map(|one| text(&one.span)).collect::<Vec<_>>(), ["1", "9"]);
    let v = outline.binders.iter().find(|binder| binder.name == "v").unwrap();
    assert_eq!((&v.restriction, &v.points[..]), (&None, &["2".to_owned()][..]));
}

#[test]
fn each_change_of_an_iterate_has_its_old_value_and_a_step_that_caused_it() {
    let analysis = analyse(&model("paper/shared-memory.pi"), &Options::default());
    let report = analysis.report();
    let mut widenings = Vec::new();
    for index in 2..report.iterates {
        let [old, new] = [index - 1, index].map(|index| analysis.iterate(index).unwrap());
        for table in &new.classes {
            let former = old.classes.iter().find(|other| other.name == table.name);
            assert_eq!(table.first, former.is_none());
            let caused = new.steps.iter().any(|step| step.classes.contains(&table.name));
            assert_eq!(table.changed, caused, "{} in {index}", table.name);
            let version = analysis.versions(&table.name).into_iter().find(|v| v.iterate == index);
            assert_eq!(version.map(|v| v.table).as_ref(), table.changed.then_some(table));
        }
        for now in new.environments.iter().filter(|environment| environment.changed) {
            let then = old.environments.iter().find(|other| other.point == now.point);
            assert_eq!(now.before.as_ref().map(|old| &old.markers), then.map(|old| &old.markers));
            assert!(new.steps.iter().any(|step| step.environments.contains(&now.point)));
        }
        let mut rows = new.classes.iter().flat_map(|table| &table.rows);
        widenings.extend(rows.any(|row| row.widening.is_some()).then_some(index));
    }
    assert!(!widenings.is_empty());
    assert_eq!(report.widenings, widenings);
}

#[test]
fn a_whole_case_puts_every_thread_of_the_step_in_one_class() {
    let wholes = |source: &str, points: [&str; 2]| -> Vec<(Fate, Vec<String>)> {
        let analysis = analyse(source, &by("channel"));
        let last = analysis.iterate(analysis.report().iterates - 1).unwrap();
        let step = last.steps.iter().find(|step| step.points == points).unwrap();
        let shown = |class: &pitally::report::CaseClass| {
            format!("{}/{} {}", class.used.join(" "), class.launched.join(" "), class.class)
        };
        let cases = analysis.whole_cases(last.index, step.id);
        cases.iter().map(|case| (case.fate, case.classes.iter().map(shown).collect())).collect()
    };
    let read = wholes(&model("paper/shared-memory.pi"), ["5", "10"]);
    assert_eq!(read, [(Fate::Kept, vec!["x5 x10/x6 cell".into(), "/x7 return".into()])]);
    let mut either =
        wholes("a!^1[a] | a!^2[b] | *a?^3[x].c!^4[x] | c?^5[y].(y!^6[] | b!^7[])", ["5", "4"]);
    either.sort_by_key(|case| case.1.len());
    assert_eq!(
        either.iter().map(|case| case.1.join(", ")).collect::<Vec<_>>(),
        ["x4 x5/ c, /x6 x7 b", "x4 x5/ c, /x7 b, /x6 a"]
    );
    let discarded = wholes(&model("paper/synchronous.pi"), ["3", "2"]);
    assert!(!discarded.is_empty() && discarded.iter().all(|case| case.0 == Fate::Contents));
}

#[test]
fn an_ambient_class_is_called_by_its_names() {
    let report = analyse(&model("paper/client-server.amb"), &Options::default()).report();
    let table = report.classes.iter().find(|table| table.name == "10 in 8").unwrap();
    assert_eq!(table.title, "p in client");
}

#[test]
fn the_state_graph_is_the_same_from_every_state_and_knows_where_the_run_is() {
    let start = |source: &str| -> Run { analyse(source, &Options::default()).start() };
    let mut run = start("a![] | a![] | *a?[].(new r)(r![] | r?[].a![])");
    let graph = run.state_graph().unwrap();
    assert_eq!((graph.states.len(), &graph.path[..]), (8, &[0][..]));
    for (number, state) in (0..).zip(&graph.states) {
        run.reset();
        state.trace.iter().for_each(|step| run.fire(step).unwrap());
        let there = run.state_graph().unwrap();
        assert_eq!((there.path.last(), &there.transitions), (Some(&number), &graph.transitions));
        for (next, state) in (0..).zip(&there.states) {
            let adjacent = graph.transitions.iter().any(|one| (one.from, one.to) == (number, next));
            assert_eq!(state.onward.is_some(), adjacent);
        }
    }
    let calls = start("def On = a![].Off; def Off = b![].On; On | *a?[] | *b?[]");
    assert_eq!(calls.state_graph().unwrap().states.len(), 2);
    for endless in ["*a![]", "def A = a![] | A; A"] {
        assert_eq!(start(endless).state_graph(), None);
    }
}

#[test]
fn the_state_graph_names_its_actions_and_finds_stuck_threads_even_beside_a_context() {
    let graph = |source: &str, open| {
        let options: Options = serde_json::from_str(&format!(r#"{{"open":{open}}}"#)).unwrap();
        analyse(source, &options).start().state_graph().unwrap()
    };
    let shop = graph("Shop = coin.('tea.Shop + tau.(jam.0) \\ {jam});", true);
    let actions: Vec<_> = shop.transitions.iter().map(|step| step.action.as_str()).collect();
    assert_eq!(actions.len(), 3);
    assert!(["coin", "'tea", "tau"].iter().all(|it| actions.contains(it)), "{actions:?}");
    let stuck: Vec<_> = shop.states.iter().map(|state| state.stuck.len()).collect();
    assert_eq!(stuck, [0, 0, 1]);

    // One thread must wait its turn, and is lost only if the other does not pass the token on.
    let relay = graph("a![] | a?[].(tau.b![] + tau.0) | b?[].0 | c![] | *c?[].c![]", false);
    let stuck: Vec<_> = relay.states.iter().filter(|state| !state.stuck.is_empty()).collect();
    assert_eq!(stuck.len(), 2, "one for each output on c");
    assert_eq!((stuck[0].trace.len(), stuck[0].stuck.len()), (2, 1));
    assert!(relay.transitions.iter().any(|step| step.action == "b"));
}

#[test]
fn petersons_proof_has_named_columns_and_the_few_facts_that_carry_it() {
    let report = pitally::check(&model("beyond/peterson.pi"), &Options::default()).unwrap();
    let net = &report.assertions[0].nets[0];
    assert_eq!(net.headings, ["P1", "P2", "b1", "b2", "k"]);
    assert_eq!(
        net.facts,
        [
            "While `P1` is at its start, `b1` is at `Bf`.",
            "While `P1` is not at its start, `b1` is at `Bt`.",
            "While `P2` is at its start, `b2` is at `Bf`.",
            "While `P2` is not at its start, `b2` is at `Bt`.",
            "While `P1` is at `P11` or `kr2?[] + kr1?[]`, and `P2` is at `cs2`, `k` is at `Bt`.",
            "While `P1` is at `cs1`, and `P2` is at `P21` or `kr1?[] + kr2?[]`, `k` is at `Bf`."
        ]
    );
}

/// For each row that has one, its tighter bound and where that comes from.
fn tighter_rows(report: &Report) -> Vec<String> {
    let rows =
        report.classes.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row)));
    rows.filter_map(|(table, row)| {
        let tighter = row.tighter.as_ref()?;
        let source =
            tighter.partition.clone().or(tighter.assertion.map(|index| index.to_string()))?;
        Some(format!("{} {} <= {} by {source}", table.name, row.counter, tighter.high))
    })
    .collect()
}

const HANDOVER: &str = "(new lock, work)(lock![] | *lock?[].work![] | *work?[].lock![])";

#[test]
fn the_fullest_tables_are_those_that_bound_the_most_points() {
    assert_eq!(check(HANDOVER).partition, "channel");
    let mut options = Options::default();
    options.fullest_tables = Some(true);
    let check = |source: &str| pitally::check(source, &options).unwrap();
    assert_eq!(check(&format!("{HANDOVER}; assert no deadlock")).partition, "instance");
    assert_eq!(check(HANDOVER).partition, "instance");
    // Where no partition does better, it is still the first.
    assert_eq!(check("(new a)(a![] | *a?[].a![])").partition, "channel");
}

#[test]
fn a_row_says_where_more_is_known_of_it() {
    let mut by_channel = by("channel");
    by_channel.extra_methods = Some(true);
    let rows = |claim: &str| {
        tighter_rows(&pitally::check(&format!("{HANDOVER}; assert {claim}"), &by_channel).unwrap())
    };
    assert_eq!(rows("work: outputs <= 1"), ["work x3 <= 1 by 0"]);
    assert_eq!(rows("all: 2*x[3] + x[5] <= 3"), ["lock x5 <= 3 by 0", "work x3 <= 1 by 0"]);
    // A false claim, a lower bound and a difference bound no row.
    for claim in ["work: outputs <= 0", "all: x[1] + x[3] + x[5] >= 1", "all: x[3] <= x[5] + 1"] {
        assert_eq!(rows(claim), [""; 0], "{claim}");
    }

    // The first two assertions decide which tables are shown, and the third has another partition tried.
    let both = format!(
        "{HANDOVER}; assert lock: x[1] <= 1; assert all: x[3] + x[5] >= 0; assert instance of work: x[3] <= x[5] + 1"
    );
    assert_eq!(
        tighter_rows(&check(&both)),
        ["lock x5 <= 1 by instance", "work x3 <= 1 by instance"]
    );
}

#[test]
fn no_run_passes_a_tighter_bound() {
    let mut reached = 0;
    for name in ["beyond/ready-flag.pi", "beyond/many-locks.pi", "paper/related-names.pi"] {
        let mut options = by("channel");
        options.extra_methods = Some(true);
        let mut analysis = analyse(&model(name), &options);
        analysis.refute(&mut |_| {});
        let (tables, mut run) = (analysis.report().classes, analysis.start());
        for _ in 0..60 {
            run.fire_random(1);
            for class in run.configuration(None).classes {
                let rows = tables
                    .iter()
                    .filter(|table| table.name == class.class)
                    .flat_map(|table| &table.rows);
                for (row, tighter) in rows.filter_map(|row| Some((row, row.tighter.as_ref()?))) {
                    let count = class.counts.iter().find(|count| count.counter == row.counter);
                    let value = count.map_or(0, |count| u64::from(count.value));
                    assert!(value <= tighter.high, "{name}: {} in {}", row.counter, class.name);
                    reached += usize::from(value == tighter.high);
                }
            }
        }
    }
    assert!(reached > 0);
}
