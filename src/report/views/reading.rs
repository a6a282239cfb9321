//! How a text was read, and how else it could have been.

use super::{Options, Span};

view! {
    /// What pitally decided for itself in reading a text.
    pub struct Reading {
        /// The definition that is run, unless the text has a system and that is.
        pub system: Option<String>,
        /// Where another reading is a different system, in source order. What an option settles is not listed.
        pub choices: Vec<ReadingChoice>,
    }

    /// What a choice is about.
    #[derive(Copy, Eq)]
    pub enum ChoiceKind {
        /// The notation. The option `notation` settles it.
        Notation,
        /// How much a restriction covers. The option `scope` settles it.
        Scope,
        /// Which definition is the system. The option `system` settles it.
        System,
        /// One form. No option selects its other meaning: the advice says how to write it.
        Form,
    }

    /// A place where the text could be read as a different system.
    pub struct ReadingChoice {
        /// What it is about.
        pub kind: ChoiceKind,
        /// What was chosen, as a clause.
        pub text: String,
        /// The first place that it applies to.
        pub span: Span,
        /// How to write the text so that it has one reading.
        pub advice: Option<String>,
        /// The other readings that options select.
        pub alternatives: Vec<Alternative>,
    }

    /// Another reading.
    pub struct Alternative {
        /// A few words for a button.
        pub label: String,
        /// The options to set. The others stay as they are.
        pub options: Options,
    }

    /// A text in pitally's own notation.
    pub struct Rewriting {
        /// The new text.
        pub text: String,
        /// Each prefix, restriction, guard, call, definition's name and assertion, in the order of the new text.
        pub pairs: Vec<SpanPair>,
    }

    /// One piece of a model, in two texts. Pieces that a reading adds are in no pair.
    pub struct SpanPair {
        /// Where it stands in the source.
        pub original: Span,
        /// Where it stands in the new text.
        pub rewritten: Span,
    }
}
