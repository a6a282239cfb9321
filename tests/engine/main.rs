//! The engine, through its public API.

mod caveats;
mod conditions;
mod deadlock;
mod gallery;
mod language;
mod lights;
mod methods;
mod names;
mod numbers;
mod paper;
mod places;
mod preview;
mod protocols;
mod scale;
mod unknown;
mod views;

use pitally::report::Verdict;
use pitally::{Analysis, Options, Report};

fn model(name: &str) -> String {
    std::fs::read_to_string(format!("{}/models/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn without(source: &str, start: &str) -> String {
    source.lines().filter(|line| !line.starts_with(start)).collect::<Vec<_>>().join("\n")
}

fn by(partition: &str) -> Options {
    let mut options = Options::default();
    options.partition = Some(partition.into());
    options
}

fn verdicts(report: &Report) -> Vec<Verdict> {
    report.assertions.iter().map(|assertion| assertion.verdict).collect()
}

fn analyse(source: &str, options: &Options) -> Analysis {
    Analysis::new(source, options).unwrap_or_else(|error| panic!("{error}"))
}

fn check(source: &str) -> Report {
    pitally::check(source, &Options::default()).unwrap_or_else(|error| panic!("{error}\n{source}"))
}

fn proves(source: &str, options: &Options) -> bool {
    let verdicts = verdicts(&analyse(source, options).report());
    !verdicts.is_empty() && verdicts.iter().all(|&verdict| verdict == Verdict::Proved)
}

fn folder(name: &str) -> Vec<(String, String)> {
    let entries =
        std::fs::read_dir(format!("{}/models/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let names =
        entries.map(|entry| format!("{name}/{}", entry.unwrap().file_name().to_str().unwrap()));
    let models: Vec<_> = names.map(|name| (model(&name), name)).collect();
    assert!(models.len() >= 6);
    models
}
