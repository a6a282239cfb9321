//! From a file as it was saved to tokens.

mod assertions;
mod characters;
mod decode;
mod latex;
mod lexer;
mod lexis;
mod markdown;
mod math;
mod minus;
mod plain;
mod project;
mod token;

pub use characters::{is_line_end, visible};
pub use decode::decode;
pub use lexer::{tokens, word};
pub use lexis::Lexis;
pub use plain::Plain;
pub use project::model_of_project;
pub use token::{Comment, Token};

/// A slice of the source as it is shown: without comments or invisible characters, on one line.
pub fn clean(text: &str) -> String {
    let comments = tokens(&Plain::new(text, Lexis::PLAIN)).1;
    let mut kept = String::new();
    let mut from = 0;
    for comment in comments {
        kept.extend([&text[from..comment.span.start.max(from)], " "]);
        from = comment.span.end.max(from);
    }
    kept.push_str(&text[from..]);
    visible(&kept).split_whitespace().collect::<Vec<_>>().join(" ")
}
