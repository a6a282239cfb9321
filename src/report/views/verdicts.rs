//! What a check concludes.

use super::{Calculus, ClassTable, Constraint, Diagnostic, Environment, Point, Span, Step};
use super::{Deadlock, Loss, Method, NetProof, Notation, Reading, Remedy};

view! {
    /// The result of checking a model.
    pub struct Report {
        /// The version of this shape: 1.
        pub version: u32,
        /// The calculus of the model.
        pub calculus: Calculus,
        /// The notation that was read.
        pub notation: Notation,
        /// What else was decided in reading the text.
        pub reading: Reading,
        /// Whether the system runs beside any context, by a `public` line or the option `open`.
        pub open: bool,
        /// Whether it is closed, and waits on a free name in vain. The option `open` would change that.
        pub stalls: bool,
        /// Warnings and notices.
        pub diagnostics: Vec<Diagnostic>,
        /// The verdicts, in source order.
        pub assertions: Vec<AssertionReport>,
        /// The partition of the tables and iterates, never `auto`. It is a valid `partition` option.
        pub partition: String,
        /// How the iteration under that partition ended.
        pub outcome: Outcome,
        /// The same as a sentence, which names the cap if one was reached.
        pub outcome_text: String,
        /// Whether the time budget cut any of the work short.
        pub out_of_time: bool,
        /// Whether this is the report of a preview, whose tables may still change.
        pub preview: bool,
        /// How many iterates there are. Iterate 0 is ⊥ and iterate 1 the initial configuration.
        pub iterates: u32,
        /// The iterates in which widening moved a bound.
        pub widenings: Vec<u32>,
        /// The program points, in source order.
        pub points: Vec<Point>,
        /// The invariant of each class. Empty unless the outcome is `fixpoint`.
        pub classes: Vec<ClassTable>,
        /// The invariant of each reachable point. Empty unless the outcome is `fixpoint`.
        pub environments: Vec<Environment>,
        /// What was found, if the model has no assertion: kind by kind, and in each the best first.
        pub findings: Vec<Finding>,
    }

    /// How an iteration ended. Only at a `fixpoint` do the tables prove anything.
    #[derive(Copy, Eq)]
    pub enum Outcome {
        /// The last iterate is a fixpoint, and a separate pass confirmed it.
        Fixpoint,
        /// The cap on iterates was reached.
        OutOfIterates,
        /// The time budget ran out.
        OutOfTime,
        /// The model has more kinds of step than the cap.
        TooManySteps,
        /// The separate pass rejected the last iterate. This is a fault in pitally.
        Unconfirmed,
        /// The iterates would pass another cap on their size.
        TooLarge,
        /// The iteration was slow, and other methods had decided every assertion.
        Abandoned,
    }

    /// What is known of an assertion.
    #[derive(Copy, Eq)]
    pub enum Verdict {
        /// It holds in every reachable configuration or, for `reachable`, a run gets there.
        Proved,
        /// A run breaks it or, for `reachable`, no run gets there.
        Violated,
        /// Neither was shown.
        Unknown,
    }

    /// An assertion and its verdict.
    pub struct AssertionReport {
        /// The assertion as written, from `assert` up to the `;`, or an `expect` with its fact.
        pub text: String,
        /// Where it stands.
        pub span: Span,
        /// What is known of it.
        pub verdict: Verdict,
        /// One sentence: what proved it, what breaks it, or what was established instead.
        pub summary: String,
        /// If the paper's analysis proved it, the partition that did.
        pub partition: Option<String>,
        /// If a proof decided it, the few constraints that the proof rests on.
        pub reasons: Vec<Reason>,
        /// If a run decided it, its steps: none, if the initial configuration does.
        pub run: Option<Vec<Step>>,
        /// If that run leaves threads stuck, who waits for whom.
        pub deadlock: Option<Deadlock>,
        /// If a violating run was looked for, how far the search went.
        pub search: Option<Search>,
        /// If unknown, what to try.
        pub advice: Vec<String>,
        /// Unless it is unknown, what decided it.
        pub method: Option<Method>,
        /// One sentence: what the paper's analysis gives on its own.
        pub analysis: String,
        /// If nets proved it, the first few of them.
        pub nets: Vec<NetProof>,
        /// If unknown, its cause: at most one.
        pub losses: Vec<Loss>,
        /// If unknown, the `advice` that is a change of the options.
        pub remedies: Vec<Remedy>,
        /// Why the verdict may not answer the question that was meant. Usually empty.
        pub caveats: Vec<Caveat>,
        /// If unknown, the largest scope that was searched in full: no run decides the assertion
        /// with at most so many copies of each replication, and names from each restriction.
        pub exhausted_scope: Option<u32>,
    }

    /// The kind of a caveat.
    #[derive(Copy, Eq)]
    pub enum CaveatKind {
        /// The reading was a choice, and the other reading is a different system.
        Reading,
        /// The assertion holds for want of anything happening.
        Vacuous,
        /// The model of cryptography does not cover the way in which a seal is used.
        Cryptography,
    }

    /// A doubt that a verdict carries: "proved, but…".
    pub struct Caveat {
        /// Its kind.
        pub kind: CaveatKind,
        /// The doubt, as a sentence.
        pub text: String,
        /// The place that gives rise to it.
        pub span: Span,
    }

    /// A constraint that a proof uses.
    pub struct Reason {
        /// The class whose table holds it, if any does.
        pub class: Option<String>,
        /// The constraint.
        pub constraint: Constraint,
    }

    /// The extent of a search for a violating run.
    pub struct Search {
        /// How many configurations it visited.
        pub configurations: u32,
        /// No run of fewer steps than this breaks the assertion.
        pub depth: u32,
        /// Whether it visited every reachable configuration.
        pub exhaustive: bool,
    }

    /// The kind of a finding.
    #[derive(Copy, Eq)]
    pub enum FindingKind {
        /// A channel, or an ambient, holds a bounded number of threads.
        Bound,
        /// Points that are never occupied together.
        Exclusion,
        /// Points that no thread reaches.
        Dead,
        /// Where a variable's names come from.
        Origin,
        /// Whether threads can be stuck.
        Deadlock,
        /// A configuration that has no step.
        Ending,
    }

    /// A fact that the analysis found without being asked.
    pub struct Finding {
        /// Its kind.
        pub kind: FindingKind,
        /// The fact, as a sentence.
        pub text: String,
        /// The labels of the points that it speaks of.
        pub points: Vec<String>,
        /// The assertion that states it, without its `;`, if one does. It is proved.
        pub assertion: Option<String>,
        /// The run that shows it, if one does.
        pub run: Option<Vec<Step>>,
        /// If that run leaves threads stuck, who waits for whom.
        pub deadlock: Option<Deadlock>,
    }

    /// What long work is doing.
    #[derive(Copy, Eq)]
    pub enum Phase {
        /// Iterating towards a fixpoint; `done` counts iterates.
        Iterating,
        /// Looking for a violating run; `done` counts configurations.
        Searching,
        /// Working on a spotlight net; `done` counts its states or patterns.
        Solving,
    }

    /// A sign of life from long work, given about ten times a second.
    pub struct Progress {
        /// What is being done.
        pub phase: Phase,
        /// The partition being tried, or the assertion being searched.
        pub subject: String,
        /// How much is done.
        pub done: u32,
        /// The most there can be to do, if that is known.
        pub total: Option<u32>,
        /// The verdicts that have come since the last sign of life. Only the report has their caveats.
        pub decided: Vec<Decided>,
    }

    /// A verdict that comes while other work goes on.
    pub struct Decided {
        /// The position of the assertion, from 0.
        pub assertion: u32,
        /// The assertion as it is written.
        pub text: String,
        /// `proved` or `violated`.
        pub verdict: Verdict,
    }
}
