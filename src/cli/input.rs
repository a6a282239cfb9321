//! Reads a model from a file, standard input or a link.

use super::failure::Failure;
use pitally::Link;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// More than any model or link may be. Reading stops here, so an endless input is refused too.
const MAX_BYTES: u64 = 32 << 20;

pub struct Input {
    /// What messages call it.
    pub name: String,
    /// The model, and whatever else its link held.
    pub link: Link,
}

impl Input {
    pub fn read(argument: &Path) -> Result<Self, Failure> {
        let name = argument.to_string_lossy();
        if is_link(&name) && !argument.exists() {
            return Self::from_link(&name);
        }
        let (name, bytes) = match &*name {
            "-" => ("<stdin>".into(), read_capped(io::stdin())),
            _ => (name.into_owned(), File::open(argument).and_then(read_capped)),
        };
        let bytes =
            bytes.map_err(|error| Failure::Plain(format!("cannot read {name}: {error}")))?;
        // A link can be longer than the system lets an argument be.
        let is_whole = (bytes.len() as u64) < MAX_BYTES;
        match std::str::from_utf8(&bytes).map(str::trim) {
            Ok(text) if is_whole && is_link(text) && !text.contains(char::is_whitespace) => {
                Self::from_link(text)
            }
            _ => Ok(Self { name, link: Link::new(pitally::decode(&bytes)?) }),
        }
    }

    pub fn refused(self, error: pitally::Error) -> Failure {
        Failure::Model { name: self.name, source: self.link.source, error }
    }

    fn from_link(address: &str) -> Result<Self, Failure> {
        Ok(Self { name: "<link>".into(), link: Link::decode(address)? })
    }
}

fn read_capped(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Whether this is meant as a link, good or not. A mistyped file such as `v1.pi` is not.
fn is_link(text: &str) -> bool {
    let (site, fragment) = text.split_once('#').unwrap_or(("", text));
    let versioned = fragment.strip_prefix('v').and_then(|rest| rest.split_once('.')).is_some_and(
        |(version, packed)| version.parse::<u64>().is_ok() && packed.len() > "extension".len(),
    );
    let web = ["http://", "https://"].iter().any(|scheme| text.starts_with(scheme));
    web || (versioned && !site.contains(['[', '(', ';']))
}
