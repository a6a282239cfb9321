//! Generates `types.d.ts`, which the JavaScript package ships, and keeps it in step with the views.

use crate::report::*;
use ts_rs::TS;

macro_rules! declare {
    ($($view:ty),* $(,)?) => {
        [$(format!("{}export {}\n", <$view>::docs().unwrap_or_default(), <$view>::decl())),*].join("\n")
    };
}

#[test]
fn typescript_declarations_match_the_views() {
    let generated = declare! {
        Options, Notation, Scope, Domain, Numeric,
        Span, Severity, Diagnostic, Related, Calculus, Point,
        Report, Outcome, Verdict, AssertionReport, CaveatKind, Caveat, Reason, Search, FindingKind, Finding, Phase, Progress, Decided,
        Method, NetProof, NetPlace, NetState, Loss, Remedy, Audit,
        DeadlockKind, Deadlock, StuckThread, Wait,
        Bounds, CounterKind, Row, Widening, Tighter, Constraint, ClassTable, Binding, Environment,
        Iterate, AbstractStep, Fate, Case,
        Step, Event, EventKind, Actor, Offer, Value, Thread, Count, ConcreteClass, Configuration,
        Outline, Label, Binder, Mention, Constant, MarkerWord, Version, WholeCase, CaseClass,
        Reading, ChoiceKind, ReadingChoice, Alternative, Rewriting, SpanPair,
        Term, TermLine, StateGraph, State, Transition,
    };
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/report/types.d.ts");
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(path, &generated).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap();
    assert!(
        stored == generated,
        "types.d.ts is out of date: run this test with UPDATE_SNAPSHOTS=1"
    );
}
