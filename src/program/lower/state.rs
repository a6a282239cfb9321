//! What is kept while a file is lowered.

use crate::program::paths::Paths;
use crate::program::unfold::Summand;
use crate::program::{Condition, LaunchId, Mentions, Point, Program, SiteId, Variable};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Label, Name, Process};
use rustc_hash::FxHashMap;

pub struct Lowering<'a> {
    pub program: Program,
    /// Points in another tool's notation are shown as they are written.
    pub foreign_source: Option<&'a str>,
    /// The text of each point where a number is outside its range, by its label.
    pub stops: Option<&'a FxHashMap<String, String>>,
    pub bound: FxHashMap<&'a str, Vec<Variable>>,
    pub free: FxHashMap<&'a str, Variable>,
    pub definitions: FxHashMap<&'a str, (LaunchId, Vec<Variable>)>,
    pub paths: &'a Paths,
    /// The name of each path.
    pub tags: Vec<Variable>,
    /// A limit that is passed.
    pub error: Option<Box<Diagnostic>>,
    pub predicates: FxHashMap<&'a str, u32>,
    pub summands: Vec<Summand>,
    /// What is left to do, the next task last.
    pub tasks: Vec<Task<'a>>,
    /// The variables used so far in the innermost body.
    pub used: Vec<Variable>,
    pub mentions: &'a Mentions<'a>,
    /// The binders that are meant by the mentions at each point.
    pub mentioned: FxHashMap<Point, Vec<Variable>>,
    /// The mentions that no binder covers. They may be free names that come later in the text.
    pub unbound: Vec<(Point, &'a str)>,
}

pub enum Task<'a> {
    Visit(&'a Process, Position),
    /// The end of what follows `x.`, with its point and its variable.
    Chains(&'a Label, Point, Variable, Position),
    /// The end of a restriction.
    Unbind(&'a [Name]),
    /// The end of a body, with what the body around it had used.
    Leave(Body<'a>, Vec<Variable>),
}

/// The term that fills a launch.
pub struct Body<'a> {
    /// The point that launches it. The system and the definitions have none.
    pub owner: Option<Point>,
    pub launch: LaunchId,
    pub names: &'a [Name],
    pub parameters: Vec<Variable>,
    /// In D-π, where it runs, if not where its owner stands.
    pub place: Option<Variable>,
}

impl Body<'_> {
    /// A body with no parameter.
    pub fn of(owner: impl Into<Option<Point>>, launch: LaunchId) -> Self {
        Self { owner: owner.into(), launch, names: &[], parameters: Vec::new(), place: None }
    }
}

/// Where the process being lowered stands.
#[derive(Clone, Copy)]
pub struct Position {
    pub launch: LaunchId,
    pub condition: Condition,
    pub choice: Option<SiteId>,
    pub place: Option<Variable>,
}

impl Position {
    pub fn start_of(launch: LaunchId) -> Self {
        Self { launch, condition: None, choice: None, place: None }
    }
}
