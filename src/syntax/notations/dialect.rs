//! The ways in which notations differ. Each notation's file says which are its own.

use crate::syntax::Span;
use crate::syntax::given::{Notation, Scope};
use crate::syntax::remarks::Remark;
use crate::syntax::statements::Splitting;
use crate::syntax::text::{Lexis, Token};

/// Every notation shares one grammar. These settle the texts that have two meanings.
pub struct Dialect {
    pub notation: Notation,
    pub title: &'static str,
    pub lexis: Lexis,
    /// What is changed in the tokens, before they are cut into statements.
    pub respell: fn(&mut Vec<Token>),
    pub splitting: Splitting,
    pub words: Words,
    pub prefixes: Prefixes,
    pub restrictions: Restrictions,
    pub operators: Operators,
    pub tool: Tool,
}

impl Dialect {
    /// What most notations agree on.
    pub const COMMON: Self = Self {
        notation: Notation::Textbook,
        title: "",
        lexis: Lexis::PLAIN,
        respell: |_| {},
        splitting: Splitting::PLAIN,
        words: Words::COMMON,
        prefixes: Prefixes::COMMON,
        restrictions: Restrictions::COMMON,
        operators: Operators::COMMON,
        tool: Tool::COMMON,
    };

    /// Ours, where nothing is guessed: what another notation would let pass is an error.
    pub fn is_own(&self) -> bool {
        self.notation == Notation::Pitally
    }

    /// Whether it has `\ {a}` and relabellings, which both reach into definitions.
    pub fn is_ccs(&self) -> bool {
        self.restrictions.postfix.is_some()
    }
}

/// What a single word can be.
pub struct Words {
    /// Whether a number is a name like any other, and not a value.
    pub numeric_names: bool,
    /// Whether `ab` can be two names, and `v` can be `ν`.
    pub juxtaposes: bool,
    /// A spelling of `tau`.
    pub silent: Option<&'static str>,
    /// Spellings of `0`.
    pub nils: &'static [&'static str],
}

impl Words {
    pub const COMMON: Self =
        Self { numeric_names: false, juxtaposes: false, silent: None, nils: &[] };
}

/// How inputs and outputs are written.
pub struct Prefixes {
    /// Whether `a` and `a(x)` are inputs even with no dot after them.
    pub bare_inputs: bool,
    /// Whether `a'<x>` is an output on `a`.
    pub primed_outputs: bool,
    /// Whether a prefix needs no dot, a message may hold `;`, and `()` is `0`.
    pub dotless: bool,
    /// Whether `a.(\x)P` is an input and `'a.[x]P` an output.
    pub abstractions: bool,
    /// `a@port<x>`.
    pub ports: bool,
    /// `in(c, x); P` and `out(c, m); P`, where `;` and `then` cover all that follows.
    pub sequences: bool,
    /// Whether what follows `!` is an expression, `when (x == y)` a guard, and `a` meets no `a!`.
    pub expressions: bool,
}

impl Prefixes {
    pub const COMMON: Self = Self {
        bare_inputs: true,
        primed_outputs: false,
        dotless: false,
        abstractions: false,
        ports: false,
        sequences: false,
        expressions: false,
    };
}

/// How restrictions are written, and how far they reach.
pub struct Restrictions {
    /// `$x.P`.
    pub dollar: bool,
    /// `(x)P`.
    pub unsigned: bool,
    /// Whether `new(x)` is a restriction, and not an input.
    pub new_takes_list: bool,
    /// Whether `νx.P` is known to end at the next `|` or `+`.
    pub tight: bool,
    /// How much a `\ {a}` covers, if there is one.
    pub postfix: Option<Scope>,
}

impl Restrictions {
    pub const COMMON: Self =
        Self { dollar: false, unsigned: false, new_takes_list: true, tight: false, postfix: None };
}

/// What `|` and `+` mean, and what stops at them.
pub struct Operators {
    /// If a match covers all that follows it, how to say so.
    pub wide_match: Option<Remark>,
    /// Whether `|` binds tighter than `+`.
    pub weak_choice: bool,
    /// What to say where `|` and `+` meet with no brackets.
    pub mixed: Option<Remark>,
    /// If a silent step takes each branch of a choice, how to say so.
    pub internal_choice: Option<Remark>,
}

impl Operators {
    pub const COMMON: Self =
        Self { wide_match: None, weak_choice: false, mixed: None, internal_choice: None };
}

/// What the notation's own tool does with a model that it has read.
pub struct Tool {
    /// Whether a call that has no definition is a step to `0`, and not a placeholder.
    pub inert_calls: bool,
    /// Whether the free names of a definition are known to be global.
    pub global_definitions: bool,
    /// If the tool shares free names with a context, how to say that we do not.
    pub open_system: Option<Remark>,
}

impl Tool {
    pub const COMMON: Self =
        Self { inert_calls: false, global_definitions: false, open_system: None };
}

/// A notation that a file was recognised to be in.
#[derive(Clone, Copy)]
pub struct Sign {
    pub dialect: &'static Dialect,
    /// Whether the file is surely one tool's, which then settles what authors disagree on.
    pub names_tool: bool,
    /// What to say, and where, if the evidence is thin.
    pub doubt: Option<(Remark, Span)>,
}

impl Sign {
    pub fn sure(dialect: &'static Dialect) -> Self {
        Self { dialect, names_tool: dialect.notation != Notation::Textbook, doubt: None }
    }

    pub fn doubtful(dialect: &'static Dialect, remark: Remark, span: Span) -> Self {
        Self { dialect, names_tool: false, doubt: Some((remark, span)) }
    }
}
