//! Stuck threads, at the end of a run.

view! {
    /// How threads are stuck.
    #[derive(Copy, Eq)]
    pub enum DeadlockKind {
        /// The system can take no step, but to copy replications.
        WholeSystem,
        /// Some threads wait for each other, while others may go on.
        Cycle,
        /// A thread is left waiting, with nobody to answer it.
        LeftWaiting,
    }

    /// Who waits for whom.
    pub struct Deadlock {
        /// Its kind.
        pub kind: DeadlockKind,
        /// What has happened, in a sentence or two.
        pub text: String,
        /// The first stuck threads. Those of a cycle come first, each waiting for the next.
        pub threads: Vec<StuckThread>,
        /// How many threads the cycle has, or 0 if there is none.
        pub cycle: u32,
        /// How many stuck threads are left out.
        pub omitted: u32,
        /// If threads are only left waiting, the assertion that excuses them, without its `;`.
        pub except: Option<String>,
    }

    /// A thread that no run can move.
    pub struct StuckThread {
        /// Its number in the run.
        pub id: u32,
        /// The definition that its code stands in, if any.
        pub definition: Option<String>,
        /// One for each branch of its choice.
        pub waits: Vec<Wait>,
        /// The names on which other stuck threads wait for it.
        pub holds: Vec<String>,
        /// The same as a sentence.
        pub text: String,
    }

    /// What a stuck thread waits for.
    pub struct Wait {
        /// The label of its point.
        pub point: String,
        /// The name that it acts on, if any.
        pub name: Option<String>,
        /// What it waits to do, such as "receive on fork#2".
        pub action: String,
        /// The stuck thread that would answer it if that could move.
        pub holder: Option<u32>,
    }
}
