//! Every number that decides how much work a prover is given. None can make a verdict wrong.
//!
//! Work is counted by the meter, at 50 to 100 million units a second, and not by the clock. So
//! without a time budget every machine reaches the same verdicts.

/// The default search budget: how many configurations the search may visit for each assertion.
/// It takes a third of a second. The work of the nets is scaled with it.
pub const CONFIGURATIONS: usize = 100_000;
/// The same where they can be packed, which is quicker and takes less memory.
pub const PACKED_CONFIGURATIONS: usize = 1_000_000;

/// How far the analysis is put before the other provers.
#[derive(Clone, Copy)]
pub struct Precedence {
    /// The work that it does before any of them has a turn.
    pub alone: u64,
    /// Once they have decided everything, its first partition goes on for the tables, if it looks like ending within this.
    pub for_tables: u64,
}

/// Most models need less than this, and so get the proof that the tables can show.
pub const TABLES_FIRST: Precedence = Precedence { alone: 25_000_000, for_tables: 52_000_000 };
/// If nobody waits for the tables, only an analysis that ends at once goes first.
pub const VERDICTS_FIRST: Precedence = Precedence { alone: 50_000, for_tables: 0 };
/// The nets often decide a large net at once. So they get a short try once the analysis has done this
/// much, and again each time that it has done [`RETRY_FACTOR`] times more.
pub const FIRST_TRY: u64 = 2_000_000;
/// Some points are never reached. So the work ahead is foreseen as if only this share could be, and
/// as if at least this share of the work were done.
pub const REACHABLE_SHARE: f64 = 0.6;
pub const LEAST_SHARE: f64 = 0.125;
/// The analysis stops to share its time after this much.
pub const PAUSE_EVERY: u64 = 4_000;
/// An analysis that is still going is likely to be slow, so the others then get this much for each unit of its own.
pub const OTHERS_PER_UNIT: u64 = 4;
/// Up to this many points every partition is quick, and `auto` tries all even with no assertion.
pub const SMALL_MODEL: usize = 40;
/// One linear program can be long. It is stopped after this much, so that the others have their
/// turns, and is tried again with [`RETRY_FACTOR`] times as much.
pub const FIRST_QUESTION: u64 = 25_000_000;
pub const RETRY_FACTOR: u64 = 4;

/// The first round visits so many configurations, which finds most violations in a few milliseconds.
pub const QUICK_CONFIGURATIONS: usize = 3_000;
/// For each of those, one solver of the nets then does this much, which takes about as long.
pub const QUICK_NET_WORK: u64 = 1_000;
/// The work of one solver in the round before the full search.
pub const NET_WORK: u64 = 25_000_000;
/// And in the last round, when nothing else is left to try.
pub const LAST_NET_WORK: u64 = 200_000_000;
/// All the nets of an assertion may do the work of so many solvers in a turn: about one net in full.
pub const SOLVERS_PER_TURN: u64 = 5;
/// That work is split between at most so many spotlights, or none would have enough.
pub const SPOTLIGHTS_SHARING: usize = 3;
/// Once a net has a path that is no run, others with more lights are tried: at most so many, with the
/// work of so many solvers in all, and never more than this.
pub const MOST_REFINEMENTS: usize = 40;
pub const SOLVERS_PER_REFINING: u64 = 3;
pub const REFINING_WORK: u64 = SOLVERS_PER_REFINING * NET_WORK;
/// Building, reducing, checking or following a net is no search, and all is lost if it is cut
/// short. Each may take this many times the work of a solver.
pub const NET_HANDLING: u64 = 2;
/// A listing of states that ends at all mostly ends soon, so it gets a solver's work divided by this.
pub const FORWARD_DIVISOR: u64 = 4;
/// The same for the search that only looks for a path.
pub const BEST_FIRST_DIVISOR: u64 = 2;
/// Up to this size, a weighted sum is first sought on the net as it is, where it reads best.
pub const UNREDUCED_SIZE: usize = 3_000;
/// The reduced net will be asked the same, so that attempt gets a solver's work divided by this.
pub const UNREDUCED_DIVISOR: u64 = 4;
/// A net's path is followed with so many threads for each token, and so many messages of the context
/// for each input. It is given up after so many tries for each of its steps: by then it is no run.
pub const PLAN_THREADS: usize = 6;
pub const PLAN_MESSAGES: usize = 16;
pub const PLAN_TRIES: usize = 30;

/// Large configurations cost more, so the search also copies only this many threads for each one of its budget.
pub const THREADS_PER_CONFIGURATION: usize = 150;
/// The same for packed ones, in work.
pub const WORK_PER_PACKED: u64 = 300;
/// Whatever the budget, a search stops before it holds more than a browser's tab can.
pub const PLAIN_BYTES: usize = 600_000_000;
pub const PACKED_BYTES: usize = 450_000_000;
pub const MOVES_PER_CONFIGURATION: usize = 1_000_000;
/// Only a plain search finds the very shortest run, but in a larger model even the first round packs.
pub const MOST_UNPACKED_POINTS: usize = 60;
/// After the search, random runs look deeper. Longer ones would be too long to read.
pub const LONGEST_RANDOM_RUN: usize = 150;
/// They seldom find more, so they take one step for this many configurations of the budget.
pub const RANDOM_DIVISOR: usize = 5;
/// A configuration of an open system has far more steps. So the search for an attack gets one for
/// this many of the budget, and the search that follows it one for this many.
pub const ATTACK_DIVISOR: usize = 5;
pub const OPEN_DIVISOR: usize = 25;
/// Choosing the context's messages is most of an attack's work. It may do this much for each configuration of the budget.
pub const ATTACK_WORK: u64 = 2_000;

/// The small scopes of an assertion get this much for each configuration of the search budget.
pub const SCOPE_WORK: u64 = 500;
/// Where they go last they seldom find a violation, and that work is divided by this.
pub const LATE_SCOPE_DIVISOR: u64 = 5;
/// A fault that needs more copies than this is rare.
pub const LARGEST_SCOPE: u8 = 6;
/// A system that grows with each of so many scopes is taken for endless. The full search, which could
/// then only find what the scopes have missed, has its budget divided by this.
pub const GROWING_SCOPES: usize = 3;
pub const GROWING_DIVISOR: usize = 10;
/// One replication is given at most so many copies more than the others.
pub const MOST_FAVOUR: u8 = 3;

/// The lemmas on deadlock get this much for each configuration of the search budget in the first
/// round, a fifth of a second in all, and this much in the second, which is two or three seconds.
pub const QUICK_LEMMA_WORK: u64 = 5_000;
pub const LEMMA_WORK: u64 = 2_000;
/// A random run towards a deadlock costs about as much as so many configurations of a search.
pub const CONFIGURATIONS_PER_RUN: usize = 250;
/// Those runs get this much for each configuration of the budget in the first round, and this much in the second.
pub const QUICK_RUN_WORK: u64 = 3_000;
pub const RUN_WORK: u64 = 800;
/// And a state graph this much.
pub const GRAPH_WORK: u64 = 3_000;
/// A solver has this much, after one run, to show that there are never enough threads for a step.
pub const COUNT_WORK: u64 = 100_000;

/// The work of trying one other setting, to see whether it can be advised. The tables are waiting.
pub const REMEDY_WORK: u64 = 4_000_000;
/// The delay of the widening that is then tried: longer than most loops that are written.
pub const LONG_DELAY: usize = 10;
/// This bounds the memory of the nets that are built to be shown.
pub const EXPORT_WORK: u64 = 200_000_000;
/// The work of replaying the run in a certificate: more than a default search takes to find one.
pub const REPLAY_WORK: u64 = 1_000_000_000;
