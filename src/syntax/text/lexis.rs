//! How notations differ before there are tokens.

#[derive(Clone, Copy)]
pub struct Lexis {
    /// Whether a backslash starts a command of LaTeX. If not, it joins two lines.
    pub latex: bool,
    /// `(* … *)`.
    pub round_comments: bool,
    /// Whether `#global a;` is a statement, and not a comment.
    pub globals: bool,
    /// Whether `(# a)` is a restriction, and not a comment.
    pub hash_restrictions: bool,
    /// Whether `*` starts a comment.
    pub star_comments: bool,
    /// Whether a backslash after a process is a restriction.
    pub set_minus: bool,
    /// Whether `-`, `!`, `?`, `#` and primes can stand inside a name.
    pub long_words: bool,
    /// Whether `^` can too.
    pub caret_names: bool,
    /// Whether a name can start with a prime.
    pub primed_names: bool,
    /// Whether the braces of `c_{i + 1}` hold an index, and not a subscript of LaTeX.
    pub indices: bool,
}

impl Lexis {
    pub const PLAIN: Self = Self {
        latex: true,
        round_comments: false,
        globals: false,
        hash_restrictions: false,
        star_comments: false,
        set_minus: false,
        long_words: false,
        caret_names: false,
        primed_names: false,
        indices: false,
    };
}
