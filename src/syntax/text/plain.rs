//! The source with one spelling for each symbol, and the way back to the source.

use super::characters::{
    LEADING_PRIME, SOFT_BREAK, after_colour, is_invisible, is_line_end, spelling, unstyled,
};
use super::latex::{self, Markup};
use super::lexis::Lexis;
use super::markdown::{self, Role};
use super::minus;
use crate::syntax::{Diagnostic, Span, remarks};
use std::ops::Range;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub struct Plain<'s> {
    pub(super) source: &'s str,
    pub(super) text: String,
    /// For each byte of `text`, the range of the source that it stands for.
    origins: Vec<(u32, u32)>,
    /// The lines outside code fences.
    pub(super) prose: Vec<Span>,
    pub(super) lexis: Lexis,
}

impl<'s> Plain<'s> {
    pub fn new(source: &'s str, lexis: Lexis) -> Self {
        let (text, origins, prose) = Default::default();
        let mut plain = Self { source, text, origins, prose, lexis };
        let is_latex = lexis.latex && latex::is_used(source);
        for (role, range) in markdown::parts(source) {
            let line = source[range.clone()].trim_end();
            if role == Role::Prose && !markdown::trim(line).is_empty() {
                plain.prose.push(Span { start: range.start, end: range.start + line.len() });
            }
            if role == Role::Code {
                plain.add_code(range, is_latex);
            }
        }
        plain
    }

    pub fn notice(&self) -> Option<Diagnostic> {
        self.prose.first().map(|&span| remarks::PROSE.at(span))
    }

    /// Where a range of the plain text, which is not empty, comes from.
    pub(super) fn span(&self, range: Range<usize>) -> Span {
        let (first, last) = (self.origins[range.start], self.origins[range.end - 1]);
        Span { start: first.0 as usize, end: last.1 as usize }
    }

    fn add_code(&mut self, range: Range<usize>, is_latex: bool) {
        // For each open brace on this line, the text of the command that opened it, if one did.
        let mut braces: Vec<Option<&str>> = Vec::new();
        let mut rest = &self.source[range.clone()];
        // Where the command starts that sets the font of the next character.
        let mut font = None;
        // Where the open formula of Wikipedia starts in the text, and where the last one ended.
        let (mut display, mut floor) = (None, 0);
        while let Some(character) = rest.chars().next() {
            if let Some(after) = after_colour(rest) {
                rest = after;
                continue;
            }
            let start = range.end - rest.len();
            let is_minus = character == '\\'
                && self.lexis.set_minus
                && minus::is_restriction(&self.text, rest, is_latex);
            let is_index = character == '_' && self.lexis.indices;
            let markup =
                if "\\^_{".contains(character) && self.lexis.latex && !is_minus && !is_index {
                    latex::markup(rest).ok()
                } else {
                    None
                };
            rest = markup.map_or(&rest[character.len_utf8()..], |(rest, _)| rest);
            let in_subscript = braces.last() == Some(&Some("_"));
            match (markup.map(|(_, markup)| markup), character) {
                // A line break in LaTeX must not end the comment that it stands in.
                (Some(Markup::Text("\n")), _) => self.text.push(SOFT_BREAK),
                (Some(Markup::Text(text)), _) => self.text.push_str(text),
                (Some(Markup::Letter(letter)), _) => self.text.push(letter),
                (Some(Markup::Group(text)), _) => {
                    braces.push(Some(text));
                    self.text.push_str(text);
                }
                (Some(Markup::Display), _) if display.is_none() => {
                    display = Some(self.text.len());
                    braces.clear();
                }
                (Some(Markup::Display), _) => braces.push(Some("")),
                (None, '}') if braces.is_empty() && display.is_some() => {
                    self.blank_rendering(floor, display.take().unwrap_or_default());
                    floor = self.text.len();
                }
                (None, '{') => {
                    braces.push(None);
                    self.text.push('{');
                }
                (None, '}') => match braces.pop().flatten() {
                    Some(_) => self.close_group(rest, range.end - rest.len()),
                    None => self.text.push('}'),
                },
                (None, '+') if in_subscript => self.text.push_str("plus"),
                (None, '-') if in_subscript => self.text.push_str("minus"),
                (None, '~') if rest.starts_with(|next| matches!(next, '1'..='9')) => {
                    self.text.push('~')
                }
                (None, '&' | '~' | '$') if is_latex => self.text.push(' '),
                (None, _) if is_line_end(character) => {
                    braces.clear();
                    self.text.push('\n');
                }
                (None, _) => self.add_character(character, start, rest),
            }
            let start = font.take().unwrap_or(start);
            if let Some((_, Markup::Group(""))) = markup {
                font = Some(start);
            }
            self.origins.resize(self.text.len(), (start as u32, (range.end - rest.len()) as u32));
        }
    }

    /// A formula copied from Wikipedia comes twice: as it is rendered, then from `start` on in LaTeX.
    fn blank_rendering(&mut self, floor: usize, start: usize) {
        let counts =
            |character: &char| !character.is_whitespace() && !"'\u{304}{}".contains(*character);
        let (Some(before), Some(formula)) = (self.text.get(floor..start), self.text.get(start..))
        else {
            return;
        };
        let mut rendered = before.char_indices().rev().filter(|next| counts(&next.1));
        let mut from = start;
        for character in formula.chars().rev().filter(counts) {
            match rendered.next() {
                Some((at, same)) if same == character => from = floor + at,
                _ => return,
            }
        }
        self.text.replace_range(from..start, &" ".repeat(start - from));
    }

    /// The closing brace belongs to the word before it, and parts it from a word after it.
    fn close_group(&mut self, rest: &str, end: usize) {
        if let Some(origin) = self.origins.last_mut() {
            origin.1 = end as u32;
        }
        if rest.starts_with(|next: char| next.is_alphanumeric() || next == '\\') {
            self.text.push(' ');
        }
    }

    fn add_character(&mut self, character: char, start: usize, rest: &str) {
        let text = &mut self.text;
        let in_word = || {
            text.ends_with(|last: char| {
                last.is_alphanumeric() && last != 'ν' || "_'".contains(last)
            })
        };
        if character == '\'' && self.lexis.primed_names && !in_word() {
            text.push(LEADING_PRIME);
        } else if character.is_ascii_graphic() && character != '`' {
            // Out of a PDF, the label of `∗6m?7[]` touches the channel after it.
            let before_number =
                || self.source[..start].trim_end_matches(|digit: char| digit.is_ascii_digit());
            if character.is_alphabetic()
                && before_number().len() < start
                && before_number().ends_with('∗')
            {
                text.push(' ');
            }
            text.push(character);
        } else if matches!(character, '\u{304}' | '\u{305}') && text.ends_with('*') {
            // The paper puts a bar on the star of a replication.
        } else if let Some(digit) = SUPERSCRIPTS.chars().position(|digit| digit == character) {
            if !self.source[..start].ends_with(|last| SUPERSCRIPTS.contains(last)) {
                text.push('^');
            }
            text.push(char::from(b'0' + digit as u8));
            if rest.starts_with(|next: char| next.is_alphabetic() || next.is_ascii_digit()) {
                text.push(' ');
            }
        } else if matches!(character, '¯' | '‾' | 'ˉ') {
            // Out of a PDF, the bar comes before or after its letter. Rendered MathML has a space between.
            let letter = text.trim_end().len();
            if !rest.starts_with(char::is_alphanumeric)
                && text[..letter].ends_with(char::is_alphanumeric)
            {
                text.truncate(letter);
                self.origins.truncate(letter);
            }
            text.push(if text.ends_with(char::is_alphanumeric) { '\u{304}' } else { '\'' });
        } else if character == '\u{338}' {
            // The stroke of `≠` comes before or after its `=`.
            if text.ends_with('=') {
                text.pop();
                text.push_str("!=");
            } else {
                text.push('!');
            }
        } else if let Some(spelling) = spelling(character) {
            text.push_str(spelling);
        } else if !is_invisible(character) {
            text.push(unstyled(character).unwrap_or(character));
        }
    }
}
