//! The abstract side: iterates, their tables, and the steps between them.

view! {
    /// A range of counts.
    #[derive(Copy, Eq)]
    pub struct Bounds {
        /// The least count.
        #[cfg_attr(test, ts(type = "number"))]
        pub low: u64,
        /// The greatest count, or none for +∞.
        #[cfg_attr(test, ts(type = "number | null"))]
        pub high: Option<u64>,
    }

    /// What a counter counts.
    #[derive(Copy, Eq)]
    pub enum CounterKind {
        /// `x`: threads at a point.
        Threads,
        /// `y`: steps of one kind so far.
        Steps,
        /// `z`: 1 once such a step has happened.
        Happened,
        /// `born`: 1 once the class exists.
        Born,
    }

    /// One counter of a class.
    pub struct Row {
        /// Its name, unique in the class: `x2`, `x2:cell`, `y1,13`, `z1,13`, `y4,*` or `born`.
        pub counter: String,
        /// What it counts.
        pub kind: CounterKind,
        /// The labels of its point, or of its step's points.
        pub points: Vec<String>,
        /// Its interval in the iterate, tightened by the equalities.
        pub bounds: Bounds,
        /// Its interval in the iterate before, if that differs.
        pub before: Option<Bounds>,
        /// Set if widening moved one of its bounds in this iterate.
        pub widening: Option<Widening>,
        /// In the fixpoint, the assertion that states its upper bound, if there is one.
        pub assertion: Option<String>,
        /// Among a report's `classes`, a lower upper bound that is known from elsewhere.
        pub tighter: Option<Tighter>,
    }

    /// A bound on a counter that its own table does not show.
    pub struct Tighter {
        /// The greatest count.
        #[cfg_attr(test, ts(type = "number"))]
        pub high: u64,
        /// The position, from 0, of the proved assertion that implies it, if one does.
        pub assertion: Option<u32>,
        /// Otherwise, the partition whose tables imply it.
        pub partition: Option<String>,
    }

    /// How widening moved an interval. These are the stored values, before any tightening.
    #[derive(Copy, Eq)]
    pub struct Widening {
        /// The interval in the iterate before.
        pub old: Bounds,
        /// That, joined with the results of the steps.
        pub joined: Bounds,
        /// What widening made of the two.
        pub widened: Bounds,
    }

    /// A constraint, for people.
    pub struct Constraint {
        /// The formula, such as `x2 + x6 + x10 = y1,13`. Its tokens are separated by spaces, and
        /// a multiple is written `2·x3`.
        pub text: String,
        /// The same, as a sentence.
        pub sentence: String,
        /// The counters that it mentions.
        pub counters: Vec<String>,
        /// The labels of the points that it mentions.
        pub points: Vec<String>,
        /// Whether the iterate before lacked it.
        pub changed: bool,
        /// For an equality of the fixpoint's tables, the assertion that states it, if there is one.
        pub assertion: Option<String>,
    }

    /// The contents of an abstract class.
    pub struct ClassTable {
        /// Its name, unique under the partition: `cell`, `instance of lock`, `10 in 8`.
        pub name: String,
        /// What people call it: its name, but `p in client` for the ambient class `10 in 8`.
        pub title: String,
        /// Which threads one such class gathers, as a phrase.
        pub description: String,
        /// Whether it only serves the encoding of a replication.
        pub auxiliary: bool,
        /// Whether it differs from the iterate before.
        pub changed: bool,
        /// Its counters, thread counters first. Every counter not listed is 0.
        pub rows: Vec<Row>,
        /// The affine equalities between them.
        pub equalities: Vec<Constraint>,
        /// Whether the iterate before had no such class.
        pub first: bool,
        /// The equalities of the iterate before that are not among these.
        pub former: Vec<Constraint>,
    }

    /// A class, in an iterate that changed it.
    pub struct Version {
        /// The number of the iterate.
        pub iterate: u32,
        /// The class there.
        pub table: ClassTable,
    }

    /// The names that a variable may hold.
    pub struct Binding {
        /// The variable.
        pub variable: String,
        /// The restrictions that may have created them.
        pub restrictions: Vec<String>,
    }

    /// The letters that a marker may have.
    pub struct MarkerWord {
        /// The marker, such as `marker(add)`.
        pub marker: String,
        /// For each position, newest first, the labels that may stand there. `ε` is its end.
        pub letters: Vec<Vec<String>>,
        /// Whether it is known to have no more.
        pub ends: bool,
    }

    /// What is known of the threads at a program point.
    pub struct Environment {
        /// The label of the point.
        pub point: String,
        /// Its variables.
        pub bindings: Vec<Binding>,
        /// Equalities and disequalities between names, such as `c = c''`, and facts that hold of them.
        pub relations: Vec<String>,
        /// Equalities between markers, such as `marker(r) = tail(marker(l'))`.
        pub markers: Vec<String>,
        /// What is known of the letters of each marker that is not empty.
        pub words: Vec<MarkerWord>,
        /// Whether it differs from the iterate before.
        pub changed: bool,
        /// What it was in the iterate before, if that differs and reached the point.
        pub before: Option<Box<Environment>>,
    }

    /// One element of the widened iteration.
    pub struct Iterate {
        /// Its number, from 0.
        pub index: u32,
        /// Whether it is the confirmed fixpoint. No other iterate is an invariant.
        pub fixpoint: bool,
        /// The classes that exist in it.
        pub classes: Vec<ClassTable>,
        /// The points that it reaches.
        pub environments: Vec<Environment>,
        /// In an open system, the restrictions whose names the context may know. `ext` is its own.
        pub known: Option<Vec<String>>,
        /// The steps that were tried on the iterate before. One whose inputs had not changed
        /// since it was last tried is left out, but for the fixpoint, which lists them all.
        pub steps: Vec<AbstractStep>,
    }

    /// An abstract step, and what it added to an iterate.
    pub struct AbstractStep {
        /// Its number, the same in every iterate.
        pub id: u32,
        /// The labels of its points.
        pub points: Vec<String>,
        /// The step in the model's words.
        pub text: String,
        /// Whether any of its cases survived.
        pub fired: bool,
        /// The classes that it enlarged.
        pub classes: Vec<String>,
        /// The points whose environments it enlarged.
        pub environments: Vec<String>,
    }

    /// What became of a case.
    #[derive(Copy, Eq)]
    pub enum Fate {
        /// Both analyses allow it.
        Kept,
        /// The environment analysis rules it out.
        Environments,
        /// The contents analysis rules it out.
        Contents,
    }

    /// One case (∼, A) of a step, seen from one class: which threads share it, and which it is.
    pub struct Case {
        /// The abstract class.
        pub class: String,
        /// The threads in it, as the names of their counters.
        pub threads: Vec<String>,
        /// The labels of their points.
        pub points: Vec<String>,
        /// What became of the case.
        pub fate: Fate,
        /// Why it was discarded, or what it does to the class, as a sentence.
        pub explanation: String,
    }

    /// One case (∼, A) of a step, whole. Only those that the environments allow are listed.
    pub struct WholeCase {
        /// The classes of ∼, each with what A gives it.
        pub classes: Vec<CaseClass>,
        /// What became of the case.
        pub fate: Fate,
        /// Why it was discarded, or what is left open in it, as a sentence. It may be empty.
        pub explanation: String,
    }

    /// The threads of a step that share one class.
    pub struct CaseClass {
        /// The abstract class.
        pub class: String,
        /// The threads that take the step, as the names of their counters.
        pub used: Vec<String>,
        /// Those that it launches.
        pub launched: Vec<String>,
        /// The labels of their points.
        pub points: Vec<String>,
    }
}
