//! A system as program points (section 5.1), with its variables renamed apart.
//!
//! The calculi share this form. Guards are not steps: names never change inside a thread, so a
//! guard is decided when its thread is launched, and a point whose guard fails is never occupied.

mod build;
mod indices;
mod lower;
mod mentions;
mod path_encoding;
mod paths;
mod protocols;
mod unfold;

use crate::syntax::ast::{Calculus, Capability, Direction, Gesture, Name};
use crate::syntax::{Span, copies};
use smallvec::SmallVec;
use std::borrow::Cow;

pub use indices::{FamilyId, GuardId, LaunchId, Point, Scope, SiteId, Variable};
pub use lower::lower;
pub use mentions::Mentions;
pub use path_encoding::PathEncoding;
pub use protocols::{Attacker, Fact, Family, Operand, Pattern, Rule};

macro_rules! indexing {
    ($($index:ident in $field:ident: $target:ty;)*) => {$(
        impl std::ops::Index<$index> for Program {
            type Output = $target;
            fn index(&self, index: $index) -> &$target {
                &self.$field[index.0 as usize]
            }
        }

        impl std::ops::IndexMut<$index> for Program {
            fn index_mut(&mut self, index: $index) -> &mut $target {
                &mut self.$field[index.0 as usize]
            }
        }
    )*};
}

indexing! {
    Point in points: ProgramPoint;
    SiteId in sites: Site;
    LaunchId in launches: Launch;
    GuardId in guards: Guard;
    FamilyId in families: Family;
    Variable in variables: Binder;
}

/// The points of a step: `[input, output]`, `[point]` for a thread alone, `[open, ambient]`,
/// or `[mover, target, capability]`. A pair of moves of BioAmbients is `[first, second]`, with the
/// ambient that a merge dissolves as a third. `[seal]` is the context opening one.
pub type StepKind = SmallVec<[Point; 3]>;

/// The innermost of a chain of guards, all of which must hold.
pub type Condition = Option<GuardId>;

pub struct Program {
    pub calculus: Calculus,
    pub points: Vec<ProgramPoint>,
    pub variables: Vec<Binder>,
    /// The restrictions of each scope, free names included.
    pub scopes: Vec<Vec<Variable>>,
    /// Each definition with its body. One with a range has copies, such as `Count@n=2`.
    pub definitions: Vec<(Name, LaunchId)>,
    /// Only an open system has one.
    pub context: Option<Attacker>,
    /// The place of the threads of D-π that were put at none.
    pub home: Option<Variable>,
    pub predicates: Vec<String>,
    pub rules: Vec<Rule>,
    /// Whether it has seals, facts or guards on origins, for which the environments keep more.
    pub is_protocol: bool,
    /// Whether it comes of a text that holds numbers.
    pub has_numbers: bool,
    pub paths: PathEncoding,
    families: Vec<Family>,
    sites: Vec<Site>,
    launches: Vec<Launch>,
    guards: Vec<Guard>,
    /// The sum of the lengths of each point's `held`.
    holdings: usize,
}

#[derive(Clone)]
pub struct ProgramPoint {
    /// Unique. A copy made by unfolding a call adds `@` and the label of the call. One made for a
    /// path of capabilities adds `@` and a number, and one made for a number adds `@i=2`.
    pub label: String,
    pub text: String,
    pub span: Span,
    pub action: Action,
    /// What an input or a `case` takes. It is empty for an input that takes any names.
    pub pattern: Vec<Pattern>,
    /// In D-π, the variable that holds the thread's place.
    pub place: Option<Variable>,
    pub direction: Direction,
    /// A resource stays when it is used, and runs its continuation under a new marker.
    pub resource: bool,
    /// Whether the continuation runs under a new marker made from this thread's own.
    pub renews: bool,
    /// Whether the point only serves the encoding of a replication.
    pub auxiliary: bool,
    pub site: SiteId,
    /// Where a thread keeps the name that the point acts on, if there is one.
    pub channel_slot: Option<u32>,
    pub condition: Condition,
    /// The variables free in the point's own text, or named there by an assertion or a key, each with
    /// the variable of the thread that holds its value. The two differ only in a copy.
    pub held: Vec<(Variable, Variable)>,
    /// The continuation, or the contents of an ambient.
    pub launch: LaunchId,
    /// The variables that the continuation inherits, each with the variable that gives its value.
    pub carried: Vec<(Variable, Variable)>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Action {
    Input {
        channel: Option<Variable>,
        parameters: Vec<Variable>,
    },
    Output {
        channel: Option<Variable>,
        arguments: Vec<Variable>,
    },
    Silent,
    Call,
    Capability(Capability, Variable),
    Ambient(Variable),
    /// A thread that stays and never acts: a placeholder, or a name where a path should be.
    Inert,
    /// An ambient with no name.
    Compartment,
    Go(Variable),
    Gesture(Gesture, Variable),
    Case {
        subject: Variable,
        parameters: Vec<Variable>,
    },
    Assume(Fact<Variable>),
    /// With no continuation, it `stays`.
    Expect {
        fact: Fact<Variable>,
        stays: bool,
    },
    /// No thread, but the lasting row of a seal.
    Seal {
        name: Variable,
        key: Variable,
        fields: Vec<Variable>,
    },
    /// No thread either. Its one variable is any name that the context knows.
    Context,
}

/// The code of one thread: a single point, or the branches of a choice.
#[derive(Default)]
pub struct Site {
    pub points: Vec<Point>,
    /// Sorted.
    pub interface: Vec<Variable>,
}

/// What starts at once when a continuation does: the paper's β.
pub struct Launch {
    pub scope: Scope,
    pub sites: Vec<SiteId>,
    pub declared: Vec<(Variable, Condition)>,
    /// The free names of the system that it needs.
    pub constants: Vec<Variable>,
    /// The parameters of the calls that were unfolded here, each with its argument.
    pub aliases: Vec<(Variable, Variable, Condition)>,
}

pub struct Guard {
    pub left: Variable,
    pub right: Variable,
    /// If there is one, `left` is compared with it: `equal` then means that it made the name.
    pub family: Option<FamilyId>,
    pub equal: bool,
    pub outer: Condition,
}

#[derive(Clone)]
pub struct Binder {
    /// As written.
    pub text: String,
    /// The same, with a suffix if an earlier restriction has the same text.
    pub shown: String,
    pub span: Span,
    pub kind: BinderKind,
    pub scope: Scope,
    /// Whether its names come from outside the system, so that no launch declares them. If so, it is
    /// the one restriction of its scope.
    pub is_external: bool,
    /// The other name of its key pair.
    pub inverse: Option<Variable>,
    /// The row of the seals that it names.
    pub row: Option<Point>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinderKind {
    Parameter,
    Restriction,
    /// A name that is not written, such as a seal, or the one that a replication loops on.
    Auxiliary,
    /// A free name: a global constant.
    Free,
}

impl Program {
    pub const ROOT: LaunchId = LaunchId(0);

    pub fn all_points(&self) -> impl Iterator<Item = Point> + use<> {
        (0..self.points.len() as u32).map(Point)
    }

    pub fn all_sites(&self) -> impl DoubleEndedIterator<Item = SiteId> + use<> {
        (0..self.sites.len() as u32).map(SiteId)
    }

    pub fn all_launches(&self) -> impl Iterator<Item = LaunchId> + use<> {
        (0..self.launches.len() as u32).map(LaunchId)
    }

    /// Whether every name is made at the top level, and so at most once.
    pub fn has_only_top_names(&self) -> bool {
        self.scopes[1..].iter().all(Vec::is_empty)
    }

    /// Whether the system is open, and opens seals, which the context may then have made.
    pub fn context_may_seal(&self) -> bool {
        self.context.is_some()
            && self.points.iter().flat_map(|code| &code.pattern).any(Pattern::is_seal)
    }

    pub fn all_variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.variables.len() as u32).map(Variable)
    }

    pub fn variables_of(&self, kind: BinderKind) -> impl Iterator<Item = Variable> {
        self.all_variables().filter(move |&variable| self[variable].kind == kind)
    }

    pub fn interface(&self, point: Point) -> &[Variable] {
        &self[self[point].site].interface
    }

    /// Where a thread at `point` keeps the value of `variable`.
    pub fn slot(&self, point: Point, variable: Variable) -> usize {
        self.interface(point).binary_search(&variable).expect("the thread holds this variable")
    }

    pub fn guards(&self, condition: Condition) -> impl Iterator<Item = &Guard> {
        std::iter::successors(condition.map(|id| &self[id]), |guard| {
            guard.outer.map(|id| &self[id])
        })
    }

    /// The restriction whose names open the seals under those of `key`.
    pub fn opener(&self, key: Variable) -> Variable {
        self[key].inverse.unwrap_or(key)
    }

    /// Whether the context makes the names of this restriction.
    pub fn is_invented(&self, restriction: Variable) -> bool {
        self[restriction].is_external
    }

    /// If these are the offers of an output that nothing follows: its channel, its message and its place.
    pub fn bare_message(&self, offers: &[Point]) -> Option<impl Iterator<Item = Variable>> {
        let &[point] = offers else { return None };
        let (code, launch) = (&self[point], &self[self[point].launch]);
        let ends =
            launch.sites.is_empty() && launch.declared.is_empty() && launch.aliases.is_empty();
        let is_bare = code.is_output() && ends && code.carried.is_empty() && !code.renews;
        if !is_bare {
            return None;
        }
        let channel = code.channel()?;
        Some([channel].into_iter().chain(code.message().iter().copied()).chain(code.place))
    }

    /// The definition whose body this is.
    pub fn definition_of(&self, launch: LaunchId) -> Option<&str> {
        let position = self.definitions.binary_search_by_key(&launch, |entry| entry.1).ok()?;
        Some(&self.definitions[position].0.text)
    }

    /// Whether the steps of this point only make another copy of a replication.
    pub fn is_copy(&self, point: Point) -> bool {
        let code = &self[point];
        code.auxiliary
            || (self.calculus == Calculus::Ambients && self[code.launch].sites.contains(&code.site))
    }

    /// The points that the step launches, without the contents of new ambients.
    pub fn launched_by(&self, point: Point) -> impl Iterator<Item = Point> {
        self[self[point].launch].sites.iter().flat_map(|&site| self[site].points.iter().copied())
    }
}

impl ProgramPoint {
    /// The label in the source, which a point shares with its copies.
    pub fn written_label(&self) -> &str {
        copies::written(&self.label)
    }

    /// Whether it is a copy that was made after the numbers were expanded.
    pub fn is_unfolded(&self) -> bool {
        copies::before_unfolding(&self.label) != self.label
    }

    /// The variable that the point acts on.
    pub fn channel(&self) -> Option<Variable> {
        match self.action {
            Action::Input { channel, .. } | Action::Output { channel, .. } => channel,
            Action::Capability(_, name) | Action::Ambient(name) | Action::Gesture(_, name) => {
                Some(name)
            }
            _ => None,
        }
    }

    pub fn is_input(&self) -> bool {
        matches!(self.action, Action::Input { .. })
    }

    pub fn is_output(&self) -> bool {
        matches!(self.action, Action::Output { .. })
    }

    pub fn is_ambient(&self) -> bool {
        matches!(self.action, Action::Ambient(_) | Action::Compartment)
    }

    /// Whether threads stand there.
    pub fn is_thread(&self) -> bool {
        !matches!(self.action, Action::Seal { .. } | Action::Context)
    }

    /// Whether a thread takes it with no partner.
    pub fn is_solitary(&self) -> bool {
        use Action::{Assume, Call, Case, Expect, Go, Silent};
        matches!(
            self.action,
            Silent | Call | Go(_) | Case { .. } | Assume(_) | Expect { stays: false, .. }
        )
    }

    /// The length of its message.
    pub fn arity(&self) -> usize {
        if self.pattern.is_empty() { self.message().len() } else { self.pattern.len() }
    }

    /// The variables that it receives into.
    pub fn parameters(&self) -> &[Variable] {
        if self.is_output() { &[] } else { self.message() }
    }

    /// What each part of a message must match.
    pub fn patterns(&self) -> Cow<'_, [Pattern]> {
        match self.pattern.is_empty() {
            true => self.parameters().iter().copied().map(Pattern::Bind).collect(),
            false => Cow::Borrowed(&self.pattern),
        }
    }

    /// The variables that it receives into, or sends.
    pub fn message(&self) -> &[Variable] {
        match &self.action {
            Action::Input { parameters, .. } | Action::Case { parameters, .. } => parameters,
            Action::Output { arguments, .. } => arguments,
            _ => &[],
        }
    }
}

/// The newest letter of a marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Letter(pub u32);

impl Letter {
    /// Stands for the empty marker, which has no letter.
    pub const EMPTY: Letter = Letter(0);

    /// For the instance that a thread at `point` obtains from a resource.
    pub fn fetch(point: Point) -> Letter {
        Letter(2 * point.0 + 1)
    }

    /// For the continuation of a thread at `point` that renews its own marker. An unfolded output
    /// can do both in one step, so the two letters differ.
    pub fn own(point: Point) -> Letter {
        Letter(2 * point.0 + 2)
    }

    pub fn show(self, program: &Program) -> String {
        let point = Point((self.0 - 1) / 2);
        let ambiguous = self == Letter::own(point) && program[point].is_output();
        format!("{}{}", program[point].label, if ambiguous { "°" } else { "" })
    }
}
