//! Links, tours, drafts and certificates that were recorded from commit 6752648.

use crate::*;
use pitally::{Analysis, Link, Options};

fn fixture(name: &str) -> String {
    read(&format!("tests/fixtures/releases/6752648/{name}"))
}

/// Replays its trace, and says whether the system is open and what the verdicts are.
fn opened(link: &Link) -> String {
    let mut analysis = Analysis::new(&link.source, &link.options).unwrap();
    analysis.refute(&mut |_| {});
    let mut run = analysis.start();
    link.trace.iter().for_each(|step| run.fire(step).unwrap());
    let report = analysis.report();
    let verdicts =
        report.assertions.iter().map(|each| format!("{:?}", each.verdict).to_lowercase());
    let openness = if report.open { "open" } else { "closed" };
    format!("{openness} {}", verdicts.collect::<Vec<_>>().join(","))
}

#[test]
fn a_link_replays_and_keeps_its_setting_and_its_verdicts() {
    let lines = fixture("links.txt");
    assert_eq!(lines.lines().count(), 15);
    for line in lines.lines() {
        let (name, rest) = line.split_once(' ').unwrap();
        let (expected, fragment) = rest.rsplit_once(' ').unwrap();
        let link = Link::decode(fragment).unwrap();
        assert!(!link.trace.is_empty(), "{name}");
        assert_eq!(opened(&link), expected, "{name}");
    }
}

#[test]
fn a_tour_opens_from_its_link_its_file_and_the_storage_and_so_does_a_draft() {
    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let stops = |list: &Value| serde_json::from_value::<Vec<Link>>(list.clone()).unwrap();
    let storage = parse(&fixture("storage.json"));
    let stored = |start: &str| {
        let mut items = storage.as_object().unwrap().iter();
        parse(items.find(|item| item.0.starts_with(start)).unwrap().1.as_str().unwrap())
    };
    let tour = Link::decode(&fixture("tour.txt")).unwrap().tour;
    assert_eq!(tour.iter().map(opened).collect::<Vec<_>>(), ["closed proved", "open violated"]);
    assert_eq!(stops(&parse(&fixture("tour.json"))["tour"]), tour);
    assert_eq!(stops(&stored("pitally.v1.tour")), tour);
    let draft = serde_json::from_value(stored("pitally.v1.draft.")["link"].clone()).unwrap();
    assert_eq!(opened(&draft), "open violated");
}

#[test]
fn a_certificate_verifies() {
    let lines = fixture("certificates.jsonl");
    assert_eq!(lines.lines().count(), 18);
    for line in lines.lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| record[key].as_str().unwrap();
        let mut options = Options::default();
        options.open = record["open"].as_bool();
        let audits = pitally::verify(text("source"), &options, text("certificate")).unwrap();
        let verified: Value = audits.iter().map(|audit| audit.fault.is_none()).collect();
        assert_eq!(verified, record["verified"], "{}: {audits:?}", text("name"));
    }
}
