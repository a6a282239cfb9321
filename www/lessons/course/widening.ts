import { example } from "../../gallery.ts";
import { type Lesson, row } from "../lesson.ts";

const semaphore = example("semaphore.pi").source;

const TOKEN_RETURNED = ["2:1' 1:1", "6:4 4:2"];

export const widening: Lesson = {
  id: "widening",
  name: "Widening",
  summary: "How finitely many iterates cover runs of any length.",
  steps: [
    {
      text: "The analysis starts from the initial configuration and adds, round by round, what one more step could lead to. Iterate 2 knows only new semaphores. This trace has gone a step further, so it is outside.",
      focus: ['.class[data-class="a"] .count.broken', ".stepper", ".trace .standing"],
      link: { source: semaphore, iterate: 2, trace: TOKEN_RETURNED },
    },
    {
      text: "One round later the bounds have grown, and the same trace is inside. But a longer one could still leave: an iterate promises nothing until it stops growing.",
      focus: ['.class[data-class="a"]', ".trace .standing"],
      link: { source: semaphore, iterate: 3, trace: TOKEN_RETURNED },
    },
    {
      text: "Left alone, it never stops. With widening off, `y4,5`, the number of times a returned token was taken again, grows with every round. The cap on iterates is reached, and nothing is proved.",
      focus: [".plot"],
      link: {
        source: semaphore,
        options: { widening: false, maxIterates: 12, searchBudget: 1000 },
      },
      view: { plot: { className: "a", counter: "y4,5" } },
    },
    {
      text: "Widening, ∇, guesses instead: a bound that grows past the threshold 1 jumps to ∞. Here that happens to `x5`, and the equalities bring it back to 2.",
      focus: [".widening", row("a", "x5")],
      points: "5",
      link: { source: semaphore, iterate: 4 },
    },
    {
      text: "Soon no step adds anything: this is the fixpoint. The overview shows the whole way there. `y4,5` is unbounded, as it really is, and there are never more than two tokens. Try as many random steps as you like: the trace stays inside.",
      focus: ['.overview [data-class="a"]', ".trace header .joined"],
      link: { source: semaphore, trace: TOKEN_RETURNED },
      view: { iterateTab: "overview" },
    },
  ],
};
