// The verdicts as the pane shows them, while the work on them may still go on.

import { computed } from "@preact/signals";
import type { AssertionReport, Finding } from "pitally";
import { report, typing, unfinished } from "../state/analysis.ts";

export type Standing = {
  of: AssertionReport;
  /** `old` is the verdict on the text before the last keys, and `open` an `unknown` that is not final. */
  state: "final" | "open" | "old";
};

type Verdicts = { assertions: Standing[]; findings: Finding[] };

let last: Verdicts = { assertions: [], findings: [] };

/** Between two keys, what is not yet known again stays as it was, so that the pane does not jump. */
export const verdicts = computed<Verdicts>(() => {
  const { assertions = [], findings = [] } = report.value ?? {};
  const steady = unfinished.value && typing.value;
  const standing = (of: AssertionReport, position: number): Standing => {
    if (of.verdict !== "unknown" || !unfinished.value) return { of, state: "final" };
    const before = last.assertions[position];
    if (!steady || before?.of.text !== of.text || before.state === "open") {
      return { of, state: "open" };
    }
    return { of: { ...before.of, span: of.span }, state: "old" };
  };
  last = { assertions: assertions.map(standing), findings: steady ? last.findings : findings };
  return last;
});
