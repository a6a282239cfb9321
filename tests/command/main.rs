//! The command, run as a user runs it.

#![cfg(feature = "cli")]

mod check;
mod links;
mod proofs;
mod releases;
mod rough_input;
mod snapshots;

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

const PITALLY: &str = env!("CARGO_BIN_EXE_pitally");
const SEMAPHORE: &str = "models/paper/semaphore.pi";
const SHARED_MEMORY: &str = "models/paper/shared-memory.pi";
const LEAK: &str = "models/faulty/leaking-semaphore.pi";

#[derive(Debug)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts the status, and that the stream which goes with it holds each part.
    #[track_caller]
    fn shows(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{self:?}");
        let text = if status == 2 { &self.stderr } else { &self.stdout };
        for part in parts {
            assert!(text.contains(part), "no {part:?} in:\n{text}");
        }
    }
}

fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command
        .env_remove("PITALLY_SITE")
        .env_remove("CLICOLOR_FORCE")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may refuse its arguments without reading anything.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Outcome {
        status: output.status.code().unwrap_or_else(|| panic!("killed: {}", output.status)),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn pitally(arguments: &[&str]) -> Outcome {
    piped("", arguments)
}

fn piped(input: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
    run(Command::new(PITALLY).args(arguments), input.as_ref())
}

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn without_assertions(path: &str) -> String {
    read(path).split_inclusive('\n').filter(|line| !line.starts_with("assert")).collect()
}
