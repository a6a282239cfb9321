import { example } from "../../gallery.ts";
import type { Lesson } from "../lesson.ts";

const memory = example("shared-memory.pi").source;
const peterson = example("peterson.pi").source;
const swapped = example("swapped-peterson.pi").source;

export const unknown: Lesson = {
  id: "unknown",
  name: "What to do about unknown",
  summary: "Another partition, another method, or a run that shows it false.",
  steps: [
    {
      text: "`unknown` is not `false`: the analysis lost something that the proof needs. Here all threads are counted in one class, so one cell cannot be told from another. The page has already tried the other partitions. Press its advice.",
      focus: [".remedy", "[data-verdict=unknown]"],
      link: { source: memory, options: { partition: "nothing", searchBudget: 1000 } },
    },
    {
      text: "No partition proves Peterson's algorithm. Its reason is that either one flag is down or it is the other's turn, and bounds and equalities cannot say “either … or”. The search has visited every configuration, but with the extra methods off that does not count as a proof. Open “Where precision was lost”.",
      focus: ["[data-verdict=unknown]"],
      link: { source: peterson, options: { extraMethods: false, searchBudget: 3000 } },
    },
    {
      text: "The extra methods can say it. They turn the system into a Petri net and list its few states. In none of them are both processes inside, and a few facts say why.",
      focus: [".carrying"],
      link: { source: peterson },
      view: { why: 0 },
    },
    {
      text: "And sometimes there is no proof because the claim is false. Here two writes are swapped. Press “Load the run” to see both processes get in.",
      focus: ["[data-verdict=violated]"],
      link: { source: swapped },
    },
  ],
};
