//! `link`, and links as input.

use crate::*;
use pitally::{Analysis, Link};
use serde_json::json;
use std::fs;

fn link(arguments: &[&str]) -> String {
    let outcome =
        pitally(&[&["link", "--site", "https://example.org/pi/#old"], arguments].concat());
    outcome.shows(0, &["https://example.org/pi/#v1."]);
    outcome.stdout.trim().into()
}

fn contents(address: &str) -> Value {
    json!(Link::decode(address).unwrap())
}

#[test]
fn a_stored_link_of_each_version_reads_as_it_did() {
    let current = Link::new("0").encode().unwrap();
    let newest: u32 = current[1..].split('.').next().unwrap().parse().unwrap();
    for version in 1..=newest {
        let address = read(&format!("tests/fixtures/links/v{version}.txt"));
        let expected = read(&format!("tests/fixtures/links/v{version}.json"));
        assert_eq!(contents(&address), serde_json::from_str::<Value>(&expected).unwrap());
        pitally(&["check", address.trim()]).shows(0, &["1 proved."]);

        let Link { source, options, trace, .. } = Link::decode(&address).unwrap();
        let mut run = Analysis::new(&source, &options).unwrap().start();
        assert!(!trace.is_empty());
        trace.iter().for_each(|step| run.fire(step).unwrap());
        let replayed: Vec<_> = run.configuration(None).trace.into_iter().map(|s| s.id).collect();
        assert_eq!(replayed, trace);
    }
}

#[test]
fn links_to_the_papers_models_are_short() {
    let models: Vec<_> = fs::read_dir("models/paper").unwrap().map(Result::unwrap).collect();
    assert!(models.len() >= 6);
    for model in models {
        let address = link(&[model.path().to_str().unwrap()]);
        assert!(address.len() < 1000, "{model:?} takes {}", address.len());
    }
}

#[test]
fn each_option_has_a_flag_that_reaches_it() {
    let options = json!({
        "notation": "pitally", "open": true, "partition": "channel, 1 by c0", "domain": "labels",
        "numeric": "intervals", "coalesced": false, "widening": false, "wideningDelay": 2,
        "thresholds": [1, 4], "maxIterates": 9, "searchBudget": 10, "extraMethods": true, "timeBudgetMs": 11,
        "verdictsOnly": true, "fullestTables": true, "system": "Main", "scope": "wide", "constants": {"N": 3},
    });
    let model = std::env::temp_dir().join(format!("pitally-flags-{}.pi", std::process::id()));
    std::fs::write(&model, "const N = 2; def Main = a?[c0].c0![]; Main;").unwrap();
    let address = link(&[
        model.to_str().unwrap(),
        "--notation=pitally",
        "--system=Main",
        "--scope=wide",
        "--const=N=3",
        "--fullest-tables",
        "--open",
        "--verdicts-only",
        "--partition=channel, 1 by c0",
        "--domain=labels",
        "--numeric=intervals",
        "--coalesced=false",
        "--widening=false",
        "--widening-delay=2",
        "--thresholds=1, 4",
        "--max-iterates=9",
        "--search-budget=10",
        "--extra-methods=true",
        "--time-budget-ms=11",
    ]);
    std::fs::remove_file(model).unwrap();
    assert_eq!(contents(&address)["options"], options);

    let declarations = read("src/report/types.d.ts");
    let declared = |name: &str| {
        let rest = declarations.split_once(&format!("export type {name} = ")).unwrap().1;
        rest.split_once(";\n").unwrap().0
    };
    for (field, _) in declared("Options").lines().filter_map(|line| line.split_once("?:")) {
        assert!(options.get(field).is_some(), "{field} has no flag");
    }
    for choice in ["Notation", "Domain", "Numeric"] {
        let field = choice.to_lowercase();
        for name in declared(choice).split(" | ").map(|name| name.trim_matches('"')) {
            let address = link(&[SEMAPHORE, &format!("--{field}={name}")]);
            assert_eq!(contents(&address)["options"][&field], name);
        }
    }
    assert_eq!(contents(&link(&[SEMAPHORE, "--thresholds="]))["options"]["thresholds"], json!([]));
}

#[test]
fn check_follows_a_links_options_unless_a_flag_overrides_them() {
    let address = link(&[SEMAPHORE, "--partition", "holder"]);
    pitally(&["check", &address]).shows(0, &["Partition by holder"]);
    piped(&address, &["check", "-"]).shows(0, &["Partition by holder"]);
    pitally(&["check", &address, "--partition", "channel"]).shows(0, &["Partition by channel"]);
}

#[test]
fn a_link_can_be_amended() {
    let first = link(&[SEMAPHORE, "--title", "Week 3", "--iterate", "2"]);
    let expected =
        json!({ "source": read(SEMAPHORE), "title": "Week 3", "iterate": 2, "note": "Why 2?" });
    assert_eq!(contents(&link(&[&first, "--note", "Why 2?"])), expected);
}

#[test]
fn with_no_site_the_fragment_stands_alone() {
    let outcome = pitally(&["link", SEMAPHORE]);
    assert!(outcome.stdout.starts_with("#v1.") && outcome.stderr.contains("--site"), "{outcome:?}");
    pitally(&["fmt", outcome.stdout.trim()]).shows(0, &["assert a: outputs <= 2"]);
}

#[test]
fn a_long_link_brings_a_warning() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: String = (0..3000).map(|_| random.alphanumeric()).collect();
    let outcome = piped(format!("0 # {noise}"), &["link", "-", "--site", "https://example.org/"]);
    assert!(outcome.status == 0 && outcome.stderr.contains("may cut"), "{outcome:?}");
}

#[test]
fn a_bad_link_is_told_from_a_missing_file() {
    let address = link(&[SEMAPHORE]);
    let (head, tail) = address.split_at(80);
    pitally(&["check", head]).shows(2, &["cut short"]);
    pitally(&["check", &format!("{head}x{tail}")]).shows(2, &["damaged"]);
    pitally(&["check", &address.replace("#v1.", "#v7.")]).shows(2, &["newer", "version 7"]);
    pitally(&["check", "https://example.org/model.pi"]).shows(2, &["not a pitally link"]);
    pitally(&["check", "v1.pi"]).shows(2, &["cannot read v1.pi"]);
}
