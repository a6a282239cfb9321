//! Inside an assertion, the signs of CCS mean something else: `*` multiplies and `-` subtracts.

use super::lexis::Lexis;

/// Where the text so far stands in an assertion.
#[derive(Default)]
pub struct InAssertion<'t> {
    /// Its first word and its last two tokens, or nothing outside one.
    seen: Option<[&'t str; 3]>,
    after_subject: bool,
}

impl<'t> InAssertion<'t> {
    /// Takes in a token, and says how to cut the text after it.
    pub fn lexis_after(&mut self, text: &'t str, starts_line: bool, outside: Lexis) -> Lexis {
        let joins = |text| matches!(text, "and" | "or" | "implies");
        self.seen = match self.seen {
            _ if text == "assert" => Some(["", "", text]),
            Some([first, _, last])
                if text != ";" && (!starts_line || joins(text) || joins(last)) =>
            {
                Some([if first.is_empty() { text } else { first }, last, text])
            }
            _ => None,
        };
        self.after_subject = self.seen.is_some() && (text == ":" || self.after_subject);
        let Some([first, before, _]) = self.seen else { return outside };
        // A comment may follow the forms that have no sum.
        let may_end = text == "}"
            || matches!(before, "at" | "@" | "~" | "unreachable" | "except" | "stuck")
            || matches!(text, "deadlock" | "free")
            || first == "secret";
        Lexis {
            long_words: outside.long_words && (!self.after_subject || text == "["),
            star_comments: outside.star_comments && may_end && !self.after_subject,
            ..outside
        }
    }
}
