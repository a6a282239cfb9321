//! The flags and the shape of the JSON, which scripts depend on.

use crate::*;
use std::collections::BTreeSet;

fn assert_snapshot(name: &str, actual: &str) {
    let path = format!("tests/snapshots/{name}");
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(&path, actual).unwrap();
    }
    assert!(read(&path) == actual, "{path} differs; UPDATE_SNAPSHOTS=1 would make it:\n{actual}");
}

#[test]
fn flags() {
    let help =
        ["", "check", "fmt", "link", "net", "certify", "verify", "completions"].map(|subcommand| {
            let mut command = Command::new(PITALLY);
            command.args(subcommand.split_whitespace()).arg("--help").env("COLUMNS", "100");
            run(&mut command, b"").stdout
        });
    assert_snapshot("flags.txt", &help.join("\n"));
}

/// Notes the path of every field. Their types are in the snapshot of the declarations.
fn paths(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => {
            items.iter().for_each(|item| paths(&format!("{path}[]"), item, found));
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                let path = format!("{path}.{name}");
                paths(&path, field, found);
                found.insert(path + "\n");
            }
        }
        _ => {}
    }
}

#[test]
fn json_shape() {
    let mut found = BTreeSet::new();
    for source in [
        read(SEMAPHORE),
        read(LEAK),
        without_assertions(SEMAPHORE),
        "free![]".into(),
        read("tests/fixtures/faults/no-lock.ccs"),
        read("models/beyond/peterson.pi"),
        read("models/beyond/peterson.pi") + "partition by channel",
    ] {
        paths("report", &piped(source, &["check", "-", "--format=json"]).json(), &mut found);
    }
    paths("error", &piped("(a![]", &["check", "-", "--format=json"]).json(), &mut found);
    assert_snapshot("json.txt", &found.into_iter().collect::<String>());
}
