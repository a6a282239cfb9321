import { example } from "../../gallery.ts";
import { DETAILS } from "../../state/view.ts";
import type { Lesson } from "../lesson.ts";

const memory = example("shared-memory.pi").source;
const synchronous = example("synchronous.pi").source;

export const cooperation: Lesson = {
  id: "cooperation",
  name: "Two analyses that help each other",
  summary: "Names decide what is counted, and counts decide which names meet.",
  steps: [
    {
      text: "One analysis follows names, and the other counts threads. Names help counts: the environment at point 6 knows that the reader answers on a `cell`, the very one that it read, so the output is counted in the right class.",
      focus: ['.environment[data-points="6"]'],
      points: "6",
      link: { source: memory },
      view: { iterateTab: "environments", folds: new Map([[DETAILS, true]]) },
    },
    {
      text: "Here the counts' help is switched off. By names alone, the input at 3 could receive from 2 or from 6, since all three use `a`. So `u` may be `b` or `c`, and `u in {c}` is unknown.",
      focus: ['.environment[data-points="4"]', "[data-verdict=unknown]"],
      points: "2 3 6",
      link: { source: synchronous, options: { coalesced: false, searchBudget: 1000 } },
      view: { iterateTab: "environments" },
    },
    {
      text: "But point 3 comes after point 2. The table of `a` knows that they never hold a thread together: `x2 + x3` is at most 1.",
      focus: [".reasons"],
      points: "2 3",
      link: { source: synchronous },
      view: { why: 0 },
    },
    {
      text: "A step is split into cases, by which threads share a class. Step 3,2 needs both of its threads in one class of `a`, so the counts discard it. It never fires, `u` never receives `b`, and everything is proved.",
      focus: ['.abstract-step[data-points="3 2"]'],
      points: "2 3",
      link: { source: synchronous },
      view: { iterateTab: "steps", step: "3,2" },
    },
  ],
};
