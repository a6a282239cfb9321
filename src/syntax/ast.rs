//! The tree that every notation is read into.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calculus {
    Pi,
    Ambients,
    Dpi,
    Bioambients,
}

impl Calculus {
    pub const ALL: [Self; 4] = [Self::Pi, Self::Ambients, Self::Dpi, Self::Bioambients];

    pub fn keyword(self) -> &'static str {
        ["pi", "ambients", "dpi", "bioambients"][self as usize]
    }

    /// Whether it has the channels, choices, guards and definitions of the π-calculus.
    pub fn has_channels(self) -> bool {
        self != Self::Ambients
    }

    /// Whether its threads stand in a tree of ambients. Otherwise it can be open.
    pub fn is_nested(self) -> bool {
        matches!(self, Self::Ambients | Self::Bioambients)
    }
}

#[derive(Debug)]
pub struct File {
    pub calculus: Calculus,
    pub definitions: Vec<Definition>,
    pub system: Process,
    pub partition: Option<Partition>,
    pub assertions: Vec<Assertion>,
    pub public: Vec<Public>,
    pub rules: Vec<Rule>,
    /// Only a text that holds numbers has these.
    pub numbers: Option<Numbers>,
}

#[derive(Clone, Debug, Default)]
pub struct Numbers {
    pub constants: Vec<Constant>,
    /// If not, a name can be a piece of text that holds numbers, such as `n + 1`.
    pub is_expanded: bool,
    pub checks: Vec<RangeCheck>,
    /// What is wrong at each copy of the label of a check.
    pub stops: rustc_hash::FxHashMap<String, String>,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub name: Name,
    /// What follows the `=`, or the value that is given in its place.
    pub text: String,
    pub value: i32,
    /// The value that the source gives it.
    pub written: i32,
}

/// A built-in assertion. A thread that breaks it stops at a copy of the label.
#[derive(Clone, Debug)]
pub struct RangeCheck {
    pub text: String,
    /// It stands where the range does.
    pub label: Name,
}

/// The free names that are shared with any context. `None` is `*`.
#[derive(Clone, Debug)]
pub struct Public {
    pub span: Span,
    pub names: Option<Vec<Name>>,
}

#[derive(Clone, Debug)]
pub struct Fact {
    pub predicate: Name,
    pub arguments: Vec<Name>,
}

/// Each argument of its facts is a variable.
#[derive(Clone, Debug)]
pub struct Rule {
    pub span: Span,
    pub head: Fact,
    pub body: Vec<Fact>,
}

/// A part of a message or of a pattern. The grammar bounds its depth.
#[derive(Clone, Debug)]
pub enum Item {
    /// A name that is sent or, in a pattern, the `y` of `=y`.
    Name(Name),
    /// It binds the next parameter of its prefix.
    Parameter,
    Seal {
        fields: Vec<Item>,
        key: Name,
        span: Span,
    },
}

/// An identifier, or a mention of a label, in its plain spelling (`c₁’` is `c1'`).
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// The right side of a guard whose left side is a whole test, such as `n < 3`.
    pub const TRUE: &str = "(true)";
}

/// The label of a program point. No two in a parsed file have the same text.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    /// False if the label was missing, and numbered in reading order.
    pub written: bool,
    /// The text of the point alone, without its continuation: `c!^2[x]`, `*^12`, `A(a, b)`, `n^1`.
    pub span: Span,
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Process,
    /// `def P;` stands for a process that is left unsaid. It stays, and never acts.
    pub is_placeholder: bool,
}

/// It is not `Clone`, which would recurse on its depth.
#[derive(Debug)]
pub enum Process {
    Nil,
    Parallel(Vec<Process>),
    /// Under its restrictions, guards, inner choices and calls, a summand is `0` or a prefix
    /// that is not replicated.
    Choice(Vec<Process>),
    Restriction {
        names: Vec<Name>,
        /// The position of each name that makes a key pair with the next.
        pairs: Vec<usize>,
        body: Box<Process>,
    },
    Prefix {
        label: Label,
        action: Action,
        replicated: bool,
        continuation: Box<Process>,
    },
    /// In the π-calculus this stands for three points, and so reserves `l'` and `l''` too.
    Replication {
        label: Label,
        body: Box<Process>,
    },
    Guard {
        left: Name,
        right: Name,
        /// For `[x in {a, b}]`, the restrictions. `right` then repeats `left`.
        among: Option<Vec<Name>>,
        equal: bool,
        body: Box<Process>,
    },
    Call {
        label: Label,
        definition: Name,
        arguments: Vec<Name>,
    },
    Ambient {
        label: Label,
        name: Name,
        body: Box<Process>,
    },
    /// An ambient of BioAmbients, which has no name. It is written with its label.
    Compartment {
        label: Label,
        body: Box<Process>,
    },
    /// The `at l P` of D-π.
    Located {
        place: Name,
        body: Box<Process>,
    },
    /// Only between the grammar and `expand`, which leaves none.
    Derived {
        form: Box<Derived>,
        span: Span,
        body: Box<Process>,
    },
}

/// A form that other forms can say.
#[derive(Clone, Debug)]
pub enum Derived {
    /// The `\ {*, a}` of CCS, which restricts every other action.
    AllBut(Vec<Name>),
    /// The `[new/old]` of CCS.
    Relabelling(Vec<(Name, Name)>),
    /// The `let x = m in` of the applied π-calculus, with a value for each name.
    Let { names: Vec<Name>, values: Vec<Name> },
    /// A definition of the ambient calculus. The body is the last argument, if it takes a process.
    Abbreviation { name: Name, arguments: Vec<Path>, takes_body: bool },
    /// `par i in 1..N` or `sum i in 1..N`, as one word.
    Repeat(Name),
}

impl Derived {
    /// The new name of an action that a relabelling makes silent.
    pub const SILENT: &str = "tau";
}

/// A message of the ambient calculus: a name, or capabilities to be exercised in turn.
pub type Path = Vec<Step>;

/// A capability or, with none, a name or a variable that stands for a path.
#[derive(Clone, Debug)]
pub struct Step {
    pub capability: Option<Capability>,
    pub name: Name,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// The channel is absent in the ambient calculus, and only there.
    Input {
        channel: Option<Name>,
        parameters: Vec<Name>,
    },
    Output {
        channel: Option<Name>,
        arguments: Vec<Name>,
    },
    Silent,
    Capability(Capability, Name),
    /// An output of the ambient calculus that holds more than names.
    Send(Vec<Path>),
    /// `x.P` exercises the path that an input bound to `x`.
    Exercise(Name),
    /// An output that holds a seal.
    Sealing {
        channel: Name,
        message: Vec<Item>,
    },
    /// An input with a pattern or, if `is_case`, the `case` of the spi-calculus on `subject`.
    Matching {
        subject: Name,
        is_case: bool,
        pattern: Vec<Item>,
        parameters: Vec<Name>,
    },
    Assume(Fact),
    Expect(Fact),
    Go(Name),
    Gesture(Gesture, Name),
    /// An input or an output whose partner stands in another ambient.
    Directed(Direction, Box<Action>),
}

/// The moves of BioAmbients. The two of a pair stand side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gesture {
    Enter,
    Accept,
    Exit,
    Expel,
    Absorb,
    Dissolve,
}

impl Gesture {
    pub const ALL: [Self; 6] =
        [Self::Enter, Self::Accept, Self::Exit, Self::Expel, Self::Absorb, Self::Dissolve];

    pub fn keyword(self) -> &'static str {
        ["enter", "accept", "exit", "expel", "merge+", "merge-"][self as usize]
    }

    /// The one of its pair that comes first in a step.
    pub fn leader(self) -> Self {
        Self::ALL[self as usize & !1]
    }
}

/// Where the partner of a message stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Local,
    Sibling,
    Child,
    Parent,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Local, Self::Sibling, Self::Child, Self::Parent];

    pub fn keyword(self) -> &'static str {
        ["local", "s2s", "p2c", "c2p"][self as usize]
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Child => Self::Parent,
            Self::Parent => Self::Child,
            same => same,
        }
    }
}

impl Action {
    /// The output of these messages in an ambient.
    pub fn message(paths: Vec<Path>) -> Self {
        if paths.iter().all(|path| matches!(path[..], [Step { capability: None, .. }])) {
            let arguments = paths.into_iter().flatten().map(|step| step.name).collect();
            return Self::Output { channel: None, arguments };
        }
        Self::Send(paths)
    }
}

impl Step {
    pub fn bare(name: Name) -> Self {
        Self { capability: None, name }
    }
}

impl Capability {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::In => "in",
            Self::Out => "out",
            Self::Open => "open",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    In,
    Out,
    Open,
}

#[derive(Clone, Debug)]
pub struct Partition {
    pub span: Span,
    pub strategy: Strategy,
    /// `1 by c0` and `3 by (v, w)`: a label, and the variables that are its keys.
    pub keys: Vec<(Name, Vec<Name>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Auto,
    Channel,
    Instance,
    Holder,
    Nothing,
    /// Ambients, with one key: the enclosing ambient.
    Ambient,
    /// Ambients, with two keys: the enclosing ambient and its parent.
    Parent,
    /// D-π, with one key.
    Place,
    /// D-π, with two.
    ChannelAndPlace,
    /// BioAmbients: a class for each ambient, and one for each channel in it.
    ChannelAndAmbient,
}

#[derive(Clone, Debug)]
pub struct Assertion {
    /// From `assert` to the end of the claim, without the `;`.
    pub span: Span,
    pub claim: Claim,
}

/// Where it names points, the name is a label, a definition, or an action: `a`, `a!` or `a?`.
#[derive(Clone, Debug)]
pub enum Claim {
    /// With no subject, it speaks of the whole system.
    Condition {
        mode: Mode,
        subject: Option<Subject>,
        condition: Condition,
    },
    /// With an `input`, only the variable that it binds is meant.
    Origin {
        variable: Name,
        restrictions: Vec<Name>,
        input: Option<Name>,
    },
    Alias {
        left: Name,
        right: Name,
        equal: bool,
        point: Name,
    },
    Unreachable(Name),
    Secret(Vec<Name>),
    NoDeadlock {
        except: Vec<Name>,
    },
    NeverStuck(Vec<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Always,
    Never,
    Reachable,
}

impl Mode {
    /// The one that a word asks for.
    pub fn of(word: &str) -> Option<Self> {
        match word {
            "never" | "unreachable" => Some(Self::Never),
            "reachable" => Some(Self::Reachable),
            _ => None,
        }
    }
}

/// The grammar bounds its depth.
#[derive(Clone, Debug)]
pub enum Condition {
    /// A thread stands there.
    Point(Name),
    Compare {
        left: Vec<Term>,
        comparison: Comparison,
        right: Vec<Term>,
    },
    Not(Box<Condition>),
    /// Of at least two, as is `Or`.
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Implies(Box<[Condition; 2]>),
}

#[derive(Clone, Debug)]
pub enum Subject {
    Name(Name),
    Instance(Name),
    All,
    /// `at s`, or `c at s`.
    Place {
        channel: Option<Name>,
        place: Name,
    },
    /// `10`, `10 in 8` or `10 in top`; `top` alone is the outermost level. `top` is kept as a label.
    /// In BioAmbients the first word may be a name instead.
    Ambient {
        label: Name,
        parent: Option<Name>,
    },
}

/// A signed multiple of a counter, or a constant.
#[derive(Clone, Debug)]
pub struct Term {
    pub coefficient: num_bigint::BigInt,
    pub counter: Option<Counter>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Counter {
    /// `x[l]` or `x[l:v]`.
    Threads {
        point: Name,
        variable: Option<Name>,
    },
    /// `y[l,m]`, or `y[l]` for a step that one thread takes alone.
    Steps(Vec<Name>),
    /// `z[l,m]` or `z[l]`.
    Happened(Vec<Name>),
    Outputs,
    Inputs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
    NotEqual,
}
