//! Views of the model's text.

view! {
    /// A range of the source.
    pub struct Span {
        /// The offset of its start, in UTF-16 code units, as JavaScript counts.
        pub start: u32,
        /// The offset just past its end.
        pub end: u32,
        /// The line of its start, from 1.
        pub line: u32,
        /// The column of its start, from 1, in characters.
        pub column: u32,
    }

    /// How much a diagnostic matters.
    #[derive(Copy, Eq)]
    pub enum Severity {
        /// The input cannot be analysed.
        Error,
        /// Probably a mistake.
        Warning,
        /// How the input was understood.
        Notice,
    }

    /// Something said about a place in the source.
    pub struct Diagnostic {
        /// How much it matters.
        pub severity: Severity,
        /// The cause.
        pub message: String,
        /// The place. Empty and at the start if the cause is in an option or a link.
        pub span: Span,
        /// What to try.
        pub help: Option<String>,
        /// A second place that explains the first.
        pub related: Option<Related>,
    }

    /// The second place of a diagnostic.
    pub struct Related {
        /// What stands there.
        pub message: String,
        /// The place.
        pub span: Span,
    }

    /// The calculus of a model.
    #[derive(Copy, Eq)]
    pub enum Calculus {
        /// The π-calculus.
        Pi,
        /// Mobile ambients.
        Ambients,
        /// D-π.
        Dpi,
        /// BioAmbients.
        Bioambients,
    }

    /// A program point.
    pub struct Point {
        /// Its label. `5@3` is point 5 of a definition, unfolded into a choice at call 3.
        /// `5@i=2` is the copy of point 5 in which `i` is 2.
        pub label: String,
        /// Its action as the user wrote it, without label or continuation.
        pub text: String,
        /// Where it stands.
        pub span: Span,
    }

    /// The labels and names of a text, for an editor.
    pub struct Outline {
        /// Each prefix, replication, call and ambient, in source order.
        pub labels: Vec<Label>,
        /// Each restriction, parameter and free name.
        pub binders: Vec<Binder>,
        /// The labels that the assertions and the partition line name, whether or not they exist.
        pub mentions: Vec<Mention>,
        /// Those of the `const` lines, in source order.
        pub constants: Vec<Constant>,
    }

    /// A number that has a name.
    pub struct Constant {
        /// Its name.
        pub name: String,
        /// Where that is defined.
        pub span: Span,
        /// The value in use.
        pub value: i32,
        /// The value that the text gives it, which the option `constants` may replace.
        pub written: i32,
    }

    /// A piece of text that has a label.
    pub struct Label {
        /// The label.
        pub label: String,
        /// The text, without its continuation.
        pub span: Span,
        /// False if the label was missing, and numbered in reading order.
        pub written: bool,
        /// The definition that it stands in, if any.
        pub definition: Option<String>,
        /// The definition that it calls, if it is a call.
        pub calls: Option<String>,
    }

    /// A place that binds a name or a variable. For a free name, one of its uses.
    pub struct Binder {
        /// Its spelling.
        pub name: String,
        /// Where it stands.
        pub span: Span,
        /// What classes and environments call it, unless it is a parameter.
        pub restriction: Option<String>,
        /// Whether it is a free name.
        pub free: bool,
        /// The labels of the points whose threads hold it.
        pub points: Vec<String>,
    }

    /// A point, as an assertion or the partition line names it.
    pub struct Mention {
        /// The label, or else the definition or the action.
        pub label: String,
        /// Where it is named.
        pub span: Span,
        /// The labels of the points that it covers: none, if it names nothing.
        pub points: Vec<String>,
    }
}
