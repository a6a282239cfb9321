//! How a verdict was reached, or why none was.

use super::{Options, Span};

view! {
    /// What decided an assertion.
    #[derive(Copy, Eq)]
    pub enum Method {
        /// The paper's analysis proved it.
        Analysis,
        /// A weighted sum that no step of the spotlight net raises.
        Linear,
        /// A list of all the states of the spotlight net.
        Forward,
        /// Patterns that never occur in the spotlight net.
        Backward,
        /// The search visited every reachable configuration.
        Exhaustive,
        /// The search found a run that breaks it.
        Search,
        /// A run that breaks it was planned on the spotlight net.
        Plan,
        /// Lemmas on spotlight nets, each of which says that some threads are never stuck.
        Lemmas,
        /// Another assertion is proved, and implies it.
        Implication,
    }

    /// A proof on one spotlight net. Its weighted sum or patterns are among the assertion's `reasons`.
    pub struct NetProof {
        /// `linear`, `forward` or `backward`.
        pub method: Method,
        /// A few sentences: what is in the spotlight, and why the proof works.
        pub text: String,
        /// The places that the `reasons` and the `states` speak of.
        pub places: Vec<NetPlace>,
        /// The sum that the assertion bounds, as the net counts it.
        pub sum: String,
        /// For `forward`, if a few suffice: facts of every state that no step can break while they
        /// and the assertion hold, and under which no step breaks the assertion.
        pub facts: Vec<String>,
        /// What each column of the `states` is called.
        pub headings: Vec<String>,
        /// For `forward`, the first 200 states, from the start onwards.
        pub states: Vec<NetState>,
        /// How many states there are in all.
        pub state_count: u32,
    }

    /// The threads at one point that hold the same names, as far as the net can tell.
    pub struct NetPlace {
        /// Unique, and without spaces: `x3`, or `x3(c=a)` if point 3 has several places.
        pub name: String,
        /// What the model calls it: its label if that is a word, else its definition or its action.
        pub title: String,
        /// What stands there.
        pub text: String,
        /// The labels of its points.
        pub points: Vec<String>,
    }

    /// One state of a net.
    pub struct NetState {
        /// The names of the places that hold a thread, once for each. A thread and what it becomes
        /// stay in one column, and every state has the same columns.
        pub columns: Vec<Vec<String>>,
        /// The most that the sum is there, in decimal.
        pub most: String,
    }

    /// A place where precision was lost, or a budget that ended.
    pub struct Loss {
        /// What happened, as a sentence.
        pub text: String,
        /// Its place in the source, if it has one.
        pub span: Option<Span>,
        /// The labels of the points that it speaks of.
        pub points: Vec<String>,
    }

    /// A change of the options that can decide an assertion.
    pub struct Remedy {
        /// A few words for a button.
        pub label: String,
        /// The advice, as a sentence.
        pub text: String,
        /// The options to set. The others stay as they are.
        pub options: Options,
    }

    /// What checking a certificate showed of one assertion.
    pub struct Audit {
        /// The assertion as written.
        pub text: String,
        /// Why the certificate does not prove it. `None` if it does.
        pub fault: Option<String>,
    }
}
