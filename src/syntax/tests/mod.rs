mod choices;
mod errors;
mod forms;
mod generator;
mod limits;
mod properties;

use super::ast::File;
use super::{Parsed, parse};

fn parsed(source: &str) -> Parsed {
    parse(source, None).unwrap_or_else(|errors| panic!("{source}\n{errors:#?}"))
}

/// The tree without its places, which is what two spellings of one model share.
fn shape(file: &File) -> String {
    let text = format!("{file:?}").replace("written: false", "written: true");
    let mut pieces = text.split("span: Span {");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |shape, piece| shape + piece.split_once('}').unwrap().1)
}
