//! The concrete side: configurations of the non-standard semantics, and the steps between them.

view! {
    /// A concrete step.
    pub struct Step {
        /// What `fire` takes and links store: each thread's number and point, as in `3:12' 2:12`.
        /// What the context sends follows as `=0,4`: positions among the names that it knows.
        pub id: String,
        /// The numbers of its threads.
        pub threads: Vec<u32>,
        /// The labels of its points.
        pub points: Vec<String>,
        /// The step in the model's words.
        pub text: String,
        /// What a message sequence chart shows of it, if anything.
        pub event: Option<Event>,
    }

    /// A message that passes, or a fact.
    pub struct Event {
        /// Which of them.
        pub kind: EventKind,
        /// The message with its channel, or the fact, in the short forms of its names.
        pub text: String,
        /// The receiver and the sender, leaving out the context, or the one that states the fact.
        pub actors: Vec<Actor>,
    }

    /// What happens in an event.
    #[derive(Copy, Eq)]
    pub enum EventKind {
        /// One thread sends to another.
        Sent,
        /// The context sends to a thread.
        Given,
        /// The context takes an output.
        Taken,
        /// An `assume`, or an `expect` that is passed.
        Fact,
    }

    /// A thread with all that it becomes. A resource starts a new one for each message.
    pub struct Actor {
        /// Its number, the same throughout a run.
        pub id: u32,
        /// A few words: the first name that it was given for its own, and where it started.
        pub title: String,
    }

    /// One way to go on with a message of the context.
    pub struct Offer {
        /// If it is `complete`, the `id` of a step. Otherwise, what to ask `offers` next.
        pub id: String,
        /// The input to feed, or the name to give next.
        pub text: String,
        /// Whether the message is then whole.
        pub complete: bool,
    }

    /// A variable and the stamped name that it holds.
    pub struct Value {
        /// The variable.
        pub variable: String,
        /// The restriction that created the name.
        pub restriction: String,
        /// The marker of the thread that created it.
        pub marker: String,
        /// A short form that is unique in the run: `cell#2` is the second name of `(new cell)`.
        pub name: String,
    }

    /// A thread. In the ambient calculus, an ambient is one too.
    pub struct Thread {
        /// Its number, from 1 in order of launch. It stays the same for the thread's life.
        pub id: u32,
        /// The labels of the points that it offers: one, unless it is a choice.
        pub points: Vec<String>,
        /// Its marker, newest letter first: `12''.12`, or `ε`. Past 12 letters it ends in `…`.
        pub marker: String,
        /// Its environment.
        pub environment: Vec<Value>,
        /// The number of the ambient that it stands in, if any.
        pub parent: Option<u32>,
        /// In D-π, the short form of its place.
        pub place: Option<String>,
        /// If it is an ambient, the short form of its name, or its label if it has none.
        pub ambient: Option<String>,
        /// The short forms of the names that it is ready to send on.
        pub sends: Vec<String>,
        /// Those that it is ready to receive on.
        pub receives: Vec<String>,
        /// Whether it only serves the encoding of a replication.
        pub auxiliary: bool,
        /// Whether the last step launched it, or it took part in that step.
        pub touched: bool,
    }

    /// The value of a counter in a concrete class.
    pub struct Count {
        /// The counter, named as in the class's table.
        pub counter: String,
        /// Its value.
        pub value: u32,
    }

    /// A concrete class, measured against an iterate.
    pub struct ConcreteClass {
        /// Its name, unique in the run and the same from step to step.
        pub name: String,
        /// The name of its abstract class.
        pub class: String,
        /// The numbers of its threads. Under `holder` a thread is in several classes.
        pub threads: Vec<u32>,
        /// Its counters that are not 0.
        pub counts: Vec<Count>,
        /// Whether the iterate allows these counts.
        pub inside: bool,
        /// The counters that are out of their bounds, and the equalities that fail.
        pub broken: Vec<String>,
    }

    /// Where a run stands.
    pub struct Configuration {
        /// The steps taken so far.
        pub trace: Vec<Step>,
        /// The threads.
        pub threads: Vec<Thread>,
        /// The classes that exist, oldest first.
        pub classes: Vec<ConcreteClass>,
        /// In an open system, the short forms of what the context knows, oldest first.
        pub known: Option<Vec<String>>,
        /// The facts that were assumed or follow, up to 500.
        pub facts: Vec<String>,
        /// The first 200 steps that can be taken, with 6 messages of the context for each input.
        pub enabled: Vec<Step>,
        /// How many such steps can be taken, counting up to 100,000.
        pub enabled_count: u32,
        /// The positions, among the model's assertions, of those that are false here.
        pub violated: Vec<u32>,
    }

    /// A configuration as a term in the model's notation, with the short forms of its names.
    pub struct Term {
        /// The restriction of the names that the threads hold, the first 60 of them. It may be empty.
        pub restrictions: String,
        /// The first 500 threads, in parallel under that restriction.
        pub lines: Vec<TermLine>,
        /// How many threads are left out.
        pub omitted: u32,
    }

    /// One thread of a term.
    pub struct TermLine {
        /// `| ` or two spaces, its process, and the brackets that close after it. A long one has `…`.
        pub text: String,
        /// How many ambients it stands in.
        pub depth: u32,
        /// The labels of the points that it offers.
        pub points: Vec<String>,
        /// Whether the last step launched it, or it took part in that step.
        pub touched: bool,
    }

    /// The reachable configurations of a small system, and a run's way through them.
    pub struct StateGraph {
        /// The initial one first.
        pub states: Vec<State>,
        /// The steps between them.
        pub transitions: Vec<Transition>,
        /// The position of the state that the run was in at its start, and after each of its steps.
        pub path: Vec<u32>,
    }

    /// The configurations that are one, but for their markers and their threads' numbers, once
    /// their calls of definitions are taken.
    pub struct State {
        /// For each thread, the labels of the points that it offers.
        pub threads: Vec<Vec<String>>,
        /// The ids of the steps of a short run to it.
        pub trace: Vec<String>,
        /// The ids of the steps that lead to it from where the run stands, if it is a next state.
        pub onward: Option<Vec<String>>,
        /// The positions of the threads that no run from here can move, but for those that the
        /// model's `assert no deadlock`, or a plain one, would let stay.
        pub stuck: Vec<u32>,
    }

    /// A step between two states.
    pub struct Transition {
        /// The position of the state before.
        pub from: u32,
        /// That of the state after.
        pub to: u32,
        /// The labels of its points.
        pub points: Vec<String>,
        /// The step in the model's words.
        pub text: String,
        /// A short name for it: the channel on which two threads meet, or else the prefix that is taken.
        pub action: String,
    }
}
