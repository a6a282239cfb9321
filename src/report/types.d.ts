/**
 * How to read and analyse a model. Whatever is left out takes its default.
 */
export type Options = { 
/**
 * The notation to read. Default: recognise it.
 */
notation?: Notation, 
/**
 * Whether every free name is shared with any context, as by `public *;`. In JSON,
 * `"auto"` leaves that to the notation. Default: false.
 */
open?: boolean | "auto", 
/**
 * The definition to analyse. Default: the model's own system, else the likeliest definition.
 */
system?: string, 
/**
 * How much a restriction covers where no bracket says. Default: as the notation has it.
 */
scope?: Scope, 
/**
 * Values for the model's constants, by name. Default: those of its `const` lines.
 */
constants?: { [key in string]?: number }, 
/**
 * What would follow `partition by`, or `auto`. Default: the model's own line, else `auto`.
 */
partition?: string, 
/**
 * Default: `markers`.
 */
domain?: Domain, 
/**
 * Default: `product`.
 */
numeric?: Numeric, 
/**
 * Whether a case that the counts rule out is dropped by the environments too. Default: true.
 */
coalesced?: boolean, 
/**
 * Whether to widen at all. Default: true.
 */
widening?: boolean, 
/**
 * How many iterates are joined before widening starts. Default: 0.
 */
wideningDelay?: number, 
/**
 * The values that a widened bound stops at. Default: `[1]`.
 */
thresholds?: Array<number>, 
/**
 * Give up after this many iterates. Default: 50 without widening, otherwise no cap.
 */
maxIterates?: number, 
/**
 * How many configurations the search for a violating run may visit, for each assertion.
 * The nets' work is in proportion. Default: 100,000, and 1,000,000 if they can be packed.
 */
searchBudget?: number, 
/**
 * Whether the spotlight net and an exhaustive search may decide what the paper's analysis does
 * not. Default: true if the partition is `auto` and no setting of the analysis is changed.
 */
extraMethods?: boolean, 
/**
 * Whether to do without the tables: the other methods start at once, and the analysis is
 * abandoned when they have decided every assertion. Default: false.
 */
verdictsOnly?: boolean, 
/**
 * Whether `auto`, with nothing for the analysis to prove, shows the tables that bound the most
 * points and not the first. Default: false.
 */
fullestTables?: boolean, 
/**
 * Give up after this many milliseconds. Default: no limit.
 */
timeBudgetMs?: number, };

/**
 * A way of writing terms.
 */
export type Notation = "pitally" | "textbook" | "pifra" | "jamesbound" | "stargazer" | "mwb" | "pisa" | "ccs" | "pseuco" | "applied";

/**
 * How much a restriction covers where no bracket says: `νx.P`, `new x in P` and `P \ {a}`.
 */
export type Scope = "narrow" | "prefixes" | "wide";

/**
 * What the environment analysis remembers about names.
 */
export type Domain = "markers" | "labels";

/**
 * What the contents analysis remembers about counters.
 */
export type Numeric = "product" | "intervals" | "equalities";

/**
 * A range of the source.
 */
export type Span = { 
/**
 * The offset of its start, in UTF-16 code units, as JavaScript counts.
 */
start: number, 
/**
 * The offset just past its end.
 */
end: number, 
/**
 * The line of its start, from 1.
 */
line: number, 
/**
 * The column of its start, from 1, in characters.
 */
column: number, };

/**
 * How much a diagnostic matters.
 */
export type Severity = "error" | "warning" | "notice";

/**
 * Something said about a place in the source.
 */
export type Diagnostic = { 
/**
 * How much it matters.
 */
severity: Severity, 
/**
 * The cause.
 */
message: string, 
/**
 * The place. Empty and at the start if the cause is in an option or a link.
 */
span: Span, 
/**
 * What to try.
 */
help: string | null, 
/**
 * A second place that explains the first.
 */
related: Related | null, };

/**
 * The second place of a diagnostic.
 */
export type Related = { 
/**
 * What stands there.
 */
message: string, 
/**
 * The place.
 */
span: Span, };

/**
 * The calculus of a model.
 */
export type Calculus = "pi" | "ambients" | "dpi" | "bioambients";

/**
 * A program point.
 */
export type Point = { 
/**
 * Its label. `5@3` is point 5 of a definition, unfolded into a choice at call 3.
 * `5@i=2` is the copy of point 5 in which `i` is 2.
 */
label: string, 
/**
 * Its action as the user wrote it, without label or continuation.
 */
text: string, 
/**
 * Where it stands.
 */
span: Span, };

/**
 * The result of checking a model.
 */
export type Report = { 
/**
 * The version of this shape: 1.
 */
version: number, 
/**
 * The calculus of the model.
 */
calculus: Calculus, 
/**
 * The notation that was read.
 */
notation: Notation, 
/**
 * What else was decided in reading the text.
 */
reading: Reading, 
/**
 * Whether the system runs beside any context, by a `public` line or the option `open`.
 */
open: boolean, 
/**
 * Whether it is closed, and waits on a free name in vain. The option `open` would change that.
 */
stalls: boolean, 
/**
 * Warnings and notices.
 */
diagnostics: Array<Diagnostic>, 
/**
 * The verdicts, in source order.
 */
assertions: Array<AssertionReport>, 
/**
 * The partition of the tables and iterates, never `auto`. It is a valid `partition` option.
 */
partition: string, 
/**
 * How the iteration under that partition ended.
 */
outcome: Outcome, 
/**
 * The same as a sentence, which names the cap if one was reached.
 */
outcomeText: string, 
/**
 * Whether the time budget cut any of the work short.
 */
outOfTime: boolean, 
/**
 * Whether this is the report of a preview, whose tables may still change.
 */
preview: boolean, 
/**
 * How many iterates there are. Iterate 0 is ⊥ and iterate 1 the initial configuration.
 */
iterates: number, 
/**
 * The iterates in which widening moved a bound.
 */
widenings: Array<number>, 
/**
 * The program points, in source order.
 */
points: Array<Point>, 
/**
 * The invariant of each class. Empty unless the outcome is `fixpoint`.
 */
classes: Array<ClassTable>, 
/**
 * The invariant of each reachable point. Empty unless the outcome is `fixpoint`.
 */
environments: Array<Environment>, 
/**
 * What was found, if the model has no assertion: kind by kind, and in each the best first.
 */
findings: Array<Finding>, };

/**
 * How an iteration ended. Only at a `fixpoint` do the tables prove anything.
 */
export type Outcome = "fixpoint" | "outOfIterates" | "outOfTime" | "tooManySteps" | "unconfirmed" | "tooLarge" | "abandoned";

/**
 * What is known of an assertion.
 */
export type Verdict = "proved" | "violated" | "unknown";

/**
 * An assertion and its verdict.
 */
export type AssertionReport = { 
/**
 * The assertion as written, from `assert` up to the `;`, or an `expect` with its fact.
 */
text: string, 
/**
 * Where it stands.
 */
span: Span, 
/**
 * What is known of it.
 */
verdict: Verdict, 
/**
 * One sentence: what proved it, what breaks it, or what was established instead.
 */
summary: string, 
/**
 * If the paper's analysis proved it, the partition that did.
 */
partition: string | null, 
/**
 * If a proof decided it, the few constraints that the proof rests on.
 */
reasons: Array<Reason>, 
/**
 * If a run decided it, its steps: none, if the initial configuration does.
 */
run: Array<Step> | null, 
/**
 * If that run leaves threads stuck, who waits for whom.
 */
deadlock: Deadlock | null, 
/**
 * If a violating run was looked for, how far the search went.
 */
search: Search | null, 
/**
 * If unknown, what to try.
 */
advice: Array<string>, 
/**
 * Unless it is unknown, what decided it.
 */
method: Method | null, 
/**
 * One sentence: what the paper's analysis gives on its own.
 */
analysis: string, 
/**
 * If nets proved it, the first few of them.
 */
nets: Array<NetProof>, 
/**
 * If unknown, its cause: at most one.
 */
losses: Array<Loss>, 
/**
 * If unknown, the `advice` that is a change of the options.
 */
remedies: Array<Remedy>, 
/**
 * Why the verdict may not answer the question that was meant. Usually empty.
 */
caveats: Array<Caveat>, 
/**
 * If unknown, the largest scope that was searched in full: no run decides the assertion
 * with at most so many copies of each replication, and names from each restriction.
 */
exhaustedScope: number | null, };

/**
 * The kind of a caveat.
 */
export type CaveatKind = "reading" | "vacuous" | "cryptography";

/**
 * A doubt that a verdict carries: "proved, but…".
 */
export type Caveat = { 
/**
 * Its kind.
 */
kind: CaveatKind, 
/**
 * The doubt, as a sentence.
 */
text: string, 
/**
 * The place that gives rise to it.
 */
span: Span, };

/**
 * A constraint that a proof uses.
 */
export type Reason = { 
/**
 * The class whose table holds it, if any does.
 */
class: string | null, 
/**
 * The constraint.
 */
constraint: Constraint, };

/**
 * The extent of a search for a violating run.
 */
export type Search = { 
/**
 * How many configurations it visited.
 */
configurations: number, 
/**
 * No run of fewer steps than this breaks the assertion.
 */
depth: number, 
/**
 * Whether it visited every reachable configuration.
 */
exhaustive: boolean, };

/**
 * The kind of a finding.
 */
export type FindingKind = "bound" | "exclusion" | "dead" | "origin" | "deadlock" | "ending";

/**
 * A fact that the analysis found without being asked.
 */
export type Finding = { 
/**
 * Its kind.
 */
kind: FindingKind, 
/**
 * The fact, as a sentence.
 */
text: string, 
/**
 * The labels of the points that it speaks of.
 */
points: Array<string>, 
/**
 * The assertion that states it, without its `;`, if one does. It is proved.
 */
assertion: string | null, 
/**
 * The run that shows it, if one does.
 */
run: Array<Step> | null, 
/**
 * If that run leaves threads stuck, who waits for whom.
 */
deadlock: Deadlock | null, };

/**
 * What long work is doing.
 */
export type Phase = "iterating" | "searching" | "solving";

/**
 * A sign of life from long work, given about ten times a second.
 */
export type Progress = { 
/**
 * What is being done.
 */
phase: Phase, 
/**
 * The partition being tried, or the assertion being searched.
 */
subject: string, 
/**
 * How much is done.
 */
done: number, 
/**
 * The most there can be to do, if that is known.
 */
total: number | null, 
/**
 * The verdicts that have come since the last sign of life. Only the report has their caveats.
 */
decided: Array<Decided>, };

/**
 * A verdict that comes while other work goes on.
 */
export type Decided = { 
/**
 * The position of the assertion, from 0.
 */
assertion: number, 
/**
 * The assertion as it is written.
 */
text: string, 
/**
 * `proved` or `violated`.
 */
verdict: Verdict, };

/**
 * What decided an assertion.
 */
export type Method = "analysis" | "linear" | "forward" | "backward" | "exhaustive" | "search" | "plan" | "lemmas" | "implication";

/**
 * A proof on one spotlight net. Its weighted sum or patterns are among the assertion's `reasons`.
 */
export type NetProof = { 
/**
 * `linear`, `forward` or `backward`.
 */
method: Method, 
/**
 * A few sentences: what is in the spotlight, and why the proof works.
 */
text: string, 
/**
 * The places that the `reasons` and the `states` speak of.
 */
places: Array<NetPlace>, 
/**
 * The sum that the assertion bounds, as the net counts it.
 */
sum: string, 
/**
 * For `forward`, if a few suffice: facts of every state that no step can break while they
 * and the assertion hold, and under which no step breaks the assertion.
 */
facts: Array<string>, 
/**
 * What each column of the `states` is called.
 */
headings: Array<string>, 
/**
 * For `forward`, the first 200 states, from the start onwards.
 */
states: Array<NetState>, 
/**
 * How many states there are in all.
 */
stateCount: number, };

/**
 * The threads at one point that hold the same names, as far as the net can tell.
 */
export type NetPlace = { 
/**
 * Unique, and without spaces: `x3`, or `x3(c=a)` if point 3 has several places.
 */
name: string, 
/**
 * What the model calls it: its label if that is a word, else its definition or its action.
 */
title: string, 
/**
 * What stands there.
 */
text: string, 
/**
 * The labels of its points.
 */
points: Array<string>, };

/**
 * One state of a net.
 */
export type NetState = { 
/**
 * The names of the places that hold a thread, once for each. A thread and what it becomes
 * stay in one column, and every state has the same columns.
 */
columns: Array<Array<string>>, 
/**
 * The most that the sum is there, in decimal.
 */
most: string, };

/**
 * A place where precision was lost, or a budget that ended.
 */
export type Loss = { 
/**
 * What happened, as a sentence.
 */
text: string, 
/**
 * Its place in the source, if it has one.
 */
span: Span | null, 
/**
 * The labels of the points that it speaks of.
 */
points: Array<string>, };

/**
 * A change of the options that can decide an assertion.
 */
export type Remedy = { 
/**
 * A few words for a button.
 */
label: string, 
/**
 * The advice, as a sentence.
 */
text: string, 
/**
 * The options to set. The others stay as they are.
 */
options: Options, };

/**
 * What checking a certificate showed of one assertion.
 */
export type Audit = { 
/**
 * The assertion as written.
 */
text: string, 
/**
 * Why the certificate does not prove it. `None` if it does.
 */
fault: string | null, };

/**
 * How threads are stuck.
 */
export type DeadlockKind = "wholeSystem" | "cycle" | "leftWaiting";

/**
 * Who waits for whom.
 */
export type Deadlock = { 
/**
 * Its kind.
 */
kind: DeadlockKind, 
/**
 * What has happened, in a sentence or two.
 */
text: string, 
/**
 * The first stuck threads. Those of a cycle come first, each waiting for the next.
 */
threads: Array<StuckThread>, 
/**
 * How many threads the cycle has, or 0 if there is none.
 */
cycle: number, 
/**
 * How many stuck threads are left out.
 */
omitted: number, 
/**
 * If threads are only left waiting, the assertion that excuses them, without its `;`.
 */
except: string | null, };

/**
 * A thread that no run can move.
 */
export type StuckThread = { 
/**
 * Its number in the run.
 */
id: number, 
/**
 * The definition that its code stands in, if any.
 */
definition: string | null, 
/**
 * One for each branch of its choice.
 */
waits: Array<Wait>, 
/**
 * The names on which other stuck threads wait for it.
 */
holds: Array<string>, 
/**
 * The same as a sentence.
 */
text: string, };

/**
 * What a stuck thread waits for.
 */
export type Wait = { 
/**
 * The label of its point.
 */
point: string, 
/**
 * The name that it acts on, if any.
 */
name: string | null, 
/**
 * What it waits to do, such as "receive on fork#2".
 */
action: string, 
/**
 * The stuck thread that would answer it if that could move.
 */
holder: number | null, };

/**
 * A range of counts.
 */
export type Bounds = { 
/**
 * The least count.
 */
low: number, 
/**
 * The greatest count, or none for +∞.
 */
high: number | null, };

/**
 * What a counter counts.
 */
export type CounterKind = "threads" | "steps" | "happened" | "born";

/**
 * One counter of a class.
 */
export type Row = { 
/**
 * Its name, unique in the class: `x2`, `x2:cell`, `y1,13`, `z1,13`, `y4,*` or `born`.
 */
counter: string, 
/**
 * What it counts.
 */
kind: CounterKind, 
/**
 * The labels of its point, or of its step's points.
 */
points: Array<string>, 
/**
 * Its interval in the iterate, tightened by the equalities.
 */
bounds: Bounds, 
/**
 * Its interval in the iterate before, if that differs.
 */
before: Bounds | null, 
/**
 * Set if widening moved one of its bounds in this iterate.
 */
widening: Widening | null, 
/**
 * In the fixpoint, the assertion that states its upper bound, if there is one.
 */
assertion: string | null, 
/**
 * Among a report's `classes`, a lower upper bound that is known from elsewhere.
 */
tighter: Tighter | null, };

/**
 * How widening moved an interval. These are the stored values, before any tightening.
 */
export type Widening = { 
/**
 * The interval in the iterate before.
 */
old: Bounds, 
/**
 * That, joined with the results of the steps.
 */
joined: Bounds, 
/**
 * What widening made of the two.
 */
widened: Bounds, };

/**
 * A bound on a counter that its own table does not show.
 */
export type Tighter = { 
/**
 * The greatest count.
 */
high: number, 
/**
 * The position, from 0, of the proved assertion that implies it, if one does.
 */
assertion: number | null, 
/**
 * Otherwise, the partition whose tables imply it.
 */
partition: string | null, };

/**
 * A constraint, for people.
 */
export type Constraint = { 
/**
 * The formula, such as `x2 + x6 + x10 = y1,13`. Its tokens are separated by spaces, and
 * a multiple is written `2·x3`.
 */
text: string, 
/**
 * The same, as a sentence.
 */
sentence: string, 
/**
 * The counters that it mentions.
 */
counters: Array<string>, 
/**
 * The labels of the points that it mentions.
 */
points: Array<string>, 
/**
 * Whether the iterate before lacked it.
 */
changed: boolean, 
/**
 * For an equality of the fixpoint's tables, the assertion that states it, if there is one.
 */
assertion: string | null, };

/**
 * The contents of an abstract class.
 */
export type ClassTable = { 
/**
 * Its name, unique under the partition: `cell`, `instance of lock`, `10 in 8`.
 */
name: string, 
/**
 * What people call it: its name, but `p in client` for the ambient class `10 in 8`.
 */
title: string, 
/**
 * Which threads one such class gathers, as a phrase.
 */
description: string, 
/**
 * Whether it only serves the encoding of a replication.
 */
auxiliary: boolean, 
/**
 * Whether it differs from the iterate before.
 */
changed: boolean, 
/**
 * Its counters, thread counters first. Every counter not listed is 0.
 */
rows: Array<Row>, 
/**
 * The affine equalities between them.
 */
equalities: Array<Constraint>, 
/**
 * Whether the iterate before had no such class.
 */
first: boolean, 
/**
 * The equalities of the iterate before that are not among these.
 */
former: Array<Constraint>, };

/**
 * The names that a variable may hold.
 */
export type Binding = { 
/**
 * The variable.
 */
variable: string, 
/**
 * The restrictions that may have created them.
 */
restrictions: Array<string>, };

/**
 * What is known of the threads at a program point.
 */
export type Environment = { 
/**
 * The label of the point.
 */
point: string, 
/**
 * Its variables.
 */
bindings: Array<Binding>, 
/**
 * Equalities and disequalities between names, such as `c = c''`, and facts that hold of them.
 */
relations: Array<string>, 
/**
 * Equalities between markers, such as `marker(r) = tail(marker(l'))`.
 */
markers: Array<string>, 
/**
 * What is known of the letters of each marker that is not empty.
 */
words: Array<MarkerWord>, 
/**
 * Whether it differs from the iterate before.
 */
changed: boolean, 
/**
 * What it was in the iterate before, if that differs and reached the point.
 */
before: Environment | null, };

/**
 * One element of the widened iteration.
 */
export type Iterate = { 
/**
 * Its number, from 0.
 */
index: number, 
/**
 * Whether it is the confirmed fixpoint. No other iterate is an invariant.
 */
fixpoint: boolean, 
/**
 * The classes that exist in it.
 */
classes: Array<ClassTable>, 
/**
 * The points that it reaches.
 */
environments: Array<Environment>, 
/**
 * In an open system, the restrictions whose names the context may know. `ext` is its own.
 */
known: Array<string> | null, 
/**
 * The steps that were tried on the iterate before. One whose inputs had not changed
 * since it was last tried is left out, but for the fixpoint, which lists them all.
 */
steps: Array<AbstractStep>, };

/**
 * An abstract step, and what it added to an iterate.
 */
export type AbstractStep = { 
/**
 * Its number, the same in every iterate.
 */
id: number, 
/**
 * The labels of its points.
 */
points: Array<string>, 
/**
 * The step in the model's words.
 */
text: string, 
/**
 * Whether any of its cases survived.
 */
fired: boolean, 
/**
 * The classes that it enlarged.
 */
classes: Array<string>, 
/**
 * The points whose environments it enlarged.
 */
environments: Array<string>, };

/**
 * What became of a case.
 */
export type Fate = "kept" | "environments" | "contents";

/**
 * One case (∼, A) of a step, seen from one class: which threads share it, and which it is.
 */
export type Case = { 
/**
 * The abstract class.
 */
class: string, 
/**
 * The threads in it, as the names of their counters.
 */
threads: Array<string>, 
/**
 * The labels of their points.
 */
points: Array<string>, 
/**
 * What became of the case.
 */
fate: Fate, 
/**
 * Why it was discarded, or what it does to the class, as a sentence.
 */
explanation: string, };

/**
 * A concrete step.
 */
export type Step = { 
/**
 * What `fire` takes and links store: each thread's number and point, as in `3:12' 2:12`.
 * What the context sends follows as `=0,4`: positions among the names that it knows.
 */
id: string, 
/**
 * The numbers of its threads.
 */
threads: Array<number>, 
/**
 * The labels of its points.
 */
points: Array<string>, 
/**
 * The step in the model's words.
 */
text: string, 
/**
 * What a message sequence chart shows of it, if anything.
 */
event: Event | null, };

/**
 * A message that passes, or a fact.
 */
export type Event = { 
/**
 * Which of them.
 */
kind: EventKind, 
/**
 * The message with its channel, or the fact, in the short forms of its names.
 */
text: string, 
/**
 * The receiver and the sender, leaving out the context, or the one that states the fact.
 */
actors: Array<Actor>, };

/**
 * What happens in an event.
 */
export type EventKind = "sent" | "given" | "taken" | "fact";

/**
 * A thread with all that it becomes. A resource starts a new one for each message.
 */
export type Actor = { 
/**
 * Its number, the same throughout a run.
 */
id: number, 
/**
 * A few words: the first name that it was given for its own, and where it started.
 */
title: string, };

/**
 * One way to go on with a message of the context.
 */
export type Offer = { 
/**
 * If it is `complete`, the `id` of a step. Otherwise, what to ask `offers` next.
 */
id: string, 
/**
 * The input to feed, or the name to give next.
 */
text: string, 
/**
 * Whether the message is then whole.
 */
complete: boolean, };

/**
 * A variable and the stamped name that it holds.
 */
export type Value = { 
/**
 * The variable.
 */
variable: string, 
/**
 * The restriction that created the name.
 */
restriction: string, 
/**
 * The marker of the thread that created it.
 */
marker: string, 
/**
 * A short form that is unique in the run: `cell#2` is the second name of `(new cell)`.
 */
name: string, };

/**
 * A thread. In the ambient calculus, an ambient is one too.
 */
export type Thread = { 
/**
 * Its number, from 1 in order of launch. It stays the same for the thread's life.
 */
id: number, 
/**
 * The labels of the points that it offers: one, unless it is a choice.
 */
points: Array<string>, 
/**
 * Its marker, newest letter first: `12''.12`, or `ε`. Past 12 letters it ends in `…`.
 */
marker: string, 
/**
 * Its environment.
 */
environment: Array<Value>, 
/**
 * The number of the ambient that it stands in, if any.
 */
parent: number | null, 
/**
 * In D-π, the short form of its place.
 */
place: string | null, 
/**
 * If it is an ambient, the short form of its name, or its label if it has none.
 */
ambient: string | null, 
/**
 * The short forms of the names that it is ready to send on.
 */
sends: Array<string>, 
/**
 * Those that it is ready to receive on.
 */
receives: Array<string>, 
/**
 * Whether it only serves the encoding of a replication.
 */
auxiliary: boolean, 
/**
 * Whether the last step launched it, or it took part in that step.
 */
touched: boolean, };

/**
 * The value of a counter in a concrete class.
 */
export type Count = { 
/**
 * The counter, named as in the class's table.
 */
counter: string, 
/**
 * Its value.
 */
value: number, };

/**
 * A concrete class, measured against an iterate.
 */
export type ConcreteClass = { 
/**
 * Its name, unique in the run and the same from step to step.
 */
name: string, 
/**
 * The name of its abstract class.
 */
class: string, 
/**
 * The numbers of its threads. Under `holder` a thread is in several classes.
 */
threads: Array<number>, 
/**
 * Its counters that are not 0.
 */
counts: Array<Count>, 
/**
 * Whether the iterate allows these counts.
 */
inside: boolean, 
/**
 * The counters that are out of their bounds, and the equalities that fail.
 */
broken: Array<string>, };

/**
 * Where a run stands.
 */
export type Configuration = { 
/**
 * The steps taken so far.
 */
trace: Array<Step>, 
/**
 * The threads.
 */
threads: Array<Thread>, 
/**
 * The classes that exist, oldest first.
 */
classes: Array<ConcreteClass>, 
/**
 * In an open system, the short forms of what the context knows, oldest first.
 */
known: Array<string> | null, 
/**
 * The facts that were assumed or follow, up to 500.
 */
facts: Array<string>, 
/**
 * The first 200 steps that can be taken, with 6 messages of the context for each input.
 */
enabled: Array<Step>, 
/**
 * How many such steps can be taken, counting up to 100,000.
 */
enabledCount: number, 
/**
 * The positions, among the model's assertions, of those that are false here.
 */
violated: Array<number>, };

/**
 * The labels and names of a text, for an editor.
 */
export type Outline = { 
/**
 * Each prefix, replication, call and ambient, in source order.
 */
labels: Array<Label>, 
/**
 * Each restriction, parameter and free name.
 */
binders: Array<Binder>, 
/**
 * The labels that the assertions and the partition line name, whether or not they exist.
 */
mentions: Array<Mention>, 
/**
 * Those of the `const` lines, in source order.
 */
constants: Array<Constant>, };

/**
 * A piece of text that has a label.
 */
export type Label = { 
/**
 * The label.
 */
label: string, 
/**
 * The text, without its continuation.
 */
span: Span, 
/**
 * False if the label was missing, and numbered in reading order.
 */
written: boolean, 
/**
 * The definition that it stands in, if any.
 */
definition: string | null, 
/**
 * The definition that it calls, if it is a call.
 */
calls: string | null, };

/**
 * A place that binds a name or a variable. For a free name, one of its uses.
 */
export type Binder = { 
/**
 * Its spelling.
 */
name: string, 
/**
 * Where it stands.
 */
span: Span, 
/**
 * What classes and environments call it, unless it is a parameter.
 */
restriction: string | null, 
/**
 * Whether it is a free name.
 */
free: boolean, 
/**
 * The labels of the points whose threads hold it.
 */
points: Array<string>, };

/**
 * A point, as an assertion or the partition line names it.
 */
export type Mention = { 
/**
 * The label, or else the definition or the action.
 */
label: string, 
/**
 * Where it is named.
 */
span: Span, 
/**
 * The labels of the points that it covers: none, if it names nothing.
 */
points: Array<string>, };

/**
 * A number that has a name.
 */
export type Constant = { 
/**
 * Its name.
 */
name: string, 
/**
 * Where that is defined.
 */
span: Span, 
/**
 * The value in use.
 */
value: number, 
/**
 * The value that the text gives it, which the option `constants` may replace.
 */
written: number, };

/**
 * The letters that a marker may have.
 */
export type MarkerWord = { 
/**
 * The marker, such as `marker(add)`.
 */
marker: string, 
/**
 * For each position, newest first, the labels that may stand there. `ε` is its end.
 */
letters: Array<Array<string>>, 
/**
 * Whether it is known to have no more.
 */
ends: boolean, };

/**
 * A class, in an iterate that changed it.
 */
export type Version = { 
/**
 * The number of the iterate.
 */
iterate: number, 
/**
 * The class there.
 */
table: ClassTable, };

/**
 * One case (∼, A) of a step, whole. Only those that the environments allow are listed.
 */
export type WholeCase = { 
/**
 * The classes of ∼, each with what A gives it.
 */
classes: Array<CaseClass>, 
/**
 * What became of the case.
 */
fate: Fate, 
/**
 * Why it was discarded, or what is left open in it, as a sentence. It may be empty.
 */
explanation: string, };

/**
 * The threads of a step that share one class.
 */
export type CaseClass = { 
/**
 * The abstract class.
 */
class: string, 
/**
 * The threads that take the step, as the names of their counters.
 */
used: Array<string>, 
/**
 * Those that it launches.
 */
launched: Array<string>, 
/**
 * The labels of their points.
 */
points: Array<string>, };

/**
 * What pitally decided for itself in reading a text.
 */
export type Reading = { 
/**
 * The definition that is run, unless the text has a system and that is.
 */
system: string | null, 
/**
 * Where another reading is a different system, in source order. What an option settles is not listed.
 */
choices: Array<ReadingChoice>, };

/**
 * What a choice is about.
 */
export type ChoiceKind = "notation" | "scope" | "system" | "form";

/**
 * A place where the text could be read as a different system.
 */
export type ReadingChoice = { 
/**
 * What it is about.
 */
kind: ChoiceKind, 
/**
 * What was chosen, as a clause.
 */
text: string, 
/**
 * The first place that it applies to.
 */
span: Span, 
/**
 * How to write the text so that it has one reading.
 */
advice: string | null, 
/**
 * The other readings that options select.
 */
alternatives: Array<Alternative>, };

/**
 * Another reading.
 */
export type Alternative = { 
/**
 * A few words for a button.
 */
label: string, 
/**
 * The options to set. The others stay as they are.
 */
options: Options, };

/**
 * A text in pitally's own notation.
 */
export type Rewriting = { 
/**
 * The new text.
 */
text: string, 
/**
 * Each prefix, restriction, guard, call, definition's name and assertion, in the order of the new text.
 */
pairs: Array<SpanPair>, };

/**
 * One piece of a model, in two texts. Pieces that a reading adds are in no pair.
 */
export type SpanPair = { 
/**
 * Where it stands in the source.
 */
original: Span, 
/**
 * Where it stands in the new text.
 */
rewritten: Span, };

/**
 * A configuration as a term in the model's notation, with the short forms of its names.
 */
export type Term = { 
/**
 * The restriction of the names that the threads hold, the first 60 of them. It may be empty.
 */
restrictions: string, 
/**
 * The first 500 threads, in parallel under that restriction.
 */
lines: Array<TermLine>, 
/**
 * How many threads are left out.
 */
omitted: number, };

/**
 * One thread of a term.
 */
export type TermLine = { 
/**
 * `| ` or two spaces, its process, and the brackets that close after it. A long one has `…`.
 */
text: string, 
/**
 * How many ambients it stands in.
 */
depth: number, 
/**
 * The labels of the points that it offers.
 */
points: Array<string>, 
/**
 * Whether the last step launched it, or it took part in that step.
 */
touched: boolean, };

/**
 * The reachable configurations of a small system, and a run's way through them.
 */
export type StateGraph = { 
/**
 * The initial one first.
 */
states: Array<State>, 
/**
 * The steps between them.
 */
transitions: Array<Transition>, 
/**
 * The position of the state that the run was in at its start, and after each of its steps.
 */
path: Array<number>, };

/**
 * The configurations that are one, but for their markers and their threads' numbers, once
 * their calls of definitions are taken.
 */
export type State = { 
/**
 * For each thread, the labels of the points that it offers.
 */
threads: Array<Array<string>>, 
/**
 * The ids of the steps of a short run to it.
 */
trace: Array<string>, 
/**
 * The ids of the steps that lead to it from where the run stands, if it is a next state.
 */
onward: Array<string> | null, 
/**
 * The positions of the threads that no run from here can move, but for those that the
 * model's `assert no deadlock`, or a plain one, would let stay.
 */
stuck: Array<number>, };

/**
 * A step between two states.
 */
export type Transition = { 
/**
 * The position of the state before.
 */
from: number, 
/**
 * That of the state after.
 */
to: number, 
/**
 * The labels of its points.
 */
points: Array<string>, 
/**
 * The step in the model's words.
 */
text: string, 
/**
 * A short name for it: the channel on which two threads meet, or else the prefix that is taken.
 */
action: string, };
