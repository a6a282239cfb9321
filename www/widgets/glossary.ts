/** A short explanation of each symbol and word of the page. */
export const GLOSSARY = {
  "program point":
    "One action of the model, such as an input or an output, named by its label. A thread stands at the action that it will do next.",
  class:
    "The threads that belong together, for instance those that act on the same channel. A run may create any number of classes. One table describes all those whose name comes from the same restriction, each taken by itself.",
  partition:
    "The rule that puts threads into classes: by the channel they act on, by the instance that created that channel, by every name they hold, or all together. Ambients are sorted by where they stand. It changes what can be proved, never what an assertion means.",
  x: "x with a label counts the threads of one class that stand at that program point. With a variable as well, it counts those that hold the class's name in that variable.",
  y: "y with two labels counts how often the step between those program points has touched the class: it used one of its threads, or started one.",
  z: "z is 1 if the step has ever touched the class, and 0 otherwise. It is y, cut off at 1.",
  born: "born is 1 once the class's name has been created, and 0 before. A table covers names still to come, which is why its lower bounds are 0. Assertions are checked with born = 1.",
  iterate:
    "One round of the analysis. Iterate 0 allows nothing (⊥) and iterate 1 the initial configuration. Each later one adds what one more step could lead to.",
  fixpoint:
    "The analysis works in rounds, called iterates. A fixpoint is one to which no step adds anything. Every run, however long, stays inside it. Earlier iterates promise nothing.",
  "∇": "Widening. A bound that grows could grow for ever, so it jumps to the next threshold or to ∞. That makes the iteration end. The equalities often bring the bound back.",
  marker:
    "The history that tells copies of a thread apart. A copy's marker is the label of the output that asked for it, followed by that output's marker. ε is the empty history. A name is stamped with the marker of the thread that created it.",
  environment:
    "The names that a thread's variables hold. The analysis keeps, for each program point, which restrictions they may come from and which are equal.",
  context:
    "Whatever runs beside an open system. It starts with the public names, invents others (ext), takes any output and feeds any input on a name that it knows, and opens the seals that it has the key for.",
  case: "One way in which the threads of a step may share classes, written (∼, A) in the paper. The environments discard the cases that names rule out, and the counts those that need threads which are never there together.",
  ambient:
    "A named place, n[…], that holds threads and other ambients, and can move with all that it holds.",
  assertion:
    "A claim about every run, written after the word assert. It is proved if it always holds, violated if a run breaks it, and unknown if neither was shown. Unknown does not mean false.",
  bounds:
    "The least and the greatest value that a counter may have: [0, 2] is 0, 1 or 2, and [0, ∞) is any number. The real counts may be fewer, never more.",
  caveat:
    "A reason why a verdict may not be about the system that you meant. The verdict then says “but”.",
  certificate:
    "A file that holds a proof, which a small checker can confirm without analysing the model again.",
  channel:
    "A name on which threads send and receive. The partition of that name gives each channel a class.",
  "closed system": "One that runs alone. Nothing answers on its free names.",
  "coalesced product":
    "The two analyses work as one: a case that the counts rule out adds nothing to the environments either.",
  configuration:
    "All the threads of a system at one moment of a run. The state graph takes those that differ only in their markers for one state.",
  counter: "A number that each class keeps: x, y, z or born.",
  deadlock:
    "A configuration in which some thread is stuck. The whole system may stand still, a few threads may wait for each other, or one may be left with nobody to answer it. Servers and unread messages do not count.",
  equality:
    "A linear equation that the counters of a class always satisfy, such as x1 + x2 = born. It often bounds a counter that widening sent to ∞.",
  "extra methods":
    "Two ways to a proof beside the paper's analysis: a Petri net made from the model, and a search through every configuration of a finite system. They are on while the settings are the default ones.",
  fact: "In a protocol, a statement about names that one thread assumes and another expects. Under Verdicts, something that was proved without being asked.",
  "free name": "A name that no restriction and no input binds.",
  "history counter": "y or z: a counter of past steps rather than of threads.",
  holds:
    "In a deadlock, a thread holds a name if another waits on that name, and this one would answer there if only it could move.",
  holder: "The partition that counts a thread in the class of each name that it holds.",
  instance: "The partition in which the names that were created together share a class.",
  join: "The least bounds that cover both the iterate before and what one more step can make of it.",
  key: "What decides a thread's class: under the partition by channel, the name that it acts on. In a protocol, the name that locks a seal.",
  label:
    "The name of a program point. Write one after ^, or let the page number the points in reading order.",
  lemma:
    "One part of a proof that there is no deadlock. It says why one kind of thread can always come to move, and may rely on the lemmas before it.",
  net: "A Petri net that counts the threads at each program point. The spotlight net follows the names of one instance exactly, marked ★, and merges all the others.",
  notation: "A way of writing terms: pitally's own, a textbook's, or another tool's.",
  "open system": "One that runs beside any context, which may use its free or public names.",
  pattern: "In a proof on a net, a combination of threads that no run ever holds.",
  reachable:
    "What some run leads to. A run proves that something is reachable, and a proof that there is no such run violates the claim.",
  reading:
    "The system that pitally took your text to mean. Where the text could mean another, “Read as…” offers that too.",
  replication:
    "*P, which can start any number of copies of P. The analysis encodes it as a loop on a private channel, rec, with three program points.",
  restriction:
    "(new a), which creates a name that nobody else has. In a run, a#2 is the second name that it created.",
  seal: "A message locked with a key, as {m}k. Only a thread that has the right key can open it.",
  "search budget":
    "How many configurations the search for a violating run may visit, for each assertion.",
  scope: "The part of a term in which a restriction's name is known.",
  seed: "The number that decides the random steps. The same seed gives the same run.",
  step: "One thing that the system does, such as an output meeting an input, or an ambient moving. It is named by the labels of the points that take part.",
  stuck:
    "A thread is stuck if no run from here has a step that it takes part in. One that merely has to wait its turn is not.",
  thread: "One part of a system that runs beside the others, as each side of | does.",
  threshold:
    "A value at which a widened bound stops short of ∞. A bound that grows jumps to the next threshold, or to ∞ if there is none. Settings has the list.",
  tightened:
    "The bound that the equalities and the other bounds leave, once widening has moved it.",
  trace:
    "The one run on show, which you can extend step by step. It is inside an iterate if that allows all its counts, and outside if not.",
  "weighted sum":
    "In a proof on a net, a sum of thread counts that no step raises. So it never passes its value at the start.",
  "widening delay": "How many iterates are only joined, before widening starts.",
  "⊥": "Bottom: the iterate that allows nothing.",
  ε: "The empty marker, which the threads have that were there from the start.",
};
